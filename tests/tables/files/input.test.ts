import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textToBytes } from '../../../src/core/bytes.js';
import { DEFAULT_LIMITS } from '../../../src/core/limits.js';
import { readTables, type TableInput } from '../../../src/tables/files/input.js';
import {
  buildDump,
  buildFacs,
  buildRsdp,
  buildTable,
  collectReports,
  failure,
  join,
} from '../../support/tables.js';

// The last row of this table is "AB CD", so its ASCII column looks like hex.
const DSDT = buildTable('DSDT', textToBytes('0123456789ABAB CD'));
const SSDT = buildTable('SSDT', [1, 2, 3]);
const TABLES = [buildRsdp({ rsdt: 1n }), DSDT, buildFacs(), buildRsdp({ xsdt: 1n }), SSDT];
const DUMP = buildDump(TABLES);
const BINARY = join(...TABLES);

function read(input: unknown, inputSize = DEFAULT_LIMITS.inputSize) {
  const { reports, report } = collectReports();
  const tables = readTables(input as TableInput, { ...DEFAULT_LIMITS, inputSize }, report);
  return { tables, reports, bytes: tables.map(({ bytes }) => new Uint8Array(bytes)) };
}

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const withoutLine = (number: number) =>
  DUMP.split('\n')
    .toSpliced(number - 1, 1)
    .join('\n');

describe('forms of input', () => {
  it.each<[string, unknown]>([
    ['joined binary tables', BINARY],
    ['a list of tables', TABLES],
    ['a Buffer', Buffer.from(BINARY)],
    ['bytes from another realm', runInNewContext('Uint8Array.from(bytes)', { bytes: BINARY })],
    ['gzipped tables', gzipSync(BINARY)],
    ['a dump', DUMP],
    ['a dump as bytes', Buffer.from(DUMP)],
    ['a gzipped dump', gzipSync(DUMP)],
    ['CRLF', DUMP.replaceAll('\n', '\r\n')],
    ['CR', DUMP.replaceAll('\n', '\r')],
    ['no final line end', DUMP.trimEnd()],
    ['a byte-order mark', `\uFEFF${DUMP}`],
    ['UTF-16 LE', utf16(`\uFEFF${DUMP}`)],
    ['UTF-16 BE', utf16(`\uFEFF${DUMP}`).swap16()],
    ['UTF-16 LE without a mark', utf16(DUMP)],
    ['UTF-16 BE without a mark', utf16(DUMP).swap16()],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\uFEFF${DUMP}`, (c) => c.charCodeAt(0)).buffer)],
    ['lower-case hex', DUMP.toLowerCase()],
    ['no indentation', DUMP.replace(/^ +/gm, '')],
    ['tabs', DUMP.replace(/^ */gm, '\t')],
    ['no-break spaces in front', DUMP.replace(/^ +/gm, '\xA0\xA0')],
    ['no-break spaces throughout', DUMP.replaceAll(' ', '\xA0')],
    ['colour codes', DUMP.replace(/^.+/gm, '\x1b[01;32m$&\x1b[m\x1b[K')],
    ['five-digit offsets', DUMP.replace(/^ {4}/gm, '   0')],
    ['shell prompts', `root@box:~# acpidump\nC:\\> acpidump\n${DUMP}root@box:~# `],
    ['warnings', DUMP.replace(/^(?= +0010)/gm, 'Firmware Warning (ACPI): Incorrect checksum\nFACE: Bad\n')],
    ['no ASCII column', DUMP.replace(/^(.{57}).*/gm, (_, row: string) => row.trimEnd())],
    ['collapsed blanks', DUMP.replace(/ +/g, ' ')],
    ['no empty lines', DUMP.replaceAll('\n\n', '\n')],
    ['no headings', DUMP.replace(/^.* @ 0x.*\n/gm, '')],
    ['the old heading of the RSDP', Buffer.from(DUMP.replaceAll('RSDP @', 'RSD PTR @'))],
  ])('reads %s', (_, input) => {
    const { bytes, reports } = read(input);
    expect(bytes).toEqual(TABLES);
    expect(reports).toEqual([]);
  });

  it('reads a table whose offsets grow to five digits', () => {
    const large = buildTable('DSDT', new Uint8Array(0x1_0020).fill(0xa3));
    expect(Buffer.compare(join(...read(buildDump([large])).bytes), large)).toBe(0);
  });

  it('keeps the address, the source and the load flag', () => {
    const dump = { data: buildDump([DSDT], 0xffff_0000_0000_0001n), name: 'a.txt', load: false };
    expect(read([dump, buildDump([SSDT])]).tables).toEqual([
      { bytes: DSDT, address: 0xffff_0000_0000_0001n, source: 'a.txt', load: false },
      { bytes: SSDT, source: 'input 2', load: true },
    ]);
  });

  it('steps over padding, and says so', () => {
    expect(read(join(DSDT, [0, 0, 0], SSDT, [10]))).toMatchObject({
      bytes: [DSDT, SSDT],
      reports: ['AE_BAD_DATA: the input: it has 4 bytes of padding outside any table; padding ignored'],
    });
  });

  it('says when more is dumped than the header claims', () => {
    expect(read(buildDump([join(SSDT, new Uint8Array(16))]))).toMatchObject({
      bytes: [SSDT],
      reports: [
        'AE_INVALID_TABLE_LENGTH: the input, line 1: SSDT gives its length as 39 bytes, but 55 are dumped; the rest ignored',
      ],
    });
  });
});

