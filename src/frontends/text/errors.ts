import { printable } from '../../core/text.js';
import { AmlError, type Acpi, type FrameVariable } from '../../index.js';
import { NO_COLORS, type Output } from './output.js';
import { formatSiteIn, statementAt } from './sites.js';
import { MAX_SUGGESTIONS, suggestPaths } from '../../tools/suggest.js';
import { formatBrief } from './values.js';

const CALLS_SHOWN = 10;

/** Prints the message, each call with the statement that it was running, and the names that may have been meant. */
export function printError(out: Output, acpi: Acpi | undefined, error: unknown): void {
  const { red, bold, dim } = out.colors;
  const message = error instanceof Error ? error.message : String(error);
  // A compiler's report has several lines. They are indented, so that none can pass for another message.
  out.warn(`${bold(red('error:'))} ${message.split('\n').map(printable).join('\n  ')}`);
  if (!acpi || !(error instanceof AmlError)) return;

  const { callChain, code, path } = error;
  for (const [index, site] of callChain.slice(0, CALLS_SHOWN).entries()) {
    out.warn(`  in ${site.path} ${dim(`at ${formatSiteIn(acpi, site)}`)}`);
    const statement = statementAt(acpi, site);
    if (statement) out.warn(statement.replace(/^/gm, '      '));
    for (const variable of error.variables[index] ?? []) out.warn(`        ${dim(formatVariable(variable))}`);
  }
  if (callChain.length > CALLS_SHOWN) out.warn(dim(`  and ${callChain.length - CALLS_SHOWN} more`));

  const { text } = acpi.explain(error);
  if (text) out.warn(`${out.colors.cyan('note:')} ${printable(text)}`);

  // With no AML running, the missing name is one that the user typed, or a sleep state that the machine lacks.
  const isMistyped =
    !text &&
    code === 'AE_NOT_FOUND' &&
    callChain.length === 0 &&
    path !== undefined &&
    !/^\\_S\d$/.test(path);
  const meant = isMistyped ? suggestPaths(acpi, path).slice(0, MAX_SUGGESTIONS) : [];
  if (meant.length > 0) out.warn(`  Did you mean ${meant.map(bold).join(' or ')}?`);
}

function formatVariable({ name, value, truncated }: FrameVariable): string {
  return `${name} = ${truncated ? 'a larger value, which starts as ' : ''}${formatBrief(value)}`;
}

/** Gives the text that `printError` prints, without colours. */
export function describeError(error: unknown, acpi?: Acpi): string {
  const lines: string[] = [];
  const add = (line: string) => void lines.push(line);
  printError({ print: add, warn: add, colors: NO_COLORS, json: false }, acpi, error);
  return lines.join('\n');
}
