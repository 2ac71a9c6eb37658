import type { NamePath } from '../../core/name.js';
import { EPOCH_COUNT, epochSlot } from '../../namespace/namespace.js';
import type { Opcode } from '../../parser/opcodes.js';
import { temporaryOperand, type Operand } from '../code/operand.js';

/**
 * Firmware uses the same few names again and again, so their uses share one path, and one operand for the
 * value. Each hash keeps only its latest name, which bounds the memory that this takes.
 */
export class RecentNames {
  private readonly paths = new Array<NamePath | undefined>(EPOCH_COUNT);
  private readonly values = new Array<Operand | undefined>(EPOCH_COUNT);

  path(name: NamePath): NamePath {
    const slot = slotOf(name);
    const known = this.paths[slot];
    return known && isSame(known, name) ? known : (this.paths[slot] = name);
  }

  /** The operand for the value of a name, or for the result of a call of it. */
  value(opcode: Opcode, register: number, name: NamePath): Operand {
    const slot = slotOf(name);
    const known = this.values[slot];
    if (known?.register === register && known.opcode === opcode && isSame(known.name, name)) return known;
    return (this.values[slot] = temporaryOperand(opcode, register, this.path(name), false));
  }
}

function slotOf({ segments }: NamePath): number {
  return epochSlot(segments[segments.length - 1] ?? 0);
}

function isSame(a: NamePath, b: NamePath): boolean {
  if (a.absolute !== b.absolute || a.parents !== b.parents || a.segments.length !== b.segments.length)
    return false;
  for (let i = 0; i < a.segments.length; i++) if (a.segments[i] !== b.segments[i]) return false;
  return true;
}
