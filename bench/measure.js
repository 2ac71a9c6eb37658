import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** In milliseconds. */
export function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

export function median(count, measure) {
  const figures = Array.from({ length: count }, measure).sort((a, b) => a - b);
  return figures[count >> 1];
}

export function run(command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'latin1',
    maxBuffer: Infinity,
  });
  if (error || status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

export const hasAcpiexec = () => !spawnSync('acpiexec', ['-v']).error;

export function inScratchFolder(action) {
  const folder = mkdtempSync(join(tmpdir(), 'acpi-aml-bench-'));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives the function that prints a row as soon as it is measured. */
export function startTable(title, heading) {
  const cell = (value) => (typeof value === 'number' ? value.toFixed(1) : (value ?? '-'));
  const print = (first, ...rest) =>
    console.log(first.padEnd(30) + rest.map((value) => cell(value).padStart(14)).join(''));
  console.log(`\n${title}`);
  print(...heading);
  return print;
}
