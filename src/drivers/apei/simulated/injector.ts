import { checkArray, checkKeys } from '../../../core/arguments.js';
import { writeInt } from '../../../core/bytes.js';
import { toInt } from '../../../core/integer.js';
import { Space, type PciAddress } from '../../../core/spaces.js';
import type { Access } from '../../../events/regions/handler.js';
import type { Acpi } from '../../../machine/acpi.js';
import {
  BLOCK,
  BlockFlag,
  ERROR_TYPES,
  InjectionStatus,
  statusShift,
  TRIGGER,
  typeName,
  VENDOR_TYPE,
  type ErrorTypeName,
} from '../einj/protocol.js';
import { decodePcie, encodeType } from '../einj/request.js';
import { Einj, EINJ } from '../instructions/actions.js';
import { parameterBlockOf } from '../instructions/checks.js';
import { ENTRY_SIZE, Instruction } from '../instructions/table.js';
import { Mailbox, type Firmware, type ApeiSimulator } from './mailbox.js';
import { findFreeMemory, peek, pokeBytes } from './memory.js';

const TRIGGER_SIZE = TRIGGER.headerSize + ENTRY_SIZE;
/** Processor, memory, PCIe and platform errors. */
const DEFAULT_TYPES = ERROR_TYPES.slice(0, 12);

export interface SimulatedInjectorOptions {
  /** What the firmware offers. Default: all processor, memory, PCIe and platform types. */
  readonly types?: readonly (ErrorTypeName | number)[];
  /** How long each injection keeps the firmware busy, in milliseconds. Default 0. */
  readonly duration?: number;
}

export interface InjectedError {
  /** A number if the type has no name. */
  readonly type: ErrorTypeName | number;
  readonly apicId?: number;
  readonly address?: bigint;
  readonly addressMask?: bigint;
  readonly pcie?: PciAddress;
  /** Whether the trigger table has run for it. */
  readonly triggered: boolean;
}

export interface SimulatedInjector extends ApeiSimulator {
  /** The errors that the firmware accepted, oldest first. */
  readonly injected: readonly InjectedError[];
}

/** Acts as the firmware behind the machine's EINJ. Call it before `openInjector`. */
export function simulateInjector(acpi: Acpi, options: SimulatedInjectorOptions = {}): SimulatedInjector {
  checkKeys('the options', options, ['types', 'duration']);
  const { injected, mailbox } = new InjectorFirmware(acpi, options);
  return { injected, ...mailbox.start() };
}

class InjectorFirmware implements Firmware {
  readonly injected: InjectedError[] = [];
  readonly mailbox: Mailbox;
  readonly statusShift: bigint;
  readonly #acpi: Acpi;
  readonly #offered: number;
  readonly #triggerTable: bigint;
  /** The byte that the trigger table writes. */
  readonly #doorbell: bigint;
  /** The type that "set error type" has written since the last injection, if any. */
  #type: bigint | undefined;
  #armed = false;

  constructor(acpi: Acpi, { types = DEFAULT_TYPES, duration }: SimulatedInjectorOptions) {
    checkArray('types', types);
    this.#acpi = acpi;
    this.#offered = types.map(encodeType).reduce((all, type) => (all | type) >>> 0, 0);
    this.mailbox = new Mailbox(acpi, EINJ, this, duration);
    this.statusShift = statusShift(this.mailbox.entries);
    this.#triggerTable = findFreeMemory(acpi, 'EINJ', TRIGGER_SIZE + 1);
    this.#doorbell = this.#triggerTable + BigInt(TRIGGER_SIZE);
  }

  reset(): void {
    pokeBytes(this.#acpi, this.#triggerTable, buildTriggerTable(this.#doorbell));
    this.mailbox.answerExactly(Einj.GetTriggerTable, this.#triggerTable);
    this.mailbox.answer(Einj.GetErrorTypes, BigInt(this.#offered));
  }

  onAction(action: number, input: bigint | undefined): void {
    if (action === Einj.SetErrorType) this.#type = input;
  }

  execute(failure: number | undefined): number {
    this.#armed = false;
    const status = failure ?? this.#inject();
    this.#type = undefined;
    return status;
  }

  afterWrite({ space, address }: Access): void {
    if (!this.#armed || space !== Space.SystemMemory || address !== this.#doorbell) return;
    this.#armed = false;
    const last = this.injected.pop();
    if (last) this.injected.push({ ...last, triggered: true });
  }

  #inject(): number {
    const block = parameterBlockOf(this.mailbox.entries);
    const field = (offset: number, width = 32) =>
      block === undefined ? 0n : peek(this.#acpi, block + BigInt(offset), width);
    const type = Number(this.#type ?? field(BLOCK.type));
    if ((this.#offered & (type >= VENDOR_TYPE ? VENDOR_TYPE : type)) === 0)
      return InjectionStatus.InvalidAccess;
    const has = (flag: number) => (Number(field(BLOCK.flags)) & flag) !== 0;
    this.injected.push({
      type: typeName(type) ?? type,
      ...(has(BlockFlag.ApicId) && { apicId: Number(field(BLOCK.apicId)) }),
      ...(has(BlockFlag.Memory) && {
        address: field(BLOCK.address, 64),
        addressMask: field(BLOCK.addressMask, 64),
      }),
      ...(has(BlockFlag.Pcie) && { pcie: decodePcie(Number(field(BLOCK.pcie))) }),
      triggered: false,
    });
    this.#armed = true;
    return InjectionStatus.Success;
  }
}

/** Builds a trigger table with one entry, which writes 1 to the byte at `doorbell`. */
function buildTriggerTable(doorbell: bigint): Uint8Array {
  const table = new Uint8Array(TRIGGER_SIZE);
  writeInt(table, 0, 4, TRIGGER.headerSize);
  writeInt(table, TRIGGER.size, 4, TRIGGER_SIZE);
  writeInt(table, TRIGGER.count, 4, 1);
  const entry = table.subarray(TRIGGER.headerSize);
  entry.set([Einj.TriggerError, Instruction.WriteRegisterValue, 0, 0, Space.SystemMemory, 8, 0, 1]);
  writeInt(entry, 8, 8, toInt(doorbell));
  writeInt(entry, 16, 8, 1);
  writeInt(entry, 24, 8, 0xff);
  return table;
}
