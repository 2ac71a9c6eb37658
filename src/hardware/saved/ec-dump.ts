import { hex, plural, quote } from '../../core/text.js';
import { badFile, hexBytes, isHex, linesOf, type SavedLine, type SavedFile } from './saved-file.js';

const EC_SIZE = 256;
const REMEDY = 'save it with "sudo cat /sys/kernel/debug/ec/ec0/io > ec.bin"';
/** An offset, perhaps a colon or a bar, and the rest. */
const ROW = /^(?:0x)?([\da-f]{2,8})(?:\s*([:|])\s*|\s+|$)(.*)$/i;
const COLUMN_NUMBERS = /^00\s+01\s+02\s.*\s0f$/i;

interface HexDumpRow {
  readonly line: SavedLine;
  /** The offset as it is written, since only all the rows together tell its radix. */
  readonly offset: string;
  readonly bytes: readonly number[];
  /** Whether a `*` before it stands for copies of the previous row. */
  readonly followsRepeat: boolean;
}

/** Reads the 256 bytes of an embedded controller, from a binary file or a hex dump. */
export function parseEcDump(file: SavedFile): Uint8Array {
  const lines = linesOf(file);
  const { length } = file.data;
  // A hex dump that has "*" lines may itself be 256 bytes long.
  if (length === EC_SIZE && !looksLikeHexDump(lines)) return file.data;
  if (length === 0) throw badFile(file, `it is empty; ${REMEDY}`);

  // "xxd -p" and "od -An -v -tx1" print no offsets.
  const plain = lines.filter(({ text }) => /^(?:[\da-f]{2}(?:\s|$)|[\da-f]{32})/i.test(text));
  const digits = plain.map(({ text }) => text.replace(/\s/g, '')).join('');
  if (digits.length === 2 * EC_SIZE && isHex(digits) && !lines.some(({ text }) => text === '*'))
    return Uint8Array.from(hexBytes(digits));

  const rows = readRows(file, lines);
  if (rows.every(({ bytes }) => bytes.length === 0)) {
    throw badFile(
      file,
      `it has ${plural(length, 'byte')}, not the ${EC_SIZE} of an embedded controller, and is no hex dump; ${REMEDY}`,
    );
  }
  // od prints offsets in octal or decimal. If no radix fits, the one that got furthest explains the fault.
  const best = [16, 8, 10]
    .map((radix) => layOut(rows, radix))
    .reduce((a, b) => (a.fault && (!b.fault || b.fault.line.number > a.fault.line.number) ? b : a));
  if (best.fault) throw badFile(file, best.fault.reason, best.fault.line);
  return Uint8Array.from(best.bytes);
}

export function looksLikeHexDump(lines: readonly SavedLine[]): boolean {
  return lines.some(({ text }) => /^[\da-f]{2,16}\s?[:|]?(?:\s+(?:[\da-f]{2}){1,3}){8}/i.test(text));
}

/** Lines that do not start with an offset, such as prompts and headings, are passed over. */
function readRows(file: SavedFile, lines: readonly SavedLine[]): HexDumpRow[] {
  const rows: HexDumpRow[] = [];
  let followsRepeat = false;
  for (const line of lines) {
    // "ectool -i" goes on to print another address space.
    if (line.text.startsWith('EC IDX RAM')) break;
    if (line.text === '*') followsRepeat = true;
    const [, offset, separator, rest = ''] = ROW.exec(line.text) ?? [];
    if (offset === undefined || (rows.length === 0 && COLUMN_NUMBERS.test(line.text) && !separator)) continue;
    const bytes = readBytes(file, line, rest, separator === ':' && offset.length > 4);
    // A word such as "EC" or "add" at the start of a sentence is no offset.
    if (bytes.length === 0 && (rest !== '' || !/^\d/.test(offset))) continue;
    rows.push({ line, offset, bytes, followsRepeat });
    followsRepeat = false;
  }
  return rows;
}

function readBytes(file: SavedFile, line: SavedLine, text: string, isXxd: boolean): number[] {
  // xxd sets off its column of characters by two spaces; hexdump and od put theirs in brackets.
  const [data = ''] = text.split(isXxd ? /\s\s/ : /[|>]/);
  const words = data.trim().split(/\s+/);
  const [first = ''] = words;
  if (!isHex(first) || (words.length < 4 && !words.every(isHex))) return [];
  if (first.length !== 2 && first.length !== 4) {
    throw badFile(
      file,
      `${quote(first.slice(0, 20))} is not a byte or a 16-bit word in hex, so its radix or byte order is unclear; use "hexdump -C"`,
      line,
    );
  }
  const bytes: number[] = [];
  for (const word of words) {
    if (word.length !== first.length || !isHex(word)) {
      // A web page may have collapsed the spaces before the column of characters.
      if (bytes.length === 16) break;
      throw badFile(file, `${quote(word.slice(0, 20))} is not ${first.length} hex digits`, line);
    }
    // xxd groups bytes in their order, while hexdump and od print little-endian words.
    bytes.push(...(isXxd ? hexBytes(word) : hexBytes(word).reverse()));
  }
  if (isXxd && first.length === 4 && showsSwapped(text.slice(data.length), bytes))
    throw badFile(file, 'the characters show that the words are little-endian; run xxd without -e', line);
  return bytes;
}

/** Only its column of characters tells the words of "xxd -e -g2" from those of plain xxd. */
function showsSwapped(column: string, bytes: readonly number[]): boolean {
  const shows = (row: readonly number[]) =>
    String.fromCharCode(...row)
      .replace(/[^ -~]/g, '.')
      .trim() === column.trim();
  return !shows(bytes) && shows(bytes.map((_, i) => bytes[i ^ 1] ?? 0));
}

function layOut(
  rows: readonly HexDumpRow[],
  radix: number,
): { bytes: number[]; fault?: { line: SavedLine; reason: string } } {
  const bytes: number[] = [];
  let previous: readonly number[] = [];
  for (const row of rows) {
    const fail = (reason: string) => ({ bytes, fault: { line: row.line, reason } });
    const offset = parseInt(row.offset, radix);
    if (offset + row.bytes.length > EC_SIZE)
      return fail(`the dump goes past the ${EC_SIZE} bytes of an embedded controller`);
    while (row.followsRepeat && previous.length > 0 && bytes.length < offset) bytes.push(...previous);
    if (offset !== bytes.length || offset.toString(radix) !== row.offset.toLowerCase().replace(/^0+\B/, '')) {
      return fail(
        `the offset is ${row.offset}, but ${plural(bytes.length, 'byte')} came before it; give one whole dump, with its offsets`,
      );
    }
    bytes.push(...row.bytes);
    previous = row.bytes;
    if (row === rows.at(-1) && bytes.length < EC_SIZE)
      return fail(`the dump ends at ${hex(bytes.length)}, short of ${EC_SIZE} bytes; copy all its lines`);
  }
  return { bytes };
}
