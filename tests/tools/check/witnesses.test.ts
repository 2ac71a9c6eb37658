import { describe, expect, test } from 'vitest';
import { Acpi, boot } from '../../../src/index.js';
import { check } from '../../../src/tools/check/index.js';
import { compiled } from '../../support/asl.js';
import { machineOf } from './helpers.js';

const SETTINGS = `OperationRegion (NVS, SystemMemory, 0x1000, 3)
  Field (NVS, ByteAcc, NoLock, Preserve) { FLAG, 8, MORE, 8, REST, 8 }
  External (\\GONE, IntObj)`;
const PCI_UUID = 'ToUUID ("33db4d5b-1ff7-401c-9657-7441c03dd766")';

/** The empty SSDT keeps the DSDT from being alone. */
const faultsOf = (code) => check(machineOf([`${SETTINGS} ${code}`, ''])).filter(({ code }) => code);

describe('a witness', () => {
  test('has the values and the call, with which the fault happens', () => {
    const code = 'Method (_PTS, 1) { If (Arg0 == 5 && FLAG == 7) { GONE = 1 } }';
    const [{ witness, ...finding }] = faultsOf(code);
    expect(finding).toMatchObject({ severity: 'warning', certain: false, dependsOn: ['\\FLAG'] });
    expect(witness.args).toEqual(['--preset', '\\FLAG=0x7', '-e', '\\_PTS(0x5)']);
    const acpi = machineOf([`${SETTINGS} ${code}`, ''], { presets: { FLAG: 7 } });
    expect(() => acpi.evaluate('_PTS', 5)).toThrow('AE_NOT_FOUND');
  });

  test("is found beside a table with a vendor's signature that AML can load", () => {
    const table = (signature, code) =>
      compiled(`DefinitionBlock ("", "${signature}", 2, "TEST", "VENDOR", 1) { ${code} }`);
    const code = `${SETTINGS} Method (MAKE) { LoadTable ("OEM1", "", "") }
      Method (_PTS, 1) { If (FLAG == 7) { GONE = 1 } }`;
    const acpi = boot([table('DSDT', code), table('OEM1', 'Name (LATE, 1)')]);
    expect(check(acpi)).toMatchObject([{ path: '\\GONE', witness: { values: [{ path: '\\FLAG' }] } }]);
  });

  test('of a fault of the boot needs no call', () => {
    expect(faultsOf('External (\\DEV, DeviceObj) Scope (\\DEV) {}')).toMatchObject([
      { certain: true, witness: { args: ['--verbose', '-e', '\\_REV'] } },
    ]);
  });

  test('makes the device present', () => {
    const code = 'Device (DEV) { Method (_STA) { Return (FLAG) } Method (_PS0) { GONE = 1 } }';
    expect(faultsOf(code)).toMatchObject([
      { severity: 'warning', dependsOn: ['\\FLAG'], witness: { values: [{ path: '\\FLAG' }] } },
    ]);
  });

  test('asks for guessing if a loop on the way needs it', () => {
    const [{ witness }] = faultsOf('Method (\\_GPE._L01) { While (!FLAG) { Sleep (1) } GONE = 1 }');
    expect(witness.args).toEqual(['--guess', '-e', '\\_GPE._L01']);
  });

  test('has an argument that a loop has ruled out on the first path', () => {
    const code = `Name (KEYS, Package () { ${Array.from({ length: 40 }, (_, i) => i + 1).join(', ')} })
      Device (DEV) { Method (_DSM, 4) {
        Local0 = 0
        While (Local0 < 40) { If (Arg2 == DerefOf (KEYS [Local0])) { Break } Local0++ }
        If (Arg2 == 33) { GONE = 1 }
        Return (0) } }`;
    expect(faultsOf(code)[0].witness.calls[0].args[2]).toBe(33n);
  });

  test('is of a device that is present, if a copy of the code is in one', () => {
    const device = (name, status) => `Device (${name}) { Name (_STA, ${status}) Method (_PS0) { GONE = 1 } }`;
    expect(faultsOf(device('DEV0', 0) + device('DEV1', 15))).toMatchObject([
      { severity: 'error', certain: true, site: { path: '\\DEV1._PS0' } },
    ]);
  });

  test('names only the fields that decide', () => {
    const code = `Name (LIST, Package (2) {})
      Method (_PTS, 1) { LIST [0] = MORE + REST  LIST [1] = FLAG  If (DerefOf (LIST [1]) == 3) { GONE = 1 } }`;
    expect(faultsOf(code)).toMatchObject([{ dependsOn: ['\\FLAG'] }]);
  });
});

describe('the firmware is not blamed for', () => {
  test('a branch that a constant rules out', () => {
    const code = `Name (OFF, 0) Name (BUF, Buffer (2) {})
      Device (DEV) { Method (_STA) { If (OFF) { Local0 = DerefOf (BUF [9]) } Return (15) } }`;
    expect(faultsOf(code)).toEqual([]);
  });

  test.each([
    ['a method that nothing calls', 'Name (BUF, Buffer (2) {}) Method (IDLE) { Return (BUF [9]) }'],
    ['a query that raises Fatal', 'Device (EC0) { Method (_Q70) { Fatal (1, 2, 3) } }'],
    ['a device that is never present', 'Device (DEV) { Name (_STA, 0) Method (_PS0) { GONE = 1 } }'],
    [
      'a register that is used as an index',
      `Name (PKG, Package () { 1 }) Method (PICK, 1) { Return (DerefOf (PKG [Arg0])) }
      ThermalZone (TZ) { Method (_TMP) { Return (PICK (~FLAG & 0xFF)) } }`,
    ],
    ['a request that is too short', 'Device (DEV) { Method (_DSM, 4) { Return (DerefOf (Arg3 [0])) } }'],
  ])('%s, which gives a note', (_, code) => {
    expect(faultsOf(code)).toMatchObject([{ severity: 'note', certain: false }]);
  });
});

