import { AmlError, type Acpi } from '../index.js';
import { Device, devicePaths, type DeviceOptions } from './device.js';
import { CapsuleRefusedError } from './errors.js';
import { parseCapsule, type Capsule, type CapsuleImage } from './parse-capsule.js';
import { ACTION, UPDATE_DEVICE, UPDATE_FUNCTION } from './protocol.js';

export interface Versions {
  readonly firmwareVersion: number;
  readonly codeRuntimeVersion: number;
  readonly driverRuntimeVersion: number;
  readonly driverSvn: number;
}

export interface Capability extends Versions {
  /** Passed on as the firmware gives it. */
  readonly bitmap: number;
  readonly codeType: string;
  readonly driverType: string;
  readonly platformId: string;
  readonly oemId: string;
  readonly oemData: Uint8Array;
}

export interface CommunicationBuffer {
  readonly address: bigint;
  readonly size: number;
}

/** In nanoseconds, as the firmware reports them. */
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
const BUFFER = { extendedStatus: 'integer', address: 'halves', size: 'integer' } as const;
const TIMES = { extendedStatus: 'integer', authenticationTime: 'halves', executionTime: 'halves' } as const;

/** One for each `INTC1080` device that is present and has a `_DSM`. */
export function findUpdaters(acpi: Acpi, options: Omit<DeviceOptions, 'path'> = {}): Updater[] {
  return devicePaths(acpi, UPDATE_DEVICE).map((path) => openUpdater(acpi, { ...options, path }));
}

export function openUpdater(acpi: Acpi, options: DeviceOptions = {}): Updater {
  return new Updater(new Device(acpi, UPDATE_DEVICE, options));
}

/** Drives an update device. It knows only the `_DSM`, and the buffer that the `_DSM` names. */
export class Updater {
  readonly path: string;
  readonly revision: 1 | 2;
  readonly #device: Device;

  /** @internal */
  constructor(device: Device) {
    this.#device = device;
    this.path = device.path;
    this.revision = device.revision;
  }

  /** The indexes of the `_DSM` functions that the device offers at this revision. */
  functions(): number[] {
    return this.#device.functions();
  }

  capability(): Capability {
    return this.#device.call('the capability query', UPDATE_FUNCTION.capability, [], CAPABILITY);
  }

  buffer(): CommunicationBuffer {
    const { address, size } = this.#device.call('the buffer query', UPDATE_FUNCTION.buffer, [], BUFFER);
    return { address, size };
  }

  /** Copies a capsule to the communication buffer, once it has passed every check. */
  write(bytes: Uint8Array): Capsule {
    const capsule = parseCapsule(bytes);
    const { address, size } = this.buffer();
    if (address === 0n)
      throw new AmlError('AE_BAD_ADDRESS', `${this.path} has no communication buffer: its address is 0`);
    if (capsule.size > size)
      throw new CapsuleRefusedError(
        'too-large',
        `it has ${capsule.size} bytes, and the buffer holds ${size}`,
      );
    const versions = this.capability();
    for (const image of capsule.images) screen(image, versions);
    this.#device.withMemory(address, capsule.size, (range) => range.writeBytes(0, bytes));
    return capsule;
  }

  /** Has the firmware take and authenticate the capsule given, or else the one last written. */
  stage(capsule?: Uint8Array): UpdateTimes {
    if (capsule !== undefined) this.write(capsule);
    return this.#start('staging', ACTION.stage);
  }

  /** Applies what was staged. */
  activate(): UpdateTimes {
    return this.#start('activation', ACTION.activate);
  }

  /** Stages and activates in one call to the firmware. */
  update(capsule?: Uint8Array): UpdateTimes {
    if (capsule !== undefined) this.write(capsule);
    return this.#start('the update', ACTION.both);
  }

  #start(name: string, action: number): UpdateTimes {
    const { authenticationTime, executionTime } = this.#device.call(
      name,
      UPDATE_FUNCTION.start,
      [action],
      TIMES,
    );
    return { authenticationTime, executionTime };
  }
}

/** Linux's rule. A driver's runtime version may go down, as long as its SVN does not. */
export function screen({ type, update }: CapsuleImage, versions: Versions): void {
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
