import { getEventListeners } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { arg, field, local, method, name, op, ret, store, table, whileLoop } from '../../support/aml.js';
import {
  acquire,
  errorOf,
  machine,
  mutex,
  nextTurn,
  release,
  say,
  SERIALIZED,
  sleep,
  slowMachine,
  wait,
} from './support.js';

const TIMED_OUT = 2n ** 64n - 1n;
const BODY = [
  mutex('A'),
  mutex('B'),
  op('Event', 'EVT'),
  field('IO', [['LOCK', 8]], { lock: true }),
  method('AB', 0, acquire('A'), sleep(1), acquire('B'), release('B'), release('A'), ret(1)),
  method('BA', 0, acquire('B'), sleep(1), acquire('A'), release('A'), release('B'), ret(2)),
  method('STAY', 0, acquire('A'), wait('EVT'), release('A'), ret(3)),
  method('SIG', 0, op('Signal', 'EVT')),
  method('NAP', 1, sleep(arg(0)), store(arg(0), op('Debug'))),
  method('WAIT', 1, ret(op('Wait', 'EVT', arg(0)))),
  method('READ', 0, acquire('A'), store('PORT', local(0)), release('A'), ret(local(0))),
  method('TRY', 0, ret(acquire('A', 60_000))),
  method('SPIN', 0, whileLoop(1)),
  method('SAY', 0, say('ran')),
];

/** Timeouts and real time then move only when the test says so. */
function fakeTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

async function settleDown() {
  for (let turn = 0; turn < 4; turn++) await nextTurn();
}

describe('virtual time', () => {
  test('wakes sleepers in order, with no timer, and cuts Sleep to 2 s', async () => {
    fakeTimers();
    const { acpi, log } = machine(BODY);
    await Promise.all([60_000, 10, 500].map((time) => acpi.evaluateAsync('NAP', time)));
    expect(log).toEqual([10n, 500n, 60_000n]);
    expect(acpi.now()).toBeCloseTo(2000, 0);
  });

  test('passes for a host that evaluates in every turn of the event loop', async () => {
    const { acpi, log } = machine(BODY);
    const nap = acpi.evaluateAsync('NAP', 1000);
    for (let turn = 0; turn < 50; turn++) {
      acpi.evaluate('_REV');
      await nextTurn();
    }
    expect(log).toEqual([1000n]);
    await nap;
  });

  test.each([
    ['MessageChannel', ['setImmediate']],
    ['setTimeout', ['setImmediate', 'MessageChannel']],
  ])('passes where the platform has only %s', async (_, missing) => {
    onTestFinished(() => void vi.unstubAllGlobals());
    for (const global of missing) vi.stubGlobal(global, undefined);
    expect(await machine(BODY).acpi.evaluateAsync('WAIT', 5000)).toBe(TIMED_OUT);
  });

  test("follows real time while a handler's promise is pending", async () => {
    fakeTimers();
    const { acpi, holdReads } = machine(BODY);
    const reads = holdReads();
    const read = acpi.evaluateAsync('READ');
    const tried = vi.fn();
    void acpi.evaluateAsync('TRY').then(tried);
    await settleDown();
    vi.advanceTimersByTime(59_000);
    await settleDown();
    expect(tried).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1001);
    await settleDown();
    expect(tried).toHaveBeenCalledWith(TIMED_OUT);
    reads[0]?.resolve(1);
    expect(await read).toBe(1n);
  });

  test('takes no real time into account for promises that settle at once', async () => {
    const run = async () => {
      const { acpi, serve } = machine([BODY, method('MAIN', 0, store('PORT', local(0)), ret(op('Timer')))]);
      serve({ read: () => Promise.resolve(0) });
      return (await Promise.all([acpi.evaluateAsync('NAP', 100), acpi.evaluateAsync('MAIN')]))[1];
    };
    const expected = await run();
    onTestFinished(slowMachine());
    expect(await run()).toBe(expected);
  });
});

