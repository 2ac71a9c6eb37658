import { describe, expect, test } from 'vitest';
import { readDamagedMof } from '../../../scripts/fuzz/mof.js';
import { Random } from '../../../scripts/fuzz/random.js';
import { AmlError, boot, decodeMof, encodeUuid, listWmi } from '../../../src/index.js';
import { expandDoubleSpace } from '../../../src/drivers/wmi/double-space.js';
import { records, run } from '../../frontends/cli/support.js';
import { buffer, device, encode, method, name, raw, ret, table } from '../../support/aml.js';
import {
  expandedMof,
  FAN_GUID,
  FAN_MOF,
  literals,
  mofClass,
  mofMethod,
  mofProperty,
  mofText,
  packMof,
  stream,
  uint32,
} from '../../support/mof.js';

const MOF_GUID = '05901221-d566-11d1-b2f0-00a0c9062910';
const OTHER_GUID = '00000001-0002-0003-0004-000000000005';
const entry = (guid, id, flags) => encode([encodeUuid(guid), raw(...Buffer.from(id, 'latin1'), 1, flags)]);
const wdg = (...entries) => name('_WDG', buffer(encode(entries)));
const mof = name('WQMO', buffer(packMof(FAN_MOF)));
const FAN = device(
  'WMI0',
  wdg(
    entry(FAN_GUID, 'aa', 2),
    entry(OTHER_GUID, '\xd0\0', 8),
    entry(OTHER_GUID, 'AB', 5),
    entry(MOF_GUID, 'MO', 0),
  ),
  method('WMAA', 3),
  method('WED0', 1),
  mof,
);

describe('DoubleSpace', () => {
  const start = Uint8Array.from({ length: 400 }, (_, at) => at % 251);

  test.each([
    [
      3,
      [
        [0, 2],
        [3, 6],
      ],
    ],
    [
      70,
      [
        [3, 3],
        [6, 8],
      ],
    ],
    [
      330,
      [
        [7, 3],
        [10, 12],
      ],
    ],
  ])('copies from %i bytes back, after the end of a sector', (distance, code) => {
    const bytes = stream([...literals(start), [0x7fff, 15], ...code, [0b100, 3], [1, 2]]);
    const copy = Array.from({ length: 6 }, (_, at) => start[400 - distance + (at % distance)]);
    expect([...expandDoubleSpace(bytes, 406)]).toEqual([...start, ...copy]);
  });

  test.each([
    ['ends too soon', []],
    ['copies from 2 bytes before byte 1', [[8, 8]]],
    [
      'holds more than the 2 bytes',
      [
        [4, 8],
        [1, 1],
      ],
    ],
    [
      'longer than a sector',
      [
        [4, 8],
        [0, 16],
      ],
    ],
  ])('refuses a stream: %s', (message, codes) => {
    expect(() => expandDoubleSpace(stream([...literals(raw(1)), ...codes]), 2)).toThrow(message);
  });
});

describe('a binary MOF', () => {
  test('gives its classes, and not its instances', () => {
    const speed = { name: 'Speed', type: 'uint16', offset: 0, size: 2 };
    const methods = [
      { name: 'GetSpeed', id: 1, description: 'Reads the speed', inputs: [], outputs: [speed] },
      { name: 'SetSpeed', id: 0x8000_0002, inputs: [], outputs: [] },
    ];
    expect(decodeMof(packMof(FAN_MOF))).toEqual([
      { name: 'Fan', guid: FAN_GUID, description: 'Lüfter\x1b', methods, members: [] },
      { name: 'Base', methods: [], members: [] },
    ]);
  });

  test('is refused if it is huge, or has a record of no size', () => {
    expect(() => decodeMof(uint32(0x424d4f46, 1, 0, 2 ** 31))).toThrow('the limit is');
    expect(() => decodeMof(packMof(expandedMof(uint32(0))))).toThrow('a record of 0 bytes at 0x14');
  });

  test('gives only an AmlError when it is damaged', () => {
    const outcomes = new Set();
    for (let seed = 0; seed < 200; seed++) {
      try {
        readDamagedMof(new Random(seed));
        outcomes.add('read');
      } catch (error) {
        outcomes.add(error instanceof AmlError ? error.code : error);
      }
    }
    expect(outcomes).toEqual(new Set(['read', 'AE_BAD_DATA']));
  });
});

