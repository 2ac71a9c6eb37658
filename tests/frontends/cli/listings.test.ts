import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  device,
  field,
  fieldList,
  method,
  name,
  op,
  region,
  ret,
  store,
  string,
  table,
} from '../../support/aml.js';
import { buildDump, buildTable } from '../../support/tables.js';
import { folderWith, records, run } from './support.js';

const onSample = (line) => run([...line.split(' '), '--sample']).stdout;
const paths = (line) => records(onSample(`${line} --json`)).map(({ path }) => path);

describe('tables', () => {
  test('shows what is loaded', () => {
    const states = (line) =>
      records(onSample(line)).map(({ label, state, loaded }) => [label, state, loaded]);
    expect(states('tables --json')).toEqual([
      ['DSDT', 'validated', true],
      ['SSDT1', 'validated', true],
    ]);
    expect(states('tables --json --no-load')).toEqual([
      ['DSDT', 'installed', false],
      ['SSDT1', 'installed', false],
    ]);
  });

  test('lists data tables alone, with a bad checksum and an escaped ID', () => {
    const input = buildTable('HPET', new Uint8Array(20));
    input[10] = 0x1b;
    const { status, stdout, stderr } = run(['tables', '-'], { input });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^HPET +56 +\d +\\x1B.* BAD +installed +-$/m);
    expect(stderr).not.toContain('DSDT');
  });

  test('extracts under safe names, and keeps dynamic tables apart', () => {
    const dsdt = table(name('NUM', 1));
    const cwd = folderWith({
      'in/dump.txt': buildDump([dsdt, buildTable('COM1'), buildTable('ASF!')]),
      'in/dynamic/SSDT5': table([], { signature: 'SSDT' }),
    });
    expect(run(['tables', '--extract', 'out', 'in'], { cwd }).status).toBe(0);
    expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['asf_.dat', 'dsdt.dat', 'dynamic', 'table1.dat']);
    expect(readdirSync(join(cwd, 'out/dynamic'))).toEqual(['ssdt5.dat']);
    expect(new Uint8Array(readFileSync(join(cwd, 'out/dsdt.dat')))).toEqual(dsdt);
  });

  test('writes nothing if a file exists, unless forced', () => {
    const folder = folderWith({ 'ssdt1.dat': 'mine' });
    const args = ['tables', '--sample', '--extract', folder];
    expect(run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect(readdirSync(folder)).toEqual(['ssdt1.dat']);
    expect(readFileSync(join(folder, 'ssdt1.dat'), 'utf8')).toBe('mine');
    expect(run([...args, '--force']).status).toBe(0);
    expect(readFileSync(join(folder, 'ssdt1.dat'))).toEqual(readFileSync('dist/sample/ssdt.aml'));
  });
});

describe('namespace', () => {
  test('prints a tree', () => {
    expect(onSample('namespace --path _sb.lid0').split('\n')).toEqual([
      '\\_SB.LID0  Device',
      '  _HID     Integer          EisaId ("PNP0C0D")',
      '  _LID     Method           0 arguments',
      '',
    ]);
  });

  test('filters by type, pattern and depth', () => {
    expect(paths('namespace --type method --pattern _q?0')).toEqual(['\\_SB.EC0._Q10', '\\_SB.EC0._Q20']);
    expect(paths('namespace -p _TZ -d 1 -t Device,ThermalZone')).toEqual(['\\_TZ.FAN0', '\\_TZ.TZ0']);
  });
});

describe('devices', () => {
  test('decodes IDs and status', () => {
    expect(onSample('devices --path _SB.BAT0')).toMatch(
      /\n\\_SB.BAT0 +PNP0C0A +0 +0x1F present\? +BOUT .*\nnote: /,
    );
    expect(records(onSample('devices --id pnp0a03 --json'))).toMatchObject([
      { path: '\\_SB.PCI0', hid: 'PNP0A08', cids: ['PNP0A03'], uid: '0x0', status: { present: true } },
    ]);
  });

  test('sums up many faults unless --verbose', () => {
    const input = table(Array.from({ length: 7 }, (_, index) => device(`DEV${index}`, method('_UID', 0))));
    expect(run(['devices', '-'], { input }).stderr).toMatch(/DEV4.*\nwarning: 2 more warnings; --verbose/);
    expect(run(['devices', '-', '-v'], { input }).stderr).toContain('DEV6._UID');
  });

  test('goes on past a failing _STA, and keeps Debug out of the listing', () => {
    const input = table([store(1, op('Debug')), device('DEV', method('_STA', 0, ret('NONE')))]);
    const { status, stdout, stderr } = run(['devices', '-'], { input });
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'PATH  STATUS\n\\DEV  0x00 absent\n' });
    expect(stderr).toContain('warning: \\DEV._STA: AE_NOT_FOUND');
  });
});

