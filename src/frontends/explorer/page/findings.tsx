import { useEffect, useState } from 'preact/hooks';
import type { Finding, Severity } from '../../../tools/check/index.js';
import { formatSite } from '../../../core/error.js';
import { plural, printable } from '../../../core/text.js';
import { formatArgument } from '../../../machine/search/witness.js';
import { List, withMember } from './list.js';
import { go, linkTo, remember, siteRoute } from './route.js';
import { Certainty, Empty, Filter, matches, Names, Pending, type ViewProps } from './widgets.js';

const TONES: Readonly<Record<Severity, string>> = { error: 'red', warning: 'amber', note: 'blue' };

export function Findings({ session, route }: ViewProps) {
  const [filter, setFilter] = useState('');
  const [hidden, setHidden] = useState<ReadonlySet<string>>(new Set());
  const task = session.findings;
  const start = () => void session.check();
  useEffect(() => {
    if (!task.value && !task.progress) start();
  }, []);
  const all = task.value;
  if (!all) return <Pending task={task} onStop={() => session.stopCheck()} onRetry={start} />;

  const shown = all.filter(
    ({ severity, rule, path, message, site }) =>
      !hidden.has(severity) && matches(filter, rule, path, message, site?.path ?? ''),
  );
  return (
    <section class="pane">
      <div class="bar">
        <Filter label="Filter findings" value={filter} onChange={setFilter} />
        {Object.keys(TONES).map((severity) => (
          <label>
            <input
              type="checkbox"
              checked={!hidden.has(severity)}
              onChange={() => setHidden(withMember(hidden, severity, !hidden.has(severity)))}
            />
            {plural(all.filter((finding) => finding.severity === severity).length, severity)}
          </label>
        ))}
      </div>
      {shown.length === 0 ? (
        <Empty>{all.length === 0 ? 'The check found nothing wrong.' : 'No finding matches.'}</Empty>
      ) : (
        <List
          label="Findings"
          items={shown}
          rowHeight={48}
          selected={shown.findIndex((finding) => finding === all[route.finding ?? -1])}
          row={(finding) => <FindingText finding={finding} />}
          onOpen={(opened) => {
            const finding = all.indexOf(opened);
            remember({ ...route, finding });
            // The path of a table's finding is no name.
            go({
              ...siteRoute(opened.site, opened.path.startsWith('\\') ? opened.path : undefined),
              finding,
            });
          }}
        />
      )}
    </section>
  );
}

/** How to see a finding happen, and where else it stands. */
export function FindingEvidence({ finding: { witness, others = [] } }: { finding: Finding }) {
  const steps = [
    ...(witness?.values ?? []).map(({ path, value }) => `${path} = ${formatArgument(value)}`),
    ...(witness?.calls ?? []).map(({ expression }) => expression),
  ];
  return (
    <div class="dim">
      {witness && (
        <p title={printable(`eval ${witness.args.join(' ')}`)}>
          Shown by {steps.length > 0 ? <span class="mono">{printable(steps.join('; '))}</span> : 'the boot'}
        </p>
      )}
      {others.length > 0 && (
        <p class="cut">
          Also at{' '}
          {others.map(
            ({ site }) =>
              site && (
                <>
                  <a href={linkTo(siteRoute(site))}>{formatSite(site)}</a>{' '}
                </>
              ),
          )}
        </p>
      )}
    </div>
  );
}

export function FindingText({ finding }: { finding: Finding }) {
  const { severity, certain, rule, message, site, dependsOn = [], others, witness } = finding;
  return (
    <div class="lines">
      <div>
        <span class={`badge fixed wide ${TONES[severity]}`}>{severity}</span>
        <span class="cut grow" title={printable(message)}>
          {printable(message)}
        </span>
      </div>
      <div class="dim">
        <Certainty kind={certain ? 'certain' : 'possible'} />
        <span class="cut grow">
          {site && <span class="mono">{`${site.path} at ${formatSite(site)} `}</span>}
          {dependsOn.length > 0 && 'hinges on '}
          <Names paths={dependsOn} short most={6} />
        </span>
        {others && <span class="small">{plural(others.length, 'more place')}</span>}
        {witness && <span class="badge">shown by a run</span>}
        <span class="small">{rule}</span>
      </div>
    </div>
  );
}
