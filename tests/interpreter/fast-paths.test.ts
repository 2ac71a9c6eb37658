// Each fast path must give exactly what the long way gives.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Acpi, AmlError, boot, Space, type AcpiOptions } from '../../src/index.js';
import { Op } from '../../src/interpreter/code/instruction.js';
import { Emitter } from '../../src/interpreter/lowering/emitter.js';
import { REFERENCES } from '../../src/interpreter/operators/references.js';
import type { OpName } from '../../src/parser/opcodes.js';
import {
  arg,
  buffer,
  call,
  device,
  field,
  fieldFlags,
  fieldList,
  ifElse,
  local,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  string,
  table,
  whileLoop,
  type Term,
} from '../support/aml.js';

const MODES = [1, 2].flatMap((revision) =>
  (['acpica', 'windows'] as const).flatMap((dialect) =>
    [false, true].map((strict) => ({ revision, bits: 32 * revision, dialect, strict })),
  ),
);

const RUNS = 30;
const EDGES = [8n, 31n, 32n, 53n, 64n].flatMap((bit) => [(1n << bit) - 1n, BigInt.asUintN(64, 1n << bit)]);
const integers = fc.oneof(fc.bigInt(0n, 6n), fc.constantFrom(...EDGES), fc.bigInt(0n, 2n ** 54n));
const debug = (value: Term) => store(value, op('Debug'));
const pattern = (_: number, address: bigint) => Number((address * 37n + 11n) & 0xffn);

/** Boots `body`. `log` has what AML stores to `Debug` and each failure, after which AML goes on. */
function machine(body: Term, revision: number, options: AcpiOptions) {
  const log: unknown[] = [];
  const acpi = boot(table(body, { revision }), { ...options, onDebug: (value) => log.push(value) });
  acpi.onException(({ message }) => (log.push(message), 'resume'));
  const run = async (...args: bigint[]) => {
    try {
      log.push(await acpi.evaluateAsync('MAIN', ...args));
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      log.push(error.message);
    }
  };
  return { acpi, log, run };
}

