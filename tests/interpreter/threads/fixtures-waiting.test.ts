// When an access has to wait, the interpreter leaves the operator and later runs it again. That is sound
// only if no operator repeats an effect. So each fixture runs once at a stretch, and once waiting everywhere.
import { describe, expect, test } from 'vitest';
import { ALL_SPACES } from '../../../src/core/spaces.js';
import { Acpi, AmlError } from '../../../src/index.js';
import { fixtureTables, listFixtures, readHeader } from '../../support/fixtures.js';

/** Handlers that do their work only after they have returned a promise. */
function waitingHandler({ simulated }: Acpi['hardware'], onWait: () => void) {
  const later = (serve) => (access) =>
    Promise.resolve(access)
      .then(serve)
      .finally(() => access.field && onWait());
  return {
    activate: async () => undefined,
    read: later(simulated.read),
    write: later(simulated.write),
    transfer: later(simulated.transfer),
  };
}

/** What a host sees of a fixture's boot and calls, in order. */
async function observe(name: string, dialect: 'acpica' | 'windows', wait: boolean) {
  const { options, expectations } = readHeader(name);
  const events = [];
  let waits = 0;
  const note = (kind: string) => (event) => void events.push({ kind, event: structuredClone(event) });
  const acpi = new Acpi({
    ...options,
    dialect,
    // An asynchronous call waits this long for the host before it reports a deadlock.
    // No guess is made for a handler, so the loops of those fixtures time out, and should do so soon.
    limits: { ...options?.limits, idleTime: 1, ...(options?.guess && { loopTime: 10 }) },
    onAccess: note('access'),
    onNotify: note('notify'),
    onDebug: note('debug'),
    onDelay: note('delay'),
    onFatal: note('fatal'),
    onDiagnostic: ({ code, message }) => note('diagnostic')({ code, message }),
  });
  const handler = wait ? waitingHandler(acpi.hardware, () => waits++) : acpi.hardware.simulated;
  for (const space of ALL_SPACES) acpi.regions.install(space, handler);

  acpi.tables.install(fixtureTables(name));
  await (wait ? acpi.loadTablesAsync() : acpi.loadTables());
  await (wait ? acpi.initializeAsync() : acpi.initialize());
  for (const { path, args, text } of expectations) {
    try {
      const value = await (wait ? acpi.evaluateAsync(path, ...args) : acpi.evaluate(path, ...args));
      note('result')({ text, value });
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      note('error')({ text, code: error.code, callChain: error.callChain });
    }
  }
  note('clock')(acpi.now());
  return { events, waits };
}

describe.each(['acpica', 'windows'] as const)('waiting for every access changes nothing (%s)', (dialect) => {
  test.each(listFixtures())('%s', async (name) => {
    const { events } = await observe(name, dialect, false);
    const waiting = await observe(name, dialect, true);
    expect(waiting.events).toEqual(events);
    // Only fields are counted, since the reads that find a PCI bus are not reported.
    expect(waiting.waits).toBe(events.filter(({ kind, event }) => kind === 'access' && event.field).length);
  });
});
