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

/** Gives the action's `result`, and its `wall` and `cpu` times in milliseconds. */
export function timeOnBothClocks(action) {
  const [usage, start] = [process.cpuUsage(), performance.now()];
  const result = action();
  const wall = performance.now() - start;
  const { user, system } = process.cpuUsage(usage);
  return { result, wall, cpu: (user + system) / 1000 };
}

export const medianOf = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];

export const median = (count, measure) => medianOf(Array.from({ length: count }, measure));

export const geometricMean = (figures) => figures.reduce((a, b) => a * b) ** (1 / figures.length);

/** Gives each subject's samples. They take turns, so that a drift in the machine's speed affects all alike. */
export async function inTurns(rounds, subjects, measure) {
  const samples = subjects.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, subject] of subjects.entries()) samples[index].push(await measure(subject));
  return samples;
}

export const formatRatio = (ratio) => (Number.isFinite(ratio) ? ratio.toFixed(2) : undefined);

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

export function memoryInUse() {
  // Array buffers are freed one collection late.
  for (let i = 0; i < 3; i++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
