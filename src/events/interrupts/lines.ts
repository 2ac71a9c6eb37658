import { hex } from '../../core/text.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import type { EventRegisters } from './registers.js';

/** Each fixed event's bit in the PM1 registers (ACPI 6.5, 4.8.3.1). */
export const FIXED_EVENT_BITS = Object.freeze({
  timer: 0,
  'global-lock': 5,
  'power-button': 8,
  'sleep-button': 9,
  rtc: 10,
});

export type FixedEvent = keyof typeof FIXED_EVENT_BITS;
/** A GPE of a GPE block device: the device's path, a colon, and the GPE's number within the block. */
export type BlockGpe = `${string}:${number}`;
/** The number of a GPE in the FADT's blocks, a fixed event, or a GPE of a block device. */
export type EventSource = number | FixedEvent | BlockGpe;
export type GpeTrigger = 'level' | 'edge';
/** Handles an event. Under the `Async` calls it may return a promise; a GPE stays masked until that settles. */
export type EventHandler = (source: EventSource) => unknown;

/** What the operating system has set up for one event. It is replaced, never edited. */
interface LineSetup {
  readonly enabled: boolean;
  /** The `_Lxx` or `_Exx` method. */
  readonly method: Node | undefined;
  /** The host's handler runs in place of the method. If it names no trigger, the method's name decides. */
  readonly handler: { readonly run: EventHandler; readonly trigger: GpeTrigger | undefined } | undefined;
  /** The engine's own driver, which runs if there is neither a handler nor a method. */
  readonly driver: (() => Procedure<void>) | undefined;
  /** Whether it stays enabled while the machine sleeps. */
  readonly armed: boolean;
  /** The devices whose `_PRW` names it. */
  readonly wakeDevices: readonly Node[];
  /** How often it has been dispatched. */
  readonly count: number;
}

const UNUSED: LineSetup = Object.freeze({
  enabled: false,
  method: undefined,
  handler: undefined,
  driver: undefined,
  armed: false,
  wakeDevices: [],
  count: 0,
});

/** One GPE or fixed event: a bit in a status register and the same bit in an enable register. */
export class EventLine {
  setup = UNUSED;
  /** Whether the event is being handled. A GPE is masked for that time. */
  busy = false;
  /** Whether the event was raised again while it was being handled. */
  repeated = false;
  readonly register: number;
  readonly mask: number;

  constructor(
    readonly source: EventSource,
    readonly registers: EventRegisters,
    bit: number,
  ) {
    this.register = Math.floor(bit / (registers.size * 8));
    this.mask = 1 << (bit % (registers.size * 8));
  }

  get name(): string {
    return describeSource(this.source);
  }

  get isGpe(): boolean {
    return !isFixedEvent(this.source);
  }

  get trigger(): GpeTrigger {
    return this.setup.handler?.trigger ?? (this.setup.method?.name.startsWith('_L') ? 'level' : 'edge');
  }

  /** The wake devices that are still in the namespace, since `Unload` may have removed some. */
  get wakeDevices(): Node[] {
    return this.setup.wakeDevices.filter(({ attached }) => attached);
  }

  change(changes: Partial<LineSetup>): void {
    this.setup = { ...this.setup, ...changes };
  }
}

export function describeSource(source: EventSource): string {
  if (isFixedEvent(source)) return `the fixed event ${source}`;
  const { block, gpe } = splitGpe(source);
  return `GPE ${hex(gpe, 2)}${block === undefined ? '' : ` of ${block}`}`;
}

export function isFixedEvent(source: EventSource): source is FixedEvent {
  return typeof source === 'string' && !source.includes(':');
}

/** Names a GPE of the block device at the path `block`, or without one, of the FADT's blocks. */
export function gpeSource(gpe: number, block: string | undefined): number | BlockGpe {
  return block === undefined ? gpe : `${block}:${gpe}`;
}

export function splitGpe(source: number | BlockGpe): { gpe: number; block: string | undefined } {
  if (typeof source === 'number') return { gpe: source, block: undefined };
  const colon = source.lastIndexOf(':');
  return { gpe: Number(source.slice(colon + 1)), block: source.slice(0, colon) };
}
