import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeResources, describeResource, formatResources } from '../../../src/index.js';
import { splitTemplate } from '../../../src/parser/resource-template.js';
import { bootFixture } from '../../support/fixtures.js';
import { failure } from '../../support/tables.js';

const acpi = bootFixture('resources/descriptors');
const source = readFileSync(
  new URL('../../../asl-fixtures/resources/descriptors.asl', import.meta.url),
  'utf8',
);
const NAMES = ['SMAL', 'LARG', 'ADDR', 'CONN'];
const compiled = (name) => acpi.evaluate(name) as Uint8Array;
const bytes = (digits) => Uint8Array.from(Buffer.from(digits.replaceAll(' ', ''), 'hex'));
const template = (digits) => bytes(`${digits} 7900`);

/** As iasl 20260408 compiles them. Debian's is too old. */
const NEWER = [
  [
    'Csi2Bus (DeviceInitiated, 0x01, 0x05, "\\\\CSI0", 0x02, ResourceConsumer, , RawDataBuffer (0x01) {0x07})',
    '8e1000 010204031500010100 07 5c4353493000',
    'CSI-2 port 5 on \\CSI0, D-PHY',
  ],
  [
    'ClockInput (0x00000064, 0x0003, MHz, Variable, "\\\\CLK0", 0x02)',
    '931000 010500030064000000 02 5c434c4b3000',
    'Clock 100/3 MHz on \\CLK0, variable',
  ],
  ['ClockInput (0x00008000, 0x0001, Hz, Fixed)', '930a00 010000010000800000 00', 'Clock 32768 Hz'],
  ['DWordPcc (0x05)', '871700 0a0c00 00000000 05000000 05000000 00000000 01000000', 'PCC subspace 5'],
  [
    'DWordPcc (0xFF, 0x02, "\\\\PCC0")',
    '871e00 0a0c00 00000000 ff000000 ff000000 00000000 01000000 02 5c5043433000',
    'PCC subspace 255 on \\PCC0',
  ],
];

/** A template of the fixture's first descriptor of a kind, with some bytes changed. */
function changed(kind, changes) {
  const found = NAMES.flatMap((name) => splitTemplate(compiled(name)).descriptors).find(
    (each) => each.kind === kind,
  );
  return Object.assign(Uint8Array.of(...(found?.bytes ?? []), 0x79, 0), changes);
}

describe('formatResources', () => {
  test.each(NAMES)('gives back the source that iasl compiled to %s', (name) => {
    const lines = formatResources(compiled(name))?.map((line) => `        ${line}\n`);
    expect(source).toContain(`Name (${name}, ResourceTemplate () {\n${lines?.join('')}    })`);
  });

  test.each(NEWER)('prints %s', (asl, digits, line) => {
    expect(formatResources(template(digits))).toEqual([asl]);
    expect(decodeResources(template(digits)).map(describeResource)).toEqual([line]);
  });

  test.each([
    ['880d00 0a0c00 0000 0500 0500 0000 0100', 'PCC subspace 5', { size: 'Word', resourceType: 10 }],
    ['871700 0a0c00 00000000 05000000 06000000 00000000 02000000', 'PCC subspace 5-6', { maximum: 6n }],
    ['871700 0a0d00 00000000 05000000 05000000 00000000 01000000', 'PCC subspace 5', { consumer: true }],
    [
      '8e1500 020001020050010600 801a0600 2c00 5c4932433000',
      'I2C address 0x2C on \\I2C0, 400 kHz, LVR 0x50',
      { lvr: 0x50 },
    ],
  ])('has no macro for %s, which is decoded as %s', (digits, line, fields) => {
    const resources = decodeResources(template(digits));
    expect(resources).toMatchObject([fields]);
    expect(resources.map(describeResource)).toEqual([line]);
    expect(formatResources(template(digits))).toBeUndefined();
  });

  test('an empty template has no lines', () => {
    expect(formatResources(template(''))).toEqual([]);
  });

  test.each([
    ['bytes after the end tag', bytes('220200 7900 00')],
    ['a checksum', bytes('220200 7963')],
    ['a reserved bit', template('23 0200 80')],
    ['a reserved value', template('2a 01 03')],
    ['dependent functions left open', template('30')],
    ['an end without a start', template('38')],
    ['a reserved priority', template('3103 38')],
    ['no interrupt', template('890600 0100 00000000')],
    ['an interrupt twice', template('890a00 0102 05000000 05000000')],
    ['a source without a terminator', template('890800 0101 05000000 00 41')],
    ['padding after the source', template('890a00 0101 05000000 00 410000')],
    ['memory in a Word descriptor', changed(0x88, { 3: 0 })],
    ['a vendor offset of 0', changed(0x8c, { 19: 0 })],
    ['a later revision', changed(0x8c, { 3: 2 })],
    ["a vendor's serial bus", changed(0x8e, { 5: 0xc0 })],
  ])('%s decodes, but has no ASL', (_, given) => {
    expect(decodeResources(given)).not.toEqual([]);
    expect(formatResources(given)).toBeUndefined();
  });
});

