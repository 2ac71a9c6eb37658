import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { check, listRules } from '../../../src/tools/check/index.js';
import * as aml from '../../support/aml.js';
import { machineOf } from './helpers.js';

const NVS =
  'OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc, NoLock, Preserve) { UNKN, 8 }';
const SAME = 'Method (SAME, 1) { Return (Arg0) }';
const REGISTER = 'ResourceTemplate () { Register (SystemMemory, 0, 0, 0) }';
const PROPERTIES = 'ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301")';

const device = (body, id = 'TEST0001') => `Device (\\_SB.DEV) { Name (_HID, "${id}") ${body} }`;
const processor = (body) => device(body, 'ACPI0007');
/** The operating system calls `_PS0`, but the boot does not. */
const called = (code) => device(`Method (_PS0, 0, Serialized) { ${code} }`);
const status = (code) => `${NVS} ${device(`Method (_STA, 0, Serialized) { ${code} }`)}`;
const properties = (list) => `Name (_DSD, Package () { ${PROPERTIES}, Package () { ${list} } })`;
const regionIn = (space) =>
  `OperationRegion (REGN, ${space}, 0, 1) Field (REGN, ByteAcc, NoLock, Preserve) { FLAG, 8 }
  Name (OKAY, 0) Method (_REG, 2) { OKAY = Arg1 }`;
const eventDevice = (interrupt, method) =>
  device(
    `Name (_CRS, ResourceTemplate () { Interrupt (, Edge, ActiveHigh) { ${interrupt} } }) ${method}`,
    'ACPI0013',
  );
const wmiDevice = (instances, flags, method) =>
  device(
    `Name (_WDG, Buffer () { ${'7, '.repeat(16)} 0x41, 0x42, ${instances}, ${flags} }) ${method}`,
    'PNP0C14',
  );
const idleStates = (count, register) =>
  processor(
    `Name (_LPI, Package () { 0, 0, ${count}, Package () { 1, 1, 1, 0, 0, 0, 0, ${register}, ${register}, "WFI" } })`,
  );

function withChecksum(error) {
  const dsdt = aml.table(aml.encode([]));
  dsdt[9] += error;
  return boot(dsdt);
}

/**
 * Each row has what the finding must say, a machine with a blank, and two ways to fill that in: the faulty one, and
 * the sound one that looks like it. A machine is the body of a DSDT, a list of tables' bodies, or a booted one.
 */
