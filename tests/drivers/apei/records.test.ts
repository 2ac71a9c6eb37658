import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  announceApei,
  buildRecord,
  describeErrorInterfaces,
  formatRecord,
  formatStatusBlock,
  openErrorStore,
  openInjector,
  readBootErrors,
  simulateErrorStore,
  simulateInjector,
  decodeHest,
  decodeRecord,
  decodeStatusBlock,
} from '../../../src/drivers/apei/index.js';
import { decodeBert } from '../../../src/drivers/apei/bert.js';
import { textToBytes } from '../../../src/core/bytes.js';
import { Acpi, boot, encodeUuid } from '../../../src/index.js';
import { arg, buffer, method, ret, table } from '../../support/aml.js';
import { buildTable, failure, join, MemoryImage } from '../../support/tables.js';
import {
  bert,
  blockEntry,
  gas,
  genericSource,
  hest,
  MEMORY_ERROR,
  statusBlock,
  struct,
} from './records-support.js';

const OTHER = '01234567-89ab-cdef-0123-456789abcdef';
const RECORD = buildRecord({
  id: 7,
  sections: [
    { type: 'memory', data: MEMORY_ERROR },
    { type: OTHER, data: Uint8Array.of(1, 0xab), severity: 'fatal' },
  ],
});
const BLOCK = statusBlock([blockEntry(), blockEntry([0x26, 0x09, 0x15, 1, 0x14, 0x03, 0x26, 0x20])], [9, 8]);
const BANK = struct(
  28,
  [0, [5, 1, 2]],
  [4, 4, 0x400],
  [8, 8, 0xffn],
  [16, 4, 0x401],
  [20, 4, 0x402],
  [24, 4, 0x403],
);
const SOURCES = [
  struct(68, [2, 2, 1], [6, [5, 1]], [16, 8, 0x11], [24, 8, 0x22], [32, 1, 1], [40, BANK]),
  struct(76, [0, 2, 1], [16, 1, 5], [44, 1, 1], [48, BANK]),
  struct(20, [0, 2, 2], [8, 4, 3], [12, 4, 4], [16, 4, 99]),
  struct(48, [0, 2, 6], [16, 4, 0x0102_03], [20, 2, 4], [22, 2, 5], [44, 4, 7]),
  struct(44, [0, 2, 7], [6, 1, 2], [28, 4, 1], [32, 4, 2], [36, 4, 3], [40, 4, 4]),
  struct(56, [0, 2, 8], [44, 4, 1], [48, 4, 2], [52, 4, 3]),
  genericSource(1, [4, 2, 6]),
  join(genericSource(2, [0, 2, 10]), gas(0x6000), struct(16, [0, 8, 0xfe], [8, 8, 1])),
  struct(48, [0, 2, 11], [20, 4, 500]),
];

const patched = (bytes, offset, ...values) => struct(bytes.length, [0, bytes], [offset, values]);
const fieldsOf = (type, data) =>
  decodeRecord(buildRecord({ id: 1, sections: [{ type, data }] })).sections[0].fields;
/** Each byte holds its own offset, so a field shows where it was read. */
const counting = (length, valid) => struct(length, [0, Array.from({ length }, (_, i) => i)], [0, 8, valid]);

function machine(tables, options = {}) {
  const acpi = new Acpi(options);
  acpi.tables.install(tables);
  return acpi;
}

