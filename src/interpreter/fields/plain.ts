import { low32, MAX_UINT32 } from '../../core/integer.js';
import type { FieldUnit, Storage } from '../../namespace/objects.js';
import { SLOW_PATH_STEPS } from '../code/instruction.js';
import type { Execution } from '../execution.js';
import { notePoll } from './polling.js';
import { STEPS_PER_ACCESS } from './region-access.js';

// The short way for the usual field: within one unit of up to 32 bits, in storage that answers at once and
// that nobody watches. It needs no journal, and has the effects and the cost of the long way.

/** Gives `undefined` where the long way is needed. */
export function readPlainField(execution: Execution, field: FieldUnit): number | undefined {
  const storage = storageOf(field);
  if (!storage) return undefined;
  const { bitOffset, bitLength, access } = field;
  const shift = bitOffset & (access.unitSize * 8 - 1);
  execution.interpreter.clock.steps += SLOW_PATH_STEPS + STEPS_PER_ACCESS;
  const unit = low32(storage.read((bitOffset - shift) >>> 3, access.unitSize));
  const value = ((unit >>> shift) & (MAX_UINT32 >>> (32 - bitLength))) >>> 0;
  notePoll(execution, field, value);
  return value;
}

/** Gives false where the long way is needed. */
export function writePlainField(
  { interpreter: { clock } }: Execution,
  field: FieldUnit,
  value: number,
): boolean {
  const storage = storageOf(field);
  if (!storage) return false;
  const { bitOffset, bitLength, access } = field;
  const { unitSize, update } = access;
  const shift = bitOffset & (unitSize * 8 - 1);
  const offset = (bitOffset - shift) >>> 3;
  const mask = (MAX_UINT32 >>> (32 - bitLength)) << shift;
  let rest = update === 'WriteAsOnes' ? MAX_UINT32 >>> (32 - unitSize * 8) : 0;
  clock.steps += SLOW_PATH_STEPS + STEPS_PER_ACCESS;
  if (update === 'Preserve' && bitLength < unitSize * 8) {
    rest = low32(storage.read(offset, unitSize));
    clock.steps += STEPS_PER_ACCESS;
  }
  storage.write(offset, unitSize, ((rest & ~mask) | ((value << shift) & mask)) >>> 0);
  return true;
}

function storageOf(field: FieldUnit): Storage | undefined {
  return field.plain && !field.standIn ? field.access.backing.region?.channel?.storage : undefined;
}
