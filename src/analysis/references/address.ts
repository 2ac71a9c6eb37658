import { isPciSpace, type PciAddress } from '../../core/spaces.js';
import type { NameEntry } from '../names.js';
import type { NameRoute } from './index.js';
import { overlaps, type FieldMap, type RegionPlace } from './layout.js';

export interface SpaceExtent {
  readonly space: number;
  readonly address: bigint;
  /** In bytes. */
  readonly length: number;
  /** Without it, every function matches. */
  readonly pci: PciAddress | undefined;
}

/** What the running machine knows of the values that the tables compute. */
export interface RunningValues {
  addressOf(region: string): bigint | undefined;
  integerAt(path: string): bigint | undefined;
}

type Match = 'no' | 'maybe' | 'yes';

/** Finds the fields that cover a byte of the range. A match that rests on a computed value is uncertain. */
export function fieldsAt(layout: FieldMap, range: SpaceExtent, running: RunningValues): NameRoute[] {
  const wanted = { start: range.address * 8n, length: BigInt(range.length) * 8n };
  const functions = new Map<NameEntry, Match>();
  return layout.fieldUnits().flatMap(({ name, region, start, length }): NameRoute[] => {
    if (region?.space !== range.space) return [];
    const { base, offset } = region.address;
    const address = base === '' ? offset : running.addressOf(region.name.path);
    if (address === undefined || !overlaps(wanted, { start: start + (address - offset) * 8n, length }))
      return [];
    const match = functions.get(region.name) ?? matchFunction(layout, region, range.pci, running);
    functions.set(region.name, match);
    return match === 'no' ? [] : [{ name, relation: 'address', uncertain: base !== '' || match === 'maybe' }];
  });
}

function matchFunction(
  layout: FieldMap,
  region: RegionPlace,
  pci: PciAddress | undefined,
  running: RunningValues,
): Match {
  if (!pci || !isPciSpace(region.space)) return 'yes';
  const computed: NameEntry[] = [];
  const integer = (device: NameEntry | undefined, child: string) => {
    const name = device && layout.childOf(device, child);
    if (!name) return 0;
    const constant = layout.constantOf(name);
    if (constant === undefined) computed.push(name);
    const value = constant ?? running.integerAt(name.path);
    return value === undefined ? undefined : Number(BigInt.asUintN(32, value));
  };
  const { root, devices } = layout.pciPathOf(region.name);
  if (integer(devices.at(-1) ?? root, '_ADR') !== pci.device * 0x10000 + pci.function) return 'no';
  if ((integer(root, '_SEG') ?? pci.segment) !== pci.segment) return 'no';
  const rootBus = integer(root, '_BBN') ?? 0;
  // The number of a bus behind a bridge is in the bridge's registers, and not in the tables.
  if (devices.length > 1) return pci.bus > rootBus ? 'maybe' : 'no';
  if (pci.bus !== rootBus) return 'no';
  return computed.length > 0 ? 'maybe' : 'yes';
}
