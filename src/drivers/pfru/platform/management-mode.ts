import { AmlError } from '../../../core/error.js';
import { CAPSULE } from '../capsule-layout.js';
import { decodeCapsule, type CapsuleImage, type RuntimeUpdate } from '../decode-capsule.js';
import { CapsuleRefusedError } from '../errors.js';
import {
  ACTION,
  IMAGE_TYPES,
  LOG_LEVELS,
  LOG_TYPES,
  nameOf,
  PfruStatus,
  TELEMETRY_FUNCTION,
  UPDATE_FUNCTION,
  type LogLevel,
  type LogType,
} from '../protocol.js';
import { checkImage, type Versions } from '../updater.js';
import { toDwords, type MailboxAnswer, type MailboxRequest } from './mailbox.js';
import { RingLog, type Memory } from './ring-log.js';
import { AREA_SIZE, type PlatformSettings } from './settings.js';

/** The simulated platform's extended statuses. Each comes with `PfruStatus.functionError`. */
export const SimulatedFailure = Object.freeze({
  malformed: 1,
  unknownType: 2,
  wrongPlatform: 3,
  notAuthentic: 4,
  rollback: 5,
  nothingStaged: 6,
});

/** The buffer lies above 4 GiB, so that a client that drops the high half of an address fails. */
const BUFFER_ADDRESS = 0x7f_0000_0000n;
const BOTH_KINDS = 0b11;
/** The reported times depend only on the size, so that they are the same in every run. */
const NANOSECONDS_PER_BYTE = { authentication: 1000n, execution: 250n };

class Rejection extends Error {
  constructor(
    readonly failure: keyof typeof SimulatedFailure,
    reason: string,
  ) {
    super(reason);
  }
}

/** Simulates the firmware that handles the SMIs of the update and telemetry devices. */
export class ManagementMode {
  versions: Versions;
  staged: readonly RuntimeUpdate[] = [];
  readonly logs: Readonly<Record<LogType, RingLog>>;
  private level: LogLevel = 'info';

  constructor(
    private readonly memory: Memory,
    private readonly settings: PlatformSettings,
  ) {
    const { firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn, logSize } = settings;
    this.versions = { firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn };
    const log = (area: number) => new RingLog(memory, BUFFER_ADDRESS + BigInt(area * AREA_SIZE), logSize);
    this.logs = { execution: log(1), history: log(2) };
  }

  log(level: LogLevel, message: string): void {
    if (LOG_LEVELS[level] <= LOG_LEVELS[this.level]) this.logs.execution.append(`${level}: ${message}`);
  }

  serveUpdate({ index, parameter }: MailboxRequest): MailboxAnswer {
    this.log('verbose', `update function ${index}, parameter ${parameter}`);
    switch (index) {
      case UPDATE_FUNCTION.capability:
        return this.capability();
      case UPDATE_FUNCTION.buffer:
        return success(...toDwords(BUFFER_ADDRESS), this.settings.bufferSize);
      case UPDATE_FUNCTION.start:
        return this.start(parameter);
      default:
        return failure(PfruStatus.unsupported);
    }
  }

  serveTelemetry({ index, parameter }: MailboxRequest): MailboxAnswer {
    switch (index) {
      case TELEMETRY_FUNCTION.setLevel: {
        const level = nameOf(LOG_LEVELS, parameter);
        if (!level) return failure(PfruStatus.invalidInput);
        this.level = level;
        return success();
      }
      case TELEMETRY_FUNCTION.getLevel:
        return success(LOG_LEVELS[this.level]);
      case TELEMETRY_FUNCTION.getData: {
        const type = nameOf(LOG_TYPES, parameter);
        return type ? success(...this.logs[type].describe()) : failure(PfruStatus.invalidInput);
      }
      default:
        return failure(PfruStatus.unsupported);
    }
  }

