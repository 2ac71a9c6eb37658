import { readQword, readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import { readGenericAddress, type GenericAddress } from '../../../tables/layouts/gas.js';
import { tableBytes } from '../tables.js';

export const ENTRY_SIZE = 32;
const FIRST_ENTRY = 48;
/** Firmware counts the header either with or without the common 36 bytes. */
const HEADER_LENGTHS = [12, 48];

/** The ERST's instructions (ACPI 6.5, 18.5.1.2). The EINJ has only those up to `Noop`. */
export const Instruction = {
  ReadRegister: 0x0,
  ReadRegisterValue: 0x1,
  WriteRegister: 0x2,
  WriteRegisterValue: 0x3,
  Noop: 0x4,
  LoadVar1: 0x5,
  LoadVar2: 0x6,
  StoreVar1: 0x7,
  Add: 0x8,
  Subtract: 0x9,
  AddValue: 0xa,
  SubtractValue: 0xb,
  Stall: 0xc,
  StallWhileTrue: 0xd,
  SkipNextIfTrue: 0xe,
  Goto: 0xf,
  SetSourceBase: 0x10,
  SetDestinationBase: 0x11,
  MoveData: 0x12,
} as const;

const WITHOUT_REGISTER: readonly number[] = [
  Instruction.Noop,
  Instruction.Add,
  Instruction.Subtract,
  Instruction.Stall,
  Instruction.Goto,
];

/** One instruction of one action. */
export interface ActionEntry {
  readonly action: number;
  readonly instruction: number;
  /** Whether a write keeps the register's bits outside the mask. */
  readonly preserve: boolean;
  readonly register: GenericAddress;
  readonly value: bigint;
  readonly mask: bigint;
}

/** Decodes an ERST or EINJ. It checks the header and the entry count, but not the entries themselves. */
export function decodeActionTable(signature: string, bytes: Uint8Array): ActionEntry[] {
  const table = tableBytes(signature, bytes, FIRST_ENTRY);
  const headerLength = readUint(table, 36, 4);
  if (!HEADER_LENGTHS.includes(headerLength))
    throw new AmlError('AE_BAD_HEADER', `the ${signature}'s header length is ${headerLength}, not 12 or 48`);
  const count = readUint(table, 44, 4);
  const room = Math.floor((table.length - FIRST_ENTRY) / ENTRY_SIZE);
  if (count !== room)
    throw new AmlError(
      'AE_INVALID_TABLE_LENGTH',
      `the ${signature} declares an entry count of ${count}, but holds ${room}`,
    );
  return readEntries(table, FIRST_ENTRY, count);
}

export function readEntries(bytes: Uint8Array, start: number, count: number): ActionEntry[] {
  return Array.from({ length: count }, (_, index) => {
    const offset = start + index * ENTRY_SIZE;
    return {
      action: readUint(bytes, offset, 1),
      instruction: readUint(bytes, offset + 1, 1),
      preserve: (readUint(bytes, offset + 2, 1) & 1) !== 0,
      register: readGenericAddress(bytes, offset + 4),
      value: readQword(bytes, offset + 16),
      mask: readQword(bytes, offset + 24),
    };
  });
}

export function usesRegister({ instruction }: ActionEntry): boolean {
  return !WITHOUT_REGISTER.includes(instruction);
}

export function isRead({ instruction }: ActionEntry): boolean {
  return instruction === Instruction.ReadRegister || instruction === Instruction.ReadRegisterValue;
}

export function isWrite({ instruction }: ActionEntry): boolean {
  return instruction === Instruction.WriteRegister || instruction === Instruction.WriteRegisterValue;
}
