import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { constantValue, integerOf } from '../../analysis/terms.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';

/** Larger and deeper literals are left to the runs, which have the interpreter's limits. */
const MAX_LENGTH = 4096;
const MAX_DEPTH = 4;
const MAX_PADDING = 255;

const CONTAINERS = ['Device', 'Processor', 'PowerResource', 'ThermalZone'];

export interface Literal {
  readonly value: AmlValue;
  /** The name that holds it, if the code gives a name. Other code may have changed its value since. */
  readonly holder?: NameEntry;
}

/** Gives the value that a term spells out, itself or in the one `Name` that it refers to. */
export function literalOf(term: Term, statement: Statement, program: Program): Literal | undefined {
  if (term.opcode !== OPCODES.NamePath) {
    const value = valueOf(term, statement, program, 0);
    return value === undefined ? undefined : { value };
  }
  const holder = statement.scope.find(term.name);
  const [declaration, another] = program.declarationsOf(holder);
  if (another || declaration?.root.opcode !== OPCODES.Name) return undefined;
  const value = valueOf(declaration.root.operand(1), declaration, program, 0);
  return value === undefined ? undefined : { value, holder };
}

function valueOf(term: Term, statement: Statement, program: Program, depth: number): AmlValue | undefined {
  const { opcode, operands } = term;
  const integer = integerOf(term);
  if (integer !== undefined) return BigInt(program.integers.cut(integer));
  if (opcode === OPCODES.String) return term.operand(0).text;
  if (opcode === OPCODES.NamePath) {
    const { live } = statement.scope.find(term.name);
    return live && CONTAINERS.includes(live.type) ? { path: live.path } : undefined;
  }
  if (opcode === OPCODES.Buffer) {
    const given = program.tableOf(statement).bytes.subarray(term.listStart, term.end);
    const length = Math.max(constantValue(term.operand(0)) ?? Infinity, given.length);
    if (length > MAX_LENGTH || (depth > 0 && length > given.length + MAX_PADDING)) return undefined;
    const bytes = new Uint8Array(length);
    bytes.set(given);
    return bytes;
  }
  if (opcode !== OPCODES.Package || depth === MAX_DEPTH) return undefined;
  const elements = operands.slice(1).map((element) => valueOf(element, statement, program, depth + 1));
  if (elements.includes(undefined)) return undefined;
  return Array.from({ length: term.immediate(0) }, (_, index) => elements[index] ?? null);
}
