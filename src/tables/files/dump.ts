import { bytesToText } from '../../core/bytes.js';
import { AmlError, type FaultReporter } from '../../core/error.js';
import { hexDigits, printable } from '../../core/text.js';
import { MAX_TABLES, tooManyTables, wholeTable } from '../checks.js';
import { stripFormatting } from '../../core/saved-text.js';
import { isRsdp, readHeader } from '../layouts/header.js';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const COLON = 0x3a;
const AT_SIGN = 0x40;
const ROW_SIZE = 16;
const MAX_HEADING_LENGTH = 128;
const HEADING = /^.{0,8} *@[ \t]+0x([\da-f]{1,16})\s*$/i;

/** The value of each byte as a hex digit, or -1. */
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

export interface DumpedTable {
  readonly bytes: Uint8Array;
  /** Absent where the dump gives 0, as it does for tables read from sysfs. */
  readonly address?: bigint;
}

/**
 * Reads `acpidump` text, one byte a character:
 *
 *     SSDT @ 0x00000000BFFE0040
 *         0000: 53 53 44 54 81 2A 00 00 02 99 53 61 53 73 64 74  SSDT.*....SaSsdt
 *
 * Lines that are neither a heading nor a row are passed over. That cannot lose data unnoticed,
 * because each row's offset and each table's length are checked.
 */
export function readDump(text: Uint8Array, name: string, report: FaultReporter): DumpedTable[] {
  let reader = new DumpReader(text, name);
  let tables: DumpedTable[] = [];
  let failure: AmlError | undefined;
  try {
    tables = reader.read();
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    failure = error;
  }
  if (tables.length === 0) {
    // Colour codes and no-break spaces are rare, so they are removed only after a first reading fails.
    const plain = stripFormatting(text);
    if (plain) tables = (reader = new DumpReader(plain, name)).read();
    else if (failure) throw failure;
  }
  for (const lengthError of reader.lengthErrors) report(lengthError, 'the rest ignored');
  return tables;
}

interface OpenTable {
  /** Where its bytes start in the output. */
  readonly start: number;
  readonly line: number;
  readonly address: bigint;
}

class DumpReader {
  /** One error for each table that has more rows than the length in its header allows. */
  readonly lengthErrors: AmlError[] = [];
  private readonly tables: DumpedTable[] = [];
  /** The bytes of all tables. Each takes at least three characters of text. */
  private readonly output: Uint8Array;
  private size = 0;
  private line = 0;
  private open: OpenTable | undefined = undefined;

  constructor(
    private readonly text: Uint8Array,
    private readonly name: string,
  ) {
    this.output = new Uint8Array(Math.ceil(text.length / 3));
  }

  read(): DumpedTable[] {
    const { text } = this;
    for (let at = 0; at < text.length;) at = this.readLine(text, at);
    this.close();
    return this.tables;
  }

  /** Reads one line, and returns where the next one starts. */
  private readLine(text: Uint8Array, start: number): number {
    this.line++;
    const end = text.length;
    let at = start;
    while (at < end && isIndent(text[at] ?? 0)) at++;
    const first = at;
    let offset = 0;
    for (; at < end && at - first < 8; at++) {
      const digit = DIGITS[text[at] ?? 0] ?? -1;
      if (digit < 0) break;
      offset = offset * 16 + digit;
    }
    const before = this.size;
    if (at - first >= 4 && text[at] === COLON) at = this.readRow(text, at + 1);
    at = lineEnd(text, at);

    if (this.size === before) this.readHeading(first, at);
    else if (!this.open || before - this.open.start !== offset) this.outOfSequence(offset, before);
    return at + 1 < end && text[at] === RETURN && text[at + 1] === LINE_FEED ? at + 2 : at + 1;
  }

