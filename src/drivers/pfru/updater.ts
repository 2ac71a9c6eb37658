import { runWithOptions, signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { decodeCapsule, type Capsule, type CapsuleImage } from './decode-capsule.js';
import { PfruDevice, findDsms, openDsm, type DeviceOptions } from './device.js';
import { CapsuleRefusedError } from './errors.js';
import { ACTION, UPDATE_DEVICE, UPDATE_FUNCTION, type MemoryRange } from './protocol.js';

export interface Versions {
  readonly firmwareVersion: number;
  readonly codeRuntimeVersion: number;
  readonly driverRuntimeVersion: number;
  readonly driverSvn: number;
}

export interface Capability extends Versions {
  /** The capability bits, as the firmware gives them. */
  readonly bitmap: number;
  readonly codeType: string;
  readonly driverType: string;
  readonly platformId: string;
  readonly oemId: string;
  readonly oemData: Uint8Array;
}

/** How long an update took, in nanoseconds, as the firmware reports it. */
export interface UpdateTimes {
  readonly authenticationTime: bigint;
  readonly executionTime: bigint;
}

const CAPABILITY = {
  bitmap: 'integer',
  codeType: 'guid',
  firmwareVersion: 'integer',
  codeRuntimeVersion: 'integer',
  driverType: 'guid',
  driverRuntimeVersion: 'integer',
  driverSvn: 'integer',
  platformId: 'guid',
  oemId: 'guid',
  oemData: 'bytes',
} as const;
const BUFFER = { extendedStatus: 'integer', address: 'uint64', length: 'integer' } as const;
const TIMES = { extendedStatus: 'integer', authenticationTime: 'uint64', executionTime: 'uint64' } as const;

/** Gives a client for each `INTC1080` device that is present and has a `_DSM`. */
export function findUpdaters(acpi: Acpi, options: Omit<DeviceOptions, 'path'> = {}): Updater[] {
  return runSteps(findDsms(acpi, UPDATE_DEVICE, options)).map((dsm) => new Updater(dsm));
}

export async function findUpdatersAsync(
  acpi: Acpi,
  options: Omit<DeviceOptions, 'path'> & Cancellable = {},
): Promise<Updater[]> {
  const found = await runWithOptions(options, (others) => findDsms(acpi, UPDATE_DEVICE, others));
  return found.map((dsm) => new Updater(dsm));
}

export function openUpdater(acpi: Acpi, options: DeviceOptions = {}): Updater {
  return new Updater(runSteps(openDsm(acpi, UPDATE_DEVICE, options)));
}

export async function openUpdaterAsync(
  acpi: Acpi,
  options: DeviceOptions & Cancellable = {},
): Promise<Updater> {
  return new Updater(await runWithOptions(options, (others) => openDsm(acpi, UPDATE_DEVICE, others)));
}

/** Drives an update device. It knows only the `_DSM`, and the buffer that the `_DSM` names. */
export class Updater extends PfruDevice {
  capability(): Capability {
    return this.turns.run(this.#capability());
  }

  async capabilityAsync(options: Cancellable = {}): Promise<Capability> {
    return this.turns.runAsync(this.#capability(), signalOf(options));
  }

  /** Gives the communication buffer, through which capsules reach the firmware. */
  buffer(): MemoryRange {
    return this.turns.run(this.#buffer());
  }

  async bufferAsync(options: Cancellable = {}): Promise<MemoryRange> {
    return this.turns.runAsync(this.#buffer(), signalOf(options));
  }

  /** Copies a capsule to the communication buffer, once it has passed every check. */
  write(bytes: Uint8Array): Capsule {
    return this.turns.run(this.#write(bytes));
  }

  async writeAsync(bytes: Uint8Array, options: Cancellable = {}): Promise<Capsule> {
    return this.turns.runAsync(this.#write(bytes), signalOf(options));
  }

  /** Has the firmware take and authenticate the capsule given, or else the one last written. */
  stage(capsule?: Uint8Array): UpdateTimes {
    return this.turns.run(this.#start('staging', ACTION.stage, capsule));
  }

  async stageAsync(capsule?: Uint8Array, options: Cancellable = {}): Promise<UpdateTimes> {
    return this.turns.runAsync(this.#start('staging', ACTION.stage, capsule), signalOf(options));
  }

  /** Applies what was staged. */
  activate(): UpdateTimes {
    return this.turns.run(this.#start('activation', ACTION.activate));
  }

  async activateAsync(options: Cancellable = {}): Promise<UpdateTimes> {
    return this.turns.runAsync(this.#start('activation', ACTION.activate), signalOf(options));
  }

  /** Stages and activates in one call to the firmware. */
  update(capsule?: Uint8Array): UpdateTimes {
    return this.turns.run(this.#start('the update', ACTION.both, capsule));
  }

  async updateAsync(capsule?: Uint8Array, options: Cancellable = {}): Promise<UpdateTimes> {
    return this.turns.runAsync(this.#start('the update', ACTION.both, capsule), signalOf(options));
  }

  *#capability(): Steps<Capability> {
    return yield* this.dsm.call('the capability query', UPDATE_FUNCTION.capability, [], CAPABILITY);
  }

  *#buffer(): Steps<MemoryRange> {
    const { address, length } = yield* this.dsm.call('the buffer query', UPDATE_FUNCTION.buffer, [], BUFFER);
    return { address, length };
  }

  *#write(bytes: Uint8Array): Steps<Capsule> {
    const capsule = decodeCapsule(bytes);
    const { address, length } = yield* this.#buffer();
    if (address === 0n)
      throw new AmlError('AE_BAD_ADDRESS', `${this.path} has no communication buffer: its address is 0`, {
        path: this.path,
      });
    if (capsule.length > length)
      throw new CapsuleRefusedError(
        'too-large',
        `it has ${capsule.length} bytes, and the buffer holds ${length}`,
      );
    const versions = yield* this.#capability();
    for (const image of capsule.images) checkImage(image, versions);
    yield* this.dsm.withMemory(address, capsule.length, (range) => range.writeBytes(0, bytes));
    return capsule;
  }

  *#start(name: string, action: number, capsule?: Uint8Array): Steps<UpdateTimes> {
    if (capsule !== undefined) yield* this.#write(capsule);
    const { authenticationTime, executionTime } = yield* this.dsm.call(
      name,
      UPDATE_FUNCTION.start,
      [action],
      TIMES,
    );
    return { authenticationTime, executionTime };
  }
}

/**
 * Refuses an image of an unknown type, or one that is older than what is running. As in Linux, a driver's
 * runtime version may go down as long as its SVN does not.
 */
export function checkImage({ type, update }: CapsuleImage, versions: Versions): void {
  if (!update)
    throw new CapsuleRefusedError(
      'unknown-type',
      `its image type ${type} is neither code injection nor a driver update`,
    );
  const [name, offered, running] =
    update.kind === 'code-injection'
      ? ['runtime version', update.runtimeVersion, versions.codeRuntimeVersion]
      : ['SVN', update.svn ?? 0, versions.driverSvn];
  if (offered < running)
    throw new CapsuleRefusedError(
      'older',
      `its ${name} is ${offered}, and the firmware's is already ${running}`,
    );
}