describe('decodeResources', () => {
  test('gives numbers in bytes, and 64 bits exactly', () => {
    expect(decodeResources(compiled('LARG'))[0]).toEqual({
      kind: 'Memory24',
      writable: false,
      minimum: 0xc0000,
      maximum: 0xd0000,
      alignment: 0x100,
      length: 0x4000,
    });
    expect(decodeResources(compiled('ADDR'))[7]).toMatchObject({
      kind: 'MemoryRange',
      size: 'QWord',
      consumer: false,
      maximum: 2n ** 64n - 1n,
      caching: 'Prefetchable',
    });
  });

  test('gives records that share no memory with the template', () => {
    const given = Buffer.from(compiled('CONN'));
    const [, gpio] = decodeResources(given);
    expect(given).toEqual(Buffer.from(compiled('CONN')));
    given.fill(0);
    expect(gpio).toEqual({
      kind: 'GpioIo',
      pins: [1, 0x102],
      source: { path: '\\GPI0', index: 1 },
      consumer: false,
      shared: true,
      wake: false,
      pull: 0x80,
      debounce: 1,
      driveStrength: 2,
      restriction: 'IoRestrictionOutputOnly',
      vendorData: bytes('aabb'),
    });
  });

  test.each([
    [bytes(''), 'has no end tag'],
    [
      changed(0x89, { 4: 2 }),
      'the descriptor 0x89 at offset 0x0 has an interrupt list that ends at byte 13 of its 9',
    ],
    [changed(0x8c, { 4: 2 }), 'unknown GPIO connection type 0x02'],
    [changed(0x8c, { 14: 4 }), 'a pin table at byte 4, among its fixed fields'],
    [changed(0x8c, { 14: 30 }), 'a pin table that ends before it starts'],
    [changed(0x8c, { 18: 1 }), 'a pin table that ends at byte 281'],
    [changed(0x8c, { 21: 1 }), 'vendor data that ends at byte 32 of its 31'],
    [changed(0x91, { 11: 0xff }), 'a label that ends at byte 255'],
    [changed(0x8e, { 5: 9 }), 'unknown serial bus type 0x09'],
    [changed(0x8e, { 10: 5 }), 'has 5 bytes of bus data, and needs 6'],
    [changed(0x8e, { 11: 1 }), 'vendor data that ends at byte 274'],
  ])('names the fault: %#', (given, message) => {
    expect(failure(() => decodeResources(given))).toContain(message);
    expect(formatResources(given)).toBeUndefined();
  });

  test('refuses what is not a buffer', () => {
    expect(failure(() => decodeResources(undefined))).toContain('must be a Buffer');
  });

  test('a damaged template gives records or an AmlError', () => {
    const sound = [...NAMES.map(compiled), ...NEWER.map(([, digits]) => template(digits))];
    const single = sound
      .flatMap((each) => splitTemplate(each).descriptors)
      .map((each) => Uint8Array.of(...each.bytes, 0x79, 0));
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(
        fc.constantFrom(...sound, ...single),
        damage,
        fc.option(fc.nat(60)),
        (original, changes, cut) => {
          const given = original.slice(0, cut ?? undefined);
          for (const [at, value] of changes) given[at % given.length] = value;
          let lines: string[] = [];
          const failed = failure(() => (lines = decodeResources(given).map(describeResource)));
          const asl = formatResources(given);
          if (failed) expect(asl).toBeUndefined();
          expect([...lines, ...(asl ?? [])].join('')).not.toMatch(/\p{Cc}|undefined|NaN/u);
        },
      ),
      { numRuns: 3000 },
    );
  });
});

