import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { compiled } from '../../support/asl.js';
import {
  arg,
  buffer,
  call,
  device,
  field,
  fieldList,
  ifThen,
  method,
  name,
  op,
  region,
  ret,
  store,
  table,
} from '../../support/aml.js';

const code = table([
  ifThen(0, op('External', '\\DEV.EXT', 8, 2)),
  device('DEV'),
  name('NUM', 1),
  region('PORT', 'SystemIO', 0, 1),
  field('PORT', [['BITS', 4]]),
  region('BUS', 'SMBus', 0x4200, 0x100),
  op('Field', 'BUS', 5, fieldList([['WORD', 8]])),
  name('BUF', buffer([1, 2])),
  op('CreateByteField', 'BUF', 0, 'BYTE'),
  method('ADD1', 1, ret(op('Add', arg(0), 1, 0))),
  method('MAIN', 0, ret(op('Add', call('ADD1', 'NUM'), 'BITS', 0))),
  method('SET', 1, store(arg(0), 'BITS')),
  method('FAR', 0, ret(call('\\DEV.EXT', 3, 4))),
]);

test('a method cannot be written to', () => {
  expect(() => boot(code).write('ADD1', 1)).toThrow('is a method; mock it instead');
});

describe('a mock', () => {
  test.each([
    ['NUM', 10, 11n, 0],
    ['NUM', () => 10, 11n, 1],
    ['BITS', 5, 7n, 1],
    ['BITS', () => 5n, 7n, 1],
    ['ADD1', 50, 50n, 1],
    ['ADD1', (n) => n + 100n, 101n, 1],
  ])('of %s by %s holds until undone', (path, value, result, calls) => {
    const acpi = boot(code);
    expect(acpi.evaluate('MAIN')).toBe(2n);
    const undo = acpi.mock(path, value);
    expect([acpi.evaluate('MAIN'), undo.calls.length]).toEqual([result, calls]);
    undo();
    undo();
    expect(acpi.evaluate('MAIN')).toBe(2n);
  });

  test.each([[(...args) => args[0] * args[1]], [12]])(
    'adds a method with the count of its External',
    (value) => {
      const acpi = boot(code);
      expect(() => acpi.evaluate('FAR')).toThrow('AE_NOT_FOUND');
      const undo = acpi.mock('dev.ext', value);
      expect([acpi.evaluate('FAR'), undo.calls]).toEqual([12n, [[3n, 4n]]]);
      undo();
      expect(acpi.namespace.has('DEV.EXT')).toBe(false);
    },
  );

  test("adds a method with the function's count, or the one given", () => {
    const acpi = boot(code);
    acpi.mock('ONE', (a) => a);
    acpi.mock('TWO', 0, { argumentCount: 2 });
    expect(['ONE', 'TWO'].map((path) => acpi.namespace.get(path)?.method?.argumentCount)).toEqual([1, 2]);
  });

  test('stacks, and is undone in any order', () => {
    const acpi = boot(code);
    const [first, second, third] = [2, 3, 4].map((value) => acpi.mock('NUM', value));
    const after = (undo) => (undo(), acpi.evaluate('NUM'));
    expect([after(second), after(third), after(first)]).toEqual([4n, 2n, 1n]);
  });

  test('of a field lets writes through, unless it takes them', () => {
    const written: unknown[] = [];
    const acpi = boot(code, { onAccess: ({ write, value }) => write && written.push(value) });
    acpi.mock('BITS', 1);
    acpi.evaluate('SET', 2);
    acpi.mock('BITS', 1, { onWrite: (value) => written.push(`took ${value}`) });
    acpi.evaluate('SET', 0x13);
    expect([written, acpi.evaluate('BITS')]).toEqual([[2n, 'took 3'], 1n]);
  });

  test('may be asynchronous, and fails with what it throws as the cause', async () => {
    const acpi = boot(code);
    acpi.mock('ADD1', () => Promise.resolve(8));
    expect(await acpi.evaluateAsync('MAIN')).toBe(8n);
    const cause = new Error('no');
    acpi.mock('ADD1', () => Promise.reject(cause));
    await expect(acpi.evaluateAsync('MAIN')).rejects.toMatchObject({ cause });
  });

  test('of a bus field takes a reply of any length, as a preset does', () => {
    const acpi = boot(code, { presets: { WORD: Uint8Array.of(0, 2, 3, 4) } });
    expect([acpi.diagnostics, acpi.evaluate('WORD')]).toEqual([[], Uint8Array.of(0, 2, 3, 4)]);
    acpi.mock('WORD', Uint8Array.of(0, 1, 9));
    expect(acpi.evaluate('WORD')).toEqual(Uint8Array.of(0, 1, 9));
  });

  test.each([
    ['NUM', { onWrite: () => 0 }, 'onWrite is for a field'],
    ['NEW', { onWrite: () => 0 }, 'onWrite is for a field'],
    ['ADD1', { argumentCount: 2 }, 'exists and takes 1'],
  ])('of %s refuses %o, which would have no effect', (path, options, message) => {
    expect(() => boot(code).mock(path, 1, options)).toThrow(message);
  });

  test.each([
    ['BYTE', 0x100, 'has 8 bits'],
    ['DEV', 1, 'is a Device'],
    ['BITS', 16, 'has 4 bits'],
    ['NONE.NAME', 1, 'its scope does not exist'],
    ['NUM', undefined, 'cannot be used'],
    ['NUM', -1, 'cannot be used'],
  ])('of %s by %s is refused', (path, value, message) => {
    expect(() => boot(code).mock(path, value)).toThrow(message);
  });
});

describe.each(['FFixedHW', 'IPMI', 'SMBus', 'PlatformRtMechanism'])('a store to a field in %s', (space) => {
  const bus = compiled(`DefinitionBlock ("", "DSDT", 2, "TEST", "REPLY", 1) {
    OperationRegion (BUS, ${space}, 0, 0x100)
    Field (BUS, BufferAcc, NoLock, Preserve) { CMD, 8 }
    Method (ASK) {
      Local0 = Buffer (3) { 1 }
      Local0 = (CMD = Local0)
      Return (Local0)
    }
  }`);
  const reply = Uint8Array.of(0, 1, 9);

  test.each([[reply], [5n]])('gives the reply of a preset or mock: %o', (value) => {
    expect(boot(bus, { presets: { CMD: value } }).evaluate('ASK')).toEqual(value);
    const acpi = boot(bus);
    acpi.mock('CMD', value);
    expect(acpi.evaluate('ASK')).toEqual(value);
  });

  test('hands the request to onWrite before it asks for the reply, once each', async () => {
    const acpi = boot(bus);
    const sent = [];
    const mock = acpi.mock('CMD', async () => Uint8Array.of(sent.length), {
      onWrite: async (request) => sent.push(request),
    });
    expect(await acpi.evaluateAsync('ASK')).toEqual(Uint8Array.of(1));
    expect([sent, mock.calls.length]).toEqual([[Uint8Array.of(1, 0, 0)], 1]);
  });
});
