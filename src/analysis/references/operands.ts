import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { Statement } from '../statements.js';
import { BUFFER_FIELDS, isWritten } from '../terms.js';

/** Tells whether an operand is read, written or both. A store to an element, however deep, is a write. */
export function accessesOf(term: Term): ('read' | 'write')[] {
  const outer = outermost(term);
  if (!isWritten(outer)) return ['read'];
  const opcode = outer.parent?.opcode;
  return opcode === OPCODES.Increment || opcode === OPCODES.Decrement ? ['read', 'write'] : ['write'];
}

export function isIndexed(term: Term): boolean {
  return term.parent?.opcode === OPCODES.Index && term.parent.operands[0] === term;
}

export function isBufferField({ root }: Statement): boolean {
  return root.opcode.name in BUFFER_FIELDS;
}

/** Whether the term is the buffer that its statement creates a field in. */
export function isBufferOfField(term: Term): boolean {
  return term.parent?.operands[0] === term && term.parent.opcode.name in BUFFER_FIELDS;
}

/** Steps out of the `Index` and `DerefOf` operators around a term. */
export function outermost(term: Term): Term {
  let outer = term;
  while (outer.parent && (isIndexed(outer) || outer.parent.opcode === OPCODES.DerefOf)) outer = outer.parent;
  return outer;
}
