import { describe, expect, it } from 'vitest';
import * as aml from '../../src/index.js';
import { gate, settle } from '../events/rig.js';
import {
  buffer,
  device,
  field,
  local,
  method,
  name,
  op,
  region,
  ret,
  store,
  string,
  table,
} from '../support/aml.js';
import { slowBus } from '../support/remote.js';

const UUID = '00000001-0002-0003-0004-000000000005';
const MEMORY = { space: aml.Space.SystemMemory, address: 0x100 };
const CODE = table([
  region('REGS', 'SystemMemory', 0x100, 3),
  field('REGS', [
    ['STA0', 8],
    ['STA1', 8],
    ['MASK', 8],
  ]),
  device(
    'DEV0',
    name('_HID', string('TEST0000')),
    method('_STA', 0, ret('STA0')),
    method('_DSM', 4, ret('MASK')),
  ),
  device(
    'DEV1',
    name('_HID', string('TEST0001')),
    method('_STA', 0, ret('STA1')),
    method(
      '_WDG',
      0,
      store('MASK', local(0)),
      ret(buffer(Uint8Array.of(...aml.encodeUuid(UUID), 0xd0, 0, 1, 8))),
    ),
  ),
]);
const [STA0, STA1, MASK] = ['0x100=0xF', '0x101=0x0', '0x102=0x5'].map((end) => `R8 SystemMemory ${end}`);
const presence = (devices) => devices.map(({ path, status, errors }) => [path, status.present, ...errors]);

function setUp() {
  const acpi = aml.boot(CODE);
  return { acpi, bus: slowBus(acpi).place(0x100n, [0xf, 0, 5]) };
}

describe('behind a handler that gives promises', () => {
  it('devices are listed and found', async () => {
    const { acpi, bus } = setUp();
    expect([presence(await aml.listDevicesAsync(acpi)), bus.take()]).toEqual([
      [
        ['\\DEV0', true],
        ['\\DEV1', false],
      ],
      [STA0, STA1],
    ]);
    expect([presence(await aml.findDevicesAsync(acpi, 'test0000')), bus.take()]).toEqual([
      [['\\DEV0', true]],
      [STA0],
    ]);
  });

  it('a _DSM is called, and WMI blocks are listed', async () => {
    const { acpi, bus } = setUp();
    expect([await aml.callDsmAsync(acpi, 'DEV0', UUID, 1, 2), bus.take()]).toEqual([5n, [MASK]]);
    expect([await aml.dsmFunctionsAsync(acpi, 'DEV0', UUID, 1), bus.take()]).toEqual([[0, 2], [MASK]]);
    expect([await aml.listWmiAsync(acpi), bus.take()]).toMatchObject([
      [{ blocks: [{ guid: UUID }], errors: [] }],
      [MASK],
    ]);
  });

  it('the synchronous forms fail', () => {
    const { acpi } = setUp();
    for (const call of [aml.listDevices, aml.listWmi, () => aml.findDevices(acpi, 'TEST0000')])
      expect(() => call(acpi)).toThrow(/^AE_SUPPORT.*the Async form/);
  });

  it('they fail too where they would wait for a thread that awaits a promise', async () => {
    const acpi = aml.boot(
      table(
        device('DEV', method('_STA', 0, op('Acquire', '\\_GL', 0xffff), op('Release', '\\_GL'), ret(0xf))),
      ),
    );
    const { promise, open } = gate();
    const holder = acpi.events.withGlobalLockAsync(() => promise);
    expect(() => aml.listDevices(acpi)).toThrow(/^AE_ACQUIRE_DEADLOCK.*the Async form/);
    open();
    await holder;
  });

  it('a rejection is a fault of one device, but a cancellation ends the list', async () => {
    const acpi = aml.boot(CODE);
    const abort = new AbortController();
    let read = ({ address }) => (address === 0x100n ? Promise.reject(new Error('no answer')) : 1);
    acpi.regions.install(MEMORY.space, { read: (access) => read(access) });
    expect(presence(await aml.listDevicesAsync(acpi))).toEqual([
      ['\\DEV0', false, expect.stringContaining('no answer')],
      ['\\DEV1', true],
    ]);
    read = async () => (abort.abort(), 1);
    await expect(aml.listDevicesAsync(acpi, { signal: abort.signal })).rejects.toThrow('AE_ABORT_METHOD');
  });

  it('an open range is read and written, until it is closed', async () => {
    const { acpi, bus } = setUp();
    const range = await acpi.hardware.openAsync({ ...MEMORY, length: 3 });
    expect([await range.readBytesAsync(1, 2), bus.take()]).toEqual([Uint8Array.of(0, 5), [STA1, MASK]]);
    const reading = range.readBytesAsync(0, 3);
    range.close();
    await expect(reading).rejects.toThrow('has been closed');
    expect([bus.take(), bus.open]).toEqual([[STA0], 0]);
  });
});

describe('a deactivate that rejects', () => {
  const deactivate = () => Promise.reject(new Error('stuck'));
  const FAULT = [{ path: '\\REGS', message: expect.stringMatching(/handler of .REGS failed: stuck/) }];

  it('is a diagnostic', async () => {
    const acpi = aml.boot(CODE);
    acpi.regions.install(MEMORY.space, { read: () => 1, deactivate });
    acpi.evaluate('MASK');
    acpi.regions.remove(MEMORY.space);
    await settle();
    expect(acpi.diagnostics).toMatchObject(FAULT);
  });

  it('is one too after an activation that nobody waited for', async () => {
    const acpi = aml.boot(CODE);
    acpi.regions.install(MEMORY.space, { activate: async () => undefined, read: () => 1, deactivate });
    expect(() => acpi.evaluate('MASK')).toThrow('AE_SUPPORT');
    await settle();
    expect(acpi.diagnostics).toMatchObject(FAULT);
  });
});