describe('unusable input', () => {
  it.each<[string, unknown, string]>([
    [
      'a cut-off table',
      DSDT.subarray(0, 40),
      'AE_INVALID_TABLE_LENGTH: f: DSDT is cut off after 40 of its 53 bytes; copy or dump the table again, in full',
    ],
    [
      'a cut-off header',
      join(DSDT, SSDT.subarray(0, 3)),
      'f, offset 0x35: a table is cut off within its header, after 3 bytes',
    ],
    [
      'a length of 0',
      join(textToBytes('SSDT', 36)),
      'f: SSDT gives its length as 0 bytes, less than its own header',
    ],
    [
      'rubbish after a table',
      join(DSDT, [1, 2]),
      'f, offset 0x35: what follows the table is not another table',
    ],
    [
      'a missing line',
      withoutLine(8),
      'AE_BAD_DATA: f, line 8: DSDT goes on at offset 0030 where 0020 is due, so a line before it is missing or damaged; copy or dump the tables again, in full',
    ],
    ['a missing first line', withoutLine(6), 'f, line 6: a table goes on at offset 0010 where 0000 is due'],
    ['a missing last line', withoutLine(9), 'f, line 5: DSDT is cut off after 48 of its 53 bytes'],
    [
      'a repeated line',
      DUMP.replace(/ +0020.*\n/, '$&$&'),
      'f, line 9: DSDT goes on at offset 0020 where 0030 is due, so a line is repeated or misplaced',
    ],
    ['a heading alone', 'DSDT @ 0x00\r\n', 'f, line 1: a table is cut off within its header, after 0 bytes'],
    ['no bytes', new Uint8Array(0), 'AE_NO_ACPI_TABLES: f: it is empty; dump the tables again as root'],
    ['blank text', '\uFEFF\r\n', 'f: it is empty'],
    [
      'ASL',
      Buffer.from('DefinitionBlock ("", "DSDT", 2, "", "", 1) {}'),
      'f: it is ASL source, not a compiled table; compile it with "iasl" and give the .aml file',
    ],
    [
      'the source of a data table',
      '[000h 0000   4]    Signature : "FACP"',
      'f: it is the source of a data table',
    ],
    ['a table read as text', Buffer.from(DSDT).toString(), 'f: it is binary data that was read as text'],
    ['a file name', 'tables/dsdt.aml', "f: it looks like a file name; pass the file's contents instead"],
    ['a zip file', textToBytes('PK\x03\x04\x14\0\0\0'), 'f: it is an archive; unpack it'],
    [
      'a tar file',
      join(textToBytes('dsdt.txt', 257), textToBytes('ustar  \0', 255), textToBytes(DUMP)),
      'f: it is an archive',
    ],
    ['a summary', 'ACPI: DSDT 0x0000000000000000 002A81\n', 'f: it only lists the tables'],
    ['other text', 'Hello\nthere\n', 'f: it is neither a binary ACPI table nor acpidump text'],
    [
      'cut-off gzip',
      gzipSync(DUMP).subarray(0, 50),
      'f: the gzip data is cut off; copy or download the file again',
    ],
    ['a number', 5, 'AE_BAD_PARAMETER: f: data must be a Uint8Array or a string, not a number'],
  ])('explains %s', (_, data, message) => {
    expect(failure(() => read({ data, name: 'f' }))).toContain(message);
  });

  it.each<[unknown, string]>([
    [undefined, 'the input must be a Uint8Array, the text of a dump, or { data, name }, not undefined'],
    [[DSDT, null], 'input 2 must be a Uint8Array, the text of a dump, or { data, name }, not null'],
    [new ArrayBuffer(4), 'not an ArrayBuffer; wrap it in new Uint8Array(...)'],
    [Promise.resolve(DSDT), 'not a Promise; await it first'],
    [new Uint16Array(4), 'not a Uint16Array'],
    [{ data: DSDT, name: 1 }, 'the input: name must be a string, not a number'],
    [{ data: DSDT, load: 'no' }, 'the input: load must be true or false, not a string'],
    [{ data: DSDT, loaded: false }, 'the input has no "loaded"; it takes data, name, load'],
    [[], 'the list of inputs is empty'],
    [{ data: '', name: '\x1b[2J' }, '\\x1B[2J: it is empty'],
  ])('refuses %s', (input, message) => {
    expect(failure(() => read(input))).toContain(message);
  });

  it('holds all the inputs together to limits.inputSize, also unpacked', () => {
    expect(read([DSDT, SSDT], 92).bytes).toHaveLength(2);
    expect(failure(() => read([DSDT, SSDT], 91))).toBe(
      'AE_LIMIT: input 2: the input is too large; limits.inputSize is 91',
    );
    expect(failure(() => read(gzipSync(new Uint8Array(1e6)), 5000))).toBe(
      'AE_LIMIT: the input: the input is too large once unpacked; limits.inputSize is 5000',
    );
  });

  it('refuses a flood of tables', () => {
    expect(failure(() => read(Buffer.alloc(SSDT.length * 70_000, SSDT)))).toContain('more than 65536 tables');
  });
});

describe('properties', () => {
  it('reads back any table that is dumped', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 70 }), (body) => {
        const table = buildTable('SSDT', body);
        expect(read(buildDump([table, DSDT])).bytes).toEqual([table, DSDT]);
      }),
    );
  });

  it('notices the loss of any one row', () => {
    DUMP.split('\n').forEach((line, index) => {
      if (line.startsWith(' ')) expect(failure(() => read(withoutLine(index + 1)))).toBeDefined();
    });
  });

  it('throws nothing but AmlError for damaged input', () => {
    const intact = fc.constantFrom<Uint8Array>(BINARY, Buffer.from(DUMP), utf16(DUMP), gzipSync(DUMP));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(intact, edits, fc.option(fc.nat()), (original, changes, cut) => {
        const data = new Uint8Array(original);
        for (const [at, byte] of changes) data[at % data.length] = byte;
        failure(() => read(data.subarray(0, cut === null ? undefined : cut % data.length)));
      }),
      { numRuns: 2000 },
    );
    fc.assert(fc.property(fc.anything({ withTypedArray: true }), (value) => void failure(() => read(value))));
  });
});
