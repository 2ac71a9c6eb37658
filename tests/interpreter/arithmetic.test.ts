import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AmlError, boot } from '../../src/index.js';
import type { OpName } from '../../src/parser/opcodes.js';
import { arg, local, method, name, op, pkg, ret, store, table, type Term } from '../support/aml.js';

/** Gives the result before it is cut to the width, or the code of the error. */
type Model = (a: bigint, b: bigint, bits: bigint) => bigint | string;

const truth = (holds: boolean) => (holds ? -1n : 0n);
const bitLength = (a: bigint) => (a === 0n ? 0n : BigInt(a.toString(2).length));

const BINARY: Partial<Record<OpName, Model>> = {
  Add: (a, b) => a + b,
  Subtract: (a, b) => a - b,
  Multiply: (a, b) => a * b,
  Divide: (a, b) => (b ? a / b : 'AE_AML_DIVIDE_BY_ZERO'),
  Mod: (a, b) => (b ? a % b : 'AE_AML_DIVIDE_BY_ZERO'),
  ShiftLeft: (a, b, bits) => (b < bits ? a << b : 0n),
  ShiftRight: (a, b, bits) => (b < bits ? a >> b : 0n),
  And: (a, b) => a & b,
  NAnd: (a, b) => ~(a & b),
  Or: (a, b) => a | b,
  NOr: (a, b) => ~(a | b),
  XOr: (a, b) => a ^ b,
  LAnd: (a, b) => truth(a !== 0n && b !== 0n),
  LOr: (a, b) => truth(a !== 0n || b !== 0n),
  LEqual: (a, b) => truth(a === b),
  LLess: (a, b) => truth(a < b),
  LGreater: (a, b) => truth(a > b),
};

const UNARY: Partial<Record<OpName, Model>> = {
  Not: (a) => ~a,
  LNot: (a) => truth(a === 0n),
  Increment: (a) => a + 1n,
  Decrement: (a) => a - 1n,
  FindSetLeftBit: bitLength,
  FindSetRightBit: (a) => bitLength(a & -a),
  FromBCD: (a) => (/[a-f]/.test(a.toString(16)) ? 'AE_AML_NUMERIC_OVERFLOW' : BigInt(a.toString(16))),
  ToBCD: (a, _, bits) => (a < 10n ** (bits / 4n) ? BigInt(`0x${a}`) : 'AE_AML_NUMERIC_OVERFLOW'),
};

describe.each([32, 64])('at %i bits', (bits) => {
  const cut = (value: bigint) => BigInt.asUintN(bits, value);
  const near = [0n, 5n, 6n, 21n, 31n, 32n, 52n, 53n, 63n, 64n].flatMap((bit) =>
    [-2n, -1n, 0n, 1n].map((offset) => (1n << bit) + offset),
  );
  const edges = [...new Set([...near, 94_906_267n, 10n ** 8n, 10n ** 16n - 1n, 10n ** 16n].map(cut))];
  const integers = fc
    .tuple(fc.bigInt(0n, cut(-1n)), fc.bigInt(0n, 40n))
    .map(([value, shift]) => value >> shift);
  const machine = (...body: Term[]) => boot(table(body, { revision: bits === 32 ? 1 : 2 }));

  test.each(Object.entries({ ...BINARY, ...UNARY }) as [OpName, Model][])(
    '%s agrees with bigint',
    (operator, model) => {
      const term = operator in BINARY ? op(operator, local(0), arg(1)) : op(operator, local(0));
      // `LEqual` tells whether the result has the one form that its value may have.
      const acpi = machine(
        method(
          'MAIN',
          3,
          store(arg(0), local(0)),
          store(term, local(1)),
          store(op('LEqual', local(1), arg(2)), local(2)),
          ret(pkg(local(1), local(2))),
        ),
      );
      const check = (a: bigint, b: bigint) => {
        const exact = model(a, b, BigInt(bits));
        const expected = typeof exact === 'string' ? exact : `${cut(exact)},${cut(-1n)}`;
        let actual: string;
        try {
          actual = String(acpi.evaluate('MAIN', a, b, typeof exact === 'string' ? 0 : cut(exact)));
        } catch (error) {
          if (!(error instanceof AmlError)) throw error;
          actual = error.code;
        }
        if (actual !== expected) expect(actual, `${operator} (${a}, ${b})`).toBe(expected);
      };
      for (const a of edges) for (const b of operator in BINARY ? edges : [0n]) check(a, b);
      fc.assert(fc.property(integers, integers, check));
    },
  );

  test('constants are cut, and targets get the result, also where they are operands', () => {
    const constants = fc.constantFrom(...near.map((value) => BigInt.asUintN(64, value)));
    fc.assert(
      fc.property(constants, constants, (a, b) => {
        fc.pre(cut(b) !== 0n);
        const acpi = machine(
          name('SUM', a),
          method(
            'MAIN',
            0,
            op('Add', 'SUM', b, 'SUM'),
            store(a, local(0)),
            store(b, local(1)),
            op('Divide', local(0), local(1), local(0), local(1)),
            ret(pkg('SUM', local(0), local(1))),
          ),
        );
        expect(acpi.evaluate('MAIN')).toEqual([cut(a + b), cut(a) % cut(b), cut(a) / cut(b)]);
      }),
    );
  });
});
