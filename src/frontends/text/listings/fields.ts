import { isPciSpace, spaceName } from '../../../core/spaces.js';
import { hex } from '../../../core/text.js';
import { AmlError, type Acpi, type AmlValue, type FieldLayout, type PciAddress } from '../../../index.js';
import { formatPci } from '../../../tools/format-access.js';
import { printColumns } from '../columns.js';
import { errorToJson, jsonLine, valueToJson } from '../json.js';
import type { Output } from '../output.js';
import { matcher } from '../pattern.js';
import { parseSpace } from '../spaces.js';
import { checkFitsOutput, formatBrief } from '../values.js';

export interface FieldFilter {
  readonly path?: string | undefined;
  /** An address space's name, short name or ID. */
  readonly space?: string | undefined;
  readonly pattern?: string | undefined;
  /** Whether to read each field. */
  readonly values?: boolean | undefined;
}

type FieldReading = AmlValue | AmlError | undefined;
type Field = ReturnType<typeof locate> & { readonly pci?: PciAddress | undefined };

const HEADING = ['PATH', 'SPACE', 'PCI', 'ADDRESS', 'BIT', 'WIDTH', 'VALUE', 'THROUGH'];
/** Stands in for the space of an `IndexField`, whose address is the value written to its index register. */
const INDEXED = 'Indexed';

export async function showFields(
  acpi: Acpi,
  out: Output,
  filter: FieldFilter = {},
  signal?: AbortSignal,
): Promise<void> {
  const space = filter.space === undefined ? undefined : listedSpace(filter.space);
  const within = new Set(Array.from(acpi.namespace.walk(filter.path), (node) => node.path));
  const matches = matcher(filter.pattern);
  const found = [...acpi.namespace.walk()]
    .flatMap((node) => (node.field && matches(node) ? locate(acpi, node.path, node.field) : []))
    .filter(({ path, region = path }) => within.has(path) || within.has(region))
    .filter((field) => space === undefined || field.space === space);
  const located = await locatePciRegions(acpi, found, signal);
  const fields = found.map((field) => ({ ...field, pci: located.get(field.region ?? '') }));
  const readings = new Map<Field, FieldReading>();
  if (filter.values) for (const field of fields) readings.set(field, await read(acpi, field.path, signal));
  if (out.json) for (const field of fields) out.print(jsonLine({ ...field, ...toJson(readings.get(field)) }));
  else
    printColumns(
      out,
      HEADING,
      fields.map((field) => toRow(field, readings.get(field))),
    );
}

/** Gives the name that the listing uses. */
function listedSpace(text: string): string {
  return text.toLowerCase() === INDEXED.toLowerCase() ? INDEXED : spaceName(parseSpace(text));
}

function locate(acpi: Acpi, path: string, { bitOffset, bitLength, ...access }: FieldLayout) {
  const region = access.region === undefined ? undefined : acpi.namespace.get(access.region)?.region;
  const offset = BigInt(Math.floor(bitOffset / 8));
  // `CopyObject` or `Unload` can take a region from under its fields.
  const isLost = !region && !access.indexed;
  return {
    path,
    space: isLost ? null : region ? spaceName(region.space) : INDEXED,
    address: isLost ? null : (region?.address ?? 0n) + offset,
    bitOffset: bitOffset % 8,
    bitWidth: bitLength,
    ...access,
  };
}

/**
 * Finds the PCI function of each field's region, by the region's path. The address is resolved only on a
 * region's first access, from `_ADR`, `_SEG`, `_BBN` and the bridges' registers. So this reads a field, and
 * then restores the machine.
 */
async function locatePciRegions(acpi: Acpi, fields: readonly Field[], signal: AbortSignal | undefined) {
  const inPci = fields.flatMap(({ path, region }) => {
    if (region === undefined) return [];
    const space = acpi.namespace.get(region)?.region?.space;
    return space !== undefined && isPciSpace(space) ? { path, region } : [];
  });
  const located = new Map<string, PciAddress>();
  if (inPci.length === 0) return located;
  const before = acpi.snapshot();
  const stop = acpi.onAccess(({ region, pci }) => {
    if (pci) located.set(region, pci);
  });
  try {
    // A failure is ignored, because another field of the same region may still be readable.
    for (const { path, region } of inPci) if (!located.has(region)) await read(acpi, path, signal);
  } finally {
    stop();
    acpi.restore(before);
  }
  return located;
}

async function read(acpi: Acpi, path: string, signal: AbortSignal | undefined): Promise<FieldReading> {
  try {
    const value = await acpi.evaluateAsync(path, { signal });
    checkFitsOutput(value);
    return value;
  } catch (error) {
    if (error instanceof AmlError && !signal?.aborted) return error;
    throw error;
  }
}

function toJson(reading: FieldReading): object {
  if (reading instanceof AmlError) return { error: errorToJson(reading) };
  return reading === undefined ? {} : { value: valueToJson(reading) };
}

function toRow(field: Field, reading: FieldReading): string[] {
  const { path, space, pci, address, bitOffset, bitWidth, indexed, bank } = field;
  const through = indexed
    ? `${indexed.index}, ${indexed.data}`
    : bank
      ? `${bank.field} = ${hex(bank.value)}`
      : '';
  const value =
    reading instanceof AmlError ? reading.code : reading === undefined ? '' : formatBrief(reading);
  return [
    path,
    space ?? '?',
    pci ? formatPci(pci) : '',
    address === null ? '?' : hex(address, 2),
    `${bitOffset}`,
    `${bitWidth}`,
    value,
    through,
  ];
}
