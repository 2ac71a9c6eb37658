import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesToText, textToBytes } from '../../src/core/bytes.js';
import { Acpi, boot } from '../../src/index.js';
import { readCpio, writeCpio } from '../../src/tables/files/cpio.js';
import { raiseRevision } from '../../src/tables/layouts/header.js';
import { buildUpgrade } from '../../src/tables/upgrade/archive.js';
import { fingerprintOf, RECORD_PATH } from '../../src/tables/upgrade/record.js';
import { judgeUpgrade } from '../../src/tables/upgrade/rules.js';
import { buildTable, failure, join } from '../support/tables.js';

/** A table that holds `Name (name, value)`. */
const naming = (signature, oemTableId, name, value) =>
  buildTable(signature, join([0x08], textToBytes(name), [0x0a, value]), { oemTableId });
const DSDT = naming('DSDT', 'MAIN', 'MAIN', 1);
const FIRST = naming('SSDT', 'TWIN', 'FRST', 2);
const SECOND = naming('SSDT', 'TWIN', 'SCND', 3);
const MACHINE = [DSDT, FIRST, SECOND];
const NEW_DSDT = raiseRevision(naming('DSDT', 'MAIN', 'MAIN', 10));
const NEW_SECOND = raiseRevision(naming('SSDT', 'TWIN', 'SCND', 30));
const EXTRA = naming('SSDT', 'EXTRA', 'XTRA', 4);

const filesOf = (...tables) => tables.map((bytes, i) => ({ name: `kernel/firmware/acpi/${i}.aml`, bytes }));
const byHand = (...tables) => writeCpio(filesOf(...tables));
const managerOf = (input) => Acpi.partsOf(boot(input)).kernel.tables;
const build = (input, changed, added = []) => buildUpgrade(managerOf(input), new Map(changed), added);
const messagesOf = (input) => boot(input).diagnostics.map(({ message }) => message);
const valuesOf = (acpi, ...names) => names.map((name) => Number(acpi.evaluate(name)));
const verdicts = (files, tables = managerOf(MACHINE).firmware()) =>
  judgeUpgrade(files, tables).map(({ action, table, problem }) =>
    [action, table?.label, problem?.kind].filter(Boolean).join(' '),
  );