test('describeResource has a line for each descriptor', () => {
  expect(NAMES.flatMap((name) => decodeResources(compiled(name)).map(describeResource)))
    .toMatchInlineSnapshot(`
    [
      "Alternative, priority 0",
      "IRQ 3 15, level, active low, shared, wake",
      "DMA channel 0 7, bus master",
      "Alternative, priority 1",
      "IRQ none, edge, active high",
      "End of alternatives",
      "I/O 0x3F8-0x3FF",
      "I/O 0x60",
      "DMA channel 4, request line 24",
      "Vendor data, 2 bytes",
      "Memory of length 0x4000 at a base from 0xC0000 to 0xD0000, read-only",
      "Memory of length 0x2000 at a base from 0x80000000 to 0x90000000",
      "Memory 0xFED00000-0xFED003FF",
      "Register FFixedHW 0x20, 1 bit, from bit 2",
      "Vendor data, 3 bytes",
      "Interrupt 32, edge, active high",
      "Interrupt 33 65536 on \\GIC, level, active low, shared, wake",
      "Bus 0x0-0xFF, producer",
      "I/O 0xD00-0xFFFF, producer",
      "Space 0xC0 0x10-0xFF on PCI0, length 0x20",
      "I/O 0x1000-0x1FFF, translated by 0x3EFF0000",
      "Memory 0xA0000-0xBFFFF on ^PCI0, producer",
      "Space 0xC1 0x10-0xFF, length 0x0",
      "I/O 0x0-0xFFFF, producer",
      "Memory 0xFFFFFF0000000000-0xFFFFFFFFFFFFFFFF, prefetchable, producer",
      "Space 0xFF 0x1-0x2",
      "I/O 0x100-0x1FF",
      "Memory 0x100000000-0x1FFFFFFFF, read-only",
      "Space 0xC2 0x4-0x7",
      "GPIO interrupt 18 on \\GPI0, edge, active both, wake, pull-up",
      "GPIO 1 258 on \\GPI0, output, pull 0x80",
      "I2C address 0x2C on \\I2C0, 400 kHz",
      "I2C address 0x150 on \\I2C0, 100 kHz, 10-bit",
      "SPI chip select 0 on \\SPI0, 8 MHz, 8 bits",
      "SPI chip select 1 on \\SPI0, 1 MHz, 16 bits",
      "UART on \\URT0, 115200 baud, 8N1",
      "UART on \\URT0, 9600 baud, 7O1.5",
      "Pin 2 3 on \\GPI0, function 5, pull-down",
      "Pin 4 on \\GPI0, setting 0x01 = 10000",
      "Pin group "uart", pin 5 6",
      "Pin group "uart" on \\GPI0, function 1",
      "Pin group "uart" on \\GPI0, setting 0x80 = 2",
    ]
  `);
});

test.each([[undefined], ['IO'], [{ kind: 'Other' }], [{ kind: 'IO' }]])('%j cannot be described', (given) => {
  expect(() => describeResource(given)).toThrow('must be one that decodeResources gave');
});
