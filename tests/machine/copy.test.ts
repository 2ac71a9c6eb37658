import { describe, expect, it } from 'vitest';
import { boot, Debugger, findReferences, Space } from '../../src/index.js';
import { copyMachine } from '../../src/machine/copy.js';
import { bootWith } from '../../src/machine/start.js';
import { device, field, method, name, region, ret, store, op, string, table } from '../support/aml.js';

const dsdt = table([
  name('ADR', 0x20000),
  name('ONE1', 0),
  name('TWO2', 0),
  method('FOO', 0, ret(1)),
  method('BAR', 0, ret(1)),
  device(
    'PCI0',
    name('_HID', string('PNP0A03')),
    device(
      'GFX0',
      method('_ADR', 0, store(string('ran'), op('Debug')), ret('ADR')),
      region('R', 'PCI_Config', 0x10, 4),
      field('R', [['BAR0', 32]]),
    ),
  ),
]);

describe('a copy of a machine', () => {
  it('adds presets to those of the original, and has its value mocks but not its functions', () => {
    const acpi = boot(dsdt, { presets: { ONE1: 1, TWO2: 1 } });
    acpi.mock('FOO', 7);
    acpi.mock('BAR', () => 8);
    const copy = copyMachine(acpi, { presets: { '\\TWO2': 2 } });
    bootWith(copy);
    expect(['ONE1', 'TWO2', 'FOO', 'BAR'].map((path) => copy.evaluate(path))).toEqual([1n, 2n, 7n, 1n]);
    expect(acpi.evaluate('TWO2')).toBe(1n);
  });

  it('keeps a replaced method, which counts as firmware', () => {
    const acpi = boot(dsdt);
    acpi.replaceMethod('FOO', table([method('FOO', 0, ret(5))], { signature: 'SSDT' }));
    const copies = [copyMachine(acpi), copyMachine(acpi, { firmwareOnly: true })];
    for (const copy of copies) bootWith(copy);
    expect(copies.map((copy) => copy.evaluate('FOO'))).toEqual([5n, 5n]);
  });

  it('runs _ADR for a search by address, unheard, with present values, and at a stop', async () => {
    const acpi = boot(dsdt);
    const heard: unknown[] = [];
    acpi.onDebug((value) => heard.push(value));
    const count = (device: number) =>
      findReferences(acpi, { space: Space.PCI_Config, address: 0x10, pci: { device } }).length;
    expect([count(2), count(3)]).toEqual([1, 0]);
    acpi.write('ADR', 0x30000);
    const stop = await new Debugger(acpi).start(() => acpi.evaluateAsync('FOO'), { stopOnEntry: true });
    expect(stop.kind).toBe('stopped');
    expect([count(2), count(3)]).toEqual([0, 1]);
    expect(heard).toEqual([]);
  });
});
