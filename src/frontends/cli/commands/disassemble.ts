import { InvalidArgumentError, Option } from 'commander';
import { canonicalPath } from '../../../core/name.js';
import { loadsAtBoot } from '../../../core/signatures.js';
import { quote } from '../../../core/text.js';
import { AmlError, disassemble, disassembleTable, type Acpi } from '../../../index.js';
import { jsonLine } from '../../text/json.js';
import { printWarning, type Output } from '../../text/output.js';
import { parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

interface Target {
  readonly table?: string;
  readonly method?: string;
  readonly path?: string;
  readonly at?: string;
  readonly all?: boolean;
}

export const disassembleCommand: CommandSpec<Target> = {
  name: 'disassemble',
  summary: 'print a table, an object or a location as ASL',
  examples: [
    '--sample > dsdt.asl',
    '--sample --table SSDT1',
    '--sample --path _SB.BAT0',
    '--sample --at DSDT+0x200',
  ],
  addOptions: (command) =>
    command
      .addOption(
        new Option('-t, --table <label>', 'this table (default: the DSDT)').conflicts([
          'method',
          'path',
          'at',
          'all',
        ]),
      )
      .addOption(
        new Option('-m, --method <path>', 'only this method')
          .argParser(parsePath)
          .conflicts(['path', 'at', 'all']),
      )
      .addOption(
        new Option('--path <path>', 'only this device, or any other object')
          .argParser(parsePath)
          .conflicts(['at', 'all']),
      )
      .addOption(
        new Option('--at <location>', 'the lines around a location, such as DSDT+0x1234')
          .argParser(parseLocation)
          .conflicts('all'),
      )
      .option('--all', 'every table that holds AML'),
  run: listing((acpi, out, { table, method, path = method, at, all }: Target) => {
    if (path !== undefined) showObject(acpi, out, path);
    else if (at !== undefined) showLocation(acpi, out, at);
    else if (table !== undefined) showTable(acpi, out, table);
    else if (all) for (const label of amlTables(acpi)) showTable(acpi, out, label);
    else showDisassembly(acpi, out);
  }),
};

/**
 * Prints a table, given its label, an object, given its path, or a location. The default is the DSDT, or else the first
 * table with AML.
 */
export function showDisassembly(acpi: Acpi, out: Output, target?: string): void {
  if (target === undefined) {
    const labels = amlTables(acpi);
    showTable(acpi, out, labels.includes('DSDT') ? 'DSDT' : labels[0]);
  } else if (acpi.tables.find(target) ?? /^SSDT\d+$/i.test(target)) showTable(acpi, out, target);
  else if (target.includes('+')) showLocation(acpi, out, target);
  else showObject(acpi, out, target);
}

function parseLocation(text: string): string {
  if (text.includes('+')) return text;
  throw new InvalidArgumentError('Give a table and an offset, such as DSDT+0x1234.');
}

function showLocation(acpi: Acpi, out: Output, location: string): void {
  const text = disassemble(acpi, location);
  out.print(out.json ? jsonLine({ location, text }) : text);
}

function showObject(acpi: Acpi, out: Output, given: string): void {
  const text = disassemble(acpi, given);
  const { path = canonicalPath(given), table } = acpi.namespace.get(given) ?? {};
  out.print(out.json ? jsonLine({ path, table, text }) : text.trimEnd());
}

function showTable(acpi: Acpi, out: Output, label: string): void {
  const table = acpi.tables.find(label);
  if (!table?.holdsAml) {
    const fault = table ? `${table.label} is a data table` : `there is no table ${quote(label)}`;
    const code = table ? 'AE_BAD_SIGNATURE' : 'AE_NOT_FOUND';
    throw new AmlError(code, `${fault}; AML is in ${amlTables(acpi).join(', ')}`);
  }
  const { text, methods, problems } = disassembleTable(acpi, table);
  if (out.json) return out.print(jsonLine({ table: table.label, text, methods, problems }));
  out.print(text.trimEnd());
  for (const problem of problems) printWarning(out, problem);
}

function amlTables(acpi: Acpi): [string, ...string[]] {
  const [first, ...others] = acpi.tables
    .list()
    .filter(({ signature, loaded }) => loaded || loadsAtBoot(signature))
    .map(({ label }) => label);
  if (first !== undefined) return [first, ...others];
  throw new AmlError('AE_NO_ACPI_TABLES', 'no table holds AML; give a DSDT or an SSDT');
}
