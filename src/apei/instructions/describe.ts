import { AmlError } from '../../core/error.js';
import { hex } from '../../core/text.js';
import { Space, type Acpi } from '../../index.js';
import type { ResourceSet } from '../ranges.js';
import { actionLabel, actionName, Einj, EINJ, ERST, type Protocol } from './actions.js';
import { collectResources, registerFault } from './registers.js';
import { Instruction, readActionTable, usesRegister, type ActionEntry } from './table.js';

export interface ActionTableDescription {
  readonly entries: number;
  /** The actions that have entries, by ascending number. */
  readonly actions: readonly { readonly action: number; readonly name: string; readonly entries: number }[];
  readonly resources: ResourceSet;
  /** Whether the table has no fault, and so can be used. */
  readonly complete: boolean;
  /** Each bad entry and each missing required action, or what is wrong with the frame. */
  readonly faults: readonly string[];
}

/** Never throws: what is wrong is in `faults`. */
export function describeErst(bytes: Uint8Array): ActionTableDescription {
  return describe(ERST, bytes);
}

/** Never throws: what is wrong is in `faults`. */
export function describeEinj(bytes: Uint8Array): ActionTableDescription {
  return describe(EINJ, bytes);
}

/** The entries of the machine's table, if it is complete. */
export function usableEntries(acpi: Acpi, protocol: Protocol): readonly ActionEntry[] {
  const { signature } = protocol;
  if (!acpi.tables.find(signature)) throw new AmlError('AE_NOT_FOUND', `the machine has no ${signature}`);
  const entries = entriesOf(protocol, acpi.tables.read(signature));
  const faults = tableFaults(protocol, entries);
  if (faults.length === 0) return entries;
  throw new AmlError('AE_BAD_DATA', `the ${signature} cannot be used: ${faults.join('; ')}`);
}

export function entryFaults(protocol: Protocol, entries: readonly ActionEntry[]): string[] {
  return entries.flatMap((entry, index) => {
    const fault =
      entry.instruction > protocol.lastInstruction
        ? `${protocol.signature} has no instruction ${hex(entry.instruction)}`
        : usesRegister(entry) && registerFault(entry.register);
    return fault ? [`entry ${index}, of ${actionLabel(protocol, entry.action)}: ${fault}`] : [];
  });
}

/** Where EINJ takes an error's type and target. The action that points to it is never run, as in Linux. */
export function parameterBlockOf(entries: readonly ActionEntry[]): bigint | undefined {
  return entries.find(
    ({ action, instruction, register }) =>
      action === Einj.SetErrorTypeWithAddress &&
      instruction === Instruction.WriteRegister &&
      register.space === Space.SystemMemory,
  )?.register.address;
}

function describe(protocol: Protocol, bytes: Uint8Array): ActionTableDescription {
  let entries: readonly ActionEntry[] = [];
  let faults: string[];
  try {
    entries = entriesOf(protocol, bytes);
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

function entriesOf(protocol: Protocol, bytes: Uint8Array): readonly ActionEntry[] {
  const { signature, entries } = readActionTable(bytes);
  if (signature === protocol.signature) return entries;
  throw new AmlError('AE_BAD_SIGNATURE', `the table is an ${signature}, not an ${protocol.signature}`);
}

function tableFaults(protocol: Protocol, entries: readonly ActionEntry[]): string[] {
  const present = new Set(entries.map(({ action }) => action));
  if (protocol === EINJ && parameterBlockOf(entries) !== undefined) present.add(Einj.SetErrorType);
  const missing = protocol.required.filter((action) => !present.has(action));
  return [
    ...entryFaults(protocol, entries),
    ...missing.map((action) => `required ${actionLabel(protocol, action)} is missing`),
  ];
}