describe('the layout of a class', () => {
  const decode = (...classes) => decodeMof(packMof(expandedMof(...classes))).at(-1);
  const item = (id, type, values = {}) => mofProperty(type, `M${id}`, { WmiDataId: id, ...values });
  const data = (name, ...members) => mofClass(name, {}, [], members);
  const places = (members) =>
    members.map(({ name, offset = '?', size = '?' }) => `${name} ${offset} ${size}`);

  test('follows the IDs, and aligns each member by its type', () => {
    const key = mofProperty('string', 'InstanceName', {});
    const { members } = decode(
      data('A', key, item(3, 'uint64'), item(1, 'boolean'), item(2, 'sint16[]', { MAX: 4 })),
    );
    expect(places(members)).toEqual(['M1 0 1', 'M2 2 8', 'M3 16 8']);
  });

  test.each([
    ['string', {}, 2],
    ['uint8[]', { WmiSizeIs: 'M1', MAX: 4 }, 1],
    ['object:Absent', {}, '?'],
  ])('has no offsets after a %s', (type, values, offset) => {
    const { members } = decode(data('A', item(1, 'uint8'), item(2, type, values), item(3, 'uint8')));
    expect(places(members)).toEqual(['M1 0 1', `M2 ${offset} ?`, 'M3 ? 1']);
  });

  test('includes its base, and pads an embedded class', () => {
    const { members } = decode(
      data('Inner', item(1, 'uint32'), item(2, 'uint8')),
      data('Base', item(1, 'uint8')),
      data('A', mofText('__SUPERCLASS', 'BASE'), item(2, 'object:inner'), item(3, 'uint8')),
    );
    expect(places(members)).toEqual(['M1 0 1', 'M2 4 8', 'M3 12 1']);
    expect(places(members[1].members)).toEqual(['M1 0 4', 'M2 4 1']);
  });

  test("keeps a method's inputs and outputs in buffers of their own", () => {
    const both = mofProperty('uint32', 'Both', { in: 1, out: 1, ID: 1 });
    const inputs = [both, mofProperty('uint8', 'Fan', { in: 1, ID: 0 })];
    const [call] = decode(mofClass('A', {}, [mofMethod('Call', {}, inputs, [both])])).methods;
    expect([places(call.inputs), places(call.outputs)]).toEqual([['Fan 0 1', 'Both 4 4'], ['Both 0 4']]);
  });

  test('is left out if embedded classes multiply past the limit', () => {
    const double = (_, at) => data(`C${at + 1}`, item(1, `object:C${at}`), item(2, `object:C${at}`));
    const classes = decodeMof(packMof(expandedMof(...Array.from({ length: 24 }, double))));
    expect(classes).toHaveLength(24);
    expect(classes.find(({ unread }) => unread).unread).toContain('the limit is');
  });

  test('is all that a malformed property or parameter costs', () => {
    const bad = item(1, 'uint8');
    bad.set(uint32(0x7000), 16);
    const methods = [mofMethod('Bad', { WmiMethodId: 7 }, [bad]), mofMethod('Good', {})];
    const derived = data('B', mofText('__SUPERCLASS', 'A'), item(2, 'uint8'));
    const [a, b] = decodeMof(packMof(expandedMof(mofClass('A', {}, methods, [bad]), derived)));
    const unread = expect.stringContaining('has a record of');
    expect(a).toEqual({
      name: 'A',
      members: [],
      unread,
      methods: [
        { name: 'Bad', id: 7, inputs: [], outputs: [], unread },
        { name: 'Good', inputs: [], outputs: [] },
      ],
    });
    expect(b).toMatchObject({ members: [], unread: expect.stringContaining('derives it from A') });
  });
});

describe('listWmi', () => {
  const list = (...devices) => listWmi(boot(table(devices)));

  test('gives each block with its methods and class', () => {
    const [{ blocks, errors }] = list(FAN);
    expect(errors).toEqual([]);
    expect(blocks).toMatchObject([
      { device: '\\WMI0', guid: FAN_GUID, kind: 'methods', objectId: 'aa', class: { name: 'Fan' } },
      { kind: 'event', notifyId: 0xd0 },
      { kind: 'data', flags: ['expensive', 'string'], instances: 1 },
      { kind: 'mof' },
    ]);
    const names = blocks.map(({ methods }) =>
      methods.map((each) => (each.exists ? '' : '-') + each.name).join(' '),
    );
    expect(names).toEqual(['WMAA -WCAA', 'WED0 -_WED', '-WQAB -WSAB -WCAB', 'WQMO -WSMO -WCMO']);
  });

  test("takes a class from another device only if it describes none of that device's blocks", () => {
    const user = device('WMI1', wdg(entry(FAN_GUID, 'AA', 2)));
    expect(list(user, device('WMI2', wdg(entry(MOF_GUID, 'MO', 0)), mof))[0].blocks[0].class.name).toBe(
      'Fan',
    );
    expect(list(user, FAN)[0].blocks[0].class).toBeUndefined();
  });

  test('bounds the size of all MOFs together', () => {
    const large = [wdg(entry(MOF_GUID, 'MO', 0)), name('WQMO', buffer(uint32(0x424d4f46, 1, 0, 5_000_000)))];
    expect(list(device('WMI1', large), device('WMI2', large)).flatMap(({ errors }) => errors)).toEqual([
      expect.stringContaining('ends too soon'),
      expect.stringContaining('for all MOFs'),
    ]);
  });

  test('reports what cannot be read, and goes on', () => {
    const entries = wdg(entry(MOF_GUID, 'MO', 0), entry(FAN_GUID, '.\x1b', 0), raw(0));
    const [first, second] = list(
      device('BAD0', name('_WDG', 1)),
      device('BAD1', entries, method('WQMO', 1, ret(buffer([1])))),
    );
    expect(first.errors).toEqual([expect.stringContaining('must be a Buffer')]);
    expect(second.blocks).toHaveLength(2);
    expect(second.errors).toEqual([
      expect.stringContaining('ends with 1 byte'),
      expect.stringContaining('only 1 byte'),
    ]);
  });
});

test('the command prints text, or a block a line', () => {
  const input = table(FAN);
  const { stdout } = run(['wmi', '-'], { input });
  expect(stdout).toContain(
    'methods  WMAA\n    class Fan: Lüfter\\x1B\n      0x01        GetSpeed: Reads the speed\n',
  );
  expect(stdout).toContain('speed\n                    out  +0x00  uint16 Speed\n');
  expect(stdout).toContain('WQAB (missing), expensive, string');
  const blocks = records(run(['wmi', '-', '--json'], { input }).stdout);
  expect(blocks).toHaveLength(4);
  expect(blocks[0]).toMatchObject({ device: '\\WMI0', guid: FAN_GUID });
  expect(blocks[0].class.methods[0].outputs).toEqual([{ name: 'Speed', type: 'uint16', offset: 0, size: 2 }]);
});
