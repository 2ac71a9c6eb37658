// Damages a binary MOF before or after its compression, and reads it.
import { decodeMof } from '../../src/drivers/wmi/mof.js';
import { FAN_MOF, packMof } from '../../tests/support/mof.js';
import { mutateBytes } from './mutate.js';
import type { Random } from './random.js';

export function readDamagedMof(random: Random): void {
  const expanded = FAN_MOF.slice();
  // Sizes, counts and offsets are what a reader trusts, so whole words are replaced.
  for (const word of random.some(3, () => Number(BigInt.asUintN(32, random.integer()))))
    new DataView(expanded.buffer).setUint32(2 * random.below(expanded.length / 2 - 1), word, true);
  const packed = packMof(random.oneIn(4) ? mutateBytes(random, expanded) : expanded);
  decodeMof(random.oneIn(3) ? mutateBytes(random, packed) : packed);
}
