import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { readInput } from '../../src/node/index.js';
import { onFile } from '../../src/node/read.js';
import { buildDump, buildTable, failure } from '../support/tables.js';

const SSDT = buildTable('SSDT', [1]);
const scratch = mkdtempSync(join(tmpdir(), 'acpi-aml-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function folder(files: Record<string, Uint8Array | string>): string {
  const root = mkdtempSync(join(scratch, 'case-'));
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), data);
  }
  return root;
}

const file = (data: Uint8Array | string) => join(folder({ f: data }), 'f');
const tables = (...names: string[]) => Object.fromEntries(names.map((name) => [name, SSDT]));
const listed = (root: string) =>
  readInput(root).map(
    ({ name = '', load }) => relative(root, name).replace('\\', '/') + (load ? '' : ' (not loaded)'),
  );

it('reads files in the order given, unpacking gzip', () => {
  const paths = [file(gzipSync(SSDT)), file(SSDT)];
  const sources = readInput(paths).map((source) => ({
    ...source,
    data: new Uint8Array(source.data as Uint8Array),
  }));
  expect(sources).toEqual(paths.map((name) => ({ data: SSDT, name, load: true })));
});

it('reads a folder laid out like sysfs', () => {
  const root = folder(tables('SSDT10', 'SSDT2', 'DSDT', 'OEM1', 'dynamic/SSDT11', 'data/BERT'));
  expect(listed(root)).toEqual(['DSDT', 'OEM1', 'SSDT2', 'SSDT10', 'dynamic/SSDT11 (not loaded)']);
});

it('passes over what is plainly not a table', () => {
  const root = folder({
    ...tables('ssdt10.dat', 'SSDT9.aml', 'ssdt.dat', '._ssdt.dat', 'ssdt.dat~'),
    'dump.txt.gz': gzipSync(buildDump([SSDT])),
    'ssdt.dsl': 'DefinitionBlock',
    README: buildDump([SSDT]),
    TODO: 'Nothing at all.',
    'dmesg.gz': gzipSync('Linux version'),
  });
  symlinkSync('nowhere', join(root, 'latest'));
  expect(listed(root)).toEqual(['dump.txt.gz', 'ssdt.dat', 'SSDT9.aml', 'ssdt10.dat']);
});

it('keeps a damaged file that has the name of a table, for boot to complain about', () => {
  expect(listed(folder({ DSDT: '', 'ssdt1.dat': 'x' }))).toEqual(['DSDT', 'ssdt1.dat']);
});

it('reads standard input', () => {
  const module = new URL('../../src/node/index.ts', import.meta.url).href;
  const script = `const [{ name, data }] = (await import('${module}')).readInput('-'); console.log(name + ': ' + data.length);`;
  const output = execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
    input: new Uint8Array(300_000),
  });
  expect(output.toString()).toBe('standard input: 300000\n');
});

it('names the file, the cause and the remedy', () => {
  const missing = join(scratch, 'missing.dat');
  expect(failure(() => readInput(missing))).toBe(
    `AE_NOT_FOUND: ${missing}: there is no such file or folder; check the path`,
  );
  expect(failure(() => readInput(folder({ 'dsdt.dsl': '' })))).toContain(
    ': the folder holds no ACPI tables; give one',
  );
  expect(failure(() => readInput(file(gzipSync(SSDT).subarray(0, 20))))).toContain(
    'f: the gzip data is cut off',
  );
  expect(failure(() => readInput(file(gzipSync(SSDT).fill(0xff, 10))))).toContain(
    'f: the gzip data is damaged',
  );
  const denied = () => {
    throw Object.assign(new Error(), { code: 'EACCES' });
  };
  expect(failure(() => onFile('DSDT', denied))).toContain(
    'AE_ACCESS: DSDT: permission is denied; run as root',
  );
});

it('holds all the files together to limits.inputSize, also unpacked', () => {
  const paths = [file(SSDT), file(SSDT)];
  expect(readInput(paths, { inputSize: 74 })).toHaveLength(2);
  expect(failure(() => readInput(paths, { inputSize: 73 }))).toContain(
    'f: the input is too large; limits.inputSize is 73',
  );
  const packed = file(gzipSync(new Uint8Array(1e6)));
  expect(readInput(packed, { inputSize: Infinity })).toHaveLength(1);
  expect(failure(() => readInput(packed, { inputSize: 5000 }))).toContain('too large once unpacked');
});

it('refuses wrong arguments', () => {
  expect(failure(() => readInput(3 as never))).toContain(
    'a path must be a string that names a file or folder, not a number',
  );
  expect(failure(() => readInput(['-', '-']))).toContain('standard input can be read only once');
  expect(failure(() => readInput('f', { inputSize: NaN }))).toContain('must be a number of bytes, not NaN');
  expect(failure(() => readInput('f', { limits: {} } as never))).toContain('limits has no "limits"');
  expect(failure(() => readInput('f', 'g' as never))).toContain('limits must be an object, not "g"');
});
