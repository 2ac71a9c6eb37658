import type { Int } from '../core/integer.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { evaluate } from './evaluate.js';
import type { NameEntry } from './names.js';
import type { Program } from './program.js';
import type { Statement } from './statement.js';
import { isNullTarget } from './terms.js';

/** A value that takes a longer chain of methods than this counts as unknown. */
const MAX_DEPTH = 32;

/** Knows the names that always give one Integer: a `Name` that nothing changes, or a method that only returns one. */
export class Constants {
  private readonly values = new Map<NameEntry, Int | undefined>();
  private readonly changing = new Map<NameEntry, boolean>();
  private depth = 0;

  /** `isReplaced` tells the names to which the host gives other values than the tables do. */
  constructor(
    private readonly program: Program,
    private readonly isReplaced: (name: NameEntry) => boolean = () => false,
  ) {}

  of(name: NameEntry): Int | undefined {
    if (this.values.has(name) || this.depth > MAX_DEPTH) return this.values.get(name);
    // Marking the name as unknown first stops the recursion if names refer to each other.
    this.values.set(name, undefined);
    this.depth++;
    this.values.set(name, this.read(name));
    this.depth--;
    return this.values.get(name);
  }

  /** Gives the value of a term that reads or calls a name. */
  named(term: Term, scope: NameEntry): Int | undefined {
    if (term.opcode === OPCODES.Call) return this.of(scope.find(term.operand(0).name));
    return term.opcode === OPCODES.NamePath && term.role === 'term'
      ? this.of(scope.find(term.name))
      : undefined;
  }

  /** Gives the value of any term of a statement. */
  within(term: Term, { scope }: Statement): Int | undefined {
    return evaluate(term, this.program.integers, (inner) => this.named(inner, scope));
  }

  /** Whether some code writes to the object, or takes a reference through which any code could. */
  mayChange(name: NameEntry): boolean {
    let answer = this.changing.get(name);
    answer ??= this.program.mentions.of(name).some(({ kind, term }) => kind === 'write' || escapes(term));
    this.changing.set(name, answer);
    return answer;
  }

  private read(name: NameEntry): Int | undefined {
    const [declaration, other] = this.program.mentions.declarationsOf(name);
    if (!declaration || other || this.isReplaced(name)) return undefined;
    const [first] = declaration.opcode === OPCODES.Method ? this.program.statementsOf(declaration) : [];
    if (first?.opcode === OPCODES.Return) return this.within(first.root.operand(0), first);
    if (declaration.opcode !== OPCODES.Name || this.mayChange(name)) return undefined;
    return this.within(declaration.root.operand(1), declaration);
  }
}

function escapes(term: Term | undefined): boolean {
  const parent = term?.parent;
  if (parent?.opcode === OPCODES.CondRefOf) return !isNullTarget(parent.operand(1));
  return term?.role === 'element' || parent?.opcode === OPCODES.RefOf || parent?.opcode === OPCODES.Alias;
}