describe('CPER records', () => {
  it('prints known sections in fields and others in hex', () => {
    expect(formatRecord(decodeRecord(RECORD)).split('\n')).toEqual([
      'record 0x7: corrected, revision 0x100, 354 bytes',
      '  memory section: corrected',
      '    errorType: single-bit ECC',
      '    address: 0x12345000',
      `  ${OTHER} section: fatal`,
      '    data:',
      '      0000: 01 AB',
    ]);
  });

  it('reads back what was built', () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.array(fc.uint8Array()), (id, bodies) => {
        const sections = bodies.map((data) => ({ type: OTHER, data }));
        expect(decodeRecord(buildRecord({ id, sections }))).toMatchObject({ id, sections });
      }),
    );
  });

  it('decodes memory sections of both sizes', () => {
    expect(fieldsOf('memory', counting(80, 0x3f_ffff))).toMatchObject({
      address: 0x1716151413121110n,
      node: 0x2120,
      row: 0x1_2b2a,
      bankGroup: 39,
      bankAddress: 38,
      chipId: 2,
      rank: 0x4b4a,
      moduleHandle: 0x4f4en,
      errorType: 'reserved (72)',
    });
    expect(fieldsOf('memory', counting(73, 0x100))).toEqual({ row: 0x2b2a });
    expect(() => fieldsOf('memory', counting(73, 0x8000))).toThrow('marks fields as valid that need 80');
    expect(() => fieldsOf('memory', counting(72, 0))).toThrow('has 72 bytes, but needs 73');
  });

  it('decodes processor and PCIe sections', () => {
    const processor = struct(
      192,
      [0, counting(192, 0x1fff)],
      [8, [0, 2, 4, 1, 9, 3]],
      [24, textToBytes('Xeon\0')],
    );
    expect(fieldsOf('processor', processor)).toMatchObject({
      processorType: 'IA32/X64',
      instructionSet: 'X64',
      errorType: ['bus'],
      operation: 'data read',
      flags: ['restartable', 'corrected'],
      level: 3,
      brand: 'Xeon',
      processorId: 0x9f9e9d9c9b9a9998n,
      instructionPointer: 0xbfbebdbcbbbab9b8n,
    });
    expect(fieldsOf('pcie', patched(counting(208, 0xff), 8, 4, 0, 0, 0, 1, 3))).toMatchObject({
      portType: 'root port',
      version: '3.1',
      vendorId: 0x1918n,
      classCode: 0x1e1d1cn,
      function: 31,
      device: 32,
      segment: 0x2221,
      bus: 35,
      slot: 0x2625 >> 3,
      uncorrectableStatus: 0x77767574n,
      correctableStatus: 0x83828180n,
    });
  });

  // The bit numbers are those of Linux's cper.h and EDK II's Cper.h.
  it.each([
    [
      'memory',
      80,
      'errorStatus address addressMask node card module bank device row column bitPosition requestor responder target errorType rank cardHandle moduleHandle row bankGroup bankAddress chipId',
    ],
    [
      'processor',
      192,
      'processorType instructionSet errorType operation flags level version brand processorId target requestor responder instructionPointer',
    ],
    [
      'pcie',
      208,
      'portType version command vendorId serialNumber secondaryStatus capability uncorrectableStatus',
    ],
  ])('knows what each valid bit of a %s section stands for', (type, size, names) => {
    const first = (bit) => Object.keys(fieldsOf(type, struct(size, [0, 8, 1n << BigInt(bit)])))[0];
    expect(
      Array.from({ length: 64 }, (_, bit) => first(bit))
        .join(' ')
        .trim(),
    ).toBe(names);
  });

  it('knows the valid bits and flags of the header and of a descriptor', () => {
    const added = (offset, value, part = (record) => record) =>
      Object.keys(part(decodeRecord(patched(RECORD, offset, value)))).filter(
        (key) => !(key in part(decodeRecord(RECORD))),
      );
    expect([1, 2, 4].map((bit) => added(16, bit))).toEqual([['platformId'], ['timestamp'], ['partitionId']]);
    expect([1, 2].map((bit) => added(138, bit, ({ sections }) => sections[0]))).toEqual([
      ['fruId'],
      ['fruText'],
    ]);
    const { flags, sections } = decodeRecord(patched(patched(RECORD, 104, 0xf), 140, 0xff, 1));
    expect(flags).toEqual(['recovered', 'previous boot', 'simulated', 'bit 3']);
    expect(sections[0].flags.join()).toBe(
      'primary,containment warning,reset,threshold exceeded,not accessible,latent,propagated,overflow,bit 8',
    );
  });

  it('prints only what was decoded', () => {
    for (const wrong of [undefined, RECORD, decodeStatusBlock(BLOCK)])
      expect(failure(() => formatRecord(wrong))).toContain('must be what decodeRecord gives');
    for (const wrong of [null, BLOCK, decodeRecord(RECORD)])
      expect(failure(() => formatStatusBlock(wrong))).toContain('must be what decodeStatusBlock gives');
  });

  it.each([
    ['1108150019011814', '2024-01-25T21:08:17'],
    ['3b3b17011f0c6313', '1999-12-31T23:59:59'],
    ['0000000001010015', '2100-01-01T00:00:00'],
    ['1708210025012420', '2024-01-25T21:08:17'],
    ['1108150019016414', '0x1464011900150811'],
    ['1108180019011814', '0x1418011900180811'],
  ])('reads the timestamp %s, in binary or BCD, as %s', (digits, text) => {
    const time = [...Buffer.from(digits, 'hex')];
    expect(decodeRecord(patched(patched(RECORD, 16, 2), 24, ...time)).timestamp).toBe(text);
  });

  it('gives a timestamp that is no BCD date as a number', () => {
    expect(decodeRecord(patched(patched(RECORD, 16, 2), 24, 0xff, 0x5e)).timestamp).toBe(
      '0x0000000000005EFF',
    );
  });

  it.each([
    [0, [0x58], 'starts with "XPER"'],
    [6, [0], 'signature ends with 0xFFFFFF00'],
    [10, [9], 'a header with 9 sections needs 776'],
    [12, [4], 'the record has severity 0x4'],
    [128, [0, 0], "is outside the record's body"],
    [204, [3], "is outside the record's body"],
    [200, [0x11, 1], 'overlaps another section'],
  ])('names damage at offset %i', (offset, values, message) => {
    expect(failure(() => decodeRecord(patched(RECORD, offset, ...values)))).toContain(message);
  });

  it.each([
    undefined,
    {},
    { id: -1 },
    { id: 1, severity: 'bad' },
    { id: 1, sections: 3 },
    { id: 1, sections: [null] },
    { id: 1, sections: [{ type: 'ram', data: MEMORY_ERROR }] },
    { id: 1, sections: [{ type: 'memory' }] },
  ])('refuses bad options %#', (options) => {
    expect(failure(() => buildRecord(options))).toContain('AE_BAD_PARAMETER');
  });
});

