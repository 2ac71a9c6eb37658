import { readQword, readUint } from '../../../core/bytes.js';
import { readGenericAddress, type GenericAddress } from '../../../tables/layouts/gas.js';
import { nameOf } from '../values.js';

// The error source structures of ACPI 6.5, 18.3.2.

export interface ErrorSourceBase {
  readonly id: number;
  readonly enabled: boolean;
  readonly recordsToPreallocate: number;
  readonly maxSectionsPerRecord: number;
}

export interface ErrorNotification {
  readonly type: string;
  readonly writeEnable: number;
  /** In milliseconds. */
  readonly pollInterval: number;
  readonly vector: number;
  readonly pollingThreshold: number;
  readonly pollingWindow: number;
  readonly errorThreshold: number;
  readonly errorWindow: number;
}

export interface MachineCheckBank {
  readonly number: number;
  readonly clearOnInit: boolean;
  readonly statusFormat: number;
  readonly controlMsr: number;
  readonly controlData: bigint;
  readonly statusMsr: number;
  readonly addressMsr: number;
  readonly miscMsr: number;
}

export interface BankedErrorSource extends ErrorSourceBase {
  readonly firmwareFirst: boolean;
  readonly ghesAssist: boolean;
  readonly banks: readonly MachineCheckBank[];
}

export interface AerErrorSource extends ErrorSourceBase {
  readonly firmwareFirst: boolean;
  /** Whether the settings apply to all devices of the type. If so, the PCI address means nothing. */
  readonly global: boolean;
  readonly segment: number;
  readonly bus: number;
  readonly device: number;
  readonly function: number;
  readonly deviceControl: number;
  readonly uncorrectableMask: number;
  readonly uncorrectableSeverity: number;
  readonly correctableMask: number;
  readonly advancedControl: number;
}

export interface GenericErrorSource extends ErrorSourceBase {
  /** The ID of the source for which this one is an alternate. */
  readonly relatedId?: number;
  readonly maxRawDataLength: number;
  /** The register that holds the address of the status block. */
  readonly statusAddress: GenericAddress;
  readonly notification: ErrorNotification;
  readonly statusBlockLength: number;
}

export type ErrorSource =
  | (BankedErrorSource & {
      readonly type: 'machine-check';
      readonly globalCapability: bigint;
      readonly globalControl: bigint;
    })
  | (BankedErrorSource & {
      readonly type: 'corrected-machine-check' | 'deferred-machine-check';
      readonly notification: ErrorNotification;
    })
  | (ErrorSourceBase & { readonly type: 'nmi'; readonly maxRawDataLength: number })
  | (AerErrorSource & { readonly type: 'aer-root-port'; readonly rootErrorCommand: number })
  | (AerErrorSource & { readonly type: 'aer-endpoint' })
  | (AerErrorSource & {
      readonly type: 'aer-bridge';
      readonly secondaryMask: number;
      readonly secondarySeverity: number;
      readonly secondaryControl: number;
    })
  | (GenericErrorSource & { readonly type: 'generic' })
  | (GenericErrorSource & {
      readonly type: 'generic-v2';
      readonly ackRegister: GenericAddress;
      readonly ackPreserve: bigint;
      readonly ackWrite: bigint;
    });

interface SourceLayout {
  /** The size in bytes, without the machine check banks that follow. */
  readonly size: number;
  readonly bankCountAt?: number;
  /** `bytes` is the whole source. */
  read(bytes: Uint8Array): ErrorSource;
}

export const BANK_SIZE = 28;
const NO_SOURCE = 0xffff;
const NOTIFICATIONS = [
  'polled',
  'external interrupt',
  'local interrupt',
  'SCI',
  'NMI',
  'CMCI',
  'MCE',
  'GPIO',
  'SEA',
  'SEI',
  'GSIV',
  'software delegated',
  'RISC-V SSE',
];