describe('the real clock', () => {
  test('makes evaluateAsync sleep on a timer', async () => {
    fakeTimers();
    const { acpi, log } = machine(BODY, { clock: 'real' });
    const nap = acpi.evaluateAsync('NAP', 100);
    await settleDown();
    vi.advanceTimersByTime(99);
    await settleDown();
    expect(log).toEqual([]);
    vi.advanceTimersByTime(1);
    await nap;
    expect(acpi.now()).toBe(100);
  });

  test('makes evaluate block', () => {
    const { acpi } = machine(BODY, { clock: 'real' });
    const start = performance.now();
    acpi.evaluate('NAP', 3);
    expect(performance.now() - start).toBeGreaterThan(2.99);
  });
});

describe('no timer is left', () => {
  test.each(['virtual', 'real'] as const)('when the host ends a wait on the %s clock', async (clock) => {
    fakeTimers();
    const { acpi } = machine(BODY, { clock });
    const waiter = acpi.evaluateAsync('WAIT', clock === 'real' ? 60_000 : 0xffff);
    await settleDown();
    expect(vi.getTimerCount()).toBe(1);
    acpi.evaluate('SIG');
    expect(await waiter).toBe(0n);
    await settleDown();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('when evaluate runs the last thread to its end', async () => {
    fakeTimers();
    const { acpi } = machine([BODY, method('END', 0, op('Signal', 'EVT'), sleep(1))]);
    const waiter = acpi.evaluateAsync('STAY');
    await settleDown();
    acpi.evaluate('END');
    expect(await waiter).toBe(3n);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('a deadlock', () => {
  test('fails the thread that closes the circle, and names all in it', async () => {
    const { acpi } = machine(BODY);
    const [first, error] = await Promise.all([acpi.evaluateAsync('AB'), errorOf(acpi.evaluateAsync('BA'))]);
    expect(first).toBe(1n);
    expect(error.code).toBe('AE_ACQUIRE_DEADLOCK');
    expect(error.reason.replace(/thread \d+ /g, '')).toBe(
      'deadlock: (\\BA) waits for mutex \\A, held by (\\AB), which waits for mutex \\B, held by (\\BA)',
    );
  });

  test('is found through Serialized methods', async () => {
    const { acpi } = machine(
      [method('ONE', SERIALIZED, sleep(1), ret('TWO')), method('TWO', SERIALIZED, sleep(1), ret('ONE'))],
      { limits: { callDepth: 8 } },
    );
    const [, error] = await Promise.all(['ONE', 'TWO'].map((path) => errorOf(acpi.evaluateAsync(path))));
    expect(error?.reason).toMatch(/waits for serialized method \\ONE, .* waits for serialized method \\TWO/);
  });

  test('is found between evaluate and a thread', async () => {
    const { acpi } = machine(BODY);
    const first = acpi.evaluateAsync('AB');
    expect((await errorOf(() => acpi.evaluate('BA'))).code).toBe('AE_ACQUIRE_DEADLOCK');
    expect(await first).toBe(1n);
  });

  test('is found at once by evaluate, for an event', async () => {
    expect((await errorOf(() => machine(BODY).acpi.evaluate('STAY'))).reason).toMatch(
      /^deadlock: thread \d+ \(\\STAY\) waits for event \\EVT$/,
    );
  });

  test('on an event fails after limits.idleTime, and frees those behind it', async () => {
    const { acpi } = machine(BODY, { limits: { idleTime: 1 } });
    const [error, second] = await Promise.all([
      errorOf(acpi.evaluateAsync('STAY')),
      acpi.evaluateAsync('AB'),
    ]);
    expect(error.reason).toMatch(/waits for event \\EVT, and nothing else runs; limits.idleTime is 1$/);
    expect(second).toBe(1n);
  });

  test.each([
    ['a signal', 0, new AbortController().signal],
    ['an endless idleTime', Infinity, undefined],
  ])('is not assumed with %s', async (_, idleTime, signal) => {
    fakeTimers();
    const { acpi } = machine(BODY, { limits: { idleTime } });
    const waiter = acpi.evaluateAsync('STAY', { signal });
    await settleDown();
    expect(vi.getTimerCount()).toBe(0);
    acpi.evaluate('SIG');
    expect(await waiter).toBe(3n);
  });
});

describe('an AbortSignal', () => {
  test('that is aborted already lets nothing run', async () => {
    const { acpi, log } = machine(BODY);
    const error = await errorOf(acpi.evaluateAsync('SAY', { signal: AbortSignal.abort('why') }));
    expect(error).toMatchObject({ code: 'AE_ABORT_METHOD', reason: '\\SAY was cancelled', cause: 'why' });
    expect(log).toEqual([]);
  });

  test('cancels a thread that is still queued behind a computation', async () => {
    onTestFinished(slowMachine());
    const { acpi, log } = machine(BODY);
    const [spinning, queued] = [new AbortController(), new AbortController()];
    const spin = errorOf(acpi.evaluateAsync('SPIN', { signal: spinning.signal }));
    const second = errorOf(acpi.evaluateAsync('SAY', { signal: queued.signal }));
    queued.abort();
    expect((await second).code).toBe('AE_ABORT_METHOD');
    spinning.abort();
    expect((await spin).code).toBe('AE_ABORT_METHOD');
    expect(log).toEqual([]);
  });

  test.each([
    ['an event', wait('EVT')],
    ['a mutex', acquire('A')],
    ['a Lock field', store('LOCK', local(0))],
    ['a computation', whileLoop(1)],
    ['a loop of Sleep (0)', whileLoop(1, sleep(0))],
    ['a loop of Sleep', whileLoop(1, sleep(1))],
    ['a loop on promises that settle at once', whileLoop(1, store(1, 'PORT'))],
  ])('cancels from a timer during %s, and leaves nothing behind', async (_, stay) => {
    const { acpi, serve } = machine([BODY, method('MAIN', SERIALIZED, name('TEMP', 1), acquire('B'), stay)], {
      limits: { loopTime: Infinity },
      onException: () => 'resume',
    });
    serve({ read: () => new Promise(() => undefined), write: () => Promise.resolve() });
    const holder = acpi.evaluateAsync('STAY', { signal: new AbortController().signal });
    for (let round = 0; round < 2; round++) {
      const controller = new AbortController();
      const main = errorOf(acpi.evaluateAsync('MAIN', { signal: controller.signal }));
      setTimeout(() => controller.abort(), 1);
      expect(await main).toMatchObject({ code: 'AE_ABORT_METHOD', callChain: [{ path: '\\MAIN' }] });
      expect(acpi.namespace.has('MAIN.TEMP')).toBe(false);
      expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    }
    acpi.evaluate('SIG');
    expect([await holder, acpi.evaluate('AB')]).toEqual([3n, 1n]);
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual(
      Array(2).fill('AE_NOT_ACQUIRED: \\B was still held at the end of \\MAIN; released'),
    );
  });

  test("drops a handler's late rejection", async () => {
    const { acpi, holdReads } = machine(BODY);
    const reads = holdReads();
    const controller = new AbortController();
    const first = errorOf(acpi.evaluateAsync('READ', { signal: controller.signal }));
    const second = acpi.evaluateAsync('READ');
    controller.abort();
    await first;
    await settleDown();
    reads[0]?.reject(new Error('too late'));
    reads[1]?.resolve(5);
    expect(await second).toBe(5n);
  });

  test('is not stepped over by a table that is loading', async () => {
    const { acpi } = machine(BODY);
    const controller = new AbortController();
    const ssdt = table([wait('EVT'), name('REST', 1)], { signature: 'SSDT' });
    const loading = errorOf(acpi.tables.loadAsync(ssdt, { signal: controller.signal }));
    controller.abort();
    expect((await loading).code).toBe('AE_ABORT_METHOD');
    expect(acpi.namespace.has('REST')).toBe(false);
  });

  test('still pairs an activate that it interrupts with a deactivate', async () => {
    const { acpi, serve } = machine(BODY);
    const deactivate = vi.fn();
    serve({ activate: nextTurn, deactivate, read: () => 0 });
    const controller = new AbortController();
    const read = errorOf(acpi.evaluateAsync('PORT', { signal: controller.signal }));
    controller.abort();
    await read;
    await settleDown();
    expect(deactivate).toHaveBeenCalledOnce();
  });
});
