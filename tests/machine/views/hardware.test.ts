import { describe, expect, it } from 'vitest';
import { Acpi, Space } from '../../../src/index.js';
import { codeOf, Rig } from '../../events/rig.js';
import { device, field, region, table } from '../../support/aml.js';
import { MemoryImage } from '../../support/tables.js';

const PORT = { space: Space.SystemIO, address: 0x80 };
const DSDT = table(device('DEV', region('IO', 'SystemIO', 0x80, 2), field('IO', [['VAL', 16]])));

describe('acpi.hardware', () => {
  it('shares the simulated hardware with AML, unheard by onAccess', () => {
    const rig = new Rig().boot(DSDT).watchAccesses();
    rig.acpi.hardware.write({ ...PORT, width: 16 }, 0x1234);
    expect([rig.acpi.hardware.read(PORT), rig.take(), rig.acpi.evaluate('DEV.VAL')]).toEqual([
      0x34n,
      [],
      0x1234n,
    ]);
  });

  it('goes to the handler of a scope, which is activated for the one access', () => {
    const rig = new Rig().boot(DSDT);
    rig.acpi.regions.install(Space.SystemIO, rig.handler('io'), { scope: 'DEV' });
    rig.acpi.hardware.write(PORT, 1);
    rig.acpi.hardware.read({ ...PORT, width: 32, scope: 'DEV.IO' });
    expect(rig.take()).toEqual([
      'io activate (host) 0x80 4',
      'io#1 R32 SystemIO 0x80=0x1',
      'io#1 deactivate (host)',
    ]);
  });

  it.each([
    [{ kind: 'smbus', slave: 1, protocol: 'byte' }, 'command'],
    [{ kind: 'smbus', command: 1, protocol: 'byte' }, 'slave'],
    [{ kind: 'ipmi', command: -1 }, 'command'],
    [{ kind: 'serial-bus', connection: Uint8Array.of(1), command: 1, protocol: 'bytes' }, 'accessLength'],
    [{ kind: 'gpio', connection: Uint8Array.of(1), pinCount: 1 }, 'firstPin'],
    [{ kind: 'gpio', connection: Uint8Array.of(1), firstPin: 0, pinCount: 33 }, 'pinCount'],
  ])('refuses to simulate the request %j', (fields, part) => {
    const request = { write: false, buffer: new Uint8Array(4), ...fields };
    expect(() => new Acpi().hardware.simulated.transfer(request as never)).toThrow(
      `AE_BAD_PARAMETER: the request's ${part} must be an integer`,
    );
  });

  it.each([
    [undefined, 'undefined'],
    [1.5, '1.5'],
    [1n, 'a bigint'],
  ])('says that %s is no fill', (byte, given) => {
    expect(() => new Acpi({ fill: () => byte as never }).hardware.read(PORT)).toThrow(
      `the fill function must return a byte, but gave ${given} for 0x80`,
    );
  });

  it('fills in a partial PCI address', () => {
    const { hardware } = new Acpi();
    hardware.write({ space: Space.PCI_Config, address: 4, pci: { device: 2, bus: undefined } }, 7);
    const read = (pci) => hardware.read({ space: Space.PCI_Config, address: 4, pci });
    expect([read({ segment: 0, bus: 0, device: 2, function: 0 }), read(undefined)]).toEqual([7n, 0n]);
  });

  it('waits for a handler in its Async forms only', async () => {
    const { hardware, regions } = new Acpi();
    const { read, write } = hardware.simulated;
    regions.install(Space.SystemIO, {
      read: async (access) => read(access),
      write: async (access) => write(access),
    });
    await hardware.writeAsync(PORT, 9);
    expect([await hardware.readAsync(PORT), codeOf(() => hardware.read(PORT))]).toEqual([9n, 'AE_SUPPORT']);
  });

  it("keeps an open range's windows until it is closed", () => {
    const memory = new MemoryImage();
    const range = new Acpi({ memory }).hardware.open({
      space: Space.SystemMemory,
      address: 0x1ffc,
      length: 8,
    });
    range.writeBytes(2, Uint8Array.of(1, 2, 3));
    range.write(6, 16, 0x0504);
    expect([range.read(4, 32), range.readBytes(1, 3)]).toEqual([0x05040003n, Uint8Array.of(0, 1, 2)]);
    expect(codeOf(() => range.read(7, 16))).toBe('AE_AML_REGION_LIMIT');
    range.close();
    range.close();
    expect(memory.transcript()).toEqual(['map 0x1FFC 4', 'map 0x2000 4', 'unmap 0x1FFC 4', 'unmap 0x2000 4']);
    expect(codeOf(() => range.read(0))).toBe('AE_NOT_EXIST');
  });
});

it('refuses a range that goes past the end of the address space', () => {
  const { hardware } = new Acpi();
  const last = { space: Space.SystemMemory, address: 2n ** 64n - 1n };
  expect(hardware.open({ ...last, length: 1 }).read(0, 8)).toBe(0n);
  expect(() => hardware.open({ ...last, length: 2 })).toThrow(
    'AE_BAD_ADDRESS: 2 bytes at 0xFFFFFFFFFFFFFFFF',
  );
});
