import { describe, expect, it } from 'vitest';
import { Acpi, type AcpiOptions } from '../../../src/index.js';
import { codeOf, Rig, say, ssdt } from '../../events/rig.js';
import {
  arg,
  buffer,
  device,
  field,
  ifElse,
  ifThen,
  local,
  method,
  name,
  op,
  region,
  ret,
  scope,
  string,
  table,
  whileLoop,
  type Term,
} from '../../support/aml.js';
import {
  buildFacs,
  buildFadt,
  buildRoot,
  buildRsdp,
  buildTable,
  MemoryImage,
  peeked,
} from '../../support/tables.js';

const ONES = 2n ** 64n - 1n;
const EXTRA = ssdt(name('NEW', 7));
const OTHER = ssdt(name('NEW', 8), 'OTHER');
const LOAD = method('LOAD', 1, op('Load', arg(0), local(0)), ret(local(0)));
const load = (source: string) => method('MAIN', 0, op('Load', source, local(0)), ret(local(0)));
const ids = (...texts: string[]) => texts.map(string);

function start(body: Term, options: AcpiOptions = {}) {
  const memory = new MemoryImage();
  const rig = new Rig({ memory, ...options }).boot(table(body));
  rig.acpi.tables.onChange(({ kind, table }) => rig.log.push(`${kind} ${table.label}`));
  return { rig, memory, acpi: rig.acpi, tables: rig.acpi.tables };
}

describe('Load', () => {
  const place = region('MEM', 'SystemMemory', 0x1000, 0x100);

  it.each([
    ['a buffer', [name('BUF', buffer(EXTRA)), load('BUF')], []],
    ['a region', [place, load('MEM')], ['map 0x1000 256']],
    ['a field', [place, field('MEM', [['FLD', 0x80 * 8]]), load('FLD')], ['map 0x1000 256']],
  ])('copies a table from %s', (_, body, maps) => {
    const { rig, acpi, memory, tables } = start(body);
    memory.place(0x1000n, EXTRA);
    expect([acpi.evaluate('MAIN'), acpi.evaluate('NEW')]).toEqual([ONES, 7n]);
    expect([rig.take(), memory.transcript()]).toEqual([['install SSDT1', 'load SSDT1'], maps]);
    memory.bytes.fill(0);
    expect(tables.read('SSDT1')).toEqual(EXTRA);
    expect(tables.find('SSDT1')).toMatchObject({ state: 'validated', loaded: true, useCount: 1 });
  });

  it('reads a region by bytes: the header, and then the table', () => {
    const { acpi, memory } = start([place, load('MEM')]);
    memory.place(0x1000n, EXTRA);
    const offsets = [];
    acpi.onAccess(({ address, width }) => offsets.push([Number(address) - 0x1000, width]));
    acpi.evaluate('MAIN');
    expect(offsets).toEqual([...Array(36).keys(), ...EXTRA.keys()].map((offset) => [offset, 8]));
  });

  it('refuses a loaded table, and takes one that differs only in its body', () => {
    const { rig, acpi } = start(LOAD);
    acpi.evaluate('LOAD', EXTRA);
    expect(codeOf(() => acpi.evaluate('LOAD', EXTRA))).toBe('AE_ALREADY_EXISTS');
    acpi.evaluate('LOAD', ssdt(name('WEN', 7)));
    expect(rig.take()).toEqual(['install SSDT1', 'load SSDT1', 'install SSDT2', 'load SSDT2']);
  });

  it('never runs a data table', () => {
    const { acpi, tables } = start([
      LOAD,
      method('MAIN', 0, op('LoadTable', ...ids('APIC', '', '', '', ''), 0)),
    ]);
    const data = table(name('NEW', 1), { signature: 'APIC' });
    tables.install(data);
    for (const action of [
      () => acpi.evaluate('LOAD', data),
      () => acpi.evaluate('MAIN'),
      () => tables.load('APIC'),
    ]) {
      expect(codeOf(action)).toBe('AE_BAD_SIGNATURE');
    }
    expect(codeOf(() => acpi.evaluate('NEW'))).toBe('AE_NOT_FOUND');
  });

  it.each([
    ['bytes', OTHER, []],
    [
      'an address',
      0x2000n,
      [...peeked(0x2000n, 36), ...peeked(0x2000n, OTHER.length), `map 0x2000 ${OTHER.length}`],
    ],
  ])('is overridden by %s', (_, replacement, maps) => {
    const { acpi, memory, tables } = start(LOAD, {
      overrideTable: ({ oemTableId }) => (oemTableId === 'EXTRA' ? replacement : undefined),
    });
    memory.place(0x2000n, OTHER);
    acpi.evaluate('LOAD', EXTRA);
    expect([acpi.evaluate('NEW'), tables.find('SSDT').overridden, memory.transcript()]).toEqual([
      8n,
      true,
      maps,
    ]);
  });

  it('is refused by an override that gives null', () => {
    const { rig, acpi } = start(LOAD, {
      overrideTable: ({ signature }) => (signature === 'SSDT' ? null : undefined),
    });
    expect([codeOf(() => acpi.evaluate('LOAD', EXTRA)), rig.take()]).toEqual(['AE_ACCESS', []]);
  });

  it('is not redirected by an explicit override', () => {
    const { acpi, tables } = start(LOAD);
    tables.install(EXTRA);
    tables.override('SSDT1', OTHER);
    acpi.evaluate('LOAD', EXTRA);
    expect([acpi.evaluate('NEW'), tables.find('SSDT1').loaded]).toEqual([7n, false]);
  });
});

