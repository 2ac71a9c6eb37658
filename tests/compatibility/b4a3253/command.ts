import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { check, FAULTY, LOG, TABLES } from './recorded.js';

const CLI = join(createRequire(import.meta.url).resolve('acpi-aml/package.json'), '../dist/cli.cjs');

function run(args: string[], input = '') {
  const env = { ...process.env, FORCE_COLOR: '', NO_COLOR: '1' };
  return spawnSync(process.execPath, [CLI, ...args], { env, input, encoding: 'utf8', timeout: 60_000 });
}

function json(line: string, tables: string[], input?: string) {
  const { status, stdout } = run([...line.split(' '), '--json', ...tables], input);
  const records = stdout
    .split('\n')
    .filter(Boolean)
    .map((record) => JSON.parse(record));
  return { status, records };
}

for (const [line, tables] of [
  ['refs --path _SB.EC0.TEMP --callers', TABLES],
  ['refs --space ec --address 2 --length 2 --direct', TABLES],
  [
    'eval --mock _SB.AC._PSR=5 --script _SB.EC0.TEMP=1,2 -e _SB.AC._PSR -e _SB.EC0.TEMP -e _SB.EC0.TEMP',
    TABLES,
  ],
  ['eval --osi-set linux --keep-order --load-dynamic --early-ec-reg --repair -e _SB.BAT0._STA', TABLES],
  ['wmi --path _SB', [FAULTY]],
  ['eval --guess -e PORT.SIZE -e POLL', [FAULTY]],
] as const) {
  test(`acpi-aml ${line}`, () => check(`acpi-aml ${line}`, json(line, [...tables])));
}

test('check, of which later rules may find more', () => {
  const { status, records } = json('check --all', [FAULTY]);
  check('acpi-aml check', { status, finding: records.find(({ path }) => path?.endsWith('GONE')) });
  check('acpi-aml check --log', json('check --log -', [FAULTY], LOG).records[0]);
});

test("the REPL's power, sleep and debugger", () => {
  check('REPL power', json('--fill 0', TABLES, 'power _TZ.FAN0 D0\n'));
  check('REPL sleep', json('--fill 0', [FAULTY], 'sleep 3\nwake\n'));
  const debug = 'break _TZ.C2DK\nrun _TZ.C2DK(25)\nbacktrace\nprint Arg0\nset Arg0 = 30\ncontinue\n';
  check('REPL debugger', json('--fill 0', TABLES, debug));
});

test('the flags that need other files or tools are still offered', () => {
  const { stdout } = run(['eval', '--help']);
  for (const flag of 'memory ec lspci replace query define include scope cpp iasl-flag'.split(' '))
    assert.match(stdout, new RegExp(`--${flag} `));
});
