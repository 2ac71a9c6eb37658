import { expect, test } from 'vitest';
import { findingsOf } from './helpers.js';

const NVS =
  'OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc, NoLock, Preserve) { UNKN, 8 }';
const device = (id, space, body) => `${NVS} Device (DEV) {
  Name (_HID, "${id}")
  OperationRegion (REGN, ${space}, 0, 1) Field (REGN, ByteAcc, NoLock, Preserve) { FLAG, 8 }
  ${body}
}`;
const found = (body) => findingsOf('region-no-handler', body);

test('a read in _INI is certain, and its witness has the flag', () => {
  const [finding] = found(device('PNP0B00', 'SystemCMOS', 'Method (_INI) { Debug = FLAG + 1 }'));
  expect(finding).toMatchObject({
    severity: 'error',
    certain: true,
    code: 'AE_NOT_EXIST',
    path: '\\DEV.REGN',
  });
  expect(finding.witness.args).toContain('--linux-handlers');
});

test('the search finds the setting under which _INI comes too early', () => {
  const [finding] = found(device('PNP0B00', 'SystemCMOS', 'Method (_INI) { If (UNKN == 7) { FLAG = 1 } }'));
  expect(finding).toMatchObject({ severity: 'warning', certain: false, dependsOn: ['\\UNKN'] });
  expect(finding.witness.args).toEqual(expect.arrayContaining(['--linux-handlers', '\\UNKN=0x7']));
});

test('tables without a FADT may lack their ECDT too', () => {
  expect(found(device('PNP0C09', 'EmbeddedControl', 'Method (_INI) { FLAG = 1 }'))).toMatchObject([
    { severity: 'warning', certain: false, message: expect.stringContaining('may have an ECDT') },
  ]);
});

test('a controller that only an unknown setting hides counts as present', () => {
  const body = 'Method (_STA) { Return (UNKN) } Method (_Q01) { FLAG = 1 }';
  expect(found(device('PNP0C09', 'EmbeddedControl', body))).toEqual([]);
});

test('a driver may serve its space once the boot is over', () => {
  expect(found(device('TEST0001', '0x8C', 'Method (_STA) { Return (FLAG) }'))).toEqual([]);
});

test("a vendor's space has no handler yet in _INI", () => {
  expect(found(device('TEST0001', '0x8C', 'Method (_INI) { FLAG = 1 }'))).toMatchObject([
    { code: 'AE_NOT_EXIST', path: '\\DEV.REGN' },
  ]);
});
