import { AmlError, findReferences, Space, type Acpi, type ReferenceAddress } from '../../../index.js';
import { showReferences } from '../../text/listings/references.js';
import type { Output } from '../../text/output.js';
import { parseSpace } from '../../text/spaces.js';
import { badWord, readRange } from '../options/values.js';
import type { RefsFlags } from '../commands/refs.js';
import type { Session } from '../repl/session.js';

export function perform(acpi: Acpi, out: Output, options: RefsFlags): void {
  const { path, direct, callers } = options;
  const target = path ?? readAddress(options);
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

function readAddress({ space, address, length, pci }: RefsFlags): ReferenceAddress {
  if (address === undefined || (space ?? pci) === undefined)
    throw new AmlError('AE_BAD_PARAMETER', 'give --path, or --address with --space or --pci');
  return readRange(space === undefined ? Space.PCI_Config : parseSpace(space), address, length, pci);
}
