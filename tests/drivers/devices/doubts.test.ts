import { afterEach, expect, test, vi } from 'vitest';
import { listDevices } from '../../../src/index.js';
import { Instance } from '../../../src/machine/instance.js';
import { machineOf } from '../../tools/check/helpers.js';

const CODE = `
  OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc) { MODE, 8 }
  Method (READ) { Return (MODE) }
  Device (DEV) { Name (_ADR, 0) Method (_STA) { Return (READ ()) } }`;
const doubtsOf = (acpi) => listDevices(acpi)[0].dependsOn;

afterEach(() => vi.restoreAllMocks());

test('one copy serves all listings, until the machine is changed', () => {
  const acpi = machineOf(CODE);
  const copy = vi.spyOn(Instance.prototype, 'copy');
  expect([doubtsOf(acpi), doubtsOf(acpi)]).toEqual([['\\MODE'], ['\\MODE']]);
  expect(copy).toHaveBeenCalledTimes(1);
  acpi.mock('READ', 0);
  expect(doubtsOf(acpi)).toBeUndefined();
});

test('a machine that simulates nothing is not copied', () => {
  const acpi = machineOf(CODE, { simulate: false });
  const copy = vi.spyOn(Instance.prototype, 'copy');
  expect(doubtsOf(acpi)).toBeUndefined();
  expect(copy).not.toHaveBeenCalled();
});
