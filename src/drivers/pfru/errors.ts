import { AmlError } from '../../core/error.js';
import type { StatusCode } from '../../core/status.js';
import { hex } from '../../core/text.js';

const FAILURES: Readonly<Record<number, readonly [StatusCode, string]>> = {
  1: ['AE_SUPPORT', 'function unsupported'],
  2: ['AE_BAD_PARAMETER', 'invalid input'],
  3: ['AE_IO_ERROR', 'hardware error'],
  4: ['AE_TIME', 'retry suggested'],
  5: ['AE_ERROR', 'unknown error'],
  6: ['AE_ERROR', 'function-specific error'],
};

/** The firmware answered with a status other than success. */
export class PfruStatusError extends AmlError {
  /** One of `PfruStatus`. */
  readonly firmwareStatus: number;
  /** The vendor's own detail. The capability query has none. */
  readonly extendedStatus: number | undefined;

  /** @internal */
  constructor(request: string, firmwareStatus: number, extendedStatus: number | undefined, path: string) {
    const [code, meaning] = FAILURES[firmwareStatus] ?? ['AE_ERROR', 'not a defined status'];
    const detail = extendedStatus === undefined ? '' : `, extended status ${hex(extendedStatus)}`;
    super(code, `${request} failed with status ${firmwareStatus} (${meaning})${detail}`, { path });
    this.firmwareStatus = firmwareStatus;
    this.extendedStatus = extendedStatus;
  }
}

export type Refusal = 'too-large' | 'unknown-type' | 'older';

/** The client refused a well-formed capsule. No byte of it has reached the firmware. */
export class CapsuleRefusedError extends AmlError {
  readonly refusal: Refusal;

  /** @internal */
  constructor(refusal: Refusal, reason: string) {
    super(
      refusal === 'too-large' ? 'AE_BUFFER_OVERFLOW' : 'AE_BAD_VALUE',
      `the capsule is refused: ${reason}`,
    );
    this.refusal = refusal;
  }
}
