import { describe, expect, test } from 'vitest';
import { boot } from '../../src/index.js';
import * as aml from '../support/aml.js';
import { failureOf, run, times } from './support.js';
import { endless, WORKLOADS } from './workloads.js';

const STEPS_PER_MILLISECOND = 10_000;

describe.each(Object.entries(WORKLOADS))('a loop of %s', (_, workload) => {
  const { declare = [], setup = [], body, size, options } = workload;
  const listeners = { onDebug: () => undefined, onNotify: () => undefined };

  test('ends with the budget', () => {
    const acpi = boot(endless(workload), { ...options, ...listeners, limits: { steps: 3_000_000 } });
    expect(failureOf(() => acpi.evaluate('MAIN'))).toMatch(/^AE_LIMIT: .*limits.steps is 3000000/);
  });

  if (size === undefined) return;
  test('is charged for its size', () => {
    const methods = [aml.method('INIT', 0, setup), aml.method('ONCE', 0, body, aml.ret(0))];
    const acpi = boot(aml.table([declare, methods]), { ...options, ...listeners });
    // The first turn also pays for decoding.
    for (const path of ['INIT', 'ONCE']) acpi.evaluate(path);
    const before = acpi.now();
    acpi.evaluate('ONCE');
    expect((acpi.now() - before) * STEPS_PER_MILLISECOND).toBeGreaterThan(size);
  });
});

test('code without a loop or a call is stopped too', () => {
  const blanks = aml.name('STR', aml.string(' '.repeat(100_000)));
  const body = times(100, () => aml.op('Add', 'STR', 1));
  expect(failureOf(() => run(body, { limits: { steps: 500_000 } }, blanks))).toMatch(
    /^AE_LIMIT: .*limits.steps/,
  );
});

test('a loop whose every turn ends in a pause still has its time limit', () => {
  const loop = aml.whileLoop(1, aml.buffer([], 1 << 21));
  expect(failureOf(() => run(loop, { limits: { loopTime: 100 } }))).toMatch(/^AE_AML_LOOP_TIMEOUT/);
});

test("the host's own searches do not move the clock", () => {
  const acpi = boot(aml.table(aml.nest(40, [], (inner) => aml.device('DEV', inner))));
  const before = acpi.now();
  expect(acpi.namespace.has(times(40, () => 'DEV').join('.'))).toBe(true);
  expect(acpi.now()).toBe(before);
});
