import { Muting } from '../../src/core/listeners.js';
import { intToBytes, textToBytes } from '../../src/core/bytes.js';
import { AmlError, type FaultReporter } from '../../src/core/error.js';
import { DEFAULT_LIMITS, type Limits } from '../../src/core/limits.js';
import { runSteps } from '../../src/core/steps.js';
import { hex, hexDigits } from '../../src/core/text.js';
import type { PhysicalMemory } from '../../src/hardware/physical-memory.js';
import type { TableOverride } from '../../src/tables/admission.js';
import { checksum, HEADER_SIZE, readHeader } from '../../src/tables/layouts/header.js';
import { TableManager } from '../../src/tables/manager.js';
import { Mapper } from '../../src/tables/mapper.js';

export function join(...parts: ArrayLike<number>[]): Uint8Array {
  return Uint8Array.from(parts.flatMap((part) => Array.from(part)));
}

/** Makes the bytes sum to 0, by the byte at `offset`. */
export function seal(bytes: Uint8Array, offset = 9): Uint8Array {
  bytes[offset] = 0;
  bytes[offset] = -checksum(bytes);
  return bytes;
}

export function buildTable(
  signature: string,
  body: ArrayLike<number> = [],
  { revision = 2, oemId = 'OEM', oemTableId = 'TABLE' } = {},
): Uint8Array {
  return seal(
    join(
      textToBytes(signature, 4),
      intToBytes(HEADER_SIZE + body.length, 4),
      [revision, 0],
      textToBytes(oemId, 6),
      textToBytes(oemTableId, 8),
      intToBytes(7, 4),
      textToBytes('TEST'),
      intToBytes(9, 4),
      body,
    ),
  );
}

export function buildFacs(): Uint8Array {
  return join(textToBytes('FACS'), intToBytes(64, 4), new Uint8Array(24), [2], new Uint8Array(31));
}

/** Revision 2 if `xsdt` is given, else 0. */
export function buildRsdp({ rsdt = 0n, xsdt }: { rsdt?: bigint; xsdt?: bigint }): Uint8Array {
  const revision = xsdt === undefined ? 0 : 2;
  const first = seal(join(textToBytes('RSD PTR \0OEM   '), [revision], intToBytes(rsdt, 4)), 8);
  if (xsdt === undefined) return first;
  return seal(join(first, intToBytes(36, 4), intToBytes(xsdt, 8), [0, 0, 0, 0]), 32);
}

export function buildRoot(signature: 'RSDT' | 'XSDT', entries: bigint[]): Uint8Array {
  const size = signature === 'XSDT' ? 8 : 4;
  return buildTable(signature, join(...entries.map((entry) => intToBytes(entry, size))));
}

const FADT_FIELDS = {
  facs: [36, 4],
  dsdt: [40, 4],
  sciInterrupt: [46, 2],
  smiCommand: [48, 4],
  acpiEnable: [52, 1],
  acpiDisable: [53, 1],
  pm1aEvent: [56, 4],
  pm1bEvent: [60, 4],
  pm1aControl: [64, 4],
  pm1bControl: [68, 4],
  pmTimer: [76, 4],
  gpe0: [80, 4],
  gpe1: [84, 4],
  pm1EventLength: [88, 1],
  pm1ControlLength: [89, 1],
  pmTimerLength: [91, 1],
  gpe0Length: [92, 1],
  gpe1Length: [93, 1],
  gpe1Base: [94, 1],
  flags: [112, 4],
  xFacs: [132, 8],
  xDsdt: [140, 8],
  xGpe0Space: [220, 1],
  xGpe0Width: [221, 1],
  xGpe0: [224, 8],
} as const;

export function buildFadt(
  fields: Partial<Record<keyof typeof FADT_FIELDS, number | bigint>>,
  length = 276,
): Uint8Array {
  const bytes = new Uint8Array(276);
  for (const [name, value] of Object.entries(fields)) {
    const [offset, size] = FADT_FIELDS[name as keyof typeof FADT_FIELDS];
    bytes.set(intToBytes(value, size), offset);
  }
  return buildTable('FACP', bytes.subarray(HEADER_SIZE, length));
}

/** The text that `acpidump` prints. */
export function buildDump(tables: Uint8Array[], address = 0n): string {
  let text = '';
  for (const table of tables) {
    text += `${readHeader(table).signature} @ ${hex(address, 16)}\n`;
    for (let at = 0; at < table.length; at += 16) {
      const row = [...table.subarray(at, at + 16)];
      const bytes = row.map((byte) => hexDigits(byte, 2)).join(' ');
      const ascii = row
        .map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.'))
        .join('');
      text += `${hexDigits(at, 4).padStart(8)}: ${bytes.padEnd(47)}  ${ascii}\n`;
    }
    text += '\n';
  }
  return text;
}

/** The first 2 MiB of a machine's memory. It logs every call, and refuses an unmap that has no map. */
export class MemoryImage implements PhysicalMemory {
  readonly bytes = new Uint8Array(0x20_0000);
  /** The mappings that are open. */
  readonly mapped: string[] = [];
  private calls: string[] = [];

  place(address: bigint, bytes: ArrayLike<number>): this {
    this.bytes.set(bytes, Number(address));
    return this;
  }

  map(address: bigint, length: number): Uint8Array {
    if (Number(address) + length > this.bytes.length) throw new Error('no memory there');
    this.calls.push(`map ${hex(address)} ${length}`);
    this.mapped.push(`${hex(address)} ${length}`);
    return this.bytes.subarray(Number(address), Number(address) + length);
  }

  unmap(address: bigint, length: number): void {
    const index = this.mapped.indexOf(`${hex(address)} ${length}`);
    if (index < 0) throw new Error('not mapped');
    this.mapped.splice(index, 1);
    this.calls.push(`unmap ${hex(address)} ${length}`);
  }

  /** The calls since this was last asked. */
  transcript(): string[] {
    return this.calls.splice(0);
  }
}

/** The transcript of a mapping that lasts for one read. */
export function peeked(address: bigint, length: number): string[] {
  return [`map ${hex(address)} ${length}`, `unmap ${hex(address)} ${length}`];
}

export function collectReports(): { reports: string[]; report: FaultReporter } {
  const reports: string[] = [];
  const report: FaultReporter = (error, consequence) => {
    reports.push(consequence ? `${error.message}; ${consequence}` : error.message);
  };
  return { reports, report };
}

export function setUpManager(options: { override?: TableOverride; limits?: Partial<Limits> } = {}) {
  const memory = new MemoryImage();
  const { reports, report } = collectReports();
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const manager = new TableManager({
    memory,
    limits,
    report,
    override: options.override,
    muting: new Muting(),
  });
  const install = (bytes: Uint8Array, source?: string) =>
    defined(manager.install({ bytes, source, load: true }));
  const installAt = (address: bigint, bytes: Uint8Array) => {
    memory.place(address, bytes);
    return defined(runSteps(manager.installAt(new Mapper(memory), address)));
  };
  const discover = (rsdp?: bigint) => runSteps(manager.discover(new Mapper(memory), rsdp));
  return { manager, memory, reports, install, installAt, discover };
}

export function defined<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('expected a value');
  return value;
}

/** The message of the `AmlError` that `action` throws, if any. Any other error fails the test. */
export function failure(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof AmlError) return error.message;
    throw error;
  }
}
