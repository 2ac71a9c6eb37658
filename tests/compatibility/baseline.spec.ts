import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { boot } from 'acpi-aml';
import { Baseline, check } from 'acpi-aml/check';
import { readInput } from 'acpi-aml/node';
import { expect, test } from 'vitest';

const data = (name: string) => fileURLToPath(new URL(`data/${name}`, import.meta.url));

test('a baseline of version 1 still accepts its findings, though later rules may find more', () => {
  const acpi = boot(readInput(data('b4a3253/faulty.aml')));
  const baseline = Baseline.parse(readFileSync(data('baseline-1.json')));
  const rules = check(acpi, { baseline }).map(({ rule }) => rule);
  expect(check(acpi).map(({ rule }) => rule)).toContain('name-not-found');
  expect(rules).not.toContain('name-not-found');
  expect(rules).not.toContain('unused-baseline-entry');
});
