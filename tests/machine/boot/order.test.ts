import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { extractTables } from '../../../src/frontends/cli/actions/extract.js';
import { Acpi, boot } from '../../../src/index.js';
import { readInput } from '../../../src/node/index.js';
import { showTables } from '../../../src/frontends/text/listings/tables.js';
import {
  device,
  field,
  local,
  method,
  name,
  op,
  pkg,
  raw,
  region,
  scope,
  string,
  table,
} from '../../support/aml.js';
import { buildDump, buildFacs, buildFadt, buildRoot, buildTable, failure } from '../../support/tables.js';
import fc from 'fast-check';

const ssdt = (id, ...body) => table(body, { signature: 'SSDT', oemTableId: id });
const plain = (n) => ssdt(`T${n}`, name(`N${n}`, n));
const ids = (acpi, keep = ({ loaded }) => loaded) =>
  acpi.tables
    .list()
    .filter((info) => info.signature === 'SSDT' && keep(info))
    .map(({ label, oemTableId }) => `${label} ${oemTableId}`);
const firstOf = (count) => Array.from({ length: count }, (_, i) => `SSDT${i + 1} T${i + 1}`);
const isDynamic = ({ dynamic }) => dynamic;

const DSDT = table([device('CPU0'), device('CPU1')]);
const DATA = { DSDT, FACP: buildFadt({}), FACS: buildFacs() };

/** The order of a current kernel's directory. A number stands for that SSDT. */
const DIRECTORY = '4 MCFG APIC 2 9 DSDT 7 12 5 10 3 FACP 1 8 13 HPET 6 FACS 11'.split(' ');
function linuxTables(ssdts, dynamic = [], names = DIRECTORY) {
  const listed = names.flatMap((file) =>
    Number(file) ? (ssdts[Number(file) - 1] ?? []) : (DATA[file] ?? buildTable(file)),
  );
  return [...listed, ...dynamic];
}
const linuxDump = (...args) => buildDump(linuxTables(...args));
const plains = (count) => Array.from({ length: count }, (_, i) => plain(i + 1));

const element = (index) => op('DerefOf', op('Index', '\\LIST', index, raw(0)));
const loads = (at) =>
  method(
    '_PDC',
    0,
    region('MEM', 'SystemMemory', element(at + 1), element(at + 2)),
    op('Load', 'MEM', local(0)),
  );
const CST0 = ssdt('Cst0', scope('\\CPU0', name('_CST', 0x10), name('PAD', 1)));
const CST1 = ssdt('Cst1', scope('\\CPU1', name('_CST', 0x11), name('PAD', 1)));
const processors = (first = 'A', second = 'B') =>
  ssdt(
    'Pm',
    name('LIST', pkg(string(first), 0x1000, CST0.length, string(second), 0x2000, CST1.length)),
    scope('\\CPU0', loads(0)),
    scope('\\CPU1', loads(3)),
  );
const MACHINE = linuxDump([plain(1), processors()], [CST1, CST0]);

