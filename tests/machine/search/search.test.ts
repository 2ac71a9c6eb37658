import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runSteps } from '../../../src/core/steps.js';
import { parseExpression, parseValue } from '../../../src/frontends/text/expression.js';
import { Acpi, boot } from '../../../src/index.js';
import { Search } from '../../../src/machine/search/search.js';
import {
  arg,
  buffer,
  call,
  device,
  ifElse,
  ifThen,
  local,
  method,
  name,
  op,
  pkg,
  ret,
  store,
  string,
} from '../../support/aml.js';
import { dsdt, equals } from '../../support/settings.js';

const find = (table, question) => runSteps(new Search(Acpi.partsOf(boot(table))).find(question));
const gives = (value, args = []) => ({ calls: [{ path: '\\MAIN', args, expects: { value } }] });
const element = (list, index) => op('DerefOf', op('Index', list, index));

/** Does what `eval` does with a witness's arguments, and gives the last result. */
function replay(table, args) {
  const after = (flag) => args.filter((_, index) => args[index - 1] === flag);
  const presets = after('--preset')
    .map((text) => text.split('='))
    .map(([path, value]) => [path, parseValue(value)]);
  const acpi = boot(table, { presets: Object.fromEntries(presets) });
  return after('-e')
    .map(parseExpression)
    .map((made) => acpi.evaluate(made.path, ...made.args))
    .at(-1);
}

describe('random methods with a known way to their goal', () => {
  const wrap = (value) => BigInt.asUintN(64, value);
  const OPERATORS = {
    Add: (a, b) => wrap(a + b),
    Subtract: (a, b) => wrap(a - b),
    Multiply: (a, b) => wrap(a * b),
    And: (a, b) => a & b,
    Or: (a, b) => a | b,
    XOr: (a, b) => a ^ b,
    Mod: (a, b) => a % b,
    ShiftLeft: (a, b) => wrap(a << b),
    ShiftRight: (a, b) => a >> b,
  };
  /** Each way to get at one of the five secrets. The tables copy `SIZE` as they load, and `_INI` copies `FLAG`. */
  const SOURCES = [
    ['MODE', 0],
    ['COPY', 1],
    ['LATE', 2],
    ['FLAG', 2],
    [arg(0), 3],
    [element(arg(1), 2), 4],
    ['BYTE', 4],
  ];
  /** Each gives the statements that carry a value, and the term that then has it. */
  const ROUTES = [
    (term) => [[], term],
    (term) => [store(term, local(0)), local(0)],
    (term) => [store(term, 'TEMP'), 'TEMP'],
    (term) => [[], call('SAME', term)],
    (term) => [[store(term, op('Index', 'LIST', 1)), store('LIST', local(1))], element(local(1), 1)],
    (term) => [store(term, 'WIDE'), op('ToInteger', op('Mid', 'ROOM', 1, 8))],
  ];
  const byte = fc.bigInt(0n, 255n);
  const guard = fc.record({
    source: fc.constantFrom(...SOURCES),
    changes: fc.array(fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), fc.bigInt(1n, 40n)), {
      maxLength: 2,
    }),
    route: fc.constantFrom(...ROUTES),
    test: fc.constantFrom('LEqual', 'LLess', 'LGreater', 'Match'),
    near: fc.oneof(fc.constant(0n), byte),
    leaves: fc.boolean(),
  });

  function guarded(inner, { source: [start, secret], changes, route, test, near, leaves }, secrets) {
    const value = changes.reduce((sum, [operator, b]) => OPERATORS[operator](sum, b), secrets[secret]);
    const [before, term] = route(changes.reduce((sum, [operator, b]) => op(operator, sum, b), start));
    const other = value ^ near;
    const holds = { LLess: value < other, LGreater: value > other }[test] ?? value === other;
    const predicate =
      test === 'Match'
        ? op('LLess', op('Match', pkg(other, other), 1, term, 0, 0, 0), 2)
        : op(test, term, other);
    if (leaves) return [before, ifThen(holds ? op('LNot', predicate) : predicate, ret(0)), inner];
    return [before, holds ? ifThen(predicate, inner) : ifElse(predicate, ret(0), inner)];
  }

  test('are solved, by a witness that holds after a fresh boot', () => {
    const secrets = fc.array(byte, { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(secrets, fc.array(guard, { minLength: 1, maxLength: 6 }), (values, guards) => {
        const table = dsdt(
          ['COPY', 'LATE', 'TEMP'].map((each) => name(each, 0)),
          name('LIST', pkg(0, 0)),
          name('ROOM', buffer([], 10)),
          op('CreateQWordField', 'ROOM', 1, 'WIDE'),
          store('SIZE', 'COPY'),
          device('DEV', method('_INI', 0, store('FLAG', 'LATE'))),
          method('SAME', 1, ret(arg(0))),
          method(
            'MAIN',
            2,
            op('CreateByteField', arg(1), 2, 'BYTE'),
            guards.reduce((inner, each) => guarded(inner, each, values), ret(42)),
            ret(0),
          ),
        );
        const answer = find(
          table,
          gives(
            42,
            [0, new Uint8Array(4)].map((value) => ({ value, free: 'value' })),
          ),
        );
        expect(answer.outcome).toBe('found');
        expect(replay(table, answer.witness.args)).toBe(42n);
      }),
      { numRuns: 60, endOnFailure: true },
    );
  }, 30_000);
});