  /**
   * Reads up to 16 bytes. Each follows exactly one blank, so the wider gap before the ASCII column ends a
   * short row.
   */
  private readRow(text: Uint8Array, start: number): number {
    const { output } = this;
    let { size } = this;
    let at = start;
    while (isBlank(text[at + 1])) at++;
    const full = size + Math.min(ROW_SIZE, Math.floor((text.length - at) / 3));
    for (; size < full; at += 3) {
      const byte = ((DIGITS[text[at + 1] ?? 0] ?? -1) << 4) | (DIGITS[text[at + 2] ?? 0] ?? -1);
      const gap = text[at];
      if (byte < 0 || (gap !== SPACE && gap !== TAB)) break;
      output[size++] = byte;
    }
    // The last byte is dropped if its two hex digits only start a word, such as "Firmware" or "Bad".
    if (size > this.size && at < text.length && (text[at] ?? 0) > SPACE && (text[at] ?? 0) < 0x80) size--;
    this.size = size;
    return at;
  }

  private readHeading(start: number, end: number): void {
    if (start === end || end - start > MAX_HEADING_LENGTH) return;
    const line = this.text.subarray(start, end);
    if (!line.includes(AT_SIGN)) return;
    const address = HEADING.exec(bytesToText(stripFormatting(line) ?? line))?.[1];
    if (address === undefined) return;
    this.close();
    this.open = { start: this.size, line: this.line, address: BigInt(`0x${address}`) };
  }

  /**
   * Handles a row whose offset is not the expected one. `rowStart` is where its bytes begin in the output.
   */
  private outOfSequence(offset: number, rowStart: number): void {
    if (offset === 0) {
      // A row at offset 0 starts a table whose heading was lost in copying. Only the address is lost with it.
      this.close(rowStart);
      this.open = { start: rowStart, line: this.line, address: 0n };
      return;
    }
    const sofar = this.output.subarray(this.open?.start ?? rowStart, rowStart);
    const table = sofar.length >= 8 ? printable(readHeader(sofar).signature) : 'a table';
    const cause =
      offset > sofar.length ? 'a line before it is missing or damaged' : 'a line is repeated or misplaced';
    throw new AmlError(
      'AE_BAD_DATA',
      `${this.name}, line ${this.line}: ${table} goes on at offset ${hexDigits(offset, 4)} where ` +
        `${hexDigits(sofar.length, 4)} is due, so ${cause}; copy or dump the tables again, in full`,
    );
  }

  private close(end = this.size): void {
    if (!this.open) return;
    const { start, line, address } = this.open;
    const where = `${this.name}, line ${line}`;
    const dumped = this.output.subarray(start, end);
    const bytes = wholeTable(dumped, where);
    // Extra bytes within the last row may be an ASCII column that lost its gap, and some tools dump 36 bytes
    // of any RSDP. Any other extra bytes mean that the header's length is wrong.
    if (dumped.length > Math.ceil(bytes.length / ROW_SIZE) * ROW_SIZE && !isRsdp(bytes)) {
      const signature = printable(readHeader(bytes).signature);
      const reason = `${where}: ${signature} gives its length as ${bytes.length} bytes, but ${dumped.length} are dumped`;
      this.lengthErrors.push(new AmlError('AE_INVALID_TABLE_LENGTH', reason));
    }
    if (this.tables.push(address ? { bytes, address } : { bytes }) > MAX_TABLES) throw tooManyTables(where);
  }
}

function lineEnd(text: Uint8Array, start: number): number {
  const end = text.length;
  for (let at = start; at < end; at++) {
    const byte = text[at] ?? 0;
    if (byte <= RETURN && (byte === LINE_FEED || byte === RETURN)) return at;
  }
  return end;
}

function isBlank(byte: number | undefined): boolean {
  return byte === SPACE || byte === TAB;
}

/**
 * Bytes outside ASCII count as indentation, to cover byte-order marks and the no-break spaces of web pages.
 */
function isIndent(byte: number): boolean {
  return byte === SPACE || byte === TAB || byte >= 0x80;
}
