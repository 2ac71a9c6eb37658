// Recovers the kernel's own words from a log that has been saved, mailed or pasted.
import { linesOf, type SavedLine } from '../../../hardware/saved/saved-file.js';

/** A line without its time stamp. One that had none may be the rest of a wrapped line. */
export interface LogLine extends SavedLine {
  readonly isStamped: boolean;
}

/** What journalctl and syslog put before a line, then a priority, and then the time stamps of dmesg. */
const PREFIX =
  /^(?:.{0,80}?\bkernel(?:\[\d+\])?: ?|.{0,40}?\bkern(?:\.\w+| *:\w+ *): ?)?(?:<\d>|\d+,\d+,\d+,[^;]{1,30};)?(?:\[[^\]\\]{0,24}\d[.:]\d\d[^\]\\]{0,30}\] ?|\d{4}-\d\d-\d\dT\S+ )*/;
/** macOS logs each piece that the interpreter prints as a line of its own, and logs it twice. */
const MACOS_PREFIX = /^.{0,160}?\(AppleACPIPlatform\)(?: <AppleACPIPlatform[^>]{0,40}>)?/;
const ENTITIES: Readonly<Record<string, string>> = { gt: '>', lt: '<', amp: '&', quot: '"', nbsp: ' ' };

export function logLines(data: Uint8Array): LogLine[] {
  const lines = linesOf({ data, name: 'the log' });
  // Mail in the quoted-printable encoding ends a wrapped line with an equals sign.
  const isMail = lines.some(({ text }) => text.length > 70 && text.endsWith('='));
  let lastPiece: string | undefined;
  return lines.flatMap(({ number, text }) => {
    const plain = withoutMarkup(isMail ? withoutMailEscapes(text) : text);
    const ofMacos = MACOS_PREFIX.exec(plain)?.[0];
    const prefix = ofMacos ?? PREFIX.exec(plain)?.[0] ?? '';
    const words = plain.slice(prefix.length).trim();
    if (ofMacos === undefined) return { number, text: words, isStamped: prefix !== '' };
    const isDouble = words === lastPiece;
    lastPiece = words;
    return isDouble ? [] : { number, text: words, isStamped: false };
  });
}

function withoutMailEscapes(text: string): string {
  return text
    .replace(/=$/, '')
    .replace(/=(09|2[0-9A-F]|3D)/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/**
 * The text has one character for each byte, so a no-break space is one or two of them. FreeBSD's syslog and
 * /dev/kmsg write a backslash as its number.
 */
function withoutMarkup(text: string): string {
  return text
    .replace(/\xc2?\xa0|\t/g, ' ')
    .replace(/&(gt|lt|amp|quot|nbsp);/g, (_, name: string) => ENTITIES[name] ?? '')
    .replace(/\\+(?=[[\]()])/g, '')
    .replace(/\\+(?:134|x5c)|\\{2,}/gi, '\\')
    .replace(/(?<=[\w.])\\_/g, '_')
    .replace(/^[>\s]+/, '');
}
