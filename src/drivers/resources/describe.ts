import { badArgument } from '../../core/arguments.js';
import type { AmlError } from '../../core/error.js';
import { spaceName } from '../../core/spaces.js';
import { hex, plural, printable } from '../../core/text.js';
import { isPcc } from './descriptors/large.js';
import { DATA_BITS, STOP_BITS } from './keywords.js';
import type { AddressResource, BaseAddressRange, PinPull, Resource, InterruptSignal } from './resource.js';

/** Describes a resource in one short line, for people to read. */
export function describeResource(resource: Resource): string {
  try {
    const [subject, ...details] = phrases(resource);
    const path = 'source' in resource ? resource.source?.path : undefined;
    return printable([path ? `${subject} on ${path}` : subject, ...details].filter(Boolean).join(', '));
  } catch (error) {
    // A TypeError means that the argument is not an object, or lacks a field that its kind requires.
    throw error instanceof TypeError ? notAResource(resource) : error;
  }
}

function notAResource(given: unknown): AmlError {
  return badArgument('a resource', 'one that decodeResources gave', given);
}

/** Gives the phrases of a description. The first names the resource, and any that is `false` is dropped. */
function phrases(r: Resource): [string, ...(string | false)[]] {
  switch (r.kind) {
    case 'IRQ':
    case 'IRQNoFlags':
      return [`IRQ ${numbers(r.interrupts)}`, ...signal(r)];
    case 'Interrupt':
      return [`Interrupt ${numbers(r.interrupts)}`, ...signal(r)];
    case 'DMA':
      return [`DMA channel ${numbers(r.channels)}`, r.busMaster && 'bus master'];
    case 'FixedDMA':
      return [`DMA channel ${r.channel}`, `request line ${r.requestLine}`];
    case 'StartDependentFn':
    case 'StartDependentFnNoPri':
      return ['Alternative', `priority ${r.compatibility}`];
    case 'EndDependentFn':
      return ['End of alternatives'];
    case 'IO':
      return [`I/O ${describeBaseRange(r)}`];
    case 'FixedIO':
      return [`I/O ${span(r.address, r.length)}`];
    case 'Memory24':
    case 'Memory32':
      return [`Memory ${describeBaseRange(r)}`, !r.writable && 'read-only'];
    case 'Memory32Fixed':
      return [`Memory ${span(r.address, r.length)}`, !r.writable && 'read-only'];
    case 'MemoryRange':
    case 'IORange':
    case 'BusNumberRange':
    case 'SpaceRange':
      return [
        describeRange(r),
        r.length !== r.maximum - r.minimum + 1n && `length ${hex(r.length)}`,
        r.translation !== 0n && `translated by ${hex(r.translation)}`,
        r.kind === 'MemoryRange' && !r.writable && 'read-only',
        r.kind === 'MemoryRange' && r.caching === 'Prefetchable' && 'prefetchable',
        !r.consumer && !isPcc(r) && 'producer',
      ];
    case 'Register':
      return [
        `Register ${spaceName(r.space)} ${hex(r.address)}`,
        plural(r.bitWidth, 'bit'),
        r.bitOffset > 0 && `from bit ${r.bitOffset}`,
      ];
    case 'VendorShort':
    case 'VendorLong':
      return ['Vendor data', plural(r.data.length, 'byte')];
    case 'GpioInt':
      return [`GPIO interrupt ${numbers(r.pins)}`, ...signal(r), pull(r.pull)];
    case 'GpioIo':
      return [
        `GPIO ${numbers(r.pins)}`,
        r.restriction === 'IoRestrictionInputOnly' && 'input',
        r.restriction === 'IoRestrictionOutputOnly' && 'output',
        pull(r.pull),
      ];
    case 'I2cSerialBus':
      return [
        `I2C address ${hex(r.address, 2)}`,
        frequency(r.speed),
        r.addressing === 'AddressingMode10Bit' && '10-bit',
        r.lvr !== undefined && `LVR ${hex(r.lvr, 2)}`,
      ];
    case 'SpiSerialBus':
      return [`SPI chip select ${r.chipSelect}`, frequency(r.speed), plural(r.dataBits, 'bit')];
    case 'UartSerialBus': {
      const bits = r.dataBits === 'Reserved' ? '?' : 5 + DATA_BITS.indexOf(r.dataBits);
      const parity = r.parity === 'Reserved' ? '?' : r.parity.charAt('ParityType'.length);
      const stop = ['0', '1', '1.5', '2'][STOP_BITS.findIndex((word) => word === r.stopBits)] ?? '?';
      return ['UART', `${r.baudRate} baud`, `${bits}${parity}${stop}`];
    }
    case 'Csi2Bus':
      return [`CSI-2 port ${r.localPort}`, ['C-PHY', 'D-PHY'][r.phyType] ?? false];
    case 'VendorSerialBus':
      return [`Serial bus of type ${hex(r.busType, 2)}`];
    case 'PinFunction':
      return [`Pin ${numbers(r.pins)}`, `function ${r.function}`, pull(r.pull)];
    case 'PinConfig':
      return [`Pin ${numbers(r.pins)}`, `setting ${hex(r.configType, 2)} = ${r.configValue}`];
    case 'PinGroup':
      return [`Pin group "${r.label}"`, `pin ${numbers(r.pins)}`];
    case 'PinGroupFunction':
      return [`Pin group "${r.label}"`, `function ${r.function}`];
    case 'PinGroupConfig':
      return [`Pin group "${r.label}"`, `setting ${hex(r.configType, 2)} = ${r.configValue}`];
    case 'ClockInput':
      return [
        `Clock ${r.numerator}${r.divisor === 1 ? '' : `/${r.divisor}`} ${r.scale}`,
        r.variable && 'variable',
      ];
    default:
      throw notAResource(r satisfies never);
  }
}

