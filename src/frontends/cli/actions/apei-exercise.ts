import {
  buildRecord,
  openErrorStore,
  openInjector,
  decodeRecord,
  simulateErrorStore,
  simulateInjector,
} from '../../../drivers/apei/index.js';
import { compareBytes, writeInt } from '../../../core/bytes.js';
import { hex, plural } from '../../../core/text.js';
import { AmlError, type Acpi } from '../../../index.js';
import { errorToJson } from '../../text/json.js';

const RECORD_ID = 1n;
const ERROR_ADDRESS = 0x1234_5000;

export interface ApeiTrial {
  /** What was done, up to any failure. */
  readonly steps: readonly string[];
  readonly error?: { readonly code: string; readonly message: string };
}

export interface Trials {
  readonly store: ApeiTrial;
  readonly injector: ApeiTrial;
}

/** Drives simulated firmware through the instructions of the machine's own ERST and EINJ. */
export function exercise(acpi: Acpi): Trials {
  return { store: runTrial(exerciseStore(acpi)), injector: runTrial(exerciseInjector(acpi)) };
}

function runTrial(trial: Iterable<string>): ApeiTrial {
  const steps: string[] = [];
  try {
    for (const step of trial) steps.push(step);
    return { steps };
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    return { steps, error: errorToJson(error) };
  }
}

function* exerciseStore(acpi: Acpi): Generator<string> {
  const firmware = simulateErrorStore(acpi);
  let store;
  try {
    store = openErrorStore(acpi);
    const data = memoryError();
    const record = buildRecord({ id: RECORD_ID, sections: [{ type: 'memory', data }] });
    yield `wrote record ${hex(store.write(record))} of ${plural(record.length, 'byte')}`;

    const ids = store.list();
    yield `listed ${ids.map((id) => hex(id)).join(', ') || 'nothing'}`;
    verify(ids.includes(RECORD_ID), 'the record that was written is not listed');

    const { id, sections } = decodeRecord(store.read(RECORD_ID));
    const same = id === RECORD_ID && sections.some((section) => compareBytes(section.data, data) === 0);
    verify(same, 'the record that was read differs from the one written');
    yield `read record ${hex(id)} back, with the same memory error`;

    store.clear(RECORD_ID);
    verify(store.list().length === 0, 'the record is still listed after it was cleared');
    yield `cleared it, which leaves ${plural(store.count(), 'record')}`;
  } finally {
    store?.close();
    firmware.stop();
  }
}

function* exerciseInjector(acpi: Acpi): Generator<string> {
  const firmware = simulateInjector(acpi);
  let injector;
  try {
    injector = openInjector(acpi);
    yield `listed ${plural(injector.types().length, 'error type')}`;

    const type = 'memory-correctable';
    const { triggered } = injector.inject({ type });
    verify(firmware.injected.at(-1)?.type === type, 'the firmware did not receive the error');
    yield `injected a ${type} error${triggered ? ', and ran its trigger table' : ''}`;
  } finally {
    injector?.close();
    firmware.stop();
  }
}

/** A memory section in which only the address is valid. */
function memoryError(): Uint8Array {
  const data = new Uint8Array(80);
  writeInt(data, 0, 8, 0b10);
  writeInt(data, 16, 8, ERROR_ADDRESS);
  return data;
}

function verify(holds: boolean, failure: string): void {
  if (!holds) throw new AmlError('AE_ERROR', failure);
}
