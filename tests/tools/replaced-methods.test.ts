import { expect, test } from 'vitest';
import { boot, disassemble, disassembleTable, findReferences } from '../../src/index.js';
import { check } from '../../src/tools/check/index.js';
import { diffMachines } from '../../src/tools/diff/index.js';
import { solve } from '../../src/tools/solve/index.js';
import { compiled } from '../support/asl.js';

const MACHINE = `DefinitionBlock ("", "DSDT", 2, "TEST", "MACHINE", 1) {
  External (GONE, IntObj)
  OperationRegion (NVS, SystemMemory, 0x7A000000, 1)
  Field (NVS, ByteAcc, NoLock, Preserve) { MODE, 8 }
  Device (DEV) {
    Name (_HID, "TEST0001")
    Method (_STA) { Name (TEMP, 0) TEMP = GONE  Return (TEMP) }
  }
}`;
const PATCH = `DefinitionBlock ("", "SSDT", 2, "TEST", "PATCH", 1) {
  External (MODE, FieldUnitObj)
  External (LOST, IntObj)
  Method (_STA, 0, Serialized) {
    Name (ON, 0x0F)
    If (MODE == 7) { Return (ON) }
    If (MODE == 9) { Return (LOST) }
    Return (0)
  }
}`;

function replaced() {
  const acpi = boot(compiled(MACHINE));
  // The analysis of the old code must not be kept.
  findReferences(acpi, 'GONE');
  return { acpi, undo: acpi.replaceMethod('DEV._STA', compiled(PATCH)) };
}

test('references follow a replacement, and its undoing', () => {
  const { acpi, undo } = replaced();
  const readers = (path) =>
    findReferences(acpi, path).flatMap(({ kind, site }) => (kind === 'read' ? site.table : []));
  expect([readers('GONE'), readers('MODE')]).toEqual([[], ['PTCH', 'PTCH']]);
  undo();
  expect([readers('GONE'), readers('MODE')]).toEqual([['DSDT'], []]);
});

test('check finds the faults of the new code, and none of the old', () => {
  const texts = (findings) => findings.map(({ rule, message }) => `${rule} ${message}`).join();
  const original = texts(check(boot(compiled(MACHINE))));
  expect(original).toMatch(/GONE[^]*method-not-serialized/);
  const findings = check(replaced().acpi);
  expect(texts(findings)).not.toMatch(/GONE|method-not-serialized/);
  const lost = findings.find(({ message }) => message.includes('LOST'));
  expect(lost.site.table).toBe('PTCH');
  expect(lost.witness.args.join(' ')).toMatch(/MODE=(0x)?9/);
});

test('solve searches the new code', () => {
  expect(solve(replaced().acpi, { present: 'DEV' }).witness.args.join(' ')).toMatch(/MODE=(0x)?7/);
});

test('the disassembly of the table and of the device, and a diff, show the new code', () => {
  const { acpi } = replaced();
  for (const text of [disassembleTable(acpi, 'DSDT').text, disassemble(acpi, 'DEV')]) {
    expect(text).toContain('Method (_STA, 0, Serialized) // Replaced');
    expect(text).toContain('Return (LOST)');
    expect(text).not.toContain('TEMP');
  }
  expect(diffMachines(boot(compiled(MACHINE)), acpi)).toMatchObject([
    { change: 'changed', path: '\\DEV._STA' },
  ]);
});
