// These addresses and offsets must match those in asl-fixtures/pfru/platform.asl.
import { encodeUuid } from '../../../core/identifiers.js';
import type { HardwareRange } from '../../../machine/views/hardware-range.js';

export const UPDATE_PATH = '\\_SB.PFRU';
export const SMI = { port: 0xb2n, update: 0xe0n, telemetry: 0xe1n } as const;
export const MAILBOX = { address: 0xfe7f_0000n, size: 0x100, oemDataSize: 64 } as const;
const OFFSET = { index: 0, parameter: 4, status: 8, words: 0x10, guids: 0x40, oemSize: 0x80, oemData: 0x84 };

export interface MailboxRequest {
  readonly index: number;
  readonly parameter: number;
}

export interface MailboxAnswer {
  readonly status: number;
  /** The integers that follow the status. The ASL has cleared those that are left out. */
  readonly words: readonly number[];
  readonly guids?: readonly string[];
  readonly oemData?: Uint8Array;
}

export function readRequest(mailbox: HardwareRange): MailboxRequest {
  return {
    index: Number(mailbox.read(OFFSET.index, 32)),
    parameter: Number(mailbox.read(OFFSET.parameter, 32)),
  };
}

export function writeAnswer(
  mailbox: HardwareRange,
  { status, words, guids = [], oemData }: MailboxAnswer,
): void {
  words.forEach((word, i) => mailbox.write(OFFSET.words + 4 * i, 32, word));
  guids.forEach((guid, i) => mailbox.writeBytes(OFFSET.guids + 16 * i, encodeUuid(guid)));
  mailbox.write(OFFSET.oemSize, 32, oemData?.length ?? 0);
  if (oemData) mailbox.writeBytes(OFFSET.oemData, oemData);
  mailbox.write(OFFSET.status, 32, status);
}

export function toDwords(value: bigint): [number, number] {
  return [Number(value & 0xffff_ffffn), Number(value >> 32n)];
}
