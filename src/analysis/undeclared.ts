import { searchPaths } from '../core/paths.js';
import { OPCODES } from '../parser/opcodes.js';
import type { NameEntry } from './names.js';
import type { Program } from './program.js';
import type { Statement } from './statements.js';
import { declaredName } from './terms.js';

/** A mention of a name that neither a table nor the host declares. */
export interface UndeclaredName {
  readonly entry: NameEntry;
  readonly statement: Statement;
  /** Where an object would be found. A single segment is searched for in every enclosing scope. */
  readonly paths: readonly string[];
}

/** Lists the undeclared names in the tables with these labels. An `External` counts as a mention. */
export function undeclaredNames(program: Program, labels: ReadonlySet<string>): UndeclaredName[] {
  const statements = program.statementsOf(undefined).filter((s) => labels.has(program.tableOf(s).label));
  return program.withBodies(statements).flatMap((statement) => {
    const { root, terms, scope } = statement;
    return terms.flatMap((term) => {
      const { name } = term;
      if (name.segments.length === 0 || term === declaredName(root)) return [];
      const isExternal = root.opcode === OPCODES.External;
      const entry = isExternal ? scope.at(name) : scope.find(name);
      if (entry.declared ?? entry.live) return [];
      return { entry, statement, paths: isExternal ? [entry.path] : searchPaths(name, scope.path) };
    });
  });
}
