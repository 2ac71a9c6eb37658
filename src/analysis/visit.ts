import type { OpName } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import type { StatementOrGap, Statement, Undecoded } from './statements.js';

/** A function for each operator of interest, by its name in the opcode table. */
export type Visitor = { readonly [Name in OpName]?: (term: Term, statement: Statement) => void } & {
  /** Sees each statement before its terms. Returning `'skip'` passes over its terms and its body. */
  readonly statement?: (statement: Statement) => 'skip' | undefined;
  readonly undecoded?: (bytes: Undecoded) => void;
};

/** Visits statements in the order of the table, and the terms of each in the order of their evaluation. */
export function visit(entries: readonly StatementOrGap[], visitor: Visitor): void {
  const pending = entries.toReversed();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    if ('error' in entry) visitor.undecoded?.(entry);
    else if (visitor.statement?.(entry) !== 'skip') {
      for (const term of entry.terms) visitor[term.opcode.name]?.(term, entry);
      if (entry.body.length > 0) for (const inner of entry.body.toReversed()) pending.push(inner);
    }
  }
}

/** Lists the statements, and all those within them, in the order of the table. */
export function flatten(entries: readonly StatementOrGap[]): Statement[] {
  const statements: Statement[] = [];
  const pending = entries.toReversed();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    if ('error' in entry) continue;
    statements.push(entry);
    if (entry.body.length > 0) for (const inner of entry.body.toReversed()) pending.push(inner);
  }
  return statements;
}
