import { expect, test } from 'vitest';
import { buffer, device, method, name, op, scope, string, table } from '../../support/aml.js';
import { folderWith, records, run } from './support.js';

test("gpe lists and raises a block device's events, apart from the machine's own", () => {
  const resources = buffer([0x47, 1, 0, 5, 0, 5, 1, 2, 0x79, 0]);
  const handler = (value: number) => method('_L01', 0, op('Store', value, 'SEEN'));
  const dsdt = table([
    name('SEEN', 0),
    scope('\\_GPE', handler(1)),
    device('BLK', name('_HID', string('ACPI0006')), name('_CRS', resources), handler(2)),
  ]);
  const input = ['gpe', 'gpe 1 blk', 'seen', 'gpe 8 blk'].join('\n');
  const { stdout } = run(['dsdt.aml', '--json'], { cwd: folderWith({ 'dsdt.aml': dsdt }), input });
  expect(records(stdout)).toMatchObject([
    { gpe: 1, method: '\\_GPE._L01' },
    { gpe: 1, block: '\\BLK', method: '\\BLK._L01', enabled: true },
    { gpe: 1, block: '\\BLK', method: '\\BLK._L01' },
    { result: { value: '0x2' } },
    { error: { code: 'AE_NOT_EXIST' } },
  ]);
});

test('the sample sleeps, although it has no FADT', () => {
  const input = ['mock \\_S3 Package () {5, 5}', 'sleep 3', 'wake', 'sleep 5'].join('\n');
  const { status, stdout } = run(['--sample', '--json'], { input });
  expect(status).toBe(0);
  expect(records(stdout).slice(1)).toEqual([{ sleepState: 3 }, { sleepState: 0 }, { sleepState: 5 }]);
});
