import { expect, test } from 'vitest';
import { importFault } from '../scripts/lint/imports.js';

test.each([
  ['machine/boot/loader.ts', '../../tools/references.js', 'imports point down'],
  ['machine/boot/loader.ts', '../options.js', 'imports point down'],
  ['drivers/pfru/dsm.ts', '../apei/index.js', 'imports point down'],
  ['interpreter/fields/bits.ts', '../access/store.js', 'imports point down'],
  ['frontends/cli/machine.ts', '../../machine/kernel/kernel.js', 'must use the public interface'],
  ['frontends/text/values.ts', 'node:util', 'may use Node'],
  ['machine/boot/loader.ts', 'commander', 'not among'],
  ['misc/thing.ts', '../core/text.js', 'has no place'],
])('%s may not import %s', (file, specifier, fault) => {
  expect(importFault(file, specifier, false)).toContain(fault);
});

test('imports that point down pass, and so do types within a folder', () => {
  expect(importFault('frontends/cli/machine.ts', '../../index.js', false)).toBeUndefined();
  expect(importFault('interpreter/fields/bits.ts', '../execution.js', true)).toBeUndefined();
});
