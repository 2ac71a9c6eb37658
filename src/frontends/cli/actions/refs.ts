import { canonicalPath } from '../../../core/name.js';
import { AmlError, findReferences, Space, type Acpi, type ReferenceAddress } from '../../../index.js';
import { showReferences } from '../../text/listings/references.js';
import { printWarning, type Output } from '../../text/output.js';
import { parseSpace } from '../../text/spaces.js';
import { badWord, readRange } from '../options/values.js';
import type { Change } from '../boot/changes.js';
import type { MachineFlags } from '../boot/flags.js';
import type { RefsFlags } from '../commands/refs.js';
import type { Session } from '../repl/session.js';

export function perform(acpi: Acpi, out: Output, options: RefsFlags & MachineFlags): void {
  const { path, direct, callers } = options;
  const target = path ?? readAddress(options);
  warnOfReplacedMethods(acpi, out, options.replace ?? []);
  showReferences(acpi, out, target, { direct, callers });
}

export function readWords(session: Session, [first = '', address]: readonly string[], options: RefsFlags) {
  if (address === undefined && (options.length ?? options.pci) !== undefined)
    throw badWord('with --length or --pci, the target', 'a space and an address', first);
  return address === undefined ? { path: pathOf(session, first) } : { space: first, address };
}

/** Searches as AML would, but also finds a name that only the tables' code knows. */
export function pathOf({ acpi, scope }: Session, typed: string): string {
  const candidates = scope.candidates(typed);
  const isDeclared = (path: string) =>
    acpi.namespace.get(path) ??
    findReferences(acpi, path, { direct: true }).some(({ kind }) => kind === 'declare');
  const isUsed = (path: string) => findReferences(acpi, path, { direct: true }).length > 0;
  return candidates.find(isDeclared) ?? candidates.findLast(isUsed) ?? scope.resolve(typed).path;
}

/** The references come from the tables, where a replaced method still has its old code. */
function warnOfReplacedMethods(acpi: Acpi, out: Output, changes: readonly Change[]): void {
  for (const { kind, target } of changes)
    if (kind === 'replace' && !acpi.tables.find(target))
      printWarning(
        out,
        `refs reads the original code of ${canonicalPath(target)}, not its replacement; replace the table to search that`,
      );
}

function readAddress({ space, address, length, pci }: RefsFlags): ReferenceAddress {
  if (address === undefined || (space ?? pci) === undefined)
    throw new AmlError('AE_BAD_PARAMETER', 'give --path, or --address with --space or --pci');
  return readRange(space === undefined ? Space.PCI_Config : parseSpace(space), address, length, pci);
}
