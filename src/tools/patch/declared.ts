import { ARGUMENT_COUNT_MASK } from '../../analysis/statements.js';
import { Acpi } from '../../machine/acpi.js';
import type { NodeInfo } from '../../machine/views/namespace-view.js';
import { OPCODES } from '../../parser/opcodes.js';

/** What a compiler must be told of an object. */
export interface DeclaredObject extends Pick<NodeInfo, 'path' | 'table'> {
  readonly type: string;
  readonly method?: { readonly argumentCount: number };
}

/** Describes an object by its first declaration, even one in a branch or a table that the boot did not run. */
export function findDeclared(acpi: Acpi, path: string): DeclaredObject | undefined {
  const { program } = Acpi.partsOf(acpi).kernel.programs.get();
  const entry = program.entryAt(path);
  const [statement] = entry ? program.declarationsOf(program.mentions.targetOf(entry)) : [];
  if (!entry || !statement) return undefined;
  const { opcode, root } = statement;
  const object = { path: entry.path, table: program.tableOf(statement).label, type: opcode.name };
  if (opcode !== OPCODES.Method) return object;
  return { ...object, method: { argumentCount: root.immediate(1) & ARGUMENT_COUNT_MASK } };
}
