import { describe, expect, it } from 'vitest';
import { boot, Space } from '../../src/index.js';
import { Rig } from '../events/rig.js';
import {
  arg,
  buffer,
  device,
  encode,
  field,
  method,
  name,
  raw,
  region,
  ret,
  store,
  table,
} from '../support/aml.js';
import { failure } from '../support/tables.js';

const accessAs = (attribute: number) => raw(0x01, 5, attribute);
const accessBytes = (attribute: number, length: number) => raw(0x03, 5, attribute, length);
const connection = (...bytes: number[]) => encode([raw(0x02), buffer(bytes)]);
const bytes = (length: number, ...start: number[]) => Uint8Array.from({ length }, (_, i) => start[i] ?? 0);
/** `SEND` gives the reply to a write. */
const bus = (space, address: number, units) =>
  table([
    region('BUS', space, address, 0x100),
    field('BUS', units, { access: 'Buffer' }),
    method('SEND', 1, ret(store(arg(0), 'VAL'))),
  ]);

/** Records each request as it came, and passes it to the simulated default. */
function spy(dsdt: Uint8Array, space: number) {
  const acpi = boot(dsdt);
  const requests = [];
  acpi.regions.install(space, {
    transfer(request) {
      requests.push({ ...request, buffer: request.buffer.slice() });
      acpi.hardware.simulated.transfer(request);
    },
  });
  return { acpi, requests };
}
const FROM = { region: '\\BUS', field: '\\VAL' };

describe('spaces of plain storage', () => {
  it.each([
    ['SystemMemory', 'SystemMemory '],
    ['SystemIO', 'SystemIO '],
    ['PCI_Config', 'PCI_Config 0.0.0.0+'],
    ['EmbeddedControl', 'EmbeddedControl '],
    ['SystemCMOS', 'SystemCMOS '],
    ['PciBarTarget', 'PciBarTarget 0.0.0.0+'],
    [0x80, '0x80 '],
    [0xff, '0xFF '],
  ] as const)('%s reads as the fill, and then as written', (space, prefix) => {
    const rig = new Rig({ fill: 0xa5 })
      .boot(table([region('RAM', space, 0x10, 1), field('RAM', [['VAL', 4]])]))
      .watchAccesses();
    rig.acpi.write('VAL', 3);
    expect(rig.acpi.evaluate('VAL')).toBe(3n);
    expect(rig.take()).toEqual([`R8 ${prefix}0x10=0xA5`, `W8 ${prefix}0x10=0xA3`, `R8 ${prefix}0x10=0xA3`]);
  });

  it("keep a PCI function's configuration space apart from its BAR, and from other functions", () => {
    const pci = (who: string, address: number) =>
      device(
        who,
        name('_ADR', address),
        region('CFG', 'PCI_Config', 0, 1),
        field('CFG', [['C', 8]]),
        region('BAR', 'PciBarTarget', 0, 1),
        field('BAR', [['B', 8]]),
      );
    const acpi = boot(table([pci('ONE', 1), pci('TWO', 2)]), { fill: (space) => space });
    acpi.write('ONE.C', 0x55);
    expect(['ONE.C', 'ONE.B', 'TWO.C', 'TWO.B'].map((path) => acpi.evaluate(path))).toEqual([
      0x55n,
      6n,
      2n,
      6n,
    ]);
  });
});

