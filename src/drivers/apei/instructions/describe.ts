import { checkUint8Array } from '../../../core/arguments.js';
import { AmlError } from '../../../core/error.js';
import type { ResourceSet } from '../ranges.js';
import { actionName, EINJ, ERST, type Protocol } from './actions.js';
import { tableFaults } from './checks.js';
import { collectResources } from './registers.js';
import { decodeActionTable, type ActionEntry } from './table.js';

export interface ActionTableDescription {
  readonly entries: number;
  /** The actions that have entries, by ascending number. */
  readonly actions: readonly { readonly action: number; readonly name: string; readonly entries: number }[];
  readonly resources: ResourceSet;
  /** Whether the table has no fault, and so can be used. */
  readonly complete: boolean;
  /** Each bad entry and each missing required action, or what is wrong with the table's header. */
  readonly faults: readonly string[];
}

/** What is wrong with the table is not thrown, but given in `faults`. */
export function describeErst(bytes: Uint8Array): ActionTableDescription {
  return describe(ERST, bytes);
}

/** What is wrong with the table is not thrown, but given in `faults`. */
export function describeEinj(bytes: Uint8Array): ActionTableDescription {
  return describe(EINJ, bytes);
}

function describe(protocol: Protocol, bytes: Uint8Array): ActionTableDescription {
  checkUint8Array(`the ${protocol.signature}`, bytes);
  let entries: readonly ActionEntry[] = [];
  let faults: string[];
  try {
    entries = decodeActionTable(protocol.signature, bytes);
    faults = tableFaults(protocol, entries);
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    faults = [error.reason];
  }
  const counts = new Map<number, number>();
  for (const { action } of entries) counts.set(action, (counts.get(action) ?? 0) + 1);
  return {
    entries: entries.length,
    actions: [...counts]
      .sort(([a], [b]) => a - b)
      .map(([action, count]) => ({ action, name: actionName(protocol, action), entries: count })),
    resources: collectResources(entries.filter((entry) => entry.instruction <= protocol.lastInstruction)),
    complete: faults.length === 0,
    faults,
  };
}