describe('status blocks', () => {
  it('reads entries of both header sizes, and raw data', () => {
    const block = decodeStatusBlock(BLOCK);
    expect(block).toMatchObject({
      length: BLOCK.length,
      status: ['correctable'],
      rawData: Uint8Array.of(9, 8),
    });
    expect(block.sections.map(({ timestamp, fields }) => [timestamp, fields.address])).toEqual([
      [undefined, 0x12345000n],
      ['2026-03-14T15:09:26', 0x12345000n],
    ]);
    expect(formatStatusBlock(block)).toContain('fruText: DIMM\\x1B1');
  });

  it('names lengths that disagree', () => {
    expect(() => decodeStatusBlock(patched(BLOCK, 4, 20, 0))).toThrow('raw data starts at 20, before');
    expect(() => decodeStatusBlock(patched(statusBlock(), 12, 143))).toThrow(
      'entry 0 of the status block needs 144 bytes',
    );
    expect(() => decodeStatusBlock(statusBlock([blockEntry(), new Uint8Array(5)]))).toThrow(
      'entry 1 of the status block needs 64',
    );
  });
});

describe('BERT', () => {
  it('reads each block, and clears them only when asked', () => {
    const memory = new MemoryImage().place(0x1000n, join(BLOCK, BLOCK));
    const acpi = machine(bert(0x1000, 1024), { memory });
    expect(readBootErrors(acpi).blocks).toHaveLength(2);
    expect(readBootErrors(acpi, { clear: true }).blocks).toHaveLength(2);
    expect(readBootErrors(acpi)).toEqual({ address: 0x1000n, length: 1024, blocks: [], faults: [] });
    expect(memory.mapped).toEqual([]);
  });

  it('keeps the blocks before one that overruns the region', () => {
    const memory = new MemoryImage().place(0x1000n, join(BLOCK, BLOCK));
    const { blocks, faults } = readBootErrors(machine(bert(0x1000, BLOCK.length + 30), { memory }));
    expect(blocks).toHaveLength(1);
    expect(faults).toEqual([expect.stringContaining('declares 318 bytes, but 30 are left')]);
  });

  it('bounds what it reads of a huge region', () => {
    expect(readBootErrors(machine(bert(0x1000, 0xffff_ffff), { fill: 1 })).faults[0]).toContain(
      'ends past the 4194304 bytes',
    );
  });

  it('refuses a region that cannot be', () => {
    expect(() => decodeBert(bert(0x1000, 19))).toThrow('a status block needs 20');
    expect(() => decodeBert(bert(0, 20))).toThrow('address 0');
    expect(() => decodeBert(bert(2n ** 64n - 19n, 20))).toThrow('passes the end of memory');
    expect(() => readBootErrors(new Acpi())).toThrow('no BERT');
  });
});

