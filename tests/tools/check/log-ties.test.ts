import { expect, test } from 'vitest';
import { checkLog } from '../../../src/tools/check/index.js';
import { machineOf } from './helpers.js';

const acpi = machineOf(`
  External (\\_SB.GONE, DeviceObj)
  External (\\_SB.LOST, DeviceObj)
  OperationRegion (GPIO, SystemIO, 0x500, 0x40)
  Field (GPIO, ByteAcc, NoLock, Preserve) { LOW, 8, Offset (0x30), HIGH, 8 }
  Method (RLOW) { Return (LOW) }
  Method (WHI) { HIGH = 1  HIGH = 2 }
  Method (SAME, 1) { Return (Arg0) }
  Method (SLOW) { Stall (50)  Stall (255) }
  Method (LAST, 1) { Return (DerefOf (Arg0 [3])) }
  Scope (_SB) {
    Device (PORT) {
      Name (_HID, "TEST0001")
      Name (_DEP, Package () { \\_SB.LOST })
      Method (_PS0) { Notify (\\_SB.GONE, 0x80) }
      Method (_INI) { Debug = _OSI ("Windows 2009") }
    }
    Device (RETY) { Name (_HID, "TEST0002")  Method (_STA) { Return (SAME (Package () { 1, 2 })) } }
    Device (NOID) { Name (_HID, "") }
    Device (LID) { Name (_HID, EisaId ("PNP0C0D")) }
    Device (LINK) { Name (_HID, EisaId ("PNP0C0F")) }
    Device (UUID) { Name (_ADR, 0)  Name (_DSD, Package () { Buffer () { 1 }, Package () { Package () { "a", 1 } } }) }
    Device (BUS) { Name (_ADR, 1)  Name (_PRT, Package () { Package () { 0xFFFF, 0, 0, LINK } }) }
  }
  Scope (_TZ) {
    ThermalZone (TZ0) { Name (SOLE, Package () { 1 })  Method (_TMP) { Return (LAST (SOLE)) } }
    ThermalZone (TZ1) { Name (TWO, Package () { 1, 2 })  Method (_TMP) { Return (LAST (TWO)) } }
  }`);

/** Each line gets the ending that ACPICA gives it. */
const entriesOf = (lines, machine = acpi) =>
  checkLog(machine, lines.map((line) => `ACPI${line} (20230628/x-1)`).join('\n')).entries;
const aborted = (path, code) => ` Error: Aborting method ${path} due to previous error (${code})`;
const saying = (text) => expect.stringContaining(text);

test.each([
  [' Warning: \\_SB.NOID._HID: Invalid zero-length _HID or _CID string', '\\_SB.NOID._HID'],
  [' Warning: \\_SB.UUID._DSD: Invalid length for UUID Buffer', '\\_SB.UUID._DSD'],
  [' Warning: \\_SB.BUS._PRT: PRT[0]: Fixed reversed SourceName and SourceIndex', '\\_SB.BUS._PRT'],
  [' Exception: AE_NOT_FOUND, Evaluating _PRS', '\\_SB.LINK'],
  [': \\_SB_.LID_: _LID evaluation failed: AE_NOT_FOUND', '\\_SB.LID'],
  [' Error: AE_NOT_FOUND, While resolving a named reference package element - \\_SB_.LOST', '\\_SB.LOST'],
  [' Exception: Could not find/resolve named package element: LOST', '\\_SB.LOST'],
])('ACPI%s is tied to a finding', (line, path) => {
  expect(entriesOf([line])).toMatchObject([{ tie: 'finding', finding: { path } }]);
});

test.each([
  [
    ' Error: AE_NOT_FOUND, While resolving a named reference package element - \\_SB_.GONE',
    'none',
    'only a package',
  ],
  [' Error: Method parse/execution failed \\_SB.PORT, AE_ERROR', 'object', 'while its table was loaded'],
  [
    ': \\_SB.PORT._PS0: Excess arguments - Caller passed 2, method requires 0',
    'object',
    "driver's arguments",
  ],
  [' Exception: AE_NOT_FOUND, While evaluating Sleep State [\\_S1_]', 'none', 'no fault'],
  [' Error: No handler or method for GPE 6F, disabling event', 'none', '_Lxx'],
])('ACPI%s is tied to %s', (line, tie, cause) => {
  expect(entriesOf([line])).toMatchObject([{ tie, methods: [], cause: saying(cause) }]);
});

test('a long Stall is tied to the statement with that time', () => {
  const [entry] = entriesOf([
    ' Warning: Time parameter 255 us > 100 us violating ACPI spec, please fix the firmware.',
  ]);
  expect(entry.sites).toMatchObject([{ path: '\\SLOW' }]);
});

test.each([
  ['SystemIO range 0x0530-0x053F conflicts with OpRegion 0x0500-0x053F (\\GPIO)', ['\\', '\\WHI']],
  ['SystemIO range 0x1C00-0x1C2F conflicts with OpRegion 0x1C00-0x1C3F (\\GPIO)', ['\\', '\\RLOW']],
  ['0x0500-0x053f SystemIO conflicts with Region \\GPIO 1', ['\\', '\\RLOW', '\\WHI']],
])('%s names the region and the users of the range', (text, paths) => {
  const [{ sites, cause }] = entriesOf([` Warning: ${text}`]);
  expect(sites.map(({ path }) => path)).toEqual(paths);
  expect(cause).toContain('acpi_enforce_resources');
});

