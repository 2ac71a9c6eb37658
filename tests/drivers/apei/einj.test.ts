import { describe, expect, it } from 'vitest';
import {
  buildRecord,
  openErrorStore,
  openInjector,
  simulateErrorStore,
  simulateInjector,
} from '../../../src/drivers/apei/index.js';
import { intToBytes } from '../../../src/core/bytes.js';
import { join } from '../../support/tables.js';
import {
  EINJ_STYLES,
  ERST_STYLES,
  get,
  machine,
  mem,
  poke,
  pokeAll,
  port,
  put,
  watch,
  without,
} from './action-tables.js';

const type = 'memory-correctable';

function start(EINJ, options = {}) {
  const acpi = machine({ EINJ });
  return { firmware: simulateInjector(acpi, options), injector: openInjector(acpi) };
}

describe.each(Object.entries(EINJ_STYLES))('an EINJ with %s', (_, EINJ) => {
  it('lists, injects and triggers', () => {
    const { firmware, injector } = start(EINJ, { types: [type, 'pcie-fatal', 2 ** 31], duration: 3 });
    expect(injector.types()).toEqual([type, 'pcie-fatal']);
    expect(injector.inject({ type })).toEqual({ triggered: true });
    injector.inject({ type: 0x8000_0005, trigger: false });
    expect(() => injector.inject({ type: 1 })).toThrow('does not offer processor-correctable');
    expect(firmware.injected).toEqual([
      { type, triggered: true },
      { type: 0x8000_0005, triggered: false },
    ]);
  });

  it('tells the statuses apart, and times out', () => {
    const { firmware, injector } = start(EINJ);
    firmware.failNext(1);
    firmware.failNext(2);
    expect(() => injector.inject({ type })).toThrow('a failure (EINJ status 1)');
    expect(() => injector.inject({ type })).toThrow('an invalid access (EINJ status 2)');
    expect(firmware.injected).toEqual([]);
    expect(() => start(EINJ, { duration: Infinity }).injector.inject({ type })).toThrow('AE_TIME');
  });
});

describe('the injector', () => {
  it('passes targets in the parameter block', () => {
    const { firmware, injector } = start(EINJ_STYLES['no SMI']);
    const request = {
      type,
      apicId: 3,
      address: 0x1_2345_6000n,
      pcie: { segment: 0x80, bus: 2, device: 31, function: 7 },
    };
    injector.inject(request);
    expect(firmware.injected).toEqual([{ ...request, addressMask: 0xffff_ffff_ffff_f000n, triggered: true }]);
  });

  it.each([
    [{ type: 3 }, 'one bit set'],
    [{ type: 2 ** 30 }, 'announces EINJ version 2'],
    [{ type: 'memory' }, 'the type must be'],
    [{ type, adress: 1 }, 'has no "adress"'],
    [{ type, address: 1, addressMask: 0 }, 'a page or less'],
    [{ type, pcie: { device: 32 } }, 'pcie.device'],
    [{ type, address: 1 }, 'takes no target'],
  ])('refuses %o', (request, message) => {
    expect(() => start(EINJ_STYLES.plain).injector.inject(request)).toThrow(message);
  });

  function bare([headerSize, size, count], ...entries) {
    const acpi = machine({ EINJ: EINJ_STYLES.plain });
    poke(acpi, mem(0x2010, 32), 8);
    poke(acpi, mem(0x2002, 64), 0x9000);
    pokeAll(acpi, 0x9000, join(...[headerSize, 1, size, count].map((n) => intToBytes(n, 4)), ...entries));
    return { seen: watch(acpi), injector: openInjector(acpi) };
  }

  it('makes exactly these accesses, and releases everything', () => {
    const { seen, injector } = bare([16, 48, 1], put(0xff, port(0x80), 0x5a));
    injector.inject({ type });
    expect(seen.log.filter((line) => !line.startsWith('r8 0x90'))).toEqual([
      ...['r32 0x2010', 'w8 0x2000 0x1', 'w32 0x200A 0x8', 'w8 0xB2 0x67', 'r8 0x200E', 'r16 0x200E'],
      ...['r64 0x2002', 'w8 0x80 0x5A', 'w8 0x2000 0x0'],
    ]);
    injector.close();
    expect(seen.open).toBe(0);
  });

  it('accepts an empty trigger table', () => {
    expect(bare([16, 16, 0]).injector.inject({ type })).toEqual({ triggered: false });
  });

  it.each([
    [[12, 16, 0], 'header size is 12'],
    [[16, 4112, 128], 'size is 4112'],
    [[16, 48, 2], 'entry count of 2'],
    [[16, 48, 1], 'address 0'],
  ])('refuses the trigger table %j, and still ends', (header, message) => {
    const { seen, injector } = bare(header);
    expect(() => injector.inject({ type })).toThrow(message);
    expect(seen.log.at(-1)).toBe('w8 0x2000 0x0');
    injector.close();
    expect(seen.open).toBe(0);
  });
});

describe('the simulators', () => {
  it.each([0, 0x80])('refuse to fail with status %i, which would be read as success', (status) => {
    const { firmware } = start([...without(EINJ_STYLES.plain, 7), get(7, mem(0x200f), { mask: 0xfe })]);
    expect(() => firmware.failNext(status)).toThrow('that of a failure which this EINJ can give');
  });

  it('leave the default hardware in place when a restore has taken them out', () => {
    const acpi = machine({ EINJ: EINJ_STYLES.plain });
    const bare = acpi.snapshot();
    const firmware = simulateInjector(acpi);
    acpi.restore(bare);
    firmware.stop();
    expect([acpi.hardware.read(mem(0x5000)), acpi.hardware.read(port(0x80))]).toEqual([0n, 0n]);
  });

  it('start again when a restore has put their handlers back', () => {
    const acpi = machine({ EINJ: EINJ_STYLES.plain });
    const firmware = simulateInjector(acpi);
    const running = acpi.snapshot();
    firmware.stop();
    acpi.restore(running);
    const { injected } = simulateInjector(acpi);
    openInjector(acpi).inject({ type });
    expect(injected).toHaveLength(1);
  });

  it('share an SMI port, pass other accesses on, and stop one at a time', () => {
    const acpi = machine({ ERST: ERST_STYLES.mailbox, EINJ: EINJ_STYLES.plain }, { fill: 0xff });
    const [stored, injected] = [simulateErrorStore(acpi), simulateInjector(acpi)];
    expect(() => simulateInjector(acpi)).toThrow('already simulated');
    const store = openErrorStore(acpi);
    store.write(buildRecord({ id: 1n }));
    openInjector(acpi).inject({ type });
    expect(injected.injected).toHaveLength(1);
    injected.stop();
    injected.stop();
    expect(store.list()).toEqual([1n]);
    acpi.hardware.write(mem(0x5000), 7);
    stored.stop();
    expect(acpi.hardware.read(mem(0x5000))).toBe(7n);
    expect(() => watch(acpi)).not.toThrow();
  });
});