  private capability(): MailboxAnswer {
    const { firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn } = this.versions;
    const { platformId, oemId, oemData } = this.settings;
    return {
      status: PfruStatus.success,
      words: [BOTH_KINDS, firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn],
      guids: [IMAGE_TYPES['code-injection'], IMAGE_TYPES['driver-update'], platformId, oemId],
      oemData,
    };
  }

  private start(action: number): MailboxAnswer {
    if (!nameOf(ACTION, action)) return failure(PfruStatus.invalidInput);
    try {
      const authentication =
        action === ACTION.activate ? 0n : this.stage() * NANOSECONDS_PER_BYTE.authentication;
      const execution = action === ACTION.stage ? 0n : this.activate() * NANOSECONDS_PER_BYTE.execution;
      return success(...toDwords(authentication), ...toDwords(execution));
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.log('error', error.message);
      return failure(PfruStatus.functionError, SimulatedFailure[error.failure]);
    }
  }

  /**
   * Stages the capsule in the buffer, and gives the count of bytes authenticated. A failure leaves nothing
   * staged.
   */
  private stage(): bigint {
    this.staged = [];
    let { versions } = this;
    this.staged = this.takeImages().map((image) => {
      const update = this.verify(image, versions);
      versions = versionsAfter(versions, update);
      return update;
    });
    for (const update of this.staged) this.log('info', `staged ${describe(update)}`);
    return sizeOf(this.staged);
  }

  private activate(): bigint {
    const { staged } = this;
    if (staged.length === 0) throw new Rejection('nothingStaged', 'nothing is staged');
    this.staged = [];
    for (const update of staged) {
      this.versions = versionsAfter(this.versions, update);
      this.log('info', `activated ${describe(update)}`);
      this.logs.history.append(describe(update));
    }
    return sizeOf(staged);
  }

  /** Copies the capsule out, so that a later change to the buffer cannot reach what is activated. */
  private takeImages(): readonly CapsuleImage[] {
    const { bufferSize } = this.settings;
    const bytes = this.memory(BUFFER_ADDRESS, AREA_SIZE, (buffer) =>
      buffer.readBytes(0, Math.min(bufferSize, Number(buffer.read(CAPSULE.totalSizeOffset, 32)))),
    );
    try {
      return decodeCapsule(bytes).images;
    } catch (error) {
      throw error instanceof AmlError ? new Rejection('malformed', error.reason) : error;
    }
  }

  private verify(image: CapsuleImage, versions: Versions): RuntimeUpdate {
    const { platformId, authenticate } = this.settings;
    const { update } = image;
    if (!update) throw new Rejection('unknownType', `the image type ${image.type} is unknown`);
    const verdict: unknown = authenticate(update);
    // Only `true` passes, because the promise from an async authenticator would be truthy.
    if (verdict !== true) throw new Rejection('notAuthentic', 'the signature does not pass');
    if (update.platformId !== platformId)
      throw new Rejection(
        'wrongPlatform',
        `the capsule is for platform ${update.platformId}, not ${platformId}`,
      );
    try {
      checkImage(image, versions);
    } catch (error) {
      throw error instanceof CapsuleRefusedError ? new Rejection('rollback', error.reason) : error;
    }
    return update;
  }
}

function versionsAfter(versions: Versions, { kind, runtimeVersion, svn = 0 }: RuntimeUpdate): Versions {
  if (kind === 'code-injection') return { ...versions, codeRuntimeVersion: runtimeVersion };
  return { ...versions, driverRuntimeVersion: runtimeVersion, driverSvn: svn };
}

function describe({ kind, runtimeVersion, svn = 0 }: RuntimeUpdate): string {
  return `${kind}, runtime version ${runtimeVersion}${kind === 'driver-update' ? `, SVN ${svn}` : ''}`;
}

function sizeOf(updates: readonly RuntimeUpdate[]): bigint {
  return BigInt(updates.reduce((size, { signedData }) => size + signedData.length, 0));
}

function success(...words: number[]): MailboxAnswer {
  return { status: PfruStatus.success, words: [0, ...words] };
}

export function failure(status: number, extendedStatus = 0): MailboxAnswer {
  return { status, words: [extendedStatus] };
}
