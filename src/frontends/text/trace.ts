import { formatSite } from '../../core/error.js';
import { printable } from '../../core/text.js';
import type { Acpi, DetailedTraceEvent, TraceOptions } from '../../index.js';
import { formatAccess, formatTransfer } from '../../tools/format-access.js';
import { printEvent, type Output } from './output.js';
import { statementAt } from './sites.js';
import { formatBrief } from './values.js';

/** Deep recursion would otherwise push the text off the screen. */
const MAX_INDENT = 32;

/** A call that spends this many microseconds on delays or hardware has its duration shown. */
const NOTABLE_TIME = 1000;

/** Starts a trace that prints each event on a line, indented by its depth. Returns the function that stops it. */
export function printTrace(out: Output, acpi: Acpi, options: TraceOptions): () => void {
  const { cyan, dim, magenta, red, yellow } = out.colors;
  /** The times at which the open calls began, by thread. */
  const starts = new Map<number, number[]>();
  /** When AML last did something that can make it wait. */
  let lastWait = -1;
  let recent: DetailedTraceEvent[] = [];
  return acpi.trace(
    (event) => {
      const isRepeat = repeats(event, recent);
      recent = [event, ...recent.slice(0, 1)];
      if (!isRepeat)
        printEvent(out, '  '.repeat(Math.min(event.depth, MAX_INDENT)) + describe(event) + timing(event));
    },
    { ...options, details: true },
  );

  function timing({ kind, thread, time }: DetailedTraceEvent): string {
    if (kind === 'sleep' || kind === 'stall' || kind === 'access') lastWait = time;
    if (kind === 'sleep' || kind === 'stall') return dim(` (at ${formatTime(time)})`);
    const open = starts.get(thread) ?? [];
    if (kind === 'call') {
      open.push(time);
      starts.set(thread, open);
    }
    if (kind !== 'return' && kind !== 'error') return '';
    const start = open.pop() ?? time;
    if (open.length === 0) starts.delete(thread);
    return lastWait >= start && time - start >= NOTABLE_TIME
      ? dim(` (took ${formatTime(time - start)})`)
      : '';
  }

  function describe(event: DetailedTraceEvent): string {
    switch (event.kind) {
      case 'call':
        return `-> ${cyan(event.path)} (${event.args.map(formatBrief).join(', ')})`;
      case 'return':
        return `<- ${cyan(event.path)}${event.result === undefined ? '' : ` = ${formatBrief(event.result)}`}`;
      case 'error':
        return `<- ${cyan(event.path)} ${red(`failed: ${event.error.code}: ${printable(event.error.reason)}`)}`;
      case 'statement':
        return `${dim(formatSite(event.site))}  ${statementAt(acpi, event.site)?.replace(/\n\s*/g, ' ') ?? ''}`;
      case 'branch':
        return dim(`  ${event.taken ? 'taken' : 'not taken'}`);
      case 'access':
        return yellow(
          (formatTransfer(event.access, event.sent) ?? formatAccess(event.access)).replace(/^read/, 'read '),
        );
      case 'field':
        return yellow(`field ${event.path} ${event.write ? 'is given' : 'is'} ${formatBrief(event.value)}`);
      case 'sleep':
        return `${magenta('Sleep')} ${event.microseconds / 1000} ms`;
      case 'stall':
        return `${magenta('Stall')} ${event.microseconds} us`;
    }
  }
}

/** Whether the line of a single access has just shown a field's value. */
function repeats(event: DetailedTraceEvent, [previous, earlier]: DetailedTraceEvent[]): boolean {
  if (event.kind !== 'field' || previous?.kind !== 'access') return false;
  if (earlier?.kind === 'access' && earlier.access.field === event.path) return false;
  const { field, value, request } = previous.access;
  return field === event.path && (request !== undefined || value === event.value);
}

function formatTime(microseconds: number): string {
  return `${(microseconds / 1e6).toFixed(6)} s`;
}
