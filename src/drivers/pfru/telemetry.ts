import { checkChoice } from '../../core/arguments.js';
import { bytesToText } from '../../core/bytes.js';
import { runWithOptions, signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { PfruDevice, findDsms, openDsm, type DeviceOptions } from './device.js';
import {
  LOG_LEVELS,
  LOG_TYPES,
  nameOf,
  namesOf,
  TELEMETRY_DEVICE,
  TELEMETRY_FUNCTION,
  type LogLevel,
  type LogType,
  type MemoryRange,
} from './protocol.js';

export interface LogInfo {
  /** The greatest length of both chunks together. */
  readonly maxLength: number;
  /** The two parts of the log, oldest first. The first is empty until the log wraps. */
  readonly chunks: readonly [MemoryRange, MemoryRange];
  readonly rollovers: number;
  readonly resets: number;
}

export interface Log extends LogInfo {
  /** The log from its oldest byte on, with one character for each byte. It is not escaped. */
  readonly text: string;
}

const STATUS = { extendedStatus: 'integer' } as const;
const LEVEL = { ...STATUS, level: 'integer' } as const;
const DATA = {
  ...STATUS,
  maxLength: 'integer',
  address1: 'uint64',
  length1: 'integer',
  address2: 'uint64',
  length2: 'integer',
  rollovers: 'integer',
  resets: 'integer',
} as const;

/** Reading is capped at a size far above that of any real log, since a log is read in one piece. */
const MAX_LOG_SIZE = 16 << 20;

/** Gives a client for each `INTC1081` device that is present and has a `_DSM`. */
export function findTelemetry(acpi: Acpi, options: Omit<DeviceOptions, 'path'> = {}): Telemetry[] {
  return runSteps(findDsms(acpi, TELEMETRY_DEVICE, options)).map((dsm) => new Telemetry(dsm));
}

export async function findTelemetryAsync(
  acpi: Acpi,
  options: Omit<DeviceOptions, 'path'> & Cancellable = {},
): Promise<Telemetry[]> {
  const found = await runWithOptions(options, (others) => findDsms(acpi, TELEMETRY_DEVICE, others));
  return found.map((dsm) => new Telemetry(dsm));
}

export function openTelemetry(acpi: Acpi, options: DeviceOptions = {}): Telemetry {
  return new Telemetry(runSteps(openDsm(acpi, TELEMETRY_DEVICE, options)));
}

export async function openTelemetryAsync(
  acpi: Acpi,
  options: DeviceOptions & Cancellable = {},
): Promise<Telemetry> {
  return new Telemetry(await runWithOptions(options, (others) => openDsm(acpi, TELEMETRY_DEVICE, others)));
}

/** Drives a telemetry device. */
export class Telemetry extends PfruDevice {
  level(): LogLevel {
    return this.turns.run(this.#level());
  }

  async levelAsync(options: Cancellable = {}): Promise<LogLevel> {
    return this.turns.runAsync(this.#level(), signalOf(options));
  }

  setLevel(level: LogLevel): void {
    this.turns.run(this.#setLevel(level));
  }

  async setLevelAsync(level: LogLevel, options: Cancellable = {}): Promise<void> {
    return this.turns.runAsync(this.#setLevel(level), signalOf(options));
  }

  info(type: LogType = 'execution'): LogInfo {
    return this.turns.run(this.#info(type));
  }

  async infoAsync(type: LogType = 'execution', options: Cancellable = {}): Promise<LogInfo> {
    return this.turns.runAsync(this.#info(type), signalOf(options));
  }

  read(type: LogType = 'execution'): Log {
    return this.turns.run(this.#read(type));
  }

  async readAsync(type: LogType = 'execution', options: Cancellable = {}): Promise<Log> {
    return this.turns.runAsync(this.#read(type), signalOf(options));
  }

  *#level(): Steps<LogLevel> {
    const { level } = yield* this.dsm.call('the level query', TELEMETRY_FUNCTION.getLevel, [], LEVEL);
    const name = nameOf(LOG_LEVELS, level);
    if (!name)
      throw new AmlError('AE_BAD_DATA', `${this.path} gives the log level ${level}, not 0, 1, 2 or 4`, {
        path: this.path,
      });
    return name;
  }

  *#setLevel(level: LogLevel): Steps<void> {
    const number = LOG_LEVELS[checkChoice('the log level', level, namesOf(LOG_LEVELS))];
    yield* this.dsm.call('setting the level', TELEMETRY_FUNCTION.setLevel, [number], STATUS);
  }

  *#info(type: LogType): Steps<LogInfo> {
    const number = LOG_TYPES[checkChoice('the log type', type, namesOf(LOG_TYPES))];
    const data = yield* this.dsm.call('the log query', TELEMETRY_FUNCTION.getData, [number], DATA);
    const { maxLength, rollovers, resets } = data;
    const older = { address: data.address1, length: data.length1 };
    const newer = { address: data.address2, length: data.length2 };
    return { maxLength, chunks: [older, newer], rollovers, resets };
  }

  *#read(type: LogType): Steps<Log> {
    const info = yield* this.#info(type);
    // An address of 0 means that there is no log yet.
    const chunks = info.chunks.filter(({ address, length }) => address !== 0n && length > 0);
    const total = chunks.reduce((sum, { length }) => sum + length, 0);
    const claim = `${this.path} gives a log of ${total} bytes`;
    if (total > info.maxLength)
      throw new AmlError('AE_BAD_DATA', `${claim}, but a maximum of ${info.maxLength}`, { path: this.path });
    if (total > MAX_LOG_SIZE)
      throw new AmlError('AE_LIMIT', `${claim}; at most ${MAX_LOG_SIZE} are read`, { path: this.path });
    let text = '';
    for (const { address, length } of chunks) {
      text += bytesToText(yield* this.dsm.withMemory(address, length, (range) => range.readBytes(0, length)));
    }
    return { ...info, text: text.replaceAll('\0', '') };
  }
}