function folder(files) {
  const root = mkdtempSync(join(tmpdir(), 'order-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [file, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), bytes);
  }
  return root;
}

describe('a dump from Linux', () => {
  test.each([2, 3, 6, 10, 11, 13])('boots its %i SSDTs in the order of their numbers', (count) => {
    const acpi = boot(linuxDump(plains(count)));
    expect(ids(acpi)).toEqual(firstOf(count));
    expect(ids(acpi, ({ order }) => order === 'linux')).toEqual(firstOf(count));
  });

  test('needs none of its data tables', () => {
    const names = DIRECTORY.filter((file) => Number(file) || file === 'DSDT');
    expect(ids(boot(linuxDump(plains(10), [], names)))).toEqual(firstOf(10));
  });

  test('may lack one of two data tables with the same signature', () => {
    const names = DIRECTORY.toSpliced(DIRECTORY.indexOf('FACP') + 1, 0, 'BGRT');
    expect(ids(boot(linuxDump(plains(7), [], names)))).toEqual(firstOf(7));
  });

  test('keeps the numbers that follow a table which is listed twice', () => {
    expect(ids(boot(linuxDump([plain(1), plain(1), plain(3)])))).toEqual(['SSDT1 T1', 'SSDT3 T3']);
  });

  test('keeps its printed order on request, as a list always does', () => {
    const printed = ['SSDT1 T2', 'SSDT2 T3', 'SSDT3 T1'];
    expect(ids(boot(linuxDump(plains(3)), { keepOrder: true }))).toEqual(printed);
    expect(ids(boot(linuxTables(plains(3))))).toEqual(printed);
  });

  test('loses no table, however it is cut down', () => {
    const tables = linuxTables(plains(13)).filter((bytes) => bytes !== DSDT);
    const property = fc.property(fc.shuffledSubarray(tables), fc.nat(20), (kept, at) => {
      const acpi = boot(buildDump(kept.toSpliced(at, 0, DSDT)));
      expect(acpi.tables.list().filter(({ holdsAml, loaded }) => !holdsAml || loaded)).toHaveLength(
        kept.length + 1,
      );
    });
    fc.assert(property, { numRuns: 50 });
  });
});

test.each(['XSDT', 'RSDT'])('the %s orders a dump that has addresses', (signature) => {
  const tables = [DSDT, ...plains(3), buildRoot(signature, [0x400n, 0x400n, 0x200n])];
  const acpi = boot(tables.map((bytes, i) => buildDump([bytes], BigInt(i + 1) * 0x100n)).join(''));
  expect(ids(acpi)).toEqual(['SSDT1 T3', 'SSDT3 T1', 'SSDT4 T2']);
  expect(ids(acpi, ({ order }) => order === 'assumed')).toEqual(['SSDT4 T2']);
});

describe('tables that AML loads', () => {
  test('wait for Load, which tells equal lengths apart by their scopes', () => {
    const acpi = boot(MACHINE);
    expect(ids(acpi)).toEqual(['SSDT1 T1', 'SSDT2 Pm']);
    acpi.evaluate('\\CPU1._PDC');
    expect([acpi.evaluate('\\CPU1._CST'), acpi.namespace.get('\\CPU0._CST')]).toEqual([0x11n, undefined]);
    expect(failure(() => acpi.evaluate('\\CPU1._PDC'))).toContain('AE_ALREADY_EXISTS');
  });

  test('go by the captions of the addresses first', () => {
    const acpi = boot(linuxDump([plain(1), processors('CST1 ', 'CST0 ')], [CST1, CST0]));
    acpi.evaluate('\\CPU0._PDC');
    expect(ids(acpi).at(-1)).toMatch(/Cst1$/);
  });

  test('include the last of the main directory, but no earlier one', () => {
    expect(ids(boot(linuxDump([plain(1), processors(), CST0])), isDynamic)).toEqual(['SSDT3 Cst0']);
    expect(ids(boot(linuxDump([processors(), CST0, plain(3)])), isDynamic)).toEqual([]);
  });

  test('are numbered as their Load statements run, where either directory could hold the first', () => {
    const shorter = ssdt('Cst1', scope('\\CPU1', name('_CST', 0x11)));
    const loader = ssdt(
      'Pm',
      name('LIST', pkg(0, 0x1000, CST0.length, 0, 0x2000, shorter.length)),
      scope('\\CPU0', loads(0)),
      scope('\\CPU1', loads(3)),
    );
    const acpi = boot(linuxDump([...plains(9), loader, CST0], [shorter]));
    expect(ids(acpi, isDynamic)).toEqual(['SSDT11 Cst0', 'SSDT12 Cst1']);
  });

  test('can all be loaded at boot, and Load still succeeds', () => {
    const acpi = boot(MACHINE, { loadDynamic: true });
    expect(acpi.evaluate('\\CPU0._CST')).toBe(0x10n);
    expect(failure(() => acpi.evaluate('\\CPU0._PDC'))).toBeUndefined();
  });

  test('are given whatever the fill, and again after a restore', () => {
    const acpi = boot(MACHINE, { fill: 0x41 });
    const snapshot = acpi.snapshot();
    acpi.evaluate('\\CPU0._PDC');
    acpi.restore(snapshot);
    acpi.evaluate('\\CPU0._PDC');
    expect(acpi.evaluate('\\CPU0._CST')).toBe(0x10n);
  });

  test('never replace memory that was written, even with zeros', () => {
    const acpi = boot(MACHINE);
    acpi.hardware.write({ space: 0, address: 0x1000 }, 0);
    expect(failure(() => acpi.evaluate('\\CPU0._PDC'))).toMatch(/0 bytes is too short \(in/);
  });

  test('give an error that says why, when none belongs there', () => {
    const error = (input) => failure(() => boot(input).evaluate('\\CPU1._PDC'));
    expect(error(linuxDump([plain(1), processors()], [CST0]))).toMatch(
      /INVALID_TABLE_LENGTH.*belongs in \d+ bytes at 0x2000/,
    );
    expect(error([DSDT, processors()])).toMatch(/INVALID_TABLE_LENGTH.*has no table that AML loads/);
  });

  test('need a preset when the length is a setting', () => {
    const loader = ssdt(
      'Pm',
      region('NVS', 'SystemMemory', 0x9000, 4),
      field('NVS', [['SIZE', 32]]),
      method('MAIN', 0, region('MEM', 'SystemMemory', 0x1000, 'SIZE'), op('Load', 'MEM', local(0))),
    );
    const dump = linuxDump([plain(1), loader], [CST0]);
    expect(failure(() => boot(dump).evaluate('MAIN'))).toContain('preset the fields');
    const acpi = boot(dump, { presets: { SIZE: CST0.length } });
    acpi.evaluate('MAIN');
    expect(acpi.evaluate('\\CPU0._CST')).toBe(0x10n);
  });
});

describe('a folder', () => {
  const SHUFFLED = {
    'dsdt.dat': DSDT,
    'ssdt1.dat': CST0,
    'ssdt2.dat': ssdt('User', scope('\\GPU', name('USED', 1))),
    'ssdt3.dat': ssdt('Owner', device('\\GPU')),
    'ssdt4.dat': processors(),
  };

  test('from acpixtract is ordered by needs, and says so', () => {
    const acpi = boot(readInput(folder(SHUFFLED)));
    expect(ids(acpi)).toEqual(['SSDT1 Owner', 'SSDT2 User', 'SSDT3 Pm']);
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringMatching(/assumed: each SSDT follows .* load 1 table$/),
    ]);
    const lines = [];
    showTables(acpi, {
      print: (line) => lines.push(line),
      json: false,
      colors: { bold: String, dim: String },
    });
    expect(lines.join('\n')).toMatch(/SSDT1 .*ssdt3.dat[^]*SSDTs is assumed[^]*AML loads SSDT4/);
  });

  test('from acpixtract boots a table that Load points at, where Linux would not have put a loaded one', () => {
    const files = { ...SHUFFLED, 'ssdt1.dat': plain(1), 'ssdt2.dat': CST0, 'ssdt5.dat': CST1 };
    expect(ids(boot(readInput(folder(files))), isDynamic)).toEqual(['SSDT5 Cst1']);
  });

  test('from Linux keeps its numbers', () => {
    const acpi = boot(
      readInput(folder({ DSDT, SSDT2: processors(), SSDT10: plain(1), 'dynamic/SSDT12': CST0 })),
    );
    acpi.evaluate('\\CPU0._PDC');
    expect(ids(acpi)).toEqual(['SSDT2 Pm', 'SSDT10 T1', 'SSDT12 Cst0']);
  });

  test.each([
    ['a dump', MACHINE],
    ['a table listed twice', linuxDump([plain(1), plain(1), plain(3)])],
    ['a list in a faulty order', Object.values(SHUFFLED)],
  ])('extracted from %s boots as that did', (_, input) => {
    const source = new Acpi();
    source.tables.install(input);
    const root = folder({});
    extractTables(source, root, false);
    const [before, after] = [boot(input), boot(readInput(root))];
    expect([ids(after), ids(after, isDynamic)]).toEqual([ids(before), ids(before, isDynamic)]);
  });
});