describe('free arguments', () => {
  const UUID = buffer(Array.from({ length: 16 }, (_, index) => index + 1));
  const any = { value: 0, free: 'type' };

  test.each([
    [equals(arg(0), UUID), 'ToUUID ("04030201-0605-0807-090a-0b0c0d0e0f10")'],
    [equals(arg(0), string('Linux')), '"Linux"'],
    [equals(element(arg(0), 2), 7), 'Package (3) {0x0, 0x0, 0x7}'],
    [equals(op('SizeOf', arg(0)), 5), 'Buffer (5) {}'],
  ])('take the type and size that the code asks for (%#)', (predicate, text) => {
    const table = dsdt(method('MAIN', 1, ifThen(predicate, ret(1)), ret(0)));
    const { witness } = find(table, gives(1, [any]));
    expect([witness.args, replay(table, witness.args)]).toEqual([['-e', `\\MAIN(${text})`], 1n]);
  });

  test('keep to the values that are allowed', () => {
    const table = dsdt(method('MAIN', 1, ret(op('Multiply', arg(0), 2))));
    const state = { value: 1, free: 'value', among: [1n, 3n] };
    expect([6, 4].map((value) => find(table, gives(value, [state])).outcome)).toEqual([
      'found',
      'impossible',
    ]);
  });
});

test('an earlier call is made only if it helps', () => {
  const table = dsdt(
    name('SEEN', 0),
    method('IDLE', 0),
    method('TELL', 1, store(arg(0), 'SEEN')),
    method('MAIN', 0, ret('SEEN')),
  );
  const earlier = [
    { path: '\\IDLE', optional: true },
    { path: '\\TELL', optional: true, args: [{ value: 0, free: 'value' }] },
  ];
  expect(find(table, { calls: [...earlier, ...gives(9).calls] }).witness.args).toEqual([
    '-e',
    '\\TELL(0x9)',
    '-e',
    '\\MAIN',
  ]);
});

test('an index is sent past the end of its package', () => {
  const table = dsdt(name('LIST', pkg(1, 2, 3)), method('MAIN', 0, ret(element('LIST', 'MODE'))));
  const goal = (run) => run.faults().some(({ code }) => code === 'AE_AML_PACKAGE_LIMIT');
  expect(find(table, { calls: [{ path: '\\MAIN' }], goal }).witness.values).toMatchObject([
    { path: '\\MODE', value: 3n },
  ]);
});

test("the search's own work on known runs counts against the budget", () => {
  const table = dsdt(method('MAIN', 1, ifThen(equals(arg(0), 7), ret(1)), ret(0)));
  const search = new Search(Acpi.partsOf(boot(table)));
  const question = gives(2n, [{ value: 0, free: 'value' }]);
  runSteps(search.find(question));
  const before = { ...search.spent };
  runSteps(search.find(question));
  expect(search.spent.runs).toBe(before.runs);
  expect(search.spent.steps).toBeGreaterThan(before.steps);
});
