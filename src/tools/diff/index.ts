import { structuredPatch } from 'diff';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { listObjects, type DeclaredObject } from './objects.js';

/** How one object, or the module-level code of one scope, differs between two machines. */
export interface ObjectChange {
  /** `'moved'` means that only addresses differ. */
  readonly change: 'added' | 'removed' | 'changed' | 'moved';
  /** For module-level code, the scope that it stands in. */
  readonly path: string;
  /** The operator that declares it, such as `'Method'` or `'Field'`, or `'code'` for module-level code. */
  readonly type: string;
  /** The labels of the tables that declare it. */
  readonly oldTables: readonly string[];
  readonly newTables: readonly string[];
  /** The hunks of a unified diff of its ASL. */
  readonly diff: string;
}

const CONTEXT_LINES = 3;
/** The search for the shortest diff is quadratic. Past this many edits, all lines count as replaced. */
const MAX_EDITS = 2000;

/** Compares what the tables of two machines declare, in every branch. It runs no AML. */
export function diffMachines(before: Acpi, after: Acpi): ObjectChange[] {
  checkAcpi(before);
  checkAcpi(after);
  const [older, newer] = [listObjects(before), listObjects(after)];
  const keys = [...new Set([...older.keys(), ...newer.keys()])].sort();
  return keys.flatMap((key) => compare(older.get(key), newer.get(key)) ?? []);
}

function compare(older?: DeclaredObject, newer?: DeclaredObject): ObjectChange | undefined {
  const object = newer ?? older;
  const [from, to] = [older?.text() ?? '', newer?.text() ?? ''];
  if (!object || from === to) return undefined;
  let change: ObjectChange['change'] = newer ? 'added' : 'removed';
  if (older && newer) change = older.withoutAddresses() === newer.withoutAddresses() ? 'moved' : 'changed';
  const [oldTables, newTables] = [older?.tables ?? [], newer?.tables ?? []];
  return { change, path: object.path, type: object.type, oldTables, newTables, diff: hunksOf(from, to) };
}

function hunksOf(from: string, to: string): string {
  const options = { context: CONTEXT_LINES, maxEditLength: MAX_EDITS };
  const patch = from && to ? structuredPatch('', '', `${from}\n`, `${to}\n`, '', '', options) : undefined;
  const [removed, added] = [signed('-', from), signed('+', to)];
  const whole = {
    oldStart: from ? 1 : 0,
    oldLines: removed.length,
    newStart: to ? 1 : 0,
    newLines: added.length,
    lines: [...removed, ...added],
  };
  return (patch?.hunks ?? [whole])
    .flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ])
    .join('\n');
}

function signed(sign: string, text: string): string[] {
  return text ? text.split('\n').map((line) => sign + line) : [];
}
