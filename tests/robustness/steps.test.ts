import { describe, expect, test, vi } from 'vitest';
import { Clock } from '../../src/hardware/clock.js';
import { boot } from '../../src/index.js';
import * as aml from '../support/aml.js';
import { failureOf, run, times } from './support.js';
import { endless, WORKLOADS } from './workloads.js';

/** The clock's time leaves out the work that caches may spare, so the steps are read from the clock itself. */
function stepsOf(acpi) {
  const now = vi.spyOn(Clock.prototype, 'now');
  acpi.now();
  const { steps } = now.mock.contexts[0];
  now.mockRestore();
  return steps;
}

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
    const before = stepsOf(acpi);
    acpi.evaluate('ONCE');
    expect(stepsOf(acpi) - before).toBeGreaterThan(size);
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

test('an _INI that reloads its own table runs once', () => {
  const ssdt = aml.table(aml.device('DEV', aml.method('_INI', 0, '\\AGIN')), { signature: 'SSDT' });
  const load = aml.op('Load', 'TBL', 'HAND');
  const again = aml.method('AGIN', 0, aml.op('Increment', 'RUNS'), aml.op('Unload', 'HAND'), load);
  const names = [aml.name('HAND', 0), aml.name('RUNS', 0), aml.name('TBL', aml.buffer(ssdt))];
  expect(boot(aml.table([names, again, load]), { loadHandle: true }).evaluate('RUNS')).toBe(1n);
});
