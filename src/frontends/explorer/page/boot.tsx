import { formatSite } from '../../../core/error.js';
import { hex, printable } from '../../../core/text.js';
import type { TableInfo } from '../../../index.js';
import { linkTo, siteRoute } from './route.js';
import { Certainty, Names, type ViewProps } from './widgets.js';

const WARNINGS_SHOWN = 200;

function rankOf({ signature, holdsAml }: TableInfo): number {
  return signature === 'DSDT' ? 2 : Number(holdsAml);
}

function stateOf({ holdsAml, loaded, dynamic }: TableInfo): string {
  if (!holdsAml) return 'data';
  return loaded ? 'loaded' : dynamic ? 'left for AML to load' : 'not loaded';
}

/** What the boot assumed, what it stepped over, and the tables that it had. */
export function Boot({ session, overview: { guesses, diagnostics, tables } }: ViewProps) {
  const { options, mocks, applied } = session.launch;
  const given = [...Object.keys({ ...options.presets, ...applied }), ...mocks.map(({ path }) => path)];
  return (
    <section class="report" tabIndex={0} aria-label="Boot">
      <h3>
        Assumptions <span class="count">{guesses.length}</span>
      </h3>
      <p class="dim">
        The tables hold the machine's code, but not its settings or registers. Those that were not given read
        as {hex(typeof options.fill === 'number' ? options.fill : 0, 2)}
        {options.guess ? ', unless a value is assumed to let the code go on.' : ', and guessing is off.'}
        {given.length > 0 && ` Values were given for ${given.join(', ')}.`}
      </p>
      {guesses.map(({ kind, path, value, site }) => (
        <p class="entry">
          <Certainty kind="assumed" /> <Names paths={[path]} /> <span class="mono">= {hex(value)}</span>
          <span class="dim">{kind === 'setting' ? ' for the condition at ' : ' to end the loop at '}</span>
          <a href={linkTo(siteRoute(site, path))}>{formatSite(site)}</a>
        </p>
      ))}
      <h3>
        Warnings <span class="count">{diagnostics.length}</span>
      </h3>
      {diagnostics.length === 0 && <p class="dim">The boot met no fault.</p>}
      {diagnostics.slice(0, WARNINGS_SHOWN).map(({ message, callChain: [site], dependsOn = [] }) => (
        <p class="entry">
          {dependsOn.length > 0 && <Certainty kind="possible" />} {message}{' '}
          {site && <a href={linkTo(siteRoute(site))}>Show</a>}
        </p>
      ))}
      {diagnostics.length > WARNINGS_SHOWN && <p class="dim">Only the first {WARNINGS_SHOWN} are shown.</p>}
      <h3>
        Tables <span class="count">{tables.length}</span>
      </h3>
      <table>
        <thead>
          <tr>
            {['Table', 'Bytes', 'OEM', 'OEM table', 'State'].map((heading) => (
              <th>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {tables
            .toSorted((a, b) => rankOf(b) - rankOf(a))
            .map((table) => (
              <tr>
                <td class="mono">
                  {table.holdsAml ? (
                    <a href={linkTo({ view: 'code', table: table.label })}>{table.label}</a>
                  ) : (
                    table.label
                  )}
                </td>
                <td class="mono">{table.length}</td>
                <td class="mono">{printable(table.oemId)}</td>
                <td class="mono">{printable(table.oemTableId)}</td>
                <td class="dim">
                  {stateOf(table)}{' '}
                  {table.order === 'assumed' && <span class="badge purple">order assumed</span>}
                </td>
              </tr>
            ))}
        </tbody>
      </table>
      <details>
        <summary class="dim">Licences of the code in this page</summary>
        <pre class="dim">{document.querySelector<HTMLTemplateElement>('#licenses')?.content.textContent}</pre>
      </details>
    </section>
  );
}
