import { readInt, readUint } from '../../core/bytes.js';
import { GENERIC_ADDRESS_SIZE, readGenericAddress, type GenericAddress } from './gas.js';

const RESET_REG_SUP = 1 << 10;
const HW_REDUCED_ACPI = 1 << 20;
const SYSTEM_IO = 1;

export interface FadtRegisterBlock {
  readonly register: GenericAddress;
  /**
   * The length in bytes. Prefer it to `register.bitWidth`, which firmware gets wrong and which cannot exceed
   * 255.
   */
  readonly length: number;
}

/** The Fixed ACPI Description Table (ACPI 6.5, 5.2.9). A block that the machine lacks is `undefined`. */
export interface Fadt {
  /** Physical address, or 0. */
  readonly facs: bigint;
  /** Physical address, or 0. */
  readonly dsdt: bigint;
  readonly flags: number;
  /**
   * Whether the machine lacks fixed hardware. If so, every PM and GPE block is `undefined`, whatever the table says
   * (4.1).
   */
  readonly hardwareReduced: boolean;
  readonly sciInterrupt: number;
  /** The I/O port that takes `acpiEnable` and `acpiDisable`, or 0. */
  readonly smiCommand: number;
  readonly acpiEnable: number;
  readonly acpiDisable: number;
  readonly pm1aEvent: FadtRegisterBlock | undefined;
  readonly pm1bEvent: FadtRegisterBlock | undefined;
  readonly pm1aControl: FadtRegisterBlock | undefined;
  readonly pm1bControl: FadtRegisterBlock | undefined;
  readonly pmTimer: FadtRegisterBlock | undefined;
  readonly gpe0: FadtRegisterBlock | undefined;
  readonly gpe1: FadtRegisterBlock | undefined;
  /** The number of the first GPE in `gpe1`. */
  readonly gpe1Base: number;
  /** Only a hardware-reduced machine has these two, in place of the sleep bits of PM1. */
  readonly sleepControl: FadtRegisterBlock | undefined;
  readonly sleepStatus: FadtRegisterBlock | undefined;
  /** The register that resets the machine, and the value to write, if the flags say that it works. */
  readonly reset: { readonly register: GenericAddress; readonly value: number } | undefined;
}

/** The table's length says which fields exist, since firmware misstates the revision. */
export function readFadt(table: Uint8Array): Fadt {
  const holds = (offset: number, size: number) => offset + size <= table.length;
  const field = (offset: number, size: number) => (holds(offset, size) ? readUint(table, offset, size) : 0);
  const flags = field(112, 4);
  const hardwareReduced = (flags & HW_REDUCED_ACPI) !== 0;

  // Here and in `block`, a 64-bit address that is not 0 supersedes the 32-bit one.
  const pointer = (narrow: number, wide: number) =>
    BigInt((holds(wide, 8) && readInt(table, wide, 8)) || field(narrow, 4));

  const block = (narrow: number, wide: number, length: number): FadtRegisterBlock | undefined => {
    if (hardwareReduced || length === 0) return undefined;
    let register = holds(wide, GENERIC_ADDRESS_SIZE) ? readGenericAddress(table, wide) : undefined;
    if (!register?.address) {
      const address = BigInt(field(narrow, 4));
      register = {
        space: SYSTEM_IO,
        bitWidth: Math.min(length * 8, 255),
        bitOffset: 0,
        accessSize: 0,
        address,
      };
    }
    return register.address ? Object.freeze({ register: Object.freeze(register), length }) : undefined;
  };

  const byteRegister = (offset: number): FadtRegisterBlock | undefined => {
    const register = holds(offset, GENERIC_ADDRESS_SIZE) ? readGenericAddress(table, offset) : undefined;
    return register?.address ? Object.freeze({ register: Object.freeze(register), length: 1 }) : undefined;
  };
  const reset = flags & RESET_REG_SUP && holds(128, 1) ? byteRegister(116) : undefined;

  // The PM registers have fixed sizes (4.8.3), which stand in where firmware leaves a length out.
  const eventLength = field(88, 1) || 4;
  const controlLength = field(89, 1) || 2;
  return Object.freeze({
    facs: pointer(36, 132),
    dsdt: pointer(40, 140),
    flags,
    hardwareReduced,
    sciInterrupt: field(46, 2),
    smiCommand: field(48, 4),
    acpiEnable: field(52, 1),
    acpiDisable: field(53, 1),
    pm1aEvent: block(56, 148, eventLength),
    pm1bEvent: block(60, 160, eventLength),
    pm1aControl: block(64, 172, controlLength),
    pm1bControl: block(68, 184, controlLength),
    pmTimer: block(76, 208, field(91, 1) || 4),
    gpe0: block(80, 220, field(92, 1)),
    gpe1: block(84, 232, field(93, 1)),
    gpe1Base: field(94, 1),
    sleepControl: hardwareReduced ? byteRegister(244) : undefined,
    sleepStatus: hardwareReduced ? byteRegister(256) : undefined,
    reset: reset && Object.freeze({ register: reset.register, value: field(128, 1) }),
  });
}
