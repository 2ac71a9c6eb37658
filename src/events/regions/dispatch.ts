import { refill } from '../../core/collections.js';
import { AmlError } from '../../core/error.js';
import { toBigInt, type Int } from '../../core/integer.js';
import { Listeners, type Muting } from '../../core/listeners.js';
import { isPciSpace, Space, spaceName, type PciAddress } from '../../core/spaces.js';
import { COST } from '../../interpreter/costs.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import { until, type Procedure } from '../../interpreter/threads/procedure.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { Node } from '../../namespace/node.js';
import { Region, type RegionChannel } from '../../namespace/objects.js';
import type { TableManager } from '../../tables/manager.js';
import { BytesChannel } from './bytes-channel.js';
import { pathOf, readChannel, writeChannel, type Provider } from './channels.js';
import type { RegionInfo } from './handler.js';
import { PciLocator } from './pci.js';
import {
  WatchedChannel,
  type AccessFilter,
  type AccessListener,
  type AccessWatcher,
} from './watched-channel.js';

/** The bytes of memory charged for an active region's channel. */
const CHANNEL_COST = 1024;

/** Why regions may not use their space's simulated default. */
export interface MissingHandler {
  readonly reason: string;
  /** The scopes in which they may. */
  readonly except?: readonly Node[];
}

