import { AmlError } from '../../core/error.js';
import { Space } from '../../core/spaces.js';
import { hex } from '../../core/text.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import type { Fadt, FadtRegisterBlock } from '../../tables/layouts/fadt.js';
import type { BlockRange } from './gpe-blocks.js';
import {
  describeSource,
  FIXED_EVENT_BITS,
  isFixedEvent,
  EventLine,
  splitGpe,
  type EventSource,
} from './lines.js';
import type { RegionDispatch } from '../regions/dispatch.js';
import { EventRegisters, FixedRegisters, PrivateRegisters, type RegisterAccess } from './registers.js';

/** `_Lxx` and `_Exx` have two hex digits, so they can name this many GPEs. */
const SIMULATED_GPES = 256;
/** Bits of the PM1 control register (ACPI 6.5, 4.8.3.2.1). */
const SCI_ENABLE = 1 << 0;
const GLOBAL_LOCK_RELEASE = 1 << 2;
/** Writing this bit puts the machine to sleep, so it is masked out when the register is written back. */
const SLEEP_ENABLE = 1 << 13;

interface GpeBlock {
  /** The GPE block device. The FADT's blocks have none. */
  readonly device?: Node;
  readonly base: number;
  readonly registers: EventRegisters;
}

/** The fixed hardware that the FADT describes, or without one a simulated GPE block. */
export class EventHardware {
  readonly privateBlock = new PrivateRegisters();
  /** The events that have been used so far. Each is created on first use. */
  readonly lines = new Map<EventSource, EventLine>();
  /** The FADT's blocks, and then those of devices. The list is replaced, never edited. */
  gpeBlocks: readonly GpeBlock[];
  private readonly fixed: EventRegisters | undefined;
  private readonly control: readonly RegisterAccess[];

  constructor(
    private readonly dispatch: RegionDispatch,
    readonly fadt: Fadt | undefined,
  ) {
    const locate = (name: string, block: FadtRegisterBlock | undefined) =>
      block ? [new FixedRegisters(dispatch, name, block.register)] : [];
    const gpes = (name: string, block: FadtRegisterBlock | undefined, base: number) =>
      block && block.length >= 2
        ? [{ base, registers: new EventRegisters(locate(name, block), block.length >> 1, 1) }]
        : [];

    this.gpeBlocks = fadt
      ? [...gpes('GPE0_BLK', fadt.gpe0, 0), ...gpes('GPE1_BLK', fadt.gpe1, fadt.gpe1Base)]
      : [{ base: 0, registers: new EventRegisters([this.privateBlock], SIMULATED_GPES / 8, 1) }];
    const events = [...locate('PM1a_EVT_BLK', fadt?.pm1aEvent), ...locate('PM1b_EVT_BLK', fadt?.pm1bEvent)];
    this.fixed = fadt?.pm1aEvent && new EventRegisters(events, Math.max(2, fadt.pm1aEvent.length >> 1), 2);
    this.control = [
      ...locate('PM1a_CNT_BLK', fadt?.pm1aControl),
      ...locate('PM1b_CNT_BLK', fadt?.pm1bControl),
    ];
  }

  /** The fixed events' registers first, and then the GPE blocks. */
  get banks(): EventRegisters[] {
    return [...(this.fixed ? [this.fixed] : []), ...this.gpeBlocks.map(({ registers }) => registers)];
  }

  addBlock(device: Node, range: BlockRange): EventRegisters {
    const block = new FixedRegisters(this.dispatch, device.path, range);
    const registers = new EventRegisters([block], range.length >> 1, 1);
    this.gpeBlocks = [...this.gpeBlocks, { device, base: 0, registers }];
    return registers;
  }

  /** Forgets a block device's registers, and its GPEs. */
  removeBlock(registers: EventRegisters): void {
    this.gpeBlocks = this.gpeBlocks.filter((block) => block.registers !== registers);
    for (const line of this.lines.values()) if (line.registers === registers) this.lines.delete(line.source);
  }

  find(source: EventSource): EventLine | undefined {
    const line = this.lines.get(source) ?? this.newLine(source);
    if (line) this.lines.set(source, line);
    return line;
  }

  line(source: EventSource): EventLine {
    const line = this.find(source);
    if (line) return line;
    throw new AmlError(
      'AE_NOT_EXIST',
      `${describeSource(source)} does not exist: ${this.explainAbsence(source)}`,
    );
  }

  /** Asks the firmware to hand the events over to the operating system (ACPI 6.5, 16.3.1). */
  *enterAcpiMode(): Procedure<void> {
    const [control] = this.control;
    if (!control || !this.fadt?.smiCommand || !this.fadt.acpiEnable) return;
    const bits = yield* control.read(0, 2);
    if (bits & SCI_ENABLE) return;
    const port = { space: Space.SystemIO, address: BigInt(this.fadt.smiCommand) };
    yield* new FixedRegisters(this.dispatch, 'SMI_CMD', port).write(0, 1, this.fadt.acpiEnable);
    yield* control.latch(0, 2, SCI_ENABLE);
  }

  /** Sets `SCI_EN` without asking the firmware. The specification forbids that, but Linux does it after a suspend. */
  *forceAcpiMode(): Procedure<void> {
    for (const control of this.control)
      yield* control.write(0, 2, ((yield* control.read(0, 2)) & ~SLEEP_ENABLE) | SCI_ENABLE);
  }

  *disableGpes(): Procedure<void> {
    for (const { registers } of this.gpeBlocks) yield* registers.disableAll();
  }

  /** Tells the firmware that the global lock, which it is waiting for, is free. */
  *signalLockRelease(): Procedure<void> {
    for (const control of this.control) {
      yield* control.write(0, 2, ((yield* control.read(0, 2)) & ~SLEEP_ENABLE) | GLOBAL_LOCK_RELEASE);
    }
  }

  private newLine(source: EventSource): EventLine | undefined {
    if (isFixedEvent(source))
      return this.fixed && new EventLine(source, this.fixed, FIXED_EVENT_BITS[source]);
    const { gpe, block: path } = splitGpe(source);
    const block = this.blocksOf(path).find(
      ({ base, registers }) => gpe >= base && gpe < base + registers.count * 8,
    );
    return block && new EventLine(source, block.registers, gpe - block.base);
  }

  private blocksOf(path: string | undefined): GpeBlock[] {
    return this.gpeBlocks.filter(({ device }) => device?.path === path);
  }

  private explainAbsence(source: EventSource): string {
    const block = isFixedEvent(source) ? undefined : splitGpe(source).block;
    if (block === undefined && this.fadt?.hardwareReduced)
      return 'the machine is hardware-reduced, and signals events through _EVT';
    if (isFixedEvent(source)) return this.fadt ? 'the FADT has no PM1 event block' : 'there is no FADT';
    const ranges = this.blocksOf(block).map(
      ({ base, registers }) => `${hex(base, 2)} to ${hex(base + registers.count * 8 - 1, 2)}`,
    );
    if (ranges.length > 0) return `${block ?? 'the machine'} has GPEs ${ranges.join(' and ')}`;
    return block === undefined
      ? 'the FADT has no GPE block'
      : `${block} is not an initialised GPE block device`;
  }
}
