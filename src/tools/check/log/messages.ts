// Finds the messages of ACPICA in a kernel log. Their forms have changed several times since Linux 2.6.
import { formatName, parseName } from '../../../core/name.js';
import { STATUS_NUMBERS } from '../../../core/status.js';
import { printable } from '../../../core/text.js';
import type { LogLine } from './text.js';

export interface Message {
  readonly line: number;
  readonly severity: 'error' | 'warning';
  /** The words, without the heading, the kernel's addresses and the place in its source. */
  readonly text: string;
  /** The same without white space, since a paste may be wrapped in the middle of a word. */
  readonly squeezed: string;
  readonly code: string | undefined;
  /** The name that the message is about, as the kernel wrote it: it need not be absolute. */
  readonly name: string | undefined;
  /** The method that the message says was aborted. */
  readonly aborted: string | undefined;
}

/** A table as the kernel lists it at boot. */
export interface LoggedTable {
  readonly signature: string;
  readonly length: number;
}

const HEADING =
  /(?:ACPI\s+(?:BIOS\s+)?(Error|Exception|Warning)|Firmware\s+(Error|Warning)(?=\s+\(ACPI\)))(?:\s*\([\w-]{1,24}\))?(?::|\s+(?=for\s+\\))/g;
/** ACPICA ends a message with its version, and since 2009 with the place in its source. */
const ENDING = /[([]\s*2(?:\s?\d){7}\s*(?:\/[\w\s-]{1,30})?[)\]]/;
const MAX_LENGTH = 500;
const MAX_LINES = 8;
const STATUSES = Object.keys(STATUS_NUMBERS).sort((a, b) => b.length - a.length);

const PATH = String.raw`([\\^A-Z_][\\^\w.]*?)`;
const ABORTED = new RegExp(
  String.raw`^(?:Abortingmethod|Method(?:parse/)?executionfailed)\[?${PATH}(?:\]|,|\(|dueto|$)`,
);
const NAMED = [
  String.raw`\[${PATH}\]Namespacelookupfailure`,
  String.raw`(?:Couldnotresolve|Failure(?:creating|lookingup|resolving))[a-z]*\[${PATH}\]`,
  String.raw`packageelement-${PATH}(?:\(|$)`,
  String.raw`(?:Field|Region|Scopeoperator|Mutex|GPEmethod)\[${PATH}\]`,
  String.raw`^(?:for)?${PATH}:`,
].map((source) => new RegExp(source));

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
      .replace(/ ?\((?:Node ?)?(?:[\da-f] ?){8,16}\)| \(_+ptrval_+\)/gi, '')
      .trim();
    const squeezed = text.replaceAll(' ', '');
    const aborted = pathIn(squeezed, ABORTED);
    return {
      line: lines[index]?.number ?? 1,
      severity: (heading[1] ?? heading[2]) === 'Warning' ? 'warning' : 'error',
      text: printable(text),
      squeezed,
      code: statusIn(text),
      name: NAMED.map((pattern) => pathIn(squeezed, pattern)).find((name) => name !== undefined),
      // Markdown swallows the backslash before an underscore, and a method's path is always absolute.
      aborted: aborted?.replace(/^\\?/, '\\'),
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

function pathIn(squeezed: string, pattern: RegExp): string | undefined {
  const text = pattern.exec(squeezed)?.[1];
  const name = text === undefined || /[a-z]/.test(text) ? undefined : parseName(text);
  return name && formatName(name);
}

const TABLE = /ACPI: +(DSDT|SSDT) +(?:0x)?[\da-f]{8,16},? +([\da-f]{4,8}) +\([vr]/gi;

export function readTableList(lines: readonly LogLine[]): LoggedTable[] {
  const whole = lines.map(({ text }) => text).join(' ');
  return [...whole.matchAll(TABLE)].map(([, signature = '', length = '']) => ({
    signature: signature.toUpperCase(),
    length: parseInt(length, 16),
  }));
}
