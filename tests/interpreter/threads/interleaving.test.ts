import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  arg,
  call,
  device,
  field,
  local,
  method,
  name,
  op,
  ret,
  store,
  whileLoop,
  type Term,
} from '../../support/aml.js';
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
const sayArg = store(arg(0), op('Debug'));
const repeat = (count: number, ...body: Term[]) => [
  store(count, local(7)),
  whileLoop(local(7), body, op('Decrement', local(7))),
];
/** Long enough to be broken into slices. */
const compute = repeat(100_000);

describe('threads', () => {
  test.each([
    ['Sleep', sleep(1), 'abab'],
    ['Sleep (0)', sleep(0), 'abab'],
    ['Wait', wait('EVT', 1), 'abab'],
    ["a handler's promise", store('PORT', local(0)), 'abab'],
    ['Stall', op('Stall', 100), 'aabb'],
    ['a free mutex', [acquire('MTX'), release('MTX')], 'aabb'],
    ['a signalled event', [op('Signal', 'EVT'), wait('EVT')], 'aabb'],
    ['a synchronous handler', store(1, 'PORT'), 'aabb'],
    ['a long computation', compute, 'aabb'],
  ])('around %s run in the order that it allows', async (_, middle, order) => {
    onTestFinished(slowMachine());
    const { acpi, log, serve } = machine([
      mutex('MTX'),
      op('Event', 'EVT'),
      method('MAIN', 1, sayArg, middle, sayArg),
    ]);
    serve({ read: () => Promise.resolve(0), write: () => undefined });
    await Promise.all([acpi.evaluateAsync('MAIN', 'a'), acpi.evaluateAsync('MAIN', 'b')]);
    expect(log.join('')).toBe(order);
  });

  test.each([
    ['is Serialized', SERIALIZED, []],
    ['declares a name', 0, name('TEMP', 0)],
    [
      'declares fields',
      0,
      field('IO', [
        ['A', 8],
        ['B', 8],
      ]),
    ],
  ])('take turns in a method that %s', async (_, flags, declaration) => {
    const { acpi, log } = machine(method('MAIN', 1 + flags, declaration, sayArg, sleep(5), sayArg));
    await Promise.all([...'abcd'].map((text) => acpi.evaluateAsync('MAIN', text)));
    expect(log.join('')).toBe('aabbccdd');
    expect(acpi.namespace.children('MAIN')).toEqual([]);
  });

  test.each([
    ['a mutex', [acquire('MTX'), sayArg, sleep(1), release('MTX')]],
    ['a Serialized method', call('SER', arg(0))],
  ])('get %s in turn, although its holder asks again at once', async (_, section) => {
    const { acpi, log } = machine([
      mutex('MTX'),
      method('SER', 1 + SERIALIZED, sayArg, sleep(1)),
      method('MAIN', 1, repeat(3, section)),
    ]);
    await Promise.all([...'abc'].map((text) => acpi.evaluateAsync('MAIN', text)));
    expect(log.join('')).toBe('abcabcabc');
  });

  test('keep a Lock field whole across its promises', async () => {
    const { acpi, serve } = machine([field('IO', [['CNT', 4]], { lock: true })]);
    const seen: string[] = [];
    serve({ read: async () => seen.push('R'), write: async () => seen.push('W') });
    await Promise.all([acpi.writeAsync('CNT', 1), acpi.writeAsync('CNT', 2)]);
    expect(seen.join('')).toBe('RWRW');
  });

  test('have a sync level each', async () => {
    const { acpi } = machine([
      mutex('LOW', 1),
      mutex('HIGH', 5),
      method('UP', 0, acquire('HIGH'), sleep(5), ret(acquire('LOW'))),
      method('DOWN', SERIALIZED, acquire('LOW'), release('LOW'), ret(1)),
    ]);
    const up = errorOf(acpi.evaluateAsync('UP'));
    expect(await acpi.evaluateAsync('DOWN')).toBe(1n);
    expect((await up).reason).toBe(
      '\\LOW (sync level 1) cannot be taken while \\HIGH (sync level 5) is held',
    );
  });

  test('have a step budget each', async () => {
    const { acpi } = machine(method('MAIN', 0, repeat(20, sleep(1)), ret(1)), { limits: { steps: 10_000 } });
    const results = await Promise.all(Array.from({ length: 100 }, () => acpi.evaluateAsync('MAIN')));
    expect(results).toEqual(Array(100).fill(1n));
  });

  test('wake one waiter for each Signal', async () => {
    const { acpi } = machine([
      op('Event', 'EVT'),
      method('WAIT', 0, ret(wait('EVT', 50))),
      method('SIG', 0, op('Signal', 'EVT')),
    ]);
    const waiters = Promise.all([1, 2, 3].map(() => acpi.evaluateAsync('WAIT')));
    acpi.evaluate('SIG');
    acpi.evaluate('SIG');
    expect(await waiters).toEqual([0n, 0n, TIMED_OUT]);
  });

  test('give the same run however slow the machine is, and exclude each other', async () => {
    const guarded = [
      acquire('MTX'),
      store('SUM', local(0)),
      sleep(1),
      op('Add', local(0), 1, 'SUM'),
      release('MTX'),
    ];
    const actions = [
      guarded,
      sleep(0),
      sleep(3),
      repeat(40_000),
      wait('EVT', 2),
      op('Signal', 'EVT'),
      call('SER'),
    ];
    const program = fc.array(fc.nat(actions.length - 1), { maxLength: 4 });
    const run = async (programs: number[][]) => {
      const methods = programs.map((steps, index) =>
        method(
          `T${index}`,
          0,
          steps.map((step) => [actions[step] ?? [], say(`${index}`), store(op('Timer'), op('Debug'))]),
        ),
      );
      const { acpi, log } = machine([
        mutex('MTX'),
        op('Event', 'EVT'),
        name('SUM', 0),
        method('SER', SERIALIZED, sleep(2)),
        methods,
      ]);
      await Promise.all(programs.map((_, index) => acpi.evaluateAsync(`T${index}`)));
      expect(acpi.evaluate('SUM')).toBe(BigInt(programs.flat().filter((step) => step === 0).length));
      return log;
    };
    await fc.assert(
      fc.asyncProperty(fc.array(program, { minLength: 2, maxLength: 4 }), async (programs) => {
        const expected = await run(programs);
        const restore = slowMachine();
        expect(await run(programs).finally(restore)).toEqual(expected);
      }),
      { numRuns: 60 },
    );
  });
});

