import { badArgument, checkChoice, checkKeys, checkNumber } from '../../../core/arguments.js';
import { closing } from '../../../core/closing.js';
import { AmlError } from '../../../core/error.js';
import { MAX_UINT32 } from '../../../core/integer.js';
import { Space } from '../../../core/spaces.js';
import type { Acpi } from '../../../machine/acpi.js';
import { checkAcpi } from '../../../machine/check-acpi.js';
import type { RuntimeUpdate } from '../decode-capsule.js';
import { namesOf, TELEMETRY_FUNCTION, UPDATE_FUNCTION } from '../protocol.js';
import type { Versions } from '../updater.js';
import { MAILBOX, readRequest, SMI, UPDATE_PATH, writeAnswer, type MailboxAnswer } from './mailbox.js';
import { failure, ManagementMode } from './management-mode.js';
import type { Memory } from './ring-log.js';
import { readSettings, type SimulatedPlatformOptions } from './settings.js';
import { TABLE_HEX } from './table.js';

export type PlatformFunction = keyof typeof UPDATE_FUNCTION | keyof typeof TELEMETRY_FUNCTION;

export interface SimulatedPlatform {
  readonly versions: Versions;
  /** What an activation would apply. */
  readonly staged: readonly RuntimeUpdate[];
  /** Makes the next call of a function do nothing and give this status. Repeated calls queue up. */
  failNext(name: PlatformFunction, status: number, options?: { readonly extendedStatus?: number }): void;
  /** Empties both logs, as a reset of the telemetry service does. */
  resetLogs(): void;
  /** Takes the devices and the SMI handler out of the machine. */
  stop(): void;
}

const DEVICE_PATHS = [UPDATE_PATH, '\\_SB.PFRT'];

/** Loads an SSDT with an update device and a telemetry device, and answers their SMIs. */
export function simulatePlatform(acpi: Acpi, options: SimulatedPlatformOptions = {}): SimulatedPlatform {
  checkAcpi(acpi);
  const memory: Memory = (address, length, use) =>
    closing(acpi.hardware.open({ space: Space.SystemMemory, address, length, scope: UPDATE_PATH }), use);
  const firmware = new ManagementMode(memory, readSettings(options));
  const taken = DEVICE_PATHS.find((path) => acpi.namespace.has(path));
  if (taken)
    throw new AmlError('AE_ALREADY_EXISTS', `the simulated platform needs the name ${taken}, which exists`, {
      path: taken,
    });

  const failures: { name: PlatformFunction; answer: MailboxAnswer }[] = [];
  const serve = (smi: bigint) =>
    memory(MAILBOX.address, MAILBOX.size, (mailbox) => {
      const request = readRequest(mailbox);
      const isUpdate = smi === SMI.update;
      const functions: Partial<Record<PlatformFunction, number>> = isUpdate
        ? UPDATE_FUNCTION
        : TELEMETRY_FUNCTION;
      const due = failures.findIndex(({ name }) => functions[name] === request.index);
      const forced = due < 0 ? undefined : failures.splice(due, 1)[0]?.answer;
      writeAnswer(
        mailbox,
        forced ?? (isUpdate ? firmware.serveUpdate(request) : firmware.serveTelemetry(request)),
      );
    });

  const table = acpi.tables.load(Uint8Array.from(TABLE_HEX.match(/../g) ?? [], (pair) => parseInt(pair, 16)));
  const stop = answerSmis(acpi, serve, () => acpi.tables.unload(table));
  try {
    firmware.log('info', 'runtime update is ready');
  } catch (error) {
    stop();
    throw error;
  }

  return {
    get versions() {
      return { ...firmware.versions };
    },
    get staged() {
      return [...firmware.staged];
    },
    failNext(name, status, detail = {}) {
      checkChoice('the function', name, [...namesOf(UPDATE_FUNCTION), ...namesOf(TELEMETRY_FUNCTION)]);
      checkKeys('the options', detail, ['extendedStatus']);
      const code = checkNumber('the status', status, MAX_UINT32);
      if (code === 0) throw badArgument('the status', 'that of a failure', status);
      const extended = checkNumber('the extended status', detail.extendedStatus ?? 0, MAX_UINT32);
      failures.push({ name, answer: failure(code, name === 'capability' ? 0 : extended) });
    },
    resetLogs() {
      for (const log of Object.values(firmware.logs)) log.reset();
    },
    stop,
  };
}

/**
 * Handles I/O only within the update device's scope, so that the machine's other SMIs are unaffected. Returns
 * the function that removes the handler.
 */
function answerSmis(acpi: Acpi, serve: (smi: bigint) => void, afterStop: () => void): () => void {
  const scope = UPDATE_PATH;
  let activations = 0;
  acpi.regions.install(
    Space.SystemIO,
    {
      activate() {
        activations++;
      },
      read: () => 0,
      write({ address, value }) {
        if (address === SMI.port && (value === SMI.update || value === SMI.telemetry)) serve(value);
      },
    },
    { scope },
  );
  return () => {
    // An earlier `stop` or `acpi.restore` may have removed this platform, and another may have replaced it.
    // Opening the port shows whether this handler is still the installed one.
    if (!acpi.namespace.has(scope)) return;
    const before = activations;
    acpi.hardware.open({ space: Space.SystemIO, address: SMI.port, length: 1, scope }).close();
    if (activations === before) return;
    acpi.regions.remove(Space.SystemIO, { scope });
    afterStop();
  };
}