describe('cpio', () => {
  test('reads what it writes', () => {
    const file = fc.record({ name: fc.stringMatching(/^[a-z.]{1,9}$/), bytes: fc.uint8Array() });
    fc.assert(
      fc.property(fc.array(file), (files) => {
        const read = readCpio(writeCpio(files), 'x').map(({ name, bytes }) => ({ name, bytes }));
        expect(read).toEqual(files.map((file) => ({ ...file })));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('refuses an archive that is cut anywhere', () => {
    const archive = byHand(NEW_DSDT);
    for (let size = 6; size <= bytesToText(archive).indexOf('TRAILER!!!') + 10; size++)
      expect(failure(() => readCpio(archive.subarray(0, size), 'x'))).toMatch(/cut off/);
  });

  test.each([
    [byHand(NEW_DSDT).fill(0x78, 130, 134), /offset 0x78: a file's header is damaged/],
    [textToBytes('070707'.padEnd(200, '0')), /cpio -o -H newc/],
    [gzipSync(byHand(NEW_DSDT)), /no tables from a compressed archive/],
  ])('says what is wrong with an archive (%#)', (archive, message) => {
    expect(failure(() => boot([DSDT, archive]))).toMatch(message);
  });
});

describe("Linux's rules", () => {
  test.each([
    ['replaces DSDT', NEW_DSDT],
    ['adds', EXTRA],
    ['ignores revision', naming('DSDT', 'MAIN', 'MAIN', 10)],
    ['ignores in-place', DSDT],
    ['ignores checksum', NEW_DSDT.with(9, NEW_DSDT[9] + 1)],
    ['ignores length', join(NEW_DSDT, [0])],
    ['ignores length', NEW_DSDT.subarray(0, 35)],
    ['ignores signature', buildTable('TPM2')],
    ['ignores signature', buildTable('XSDT')],
    ['adds other-ids', raiseRevision(naming('DSDT', 'MAIN ', 'MAIN', 10))],
    ['replaces SSDT1 shared-ids', NEW_SECOND],
  ])('%s', (verdict, bytes) => {
    expect(verdicts(filesOf(bytes))).toEqual([verdict]);
  });

  test('the first of two tables with the same IDs uses up a file whose revision is too low', () => {
    expect(verdicts(filesOf(FIRST, NEW_SECOND))).toEqual(['ignores in-place', 'replaces SSDT1 shared-ids']);
  });

  test('only regular files at the exact path count, and only 64 of them', () => {
    const misplaced = { name: './kernel/firmware/acpi/a.aml', bytes: EXTRA };
    const link = { ...filesOf(EXTRA)[0], mode: 0o120777 };
    const all = verdicts([misplaced, link, ...filesOf(...Array(63).fill(Uint8Array.of()), EXTRA, NEW_DSDT)]);
    expect([...all.slice(0, 2), ...all.slice(-2)]).toEqual([
      'ignores path',
      'ignores path',
      'adds',
      'ignores limit',
    ]);
  });

  test('a table that AML loads is not replaced', () => {
    const tables = [{ index: 0, label: 'SSDT1', bytes: SECOND, dynamic: true }];
    expect(verdicts(filesOf(NEW_SECOND), tables)).toEqual(['adds dynamic']);
  });
});

describe('an archive as input', () => {
  test('upgrades the tables, between microcode and a compressed initrd', () => {
    const microcode = writeCpio([{ name: 'kernel/x86/microcode/a.bin', bytes: Uint8Array.of(1) }]);
    const acpi = boot([
      ...MACHINE,
      { name: 'initrd', data: join(microcode, byHand(NEW_DSDT, EXTRA), gzipSync('rest')) },
    ]);
    expect(valuesOf(acpi, 'MAIN', 'SCND', 'XTRA')).toEqual([10, 3, 4]);
    expect(acpi.tables.find('DSDT')).toMatchObject({ overridden: true, source: 'initrd' });
    expect(acpi.diagnostics).toEqual([]);
  });

  test('says why a table is not taken, or that it has none', () => {
    expect(messagesOf([DSDT, byHand(naming('DSDT', 'MAIN', 'MAIN', 10))])).toEqual([
      expect.stringMatching(/0\.aml: its OEM revision 0x7 is not above the 0x7 of DSDT.*Linux ignores it/),
    ]);
    expect(messagesOf([DSDT, byHand()])).toEqual([expect.stringMatching(/has no file in/)]);
  });

  test('needs tables that are not loaded yet', () => {
    expect(failure(() => boot([byHand(EXTRA), DSDT]))).toMatch(/after the dump/);
    expect(failure(() => boot(DSDT).tables.install(byHand(EXTRA)))).toMatch(/before they load/);
  });

  test('replaces only the first listing of a table that is listed twice', () => {
    const input = [DSDT, SECOND, SECOND];
    expect(boot([...input, byHand(NEW_SECOND)]).tables.list()).toHaveLength(3);
    expect(boot([...input, build(input, [[1, NEW_SECOND]]).archive]).tables.list()).toHaveLength(2);
  });
});

describe('an archive that is built', () => {
  const { archive, outcomes } = build(MACHINE, [[2, NEW_SECOND]], [EXTRA]);

  test('reaches the second of two tables with the same IDs', () => {
    expect(outcomes.map(({ table, problem }) => problem ?? table?.label)).toEqual([
      'SSDT1',
      'SSDT2',
      undefined,
    ]);
    expect(valuesOf(boot([...MACHINE, archive]), 'FRST', 'SCND', 'XTRA')).toEqual([2, 30, 4]);
    expect(messagesOf([...MACHINE, archive])).toEqual([]);
  });

  test('carries over an earlier one', () => {
    const next = build([...MACHINE, archive], [[0, NEW_DSDT]]).archive;
    expect(valuesOf(boot([...MACHINE, next]), 'MAIN', 'SCND', 'XTRA')).toEqual([10, 30, 4]);
    expect(messagesOf([...MACHINE, next])).toEqual([]);
  });

  test('has a problem if an added table would replace one', () => {
    expect(build(MACHINE, [], [NEW_SECOND]).outcomes[0].problem.kind).toBe('shared-ids');
  });

  test('is stale once a table changes, but not on the upgraded machine', () => {
    const newer = naming('SSDT', 'TWIN', 'SCND', 5);
    expect(messagesOf([DSDT, FIRST, newer, archive])).toEqual([
      expect.stringMatching(/stale.* SSDT2 .*wrong addresses/),
    ]);
    expect(messagesOf([NEW_DSDT, FIRST, SECOND, archive])).toEqual([expect.stringMatching(/stale.* DSDT /)]);
    expect(messagesOf([DSDT, raiseRevision(FIRST), NEW_SECOND, EXTRA, archive]).join()).not.toMatch(/stale/);
  });

  test('keeps the format of its record, and still applies with a later one', () => {
    expect(fingerprintOf(textToBytes('123456789'))).toBe('9 CBF43926');
    const withRecord = (text) =>
      writeCpio([...filesOf(NEW_DSDT), { name: RECORD_PATH, bytes: textToBytes(text) }]);
    const first = withRecord(
      'acpi-aml original tables, version 1\nDSDT 9 CBF43926 kernel/firmware/acpi/0.aml\n',
    );
    expect(messagesOf([DSDT, first])).toEqual([expect.stringMatching(/is stale/)]);
    const later = withRecord('acpi-aml original tables, version 2\n');
    expect(messagesOf([DSDT, later])).toEqual([expect.stringMatching(/later version/)]);
    expect(valuesOf(boot([DSDT, later]), 'MAIN')).toEqual([10]);
  });
});
