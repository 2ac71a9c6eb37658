// Explains the warning that a driver wants addresses which lie in a region.
import type { ReferenceIndex } from '../../../analysis/references/index.js';
import { overlaps } from '../../../analysis/references/layout.js';
import { hex, plural } from '../../../core/text.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { LoggedFault } from './faults.js';
import type { Tie } from './ties.js';

/** The driver's range, and in newer kernels the start of the region. */
const CONFLICT = /(0x[\da-f]+)-(0x[\da-f]+?)(?:System\w+?)?conflictswith(?:OpRegion(0x[\da-f]+)|Region)/i;

/** The sites are the region, and then each method's first use of the range. */
export function tieConflict({ text, name }: LoggedFault, index: ReferenceIndex): Tie | undefined {
  const { program, layout } = index;
  const [, first, last, base] = CONFLICT.exec(text.replaceAll(' ', '')) ?? [];
  if (first === undefined || last === undefined || name === undefined) return undefined;
  const regions = program.declarationsAt(name).filter(({ opcode }) => opcode === OPCODES.OperationRegion);
  if (regions.length === 0) return undefined;

  // The region's address is taken from the log, since the tables often compute it from a register.
  const fields = layout.fieldUnits().filter(({ region, start, length }) => {
    if (region?.name.path !== name) return false;
    if (base === undefined) return true;
    const from = BigInt(first) - BigInt(base) + region.address.offset;
    return overlaps(
      { start, length },
      { start: from * 8n, length: (BigInt(last) - BigInt(first) + 1n) * 8n },
    );
  });
  const uses = index.through(fields.map(({ name }) => ({ name }))).filter(({ kind }) => kind !== 'declare');
  const sites = uses
    .filter((use) => uses.find(({ from }) => from === use.from) === use)
    .map(({ site }) => site);
  const users =
    sites.length === 0
      ? 'No code uses them through this region'
      : `Code uses them in ${plural(sites.length, 'method')}, and may do so while the driver does`;
  return {
    tie: 'statement',
    cause:
      `a driver wants ${hex(BigInt(first))} to ${hex(BigInt(last))}, which overlap the region ${name}. ${users}. ` +
      'No code has failed, but Linux keeps the driver from those addresses unless it has acpi_enforce_resources=lax',
    sites: [...regions.map((region) => program.siteOf(region)), ...sites],
  };
}
