import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TRIES_PER_RANK, TurnQueue } from '../../../src/machine/search/turn-queue.js';

test('turns come in the order of their ranks and tries, and the latest first among equals', () => {
  const turn = fc.record({ outcome: fc.constantFrom('a', 'b', 'c'), rank: fc.nat(3), isStale: fc.boolean() });
  const property = fc.property(fc.array(turn, { minLength: 20 }), (turns) => {
    const queue = new TurnQueue(({ isStale }) => isStale);
    for (const each of turns) queue.add(each);
    const tries = { a: 0, b: 0, c: 0 };
    const cost = ({ rank, outcome }) => rank + tries[outcome] / TRIES_PER_RANK;
    const left = turns.filter(({ isStale }) => !isStale);
    while (left.length > 0) {
      const costs = left.map(cost);
      const [best] = left.splice(costs.lastIndexOf(Math.min(...costs)), 1);
      expect(queue.take()).toBe(best);
      queue.countTry(best.outcome);
      tries[best.outcome]++;
    }
    expect(queue.take()).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
