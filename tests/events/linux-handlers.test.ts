import { expect, test } from 'vitest';
import { intToBytes } from '../../src/core/bytes.js';
import { Acpi, boot, Space } from '../../src/index.js';
import { asl } from '../support/asl.js';
import { buildTable, join } from '../support/tables.js';

const port = (address) => join([1, 8, 0, 0], intToBytes(address, 8));
const ECDT = buildTable('ECDT', join(port(0x66), port(0x62), [0, 0, 0, 0, 0x17, 0]));

const MACHINE = asl`
  Name (HERE, 0x0F)
  Device (EC0) {
    Name (_HID, "PNP0C09")
    Method (_STA) { Return (HERE) }
    OperationRegion (ERAM, EmbeddedControl, 0, 1)
    Field (ERAM, ByteAcc, NoLock, Preserve) { FLAG, 8 }
    Name (TOLD, 0)
    Method (_INI) { FLAG = 1 }
    Method (_REG, 2) { TOLD = Arg1  FLAG = 2  \RTC.SECS = 1 }
  }
  Device (RTC) {
    Name (_HID, "PNP0B00")
    OperationRegion (CMOS, SystemCMOS, 0, 1)
    Field (CMOS, ByteAcc, NoLock, Preserve) { SECS, 8 }
  }
  Device (BAT0) { Method (_STA) { Return (\EC0.FLAG) } }
  OperationRegion (CMOS, SystemCMOS, 0, 1)
  Field (CMOS, ByteAcc, NoLock, Preserve) { SECS, 8 }
  OperationRegion (BAR0, PciBarTarget, 0, 1)
  Field (BAR0, ByteAcc, NoLock, Preserve) { BARF, 8 }
  OperationRegion (VEND, 0x8C, 0, 1)
  Field (VEND, ByteAcc, NoLock, Preserve) { VNDF, 8 }
  OperationRegion (PORT, SystemIO, 0x80, 1)
  Field (PORT, ByteAcc, NoLock, Preserve) { POST, 8 }
  POST = 1
  \EC0.FLAG = 3
  Method (\_SB._INI) { VNDF = 1 }`;

const faultsOf = ({ diagnostics }) =>
  diagnostics.map(({ code, path, callChain }) => `${code} ${path} in ${callChain[0].path}`);
const EARLY = ['AE_NOT_EXIST \\EC0.ERAM in \\', 'AE_NOT_EXIST \\VEND in \\_SB._INI'];

test('every space has a handler from the start by default', () => {
  expect(faultsOf(boot(MACHINE))).toEqual([]);
});

test("without an ECDT, the controller's handler comes after _INI and before the clock's", () => {
  expect(faultsOf(boot(MACHINE, { linuxHandlers: true }))).toEqual([
    ...EARLY,
    'AE_NOT_EXIST \\EC0.ERAM in \\EC0._INI',
    'AE_NOT_EXIST \\RTC.CMOS in \\EC0._REG',
  ]);
});

test("with an ECDT, the controller's handler comes after the load, and its _REG last", () => {
  const acpi = boot([MACHINE, ECDT], { linuxHandlers: true });
  expect([faultsOf(acpi), acpi.evaluate('\\EC0.TOLD')]).toEqual([EARLY, 1n]);
});

test('after the boot, only what no driver serves has no handler', () => {
  const acpi = boot(MACHINE, { linuxHandlers: true });
  expect(['\\BAT0._STA', '\\RTC.SECS', '\\VNDF'].map((path) => acpi.evaluate(path))).toEqual([2n, 0n, 0n]);
  expect(() => acpi.evaluate('\\SECS')).toThrow(/AE_NOT_EXIST.*below a clock/);
  expect(() => acpi.evaluate('\\BARF')).toThrow(/AE_NOT_EXIST.*none for this space/);
});

test("a controller that is absent gets no handler and no _REG, until the host's own comes", () => {
  const acpi = boot(MACHINE, { linuxHandlers: true, presets: { '\\HERE': 0 } });
  expect(acpi.evaluate('\\EC0.TOLD')).toBe(0n);
  expect(() => acpi.evaluate('\\BAT0._STA')).toThrow(/AE_NOT_EXIST.*PNP0C09/);
  acpi.regions.install(Space.EmbeddedControl, { read: () => 7, write: () => undefined });
  expect([acpi.evaluate('\\EC0.TOLD'), acpi.evaluate('\\BAT0._STA')]).toEqual([1n, 7n]);
});

test('a restore takes away the handlers that came after the snapshot', () => {
  const acpi = new Acpi({ linuxHandlers: true });
  acpi.tables.install(MACHINE);
  acpi.loadTables();
  const loaded = acpi.snapshot();
  acpi.initialize();
  expect(acpi.evaluate('\\VNDF')).toBe(0n);
  acpi.restore(loaded);
  expect(() => acpi.evaluate('\\VNDF')).toThrow(/AE_NOT_EXIST/);
});