describe.each(MODES)('at $bits bits in $dialect, strict $strict', ({ revision, dialect, strict }) => {
  describe('a field', () => {
    const names = ['F0', 'F1', 'F2', 'F3'];
    const anyField = fc.constantFrom(...names);
    const layout = fc.record({
      gap: fc.oneof(
        fc.nat(100),
        fc.nat(12).map((bytes) => 8 * bytes),
      ),
      bits: fc.oneof(fc.integer({ min: 1, max: 8 }), fc.constantFrom(8, 16, 32), fc.nat(70)),
      access: fc.constantFrom('Any', 'Byte', 'Word', 'DWord', 'DWord', 'QWord' as const),
      update: fc.constantFrom('Preserve', 'WriteAsOnes', 'WriteAsZeros' as const),
      kind: fc.constantFrom('Field', 'Field', 'IndexField', 'BankField'),
      lock: fc.constantFrom(false, false, false, true),
      bank: fc.constantFrom(0, 5, 300),
    });
    const register = fc.record({
      gap: fc.constantFrom(0, 3, 8, 32),
      bits: fc.constantFrom(2, 8, 8, 16),
      access: fc.constantFrom('Byte', 'Word', 'DWord' as const),
      update: fc.constantFrom('Preserve', 'WriteAsOnes', 'WriteAsZeros' as const),
    });
    const use = fc.oneof(
      anyField.map(debug),
      fc.tuple(integers, anyField).map(([value, path]) => debug(store(value, path))),
      fc.tuple(anyField, integers, anyField).map((operands) => debug(op('XOr', ...operands))),
      anyField.map((path) => op('Increment', path)),
      // Enough equal reads to count as a poll.
      anyField.map((path) => [
        store(20, local(0)),
        whileLoop(op('Decrement', local(0)), store(path, local(1))),
      ]),
    );
    const scenarios = fc.record({
      space: fc.constantFrom(Space.SystemMemory, Space.SystemIO, Space.EmbeddedControl),
      // Simulated storage has pages of 256 bytes.
      address: fc.constantFrom(0, 0xf5, 0xfe),
      length: fc.integer({ min: 9, max: 24 }),
      fill: fc.constantFrom(0, 0xa5, pattern),
      layouts: fc.tuple(...names.map(() => layout)),
      registers: fc.tuple(register, register),
      uses: fc.array(use, { minLength: 4, maxLength: 12 }),
    });
    type Scenario = typeof scenarios extends fc.Arbitrary<infer Value> ? Value : never;

    function fieldMachine({ space, address, length, fill, layouts, registers, uses }: Scenario) {
      const fields = [
        registers.map(({ gap, bits, ...flags }, i) => field('REG', [gap, [i ? 'DATA' : 'SEL', bits]], flags)),
        layouts.map(({ gap, bits, kind, bank, ...flags }, i) => {
          const list = [fieldFlags(flags), fieldList([gap, [`F${i}`, bits]])];
          if (kind === 'IndexField') return op(kind, 'SEL', 'DATA', ...list);
          return kind === 'BankField' ? op(kind, 'REG', 'SEL', bank, ...list) : op(kind, 'REG', ...list);
        }),
      ];
      const body = [
        region('REG', space, address, length),
        fields,
        method('MAIN', 0, uses, debug(op('Timer'))),
      ];
      return machine(body, revision, { dialect, strict, fill });
    }

    test('has the same values, memory and time whether or not it is watched', async () => {
      const play = async (scenario: Scenario, watched: boolean) => {
        const { acpi, log, run } = fieldMachine(scenario);
        if (watched) acpi.onAccess(() => undefined);
        // A region's first access always goes the long way.
        await run();
        await run();
        const { space, address } = scenario;
        const memory = [0, 8, 16, 24].map((at) =>
          acpi.hardware.read({ space, address: address + at, width: 64 }),
        );
        return { log, memory, time: acpi.now() };
      };
      await fc.assert(
        fc.asyncProperty(scenarios, async (scenario) => {
          expect(await play(scenario, false)).toEqual(await play(scenario, true));
        }),
        { numRuns: RUNS },
      );
    });

    test('has the same values behind a handler that gives promises', async () => {
      const play = async (scenario: Scenario, waits: boolean) => {
        const { acpi, log, run } = fieldMachine(scenario);
        const { hardware } = fieldMachine(scenario).acpi;
        if (waits) {
          acpi.regions.install(scenario.space, {
            read: ({ space, address, width }) => Promise.resolve(hardware.read({ space, address, width })),
            write: ({ space, address, width, value }) =>
              Promise.resolve(hardware.write({ space, address, width }, value)),
          });
        }
        await run();
        // All but the timer, and the result that repeats it.
        return log.slice(0, -2);
      };
      await fc.assert(
        fc.asyncProperty(scenarios, async (scenario) => {
          expect(await play(scenario, false)).toEqual(await play(scenario, true));
        }),
        { numRuns: RUNS / 3 },
      );
    });
  });

  describe('a program', () => {
    const OBJECTS = {
      NUM: 5,
      BIG: 2n ** 53n - 1n,
      STR: string('12'),
      BUF: buffer([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
      FLAT: pkg(1, 2n ** 63n, string('a')),
      DEEP: op('Package', 6, 7, buffer([8]), pkg(9, 10), 'NUM', 'PORT'),
    };
    const DECLARATIONS = [
      region('IO', 'SystemIO', 0x80, 2),
      field('IO', [2, ['PORT', 5]]),
      Object.entries(OBJECTS).map(([path, value]) => name(path, value)),
      op('CreateQWordField', 'BUF', 1, 'QUAD'),
      op('CreateBitField', 'BUF', 3, 'BIT'),
      op('CreateField', 'BUF', 13, 11, 'BITS'),
      op('Mutex', 'MTX', 0),
      method('ECHO', 1, op('Increment', arg(0)), ret(arg(0))),
    ];
    const NAMES = [...Object.keys(OBJECTS), 'QUAD', 'BIT', 'BITS', 'PORT'];
    const VARIABLES = [local(0), local(1), local(2), arg(0), arg(1)];
    const PLACES = [...VARIABLES, ...NAMES];
    const BINARY: OpName[] = ['Add', 'Subtract', 'And', 'Or', 'XOr'];

    const place = fc.oneof(fc.constantFrom(...VARIABLES), fc.constantFrom(...NAMES, 'MTX', 'NONE'));
    const { term } = fc.letrec<{ term: Term; element: Term }>((tie) => ({
      element: fc
        .tuple(
          fc.oneof(fc.constantFrom('BUF', 'FLAT', 'DEEP', 'STR'), tie('term')),
          fc.oneof(fc.nat(5), tie('term')),
        )
        .map((operands) => op('Index', ...operands)),
      term: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(integers, place),
        fc.constantFrom(string('7'), buffer([3]), pkg(4, string('b'))),
        fc
          .tuple(fc.constantFrom(...BINARY), tie('term'), tie('term'), fc.oneof(fc.constant(0), place))
          .map((parts) => op(...parts)),
        fc
          .tuple(fc.constantFrom<OpName>('LEqual', 'LLess', 'LGreater'), tie('term'), tie('term'))
          .map((parts) => op(...parts)),
        fc
          .tuple(fc.constantFrom<OpName>('Increment', 'Decrement', 'RefOf'), place)
          .map((parts) => op(...parts)),
        fc.tuple(tie('term'), fc.oneof(place, place, tie('element'))).map((operands) => store(...operands)),
        tie('element'),
        tie('element').map((element) => op('DerefOf', element)),
        tie('term').map((value) => call('ECHO', value)),
      ),
    }));
    const statement = fc.oneof(
      term.map(debug),
      fc.tuple(term, place).map((operands) => store(...operands)),
      term.map((predicate) => ifElse(predicate, debug(1), debug(0))),
    );

    async function check(statements: Term[], args: bigint[]) {
      const main = method('MAIN', 2, store(3, local(0)), statements, PLACES.map(debug));
      const play = async () => {
        const { acpi, log, run } = machine([DECLARATIONS, main], revision, {
          dialect,
          strict,
          fill: pattern,
        });
        await run(...args);
        await run(...args);
        return [log, acpi.diagnostics];
      };
      expect(await play()).toEqual(await withoutFastPaths(play));
    }

    test('does the same when its operators do all the work', async () => {
      const programs = fc.array(statement, { minLength: 6 });
      await fc.assert(fc.asyncProperty(programs, fc.tuple(integers, integers), check), { numRuns: RUNS });
    });

    test('does so for each operator on large integers', async () => {
      const pairs = EDGES.flatMap((a) => EDGES.map((b) => [a, b]));
      await check(
        BINARY.flatMap((operator) => pairs.map((pair) => debug(op(operator, ...pair)))),
        [0n, 0n],
      );
    });

    test('does so for each store, and shares the same objects afterwards', async () => {
      const change = (target: Term) => store(0x33, op('Index', target, 0));
      for (const target of PLACES) {
        const sources = [...PLACES, 2n ** 40n + 9n, op('RefOf', 'NUM'), op('Index', 'DEEP', 2)];
        await check(
          sources.map((source) => [store(source, target), change(target), debug(source), debug(target)]),
          [1n, 2n],
        );
      }
    });
  });
});

/** These have no operator to fall back on. */
const CONTROL = [Op.Decode, Op.Jump, Op.Branch, Op.Loop, Op.Callee, Op.Call, Op.Return, Op.Target];

/** Code that is decoded during `action` leaves all but control flow to the operators. */
async function withoutFastPaths<T>(action: () => Promise<T>): Promise<T> {
  const emit = Reflect.get(Emitter.prototype, 'emit');
  const spy = vi.spyOn(Emitter.prototype, 'emit').mockImplementation(function (this: Emitter, ...args) {
    const instruction = emit.apply(this, args);
    if (CONTROL.includes(instruction.op)) return instruction;
    // The lowering goes on to choose faster forms, which are ignored.
    const fixed = (value: unknown) => ({ get: () => value, set: () => undefined });
    const run = instruction.opcode.name === 'Store' ? REFERENCES.Store : instruction.run;
    return Object.defineProperties(instruction, { op: fixed(Op.Operator), run: fixed(run) });
  });
  try {
    return await action();
  } finally {
    spy.mockRestore();
  }
}

test('a fill function sees the same time, and fails at the same cost, whether or not accesses are watched', async () => {
  const play = async (watched: boolean) => {
    const times: number[] = [];
    const body = [
      region('IO', 'SystemIO', 0, 4),
      field('IO', [['A', 8], ['B', 4], 4, ['BAD', 4]]),
      method(
        'MAIN',
        0,
        debug('A'),
        op('Add', 1, 2),
        debug('A'),
        store(1, 'B'),
        store(1, 'BAD'),
        debug('BAD'),
      ),
    ];
    const fill = (_: number, address: bigint) => (times.push(acpi.now()), address === 2n ? NaN : 0);
    const { acpi, log, run } = machine(body, 2, { fill });
    if (watched) acpi.onAccess(() => undefined);
    await run();
    return { times, log, end: acpi.now() };
  };
  const plain = await play(false);
  expect(plain.times).toHaveLength(5);
  expect(plain).toEqual(await play(true));
});

const stepsOf = (acpi: Acpi) => Acpi.partsOf(acpi).kernel.clock.steps;

test.each([
  ['a constant', 5],
  ['a variable', arg(0)],
  ['a string', string('A')],
])('a Sleep for %s costs the same, and delivers the same, in evaluate and evaluateAsync', async (_, time) => {
  const play = async (how: 'evaluate' | 'evaluateAsync') => {
    const sleep = [op('Sleep', time), debug(op('Timer'))];
    const body = [device('DEV'), method('MAIN', 1, sleep, op('Notify', 'DEV', 1), sleep, sleep)];
    const { acpi, log } = machine(body, 2, {});
    acpi.onNotify(() => log.push('notified'));
    await acpi[how]('MAIN', 7);
    return { log, time: acpi.now(), steps: stepsOf(acpi) };
  };
  const inPlace = await play('evaluate');
  expect(inPlace.log.indexOf('notified')).toBe(1);
  expect(inPlace).toEqual(await play('evaluateAsync'));
});

test('a buffer that is only compared gives the result and has the cost of one that is copied', () => {
  const play = (size: number, given: number[]) => {
    const literal = buffer([1, 2, 3], size);
    const { acpi } = machine(method('MAIN', 1, ret(op('LEqual', arg(0), literal))), 2, {});
    const start = acpi.now();
    return [1, 2, 3].map(() => [acpi.evaluate('MAIN', Uint8Array.from(given)), acpi.now() - start]);
  };
  // A declared size that is smaller than the initialiser makes the same buffer, in the long way.
  for (const given of [[1, 2, 3], [1, 2, 4], [1, 2], []]) expect(play(3, given)).toEqual(play(2, given));
  expect(play(3, [1, 2, 3])[2][0]).toBe(2n ** 64n - 1n);
  expect(play(4, [1, 2, 3])[2][0]).toBe(0n);
});

test('LEqual of two buffers agrees with LLess and LGreater, and costs as much', () => {
  const comparing = (name: string, operator: OpName) => method(name, 2, ret(op(operator, arg(0), arg(1))));
  const acpi = boot(
    table([comparing('EQ', 'LEqual'), comparing('LT', 'LLess'), comparing('GT', 'LGreater')]),
  );
  const bytes = fc.uint8Array({ max: 1, maxLength: 3 });
  const holds = fc.property(bytes, bytes, (left, right) => {
    const { clock } = Acpi.partsOf(acpi).kernel;
    const runs = ['EQ', 'LT', 'GT'].map((path) => {
      const start = clock.now();
      return { result: acpi.evaluate(path, left, right), ticks: clock.now() - start };
    });
    expect(runs.filter(({ result }) => result !== 0n)).toHaveLength(1);
    expect(runs[0].ticks).toBe(runs[1].ticks);
  });
  fc.assert(holds, { seed: 1 });
});
