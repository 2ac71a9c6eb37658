// This folder is a program that was written against release 0.1.0 (commit abf2ab9), and must keep working.
// Do not adapt it to a change. scripts/check-package.sh type-checks it and runs it on the packed package.
// data/ holds what that release made: its sample tables, a test capsule, a REPL history, and its results.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const dataFile = (name: string) => fileURLToPath(new URL(`data/${name}`, import.meta.url));
export const TABLES = [dataFile('dsdt.aml'), dataFile('ssdt.aml')];

/** Gives a function that compares a value with what a release gave. Objects may have gained fields. */
export function checkerFor(file: string): (name: string, value: unknown) => void {
  const results: Record<string, unknown> = JSON.parse(readFileSync(dataFile(file), 'utf8'));
  return (name, value) => {
    assert.ok(name in results, `nothing is recorded for ${name}`);
    assertIncludes(JSON.parse(JSON.stringify(value ?? null, asJson)), results[name], name);
  };
}

export const check = checkerFor('results.json');

/** Wording, layout and the numbers of threads are not promised, so only their types are compared. */
function asJson(key: string, value: unknown): unknown {
  if (['message', 'reason', 'description', 'text', 'line', 'thread'].includes(key)) return typeof value;
  if (typeof value === 'string') return value.replace(dataFile(''), '');
  if (value instanceof Uint8Array) return `bytes ${Buffer.from(value).toString('hex')}`;
  return typeof value === 'bigint' ? `${value}n` : value;
}

function assertIncludes(actual: unknown, expected: unknown, place: string): void {
  if (typeof expected !== 'object' || expected === null) {
    return assert.equal(actual, expected, `${place} was ${expected}, and is now ${JSON.stringify(actual)}`);
  }
  assert.ok(typeof actual === 'object' && actual !== null, `${place} is no longer an object`);
  if (Array.isArray(expected))
    assertIncludes(Reflect.get(actual, 'length'), expected.length, `${place}.length`);
  for (const [key, value] of Object.entries(expected)) {
    assertIncludes(Reflect.get(actual, key), value, `${place}.${key}`);
  }
}