/** The layout of each kind of source, by its type code. */
export const SOURCE_LAYOUTS: Readonly<Record<number, SourceLayout>> = {
  0: {
    size: 40,
    bankCountAt: 32,
    read: (bytes) => ({
      type: 'machine-check',
      ...readBanked(bytes, 40),
      globalCapability: readQword(bytes, 16),
      globalControl: readQword(bytes, 24),
    }),
  },
  1: notifiedMachineCheck('corrected-machine-check'),
  2: {
    size: 20,
    // An NMI source has no Enabled field, so it is always enabled.
    read: (bytes) => ({
      type: 'nmi',
      ...readCommon(bytes),
      enabled: true,
      maxRawDataLength: readUint(bytes, 16, 4),
    }),
  },
  6: {
    size: 48,
    read: (bytes) => ({ type: 'aer-root-port', ...readAer(bytes), rootErrorCommand: readUint(bytes, 44, 4) }),
  },
  7: { size: 44, read: (bytes) => ({ type: 'aer-endpoint', ...readAer(bytes) }) },
  8: {
    size: 56,
    read: (bytes) => ({
      type: 'aer-bridge',
      ...readAer(bytes),
      secondaryMask: readUint(bytes, 44, 4),
      secondarySeverity: readUint(bytes, 48, 4),
      secondaryControl: readUint(bytes, 52, 4),
    }),
  },
  9: { size: 64, read: (bytes) => ({ type: 'generic', ...readGeneric(bytes) }) },
  10: {
    size: 92,
    read: (bytes) => ({
      type: 'generic-v2',
      ...readGeneric(bytes),
      ackRegister: readGenericAddress(bytes, 64),
      ackPreserve: readQword(bytes, 76),
      ackWrite: readQword(bytes, 84),
    }),
  },
  11: notifiedMachineCheck('deferred-machine-check'),
};

function notifiedMachineCheck(type: 'corrected-machine-check' | 'deferred-machine-check'): SourceLayout {
  return {
    size: 48,
    bankCountAt: 44,
    read: (bytes) => ({ type, ...readBanked(bytes, 48), notification: readNotification(bytes.subarray(16)) }),
  };
}

function readCommon(bytes: Uint8Array): ErrorSourceBase {
  return {
    id: readUint(bytes, 2, 2),
    enabled: readUint(bytes, 7, 1) !== 0,
    recordsToPreallocate: readUint(bytes, 8, 4),
    maxSectionsPerRecord: readUint(bytes, 12, 4),
  };
}

function hasFlag(source: Uint8Array, bit: number): boolean {
  return ((readUint(source, 6, 1) >> bit) & 1) === 1;
}

function readBanked(bytes: Uint8Array, firstBank: number): BankedErrorSource {
  const banks: MachineCheckBank[] = [];
  for (let at = firstBank; at < bytes.length; at += BANK_SIZE) banks.push(readBank(bytes.subarray(at)));
  return { ...readCommon(bytes), firmwareFirst: hasFlag(bytes, 0), ghesAssist: hasFlag(bytes, 2), banks };
}

function readBank(bytes: Uint8Array): MachineCheckBank {
  return {
    number: readUint(bytes, 0, 1),
    // The field is inverted: 0 asks for the status to be cleared.
    clearOnInit: readUint(bytes, 1, 1) === 0,
    statusFormat: readUint(bytes, 2, 1),
    controlMsr: readUint(bytes, 4, 4),
    controlData: readQword(bytes, 8),
    statusMsr: readUint(bytes, 16, 4),
    addressMsr: readUint(bytes, 20, 4),
    miscMsr: readUint(bytes, 24, 4),
  };
}

function readAer(bytes: Uint8Array): AerErrorSource {
  return {
    ...readCommon(bytes),
    firmwareFirst: hasFlag(bytes, 0),
    global: hasFlag(bytes, 1),
    segment: readUint(bytes, 17, 2),
    bus: readUint(bytes, 16, 1),
    device: readUint(bytes, 20, 2),
    function: readUint(bytes, 22, 2),
    deviceControl: readUint(bytes, 24, 2),
    uncorrectableMask: readUint(bytes, 28, 4),
    uncorrectableSeverity: readUint(bytes, 32, 4),
    correctableMask: readUint(bytes, 36, 4),
    advancedControl: readUint(bytes, 40, 4),
  };
}

function readGeneric(bytes: Uint8Array): GenericErrorSource {
  const relatedId = readUint(bytes, 4, 2);
  return {
    ...readCommon(bytes),
    ...(relatedId !== NO_SOURCE && { relatedId }),
    maxRawDataLength: readUint(bytes, 16, 4),
    statusAddress: readGenericAddress(bytes, 20),
    notification: readNotification(bytes.subarray(32)),
    statusBlockLength: readUint(bytes, 60, 4),
  };
}

function readNotification(bytes: Uint8Array): ErrorNotification {
  return {
    type: nameOf(readUint(bytes, 0, 1), NOTIFICATIONS),
    writeEnable: readUint(bytes, 2, 2),
    pollInterval: readUint(bytes, 4, 4),
    vector: readUint(bytes, 8, 4),
    pollingThreshold: readUint(bytes, 12, 4),
    pollingWindow: readUint(bytes, 16, 4),
    errorThreshold: readUint(bytes, 20, 4),
    errorWindow: readUint(bytes, 24, 4),
  };
}
