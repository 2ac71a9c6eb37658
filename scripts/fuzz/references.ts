// Asks who uses some names of an input.
import assert from 'node:assert/strict';
import { fieldsAt } from '../../src/analysis/references/address.js';
import type { Kernel } from '../../src/machine/kernel/kernel.js';
import { ReferenceCache } from '../../src/machine/kernel/reference-cache.js';
import type { Random } from './random.js';

/** Every mention must be among the references to its name, and lie within its statement. */
export function checkReferences(kernel: Kernel, random: Random): void {
  const index = new ReferenceCache(kernel).get();
  const all = index.mentions.all();
  if (all.length === 0) return;
  for (const { name, kind, statement, offset } of random.some(8, () => random.pick(all))) {
    const { root } = statement;
    assert(root.offset <= offset && offset <= root.end, `${name.path} lies outside its statement`);
    const found = index.to(name);
    const isListed = found.some((other) => other.kind === kind && other.site.offset === root.offset);
    assert(isListed, `a mention of ${name.path} is not among its references`);
    index.callersOf(found);
  }
  const pci = { segment: 0, bus: 0, device: 0, function: 0 };
  const range = { space: random.below(4), address: 0n, length: 0x10000, pci };
  index.through(fieldsAt(index.layout, range, { addressOf: () => 0n, integerAt: () => undefined }));
}
