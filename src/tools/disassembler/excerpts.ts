import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { fieldUnitsOf } from '../../analysis/statements.js';
import { visit } from '../../analysis/visit.js';

/** How many lines are shown on each side of a location. */
const NEIGHBOURS = 6;

/** Finds the outermost statements that declare the object at `path`, open its scope or add to it. */
export function statementsAbout(entries: readonly StatementOrGap[], path: string): Statement[] {
  const found: Statement[] = [];
  visit(entries, {
    statement(statement) {
      const { root, scope, inner } = statement;
      const isAbout = [inner, ...fieldUnitsOf(root, scope)].some((named) =>
        named.ancestry().some((each) => each.path === path),
      );
      if (!isAbout) return undefined;
      found.push(statement);
      return 'skip';
    },
  });
  return found;
}

/** Gives the lines around one line of a text, without their common indentation, and with a remark on that one. */
export function linesAround(text: string, line: number, remark: string): string {
  const first = Math.max(line - 1 - NEIGHBOURS, 0);
  const lines = text
    .trimEnd()
    .split('\n')
    .slice(first, line + NEIGHBOURS);
  const margin = Math.min(...lines.filter(Boolean).map((each) => each.search(/\S/)));
  return lines
    .map((each, at) => each.slice(margin) + (first + at + 1 === line ? ` // ${remark}` : ''))
    .join('\n');
}