describe('LoadTable', () => {
  const oem = table(name('PARM', 0), { signature: 'OEM1', oemTableId: 'LATE' });
  const loadTable = (tableId: string, parameter: string) =>
    method('MAIN', 0, ret(op('LoadTable', ...ids('OEM1', '', tableId, '\\_SB', parameter), 5)));

  it('maps an installed table, loads it under the root path and sets the parameter', () => {
    const { rig, acpi, memory, tables } = start([name('OUT', 0), loadTable('LATE', '\\OUT')]);
    memory.place(0x1000n, oem);
    tables.installAt(0x1000);
    memory.transcript();
    expect([acpi.evaluate('MAIN'), acpi.evaluate('_SB.PARM'), acpi.evaluate('OUT')]).toEqual([ONES, 0n, 5n]);
    expect([rig.take(), memory.transcript()]).toEqual([
      ['install OEM1', 'load OEM1'],
      [`map 0x1000 ${oem.length}`],
    ]);
    expect(codeOf(() => acpi.evaluate('MAIN'))).toBe('AE_ALREADY_EXISTS');
  });

  it('gives 0 when no table matches', () => {
    const { acpi, tables } = start(loadTable('NONE', ''));
    tables.install(oem);
    expect([acpi.evaluate('MAIN'), tables.find('OEM1').loaded]).toEqual([0n, false]);
  });
});

describe('Unload', () => {
  it('removes what the table owned, unmaps its regions, and leaves its slot for a reload', () => {
    const extra = ssdt([
      scope('DEV', name('NEW', 7)),
      region('MEM', 'SystemMemory', 0x3000, 1),
      field('MEM', [['VAL', 8]]),
    ]);
    const { rig, acpi, memory, tables } = start(
      [
        device('DEV', name('OLD', 1)),
        name('HNDL', 0),
        method('LOAD', 1, op('Load', arg(0), 'HNDL')),
        method('DROP', 0, op('Unload', 'HNDL')),
      ],
      { loadHandle: true },
    );
    const paths = () => [...acpi.namespace.walk()].map(({ path }) => path);
    const before = paths();
    acpi.evaluate('LOAD', extra);
    acpi.evaluate('VAL');
    acpi.evaluate('DROP');
    expect([paths(), memory.transcript()]).toEqual([before, ['map 0x3000 1', 'unmap 0x3000 1']]);
    expect(tables.find('SSDT1')).toMatchObject({ state: 'installed', loaded: false, useCount: 0 });
    expect(codeOf(() => acpi.evaluate('DROP'))).toBe('AE_AML_OPERAND_TYPE');
    acpi.evaluate('LOAD', extra);
    expect([acpi.evaluate('DEV.NEW'), rig.take()]).toEqual([
      7n,
      ['install SSDT1', 'load SSDT1', 'unload SSDT1', 'load SSDT1'],
    ]);
  });
});

describe('DataTableRegion', () => {
  it('holds its table from the first access until the region goes', () => {
    const { acpi, memory, tables } = start(
      method(
        'MAIN',
        0,
        op('DataTableRegion', 'TBL', ...ids('OEMD', '', '')),
        field('TBL', [36 * 8, ['VAL', 8]]),
        ret(op('Increment', 'VAL')),
      ),
    );
    expect(codeOf(() => acpi.evaluate('MAIN'))).toBe('AE_NOT_FOUND');
    memory.place(0x1000n, buildTable('OEMD', [41]));
    tables.installAt(0x1000);
    memory.transcript();
    expect([acpi.evaluate('MAIN'), memory.bytes[0x1024], memory.transcript()]).toEqual([
      42n,
      42,
      peeked(0x1000n, 37),
    ]);
    expect(tables.find('OEMD')).toMatchObject({ state: 'installed', useCount: 0 });
  });

  it("does not lose its table to a put of the host's", () => {
    const { acpi, tables } = start([
      op('DataTableRegion', 'TBL', ...ids('DSDT', '', '')),
      field('TBL', [['SIG', 8]]),
    ]);
    acpi.evaluate('SIG');
    expect(codeOf(() => tables.put('DSDT'))).toBe('AE_NOT_ACQUIRED');
    tables.get('DSDT');
    expect([codeOf(() => tables.put('DSDT')), tables.find('DSDT')?.useCount]).toEqual([undefined, 2]);
  });
});

