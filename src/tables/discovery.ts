import { AmlError, type FaultReporter } from '../core/error.js';
import type { Limits } from '../core/limits.js';
import { noting, type Steps } from '../core/steps.js';
import type { TableManager } from './manager.js';
import type { TableMemory } from './memory.js';
import { listTables } from './layouts/root.js';

/** Installs the tables that the RSDP leads to. One that is faulty is skipped with a diagnostic. */
export function* discoverTables(
  tables: TableManager,
  memory: TableMemory,
  limits: Limits,
  report: FaultReporter,
  rsdp?: bigint,
): Steps<void> {
  const install = (address: bigint, signature?: string) =>
    noting(tables.installAt(memory, address, signature, { order: 'root-table' }), (fault) =>
      report(fault, 'table skipped'),
    );
  for (const address of yield* listTables(memory, limits, report, rsdp)) {
    const table = yield* install(address);
    if (table?.signature !== 'FACP') continue;
    const { dsdt, facs } = tables.decodeFadt(table);
    if (dsdt) yield* install(dsdt, 'DSDT');
    else report(new AmlError('AE_NOT_FOUND', 'the FADT gives no address for the DSDT'));
    if (facs) yield* install(facs, 'FACS');
  }
}
