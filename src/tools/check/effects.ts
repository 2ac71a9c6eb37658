import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { isPureOperator } from '../../analysis/terms.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';

/** Calls are followed this deep, which also ends the search in a method that calls itself. */
const MAX_DEPTH = 8;
const CONTROL = [OPCODES.If, OPCODES.Else, OPCODES.Return];

/** Tells which methods can change no object. In doubt, a method is taken to change one. */
export class Effects {
  private readonly known = new Map<NameEntry, boolean>();

  constructor(private readonly program: Program) {}

  onlyReads(method: NameEntry, depth = 0): boolean {
    let answer = this.known.get(method);
    if (answer !== undefined || depth > MAX_DEPTH) return answer ?? false;
    const declarations = this.program.declarationsOf(method);
    const reads = (statement: Statement) =>
      statement.terms.every((term) => this.isHarmless(term, statement, depth));
    answer =
      declarations.length > 0 &&
      declarations.every(
        (declaration) =>
          declaration.root.opcode === OPCODES.Method && this.program.statementsOf(declaration).every(reads),
      );
    this.known.set(method, answer);
    return answer;
  }

  private isHarmless(term: Term, { scope }: Statement, depth: number): boolean {
    if (term.opcode === OPCODES.Call) return this.onlyReads(scope.find(term.operand(0).name), depth + 1);
    return CONTROL.includes(term.opcode) || isPureOperator(term);
  }
}
