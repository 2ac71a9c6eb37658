import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { name, table } from '../support/aml.js';
import { CLI, folderWith, run } from './support.js';

function copyOfCommand() {
  const folder = folderWith();
  const [cli, source, cache] = ['cli.cjs', 'command.cjs', 'command.cache'].map((file) => {
    cpSync(join(dirname(CLI), file), join(folder, file));
    return join(folder, file);
  });
  return { cli, source, cache };
}

const rewrite = (file, change) => writeFileSync(file, change(readFileSync(file)));

test.each([
  ['missing', (cache) => rmSync(cache)],
  ['a folder', (cache) => (rmSync(cache), mkdirSync(cache))],
  ['empty', (cache) => writeFileSync(cache, '')],
  ['cut off', (cache) => rewrite(cache, (bytes) => bytes.subarray(0, bytes.length / 2))],
  ['zeroed after its header', (cache) => rewrite(cache, (bytes) => bytes.fill(0, 5000))],
  ['damaged in the middle', (cache) => rewrite(cache, (bytes) => bytes.fill(0x55, 300_000, 300_100))],
])('the command works when its code cache is %s', (_, damage) => {
  const { cli, cache } = copyOfCommand();
  damage(cache);
  const result = run(['eval', '-', '-e', 'NUM'], { cli, input: table(name('NUM', 7)) });
  expect(result).toEqual({ status: 0, stdout: '0x7\n', stderr: '' });
});

test('the cache of another source of the same length is not used', () => {
  const { cli, source } = copyOfCommand();
  rewrite(source, (bytes) => bytes.toString().replace('print the version', 'PRINT THE VERSION'));
  expect(run(['--help'], { cli }).stdout).toContain('PRINT THE VERSION');
});