describe('fields', () => {
  const input = table([
    region('PORT', 'SystemIO', 0x70, 4),
    field('PORT', [['IDX', 8], ['DAT', 8], 3, ['BITS', 2]]),
    op('IndexField', 'IDX', 'DAT', 1, fieldList([0x81, ['DEEP', 4]])),
  ]);

  test('gives absolute addresses, and values on request', () => {
    const [, , bits, deep] = records(
      run(['fields', '-', '--json', '--values', '--fill', '255'], { input }).stdout,
    );
    expect(bits).toMatchObject({ space: 'SystemIO', address: '0x72', bitOffset: 3, bitWidth: 2 });
    expect(bits.value).toEqual({ type: 'Integer', value: '0x3' });
    expect(deep).toMatchObject({
      space: 'Indexed',
      address: '0x10',
      bitOffset: 1,
      indexed: { index: '\\IDX' },
    });
  });

  const behindBridge = table(
    device(
      'PCI1',
      [name('_HID', string('PNP0A08')), name('_SEG', 1), method('_BBN', 0, ret(0x40))],
      device(
        'BRDG',
        name('_ADR', 0x1c0000),
        device('LEAF', name('_ADR', 0x30002), region('CFG', 'PCI_Config', 0x40, 4), [
          field('CFG', [32, ['PAST', 8]]),
          field('CFG', [8, ['REG', 8]]),
        ]),
      ),
    ),
  );

  test('names the PCI function, even of a field that cannot be read', () => {
    const pci = { segment: 1, bus: 0x40, device: 3, function: 2 };
    expect(records(run(['fields', '-', '--json'], { input: behindBridge }).stdout)).toMatchObject([
      { address: '0x44', pci },
      { address: '0x41', pci },
    ]);
    expect(onSample('fields --pattern BKLT')).toMatch(/ PCI_Config +0000:00:02.0 +0xF4 /);
  });

  test('does not settle the bus of a region that was not yet used', () => {
    const makeBridge = ['0x0E 1', '0x19 0x55'].map((words) => `write pci ${words} --pci 1:40:1C.0`);
    const input = ['fields', ...makeBridge, 'fields'].join('\n');
    const { stdout } = run(['dsdt.aml'], { input, cwd: folderWith({ 'dsdt.aml': behindBridge }) });
    expect(stdout).toMatch(/REG +PCI_Config +0001:40:03.2 [^]*REG +PCI_Config +0001:55:03.2 /);
  });

  test('filters by space, region and pattern', () => {
    expect(paths('fields --space pci')).toEqual(['\\_SB.PCI0.GFX0.VNID', '\\_SB.PCI0.GFX0.BKLT']);
    expect(paths('fields --path GNVS --pattern P*')).toEqual(['\\PICM', '\\PSVT']);
    expect(onSample('fields --space 3')).toMatch(/^\\_SB.EC0.LIDC +EmbeddedControl +0x00 +2 +1$/m);
  });
});

test('disassemble prints a device, or a location', () => {
  expect(onSample('disassemble --path _SB.BAT0')).toMatch(/^\/\/ DSDT\+0x\w+, in .*\nDevice \(BAT0\)/);
  expect(records(onSample('disassemble --at DSDT+0x200 --json'))).toEqual([
    { location: 'DSDT+0x200', text: expect.stringContaining('// <-- DSDT+0x200') },
  ]);
});

test('disassemble prints a method, a table or all tables', () => {
  expect(onSample('disassemble --method _TZ.C2DK')).toMatch(/Method \(C2DK, 1[^]*Arg0 \*/);
  expect(onSample('disassemble --table ssdt1')).toMatch(/DefinitionBlock \(.*"THERMAL"/);
  expect(records(onSample('disassemble --all --json')).map((each) => each.table)).toEqual(['DSDT', 'SSDT1']);
});