describe('HEST', () => {
  it('reads every type of source', () => {
    const banks = [
      {
        number: 5,
        clearOnInit: false,
        statusFormat: 2,
        controlMsr: 0x400,
        controlData: 0xffn,
        statusMsr: 0x401,
        addressMsr: 0x402,
        miscMsr: 0x403,
      },
    ];
    expect(decodeHest(hest(SOURCES))).toMatchObject({
      faults: [],
      sources: [
        {
          type: 'machine-check',
          id: 1,
          enabled: true,
          firmwareFirst: true,
          ghesAssist: true,
          globalCapability: 0x11n,
          globalControl: 0x22n,
          banks,
        },
        { type: 'corrected-machine-check', enabled: false, notification: { type: 'CMCI' }, banks },
        { type: 'nmi', recordsToPreallocate: 3, maxSectionsPerRecord: 4, maxRawDataLength: 99 },
        { type: 'aer-root-port', segment: 0x102, bus: 3, device: 4, function: 5, rootErrorCommand: 7 },
        {
          type: 'aer-endpoint',
          global: true,
          uncorrectableMask: 1,
          uncorrectableSeverity: 2,
          correctableMask: 3,
          advancedControl: 4,
        },
        { type: 'aer-bridge', secondaryMask: 1, secondarySeverity: 2, secondaryControl: 3 },
        {
          type: 'generic',
          relatedId: 6,
          statusAddress: { address: 0x5000n },
          notification: { type: 'SCI' },
          statusBlockLength: 1024,
        },
        { type: 'generic-v2', ackRegister: { address: 0x6000n }, ackPreserve: 0xfen, ackWrite: 1n },
        { type: 'deferred-machine-check', notification: { type: 'polled', pollInterval: 500 }, banks: [] },
      ],
    });
  });

  it.each([
    ['declares 2 sources, but ends after 1', hest([genericSource(1)], 2)],
    ['has the unknown type 3', hest([struct(20, [0, 2, 3])])],
    ['needs 76 bytes, but 48 are left', hest([struct(48, [0, 2, 1], [44, 1, 1])])],
    ['ID 0x1 of another enabled', hest([genericSource(1), genericSource(1, [7, 1, 0]), genericSource(1)])],
    ['is all zeros', hest([new Uint8Array(40)])],
    ['data is left in the 64 bytes', hest([genericSource(1)], 0)],
    ['status register at address 0', hest([genericSource(1, [20, gas(0)])])],
    ['neither memory nor I/O', hest([genericSource(1, [20, gas(8, 2)])])],
    ['4 bytes for a status block', hest([genericSource(1, [60, 4, 4])])],
    ['poll interval of 0', hest([genericSource(1, [32, 1, 0])])],
    ['reserved (13)', hest([genericSource(1, [32, 1, 13])])],
  ])('names the fault: %s', (message, bytes) => {
    expect(decodeHest(bytes).faults).toEqual([expect.stringContaining(message)]);
  });
});