describe('mutexes', () => {
  const body = [
    mutex('MTX'),
    device('DEV'),
    method('HOLD', 1, acquire('MTX'), sleep(arg(0)), release('MTX'), say('released')),
    method('READ', 0, acquire('MTX'), store('PORT', local(0)), release('MTX'), ret(local(0))),
    method('KEEP', 0, acquire('MTX'), acquire('MTX'), sleep(5)),
    method(
      'TRY',
      0,
      store(acquire('MTX', 20), local(0)),
      op('If', op('LNot', local(0)), release('MTX')),
      ret(local(0)),
    ),
    method('DROP', 0, release('MTX')),
    method('BUSY', 0, repeat(3, call('HOLD', 1))),
    method('NOTE', 0, op('Notify', 'DEV', 0x80)),
    method('LONG', 0, acquire('MTX'), sleep(1), release('MTX'), compute, say('computed')),
    method('SAY', 0, say('plain')),
  ];

  test.each([
    [19, 0n],
    [21, TIMED_OUT],
  ])('held for %i ms against a timeout of 20', async (time, result) => {
    const { acpi } = machine(body);
    const [, tried] = await Promise.all([acpi.evaluateAsync('HOLD', time), acpi.evaluateAsync('TRY')]);
    expect(tried).toBe(result);
  });

  test('that are held at the end are released and reported', async () => {
    const { acpi } = machine(body);
    const [, tried] = await Promise.all([acpi.evaluateAsync('KEEP'), acpi.evaluateAsync('TRY')]);
    expect(tried).toBe(0n);
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual([
      'AE_NOT_ACQUIRED: \\MTX was still held at the end of \\KEEP; released',
    ]);
  });

  test('cannot be released by another thread', async () => {
    const { acpi } = machine(body);
    const holder = acpi.evaluateAsync('HOLD', 5);
    expect((await errorOf(acpi.evaluateAsync('DROP'))).message).toMatch(
      /^AE_AML_NOT_OWNER: .* held by thread \d+ \(\\HOLD\)/,
    );
    await holder;
  });

  describe('under evaluate, while asynchronous threads wait', () => {
    test('are waited for by running their holder', async () => {
      const { acpi, log } = machine(body);
      const holder = acpi.evaluateAsync('BUSY');
      expect(acpi.evaluate('TRY')).toBe(0n);
      expect(log).toEqual(['released']);
      await holder;
      expect(log).toHaveLength(3);
    });

    test('are waited for by a Notify listener', async () => {
      const { acpi } = machine(body);
      const results: unknown[] = [];
      acpi.onNotify(() => results.push(acpi.evaluate('TRY')));
      await Promise.all([acpi.evaluateAsync('HOLD', 5), acpi.evaluateAsync('NOTE')]);
      expect(results).toEqual([0n]);
    });

    test("cannot be waited for behind a handler's promise, and cost others no timeout", async () => {
      const { acpi, holdReads } = machine(body);
      const reads = holdReads();
      const others = Promise.all([acpi.evaluateAsync('READ'), acpi.evaluateAsync('TRY')]);
      const error = errorOf(() => acpi.evaluate('HOLD', 1));
      reads[0]?.resolve(3);
      expect((await error).reason).toMatch(/which waits for the SystemIO handler of \\IO; use evaluateAsync/);
      expect(await others).toEqual([3n, 0n]);
    });

    test('do not let it into the middle of a computation', async () => {
      onTestFinished(slowMachine());
      const { acpi, log } = machine(body);
      const long = acpi.evaluateAsync('LONG');
      acpi.evaluate('HOLD', 0);
      await long;
      expect(log).toEqual(['computed', 'released']);
    });
  });
});

test('evaluate lets a computation that the event loop broke into finish first', async () => {
  onTestFinished(slowMachine());
  const { acpi } = machine([
    name('HALF', 0),
    method('LONG', 0, store(1, 'HALF'), repeat(500_000), store(2, 'HALF')),
  ]);
  let done = false;
  const long = acpi.evaluateAsync('LONG').then(() => (done = true));
  await nextTurn();
  expect(done).toBe(false);
  expect(acpi.evaluate('HALF')).toBe(2n);
  await long;
});

test('notifications are delivered when their thread sleeps', async () => {
  const { acpi } = machine([
    device('DEV'),
    op('Event', 'EVT'),
    method('MAIN', 0, op('Notify', 'DEV', 1), ret(wait('EVT'))),
    method('ACK', 0, op('Signal', 'EVT')),
  ]);
  acpi.onNotify(() => acpi.evaluate('ACK'));
  expect(await acpi.evaluateAsync('MAIN')).toBe(0n);
  expect(acpi.evaluate('MAIN')).toBe(0n);
});
