import { AmlError } from '../../core/error.js';
import { Space, spaceName } from '../../core/spaces.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Fadt, FadtRegisterBlock } from '../../tables/layouts/fadt.js';
import type { RegionDispatch } from '../regions/dispatch.js';
import { FixedRegisters } from '../interrupts/registers.js';

/** The values of `SLP_TYP` for the PM1a and PM1b control registers, from a `_Sx` package (ACPI 6.5, 7.4.2). */
export type SleepType = readonly [a: number, b: number];

/** Where the sleep bits are in the PM1 registers (ACPI 6.5, 4.8.3) and in their replacements (4.8.3.7). */
const PM1 = { size: 2, typeShift: 10, enable: 1 << 13, wakeStatus: 1 << 15 };
const REDUCED = { size: 1, typeShift: 2, enable: 1 << 5, wakeStatus: 1 << 7 };
const TYPE_MASK = 7;

/**
 * The registers that put a machine to sleep: PM1, or those of a hardware-reduced machine. Without a FADT they
 * are in no address space, like the GPEs, so the methods run and nothing is written.
 */
export class SleepRegisters {
  private readonly layout: typeof PM1;
  private readonly control: readonly FixedRegisters[];
  private readonly status: readonly FixedRegisters[];

  constructor(dispatch: RegionDispatch, fadt: Fadt | undefined) {
    const locate = (blocks: Record<string, FadtRegisterBlock | undefined>) =>
      Object.entries(blocks).flatMap(([name, block]) =>
        block ? [new FixedRegisters(dispatch, name, block.register)] : [],
      );
    const { hardwareReduced, pm1aControl, pm1bControl, pm1aEvent, pm1bEvent, sleepControl, sleepStatus } =
      fadt ?? {};
    if (fadt && !(hardwareReduced ? sleepControl : pm1aControl)) {
      const missing = hardwareReduced ? 'sleep control register' : 'PM1 control block';
      throw new AmlError('AE_NOT_EXIST', `the machine cannot sleep: the FADT has no ${missing}`);
    }
    this.layout = hardwareReduced ? REDUCED : PM1;
    this.control = locate({
      PM1a_CNT_BLK: pm1aControl,
      PM1b_CNT_BLK: pm1bControl,
      SLEEP_CONTROL_REG: sleepControl,
    });
    this.status = locate({ PM1a_EVT_BLK: pm1aEvent, PM1b_EVT_BLK: pm1bEvent, SLEEP_STATUS_REG: sleepStatus });
  }

  *clearWakeStatus(): Procedure<void> {
    for (const block of this.status) yield* block.clear(0, this.layout.size, this.layout.wakeStatus);
  }

  /** Like Linux, it gives PM1 the type first and `SLP_EN` in a second write, which some chipsets need. */
  *enter(type: SleepType): Procedure<void> {
    const values = yield* this.valuesFor(type);
    if (this.layout === PM1) yield* this.write(values, 0);
    yield* this.write(values, this.layout.enable);
  }

  /** Writes the type of S0 after a wake, as Linux does. A sleep control register takes it only with `SLP_EN`. */
  *leave(type: SleepType): Procedure<void> {
    yield* this.write(yield* this.valuesFor(type), this.layout === PM1 ? 0 : this.layout.enable);
  }

  /** PM1's other bits, such as `SCI_EN`, are kept. A sleep control register has no others. */
  private *valuesFor(type: SleepType): Procedure<number[]> {
    const { size, typeShift, enable } = this.layout;
    const values: number[] = [];
    for (const [index, block] of this.control.entries()) {
      const bits = this.layout === PM1 ? yield* block.read(0, size) : 0;
      values.push(
        (bits & ~((TYPE_MASK << typeShift) | enable)) | (((type[index] ?? 0) & TYPE_MASK) << typeShift),
      );
    }
    return values;
  }

  private *write(values: readonly number[], extra: number): Procedure<void> {
    for (const [index, block] of this.control.entries())
      yield* block.write(0, this.layout.size, (values[index] ?? 0) | extra);
  }
}

/** Writes `RESET_VALUE` to the reset register, which is always one byte wide (ACPI 6.5, 4.8.3.6). */
export function* writeReset(dispatch: RegionDispatch, fadt: Fadt | undefined): Procedure<void> {
  if (!fadt?.reset) {
    const reason = fadt ? 'the FADT has no reset register' : 'there is no FADT';
    throw new AmlError('AE_NOT_EXIST', `the machine cannot be reset: ${reason}`);
  }
  const { register, value } = fadt.reset;
  const { space, address } = register;
  if (space !== Space.SystemIO && space !== Space.SystemMemory && space !== Space.PCI_Config)
    throw new AmlError(
      'AE_SUPPORT',
      `the machine cannot be reset: the reset register is in ${spaceName(space)}`,
    );
  // A PCI address holds the device, the function and the offset, a word each, and is on bus 0 (5.2.3.2).
  const word = (index: bigint) => Number(BigInt.asUintN(16, address >> (16n * index)));
  const place =
    space === Space.PCI_Config
      ? {
          space,
          address: BigInt(word(0n)),
          pci: { segment: 0, bus: 0, device: word(2n), function: word(1n) },
        }
      : register;
  yield* new FixedRegisters(dispatch, 'RESET_REG', place).write(0, 1, value);
}
