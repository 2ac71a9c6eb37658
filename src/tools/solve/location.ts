import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { badArgument, checkKeys, checkNumber } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { MAX_UINT32 } from '../../core/integer.js';
import { parseHostPath } from '../../core/name.js';
import { hex, printable } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { OPCODES } from '../../parser/opcodes.js';
import { Listings } from '../disassembler/listings.js';

/** `FILE:LINE`, `TABLE:LINE`, `TABLE+OFFSET` or a method's path, as for a breakpoint, or else a site. */
export type SolveLocation = string | { readonly table: string; readonly offset: number };

/** Finds the statement at a location. A method stands for its first statement, in each of its declarations. */
export function statementsAt(acpi: Acpi, program: Program, location: SolveLocation): Statement[] {
  const word = typeof location === 'string' ? location : wordFor(location);
  const sites = new Listings(acpi).locate(word, () => {
    throw badArgument('the location', 'a method, FILE:LINE, TABLE:LINE or TABLE+OFFSET', word);
  });
  const found = sites
    ? sites.map((site) => program.statementAt(site))
    : methodsAt(program, word).map((method) => program.statementsOf(method)[0]);
  const statements = found.filter((statement) => statement !== undefined);
  if (statements.length > 0) return statements;
  throw new AmlError('AE_NOT_FOUND', `there is no statement at ${printable(word)}`);
}

/** Finds the declarations of a method, whether or not they run. An alias is followed. */
export function methodsAt(program: Program, path: string): Statement[] {
  const name = program.root.at(parseHostPath(path));
  const declarations = program
    .declarationsOf(name)
    .flatMap((each) =>
      each.opcode === OPCODES.Alias
        ? program.declarationsOf(each.scope.find(each.root.operand(0).name))
        : each,
    );
  const methods = declarations.filter(({ opcode }) => opcode === OPCODES.Method);
  if (methods.length > 0) return methods;
  throw declarations.length > 0
    ? new AmlError('AE_TYPE', `${name.path} is not a method`, { path: name.path })
    : new AmlError('AE_NOT_FOUND', `no table declares ${name.path}`, { path: name.path });
}

function wordFor(site: Exclude<SolveLocation, string>): string {
  checkKeys('the location', site, ['table', 'offset', 'path', 'source']);
  if (typeof site.table !== 'string') throw badArgument('the table', 'a label such as DSDT', site.table);
  return `${site.table}+${hex(checkNumber('the offset', site.offset, MAX_UINT32))}`;
}
