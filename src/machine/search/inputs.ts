import { isPciSpace, Space } from '../../core/spaces.js';
import type { Node } from '../../namespace/node.js';
import { FieldUnit, Method, type Region } from '../../namespace/objects.js';
import { FieldBits, regionOf } from '../field-bits.js';
import type { Instance } from '../instance.js';
import { MAX_BYTES } from './shadows.js';
import { fromInput, lost, splice, type Tracked } from './symbolic.js';

/** The bits that a field stands for. Two fields share bits only if they have the same `store`. */
interface Extent {
  readonly store: string;
  readonly start: bigint;
  readonly bits: number;
}

interface FieldWrite extends Extent {
  readonly value: Tracked;
  readonly region: Region;
  /** The value of `portWrites` at the time. */
  readonly time: number;
}

/** Tells which objects are inputs, and remembers what the code has done to them so far. */
export class SearchInputs {
  /** The names that code has written, with `true`, or only read. */
  private readonly names: Map<Node, boolean>;
  private readonly touched: Map<string, Extent>;
  /** The latest comes last. */
  private readonly writes: Map<string, FieldWrite>;
  private portWrites: number;
  /** Where each field was when this stage first read it, and for a port also when. */
  private readonly firstReads = new Map<string, string>();
  /** The writes to ports before the present evaluation. */
  private earlierPortWrites = 0;

  constructor(
    private readonly original: Instance,
    private readonly copy: Instance,
    earlier?: SearchInputs,
  ) {
    this.names = new Map(earlier?.names);
    this.touched = new Map(earlier?.touched);
    this.writes = new Map(earlier?.writes);
    this.portWrites = earlier?.portWrites ?? 0;
  }

  startEvaluation(): void {
    this.earlierPortWrites = this.portWrites;
  }

  /** Whether the code would have run alike with another value in the object. */
  isUntouched(node: Node): boolean {
    if (!(node.object instanceof FieldUnit)) return !this.names.has(node);
    const extent = extentOf(node.object);
    return ![...this.touched.values()].some((other) => overlap(extent, other));
  }

  /** Whether a method has read a field of its own with this path. */
  wasTemporary(path: string): boolean {
    return this.touched.has(path);
  }

  /** Whether the host answers for the object in the original, in a way that the copy lacks. */
  isHosts({ path, object }: Node): boolean {
    const real = this.original.kernel.nodeAt(path)?.object;
    if (real instanceof Method && typeof real.body === 'function')
      return !(object instanceof Method && typeof object.body === 'function');
    if (!(object instanceof FieldUnit) || !isUnknown(this.copy, object)) return false;
    if (real instanceof FieldUnit) return !isUnknown(this.original, real);
    const { kernel } = this.original;
    const { node, space } = regionOf(object);
    let scope: Node | undefined;
    for (let at: Node | undefined = node; at && !scope; at = at.parent) scope = kernel.nodeAt(at.path);
    return real !== undefined || !scope || !kernel.dispatch.providerFor(scope, space)?.simulated;
  }

  /** Gives the formula of an Integer that nothing has written since its table declared it. */
  readName(node: Node, value: bigint): Tracked | undefined {
    if (node.owner.temporary || node.owner.table === undefined || this.names.get(node)) return undefined;
    this.names.set(node, false);
    const { path } = node;
    const { unknowns, interpreter } = this.copy.kernel;
    if (unknowns.presets.has(path) || this.copy.inheritedMocks.some((mock) => mock.path === path))
      return value;
    return fromInput({ key: path, kind: 'constant', bits: interpreter.integers.bits, value });
  }

  writeName(node: Node): void {
    if (!node.owner.temporary) this.names.set(node, true);
  }

  /** `others` gets each other region through which the bits were written. */
  readField(field: FieldUnit, value: bigint, others: Region[]): Tracked {
    const extent = extentOf(field);
    const { bits } = extent;
    const region = regionOf(field);
    if (field.node.owner.temporary) this.touched.set(field.node.path, extent);
    this.touched.set(keyOf(extent), extent);
    if (field.override && !field.override.takesWrites) return value;
    if (field.access.messages || bits > MAX_BYTES * 8) return lost(value);
    let result = isUnknown(this.copy, field)
      ? fromInput({ key: field.node.path, kind: 'field', bits, value })
      : value;
    // One name may stand for several registers: a method's own field can move, and a port can select what another gives.
    const place = `${keyOf(extent)} ${region.space === Space.SystemIO && !field.access.backing.data ? this.portWrites : ''}`;
    const first = this.firstReads.get(field.node.path) ?? place;
    this.firstReads.set(field.node.path, first);
    if (first !== place && typeof result === 'object') result = { ...result, isExact: false };
    for (const write of this.writes.values()) {
      if (!overlap(extent, write)) continue;
      if (write.region !== region) others.push(write.region);
      // A device may change its registers at any time, and a write to a port may ask the firmware to fill in memory.
      const isAnswer = write.time >= this.earlierPortWrites && write.time < this.portWrites;
      result = splice(result, bits, write.value, Number(write.start - extent.start), write.bits);
      if (region.space !== Space.SystemMemory || isAnswer)
        result = typeof result === 'bigint' ? lost(value) : { ...result, isExact: false };
    }
    return result;
  }

  writeField(field: FieldUnit, value: Tracked): void {
    const extent = extentOf(field);
    const region = regionOf(field);
    const key = keyOf(extent);
    if (region.space === Space.SystemIO) this.portWrites++;
    this.touched.set(key, extent);
    this.writes.delete(key);
    this.writes.set(key, { ...extent, value, region, time: this.portWrites });
  }
}

function isUnknown({ kernel }: Instance, field: FieldUnit): boolean {
  if (kernel.unknowns.presets.has(field.node.path) || !kernel.unknowns.isSimulated(field)) return false;
  return (FieldBits.of(kernel.hardware, field)?.supplied() ?? 'none') === 'none';
}

function extentOf({ access, bitOffset, bitLength: bits }: FieldUnit): Extent {
  const { region, bank, data } = access.backing;
  if (data) return { store: data.node.path, start: BigInt(bitOffset), bits };
  const device = isPciSpace(region.space) ? region.node.parent?.path : '';
  const start = BigInt(region.address) * 8n + BigInt(bitOffset);
  return { store: `${region.space} ${device} ${bank ?? ''}`, start, bits };
}

function keyOf({ store, start, bits }: Extent): string {
  return `${store} ${start} ${bits}`;
}

function overlap(a: Extent, b: Extent): boolean {
  return a.store === b.store && b.start - a.start < a.bits && a.start - b.start < b.bits;
}
