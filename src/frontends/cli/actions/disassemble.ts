import { canonicalPath, parseName } from '../../../core/name.js';
import { loadsAtBoot } from '../../../core/signatures.js';
import { quote } from '../../../core/text.js';
import { AmlError, disassemble, disassembleTable, type Acpi } from '../../../index.js';
import { bootForNames } from '../../../machine/start.js';
import { jsonLine } from '../../text/json.js';
import { printWarning, type Output } from '../../text/output.js';
import type { DisassembleFlags } from '../commands/disassemble.js';
import type { Session } from '../repl/session.js';
import { fileName } from './extract.js';

export const bootBriefly = bootForNames;

export function perform(
  acpi: Acpi,
  out: Output,
  { table, method, path = method, at, all }: DisassembleFlags,
): void {
  if (path !== undefined) showObject(acpi, out, path);
  else if (at !== undefined) showLocation(acpi, out, at);
  else if (table !== undefined) showTable(acpi, out, table);
  else if (all) for (const label of amlTables(acpi)) showTable(acpi, out, label);
  else {
    const labels = amlTables(acpi);
    showTable(acpi, out, labels.includes('DSDT') ? 'DSDT' : labels[0]);
  }
}

export function readWords({ acpi, scope }: Session, [word]: readonly string[]): DisassembleFlags {
  if (word === undefined) return {};
  const table = acpi.tables.find(word);
  // A data table has nothing to show, so an object of that name wins over it.
  if (parseName(word))
    return table && (table.holdsAml || !scope.find(word))
      ? { table: word }
      : { path: scope.resolve(word).path };
  if (table ?? /^SSDT\d+$/i.test(word)) return { table: word };
  return word.includes('+') ? { at: word } : { path: word };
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
    const remedy = table
      ? `. To read it, run "acpi-aml tables FILE... --extract DIR", and then "iasl -d DIR/${fileName(table)}"`
      : '';
    const others = labelsOfAml(acpi).join(', ') || 'no table';
    throw new AmlError(code, `${fault}; AML is in ${others}${remedy}`);
  }
  const { text, methods, problems } = disassembleTable(acpi, table);
  if (out.json) return out.print(jsonLine({ table: table.label, text, methods, problems }));
  out.print(text.trimEnd());
  for (const problem of problems) printWarning(out, problem);
}

function labelsOfAml(acpi: Acpi): string[] {
  return acpi.tables
    .list()
    .filter(({ signature, loaded }) => loaded || loadsAtBoot(signature))
    .map(({ label }) => label);
}

function amlTables(acpi: Acpi): [string, ...string[]] {
  const [first, ...others] = labelsOfAml(acpi);
  if (first !== undefined) return [first, ...others];
  throw new AmlError('AE_NO_ACPI_TABLES', 'no table holds AML; give a DSDT or an SSDT');
}
