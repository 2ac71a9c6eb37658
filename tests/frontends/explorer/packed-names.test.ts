import { expect, test } from 'vitest';
import { namesOnLine, packNames } from '../../../src/frontends/explorer/packed-names.js';
import { boot, disassembleTable } from '../../../src/index.js';
import { readInput, sampleMachine } from '../../../src/node/index.js';

test('each line gets back the names that were packed for it', () => {
  const { text, names } = disassembleTable(boot(readInput(sampleMachine())), 'DSDT', { names: true });
  const packed = structuredClone(packNames(names));
  expect(names.length).toBeGreaterThan(100);
  expect(text.split('\n').flatMap((_, index) => namesOnLine(packed, index + 1))).toEqual(names);
});

test('a listing may have no names', () => {
  expect(namesOnLine(packNames([]), 1)).toEqual([]);
});
