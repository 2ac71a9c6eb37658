import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { generateProgram, tableOf } from '../../scripts/differential/program.js';
import { runOurs } from '../../scripts/differential/transcripts.js';

const folder = mkdtempSync(join(tmpdir(), 'differential-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs one program against a stand-in for acpiexec that prints `log`. */
function runAgainst(log) {
  const peer = join(folder, 'acpiexec');
  writeFileSync(peer, `#!/bin/sh\necho '${log}'\n`, { mode: 0o755 });
  const args = [
    '--import',
    'tsx',
    'scripts/differential.ts',
    '--seed',
    '7',
    '--count',
    '1',
    '--acpiexec',
    peer,
  ];
  return spawnSync(process.execPath, args, { encoding: 'utf8' });
}

describe('the comparison with acpiexec', { timeout: 30_000 }, () => {
  test('has programs that do the same alone as in a batch', () => {
    const seeds = Array.from({ length: 20 }, (_, i) => 2 * i);
    const together = runOurs(tableOf(seeds, 64));
    expect(together).toEqual(seeds.flatMap((seed) => runOurs(tableOf([seed], 64))));
    expect(new Set(together.map(String)).size).toBe(seeds.length);
  });

  test('fails on a difference, and prints the seed and the program', () => {
    const { status, stdout } = runAgainst('ACPI Debug:  "next program"\nACPI Debug:  "wrong"');
    expect(status).toBe(1);
    expect(stdout).toContain('--seed 7 --count 1');
    expect(stdout).toContain(generateProgram(7).asl);
    expect(stdout).toContain('acpiexec: "wrong"');
  });

  test('does not take silence for agreement', () => {
    expect(runAgainst('')).toMatchObject({ status: 2, stderr: expect.stringContaining('stopped early') });
  });
});
