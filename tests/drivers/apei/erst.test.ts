import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildRecord, openErrorStore, simulateErrorStore } from '../../../src/drivers/apei/index.js';
import { Acpi } from '../../../src/index.js';
import { ERST_STYLES, machine, mem, poke, pokeAll, watch, without } from './action-tables.js';

const record = (id) => buildRecord({ id: BigInt(id) });

describe.each(Object.entries(ERST_STYLES))('an ERST with %s', (_, ERST) => {
  function start(options = {}) {
    const acpi = machine({ ERST });
    return { firmware: simulateErrorStore(acpi, options), store: openErrorStore(acpi) };
  }

  it('reads back what was written, marked as serialised', () => {
    const { store } = start({ duration: 0.01 });
    const written = record(0x1122_3344_5566_7788n);
    const id = store.write(written);
    expect(written[108]).toBe(0);
    written.set([0x45, 0x52], 108);
    expect([store.read(id), store.read(0)]).toEqual([written, written]);
  });

  it('lists what a set would hold', () => {
    const steps = fc.array(
      fc.tuple(fc.constantFrom('write', 'write', 'clear', 'read', 'list'), fc.bigInt(1n, 5n)),
      { minLength: 6 },
    );
    fc.assert(
      fc.property(steps, (script) => {
        const { store } = start();
        const model = new Set();
        for (const [step, id] of [...script, ['list'], ['list']]) {
          if (step === 'write') model.add(store.write(record(id)));
          else if (step === 'list') expect(store.list()).toEqual([...model].sort());
          else if (!model.has(id)) expect(() => store[step](id)).toThrow('AE_NOT_FOUND');
          else store[step](id);
          if (step === 'clear') model.delete(id);
          expect(store.count()).toBe(model.size);
        }
      }),
      { numRuns: 30 },
    );
  });

  it('reports each status', () => {
    const { store, firmware } = start({ capacity: 1 });
    expect(() => store.read(1)).toThrow('the store is empty');
    store.write(record(1));
    store.write(record(1));
    expect(() => store.write(record(2))).toThrow('writing record 0x2 failed: the store is full');
    expect(() => store.read(2)).toThrow('no such record');
    for (const [status, message] of [
      [2, 'unavailable'],
      [3, 'a failure'],
      [9, 'unknown status'],
    ]) {
      firmware.failNext(status);
      expect(() => store.clear(1)).toThrow(message);
    }
    expect([...firmware.records.keys()]).toEqual([1n]);
  });

  it('times out', () => {
    expect(() => start({ duration: Infinity }).store.clear(1)).toThrow('AE_TIME');
  });
});

describe('the error store', () => {
  function bare() {
    const acpi = machine({ ERST: ERST_STYLES.mailbox });
    poke(acpi, mem(0x101a, 64), 0x8000);
    poke(acpi, mem(0x1022, 32), 128);
    return { acpi, seen: watch(acpi) };
  }

  it('makes exactly these accesses, and releases everything', () => {
    const { acpi, seen } = bare();
    const store = openErrorStore(acpi);
    expect(seen.log.splice(0)).toEqual(['r64 0x101A', 'r32 0x1022', 'r8 0x1026']);
    const finish = ['w8 0xB2 0x66', 'r8 0x1006', 'r8 0x1007', 'w8 0x1001 0x44'];
    store.write(record(7));
    expect(seen.log.splice(0).slice(128)).toEqual(['w8 0x1000 0x41', 'w32 0x1002 0x0', ...finish]);
    store.read(7);
    expect(seen.log.splice(0).slice(0, -128)).toEqual([
      'w8 0x1000 0x42',
      'w32 0x1002 0x0',
      'w64 0x1010 0x7',
      ...finish,
    ]);
    poke(acpi, mem(0x1007), 5);
    expect(() => store.clear(7)).toThrow('no such record');
    expect(seen.log.splice(0)).toEqual(['w8 0x1000 0x43', 'w64 0x1010 0x7', ...finish]);
    poke(acpi, mem(0x1006), 1);
    expect(() => store.clear(7)).toThrow('AE_TIME');
    expect(seen.log.at(-1)).toBe('r8 0x1006');
    expect(seen.open).toBe(3);
    store.close();
    expect(seen.open).toBe(0);
    expect(() => store.count()).toThrow('has been closed');
  });

  it('refuses a bad record before any access', () => {
    const { acpi, seen } = bare();
    const store = openErrorStore(acpi);
    seen.log.length = 0;
    const long = Uint8Array.of(...record(1), 0).fill(129, 20, 21);
    expect(() => store.write(long)).toThrow('AE_BUFFER_OVERFLOW');
    expect(() => store.write(long.subarray(0, 128))).toThrow('has 128 bytes, but needs 129');
    expect(() => store.write(long.subarray(0, 9))).toThrow('has 9 bytes');
    expect(() => store.write(new Uint8Array(128))).toThrow('not "CPER"');
    expect(() => store.write(record(1).fill(0xff, 96, 104))).toThrow('the record ID must be');
    expect(() => store.clear(0)).toThrow('the record ID must be');
    expect(seen.log).toEqual([]);
  });

  it('does not trust what the firmware gives', () => {
    const { acpi } = bare();
    const store = openErrorStore(acpi);
    pokeAll(acpi, 0x8000, record(2));
    expect(() => store.read(1)).toThrow('gave record 0x2 for 0x1');
    poke(acpi, mem(0x8014, 32), 4096);
    expect(() => store.read(2)).toThrow("declares 4096 bytes, but the ERST's buffer holds 128");
    poke(acpi, mem(0x8014, 32), 127);
    expect(() => store.read(2)).toThrow('its header needs 128');
    for (const length of [0x1022, 0x8014]) poke(acpi, mem(length, 32), 0xffff_ffff);
    expect(() => openErrorStore(acpi).read(2)).toThrow('AE_LIMIT');
  });

  it.each([
    ['NVRAM', ({ acpi }) => poke(acpi, mem(0x1026), 2)],
    ['no usable buffer', ({ acpi }) => poke(acpi, mem(0x1022, 32), 0)],
    ['nothing there', ({ seen }) => (seen.refuse = 0xb2n)],
    ['nothing there', ({ seen }) => (seen.refuse = 0x8000n)],
  ])('leaks nothing when opening fails with %s', (message, spoil) => {
    const rig = bare();
    spoil(rig);
    expect(() => openErrorStore(rig.acpi)).toThrow(message);
    expect(rig.seen.open).toBe(0);
  });

  it('waits longer for slow firmware', () => {
    const acpi = machine({ ERST: ERST_STYLES['action and value registers'] });
    simulateErrorStore(acpi, { duration: 20 });
    expect(openErrorStore(acpi).write(record(1))).toBe(1n);
    expect(acpi.now()).toBeGreaterThanOrEqual(20);
  });

  it('names what is missing', () => {
    expect(() => openErrorStore(new Acpi())).toThrow('the machine has no ERST');
    expect(() => openErrorStore(machine({ ERST: without(ERST_STYLES.mailbox, 0xd) }))).toThrow(
      'the ERST cannot be used: required action 0xD (get log range address) is missing',
    );
  });
});
