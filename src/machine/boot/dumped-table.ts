import { add64 } from '../../core/integer.js';
import { Space } from '../../core/spaces.js';
import { hex, plural } from '../../core/text.js';
import type { Region } from '../../namespace/objects.js';
import { HEADER_SIZE } from '../../tables/layouts/header.js';
import type { Table } from '../../tables/table.js';
import type { Kernel } from '../kernel/kernel.js';

/**
 * A dump holds the tables that AML loaded, but not the memory that they were loaded from. This finds the table
 * that belongs in a region, or says why there is none. It gives `undefined` if the memory has real contents.
 */
export function findDumpedTable(kernel: Kernel, region: Region): Table | string | undefined {
  if (!isBlank(kernel, region)) return undefined;
  const { length } = region;
  const dumped = kernel.tables.all.filter(({ dynamic }) => dynamic);
  if (dumped.length === 0)
    return 'nobody wrote this simulated memory, and the input has no table that AML loads';
  const fitting = dumped.filter((table) => table.length === length);
  const address = BigInt(region.address);
  const placed = fitting.filter(({ loadAddress }) => loadAddress === address);
  const [only, other] = placed.length > 0 ? placed : fitting.filter((table) => !table.loadAddress);
  if (only && !other) return only;

  const place = `${plural(length, 'byte')} at ${hex(address)}`;
  if (only && other)
    return `${only.label} and ${other.label} both fit its ${place}, so write the right one there`;
  if (length < HEADER_SIZE)
    return `its ${place} cannot hold a table, so preset the fields that give its address and length`;
  return `nobody wrote this simulated memory, and no table of the input that AML loads belongs in ${place}`;
}

function isBlank({ dispatch, hardware }: Kernel, { node, address, tableIndex }: Region): boolean {
  if (tableIndex !== undefined || !dispatch.providerFor(node, Space.SystemMemory)?.simulated) return false;
  const memory = hardware.storage(Space.SystemMemory);
  for (let offset = 0; offset < HEADER_SIZE; offset++) {
    const at = add64(address, offset);
    if (memory.isWritten(at) || hardware.suppliedBits(Space.SystemMemory, undefined, at)) return false;
  }
  return true;
}