const RANGE_NAMES = { MemoryRange: 'Memory', IORange: 'I/O', BusNumberRange: 'Bus' } as const;
const POLARITY_NAMES = {
  ActiveHigh: 'active high',
  ActiveLow: 'active low',
  ActiveBoth: 'active both',
  Reserved: false,
} as const;
const PULL_NAMES = {
  PullDefault: false,
  PullUp: 'pull-up',
  PullDown: 'pull-down',
  PullNone: 'no pull',
} as const;

const numbers = (list: readonly number[]) => list.join(' ') || 'none';
const pull = (value: PinPull) => (typeof value === 'number' ? `pull ${hex(value, 2)}` : PULL_NAMES[value]);

function signal({ trigger, polarity, shared, wake }: InterruptSignal): (string | false)[] {
  return [trigger.toLowerCase(), POLARITY_NAMES[polarity], shared && 'shared', wake && 'wake'];
}

function span(address: number, length: number): string {
  if (length === 0) return `${hex(address)} (empty)`;
  return length === 1 ? hex(address) : `${hex(address)}-${hex(address + length - 1)}`;
}

function describeRange(r: AddressResource): string {
  if (isPcc(r)) return `PCC subspace ${r.minimum}${r.maximum === r.minimum ? '' : `-${r.maximum}`}`;
  const name = r.kind === 'SpaceRange' ? `Space ${hex(r.resourceType, 2)}` : RANGE_NAMES[r.kind];
  return `${name} ${hex(r.minimum)}-${hex(r.maximum)}`;
}

function describeBaseRange({ minimum, maximum, length }: BaseAddressRange): string {
  if (minimum === maximum) return span(minimum, length);
  return `of length ${hex(length)} at a base from ${hex(minimum)} to ${hex(maximum)}`;
}

function frequency(hertz: number): string {
  if (hertz >= 1e6) return `${hertz / 1e6} MHz`;
  return hertz >= 1e3 ? `${hertz / 1e3} kHz` : `${hertz} Hz`;
}
