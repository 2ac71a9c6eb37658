import { describe, expect, it } from 'vitest';
import { Space } from '../../../src/index.js';
import {
  device,
  field,
  method,
  name,
  pkg,
  region,
  ret,
  string,
  table,
  type Term,
} from '../../support/aml.js';
import { Rig } from '../rig.js';

const PNP0A03 = 0x030ad041;
const config = [region('CFG', 'PCI_Config', 0x40, 4), field('CFG', [['VAL', 8]])];
const at = (who: string, address: number, ...body: Term[]) => device(who, name('_ADR', address), body);
const root = (...body: Term[]) => table(device('PCI0', name('_HID', PNP0A03), body));

function accessesOf(dsdt: Uint8Array, path: string) {
  const rig = new Rig().boot(dsdt).watchAccesses();
  return rig.during(() => rig.acpi.evaluate(path));
}

describe('PCI addresses', () => {
  it.each([
    ['an EISA _HID', name('_HID', PNP0A03), '2.40'],
    ['a string _HID', name('_HID', string('PNP0A08')), '2.40'],
    ['a _CID', [name('_HID', string('ACME0001')), name('_CID', PNP0A03)], '2.40'],
    ['a list of _CIDs', method('_CID', 0, ret(pkg(string('ACME0001'), string('PNP0A08')))), '2.40'],
    ['no ID of a root bridge', name('_HID', string('ACME0001')), '0.0'],
  ])('take _SEG and _BBN from a device with %s', (_, id, bus) => {
    const dsdt = table(
      device('PCI0', id, name('_SEG', 2), method('_BBN', 0, ret(0x40)), at('DEV', 0x1f0003, config)),
    );
    expect(accessesOf(dsdt, 'PCI0.DEV.VAL')).toEqual([`R8 PCI_Config ${bus}.1F.3+0x40=0x0`]);
  });

  it("serve a region of the root bridge itself, and one in a device's method", () => {
    const dsdt = root(
      name('_ADR', 0x10000),
      name('_BBN', 3),
      config,
      at('DEV', 0x20001, method('GET', 0, config, ret('VAL'))),
    );
    expect(accessesOf(dsdt, 'PCI0.VAL')).toEqual(['R8 PCI_Config 0.3.1.0+0x40=0x0']);
    expect(accessesOf(dsdt, 'PCI0.DEV.GET')).toEqual(['R8 PCI_Config 0.3.2.1+0x40=0x0']);
  });

  it('follow the secondary bus of each bridge between, once', () => {
    const rig = new Rig().boot(
      root(at('RP', 0x1c0000, at('SW', 0x10000, at('HUB', 0x20000, at('DEV', 1, config))))),
    );
    const set = (bus: number, device: number, address: number, value: number) =>
      rig.acpi.hardware.write({ space: Space.PCI_Config, pci: { bus, device }, address }, value);
    set(0, 0x1c, 0x0e, 0x81);
    set(0, 0x1c, 0x19, 4);
    set(4, 1, 0x0e, 2);
    set(4, 1, 0x19, 6);
    set(6, 2, 0x19, 9);
    rig.acpi.regions.install(Space.PCI_Config, rig.handler('pci'));
    const read = () => rig.acpi.evaluate('PCI0.RP.SW.HUB.DEV.VAL');
    const probe = (count: number, path: string, place: string, register: string, value: string) => [
      `pci activate ${path} ${register} 1`,
      `pci#${count} R8 PCI_Config ${place}+${register}=${value}`,
      `pci#${count} deactivate ${path}`,
    ];
    expect(rig.during(read)).toEqual([
      ...probe(1, '\\PCI0.RP', '0.0.1C.0', '0xE', '0x81'),
      ...probe(2, '\\PCI0.RP', '0.0.1C.0', '0x19', '0x4'),
      ...probe(3, '\\PCI0.RP.SW', '0.4.1.0', '0xE', '0x2'),
      ...probe(4, '\\PCI0.RP.SW', '0.4.1.0', '0x19', '0x6'),
      ...probe(5, '\\PCI0.RP.SW.HUB', '0.6.2.0', '0xE', '0x0'),
      'pci activate \\PCI0.RP.SW.HUB.DEV.CFG 0x40 4',
      'pci#6 R8 PCI_Config 0.6.0.1+0x40=0x0',
    ]);
    expect(rig.during(read)).toEqual(['pci#6 R8 PCI_Config 0.6.0.1+0x40=0x0']);
  });

  describe('with a _BBN that reads configuration space', () => {
    const dsdt = root(
      config,
      method('_BBN', 0, ret('VAL')),
      at('ONE', 0x10000, config),
      at('TWO', 0x20000, config),
    );

    it('read that on bus 0', () => {
      const rig = new Rig({ fill: 5 }).boot(dsdt).watchAccesses();
      expect(rig.during(() => rig.acpi.evaluate('PCI0.ONE.VAL'))).toEqual([
        'R8 PCI_Config 0.0.0.0+0x40=0x5',
        'R8 PCI_Config 0.5.1.0+0x40=0x5',
      ]);
    });

    it('give each of two threads the bus', async () => {
      const { acpi } = new Rig().boot(dsdt);
      acpi.regions.install(Space.PCI_Config, {
        activate: async () => undefined,
        read: async ({ pci }) => pci.bus || 5,
      });
      const buses = [];
      acpi.onAccess(({ pci }) => buses.push(`${pci.bus}:${pci.device}`));
      await Promise.all(['ONE', 'TWO'].map((who) => acpi.evaluateAsync(`PCI0.${who}.VAL`)));
      expect(buses.sort()).toEqual(['0:0', '0:0', '5:1', '5:2']);
    });
  });

  it('count a failing _ADR as 0, with a diagnostic', () => {
    const dsdt = root(device('DEV', method('_ADR', 0, ret('NONE')), config));
    expect(accessesOf(dsdt, 'PCI0.DEV.VAL')).toEqual([
      'diagnostic AE_NOT_FOUND',
      'R8 PCI_Config 0.0.0.0+0x40=0x0',
    ]);
  });
});
