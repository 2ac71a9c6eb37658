import { OPCODES, type OperatorKind, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { rawOperand } from '../access/operands.js';
import { store, type StoreMode } from '../access/store.js';
import type { Instruction, Operator } from '../code/instruction.js';
import { ARITHMETIC } from './arithmetic.js';
import { DATA } from './data.js';
import { DECLARATIONS, methodDeclaration } from './declarations.js';
import { FIELD_LISTS } from './field-lists.js';
import { bufferLiteral, packageLiteral, stringLiteral } from './literals.js';
import { LOGIC } from './logic.js';
import { REFERENCES } from './references.js';
import { SYSTEM } from './system.js';
import { TABLES } from './tables.js';

const OPERATORS: Partial<Record<OpName, Operator>> = {
  ...ARITHMETIC,
  ...LOGIC,
  ...DATA,
  ...REFERENCES,
  ...DECLARATIONS,
  ...SYSTEM,
  ...TABLES,
};

/** These need more of their term than its operands. Each takes that part now, since the term is not kept. */
const OPERATOR_MAKERS: Partial<Record<OpName, (term: Term) => Operator>> = {
  String: stringLiteral,
  Buffer: bufferLiteral,
  Package: packageLiteral,
  VarPackage: packageLiteral,
  Method: methodDeclaration,
  ...FIELD_LISTS,
};

const BY_OPCODE = Object.values(OPCODES).map(({ name }) => OPERATORS[name]);

/** Finds a term's operator. Constants, variables and control flow have none, since lowering handles them. */
export function operatorFor(term: Term): Operator {
  const { index, name } = term.opcode;
  const operator = BY_OPCODE[index] ?? OPERATOR_MAKERS[name]?.(term);
  if (!operator) throw new Error(`${name} has no operator`);
  return operator;
}

function storing(mode: StoreMode): Operator {
  return (frame, { a, b }) => {
    const value = rawOperand(frame, a);
    store(frame, value, b, mode, a.fresh);
    return value;
  };
}

const STORE_CONVERTED = storing('convert');
const STORE_EXPLICIT = storing('explicit');

/** Stores the result of an operator to its target. */
export function storeResult(kind: OperatorKind): Operator {
  return kind === 'conversion' ? STORE_EXPLICIT : STORE_CONVERTED;
}

export function storesResult({ run }: Instruction): boolean {
  return run === STORE_EXPLICIT || run === STORE_CONVERTED;
}
