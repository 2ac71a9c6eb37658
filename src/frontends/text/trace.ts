import { formatSite } from '../../core/error.js';
import { spaceName } from '../../core/spaces.js';
import { hex, printable } from '../../core/text.js';
import type { Acpi, DetailedTraceEvent, TraceOptions } from '../../index.js';
import { formatAccess, formatPci, formatTransfer } from '../../tools/format-access.js';
import { printEvent, type Output } from './output.js';
import { statementAt } from './sites.js';
import { formatBrief } from './values.js';

/** Deep recursion would otherwise push the text off the screen. */
const MAX_INDENT = 32;

/** A call that spends this many microseconds on delays or hardware has its duration shown. */
const NOTABLE_TIME = 1000;

/** A field that needs more accesses than this has each run of them on one line. */
const MOST_ACCESSES_SHOWN = 8;

type AccessEvent = Extract<DetailedTraceEvent, { kind: 'access' }>;

/** Starts a trace that prints each event on a line, indented by its depth. Returns the function that stops it. */
export function printTrace(out: Output, acpi: Acpi, options: TraceOptions): () => void {
  const { cyan, dim, magenta, red, yellow } = out.colors;
  /** The times at which the open calls began, by thread. */
  const starts = new Map<number, number[]>();
  /** When AML last did something that can make it wait. */
  let lastWait = -1;
  let recent: DetailedTraceEvent[] = [];
  /** Accesses to consecutive addresses, which are not printed yet. */
  let run: { first: AccessEvent; count: number } | undefined;
  const stop = acpi.trace(
    (event) => {
      const isRepeat = repeats(event, recent);
      const [previous] = recent;
      recent = [event, ...recent.slice(0, 1)];
      const time = timing(event);
      if (run && continues(event, previous)) {
        run.count++;
        return;
      }
      endRun();
      if (event.kind === 'access' && !out.json && startsRun(event, previous)) {
        run = { first: event, count: 1 };
        // No event follows an access that fails outside a method.
        queueMicrotask(endRun);
      } else if (!isRepeat) print(event, describe(event) + time);
    },
    { ...options, details: true },
  );
  return () => {
    endRun();
    stop();
  };

  function print({ depth }: DetailedTraceEvent, text: string): void {
    printEvent(out, '  '.repeat(Math.min(depth, MAX_INDENT)) + text);
  }

  /** `Load` reads a table without a field, so its run shows only at the second access. */
  function startsRun(event: AccessEvent, previous: DetailedTraceEvent | undefined): boolean {
    const { field, width, request } = event.access;
    if (field === undefined) return continues(event, previous);
    return !request && (acpi.namespace.get(field)?.field?.bitLength ?? 0) > width * MOST_ACCESSES_SHOWN;
  }

  function endRun(): void {
    if (!run) return;
    const { first, count } = run;
    run = undefined;
    print(first, count === 1 ? describe(first) : yellow(formatRun(first, count)));
  }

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

/** Whether an access is like the one before it, and at the next address. */
function continues(event: DetailedTraceEvent, previous: DetailedTraceEvent | undefined): boolean {
  if (event.kind !== 'access' || previous?.kind !== 'access' || event.thread !== previous.thread)
    return false;
  const [now, before] = [event.access, previous.access];
  const isAlike = (['region', 'field', 'write', 'width'] as const).every((key) => now[key] === before[key]);
  return isAlike && (now.address - before.address) * 8n === BigInt(now.width);
}

function formatRun({ access }: AccessEvent, count: number): string {
  const { write, field, region, space, pci, address, width } = access;
  const last = address + BigInt((count * width) / 8 - 1);
  const place = `${spaceName(space)} ${pci ? `${formatPci(pci)}+` : ''}${hex(address)} to ${hex(last)}`;
  return `${write ? 'write' : 'read '} ${field ?? region} (${place}, ${count} accesses of ${width} bits)`;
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
