import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/analysis/evaluate.js';
import { Acpi, boot } from '../../src/index.js';
import { OPCODES } from '../../src/parser/opcodes.js';
import { method, raw, ret, table } from '../support/aml.js';

const OPERATORS = Object.values(OPCODES).filter(
  ({ kind, name }) => kind === 'arithmetic' || /^L(And|Or|Not|Equal|Less|Greater)$/.test(name),
);
const qword = (value) => [0x0e, ...new Uint8Array(BigUint64Array.of(value).buffer)];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constantFrom([0], [1], [0xff], [0x0a, 33]), fc.bigInt(0n, 2n ** 64n - 1n).map(qword)),
    fc
      .tuple(fc.constantFrom(...OPERATORS), tie('expression'), tie('expression'))
      .map(([{ code, operands }, ...inner]) => [
        code,
        ...operands.flatMap((kind, i) => (kind === 'term' ? inner[i] : 0)),
      ]),
  ),
}));

test.each([1, 2])('a constant has the value that a run gives, in a DSDT of revision %i', (revision) => {
  const agrees = (bytes) => {
    const acpi = boot(table([method('MAIN', 0, ret(raw(...bytes)))], { revision }));
    const { program } = Acpi.partsOf(acpi).kernel.programs.get();
    const [{ root }] = program.statementsOf(program.declarationsAt('MAIN')[0]);
    const value = evaluate(root.operand(0), program.integers);
    let result;
    try {
      result = acpi.evaluate('MAIN');
    } catch (error) {
      expect(error.code).toBe('AE_AML_DIVIDE_BY_ZERO');
      return;
    }
    expect(BigInt(value)).toBe(result);
  };
  fc.assert(fc.property(expression, agrees), { seed: 1, numRuns: 200 });
});
