import { expect, test } from 'vitest';
import { boot, disassembleTable } from '../../src/index.js';
import { method, op, table } from '../support/aml.js';

test('a listing says so if its declarations never settled', () => {
  const problemsWith = (length) => {
    const aliases = Array.from({ length }, (_, i) => op('Alias', `A${i + 1}`, `A${i}`));
    return disassembleTable(boot([table([aliases, method(`A${length}`, 1, [])])]), 'DSDT').problems;
  };
  expect(problemsWith(1)).toEqual([]);
  expect(JSON.stringify(problemsWith(8))).toContain('calls may have been misread');
});
