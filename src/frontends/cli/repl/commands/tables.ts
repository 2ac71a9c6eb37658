import { existsSync } from 'node:fs';
import { loadsAtBoot } from '../../../../core/signatures.js';
import { plural, printable } from '../../../../core/text.js';
import { AmlError, disassembleTable, type Acpi, type TableInfo } from '../../../../index.js';
import { didYouMean } from '../../../../tools/suggest.js';
import { readFiles } from '../../boot/files.js';
import type { ReplCommand } from '../command.js';
import { tableLabels } from '../completion.js';
import type { Session } from '../session.js';
import { expandHome } from '../words.js';

export const TABLE_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'load',
    usage: 'FILE|TABLE',
    summary: 'load the tables in a file or folder, or one that is installed',
    details:
      'ASL is compiled first, and a fragment goes into the current scope.\nA label from "tables" wins over a file of that name; write ./SSDT2 for the file.',
    examples: ['load extra.aml', 'load extra.asl', 'load SSDT2'],
    completion: [[(session) => labels(session.acpi, ({ loaded }) => !loaded), 'files']],
    async run(session, { words: [source = ''], signal }) {
      const { acpi } = session;
      const known = acpi.tables.find(source);
      if (known?.holdsAml && holdsData(acpi, known))
        throw new AmlError('AE_BAD_SIGNATURE', `${known.label} is a data table: it holds no AML to load`);
      const given = known ? [known] : install(session, source);
      for (const table of given) {
        const { label } = table;
        const state = known ? undefined : reasonToSkip(acpi, table, given.length === 1);
        if (state !== undefined) {
          session.report(`${label} ${state}`, { table: label, loaded: table.loaded });
          continue;
        }
        await acpi.tables.loadAsync(table, { signal });
        const names = countNames(acpi, label);
        session.report(`${label} loaded, with ${plural(names, 'name')}`, {
          table: label,
          loaded: true,
          names,
        });
      }
    },
  },
  {
    name: 'unload',
    usage: 'TABLE',
    summary: "remove a table's names; it stays installed",
    examples: ['unload SSDT1'],
    completion: [({ acpi }) => labels(acpi, ({ loaded }) => loaded)],
    async run(session, { words: [id = ''], signal }) {
      const { acpi } = session;
      const table = acpi.tables.find(id);
      if (!table) {
        const hint = didYouMean(id, tableLabels(session));
        throw new AmlError('AE_NOT_FOUND', `no table "${printable(id)}" is installed${hint}`);
      }
      await acpi.tables.unloadAsync(table, { signal });
      session.report(`${table.label} unloaded`, { table: table.label, loaded: false });
    },
  },
];

function labels(acpi: Acpi, wanted: (table: TableInfo) => boolean): string[] {
  return acpi.tables.list().flatMap((table) => (table.holdsAml && wanted(table) ? table.label : []));
}

function install(session: Session, typed: string): TableInfo[] {
  const path = expandHome(typed);
  // The path `-` is rejected too, because standard input holds the lines that are still to run.
  if (path === '-' || !existsSync(path)) {
    const hint = didYouMean(typed, tableLabels(session));
    throw new AmlError(
      'AE_NOT_FOUND',
      `"${printable(typed)}" is neither a file nor an installed table${hint}`,
    );
  }
  return session.acpi.tables.install(
    readFiles([path], { ...session.flags, scope: session.scope.path }, session.out),
  );
}

/** Of several tables, only those run that a boot would load, since a vendor's signature may hold anything. */
function reasonToSkip(acpi: Acpi, table: TableInfo, isAlone: boolean): string | undefined {
  if (table.loaded) return 'is already loaded';
  if (holdsData(acpi, table)) return 'is installed; it holds no AML';
  return isAlone || loadsAtBoot(table.signature) ? undefined : `is installed; "load ${table.label}" runs it`;
}

/** The disassembler tells a vendor's data from code, by whether it decodes. */
function holdsData(acpi: Acpi, table: TableInfo): boolean {
  if (loadsAtBoot(table.signature)) return false;
  try {
    disassembleTable(acpi, table);
    return false;
  } catch (error) {
    if (error instanceof AmlError && error.code === 'AE_BAD_SIGNATURE') return true;
    throw error;
  }
}

function countNames(acpi: Acpi, label: string): number {
  return [...acpi.namespace.walk()].filter(({ table }) => table === label).length;
}
