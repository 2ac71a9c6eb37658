import { expect, it } from 'vitest';
import { readFadt } from '../../../src/tables/layouts/fadt.js';
import { buildFadt } from '../../support/tables.js';

const ports = (address: bigint, length: number) => ({
  register: { space: 1, bitWidth: length * 8, bitOffset: 0, accessSize: 0, address },
  length,
});

it('decodes the FADT of ACPI 1.0', () => {
  const fields = {
    facs: 0x1000,
    dsdt: 0x2000,
    sciInterrupt: 9,
    smiCommand: 0xb2,
    acpiEnable: 0xa0,
    acpiDisable: 0xa1,
    flags: 0xa5,
    gpe1Base: 64,
  };
  const blocks = {
    pm1aEvent: 0x400,
    pm1bEvent: 0x500,
    pm1aControl: 0x404,
    pm1bControl: 0x504,
    pmTimer: 0x408,
    gpe0: 0x420,
    gpe1: 0x430,
  };
  const lengths = { pm1EventLength: 4, pm1ControlLength: 2, pmTimerLength: 4, gpe0Length: 16, gpe1Length: 2 };
  expect(readFadt(buildFadt({ ...fields, ...blocks, ...lengths }, 116))).toEqual({
    ...fields,
    facs: 0x1000n,
    dsdt: 0x2000n,
    hardwareReduced: false,
    pm1aEvent: ports(0x400n, 4),
    pm1bEvent: ports(0x500n, 4),
    pm1aControl: ports(0x404n, 2),
    pm1bControl: ports(0x504n, 2),
    pmTimer: ports(0x408n, 4),
    gpe0: ports(0x420n, 16),
    gpe1: ports(0x430n, 2),
  });
});

it('prefers 64-bit addresses that are not 0, and the length in bytes to the width in bits', () => {
  const fadt = buildFadt({
    facs: 1,
    dsdt: 2,
    xDsdt: 1n << 63n,
    gpe0: 0x420,
    gpe0Length: 32,
    xGpe0: 0xfed0_0000,
  });
  expect(readFadt(fadt)).toMatchObject({
    facs: 1n,
    dsdt: 1n << 63n,
    gpe0: { register: { space: 0, bitWidth: 0, address: 0xfed0_0000n }, length: 32 },
  });
});

it('ignores a field that the table holds only in part', () => {
  expect(readFadt(buildFadt({ dsdt: 2, xDsdt: 3 }, 144)).dsdt).toBe(2n);
  expect(readFadt(buildFadt({ dsdt: 2 }, 36))).toMatchObject({ dsdt: 0n, gpe0: undefined });
});

it('supplies a missing PM length, but takes a GPE block without one as absent', () => {
  expect(readFadt(buildFadt({ pm1aEvent: 0x400, gpe0: 0x420, gpe1Length: 4 }))).toMatchObject({
    pm1aEvent: ports(0x400n, 4),
    gpe0: undefined,
    gpe1: undefined,
  });
});

it('gives a hardware-reduced machine no blocks', () => {
  const fadt = readFadt(buildFadt({ flags: 1 << 20, pm1aEvent: 0x400, gpe0: 0x420, gpe0Length: 4 }));
  expect(fadt).toMatchObject({ hardwareReduced: true, pm1aEvent: undefined, gpe0: undefined });
});
