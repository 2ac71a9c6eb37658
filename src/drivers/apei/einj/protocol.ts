import { isRead, type ActionEntry } from '../instructions/table.js';
import { Einj } from '../instructions/actions.js';

const SOURCES = ['processor', 'memory', 'pcie', 'platform', 'cxl-cache', 'cxl-memory'] as const;
const SEVERITIES = ['correctable', 'uncorrectable', 'fatal'] as const;

export type ErrorTypeName = `${(typeof SOURCES)[number]}-${(typeof SEVERITIES)[number]}`;

/** The names of the error types, by bit number (ACPI 6.5, 18.6.4). */
export const ERROR_TYPES: readonly ErrorTypeName[] = SOURCES.flatMap((source) =>
  SEVERITIES.map((severity) => `${source}-${severity}` as const),
);

/** Among the types on offer, this bit announces version 2 of the protocol. */
export const VERSION_2 = 0x4000_0000;
export const VENDOR_TYPE = 0x8000_0000;

export function typeName(type: number): ErrorTypeName | undefined {
  return ERROR_TYPES.find((_, bit) => type === 2 ** bit);
}

export const InjectionStatus = { Success: 0, Failed: 1, InvalidAccess: 2 } as const;

/**
 * The layout of the parameter block of "set error type with address". The field at offset 4, which locates
 * the vendor extension, is left out because only firmware writes it.
 */
export const BLOCK = {
  size: 36,
  type: 0,
  flags: 8,
  apicId: 12,
  address: 16,
  addressMask: 24,
  pcie: 32,
} as const;
export const BlockFlag = { ApicId: 1, Memory: 2, Pcie: 4 } as const;

export const TRIGGER = { headerSize: 16, size: 8, count: 12, maxSize: 4096 } as const;

/**
 * Gives the bit at which the command status starts. ACPI 6.0 puts the status in bits 8:1, and tables that
 * follow it mask out bit 0 without shifting the rest down.
 */
export function statusShift(entries: readonly ActionEntry[]): bigint {
  const read = entries.filter((entry) => entry.action === Einj.GetStatus && isRead(entry)).at(-1);
  return read && (read.mask & 1n) === 0n ? 1n : 0n;
}
