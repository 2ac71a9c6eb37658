import { describe, expect, test } from 'vitest';
import { callDsm, decodeRouting, dsmFunctions, findDevices, listDevices } from '../../../src/index.js';
import { bootFixture } from '../../support/fixtures.js';
import { failure } from '../../support/tables.js';

const acpi = bootFixture('resources/devices');
const paths = (devices) => devices.map(({ path }) => path);

describe('devices', () => {
  test('lists what the tables declare', () => {
    expect(paths(listDevices(acpi))).toEqual([
      '\\_SB.PCI0',
      '\\_SB.PCI0.LNKA',
      '\\_SB.PCI0.GFX0',
      '\\_SB.TPAD',
      '\\_SB.BAD0',
      '\\_TZ.TZ0',
    ]);
    expect(listDevices(acpi)[2]).toMatchObject({ adr: 0x20000n, cids: [], status: { value: 0x0f } });
  });

  test('decodes the IDs and the status', () => {
    expect(findDevices(acpi, 'PNP0C50')).toEqual([
      {
        path: '\\_SB.TPAD',
        type: 'Device',
        hid: 'ABCD0001',
        cids: ['ABCD0000', 'PNP0C50'],
        uid: 'left',
        status: { value: 0x0d, present: true, enabled: false, visible: true, functioning: true },
        description: 'HID over I2C',
        errors: [],
      },
    ]);
  });

  test('finds each device once, by any ID in any case', () => {
    expect(paths(findDevices(acpi, ['pnp0a03', 'PNP0A08', '*PNP0C0F']))).toEqual([
      '\\_SB.PCI0',
      '\\_SB.PCI0.LNKA',
    ]);
    expect(findDevices(acpi, 'PNP0C0D')).toEqual([]);
    expect(failure(() => findDevices(acpi, undefined))).toContain('a device ID must be a string');
  });

  test("records firmware's faults, and goes on", () => {
    expect(findDevices(acpi, 'PNP0C0A')[0].errors).toEqual([
      '_HID: AE_AML_OPERAND_TYPE: the value must be an Integer or a String, not a Buffer',
      expect.stringContaining('_UID: AE_AML_DIVIDE_BY_ZERO'),
    ]);
  });
});

describe('_DSM', () => {
  const UUID = '3cdff6f7-4267-4555-ad05-b30a3d8938de';

  test('passes the four arguments', () => {
    expect(callDsm(acpi, '_SB.TPAD', UUID, 0x10, 1)).toBe(0x11n);
    expect(callDsm(acpi, '_sb.tpad._dsm', UUID, 0x10n, 2, ['a', 1])).toBe(0x14n);
  });

  test('reads the mask of function 0', () => {
    expect([1, 2, 3].map((revision) => dsmFunctions(acpi, '_SB.TPAD', UUID, revision))).toEqual([
      [0, 1, 8, 15],
      [0, 2],
      [],
    ]);
    expect(dsmFunctions(acpi, '_SB.TPAD', UUID.replace('3', '4'), 1)).toEqual([]);
    expect(dsmFunctions(acpi, '_SB.PCI0', UUID, 1)).toEqual([]);
  });

  test.each([
    [() => dsmFunctions(acpi, '_SB.TPAD', UUID, 4), 'must be a Buffer, not a String'],
    [() => dsmFunctions(acpi, '_SB.NONE', UUID, 1), 'AE_NOT_FOUND'],
    [() => dsmFunctions(acpi, '_SB.PCI0', 'uuid', 1), 'a UUID must be'],
    [() => callDsm(acpi, '_SB.PCI0', UUID, 1, 1), 'AE_NOT_FOUND'],
    [() => callDsm(acpi, '_SB.TPAD', undefined, 1, 1), 'a UUID must be'],
    [() => callDsm(acpi, '_SB.TPAD', UUID, -1, 1), 'the revision must be'],
    [() => callDsm(acpi, '_SB.TPAD', UUID, 1, 1, 5), 'must be an array'],
  ])('names the fault: %#', (action, message) => expect(failure(action)).toContain(message));
});

describe('decodeRouting', () => {
  test('gives links and global interrupts', () => {
    expect(decodeRouting(acpi.evaluate('_SB.PCI0._PRT'))).toEqual([
      { device: 0x1f, pin: 'INTB', link: '\\_SB.PCI0.LNKA', index: 0 },
      { device: 2, pin: 'INTD', gsi: 19 },
    ]);
  });

  test('takes empty entries, a function number, and a swapped source', () => {
    expect(decodeRouting([null, [0x10002n, 0n, 1n, { path: '\\LNKA' }]])).toEqual([
      { device: 1, function: 2, pin: 'INTA', link: '\\LNKA', index: 1 },
    ]);
  });

  test.each([
    [undefined, 'a routing table must be a Package, not nothing'],
    [[1n], 'routing entry 0 must be a Package'],
    [[[0n, 0n, 0n]], 'has 3 elements, not 4'],
    [[[0n, 4n, 0n, 0n]], 'must be 0 to 3, not 4'],
    [[[1n << 32n, 0n, 0n, 0n]], 'has more than 32 bits'],
    [[[0n, 0n, null, 0n]], 'not an empty or unresolved element'],
  ])('names the fault: %#', (value, message) =>
    expect(failure(() => decodeRouting(value))).toContain(message),
  );
});

test.each([listDevices, findDevices, callDsm, dsmFunctions])('%o needs an instance', (action) => {
  expect(() => action('PNP0C0A')).toThrow('the machine must be an Acpi');
});
