import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { arg, buffer, ifElse, local, method, name, op, ret, store, string, table } from '../support/aml.js';

const folder = mkdtempSync(join(tmpdir(), 'aslts-'));
afterAll(() => rmSync(folder, { recursive: true }));

const say = (text) => store(string(text), op('Debug'));
const check = (title, holds) =>
  ifElse(holds, say(`:STST:own:tiny:${title}:PASS:`), say(`:STST:own:tiny:${title}:FAIL:`));

function write(file, body) {
  writeFileSync(join(folder, file), table(body));
  return join(folder, file);
}

function run(...args) {
  const command = ['--import', 'tsx', 'scripts/aslts.ts', ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  return { status, lines: stdout.trimEnd().split('\n'), stderr };
}

const tiny = write('tiny.aml', [
  name('LAST', string('')),
  name('SSDT', buffer(table([], { signature: 'SSDT', oemTableId: 'LOADED' }))),
  method('_ERR', 3, store(arg(1), 'LAST'), ret(0)),
  method(
    'MN00',
    0,
    say('not a verdict'),
    op('Fatal', 1, 2, 3),
    op('Divide', 1, 0),
    check('resumes', op('LEqual', 'LAST', string('AE_AML_DIVIDE_BY_ZERO'))),
    op('Load', 'SSDT', local(0)),
    check('handle', op('LEqual', op('ObjectType', local(0)), 15)),
  ),
]);

describe('the ASLTS runner', { timeout: 30_000 }, () => {
  test('prints only the verdicts of a case', () => {
    expect(run('--load-handle', tiny)).toEqual({
      status: 0,
      lines: [`== ${tiny}`, ':STST:own:tiny:resumes:PASS:', ':STST:own:tiny:handle:PASS:'],
      stderr: '',
    });
  });

  test('reports a case whose _ERR does not resume, and goes on to the next', () => {
    const stops = write('stops.aml', [
      method('_ERR', 3, ret(1)),
      method('MN00', 0, op('Divide', 1, 0), check('on', 1)),
    ]);
    expect(run(stops, tiny)).toEqual({
      status: 1,
      lines: [`== ${stops}`, `== ${tiny}`, ':STST:own:tiny:resumes:PASS:', ':STST:own:tiny:handle:FAIL:'],
      stderr: expect.stringContaining('AE_AML_DIVIDE_BY_ZERO'),
    });
  });

  test('runs MAIN on several threads at once', () => {
    const body = [op('Increment', 'BUSY'), op('Sleep', 1), check('together', op('LEqual', 'BUSY', arg(0)))];
    const file = write('threads.aml', [name('BUSY', 0), method('MAIN', 3, body)]);
    expect(run('--threads', '3', file).lines.slice(1)).toEqual(
      Array(3).fill(':STST:own:tiny:together:PASS:'),
    );
  });

  test.each([[['--threads', '0', tiny]], [['--fast', tiny]], [[]]])('refuses bad usage %#', (args) => {
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('usage:') });
  });
});
