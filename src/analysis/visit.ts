import type { StatementOrGap, Statement } from './statements.js';

/** Visits statements in the order of the table. Returning `'skip'` leaves out a statement's body. */
export function visit(
  entries: readonly StatementOrGap[],
  visitor: (statement: Statement) => 'skip' | undefined,
): void {
  const pending = entries.toReversed();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    if ('error' in entry || visitor(entry) === 'skip') continue;
    if (entry.body.length > 0) for (const inner of entry.body.toReversed()) pending.push(inner);
  }
}

/** Lists the statements, and all those within them, in the order of the table. */
export function flatten(entries: readonly StatementOrGap[]): Statement[] {
  const statements: Statement[] = [];
  visit(entries, (statement) => void statements.push(statement));
  return statements;
}
