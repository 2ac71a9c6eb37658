import { badArgument, checkFunction, checkKeys, checkNumber, isBytes } from '../../../core/arguments.js';
import { decodeUuid, encodeUuid } from '../../../core/identifiers.js';
import { MAX_UINT32 } from '../../../core/integer.js';
import type { RuntimeUpdate } from '../decode-capsule.js';
import type { Versions } from '../updater.js';
import { MAILBOX } from './mailbox.js';

export interface SimulatedPlatformOptions extends Partial<Versions> {
  readonly platformId?: string;
  readonly oemId?: string;
  /** At most 64 bytes. */
  readonly oemData?: Uint8Array;
  /** The size of the communication buffer, in bytes. Default 1 MiB. */
  readonly bufferSize?: number;
  /** The size of each log, in bytes. Default 64 KiB. */
  readonly logSize?: number;
  /** Authenticates each image as it is staged. By default every signature passes. */
  readonly authenticate?: (update: RuntimeUpdate) => boolean;
}

export type PlatformSettings = Required<SimulatedPlatformOptions>;

/** The most that the buffer or a log may take. */
export const AREA_SIZE = 16 << 20;

const DEFAULTS: PlatformSettings = {
  firmwareVersion: 1,
  codeRuntimeVersion: 1,
  driverRuntimeVersion: 1,
  driverSvn: 1,
  platformId: '5d1a7ed0-7c3b-4f6e-9a41-2b8e60c4d913',
  oemId: 'a3c91f52-0e84-4b7d-8f26-d15b7e39c0a8',
  oemData: new Uint8Array(),
  bufferSize: 1 << 20,
  logSize: 1 << 16,
  authenticate: () => true,
};

export function readSettings(options: SimulatedPlatformOptions): PlatformSettings {
  checkKeys('the options', options, Object.keys(DEFAULTS));
  const given = <Name extends keyof PlatformSettings>(name: Name) =>
    (options[name] ?? DEFAULTS[name]) as PlatformSettings[Name];
  const number = (name: keyof PlatformSettings, greatest = MAX_UINT32) =>
    checkNumber(name, given(name), greatest);
  const oemData = given('oemData');
  if (!isBytes(oemData) || oemData.length > MAILBOX.oemDataSize)
    throw badArgument('oemData', `a Uint8Array of at most ${MAILBOX.oemDataSize} bytes`, oemData);
  if (number('logSize', AREA_SIZE) === 0) throw badArgument('logSize', 'at least 1', 0);
  checkFunction('authenticate', given('authenticate'));
  return {
    firmwareVersion: number('firmwareVersion'),
    codeRuntimeVersion: number('codeRuntimeVersion'),
    driverRuntimeVersion: number('driverRuntimeVersion'),
    driverSvn: number('driverSvn'),
    platformId: decodeUuid(encodeUuid(given('platformId'))),
    oemId: decodeUuid(encodeUuid(given('oemId'))),
    oemData: new Uint8Array(oemData),
    bufferSize: number('bufferSize', AREA_SIZE),
    logSize: number('logSize'),
    authenticate: given('authenticate'),
  };
}
