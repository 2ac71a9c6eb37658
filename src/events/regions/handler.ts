import type { PciAddress } from '../../core/spaces.js';
import type { RegionRequest } from '../../hardware/requests.js';

export interface RegionInfo {
  readonly path: string;
  /** The ACPI address space ID. */
  readonly space: number;
  readonly address: bigint;
  /** In bytes. */
  readonly length: number;
  /** The PCI function of a configuration or BAR region. */
  readonly pci?: PciAddress;
}

/** One read or write of a region. */
export interface Access {
  /** The ACPI address space ID. */
  readonly space: number;
  /** In PCI configuration space, the register offset. */
  readonly address: bigint;
  /** In bits. */
  readonly width: number;
  readonly write: boolean;
  /** The value read or written. For a request, it is the first eight bytes of the buffer. */
  readonly value: bigint;
  readonly pci?: PciAddress | undefined;
  /** The region's path. */
  readonly region: string;
  /** The field's path. An access without one is the interpreter's own, such as `Load` reading a table. */
  readonly field?: string | undefined;
  /** The request, with the reply in its `buffer`. Only spaces that carry messages, such as SMBus, have one. */
  readonly request?: RegionRequest;
}

/** The host's own hardware. Under `evaluateAsync`, each method may return a promise. */
export interface RegionHandler<Context = undefined> {
  /** Called before a region's first access. What it returns is that region's context. */
  activate?(region: RegionInfo): Context | PromiseLike<Context>;
  /** Called once for each `activate`, when the region goes away or gets another handler. It is not awaited. */
  deactivate?(region: RegionInfo, context: Context): unknown;
  read?(access: Omit<Access, 'value'>, context: Context): number | bigint | PromiseLike<number | bigint>;
  write?(access: Access, context: Context): unknown;
  /** Serves the spaces that carry messages. Fill `request.buffer`, or return the reply as a `Uint8Array`. */
  transfer?(request: RegionRequest & Pick<Access, 'region' | 'field'>, context: Context): unknown;
}
