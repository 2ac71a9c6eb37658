import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AmlError, boot, type Acpi } from '../../src/index.js';
import {
  arg,
  buffer,
  call,
  device,
  ifElse,
  local,
  method,
  name,
  op,
  ret,
  scope,
  store,
  table,
  whileLoop,
  type Term,
} from '../support/aml.js';

const ssdt = (...body: Term[]) => table(body, { signature: 'SSDT' });
const debug = (value: Term) => store(value, op('Debug'));

/** What `X` can be. Each logs or gives something of its own. */
const MEANINGS: Term[] = [
  name('X', 100),
  method('X', 0, ret(200)),
  method('X', 1, ret(op('Add', arg(0), 300))),
  method('X', 2, ret(op('Add', op('Multiply', arg(0), arg(1)), 400))),
  method('X', 0, ret(op('RefOf', 'N'))),
];

/** Each is followed by terms that are either arguments or statements. */
const USES: Record<string, Term> = {
  'a statement': ['X', 'TICK', 'TICK'],
  'a last operand': [ret(op('LGreater', op('Add', 'TICK', 250), 'X')), 'TICK', 'TICK'],
  'a middle operand': [
    op('Add', 'TICK', 'X', local(0)),
    local(1),
    local(2),
    ret(op('Add', local(0), op('Add', local(1), local(2)))),
  ],
  'two operands': [ret(op('LLess', 'X', 'X')), 'TICK', 'TICK', 'TICK', 'TICK'],
  'an argument': [call('SHOW', 'TICK', 'X'), 'TICK', 'TICK'],
  'a target': [op('Add', 'TICK', 1, 'X'), 'TICK', 'TICK', ret('N')],
  'the target of Store': [debug(store('TICK', 'X')), 'TICK', 'TICK', ret('N')],
  'a stepped name': [op('Increment', 'X'), 'TICK', 'TICK', ret('N')],
  'an index': [ret(op('DerefOf', op('Index', buffer([], 600), 'X'))), local(0), local(1), local(2)],
  'a predicate': ifElse('X', ['TICK', 'TICK', 'TICK', debug(1)], debug(2)),
  'a loop': [
    store(0, local(0)),
    whileLoop(op('LLess', op('Increment', local(0)), 'X'), 3, 3, op('Add', local(0), 50, local(0))),
    ret(local(0)),
  ],
};

function machine(use: Term) {
  const log: unknown[] = [];
  const body = [
    name('N', 0),
    method('TICK', 0, debug(op('Increment', 'N')), ret('N')),
    method('SHOW', 2, debug(arg(0)), debug(arg(1))),
    method('MAIN', 0, store(0, 'N'), use),
  ];
  const acpi = boot(table(body), { onDebug: (value) => log.push(value) });
  const ticks = () => Math.round(acpi.now() * 10_000);
  const run = () => {
    const start = ticks();
    return [outcome(acpi), log.splice(0), ticks() - start];
  };
  return { acpi, run };
}

function outcome(acpi: Acpi) {
  try {
    return acpi.evaluate('MAIN');
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    return error.code;
  }
}

describe('cached code', () => {
  test.each(Object.entries(USES))(
    'runs like fresh code, and as long, as tables change the meaning of %s',
    (_, use) => {
      const runWith = ({ acpi, run }: ReturnType<typeof machine>, meaning: Term | undefined) => {
        const loaded = meaning === undefined ? undefined : acpi.tables.load(ssdt(meaning));
        const result = run();
        if (loaded) acpi.tables.unload(loaded);
        return result;
      };
      const meanings = [...MEANINGS, undefined];
      const fresh = meanings.map((meaning) => runWith(machine(use), meaning));
      fc.assert(
        fc.property(fc.array(fc.nat(meanings.length - 1), { minLength: 2 }), (order) => {
          const used = machine(use);
          expect(order.map((index) => runWith(used, meanings[index]))).toEqual(
            order.map((index) => fresh[index]),
          );
        }),
        { numRuns: 40 },
      );
    },
  );

  test('follows CopyObject', () => {
    const acpi = boot(
      table([
        name('X', 100),
        method('ADD1', 1, ret(op('Add', arg(0), 1))),
        method('MAIN', 0, ret('X'), 7),
        method('CALL', 0, op('CopyObject', op('DerefOf', op('RefOf', 'ADD1')), 'X')),
        method('DATA', 0, op('CopyObject', 5, 'X')),
      ]),
    );
    const results = ['_REV', 'CALL', 'DATA', 'CALL'].map(
      (change) => (acpi.evaluate(change), acpi.evaluate('MAIN')),
    );
    expect(results).toEqual([100n, 8n, 5n, 8n]);
  });

  test('finds a nearer name that comes and goes', () => {
    const acpi = boot(table([name('X', 100), device('DEV', method('MAIN', 0, ret('X'), 7))]));
    expect(acpi.evaluate('DEV.MAIN')).toBe(100n);
    const loaded = acpi.tables.load(ssdt(scope('DEV', MEANINGS[2] ?? [])));
    expect(acpi.evaluate('DEV.MAIN')).toBe(307n);
    acpi.tables.unload(loaded);
    expect(acpi.evaluate('DEV.MAIN')).toBe(100n);
  });
});

describe('in the middle of a statement', () => {
  test('a name that Load makes a method is called, and what came before is not repeated', () => {
    const { acpi, run } = machine([ret(op('LLess', op('Add', 'TICK', op('Load', 'TBL')), 'X')), 'TICK']);
    acpi.tables.load(ssdt(name('TBL', buffer(ssdt(method('X', 1, debug(op('Add', arg(0), 300)), ret(1)))))));
    expect(run().slice(0, 2)).toEqual([2n ** 64n - 1n, [1n, 2n, 302n]]);
  });

  test('a method that CopyObject replaces is read as data', () => {
    const { acpi, run } = machine([call('SHOW', op('CopyObject', 9, 'X'), 'X'), 'TICK']);
    acpi.tables.load(ssdt(MEANINGS[2] ?? []));
    expect(run()[1]).toEqual([9n, 9n, 1n]);
  });

  test('a method that its own argument replaces is still called', () => {
    const { acpi, run } = machine(ret(call('X', op('CopyObject', 9, 'X'))));
    acpi.tables.load(ssdt(MEANINGS[2] ?? []));
    expect([run()[0], run()[0]]).toEqual([309n, 9n]);
  });

  test('a method that Load brings takes its arguments from where a target seemed to be', () => {
    const { acpi, run } = machine(ret(op('Add', op('Load', 'TBL'), call('X', op('Add', 1, 2), 4), local(0))));
    acpi.tables.load(ssdt(name('TBL', buffer(ssdt(MEANINGS[3] ?? [])))));
    expect(run()[0]).toBe(411n);
  });
});
