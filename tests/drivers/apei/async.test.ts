import { describe, expect, it } from 'vitest';
import * as apei from '../../../src/drivers/apei/index.js';
import { Acpi, boot } from '../../../src/index.js';
import { gate } from '../../events/rig.js';
import { arg, field, local, method, region, ret, scope, store, table } from '../../support/aml.js';
import { formatAccess } from '../../support/fixtures.js';
import { slowBus } from '../../support/remote.js';
import { EINJ_STYLES, ERST_STYLES, machine } from './action-tables.js';
import { bert, statusBlock } from './records-support.js';

const record = (id) => apei.buildRecord({ id: BigInt(id) });

/** Simulated firmware, behind a bus that logs each access and first waits for `delay`, if that is set. */
function start(tables, simulate, delay?, options = {}) {
  const acpi = machine(tables, options);
  const bus = { log: [] as string[], delay };
  const later = (action) => (bus.delay ? bus.delay().then(action) : action());
  const install = acpi.regions.install.bind(acpi.regions);
  acpi.regions.install = (space, handler, more) => {
    const read = (access) => (bus.log.push(formatAccess({ ...access, value: 0n })), handler.read(access));
    const write = (access) => (bus.log.push(formatAccess(access)), handler.write(access));
    const slow = {
      read: (access) => later(() => read(access)),
      write: (access) => later(() => write(access)),
    };
    install(space, { ...handler, ...slow }, more);
  };
  return { acpi, bus, firmware: simulate(acpi) };
}

const soon = () => Promise.resolve();
const busyStore = (acpi) => apei.simulateErrorStore(acpi, { duration: 0.01 });

describe('the error store', () => {
  const ERST = ERST_STYLES.mailbox;

  it.each(Object.entries(ERST_STYLES))('makes the same accesses in both forms, with %s', async (_, ERST) => {
    const plain = start({ ERST }, busyStore);
    const one = apei.openErrorStore(plain.acpi);
    const expected = [
      one.write(record(7)),
      one.write(record(3)),
      one.list(),
      one.read(7),
      one.clear(7),
      one.count(),
    ];
    const { acpi, bus } = start({ ERST }, busyStore, soon);
    const two = await apei.openErrorStoreAsync(acpi);
    // The calls are all made at once, and must take turns.
    const writes = [two.writeAsync(record(7)), two.writeAsync(record(3))];
    const results = await Promise.all([
      ...writes,
      two.listAsync(),
      two.readAsync(7),
      two.clearAsync(7),
      two.countAsync(),
    ]);
    expect([results, results[2], bus.log]).toEqual([expected, [3n, 7n], plain.bus.log]);
  });

  it('clears a record with these accesses', async () => {
    const { acpi, bus } = start({ ERST }, apei.simulateErrorStore, soon);
    const errors = await apei.openErrorStoreAsync(acpi);
    await errors.writeAsync(record(7));
    bus.log.length = 0;
    await errors.clearAsync(7);
    expect(bus.log).toEqual([
      'W8 SystemMemory 0x1000=0x43',
      'W64 SystemMemory 0x1010=0x7',
      'W8 SystemIO 0xB2=0x66',
      'R8 SystemMemory 0x1006=0x0',
      'R8 SystemMemory 0x1007=0x0',
      'W8 SystemMemory 0x1001=0x44',
    ]);
  });

  it('lets nothing into an operation, and cancels one that waits for its turn', async () => {
    const { acpi, bus } = start({ ERST }, apei.simulateErrorStore);
    const errors = apei.openErrorStore(acpi);
    const { promise, open } = gate();
    bus.delay = () => promise;
    bus.log.length = 0;
    const first = errors.countAsync();
    expect(() => errors.count()).toThrow('the ERST is busy');
    const abort = new AbortController();
    const second = errors.clearAsync(1, { signal: abort.signal });
    const third = errors.countAsync();
    abort.abort();
    await expect(second).rejects.toThrow('AE_ABORT_METHOD');
    open();
    expect([await first, await third, bus.log]).toEqual([0, 0, Array(2).fill('R16 SystemMemory 0x1018=0x0')]);
  });
});

it.each(Object.entries(EINJ_STYLES))(
  'the injector makes the same accesses in both forms, with %s',
  async (_, EINJ) => {
    const request = { type: 'memory-correctable' } as const;
    const plain = start({ EINJ }, apei.simulateInjector);
    const one = apei.openInjector(plain.acpi);
    const expected = [one.types(), one.inject(request)];
    const { acpi, bus, firmware } = start({ EINJ }, apei.simulateInjector, soon);
    const two = await apei.openInjectorAsync(acpi);
    expect([await two.typesAsync(), await two.injectAsync(request), bus.log]).toEqual([
      ...expected,
      plain.bus.log,
    ]);
    expect(firmware.injected).toMatchObject([{ ...request, triggered: true }]);
  },
);

describe('the boot error region and _OSC', () => {
  const BLOCK = statusBlock();
  const OSC = table([
    region('PORT', 'SystemIO', 0x80, 1),
    field('PORT', [['POST', 8]]),
    scope('\\_SB', method('_OSC', 4, store('POST', local(0)), ret(arg(3)))),
  ]);

  function setUp() {
    const acpi: Acpi = boot([OSC, bert(0x1000, BLOCK.length)]);
    return { acpi, bus: slowBus(acpi).place(0x1000n, BLOCK) };
  }

  it('are read with the same accesses in both forms', async () => {
    const { acpi, bus } = setUp();
    const report = await apei.describeErrorInterfacesAsync(acpi);
    const log = bus.take();
    bus.slow = false;
    expect([apei.describeErrorInterfaces(acpi), bus.take()]).toEqual([report, log]);
    expect([report.bert.blocks.length, report.osc.status, log.at(-1)]).toEqual([
      1,
      'accepted',
      'R8 SystemIO 0x80=0x0',
    ]);
  });

  it('can be cleared and announced', async () => {
    const { acpi, bus } = setUp();
    await apei.readBootErrorsAsync(acpi, { clear: true, signal: new AbortController().signal });
    await apei.announceApeiAsync(acpi);
    expect([bus.log.slice(-2), bus.open]).toEqual([
      ['W32 SystemMemory 0x1000=0x0', 'R8 SystemIO 0x80=0x0'],
      1,
    ]);
  });

  it('do not blame the firmware for a promise', () => {
    const { acpi } = setUp();
    for (const call of [apei.describeErrorInterfaces, apei.readBootErrors])
      expect(() => call(acpi)).toThrow(/^AE_SUPPORT.*the Async form/);
  });
});