test('a wrong result is not certain in any copy of an absent device', () => {
  const device = (name) =>
    `Device (${name}) { Name (_STA, 0) Method (_PSC) { Local0 = Package () { 1 } Return (Local0) } }`;
  const findings = check(machineOf([device('DEV0') + device('DEV1'), '']));
  expect(findings.filter(({ rule }) => rule === 'result-type')).toMatchObject([
    { severity: 'note', certain: false },
  ]);
});

test('a fault that an earlier one hides is a note', () => {
  expect(
    faultsOf('External (\\LOST, IntObj) Method (_PTS, 1) { GONE = 1  If (FLAG) { LOST = 1 } }'),
  ).toMatchObject([
    { path: '\\GONE', certain: true },
    { path: '\\LOST', severity: 'note', message: expect.stringContaining('fails before that, on \\GONE') },
  ]);
});

describe('a fault is not certain', () => {
  test.each(['SIZE = 8', 'CreateByteField (Arg1, 9, MODE) If (MODE) { SIZE = 8 }'])(
    'if the _STM that comes before _GTF does %s',
    (timing) => {
      const code = `Device (CHN0) { Name (SIZE, 0) Name (CMDS, Buffer (7) {})
        Method (_STM, 3, Serialized) { ${timing} }
        Device (DRV0) { Method (_GTF, 0, Serialized) { CreateField (CMDS, 0, SIZE, USED) Return (USED) } } }`;
      expect(faultsOf(code)).toMatchObject([{ certain: false, witness: {} }]);
    },
  );

  test('if a DSDT that counts on other tables is given alone', () => {
    const dsdt = 'External (\\HELP, MethodObj) Method (_PTS, 1) { \\HELP () }';
    expect(check(machineOf(dsdt))).toMatchObject([
      { severity: 'warning', certain: false, message: expect.stringContaining('a missing SSDT') },
    ]);
    expect(check(machineOf([dsdt, '']))).toMatchObject([{ severity: 'error', certain: true }]);
  });
});

describe('the arguments are those of Linux', () => {
  const bridge = (body) => `Device (\\_SB.PCI0) { Method (_OSC, 4, Serialized) { ${body} Return (Arg3) } }`;

  test("PCI's _OSC gets 12 bytes", () => {
    const at = (offset) =>
      faultsOf(bridge(`If (Arg0 == ${PCI_UUID}) { CreateDWordField (Arg3, ${offset}, CTRL) }`));
    expect(at(12)).toMatchObject([{ severity: 'error', certain: true, code: 'AE_AML_BUFFER_LIMIT' }]);
    expect(at(8)).toEqual([]);
  });

  test('a fault for any other UUID is only possible', () => {
    const body = `If (Arg0 == ${PCI_UUID}) { CreateDWordField (Arg3, 0, STAT) } Else { STAT |= 4 }`;
    expect(faultsOf(bridge(body))).toMatchObject([{ severity: 'warning', certain: false, witness: {} }]);
  });

  test('_EVT gets the interrupts of its device', () => {
    const device = (event) => `Device (GED) { Name (_HID, "ACPI0013")
      Name (_CRS, ResourceTemplate () { Interrupt (ResourceConsumer, Edge, ActiveHigh, Exclusive) { 41 } })
      Method (_EVT, 1) { If (Arg0 == ${event}) { Local0 = 0  Notify (Local0, 0x80) } } }`;
    expect(faultsOf(device(41))).toMatchObject([
      { certain: true, witness: { args: ['-e', '\\GED._EVT(0x29)'] } },
    ]);
    expect(faultsOf(device(42))).toEqual([]);
  });
});

test('one cause is one finding, which leads with its worst place', () => {
  const code = `Device (RP01) { Method (_PS0) { If (FLAG) { GONE = 1 } } }
    Device (RP02) { Method (_PS0) { GONE = 1 } }`;
  expect(faultsOf(code)).toMatchObject([
    {
      certain: true,
      site: { path: '\\RP02._PS0' },
      others: [{ path: '\\GONE', site: { path: '\\RP01._PS0' } }],
    },
  ]);
});

test('a missing name is not certain where the code loads a table that is not given', () => {
  const use = 'Method (_PTS, 1) { GONE = 1 }';
  const load = 'OperationRegion (TBL, SystemMemory, 0x2000, 64) Method (LDTB) { Load (TBL, Local0) }';
  const missing = (code) => faultsOf(code).find(({ path }) => path === '\\GONE');
  expect(missing(use)).toMatchObject({ severity: 'error', certain: true });
  const doubtful = missing(`${use} ${load}`);
  expect(doubtful).toMatchObject({ severity: 'warning', certain: false });
  expect(doubtful.message).toContain('the code loads tables that are not given');
});

test("the witness of a boot that passes the check's own limit sets that limit", () => {
  const code = 'Scope (_SB) { Method (_INI) { For (Local0 = 0, Local0 < 2000000, Local0++) {} } }';
  // Each boot takes millions of steps, so this one is left to the check, without the rules that boot again.
  const acpi = new Acpi();
  acpi.tables.install(compiled(`DefinitionBlock ("", "DSDT", 2, "TEST", "LONG", 1) { ${code} }`));
  const [{ witness }] = check(acpi, { disable: ['dialect-difference', 'region-no-handler'] });
  expect(witness.args).toEqual(['--limit', 'steps=5000000', '--verbose', '-e', '\\_REV']);
});
