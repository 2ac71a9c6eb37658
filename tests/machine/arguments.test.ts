import { describe, expect, it } from 'vitest';
import { AmlError, boot, Space } from '../../src/index.js';
import { fadt, ssdt } from '../events/rig.js';
import { device, method, table } from '../support/aml.js';
import { failure, MemoryImage } from '../support/tables.js';

const PORT = { space: Space.SystemIO, address: 0x80 };
const HANDLER = { read: () => 0 };
const nothing = () => undefined;

function views() {
  const memory = new MemoryImage();
  const acpi = boot([table(device('DEV', method('_EVT', 1))), fadt(), { data: ssdt([]), load: false }], {
    memory,
  });
  const { tables, regions, events, hardware } = acpi;
  return {
    tables,
    regions,
    events,
    hardware,
    simulated: hardware.simulated,
    range: hardware.open({ ...PORT, length: 8 }),
  };
}

/** Arguments of the right kinds for each method that takes any. An `Async` form takes the same. */
const CALLS = {
  tables: {
    find: ['SSDT'],
    install: [ssdt([], 'MORE')],
    installAt: [0x1000],
    discover: [0x1000],
    validate: ['SSDT'],
    invalidate: ['SSDT'],
    uninstall: ['SSDT'],
    override: ['SSDT', ssdt([], 'MORE')],
    get: ['SSDT'],
    put: ['SSDT'],
    read: ['SSDT'],
    load: ['SSDT'],
    unload: ['DSDT'],
    onChange: [nothing],
  },
  regions: { install: [1, HANDLER, {}], remove: [1, {}], runReg: [3, {}] },
  events: {
    on: [1, nothing, {}],
    enable: [1],
    disable: [1],
    isPending: [1],
    raise: [1],
    arm: [1, true],
    setSleeping: [true],
    query: [1, 'DEV'],
    signal: ['DEV', 1],
    withGlobalLock: [nothing],
    handleSci: [],
    findWakeDevices: [],
  },
  hardware: { read: [PORT], write: [PORT, 1], open: [{ ...PORT, length: 1 }] },
  simulated: {
    read: [{ ...PORT, width: 8 }],
    write: [{ ...PORT, width: 8, value: 1 }],
    transfer: [{ kind: 'pcc', buffer: new Uint8Array(1) }],
  },
  range: { read: [0, 8], write: [0, 8, 1], readBytes: [0, 1], writeBytes: [0, Uint8Array.of(1)] },
};
const NEVER_RIGHT = [null, Symbol('bad'), { misspelt: 1 }, -1n];

describe.each(Object.entries(CALLS))('bad arguments to %s', (view, calls) => {
  const forms = Object.entries(calls).flatMap(([name, args]) => {
    if (!(`${name}Async` in views()[view])) return [{ name, args }];
    const withOptions = view === 'regions' ? args : [...args, {}];
    return [...(args.length > 0 ? [{ name, args }] : []), { name: `${name}Async`, args: withOptions }];
  });

  it.each(forms)('$name gives AE_BAD_PARAMETER', async ({ name, args }) => {
    const target = views()[view];
    for (const index of args.keys()) {
      for (const bad of NEVER_RIGHT) {
        const call = () => target[name](...args.with(index, bad));
        const error = await (name.endsWith('Async') ? call() : Promise.resolve().then(call)).catch(
          (thrown) => thrown,
        );
        expect(error, `argument ${index} is ${String(bad)}`).toBeInstanceOf(AmlError);
        expect(error.code, error.message).toBe('AE_BAD_PARAMETER');
      }
    }
  });
});

it.each([
  [({ tables }) => tables.get('NONE'), 'no table "NONE" is installed'],
  [({ tables }) => tables.get(9), 'no table with the index 9 is installed'],
  [({ tables }) => tables.load(Uint8Array.of(...ssdt([], 'A'), ...ssdt([], 'B'))), 'load takes one table'],
  [
    ({ regions }) => regions.install(0x20, HANDLER),
    'the address space must be one of Space, or from 0x80 to 0xFF',
  ],
  [
    ({ regions }) => regions.install(1, { activate: nothing }),
    'the handler must be an object with read and write, or with transfer',
  ],
  [({ regions }) => regions.install(1, { read: 5 }), "the handler's read must be a function"],
  [({ regions }) => regions.install(1, HANDLER, { scope: 'NONE' }), 'AE_NOT_FOUND'],
  [({ regions }) => regions.install(1, HANDLER, { runReg: 1 }), 'runReg must be true or false'],
  [({ events }) => events.raise('power'), 'a fixed event must be "timer" or'],
  [({ events }) => events.raise(1.5), 'a GPE must be an integer'],
  [({ events }) => events.on(1, nothing, { trigger: 'high' }), 'trigger must be "level" or "edge"'],
  [({ events }) => events.query(0x100), 'the query must be an integer from 0 to 0xFF'],
  [({ hardware }) => hardware.read({ ...PORT, width: 4 }), 'the width must be 8 or 16 or 32 or 64'],
  [({ hardware }) => hardware.write(PORT, 0x100), 'the value must be one that fits 8 bits'],
  [({ hardware }) => hardware.read({ ...PORT, pci: {} }), 'pci must be left out in SystemIO'],
  [({ hardware }) => hardware.read({ space: 2, address: 0, pci: 3 }), 'pci must be an object'],
  [({ hardware }) => hardware.read({ space: 2, address: 0, pci: { slot: 3 } }), 'pci has no "slot"'],
  [
    ({ simulated }) => simulated.transfer({ kind: 'gpio', buffer: new Uint8Array(1) }),
    "the request's connection must be a Uint8Array",
  ],
])('names the cause: %#', (action, message) => {
  expect(failure(() => action(views()))).toContain(message);
});
