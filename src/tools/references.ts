import { Acpi } from '../machine/acpi.js';
import { fieldsAt, type SpaceExtent, type RunningValues } from '../analysis/references/address.js';
import { overlaps } from '../analysis/references/layout.js';
import type { Reference, ReferenceIndex } from '../analysis/references/index.js';
import { checkAcpi } from '../machine/check-acpi.js';
import { copyMachine } from '../machine/copy.js';
import type { HiddenName } from '../machine/faults/cause.js';
import { bootWith } from '../machine/start.js';
import { checkChoice, checkKeys, checkNumber, checkUint64 } from '../core/arguments.js';
import { AmlError, unlessAmlError } from '../core/error.js';
import { MAX_UINT32 } from '../core/integer.js';
import { parseHostPath, parseName } from '../core/name.js';
import { checkPci, checkSpace, isPciSpace, Space, spaceName, type PciAddress } from '../core/spaces.js';
import { EMBEDDED_CONTROLLER_ID } from '../events/devices.js';

export type { Reference };

/** Bytes of hardware whose users are wanted. */
export interface ReferenceAddress {
  readonly space: number;
  readonly address: bigint | number;
  /** In bytes. Default 1. */
  readonly length?: number | undefined;
  /** Only this PCI function. Default: all of them. */
  readonly pci?: Partial<PciAddress> | undefined;
}

export interface ReferenceOptions {
  /** Gives only the statements that spell the name. */
  readonly direct?: boolean | undefined;
  /** Adds the callers of each method found, and theirs, up to an event's method or a predefined one. */
  readonly callers?: boolean | undefined;
}

/**
 * Finds the statements that declare or use a name or a hardware address, in every table and branch, whether it
 * runs or not. The name need not exist.
 */
export function findReferences(
  acpi: Acpi,
  target: string | ReferenceAddress,
  options: ReferenceOptions = {},
): Reference[] {
  checkAcpi(acpi);
  checkKeys('the options', options, ['direct', 'callers']);
  const direct = checkChoice('direct', options.direct ?? false, [true, false]);
  const callers = checkChoice('callers', options.callers ?? false, [true, false]);
  const wanted = typeof target === 'object' ? checkRange(target) : parseHostPath(target);
  const index = Acpi.partsOf(acpi).references.get();
  let found: Reference[];
  if ('space' in wanted) found = findAt(acpi, index, wanted, direct);
  else found = index[direct ? 'direct' : 'to'](index.program.root.at(wanted));
  return callers ? [...found, ...index.callersOf(found)] : found;
}

/** Lists the names that the loaded tables declare under conditions that did not hold, and that do not exist. */
export function findHiddenNames(acpi: Acpi): HiddenName[] {
  checkAcpi(acpi);
  return Acpi.partsOf(acpi).kernel.causes.absences.hiddenNames();
}

/**
 * Many embedded controllers also show their registers in memory. This finds the fields at the same offsets of the
 * memory regions in a controller's device, by region. A region whose place is computed has no `address`.
 */
export function findControllerWindows(acpi: Acpi, target: ReferenceAddress) {
  const windows = new Map<string, { address: bigint | undefined; fields: Set<string> }>();
  const { space, address, length } = checkRange(target);
  if (space !== Space.EmbeddedControl) return windows;
  const { layout } = Acpi.partsOf(acpi).references.get();
  for (const field of layout.fieldUnits()) {
    if (field.region?.space !== Space.SystemMemory) continue;
    const {
      name,
      address: { base, offset },
    } = field.region;
    if (!overlaps(field, { start: (offset + address) * 8n, length: BigInt(length) * 8n })) continue;
    if (![...field.name.ancestry()].some((scope) => layout.hasId(scope, [EMBEDDED_CONTROLLER_ID]))) continue;
    const found = windows.get(name.path) ?? {
      address: base ? undefined : offset + address,
      fields: new Set(),
    };
    found.fields.add(field.name.path);
    windows.set(name.path, found);
  }
  return windows;
}

function findAt(acpi: Acpi, index: ReferenceIndex, range: SpaceExtent, direct: boolean): Reference[] {
  const found = index.through(fieldsAt(index.layout, range, runningValues(acpi)));
  return direct ? found.filter(({ via }) => via?.relation === 'address') : found;
}

function runningValues(acpi: Acpi): RunningValues {
  let copy: Acpi | undefined;
  return {
    addressOf: (path) => parseName(path) && acpi.namespace.get(path)?.region?.address,
    integerAt(path) {
      if (!Acpi.partsOf(acpi).kernel.nodeAt(path)) return undefined;
      const value = unlessAmlError(() => (copy ??= copyAsItIsNow(acpi)).evaluate(path));
      return typeof value === 'bigint' ? value : undefined;
    },
  };
}

/** Boots a copy, and gives it what an address is computed from: the present tables, integers and simulated hardware. */
function copyAsItIsNow(acpi: Acpi): Acpi {
  const copy = copyMachine(acpi, { guessed: acpi.guesses });
  const [from, to] = [Acpi.partsOf(acpi).kernel, Acpi.partsOf(copy).kernel];
  unlessAmlError(() => bootWith(copy));
  for (const { label, loaded } of from.tables.all)
    if (loaded && !copy.tables.find(label)?.loaded) unlessAmlError(() => copy.tables.load(label));
  to.hardware.copyFrom(from.hardware);
  for (const { path } of copy.namespace.walk()) {
    const [node, now] = [to.nodeAt(path), from.nodeAt(path)?.object];
    if (node && (typeof now === 'number' || typeof now === 'bigint')) node.object = now;
  }
  return copy;
}

function checkRange(target: ReferenceAddress): SpaceExtent {
  checkKeys('the address', target, ['space', 'address', 'length', 'pci']);
  const space = checkSpace(target.space);
  if (target.pci !== undefined && !isPciSpace(space))
    throw new AmlError('AE_BAD_PARAMETER', `an address in ${spaceName(space)} has no PCI function`);
  return {
    space,
    address: checkUint64('the address', target.address),
    length: checkNumber('the length', target.length ?? 1, MAX_UINT32),
    pci: target.pci === undefined ? undefined : checkPci(target.pci),
  };
}
