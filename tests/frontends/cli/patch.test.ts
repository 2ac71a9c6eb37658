import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, device, ifThen, method, name, op, ret, table } from '../../support/aml.js';
import { HAS_IASL } from '../../support/asl.js';
import { folderWith, records, run } from './support.js';

const DSDT = table([
  name('SHOW', 0),
  name('VAL', 1),
  op('Alias', 'VAL', 'ALS'),
  ifThen(call('SHOW'), device('DEV', name('_ADR', 0), method('ADD1', 1, ret(7)), method('GET', 0, ret(1)))),
]);

test('writes an archive, and says what differs, how to boot it and what makes it stale', () => {
  const cwd = folderWith({ 'dsdt.aml': DSDT });
  const { status, stdout, stderr } = run(['patch', 'dsdt.aml', '--set', 'SHOW=1', '-o', 'a.cpio'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Names new: \\DEV[^]*initrd \/a\.cpio[^]*To go back/);
  expect(stderr).toContain('tables hold addresses');
  expect(run(['eval', 'dsdt.aml', 'a.cpio', '-e', 'DEV.GET'], { cwd }).stdout).toBe('0x1\n');
});

test('a new certain error stops it, unless it is forced', () => {
  const cwd = folderWith({ 'dsdt.aml': DSDT });
  const args = ['patch', 'dsdt.aml', '--remove', 'VAL', '--output', 'out', '--json'];
  expect(run(args, { cwd }).status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['dsdt.aml']);
  const [record] = records(run([...args, '--force'], { cwd }).stdout);
  expect(record).toMatchObject({ hasNewError: true, written: [join('out', 'dsdt.aml')] });
});

test.each([['in/dsdt.aml'], ['in']])('never writes over the input %s', (input) => {
  const cwd = folderWith({ 'in/dsdt.aml': DSDT });
  const { status, stderr } = run(['patch', input, '--set', 'VAL=2', '-o', './in/', '--force'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  expect(readFileSync(join(cwd, 'in/dsdt.aml')).equals(DSDT)).toBe(true);
});

test.runIf(HAS_IASL)('compiles a method in a branch that the boot does not take', () => {
  const cwd = folderWith({ 'dsdt.aml': DSDT, 'get.asl': 'Method (GET) { Return (ADD1 (2) + VAL) }' });
  expect(run(['patch', 'dsdt.aml', '--replace', 'DEV.GET=get.asl', '-o', 'out'], { cwd }).status).toBe(0);
  expect(run(['eval', 'out', '--preset', 'SHOW=1', '-e', 'DEV.GET'], { cwd }).stdout).toBe('0x8\n');
});

test.skipIf(process.platform === 'win32').each([
  ['in/dsdt.aml', 'out/dsdt.aml'],
  ['out/dsdt.aml', 'in/dsdt.aml'],
])('never writes over %s of an input folder through the link %s', (file, link) => {
  const cwd = folderWith({ 'in/README': '', 'out/README': '', [file]: DSDT });
  symlinkSync(join(cwd, file), join(cwd, link));
  const { status, stderr } = run(['patch', 'in', '--set', 'VAL=2', '-o', 'out'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  expect(readFileSync(join(cwd, file)).equals(DSDT)).toBe(true);
});

test('writes no table if one of them cannot be written', () => {
  const ssdt = table(name('MORE', 1), { signature: 'SSDT' });
  const cwd = folderWith({ 'dsdt.aml': DSDT, 'ssdt.aml': ssdt, 'out/ssdt1.aml/file': '' });
  const args = ['patch', 'dsdt.aml', 'ssdt.aml', '--set', 'VAL=2', '--set', 'MORE=2', '-o', 'out'];
  expect(run(args, { cwd }).stderr).toContain('not an ordinary file');
  expect(readdirSync(join(cwd, 'out'))).toEqual(['ssdt1.aml']);
});

test('writes no archive that Linux would misapply', () => {
  const ssdt = (id) => table(name(id, 1), { signature: 'SSDT' });
  const cwd = folderWith({ 'dsdt.aml': DSDT, 'old.aml': ssdt('OLD'), 'new.aml': ssdt('NEW') });
  const args = ['patch', 'dsdt.aml', 'old.aml', '--add', 'new.aml', '-o', 'a.cpio', '--force'];
  const { status, stderr } = run(args, { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Linux would not take.*same IDs/)]);
  expect(readdirSync(cwd)).not.toContain('a.cpio');
});
