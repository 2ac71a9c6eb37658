import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { fieldUnitsOf } from '../../analysis/statements.js';
import { visit } from '../../analysis/visit.js';

/** How many lines are shown on each side of a location. */
const NEIGHBOURS = 6;

/** Finds the outermost statements that declare the object at `path`, open its scope or add to it. */
export function statementsAbout(entries: readonly StatementOrGap[], path: string): Statement[] {
  const found: Statement[] = [];
  visit(entries, (statement) => {
    const { root, scope, inner } = statement;
    const isAbout = [inner, ...fieldUnitsOf(root, scope)].some((named) =>
      named.ancestry().some((each) => each.path === path),
    );
    if (!isAbout) return undefined;
    found.push(statement);
    return 'skip';
  });
  return found;
}

/** Gives the lines from `first` to `last` that exist, without their common indentation. */
export function linesOf(whole: string, first: number, last: number): { line: number; text: string }[] {
  const start = Math.max(first, 1);
  const all = whole.trimEnd().split('\n');
  const lines = all.slice(start - 1, last).map((text) => text.trimEnd());
  const margin = Math.min(...lines.filter(Boolean).map((text) => text.search(/\S/)));
  return lines.map((text, index) => ({ line: start + index, text: text.slice(margin) }));
}

/** Gives the lines around one line of a text, with a remark on that one. */
export function linesAround(whole: string, line: number, remark: string): string {
  return linesOf(whole, line - NEIGHBOURS, line + NEIGHBOURS)
    .map((each) => (each.line === line ? `${each.text} // ${remark}` : each.text))
    .join('\n');
}
