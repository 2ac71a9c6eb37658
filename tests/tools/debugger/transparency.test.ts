// A run under the debugger, with any steps forwards and back, must be the run that there is without it.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Acpi, AmlError, Debugger } from '../../../src/index.js';
import { fixtureTables, listFixtures, readHeader, sampleTables } from '../../support/fixtures.js';

const KINDS = ['in', 'over', 'out'] as const;
const move = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...KINDS).map((kind) => ['step', kind]) },
  { weight: 3, arbitrary: fc.constant(['continue']) },
  { weight: 2, arbitrary: fc.constantFrom(...KINDS).map((kind) => ['stepBack', kind]) },
  { weight: 1, arbitrary: fc.constant(['continueBack']) },
);

function machine(tables, options, calls) {
  const heard = [];
  const note = (event) => void heard.push(structuredClone(event));
  const acpi = new Acpi({
    ...options,
    limits: { ...options?.limits, idleTime: 1 },
    onAccess: note,
    onDebug: note,
    onDelay: note,
    onNotify: note,
    onDiagnostic: ({ message }) => note(message),
  });
  acpi.tables.install(tables);
  const task = async () => {
    await acpi.loadTablesAsync();
    await acpi.initializeAsync();
    const results = [];
    for (const { path, args } of calls(acpi)) {
      try {
        results.push(await acpi.evaluateAsync(path, ...args));
      } catch (error) {
        if (!(error instanceof AmlError)) throw error;
        results.push(error.message);
      }
      results.push(acpi.now());
    }
    return { results, diagnostics: acpi.diagnostics.map(({ message }) => message), guesses: acpi.guesses };
  };
  return { acpi, heard, task };
}

async function expectTransparent(make: () => ReturnType<typeof machine>, numRuns: number) {
  const plain = make();
  const expected = await plain.task();
  const property = fc.asyncProperty(fc.array(move, { minLength: 12, maxLength: 30 }), async (moves) => {
    const { acpi, heard, task } = make();
    const debug = new Debugger(acpi);
    debug.addBreakpoint({ kind: 'error' });
    for (const space of [0, 1, 2, 3])
      debug.addBreakpoint({ kind: 'address', space, address: 0, length: 2 ** 52, on: 'access' });
    for (const { path, type } of plain.acpi.namespace.walk())
      if (type === 'Method') debug.addBreakpoint({ kind: 'method', path });

    // Listeners hear again what is run again, so what they heard after an earlier stop is dropped on return there.
    const heardBy = new Map();
    let outcome = await debug.start(task, { stopOnEntry: true });
    let complete = true;
    for (const [command, kind] of moves) {
      if (outcome.kind !== 'stopped') break;
      for (const frame of debug.threads().flatMap(({ frames }) => frames))
        [frame.args(), frame.locals(), frame.names()].flat();
      const before = heard.length;
      const place = () => JSON.stringify([acpi.now(), debug.stop?.site, debug.stop?.error?.code]);
      heardBy.set(place(), heardBy.has(place()) && heardBy.get(place()) !== before ? undefined : before);
      outcome = await debug[command](kind);
      expect(outcome.warnings).toEqual([]);
      if (!command.endsWith('Back')) continue;
      expect(heard.length).toBe(before);
      if (heardBy.get(place()) === undefined) complete = false;
      else heard.length = heardBy.get(place());
      if (!complete) heard.length = 0;
    }
    for (const { id } of debug.breakpoints) debug.removeBreakpoint(id);
    if (outcome.kind === 'stopped') outcome = await debug.continue();

    // `returned` tells of the last step out, so it depends on the moves.
    expect({ ...outcome, returned: undefined }).toEqual({ kind: 'finished', result: expected, warnings: [] });
    expect(heard).toEqual(complete ? plain.heard : plain.heard.slice(plain.heard.length - heard.length));
    expect(acpi.now()).toBe(plain.acpi.now());
  });
  await fc.assert(property, {
    numRuns,
    seed: expected.results.length + plain.heard.length,
    endOnFailure: true,
  });
}

describe('random stepping changes no result, access or time', () => {
  test.each(listFixtures())('%s', (name) => {
    const { options, expectations } = readHeader(name);
    const tables = fixtureTables(name);
    return expectTransparent(() => machine(tables, options, () => expectations), 2);
  });

  test.each(listFixtures())('%s, with a stop at every statement', async (name) => {
    const { options, expectations } = readHeader(name);
    const [plain, stepped] = [0, 1].map(() => machine(fixtureTables(name), options, () => expectations));
    const debug = new Debugger(stepped.acpi);
    let outcome = await debug.start(stepped.task, { stopOnEntry: true });
    for (let steps = 0; outcome.kind === 'stopped'; steps++)
      outcome = await (steps < 2000 ? debug.step('in') : debug.continue());
    expect(outcome.result).toEqual(await plain.task());
    expect(stepped.heard).toEqual(plain.heard);
  });

  test('the sample', () => {
    const calls = (acpi) =>
      [...acpi.namespace.walk()]
        .filter(({ method }) => method?.argumentCount === 0)
        .map(({ path }) => ({ path, args: [] }));
    return expectTransparent(() => machine(sampleTables(), {}, calls), 20);
  });
});