// prettier-ignore
const ROWS = {
  'name-not-found': [
    [/GONE/, (name) => `External (GONE, IntObj) Name (HERE, 1) ${called(`Debug = ${name}`)}`, 'GONE', 'HERE'],
  ],
  'name-conditional': [
    [/SOME/, (code) => `${NVS} If (!UNKN) { Name (SOME, 1) } ${called(code)}`, 'Debug = SOME', 'If (CondRefOf (SOME)) { Debug = SOME }'],
  ],
  'element-not-found': [
    [/GONE/, (name) => `External (GONE, DeviceObj) Device (HERE) {} ${device(`Name (_DEP, Package () { ${name} })`)}`, 'GONE', 'HERE'],
  ],
  'name-duplicate': [
    [/ONCE/, (name) => ['Name (ONCE, 1)', `Name (${name}, 2)`], 'ONCE', 'ELS'],
  ],
  'argument-count': [
    [/TAKE/, (list) => ['Method (TAKE, 1) {}', `External (TAKE, MethodObj) ${called(`TAKE (${list})`)}`], '', '1'],
  ],
  'external-mismatch': [
    [/THAT/, (kind) => ['Name (THAT, 1)', `External (THAT, ${kind}) ${called('Debug = ObjectType (THAT)')}`], 'DeviceObj', 'IntObj'],
  ],
  undecodable: [
    [/opcode/, (byte) => boot(aml.table([aml.method('JUNK', 0, aml.op('Noop'), aml.raw(byte))])), 0x02, 0xa3],
  ],
  'boot-fault': [
    [/zero/, (value) => `Name (DIV, ${value}) DIV = 1 / DIV`, 0, 1],
  ],
  'run-fault': [
    [/zero/, (value) => `${SAME} ${called(`Debug = 1 / SAME (${value})`)}`, 0, 1],
  ],
  'not-checked': [
    [/too many paths/, (count) => `Mutex (MTX, 0) ${called(`Acquire (MTX, 0xFFFF) ${'Noop '.repeat(count)} Release (MTX)`)}`, 5100, 10],
  ],
  'predefined-arguments': [
    [/takes 1 argument/, (count) => device(`Method (_PS0, ${count}) {}`), 1, 0],
    [/is a Name/, device, 'Name (_PS0, 0)', 'Name (_STA, 15)'],
  ],
  'missing-result': [
    [/without Return/, (second) => status(`If (UNKN == 0) { Return (15) } If (UNKN ${second}) { Return (0) }`), '> 1', '> 0'],
    [/result of \\HELP, which ends without/, (code) => `Method (HELP) { ${code} } ${device('Method (_BST) { Return (HELP ()) }')}`, 'Local0 = 1', 'Return (Package () { 0, 0, 0, 0 })'],
    [/has no Return/, status, 'Local0 = 15', 'Return (15)'],
    [/without Return when UNKN is false/, (rest) => status(`If (UNKN) { Return (15) } ${rest}`), '', 'Else { Return (0) }'],
    [/without Return/, (rest) => status(`If (!UNKN) { Return (15) } ${rest}`), '', 'Return (0)'],
    [/without Return/, (rest) => status(`Switch (ToInteger (UNKN)) { Case (1) { Return (15) } ${rest} }`), '', 'Default { Return (0) }'],
    [/without Return/, (code) => status(`While (One) { If (UNKN) { Return (15) } ${code} }`), 'Break', 'Return (0)'],
    [/without Return/, (value) => `Name (ON, ${value}) ${status('If (ON) { Return (15) }')}`, 0, 1],
  ],
  'result-type': [
    [/gives a Package/, (value) => `${SAME} ${status(`Return (SAME (${value}))`)}`, 'Package () { 15 }', 15],
    // The value that a method without Return leaves behind has no type to judge.
    [/gives an Integer/, (code) => `${NVS} ${SAME} ${device(`Method (_BST) { If (UNKN) { Return (Package () { 0, 0, 0, 0 }) } ${code} }`)}`, 'Return (SAME (1))', 'SAME (1)'],
  ],
  'result-shape': [
    [/where it needs 4/, (list) => device(`Name (_BST, Package () { ${list} })`), '0, 0, 0', '0, 0, 0, 0'],
    [/count of 23 in a Package of 6/, (count) => processor(`Name (_CPC, Package () { 23, 3 ${', 0'.repeat(count)} })`), 4, 21],
    [/revision 3 has 23/, (revision) => processor(`Name (_CPC, Package () { 21, ${revision} ${', 0'.repeat(19)} })`), 3, 2],
    [/needs 5, and gives an Integer at \[3\]\[7\]/, (row) => idleStates(...row), [2, 0], [1, REGISTER]],
    [/count of 0 before 1 state/, (count) => idleStates(count, REGISTER), 0, 1],
    [/not a Package of a name and a value/, (list) => device(properties(list)), '"speed", 1', 'Package () { "speed", 1 }'],
    [/inner Package/, (list) => device(properties(`Package () { "pins", Package () { ${list} } }`)), 'Package () { 1 }', '1, "a", DEV'],
  ],
  'result-value': [
    [/empty ID/, (id) => device('', id), '', 'TEST0001'],
    [/0 or 1/, (value) => device(`Name (_CCA, ${value})`), 7, 1],
    [/coordination type 0x12/, (type) => processor(`Name (_PSD, Package () { Package () { 5, 0, 0, ${type}, 1 } })`), '0x12', '0xFE'],
    [/coordination type 0x0/, (id) => device('Name (_TSD, Package () { Package () { 5, 0, 0, 0, 0 } })', id), 'ACPI0007', 'INT3401'],
    [/revision 1/, (revision) => processor(`Name (_TSD, Package () { Package () { 5, ${revision}, 0, 0xFC, 1 } })`), 1, 0],
    [/critical temperature/, (value) => `ThermalZone (TZ) { Name (_CRT, ${value}) }`, 2732, 2733],
    [/critical temperature/, (kind) => `${kind} (TZ) { Name (_CRT, 4481) }`, 'ThermalZone', 'Device'],
  ],
  'repaired-result': [
    [/Linux reads it as/, (id) => device('', id), '*TEST0001', 'TEST0001'],
  ],
  'missing-object': [
    [/is a lid but has no _LID/, (body) => device(body, 'PNP0C0D'), '', 'Method (_LID) { Return (1) }'],
    [/interrupt 300 but no _EVT$/, (method) => eventDevice(300, method), '', 'Method (_EVT, 1) {}'],
    [/no _EVT or _E20/, (name) => eventDevice(32, `Method (${name}) {}`), '_L20', '_E20'],
    [/no property "compatible"/, (name) => device(properties(`Package () { "${name}", "a,b" }`), 'PRP0001'), 'model', 'compatible'],
    [/WMI block .* no WMAB/, (name) => wmiDevice(1, 2, `Method (${name}, 3) {}`), 'WMAC', 'WMAB'],
    [/WMI block .* no WQAB/, (instances) => wmiDevice(instances, 0, ''), 1, 0],
  ],
  'table-dropped': [
    [/drops the table/, (code) => ['Name (NIL, 0) Method (FAIL) { Return (1 / NIL) }', code], 'External (FAIL, MethodObj) FAIL ()', 'External (NIL, IntObj) NIL = 1 / NIL'],
  ],
  'table-checksum': [
    [/do not add up/, withChecksum, 1, 0],
  ],
  'buffer-bounds': [
    [/needs 5 bytes/, (index) => `Name (BUF, Buffer (4) {}) ${called(`CreateWordField (BUF, ${index}, WORD)`)}`, 3, 2],
  ],
  'package-bounds': [
    [/PKG/, (index) => `Name (PKG, Package () { 1, 2 }) ${called(`Debug = DerefOf (PKG [${index}])`)}`, 2, 1],
  ],
  'region-bounds': [
    [/LAST/, (length) => `OperationRegion (REG, SystemIO, 0x80, ${length}) Field (REG, ByteAcc, NoLock, Preserve) { , 8, LAST, 8 } ${called('LAST = 1')}`, 1, 2],
  ],
  'mutex-left-held': [
    [/MTX/, (code) => `Mutex (MTX, 0) ${called(`Acquire (MTX, 0xFFFF) ${code}`)}`, '', 'Release (MTX)'],
  ],
  'method-not-serialized': [
    [/declares TEMP/, (rule) => device(`Method (_PS0, 0, ${rule}) { Name (TEMP, 0) }`), 'NotSerialized', 'Serialized'],
  ],
  'result-discarded': [
    [/And \(CTRL, 0x1E\)/, (operator) => `Name (CTRL, 0) ${called(`CTRL ${operator} 0x1E Noop`)}`, '&', '&='],
    [/LEqual \(CTRL/, (operator) => `Name (CTRL, 0) ${called(`CTRL ${operator} 1 Noop`)}`, '==', '='],
    [/discards/, (targets) => `Name (CTRL, 0) ${called(`Divide (CTRL, 2 ${targets}) Noop`)}`, '', ', Local0'],
  ],
  'package-expression': [
    [/TEMP \* 0x0A/, (element) => `Name (TEMP, 25) ${called(`Debug = Package () { ${element} }`)}`, 'TEMP * 10', 'Buffer (TEMP * 10) {}'],
    [/TEMP \+ 0x01/, (element) => `Name (TEMP, 25) Name (PKG, Package () { ${element} })`, 'TEMP + 1', 'TEMP'],
  ],
  'stall-too-long': [
    [/101 microseconds, and Linux warns/, (time) => called(`Stall (${time})`), 101, 100],
    [/300 microseconds, and ACPICA refuses/, (operator) => called(`${operator} (300)`), 'Stall', 'Sleep'],
    [/200 microseconds/, (operator) => `${SAME} ${device(`Method (_INI) { ${operator} (SAME (200)) }`)}`, 'Stall', 'Sleep'],
  ],
  'gpe-both-triggers': [
    [/_E01/, (name) => `Scope (_GPE) { Method (_L01) {} Method (${name}) {} }`, '_E01', '_E02'],
  ],
  'event-long-delay': [
    [/1000 ms/, (time) => `Scope (_GPE) { Method (_L01) { Sleep (${time}) } }`, 1000, 999],
  ],
  'duplicate-uid': [
    [/TEST0001/, (uid) => `${device('Name (_UID, 1)')} Device (TWIN) { Name (_HID, "TEST0001") Name (_UID, ${uid}) }`, 1, 2],
  ],
  'resource-template': [
    [/_CRS/, (end) => device(`Name (_CRS, Buffer () { 0x22, 1, 0 ${end} })`), '', ', 0x79, 0'],
  ],
  'resource-range': [
    [/length 0x5/, (length) => device(`Name (_CRS, ResourceTemplate () { WordBusNumber (, MinFixed, MaxFixed, , 0, 0, 9, 0, ${length}) })`), 5, 10],
  ],
  'region-no-handler': [
    [/0x8C handler/, (test) => device(`${regionIn('0x8C')} Method (_INI) { If (${test}) { FLAG = 1 } }`), 'One', 'OKAY'],
    [/SystemCMOS handler/, (test) => `${NVS} ${device(`${regionIn('SystemCMOS')} Method (_INI) { If (UNKN == 7) { If (${test}) { FLAG = 1 } } }`)}`, 'One', 'OKAY'],
    [/PNP0C09/, (test) => device(`${regionIn('EmbeddedControl')} Method (_PS0) { If (${test}) { FLAG = 1 } }`), 'One', 'OKAY'],
    [/below a clock/, (id) => device(`${regionIn('SystemCMOS')} Method (_PS0) { FLAG = 1 }`, id), 'TEST0001', 'PNP0B00'],
  ],
  'dialect-difference': [
    [/"abcd" under ACPICA/, (text) => device(`Method (_DDN, 0, Serialized) { Name (TEXT, "ab") TEXT = "${text}" Return (TEXT) }`), 'abcd', 'cd'],
  ],
};

function messagesOf(rule, machine) {
  const acpi = typeof machine === 'string' || Array.isArray(machine) ? machineOf(machine) : machine;
  return check(acpi).flatMap((finding) => (finding.rule === rule ? finding.message : []));
}

// The rules about comments and the baseline are in acceptance.test.ts.
describe.each(listRules().filter(({ name }) => !name.startsWith('unused-')))('$name', ({ name }) => {
  const rows = ROWS[name] ?? [];
  test('has a row', () => expect(rows).not.toHaveLength(0));
  for (const [index, [message, machine, faulty, sound]] of rows.entries()) {
    test(`fires in row ${index}`, () => {
      expect(messagesOf(name, machine(faulty))).toEqual([expect.stringMatching(message)]);
    });
    test(`spares the look-alike in row ${index}`, () => {
      expect(messagesOf(name, machine(sound))).toEqual([]);
    });
  }
});

test('each row is of a rule that exists', () => {
  expect(listRules().map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(ROWS)));
});

test('the manual lists each rule with its severity', () => {
  const manual = readFileSync(new URL('../../../docs/reference/check.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| `([\w-]+)` +\| (error|warning|note) /gm)];
  expect(Object.fromEntries(rows.map(([, name, severity]) => [name, severity]))).toEqual(
    Object.fromEntries(listRules().map(({ name, severity }) => [name, severity])),
  );
});
