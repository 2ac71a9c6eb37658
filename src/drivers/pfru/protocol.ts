// The numbers and names that the operating system and the firmware agree on.

export interface DeviceKind {
  readonly hid: string;
  readonly uuid: string;
  readonly name: string;
}

export const UPDATE_DEVICE: DeviceKind = {
  hid: 'INTC1080',
  uuid: 'ecf9533b-4a3c-4e89-939e-c77112601c6d',
  name: 'update',
};
export const TELEMETRY_DEVICE: DeviceKind = {
  hid: 'INTC1081',
  uuid: '75191659-8178-4d9d-b88f-ac5e5e93e8bf',
  name: 'telemetry',
};

export const REVISIONS = [1, 2] as const;
export const UPDATE_FUNCTION = { capability: 1, buffer: 2, start: 3 } as const;
export const TELEMETRY_FUNCTION = { setLevel: 1, getLevel: 2, getData: 3 } as const;
export const ACTION = { stage: 0, activate: 1, both: 2 } as const;
export const LOG_LEVELS = { error: 0, warning: 1, info: 2, verbose: 4 } as const;
export const LOG_TYPES = { execution: 0, history: 1 } as const;

export const IMAGE_TYPES = {
  'code-injection': 'b2f84b79-7b6e-4e45-885f-3fb9bb185402',
  'driver-update': '4569dd8c-75f1-429a-a3d6-24de8097a0df',
} as const;

/** Physical memory that the firmware names. */
export interface MemoryRange {
  readonly address: bigint;
  /** In bytes. */
  readonly length: number;
}

/** Element 0 of every result. */
export const PfruStatus = Object.freeze({
  success: 0,
  unsupported: 1,
  invalidInput: 2,
  hardwareError: 3,
  retry: 4,
  unknownError: 5,
  functionError: 6,
});

export type LogLevel = keyof typeof LOG_LEVELS;
export type LogType = keyof typeof LOG_TYPES;
export type UpdateKind = keyof typeof IMAGE_TYPES;

export function namesOf<Name extends string>(table: Readonly<Record<Name, unknown>>): Name[] {
  return Object.keys(table) as Name[];
}

export function nameOf<Name extends string>(
  table: Readonly<Record<Name, unknown>>,
  value: unknown,
): Name | undefined {
  return namesOf(table).find((name) => table[name] === value);
}