/** Knows who serves each region, and activates a region on its first access. */
export class RegionDispatch {
  readonly listeners: Listeners<AccessWatcher>;
  /** These hear of the accesses to the fixed registers, which the operating system makes and not AML. */
  readonly registerListeners: Listeners<AccessListener>;
  readonly filters = new Listeners<AccessFilter>('never muted');
  /** Each space's default provider, which serves the regions that no installed handler covers. */
  readonly defaults = new Map<number, Provider>();
  /** The host's handlers, by scope and then by space. */
  readonly installed = new Map<Node, Map<number, Provider>>();
  /** By space. It concerns only AML's regions, so presets and the host still reach the simulated hardware. */
  readonly missing = new Map<number, MissingHandler>();
  readonly active = new Set<Region>();
  private readonly activating = new Map<Region, Thread | undefined>();
  /** A region that was active in the restored snapshot keeps its PCI address when it is activated again. */
  private restoredAddresses: ReadonlyMap<Region, PciAddress | undefined> = new Map();
  private readonly locator: PciLocator;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly tables: TableManager,
    muting: Muting,
  ) {
    this.listeners = new Listeners(muting);
    this.registerListeners = new Listeners(muting);
    this.locator = new PciLocator(interpreter, (device, pci, register) =>
      this.readConfig(device, pci, register),
    );
  }

  get bytesUsed(): number {
    return this.active.size * CHANNEL_COST;
  }

  /** The nearest handler at or above `node`. */
  providerFor(node: Node, space: number): Provider | undefined {
    for (let scope: Node | undefined = node; scope && this.installed.size > 0; scope = scope.parent) {
      const provider = this.installed.get(scope)?.get(space);
      if (provider) return provider;
    }
    return this.defaults.get(space);
  }

  /** Whether a region at `node` has a handler now. */
  serves(node: Node, space: number): boolean {
    return this.providerFor(node, space) !== undefined && !this.missingAt(node, space);
  }

  providerAt(space: number): Provider | undefined {
    return this.providerFor(this.interpreter.namespace.root, space);
  }

  /** Opens an address range that no `OperationRegion` declares. Listeners are not told of its accesses. */
  openRange(range: RegionInfo, scope = this.interpreter.namespace.root): Procedure<RegionChannel> {
    const provider = this.providerFor(scope, range.space);
    if (!provider) throw noHandler(range.space, range.path);
    return open(provider, range);
  }

  /** Reads a whole range in one access, or writes it if `value` is given. */
  *accessOnce(range: RegionInfo, value?: Int, scope?: Node): Procedure<Int> {
    const channel = yield* this.openRange(range, scope);
    try {
      if (value === undefined) return yield* readChannel(channel, range, 0, range.length);
      yield* writeChannel(channel, range, 0, range.length, value);
      return value;
    } finally {
      channel.close();
    }
  }

  /** Gives the region its channel, or returns the procedure that does so if it may have to wait. */
  connect(region: Region): Procedure<void> | undefined {
    const { node, space, tableIndex } = region;
    if (!node.attached) throw regionGone(region);
    this.interpreter.meter.countUntimed(COST.activateRegion(node.depth));
    this.interpreter.heap.reserve(CHANNEL_COST);
    if (tableIndex !== undefined) {
      this.adopt(region, this.openTable(tableIndex));
      return undefined;
    }
    const provider = this.require(region);
    if (!provider.simulated || isPciSpace(space) || this.activating.has(region)) return this.activate(region);
    const info = describeRegion(region);
    this.adopt(region, this.watch(provider.open(info), info));
    return undefined;
  }

  /** Disconnects a removed node's region, and any earlier region that `CopyObject` replaced at that node. */
  forget(node: Node): void {
    if (node.object instanceof Region) this.disconnect(node.object);
    if (!node.retyped) return;
    this.interpreter.meter.count(COST.activeRegionSearch(this.active.size));
    for (const region of [...this.active]) if (region.node === node) this.disconnect(region);
  }

  /** A failing `deactivate` or `unmap` becomes a diagnostic, since the region goes all the same. */
  disconnect(region: Region): void {
    const { channel } = region;
    region.channel = undefined;
    this.active.delete(region);
    try {
      channel?.close();
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      this.interpreter.host.report(error, 'ignored');
    }
  }

  /** Returns a function that restores this state. It deactivates the regions that were activated since. */
  save(): () => void {
    // A table's region counts as a user of the table, which a snapshot should not keep.
    for (const region of [...this.active]) if (region.tableIndex !== undefined) this.disconnect(region);
    const channels = new Set([...this.active].map(({ channel }) => channel));
    const addresses = new Map(this.restoredAddresses);
    for (const region of this.active) {
      if (region.channel instanceof WatchedChannel) addresses.set(region, region.channel.region.pci);
    }
    const defaults = [...this.defaults];
    const missing = [...this.missing];
    const installed = [...this.installed].map(([scope, providers]) => [scope, [...providers]] as const);
    return () => {
      for (const region of [...this.active]) if (!channels.has(region.channel)) this.disconnect(region);
      this.restoredAddresses = addresses;
      // Defaults are never added or replaced, so an equal count means that nothing has changed.
      if (this.defaults.size !== defaults.length) refill(this.defaults, defaults);
      refill(this.missing, missing);
      refill(
        this.installed,
        installed.map(([scope, providers]) => [scope, new Map(providers)]),
      );
    };
  }

  private *activate(region: Region): Procedure<void> {
    const { node, space } = region;
    const pci = isPciSpace(space)
      ? (this.restoredAddresses.get(region) ?? (yield* this.locator.locate(node)))
      : undefined;
    if (this.activating.has(region)) yield* this.awaitActivation(region);
    if (region.channel) return;
    const info = describeRegion(region, pci);
    const provider = this.require(region);
    this.activating.set(region, this.interpreter.scheduler.current);
    try {
      this.adopt(region, this.watch(yield* open(provider, info), info));
    } finally {
      this.activating.delete(region);
    }
    // The region or its handler may have gone while the handler's `activate` was awaited.
    if (!node.attached || this.providerFor(node, space) !== provider) this.disconnect(region);
  }

  private watch(channel: RegionChannel, info: RegionInfo): RegionChannel {
    return new WatchedChannel(channel, info, this.filters, this.listeners, this.interpreter.scheduler);
  }

  private adopt(region: Region, channel: RegionChannel): void {
    region.channel = channel;
    this.active.add(region);
  }

  private require(region: Region): Provider {
    const { node, space } = region;
    if (!node.attached) throw regionGone(region);
    const provider = this.providerFor(node, space);
    const missing = this.missingAt(node, space);
    if (!provider || missing) throw noHandler(space, node.path, missing);
    return provider;
  }

  private missingAt(node: Node, space: number): MissingHandler | undefined {
    const missing = this.missing.get(space);
    if (!missing || !this.providerFor(node, space)?.simulated) return undefined;
    for (let scope = node.parent; scope; scope = scope.parent)
      if (missing.except?.includes(scope)) return undefined;
    return missing;
  }

  private *awaitActivation(region: Region): Procedure<void> {
    yield* until({
      what: `the activation of ${region.node.path}`,
      deadline: Infinity,
      ready: () => !this.activating.has(region),
      holder: () => this.activating.get(region),
    });
  }

  private openTable(index: number): RegionChannel {
    const table = this.tables.byIndex(index);
    return new BytesChannel(this.tables.hold(table), () => this.tables.release(table));
  }

  /** Reads a byte of a bridge's configuration space, through a temporary region that has the bridge's path. */
  private *readConfig(device: Node, pci: PciAddress, register: number): Procedure<number> {
    if (!this.providerFor(device, Space.PCI_Config)) return 0;
    this.interpreter.meter.charge(COST.bridgeRead(device.depth));
    const info = { path: device.path, space: Space.PCI_Config, address: BigInt(register), length: 1, pci };
    return Number(yield* this.accessOnce(info, undefined, device));
  }
}

function describeRegion({ node, space, address, length }: Region, pci?: PciAddress): RegionInfo {
  const info = { path: node.path, space, address: toBigInt(address), length };
  return Object.freeze(pci ? { ...info, pci } : info);
}

export function noHandler(space: number, path: string, missing?: MissingHandler): AmlError {
  const why = missing ? `: ${missing.reason}` : '';
  return new AmlError('AE_NOT_EXIST', `no ${spaceName(space)} handler serves ${path}${why}`, {
    path: pathOf({ path }),
  });
}

function regionGone({ node }: Region): AmlError {
  return new AmlError('AE_NOT_EXIST', `the region ${node.path} no longer exists`, { path: node.path });
}

function* open(provider: Provider, region: RegionInfo): Procedure<RegionChannel> {
  const opened = provider.open(region);
  return Symbol.iterator in opened ? yield* opened : opened;
}
