import { describe, expect, test } from 'vitest';
import { boot } from '../../src/index.js';
import { buffer, local, method, name, op, pkg, ret, store, string, table } from '../support/aml.js';
import { bootFixture } from '../support/fixtures.js';

const debug = (value) => store(value, op('Debug'));
const main = (...body) => method('MAIN', 0, body);

describe('onDebug', () => {
  test('hears each value, from the boot on', () => {
    const heard = [];
    const body = [
      debug(1),
      name('NUM', 2),
      main([string('a'), buffer([3]), pkg(4), op('RefOf', 'NUM')].map(debug)),
    ];
    boot(table(body), { onDebug: (value) => heard.push(value) }).evaluate('MAIN');
    expect(heard).toEqual([1n, 'a', Uint8Array.of(3), [4n], { path: '\\NUM' }]);
  });

  test('gets a copy, until it is stopped', () => {
    const acpi = boot(table([name('BUF', buffer([1])), main(debug('BUF'), ret('BUF'))]));
    const heard = [];
    const stop = acpi.onDebug((value) => heard.push(value.fill(9)));
    expect(acpi.evaluate('MAIN')).toEqual(Uint8Array.of(1));
    stop();
    acpi.evaluate('MAIN');
    expect(heard).toHaveLength(1);
  });
});

describe('Fatal', () => {
  test.each([
    [{}, 0n],
    [{ fatal: 'continue' }, 1n],
    [{ dialect: 'windows' }, 1n],
    [{ dialect: 'windows', fatal: 'abort' }, 0n],
  ])('is heard with %j, and the next statement runs %s times', (options, runs) => {
    const heard = [];
    const acpi = bootFixture('control/fatal', { ...options, onFatal: (fatal) => heard.push(fatal) });
    if (runs) acpi.evaluate('MAIN');
    else expect(() => acpi.evaluate('MAIN')).toThrow(/Fatal/);
    expect(heard).toEqual([{ type: 1, code: 0x1234, argument: 5n }]);
    expect(acpi.evaluate('DONE')).toBe(runs);
  });
});

describe('virtual time', () => {
  test('onDelay hears Sleep and Stall before their time passes', () => {
    const acpi = boot(table(main(op('Sleep', 20), op('Stall', 30))));
    const heard = [];
    const start = acpi.now();
    acpi.onDelay((delay) => heard.push({ ...delay, at: Math.floor(acpi.now() - start) }));
    acpi.evaluate('MAIN');
    expect(heard).toEqual([
      { kind: 'sleep', microseconds: 20_000, at: 0 },
      { kind: 'stall', microseconds: 30, at: 20 },
    ]);
  });

  test('advance moves the clock that Timer reads', () => {
    const acpi = boot(table(main(ret(op('Timer')))));
    const [before, ticks] = [acpi.now(), acpi.evaluate('MAIN')];
    acpi.advance(1500);
    expect(Math.floor(acpi.now() - before)).toBe(1500);
    expect((acpi.evaluate('MAIN') - ticks) / 10_000n).toBe(1500n);
  });

  test.each([-1, NaN, Infinity, '1'])('advance refuses %s', (time) => {
    expect(() => boot(table([])).advance(time)).toThrow(
      expect.objectContaining({ code: 'AE_BAD_PARAMETER' }),
    );
  });
});

describe('loadHandle', () => {
  const loading = (...rest) =>
    table([
      name('SSDT', buffer(table(name('NUM', 5), { signature: 'SSDT' }))),
      main(op('Load', 'SSDT', local(0)), rest, ret(op('ObjectType', local(0)))),
    ]);

  test.each([
    [false, 1n],
    [true, 15n],
  ])('set to %s makes Load store an object of type %s', (loadHandle, type) => {
    const acpi = boot(loading(), { loadHandle });
    expect(acpi.evaluate('MAIN')).toBe(type);
    expect(acpi.evaluate('NUM')).toBe(5n);
  });

  test('gives a handle that Unload takes', () => {
    const acpi = boot(loading(op('Unload', local(0))), { loadHandle: true });
    acpi.evaluate('MAIN');
    expect(acpi.namespace.has('NUM')).toBe(false);
    expect(acpi.tables.list().map(({ loaded }) => loaded)).toEqual([true, false]);
  });
});
