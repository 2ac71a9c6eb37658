import { expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { call, field, ifThen, local, method, op, region, ret, store, table } from '../../support/aml.js';

const code = table([
  region('PORT', 'SystemIO', 0x80, 1),
  field('PORT', [['POST', 8]]),
  method('LEAF', 0, store(1, 'POST'), store(2, local(1))),
  method(
    'MAIN',
    0,
    store(0, local(0)),
    op('While', op('LLess', local(0), 2), call('LEAF'), op('Increment', local(0))),
    ifThen(local(0), ret(op('Timer'))),
  ),
]);

/** Runs MAIN, and notes the statements and branches from its first access on. */
function traceFromAccess(acpi, { early = false } = {}) {
  const events = [];
  let started = false;
  const start = () =>
    acpi.trace(
      ({ kind, site, taken }) => {
        if (started && (kind === 'statement' || kind === 'branch')) events.push([site.offset, taken]);
      },
      { statements: true },
    );
  let stop = early ? start() : undefined;
  const stopListening = acpi.onAccess(() => {
    started = true;
    stop ??= start();
  });
  const before = acpi.now();
  acpi.evaluate('MAIN');
  stop();
  stopListening();
  return { events, ticks: Math.round((acpi.now() - before) * 10_000) };
}

test('a trace that starts inside a method misses nothing, however often the method has run', () => {
  const whole = traceFromAccess(boot(code), { early: true });
  expect(whole.events).toHaveLength(13);
  const acpi = boot(code);
  expect(traceFromAccess(acpi)).toEqual(whole);
  acpi.evaluate('MAIN');
  expect(traceFromAccess(acpi)).toEqual(whole);
  expect(traceFromAccess(acpi)).toEqual(whole);
});

test('a trace reaches a method that is waiting, and does not announce the waiting statement', async () => {
  const acpi = boot(code);
  acpi.evaluate('LEAF');
  acpi.regions.install(1, { read: async () => 0, write: async () => undefined });
  const running = acpi.evaluateAsync('LEAF');
  const kinds = [];
  acpi.trace(({ kind }) => kinds.push(kind), { statements: true });
  await running;
  expect(kinds).toEqual(['statement']);
});
