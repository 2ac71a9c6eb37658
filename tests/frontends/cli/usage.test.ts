import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { name, table } from '../../support/aml.js';
import { buildDump } from '../../support/tables.js';
import { folderWith, run } from './support.js';

const dsdt = table(name('NUM', 7));
const dump = buildDump([table([name('NUM', 7), name('PAD0', 0x12345678), name('PAD1', 0x12345678)])]);

test('no arguments prints help, and --version the version', () => {
  expect(run([])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Usage: acpi-aml'),
    stderr: '',
  });
  expect(run(['--version']).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

test.each(['eval', 'tables', 'namespace', 'devices', 'fields', 'disassemble'])(
  'the first example in the help of %s works',
  (command) => {
    const [, example] = /Examples:\n {2}acpi-aml ([^>\n]*)/.exec(run([command, '--help']).stdout);
    const { status, stdout, stderr } = run(example.trim().replaceAll("'", '').split(' '));
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).not.toBe('');
  },
);

test.each([
  ['eval --sample', "'-e, --expression <expression>' not specified"],
  ['eval --sample --json -e _REV -e A(', 'at column 3'],
  ['eval --sample -e TOOLONG', 'is not a path'],
  ['eval --sample -e A(09)', 'octal digits'],
  ['eval -e _REV', 'try --sample'],
  ['tabels x', 'did you mean tables?'],
  ['EVAL x', 'did you mean eval?'],
  ['help evla', "there is no command 'evla'; did you mean eval?"],
  ['-', 'the REPL reads its lines from standard input'],
  ['--tour tables --sample', '--tour opens the REPL'],
  ['tables --sample --force', 'only with --extract'],
  ['tables --sample --fill 256', 'from 0 to 255'],
  ['tables --sample --preset OSYS', 'like OSYS=2015'],
  ['tables --sample --limit time=1', 'The limits are inputSize'],
  ['tables --sample --limit inputSize=9', 'limits.inputSize is 9'],
  ['tables --sample --\x1B[2J', "unknown option '--\\x1B[2J'"],
  ['namespace --sample --type Thing', 'the types are Scope'],
  ['namespace --sample --path _SB.BAT1', 'Did you mean \\_SB.BAT0?'],
  ['fields --sample --space outer', 'not an address space'],
  ['disassemble --sample --table SSDT9', 'AML is in DSDT, SSDT1'],
])('%j is bad usage', (line, message) => {
  expect(run(line.split(' '))).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test.each([
  ['gzip', gzipSync(dsdt)],
  [
    'UTF-16 text under a prompt',
    Buffer.from(`\uFEFFPS> acpidump\n${dump}`.replaceAll('\n', '\r\n'), 'utf16le'),
  ],
])('standard input may be %s', (_, input) => {
  expect(run(['eval', '-', '-e', 'NUM'], { input })).toEqual({ status: 0, stdout: '0x7\n', stderr: '' });
});

test.each([
  ['a cut-off table', { 'a.aml': dsdt.subarray(0, 38) }, /a\.aml: .*cut off.*; /],
  ['a missing line', { 'a.txt': dump.replace(/.*0020:.*\n/, '') }, /a\.txt.*missing.*; /],
  ['two DSDTs', { 'a.aml': dsdt, 'b.aml': table([]) }, /(?=.*a\.aml)(?=.*b\.aml).*DSDT.*; /],
  ['misnamed ASL', { 'a.txt': 'DefinitionBlock ("", "DSDT", 2, "", "", 1) {}' }, /a\.txt: .*ASL.*iasl/],
])('%s is named with its cause and remedy', (_, files, message) => {
  const result = run(['devices', ...Object.keys(files)], { cwd: folderWith(files) });
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the name of a missing file is escaped', () => {
  expect(run(['tables', 'a\x1Bb']).stderr).toContain('a\\x1Bb: there is no such file');
});

test('disassemble says how to give a data table to iasl', () => {
  const input = table([], { signature: 'APIC' });
  const cwd = folderWith({ 'a.aml': dsdt });
  const { stderr } = run(['disassemble', 'a.aml', '-', '--table', 'APIC'], { input, cwd });
  expect(stderr).toMatch(/APIC is a data table.*tables FILE... --extract DIR.*iasl -d DIR\/apic\.dat/);
  expect(run(['tables', 'a.aml', '-', '--extract', 'DIR'], { input, cwd }).stdout).toContain('apic.dat');
});
