import { unlessAmlError } from '../../../core/error.js';
import { hex, printable } from '../../../core/text.js';
import {
  AmlError,
  type Acpi,
  type AmlArgument,
  type CallSite,
  type DetailedTraceEvent,
} from '../../../index.js';
import { formatAccess, formatTransfer } from '../../../tools/format-access.js';
import type { Listings } from '../../../tools/disassembler/listings.js';
import { formatBrief, formatResult } from '../../text/values.js';
import { describeError } from '../../text/errors.js';

/** A loop that polls a register can make millions of events. */
const MAX_STEPS = 50_000;

/** One row of a run's tree. */
export interface RecordedStep {
  readonly kind: 'call' | 'read' | 'write' | 'delay' | 'event';
  readonly depth: number;
  readonly text: string;
  readonly path?: string | undefined;
  /** The statement that made it. */
  readonly site: CallSite | undefined;
  /** What a call gave. */
  outcome?: string;
  failed?: boolean;
}

export interface RecordedRun {
  readonly call: string;
  readonly failed: boolean;
  /** The result, or the error as the command line prints it. */
  readonly text: string;
  readonly steps: readonly RecordedStep[];
  /** How many more steps there were than are kept. */
  readonly omitted: number;
  /** The fields that it read from simulated hardware. */
  readonly reads: readonly string[];
  /** The lines that ran, by table. */
  readonly lines: ReadonlyMap<string, readonly number[]>;
}

export async function recordRun(
  acpi: Acpi,
  listings: Listings,
  { path, args, signal }: { path: string; args: readonly AmlArgument[]; signal: AbortSignal },
): Promise<RecordedRun> {
  const recorder = new RunRecorder();
  const stops = [
    acpi.trace((event) => recorder.hear(event), { details: true, statements: true }),
    acpi.onNotify(({ path, value }) => recorder.add('event', `Notify (${path}, ${hex(value)})`, path)),
    acpi.onDebug((value) => recorder.add('event', `Debug = ${formatBrief(value)}`)),
    acpi.onGuess(({ path, value }) => recorder.add('event', `assumed: ${path} = ${hex(value)}`, path)),
    acpi.onDiagnostic(({ message }) => recorder.add('event', `warning: ${printable(message)}`)),
  ];
  let outcome: Pick<RecordedRun, 'failed' | 'text'>;
  try {
    outcome = {
      failed: false,
      text: formatResult(path, await acpi.evaluateAsync(path, ...args, { signal })),
    };
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    outcome = { failed: true, text: describeError(error, acpi) };
  } finally {
    for (const stop of stops) stop();
  }
  const { steps, omitted, reads, offsets } = recorder;
  return {
    ...outcome,
    call: steps[0]?.kind === 'call' ? steps[0].text : path,
    steps,
    omitted,
    reads: [...reads],
    lines: new Map(Array.from(offsets, ([table, ran]) => [table, linesAt(listings, table, ran)])),
  };
}

class RunRecorder {
  readonly steps: RecordedStep[] = [];
  readonly reads = new Set<string>();
  readonly offsets = new Map<string, Set<number>>();
  omitted = 0;
  private readonly calls: RecordedStep[] = [];
  private site: CallSite | undefined;

  add(kind: RecordedStep['kind'], text: string, path?: string): RecordedStep {
    const step = { kind, depth: this.calls.length, text, path, site: this.site };
    if (this.steps.length < MAX_STEPS) this.steps.push(step);
    else this.omitted++;
    return step;
  }

  hear(event: DetailedTraceEvent): void {
    switch (event.kind) {
      case 'statement': {
        const { table, offset } = (this.site = event.site);
        this.offsets.set(table, (this.offsets.get(table) ?? new Set<number>()).add(offset));
        break;
      }
      case 'call':
        this.calls.push(
          this.add('call', `${event.path} (${event.args.map(formatBrief).join(', ')})`, event.path),
        );
        break;
      case 'return':
        this.close({ outcome: event.result === undefined ? undefined : formatBrief(event.result) });
        break;
      case 'error':
        this.close({ outcome: event.error.code, failed: true });
        break;
      case 'access': {
        const { access, sent } = event;
        if (!access.write && access.field) this.reads.add(access.field);
        const text = (formatTransfer(access, sent) ?? formatAccess(access)).replace(/^(read|write) /, '');
        this.add(access.write ? 'write' : 'read', text, access.field);
        break;
      }
      case 'sleep':
        this.add('delay', `Sleep ${event.microseconds / 1000} ms`);
        break;
      case 'stall':
        this.add('delay', `Stall ${event.microseconds} µs`);
        break;
    }
  }

  private close(result: Pick<RecordedStep, 'outcome' | 'failed'>): void {
    const call = this.calls.pop();
    if (call) Object.assign(call, result);
    this.site = call?.site;
  }
}

function linesAt(listings: Listings, table: string, offsets: ReadonlySet<number>): number[] {
  // The run may have removed the table again.
  const statements = unlessAmlError(() => listings.get(table).statements) ?? [];
  return statements.flatMap(({ offset, line }) => (offsets.has(offset) ? line : []));
}
