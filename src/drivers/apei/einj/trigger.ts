import { readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import type { Steps } from '../../../core/steps.js';
import { hex } from '../../../core/text.js';
import type { Acpi } from '../../../machine/acpi.js';
import { Einj, EINJ } from '../instructions/actions.js';
import { entryFaults } from '../instructions/checks.js';
import { ActionInterpreter } from '../instructions/interpreter.js';
import { ENTRY_SIZE, readEntries, type ActionEntry } from '../instructions/table.js';
import { TRIGGER } from './protocol.js';
import { withMemory } from '../../steps.js';

/** Makes an injected error happen (ACPI 6.5, 18.6.5). Gives false if the table is empty. */
export function* runTriggerTable(acpi: Acpi, address: bigint, timeout: number): Steps<boolean> {
  const entries = yield* readTriggerTable(acpi, address);
  if (entries.length === 0) return false;
  const actions = yield* ActionInterpreter.open(acpi, EINJ, entries, timeout);
  try {
    yield* actions.run(Einj.TriggerError);
    return true;
  } finally {
    actions.close();
  }
}

function* readTriggerTable(acpi: Acpi, address: bigint): Steps<ActionEntry[]> {
  const bad = (reason: string) =>
    new AmlError('AE_BAD_DATA', `the trigger table at ${hex(address)} cannot be used: ${reason}`);
  if (address === 0n) throw bad('the firmware gave no address');
  const read = (length: number) =>
    withMemory(acpi, { address, length }, (memory) => memory.readBytes(0, length));
  const header = yield* read(TRIGGER.headerSize);
  const headerSize = readUint(header, 0, 4);
  if (headerSize !== TRIGGER.headerSize)
    throw bad(`its header size is ${headerSize}, not ${TRIGGER.headerSize}`);
  const size = readUint(header, TRIGGER.size, 4);
  if (size < headerSize || size > TRIGGER.maxSize)
    throw bad(`its size is ${size}, outside ${headerSize} to ${TRIGGER.maxSize}`);
  const count = readUint(header, TRIGGER.count, 4);
  const room = Math.floor((size - headerSize) / ENTRY_SIZE);
  if (count !== room) throw bad(`it declares an entry count of ${count}, but holds ${room}`);
  const entries = readEntries(yield* read(size), headerSize, count);
  const faults = entryFaults(EINJ, entries);
  if (faults.length > 0) throw bad(faults.join('; '));
  return entries;
}
