import type { Int } from '../core/integer.js';
import type { NamePath } from '../core/name.js';
import type { FieldElement } from './field-list.js';
import type { Opcode, OperandKind } from './opcodes.js';

/** What a term is to the term around it. */
export type Role = OperandKind | 'statement' | 'element' | 'callee';

export const NO_NAME: NamePath = { absolute: false, parents: 0, segments: [] };
const NO_OPERANDS: readonly Term[] = [];
const NO_FIELDS: readonly FieldElement[] = [];

/** One decoded term. A body (of a method, a scope, an `If`) stays undecoded, from `listStart` to `end`. */
export class Term {
  operands = NO_OPERANDS;
  end = 0;
  /** Where the list of a term with a PkgLength starts. */
  listStart = 0;
  /** A constant's or immediate's value, a variable's number, or a call's argument count. */
  value: Int = 0;
  text = '';
  name = NO_NAME;
  fields = NO_FIELDS;
  /** Its place among its parent's operands. */
  private position = 0;

  constructor(
    readonly opcode: Opcode,
    readonly role: Role,
    readonly offset: number,
    readonly parent: Term | undefined,
  ) {}

  /**
   * Appends an operand. V8 reserves 17 slots on the first `push`, so short lists are built at their exact
   * size.
   */
  add(operand: Term): void {
    const { operands } = this;
    operand.position = operands.length;
    const first = operands[0] ?? operand;
    const second = operands[1] ?? operand;
    if (operands.length > 2) (operands as Term[]).push(operand);
    else if (operands.length === 2) this.operands = [first, second, operand];
    else this.operands = operands.length === 1 ? [first, operand] : [operand];
  }

  /** The term within this one that is evaluated first. Operands come before their operator. */
  get firstEvaluated(): Term {
    let first = this.operands[0];
    if (!first) return this;
    for (let inner = first.operands[0]; inner; inner = inner.operands[0]) first = inner;
    return first;
  }

  /** The term of the same statement that is evaluated after this one. */
  get nextEvaluated(): Term | undefined {
    return this.parent?.operands[this.position + 1]?.firstEvaluated ?? this.parent;
  }

  operand(index: number): Term {
    const operand = this.operands[index];
    if (!operand) throw new Error(`${this.opcode.name} has no operand ${index}`);
    return operand;
  }

  /** The value of a byte, word or dword operand. */
  immediate(index: number): number {
    return Number(this.operand(index).value);
  }
}
