// Finds the messages of ACPICA in a kernel log. Their forms have changed several times since Linux 2.6.
import { STATUS_NUMBERS } from '../../../core/status.js';
import { printable } from '../../../core/text.js';
import { readForm, type FormReading } from './forms.js';
import type { LogLine } from './text.js';

export interface Message extends FormReading {
  readonly line: number;
  readonly severity: 'error' | 'warning';
  /** The words, without the heading, the kernel's addresses and the place in its source. */
  readonly text: string;
  readonly code: string | undefined;
}

/** A table as the kernel lists it at boot. */
export interface LoggedTable {
  readonly signature: string;
  readonly length: number;
}

const HEADING = new RegExp(
  [
    /ACPI\s+(?:BIOS\s+)?(?:Error|Exception|Warning)(?:\s*\([\w-]{1,24}\))?(?::|\s+(?=for\s+\\))/,
    /Firmware\s+(?:Error|Warning)\s+\(ACPI\):/,
    // In early Linux 2.6, a message starts with its place in the source.
    /\b\w{1,12}-\d{4}:\s+\*\*\*\s+(?:Error|Warning):/,
    // These have the heading of mere information.
    /ACPI:\s+(?=[\w\\.]{1,200}:\s+(?:Excess\s+arg|\d+\s+arguments\s+were|_\w{3}\s+evaluation\s+failed))/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
/** ACPICA ends a message with its version, and since 2009 with the place in its source. */
const ENDING = /[([]\s*2(?:\s?\d){7}\s*(?:\/[\w\s-]{1,30})?[)\]]/;
const MAX_LENGTH = 500;
const MAX_LINES = 8;
const STATUSES = Object.keys(STATUS_NUMBERS).sort((a, b) => b.length - a.length);

export function readMessages(lines: readonly LogLine[]): Message[] {
  const whole = lines.map(({ text }) => text).join('\n');
  const headings = [...whole.matchAll(HEADING)];
  let index = 0;
  let nextBreak = whole.indexOf('\n');
  return headings.map((heading, i) => {
    const start = heading.index + heading[0].length;
    for (; nextBreak >= 0 && nextBreak < start; index++) nextBreak = whole.indexOf('\n', nextBreak + 1);
    const rest = whole.slice(start, Math.min(headings[i + 1]?.index ?? Infinity, start + MAX_LENGTH));
    const text = unwrap(rest, lines.slice(index, index + MAX_LINES))
      .replace(/\s+/g, ' ')
      .replace(/ ?\((?:Node ?(?:0x)?)?(?:[\da-f] ?){8,16}\)| \(\(?_+ptrval_+\)\)?/gi, '')
      .trim();
    return {
      line: lines[index]?.number ?? 1,
      severity: /Error|Exception/.test(heading[0]) ? 'error' : 'warning',
      text: printable(text),
      code: statusIn(text),
      ...readForm(text),
    };
  });
}

/** Cuts off what follows the message. `lines` are those that `rest` spans. */
function unwrap(rest: string, lines: readonly LogLine[]): string {
  const parts = rest.split('\n', MAX_LINES);
  const end = parts.join('\n').search(ENDING);
  if (end >= 0) return rest.slice(0, end);
  // Without an ending, the lines that follow belong to the message only if they complete its status.
  let text = '';
  for (const [i, part] of parts.entries()) {
    if (i > 0 && lines[i]?.isStamped) break;
    text += ` ${part}`;
    if (knownStatusIn(text)) return text;
  }
  return parts[0]?.length === MAX_LENGTH ? `${parts[0]}...` : (parts[0] ?? '');
}

function knownStatusIn(text: string): string | undefined {
  const squeezed = text.replace(/\s/g, '');
  return squeezed.includes('AE_') ? STATUSES.find((status) => squeezed.includes(status)) : undefined;
}

function statusIn(text: string): string | undefined {
  const [word = ''] = /\bAE_[A-Z_]+/.exec(text) ?? [];
  const known = knownStatusIn(text) ?? '';
  const status = word.length > known.length ? word : known;
  // Kernels before 4.10 have another name for this status.
  return status === 'AE_AML_INFINITE_LOOP' ? 'AE_AML_LOOP_TIMEOUT' : status || undefined;
}

const TABLE = /ACPI: +(DSDT|SSDT) +(?:0x)?[\da-f]{8,16},? +([\da-f]{4,8}) +\([vr]/gi;

export function readTableList(lines: readonly LogLine[]): LoggedTable[] {
  const whole = lines.map(({ text }) => text).join(' ');
  return [...whole.matchAll(TABLE)].map(([, signature = '', length = '']) => ({
    signature: signature.toUpperCase(),
    length: parseInt(length, 16),
  }));
}
