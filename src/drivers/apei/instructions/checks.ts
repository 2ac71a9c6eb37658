import { AmlError } from '../../../core/error.js';
import { Space } from '../../../core/spaces.js';
import { hex } from '../../../core/text.js';
import type { Acpi } from '../../../machine/acpi.js';
import { actionLabel, Einj, EINJ, type Protocol } from './actions.js';
import { registerFault } from './registers.js';
import { decodeActionTable, Instruction, usesRegister, type ActionEntry } from './table.js';
import { readTable } from '../tables.js';

/** Gives the entries of the machine's ERST or EINJ, and throws if the table has any fault. */
export function usableEntries(acpi: Acpi, protocol: Protocol): readonly ActionEntry[] {
  const { signature } = protocol;
  const entries = decodeActionTable(signature, readTable(acpi, signature));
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

/**
 * Gives the address of the block in which EINJ takes an error's type and target. As in Linux, "set error type
 * with address" only supplies this address, and is never run.
 */
export function parameterBlockOf(entries: readonly ActionEntry[]): bigint | undefined {
  return entries.find(
    ({ action, instruction, register }) =>
      action === Einj.SetErrorTypeWithAddress &&
      instruction === Instruction.WriteRegister &&
      register.space === Space.SystemMemory,
  )?.register.address;
}

export function tableFaults(protocol: Protocol, entries: readonly ActionEntry[]): string[] {
  const present = new Set(entries.map(({ action }) => action));
  if (protocol === EINJ && parameterBlockOf(entries) !== undefined) present.add(Einj.SetErrorType);
  const missing = protocol.required.filter((action) => !present.has(action));
  return [
    ...entryFaults(protocol, entries),
    ...missing.map((action) => `required ${actionLabel(protocol, action)} is missing`),
  ];
}