test('pointers and the state of the interpreter make no faults of their own', () => {
  const fault = (pointer) => [
    ` Error: Needed [Integer/String/Buffer], found [Package] ${pointer}`,
    ` Error: Result stack is empty! State=${pointer}`,
    aborted('\\RLOW', 'AE_AML_OPERAND_TYPE'),
  ];
  expect(entriesOf([...fault('00000000a1b2c3d4'), ...fault('ffff88015a0ec640')])).toMatchObject([
    { count: 2 },
  ]);
  expect(entriesOf([' Error: Result stack is empty! State=ffff88015a0ec640'])).toHaveLength(1);
});

test('the errors that follow a wrong result are part of its warning', () => {
  const errors = [
    ' Error: Return object type is incorrect \\_SB.RETY._STA due to previous error (AE_TYPE)',
    ' Error: Type returned from _STA was incorrect: Package, expected Btypes: 0x1',
  ];
  const warning = ' Warning: \\_SB.RETY._STA: Return type mismatch - found Package, expected Integer';
  const tied = { severity: 'error', finding: { rule: 'result-type' } };
  expect(entriesOf([warning, ...errors, ...errors])).toMatchObject([{ ...tied, count: 2 }]);
  const between = ' Warning: \\_SB.NOID._HID: Invalid zero-length _HID or _CID string';
  expect(entriesOf([warning, between, ...errors])).toMatchObject([{ ...tied, count: 1 }, {}]);
  expect(entriesOf(errors)).toMatchObject([tied]);
});

test("a driver's remark does not join the fault of another object", () => {
  const lines = [aborted('\\_SB.PORT._PS0', 'AE_NOT_FOUND'), ' Exception: AE_NOT_FOUND, Evaluating _PRS'];
  expect(entriesOf(lines)).toHaveLength(2);
});

test.each([
  ['TZ0', '1 element'],
  ['TZ1', '2 elements'],
])("a helper's fault is explained with the log's caller, %s", (zone, size) => {
  const code = 'AE_AML_PACKAGE_LIMIT';
  const caller = `\\_TZ.${zone}._TMP`;
  const index = ` BIOS Error (bug): ${code}, Index (0x000000003) is beyond end of object`;
  expect(entriesOf([index, aborted('\\LAST', code), aborted(caller, code)])).toMatchObject([
    { cause: saying(size), witness: { args: ['-e', caller] } },
  ]);
});

test('a missing _OSI is put down to the option that removes it', () => {
  const lines = [
    ' BIOS Error (bug): Could not resolve symbol [\\_SB.PORT._INI._OSI], AE_NOT_FOUND',
    aborted('\\_SB.PORT._INI', 'AE_NOT_FOUND'),
  ];
  expect(entriesOf(lines)).toMatchObject([{ cause: saying('acpi_osi=') }]);
});

const WITH_SETTINGS = [
  `OperationRegion (NVS, SystemMemory, 0x1000, 4)
   Field (NVS, ByteAcc, NoLock, Preserve) { HIDE, 8, TWIN, 8, MODE, 8 }
   External (GONE, IntObj)
   If (HIDE != 7) { Device (\\_SB.CAM) { Name (_ADR, 0) } }
   Device (\\_SB.PAD) { Name (_ADR, 1)  Method (_PS0) { If (MODE == 9) { Debug = GONE } } }`,
  `External (\\_SB.CAM, DeviceObj)
   External (\\_SB.PAD, DeviceObj)
   External (TWIN, FieldUnitObj)
   Scope (\\_SB.CAM) { Name (SOME, 1) }
   Scope (\\_SB.PAD) { If (TWIN == 3) { Name (_ADR, 2) } }`,
];

test('the log gives the settings under which the machine fails as it did', () => {
  const entries = entriesOf(
    [
      ' BIOS Error (bug): Could not resolve symbol [\\_SB.CAM], AE_NOT_FOUND',
      ' Error: [_ADR] Namespace lookup failure, AE_ALREADY_EXISTS',
      ' Error: Method parse/execution failed \\_SB.PAD, AE_ALREADY_EXISTS',
      ' BIOS Error (bug): Could not resolve symbol [\\_SB.PAD._PS0.GONE], AE_NOT_FOUND',
      aborted('\\_SB.PAD._PS0', 'AE_NOT_FOUND'),
    ],
    machineOf(WITH_SETTINGS),
  );
  const presets = entries.map(({ witness }) =>
    Object.fromEntries(witness.values.map(({ path, value }) => [path, value])),
  );
  const ofLoad = { '\\HIDE': 7n, '\\TWIN': 3n };
  expect(presets).toEqual([ofLoad, ofLoad, { '\\MODE': 9n }]);
  expect(entries[1]).toMatchObject({ scope: '\\_SB.PAD', methods: [] });
  const { diagnostics } = machineOf(WITH_SETTINGS, { presets: presets[0] });
  expect(diagnostics.map(({ code }) => code)).toEqual(['AE_NOT_FOUND', 'AE_ALREADY_EXISTS']);
});
