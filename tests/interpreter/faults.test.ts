import { expect, test } from 'vitest';
import { disassembleTable } from '../../src/tools/disassembler/index.js';
import { bootFixture } from '../support/fixtures.js';

test('a failure names its cause, and then the mutex that it left held', () => {
  for (const { message } of bootFixture('sync/held-at-failure').diagnostics)
    expect(message).toMatch(/^AE_AML_LOOP_TIMEOUT: .*; \\MTX was still held; /);
});

test('a repaired name is reported, and disassembled with the rest of its scope', () => {
  const acpi = bootFixture('faulty/bad-names');
  expect(acpi.diagnostics[0].message).toMatch(/"ABcD" is not a valid name .*; repaired to AB_D/);
  const { text, problems } = disassembleTable(acpi, 'DSDT');
  expect(problems).toEqual([]);
  expect(text).toContain('Device (XY_Z) // Repaired "XY-Z" to XY_Z');
});

test('a field whose declaration failed can be mocked, and does not exist in the windows dialect', () => {
  const acpi = bootFixture('faulty/failed-fields');
  acpi.mock('UNIT', 5);
  expect(acpi.evaluate('UNIT')).toBe(5n);
  const windows = bootFixture('faulty/failed-fields', { dialect: 'windows' });
  for (const path of ['FAR', 'UNIT']) expect(() => windows.evaluate(path)).toThrow('AE_NOT_FOUND');
});
