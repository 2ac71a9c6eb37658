import { formatSite } from '../../../../core/error.js';
import { spaceName } from '../../../../core/spaces.js';
import { hex, plural, printable, shorten } from '../../../../core/text.js';
import type {
  BreakpointRequest,
  DebugFrame,
  DebugOutcome,
  DebugStop,
  DebugVariable,
  SourceLine,
} from '../../../../index.js';
import type { Listings } from '../../../../tools/disassembler/listings.js';
import { formatAccess, formatPci, formatTransfer } from '../../../../tools/format-access.js';
import { errorToJson, jsonLine, valueToJson } from '../../../text/json.js';
import type { Output } from '../../../text/output.js';
import { formatBrief } from '../../../text/values.js';

/** How many lines are shown on each side of a statement. */
const NEIGHBOURS = 2;
/** An argument is cut to this many characters in a frame's heading. */
const ARGUMENT_WIDTH = 24;

const REASONS = {
  entry: 'At the first statement',
  pause: 'Paused',
  write: 'At the last write',
  step: undefined,
  // This is the only breakpoint that the user has not set, and it has no number.
  breakpoint: 'At a BreakPoint statement',
};

export function showStop(
  out: Output,
  listings: Listings,
  stop: DebugStop,
  frame: DebugFrame,
  hit: readonly number[],
): void {
  const { reason, thread, site, use, access, error } = stop;
  if (out.json) {
    return out.print(
      jsonLine({
        stopped: reason,
        breakpoints: hit,
        thread,
        site,
        line: listings.disassembledLineOf(site).line,
        use: use && { ...use, value: valueToJson(use.value) },
        access: access && { ...access, request: undefined },
        error: error && errorToJson(error),
      }),
    );
  }
  const title = hit.length > 0 ? `Breakpoint ${hit.join(', ')}` : REASONS[reason];
  const cause = describeCause(stop);
  if (title) out.print(out.colors.bold(title) + (cause ? `: ${cause}` : ''));
  out.print(formatFrame(out, frame));
  out.print(formatAround(out, listings, frame));
}

export function showReturned(out: Output, { path, value }: NonNullable<DebugOutcome['returned']>): void {
  if (out.json) out.print(jsonLine({ returned: path, result: valueToJson(value) }));
  else out.print(`${out.colors.cyan(path)} returned ${formatBrief(value)}`);
}

function describeCause({ use, access, error }: DebugStop): string | undefined {
  if (error) return `${error.code}: ${printable(error.reason)}`;
  if (use) return `${use.write ? 'write' : 'read'} ${use.path} = ${formatBrief(use.value)}`;
  return access && (formatTransfer(access) ?? formatAccess(access));
}

export function formatFrame({ colors }: Output, frame: DebugFrame): string {
  const args = frame.args().map(({ value }) => shorten(formatBrief(value), ARGUMENT_WIDTH));
  return `${colors.cyan(frame.site.path)} (${args.join(', ')}) at ${printable(formatSite(frame.site))}`;
}

export function formatAround(out: Output, listings: Listings, { site }: DebugFrame): string {
  const { file, line } = listings.lineOf(site);
  return formatLines(out, listings.lines(file, line - NEIGHBOURS, line + NEIGHBOURS), line);
}

export function formatLines(
  { colors }: Output,
  lines: ReturnType<Listings['lines']>,
  current: number | undefined,
): string {
  const width = String(lines.at(-1)?.line).length;
  return lines
    .map(({ line, text }) => {
      const row = `${String(line).padStart(width)}  ${printable(text.replaceAll('\t', '    '))}`.trimEnd();
      return line === current ? colors.bold(`=> ${row}`) : `   ${row}`;
    })
    .join('\n');
}

export function formatVariable({ type, value, unavailable }: DebugVariable): string {
  if (unavailable !== undefined) return `(not read: ${unavailable})`;
  return value === undefined ? `(${type})` : formatBrief(value);
}

export function variableToJson(variable: DebugVariable): object {
  return { ...variable, value: valueToJson(variable.value) };
}

export function describeBreakpoint(request: BreakpointRequest, source?: SourceLine): string {
  return (
    describeTrigger(request, source) +
    (request.condition === undefined ? '' : ` if ${printable(request.condition)}`)
  );
}

function describeTrigger(request: BreakpointRequest, source: SourceLine | undefined): string {
  switch (request.kind) {
    case 'method':
      return `at ${request.path}`;
    case 'statement':
      return `at ${printable(formatSite({ ...request, source }))}`;
    case 'BreakPoint':
      return 'at each BreakPoint';
    case 'error':
      return `on ${request.code ?? 'any error'}`;
    case 'name':
      return `on each ${request.on ?? 'write'} of ${request.path}`;
    case 'address': {
      const { on = 'write', space, pci, address, length = 1 } = request;
      return `on each ${on} of ${plural(length, 'byte')} at ${spaceName(space)} ${pci ? `${formatPci(pci)}+` : ''}${hex(address)}`;
    }
  }
}
