import { describe, expect, test } from 'vitest';
import { RuleContext } from '../../../src/tools/check/context.js';
import { callsOf } from '../../../src/tools/check/runs.js';
import { findingsOf, machineOf } from './helpers.js';

const SETTING = 'OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc) { MODE, 8 }';
const device = (body) => `${SETTING} Device (DEV) { ${body} }`;
const messages = (rule, body) => findingsOf(rule, device(body)).map(({ message }) => message);

// prettier-ignore
test.each([
  ['predefined-arguments', 'Method (_EJ0) {}', '._EJ0 takes 0 arguments, but the specification gives it 1'],
  ['predefined-arguments', 'Method (_SCP, 4) {}', '._SCP takes 4 arguments, but the specification gives it 1 to 3'],
  ['predefined-arguments', 'Name (_INI, 0)', '._INI is a Name, but must be a method with 0 arguments'],
  ['missing-result', 'Method (_STA) { MODE = 1 }', '._STA must give a value but has no Return; Linux takes the last value that it works out, if any'],
  ['result-type', 'Method (_PCL) { Return (\\_SB) }', '._PCL gives a Reference, where a Package is required'],
  ['result-type', 'Method (_PCT) { Return (0) }', '._PCT gives an Integer, where a Package is required'],
  ['result-shape', 'Name (_BST, Package () { 1, 2 })', '._BST gives a Package of 2 elements, where it needs 4'],
  ['result-shape', 'Name (_BIX, Package (20) { 1 })', '._BIX gives a Package of 20 elements, where it needs 21'],
  ['result-shape', 'Name (_CST, Package () { 2, Package (4) {} })', '._CST gives a Package of 2 elements, where it needs 3'],
  ['result-shape', 'Name (_PRT, Package () { Package () { 1 } })', '._PRT gives a Package of 1 element at [0], where it needs 4'],
  ['result-shape', 'Name (_PR0, Package () { 1 })', '._PR0 gives an Integer at [0], where a Reference is required'],
  ['result-value', 'Name (_HID, "")', '._HID gives an empty ID'],
  ['repaired-result', 'Name (_HID, "*ABC0001")', '._HID gives the ID "*ABC0001"; Linux reads it as "ABC0001"'],
  ['missing-object', 'Name (_HID, EisaId ("PNP0C0A"))', ' is a battery but has no _BIF or _BIX, _BST'],
  ['missing-object', 'Method (_BCM, 1) {}', ' has _BCM but no _BCL'],
])('%s: %s', (rule, body, message) => {
  expect(messages(rule, body)).toEqual([`\\DEV${message}`]);
});

describe('a Return', () => {
  test('is certain where nothing decides whether it is reached', () => {
    const body = 'Method (_DDC, 1) { Local0 = MODE\n Return (Package () { "A" }) }';
    expect(findingsOf('result-type', device(body))).toMatchObject([{ certain: true }]);
  });

  test('is judged in a branch that does not run', () => {
    const body =
      'Name (BAD, Package () { 1 }) Method (_BST) { If (MODE) { Return (BAD) } Return (Package () { 0, 0, 0, 0 }) }';
    expect(findingsOf('result-shape', device(body))).toMatchObject([
      { severity: 'warning', certain: false, dependsOn: ['\\MODE'] },
    ]);
  });

  test('is not judged by a name that the code fills in', () => {
    const body =
      'Name (PKG, Package (4) {}) Method (_BST) { PKG [0] = 0\n PKG [1] = 0\n PKG [2] = 0\n PKG [3] = 0\n Return (PKG) }';
    expect(messages('repaired-result', body)).toEqual([]);
  });
});

test('flaws are found on a machine that repairs them', () => {
  expect(findingsOf('repaired-result', device('Name (_DDN, 0)'), { repair: true })).toHaveLength(1);
});

test.each([
  ['is never present', 'Name (_STA, 0)'],
  ['has the object in a branch that did not run', 'If (MODE) { Name (_LID, 1) }'],
])('no object is missing from a device that %s', (_, body) => {
  expect(messages('missing-object', `Name (_HID, "PNP0C0D") ${body}`)).toEqual([]);
});

describe('the arguments of a run', () => {
  const argumentsOf = (body) =>
    callsOf(new RuleContext(machineOf(device(body)), new Map())).map(({ args }) => args);

  test("are the interrupts of an event device's own _CRS", () => {
    const sets = argumentsOf(`
      Name (_CRS, ResourceTemplate () {
        Interrupt (ResourceConsumer, Edge, ActiveHigh) { 300 }
        Interrupt (ResourceConsumer, Edge, ActiveHigh) { 41 }
      })
      Method (_EVT, 1) { If (Arg0 == 7) { MODE = 1 } }`);
    expect(sets).toEqual([[], [300n], [41n]]);
  });
});