describe('_OSC', () => {
  const withOsc = (result) => boot([table(method('\\_SB._OSC', 4, ret(result))), hest([])]);
  const answer = (status) => announceApei(withOsc(buffer([status], 12)));

  it('passes the UUID and three dwords', () => {
    const acpi = withOsc(arg(3));
    let given;
    acpi.mock('\\_SB._OSC', (...args) => (given = args)[3]);
    expect(announceApei(acpi).status).toBe('accepted');
    expect(given).toEqual([
      encodeUuid('ED855E0C-6C90-47BF-A62A-26DE0FC5AD5C'),
      1n,
      3n,
      struct(12, [0, 4, 1], [4, 4, 1]),
    ]);
  });

  it('tells a refusal from masked capabilities and from no method', () => {
    expect(answer(5)).toEqual({ status: 'refused', reasons: ['unrecognised UUID'] });
    expect(answer(0x11).status).toBe('accepted');
    expect(announceApei(new Acpi()).status).toBe('absent');
  });

  it('reports a bad result as a fault', () => {
    expect(describeErrorInterfaces(withOsc(arg(1))).faults).toEqual([
      { where: '_OSC', message: '\\_SB._OSC must return a buffer, but returned an integer' },
    ]);
    expect(() => announceApei(withOsc(buffer([0])))).toThrow('has 1 byte, but needs 12');
  });
});

describe.each([
  ['record', RECORD, (bytes) => formatRecord(decodeRecord(bytes))],
  ['status block', BLOCK, (bytes) => formatStatusBlock(decodeStatusBlock(bytes))],
  ['HEST', hest(SOURCES), (bytes) => decodeHest(bytes).faults.join()],
  ['BERT', bert(0x1000, 64), (bytes) => String(decodeBert(bytes).address)],
])('a %s', (name, whole, read) => {
  it('that is cut anywhere gives an error that names it', () => {
    fc.assert(
      fc.property(fc.nat(whole.length - 1), (length) => {
        expect(failure(() => read(whole.subarray(0, length)))).toMatch(
          new RegExp(`the ${name} (has|declares) \\d+ byte`),
        );
      }),
    );
  });

  it('that is damaged gives printable text or a clear error', () => {
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 30 });
    fc.assert(
      fc.property(damage, (changes) => {
        const bytes = whole.slice();
        for (const [offset, value] of changes) bytes[offset] = value;
        let text;
        const message = failure(() => (text = read(bytes)));
        if (message) expect(message).toMatch(/^AE_\w+: (the|section|entry) [ -~]+$/);
        else expect(text).not.toMatch(/[^\P{Cc}\n]|undefined|NaN/u);
      }),
      { numRuns: 500 },
    );
  });

  it('that is not bytes is refused', () => {
    expect(failure(() => read('text'))).toContain('must be a Uint8Array');
  });
});

it.each([
  announceApei,
  describeErrorInterfaces,
  openErrorStore,
  openInjector,
  readBootErrors,
  simulateErrorStore,
  simulateInjector,
])('%o refuses a table for a machine', (use) => {
  expect(failure(() => use(hest([])))).toContain('the machine must be an Acpi, not a Uint8Array');
});

describe('describeErrorInterfaces', () => {
  it('names a wrong checksum and a second table', () => {
    const { faults } = describeErrorInterfaces(machine([patched(hest([]), 10, 0), hest(SOURCES)]));
    expect(faults.map(({ message }) => message)).toEqual([
      'the machine has 2 of them; the first is used',
      'the checksum is wrong',
    ]);
  });

  it('describes any table or names a fault in it, and never throws', () => {
    const signatures = fc.constantFrom('ERST', 'EINJ', 'BERT', 'HEST');
    fc.assert(
      fc.property(
        signatures,
        fc.uint8Array({ maxLength: 120, size: 'max' }),
        fc.nat(255),
        (signature, body, fill) => {
          const report = describeErrorInterfaces(machine(buildTable(signature, body), { fill }));
          expect(report.tables).toEqual([signature]);
          expect(report[signature.toLowerCase()] ?? report.faults[0]).toBeDefined();
        },
      ),
    );
  });
});