describe('typed requests', () => {
  it.each([
    ['quick', 0x02, [0, 0]],
    ['send-receive', 0x04, [0, 1, 7]],
    ['byte', 0x06, [0, 1, 7]],
    ['word', 0x08, [0, 2, 7, 8]],
    ['block', 0x0a, [0, 3, 7, 8, 9]],
    ['process-call', 0x0c, [0, 2, 7, 8]],
    ['block-process-call', 0x0d, [0, 3, 7, 8, 9]],
  ])('SMBus %s', (protocol, attribute, readBack) => {
    const { acpi, requests } = spy(
      bus('SMBus', 0x0b00, [accessAs(attribute), 0x0d * 8, ['VAL', 8]]),
      Space.SMBus,
    );
    expect(acpi.evaluate('SEND', Uint8Array.of(0xff, 3, 7, 8, 9))).toEqual(bytes(34, 0, 3, 7, 8, 9));
    expect(acpi.evaluate('VAL')).toEqual(bytes(34, ...readBack));
    const asked = { kind: 'smbus', slave: 0x0b, command: 0x0d, protocol, ...FROM };
    expect(requests).toEqual([
      { ...asked, write: true, buffer: bytes(34, 0xff, 3, 7, 8, 9) },
      { ...asked, write: false, buffer: bytes(34) },
    ]);
  });

  it.each([
    ['word', accessAs(0x08), 0, 4, [0, 2, 7, 8]],
    ['block', accessAs(0x0a), 0, 257, [0, 1, 7]],
    ['bytes', accessBytes(0x0b, 2), 2, 257, [0, 2, 7, 8]],
    ['raw-bytes', accessBytes(0x0e, 2), 2, 257, [0, 2, 7, 8]],
  ])('GenericSerialBus %s', (protocol, access, accessLength, size, readBack) => {
    const { acpi, requests } = spy(
      bus('GenericSerialBus', 0, [connection(0x8e, 1), access, 4 * 8, ['VAL', 8]]),
      Space.GenericSerialBus,
    );
    acpi.write('VAL', Uint8Array.of(0, 1, 7, 8));
    expect(acpi.evaluate('VAL')).toEqual(bytes(size, ...readBack));
    const asked = {
      kind: 'serial-bus',
      connection: Uint8Array.of(0x8e, 1),
      command: 4,
      protocol,
      accessLength,
      ...FROM,
    };
    expect(requests).toEqual([
      { ...asked, write: true, buffer: bytes(size, 0, 1, 7, 8) },
      { ...asked, write: false, buffer: bytes(size) },
    ]);
  });

  it('IPMI', () => {
    const { acpi, requests } = spy(bus('IPMI', 0x3000, [0xc1 * 8, ['VAL', 8]]), Space.IPMI);
    expect(acpi.evaluate('SEND', Uint8Array.of(0xff, 1, 7))).toEqual(bytes(66, 0, 1, 7));
    expect(requests).toEqual([
      { kind: 'ipmi', command: 0x30c1, write: true, buffer: bytes(66, 0xff, 1, 7), ...FROM },
    ]);
  });

  it('GPIO, whose pins count from each connection', () => {
    const units = [connection(0x8c, 1), ['OTHR', 5], connection(0x8c, 2), ['PIN0', 1], ['VAL', 3]] as const;
    const { acpi, requests } = spy(
      table([region('BUS', 'GeneralPurposeIO', 0, 2), field('BUS', units)]),
      Space.GeneralPurposeIO,
    );
    acpi.write('VAL', 0b101);
    expect(requests).toEqual([
      {
        kind: 'gpio',
        connection: Uint8Array.of(0x8c, 2),
        firstPin: 1,
        pinCount: 3,
        write: true,
        buffer: Uint8Array.of(5),
        ...FROM,
      },
    ]);
    expect(['VAL', 'PIN0', 'OTHR'].map((path) => acpi.evaluate(path))).toEqual([5n, 0n, 0n]);
  });

  it('PCC, which is sent when the command is written', () => {
    const dsdt = table([region('BUS', 'PCC', 2, 20), field('BUS', [12 * 8, ['VAL', 32], ['DATA', 32]])]);
    const { acpi, requests } = spy(dsdt, Space.PCC);
    acpi.write('DATA', 7);
    expect(requests).toEqual([]);
    acpi.write('VAL', 1);
    expect(requests).toEqual([
      { kind: 'pcc', subspace: 2, write: true, buffer: bytes(20, ...bytes(12), 1, 0, 0, 0, 7), ...FROM },
    ]);
    expect(acpi.evaluate('DATA')).toBe(7n);
    acpi.regions.remove(Space.PCC);
    acpi.regions.install(Space.PCC, { transfer: ({ buffer }) => buffer.fill(9, 16, 17) });
    acpi.write('VAL', 1);
    expect(acpi.evaluate('DATA')).toBe(9n);
  });

  it.each([
    ['FFixedHW', 'fixed-hardware', 256, 0xff],
    ['PlatformRtMechanism', 'platform-runtime', 26, 0],
  ])('%s', (space, kind, size, status) => {
    const { acpi, requests } = spy(bus(space, 0, [['VAL', 8]]), Space[space]);
    expect(acpi.evaluate('SEND', Uint8Array.of(0xff, 7))).toEqual(bytes(size, status, 7));
    expect(requests).toEqual([{ kind, write: true, buffer: bytes(size, 0xff, 7), ...FROM }]);
  });

  describe('replies', () => {
    const dsdt = bus('SMBus', 0x0b00, [accessAs(0x08), ['VAL', 8]]);
    const answering = (reply: unknown) => {
      const acpi = boot(dsdt);
      acpi.regions.install(Space.SMBus, { transfer: () => reply });
      return acpi;
    };

    it('come from the default without any handler, and reach onAccess', () => {
      const acpi = boot(dsdt, { fill: 0x11 });
      const heard = [];
      acpi.onAccess(({ request }) => heard.push(request));
      const reply = bytes(34, 0, 2, 0x11, 0x11);
      expect(acpi.evaluate('VAL')).toEqual(reply);
      expect(heard).toEqual([
        { kind: 'smbus', slave: 0x0b, command: 0, protocol: 'word', write: false, buffer: reply },
      ]);
    });

    it('may be returned, also in a promise', async () => {
      expect(answering(Uint8Array.of(0, 2, 5)).evaluate('VAL')).toEqual(bytes(34, 0, 2, 5));
      expect(await answering(Promise.resolve(Uint8Array.of(0x10))).evaluateAsync('VAL')).toEqual(
        bytes(34, 0x10),
      );
    });

    it('must be bytes that fit', () => {
      expect(failure(() => answering(bytes(35)).evaluate('VAL'))).toMatch(
        /^AE_BUFFER_OVERFLOW.*35 bytes, but 34 fit/,
      );
      expect(failure(() => answering([0, 2, 5]).evaluate('VAL'))).toMatch(
        /^AE_BAD_VALUE.*Uint8Array, not an Array/,
      );
    });
  });
});
