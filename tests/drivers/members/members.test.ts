import { expect, test } from 'vitest';
import { decodeMembers } from '../../../src/index.js';
import { formatResult } from '../../../src/frontends/text/values.js';

const words = (members) =>
  Object.fromEntries(members.map(({ name, value, meaning }) => [name, meaning ?? value]));
const HEAD = [1n, 4000n, 0xffffffffn, 1n, 11100n, 400n, 100n];
const TAIL = [1n, 2n, 'model', 'serial', 'LION', 'maker'];

test('_BIF and _BIX give capacities in their own power unit', () => {
  const common = {
    'Design Capacity': '4000 mAh',
    'Last Full Charge Capacity': 'unknown',
    'OEM Information': 'maker',
  };
  expect(words(decodeMembers('\\_SB.BAT0._bif', [...HEAD, ...TAIL]))).toMatchObject(common);
  expect(words(decodeMembers('_BIX', [1n, ...HEAD, 7n, 95500n, 1n, 2n, 3n, 4n, ...TAIL, 2n]))).toMatchObject({
    ...common,
    'Cycle Count': '7',
    'Measurement Accuracy': '95.5%',
    'Battery Swapping Capability': 'hot swappable',
  });
});

test.each([
  [0x10n, 'hot swappable'],
  [3n, 'reserved'],
])('a swapping capability of %s is %s', (value, meaning) => {
  const members = decodeMembers('_BIX', [1n, ...HEAD, 7n, 0n, 1n, 2n, 3n, 4n, ...TAIL, value]);
  expect(members.at(-1).meaning).toBe(meaning);
});

test('_PLD has offsets if it has 20 bytes, whatever its revision', () => {
  const bytes = Uint8Array.of(
    0x82,
    0,
    0,
    0,
    8,
    0,
    3,
    0,
    0x69,
    0x91,
    0x81,
    2,
    1,
    0,
    0x10,
    0,
    125,
    0,
    255,
    255,
  );
  expect(words(decodeMembers('_PLD', [bytes])[0].members)).toMatchObject({
    Width: '8 mm',
    'User Visible': 'yes',
    Panel: 'back',
    'Vertical Position': 'center',
    Shape: 'horizontal rectangle',
    'Group Token': 3n,
    'Group Position': 5n,
    Rotation: '90 degrees',
    'Vertical Offset': '12.5 mm',
    'Horizontal Offset': 'not supplied',
  });
  expect(decodeMembers('_PLD', [bytes.with(0, 1)])[0].members.at(-1).name).toBe('Horizontal Offset');
  expect(decodeMembers('_PLD', [bytes.subarray(0, 19)])[0].members.at(-1).name).toBe('Order');
});

test('_PSS and _CST have a member for each state', () => {
  const [first, empty] = decodeMembers('_PSS', [[2400n, 35000n, 10n, 10n, 24n, 24n], null]);
  expect(words(first.members)).toMatchObject({ 'Core Frequency': '2400 MHz', Control: 24n });
  expect(empty).toEqual({ name: 'P1', value: null });
  const register = Uint8Array.of(0x82, 12, 0, 1, 8, 0, 0, 0x14, 4, 0, 0, 0, 0, 0, 0, 0x79, 0);
  expect(words(decodeMembers('_CST', [1n, [register, 2n, 80n, 500n]])[1].members)).toEqual({
    Register: expect.stringContaining('414'),
    Type: 'C2',
    Latency: '80 us',
    Power: '500 mW',
  });
});

test('a result is printed as ASL with comments', () => {
  expect(formatResult('_UPC', [0xffn, 3n, 0n, 0n, 1n]).split('\n')).toEqual([
    'Package (5) {',
    '  0xFF, // Connectable: yes',
    '  0x3,  // Type: USB 3 Standard-A',
    '  0x0,  // USB-C Port Capabilities',
    '  0x0,  // Reserved',
    '  0x1,  // Surplus',
    '}',
  ]);
  expect(formatResult('_BST', [5n, 1n, 2n, 3n])).toContain('Battery State: discharging, critical');
  expect(formatResult('_BST', [5n])).toContain('not a valid _BST: the package has 1 element, and needs 4');
  expect(decodeMembers('_STA', 1n)).toBeUndefined();
});
