import { conditionsOf, formatConditions } from '../../analysis/conditions.js';
import type { Program } from '../../analysis/program.js';
import { badArgument, checkArray, checkKeys, checkObject, checkUint8Array } from '../../core/arguments.js';
import { AmlError, type CallSite } from '../../core/error.js';
import { quote } from '../../core/text.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { copyMachine } from '../../machine/copy.js';
import { bootWith } from '../../machine/start.js';
import { HEADER_SIZE, raiseRevision, readHeader, withHeader } from '../../tables/layouts/header.js';
import type { TableInfo } from '../../tables/table.js';
import { removing, replacing, setting, type Edit } from './edits.js';
import { splice } from './splice.js';

/**
 * A path means each declaration of the object. `PATH@TABLE` and `PATH@TABLE+OFFSET` choose among them.
 * `replace` also takes a table's label. `with` and `add` are compiled tables.
 */
export type PatchChange =
  | { readonly replace: string; readonly with: Uint8Array }
  | { readonly set: string; readonly value: AmlArgument }
  | { readonly remove: string }
  | { readonly add: Uint8Array };

export interface PatchedTable {
  /** Its label in the patched machine. */
  readonly label: string;
  readonly bytes: Uint8Array;
  /** The table whose place it takes. One that is added has none. */
  readonly original: TableInfo | undefined;
}

/** A statement that a patch changes. */
export interface PatchedPlace {
  readonly path: string;
  /** Where it stood before the patch. */
  readonly site: CallSite;
  /** What must hold for it to run, if it is in an `If`. */
  readonly condition: string | undefined;
}

export interface Patch {
  readonly tables: readonly PatchedTable[];
  readonly places: readonly PatchedPlace[];
  /** Booted copies of the machine, without the patch and with it. */
  readonly before: Acpi;
  readonly after: Acpi;
}

/** Changes the bytes of objects in copies of a machine's tables, and boots the result. The machine stays as it is. */
export function patch(acpi: Acpi, changes: readonly PatchChange[]): Patch {
  checkAcpi(acpi);
  checkArray('the changes', changes);
  const copy = () => copyMachine(acpi, { firmwareOnly: true, ownAnalysis: true });
  const [before, after] = [copy(), copy()];
  // The tables are read before the boot, in which AML may write to them.
  const program = Acpi.partsOf(before).kernel.programs.get().program.requireWhole();
  const edits: Edit[] = [];
  const tables: PatchedTable[] = [];
  const upgrade = (original: TableInfo, table: Uint8Array) => {
    const { label } = original;
    if (tables.some((other) => other.label === label))
      throw new AmlError('AE_BAD_PARAMETER', `${label} is given whole, so it can take no other change`);
    const bytes = raiseRevision(table, original);
    after.tables.override(original, bytes);
    tables.push({ label, bytes, original });
  };

  for (const change of changes) {
    checkChange(change);
    const whole = 'replace' in change && before.tables.find(change.replace);
    if (whole) upgrade(whole, checkReplacement(whole, change.with));
    else if ('add' in change) tables.push(add(after, checkUint8Array('the table to add', change.add)));
    else edits.push(...editsOf(program, change));
  }
  for (const original of before.tables.list()) {
    const own = edits.filter(({ statement }) => program.tableOf(statement).label === original.label);
    if (own[0]) upgrade(original, splice(own[0].statement.bytes, own));
  }
  const places = edits.map(({ path, statement }) => ({
    path,
    site: program.siteOf(statement),
    condition: formatConditions(conditionsOf(statement)) || undefined,
  }));
  bootWith(before);
  bootWith(after);
  return { tables, places, before, after };
}

function checkChange(change: PatchChange): void {
  checkObject('a change', change);
  const forms = [['replace', 'with'], ['set', 'value'], ['remove'], ['add']];
  const keys = forms.find((form) => form.every((key) => key in change));
  if (!keys)
    throw badArgument('a change', '{ replace, with }, { set, value }, { remove } or { add }', change);
  checkKeys('a change', change, keys);
}

/** The header is written anew, which would hide that the bytes are cut off, or are no table at all. */
function checkReplacement({ label, signature }: TableInfo, table: Uint8Array): Uint8Array {
  const header = readHeader(checkUint8Array('the replacement', table));
  const refusal = (reason: string) =>
    new AmlError('AE_BAD_PARAMETER', `the replacement for ${label} ${reason}`);
  if (table.length < HEADER_SIZE || header.length !== table.length)
    throw refusal('must be one whole table in binary, of the length that its header gives');
  if (header.signature !== signature) throw refusal(`has the signature ${quote(header.signature)}`);
  checkHasHeader(signature);
  return table;
}

function checkHasHeader(signature: string): void {
  if (signature === 'FACS' || signature === 'RSDP')
    throw new AmlError('AE_BAD_PARAMETER', `the ${signature} has no OEM revision, and cannot be patched`);
}

function editsOf(program: Program, change: Exclude<PatchChange, { add: Uint8Array }>): Edit[] {
  if ('replace' in change) return replacing(program, change.replace, change.with);
  return 'set' in change ? setting(program, change.set, change.value) : removing(program, change.remove);
}

function add(acpi: Acpi, table: Uint8Array): PatchedTable {
  const refusal = (reason: string) => new AmlError('AE_BAD_PARAMETER', `the table to add ${reason}`);
  if (readHeader(table).signature === 'DSDT' && acpi.tables.find('DSDT'))
    throw refusal('is a DSDT, and a machine has only one; replace the DSDT, or make it an SSDT');
  const count = acpi.tables.list().length;
  const [added, ...others] = acpi.tables.install(table);
  if (others.length > 0) throw refusal(`must be one table, not ${others.length + 1}`);
  if (!added || acpi.tables.list().length === count) throw refusal('is one that the machine has already');
  checkHasHeader(added.signature);
  return {
    label: added.label,
    bytes: withHeader(acpi.tables.read(added), added.oemRevision),
    original: undefined,
  };
}