describe('the host', () => {
  it('takes a table through each step', () => {
    const { rig, acpi, memory, tables } = start([]);
    memory.place(0x1000n, EXTRA).place(0x2000n, OTHER);
    const record = tables.installAt(0x1000);
    expect(memory.transcript()).toEqual([...peeked(0x1000n, 36), ...peeked(0x1000n, EXTRA.length)]);
    tables.validate(record);
    expect(codeOf(() => tables.override(record, 0x2000))).toBe('AE_ACCESS');
    tables.invalidate(record);
    expect(memory.transcript()).toEqual(peeked(0x1000n, EXTRA.length));
    tables.override(record, 0x2000);
    memory.transcript();
    expect(codeOf(() => tables.unload(record))).toBe('AE_NOT_EXIST');
    tables.load(record);
    expect(acpi.evaluate('NEW')).toBe(8n);
    expect(
      [tables.load, tables.uninstall, tables.put].map((step) => codeOf(() => step.call(tables, record))),
    ).toEqual(['AE_ALREADY_EXISTS', 'AE_ACCESS', 'AE_NOT_ACQUIRED']);
    tables.unload(record);
    tables.uninstall(record);
    expect(memory.transcript()).toEqual(peeked(0x2000n, OTHER.length));
    expect(rig.take()).toEqual(['install SSDT1', 'load SSDT1', 'unload SSDT1', 'uninstall SSDT1']);
    expect(tables.load(EXTRA)).toMatchObject({ index: record.index + 1, label: 'SSDT2', loaded: true });
  });

  it('boots by the RSDP, with only the loaded tables mapped', () => {
    const dsdt = table(name('OLD', 1));
    const memory = new MemoryImage()
      .place(0xf_0000n, buildRsdp({ xsdt: 0x1000n }))
      .place(0x1000n, buildRoot('XSDT', [0x2000n, 0x5000n]))
      .place(0x2000n, buildFadt({ xDsdt: 0x3000n, facs: 0x4000n }))
      .place(0x3000n, dsdt)
      .place(0x4000n, buildFacs())
      .place(0x5000n, EXTRA);
    const acpi = new Acpi({ memory });
    expect(acpi.tables.discover().map(({ label }) => label)).toEqual(['FACP', 'DSDT', 'FACS', 'SSDT1']);
    expect(memory.mapped).toEqual([]);
    memory.transcript();
    acpi.loadTables();
    acpi.initialize();
    expect(memory.transcript()).toEqual([`map 0x3000 ${dsdt.length}`, `map 0x5000 ${EXTRA.length}`]);
    memory.bytes[0x3018]++;
    acpi.tables.list();
    expect(acpi.diagnostics.map(({ code }) => code)).toEqual(['AE_BAD_HEADER']);
  });

  it('reads a copy, also of a Node Buffer, and leaves the state alone', () => {
    const ram = Buffer.from([...new Uint8Array(16), ...EXTRA]);
    const { tables } = new Acpi({
      memory: {
        map: (address, length) => ram.subarray(Number(address), Number(address) + length),
        unmap() {},
      },
    });
    tables.installAt(16);
    tables.read('SSDT').fill(0);
    expect([tables.read('SSDT'), tables.find('SSDT').state]).toEqual([EXTRA, 'installed']);
    tables.validate('SSDT');
    tables.read('SSDT');
    expect(tables.find('SSDT').state).toBe('validated');
  });
});

describe('module-level code', () => {
  const dsdt = table([
    name('N', 0),
    ifElse(op('CondRefOf', 'LATE'), say('sees LATE'), say('no LATE')),
    device('DEV', ifThen(1, name('KID', 1), say('in DEV'))),
    whileLoop(op('LLess', 'N', 2), op('Increment', 'N')),
    say('N is', 'N'),
    name('LATE', 1),
  ]);

  it.each([
    ['in-place', ['no LATE', 'in DEV', 'N is 0x2', 'SSDT 0x2']],
    ['deferred', ['N is 0x0', 'sees LATE', 'in DEV', 'SSDT 0x2']],
  ] as const)('runs %s', (moduleLevelCode, expected) => {
    const rig = new Rig({ moduleLevelCode }).boot(dsdt, ssdt(say('SSDT', 'N')));
    expect([rig.take(), rig.acpi.evaluate('DEV.KID')]).toEqual([expected, 1n]);
  });
});
