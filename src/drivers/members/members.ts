// The packages that predefined objects return, with the names that ACPI 6.5 gives their elements.
import { badArgument, isBytes } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { plural } from '../../core/text.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import { decodeResources } from '../resources/decode.js';
import { describeResource } from '../resources/describe.js';
import { locationMembers } from './location.js';
import { choice, unit, yesOrNo, type IntegerMeaning, type Member } from './member.js';
import { wrongType } from '../wrong-type.js';

type MemberValue = AmlValue | null;
type PackageLayout = readonly (readonly [name: string, meaning?: IntegerMeaning])[];

/** Some firmware writes `Ones`, which has 64 bits in a table of revision 2. */
const orUnknown =
  (meaning: IntegerMeaning): IntegerMeaning =>
  (value) =>
    BigInt.asUintN(32, value) === 0xffff_ffffn ? 'unknown' : meaning(value);
const measure = (symbol: string) => orUnknown(unit(symbol));

const CONNECTORS = choice(
  'Type-A',
  'Mini-AB',
  'ExpressCard',
  'USB 3 Standard-A',
  'USB 3 Standard-B',
  'USB 3 Micro-B',
  'USB 3 Micro-AB',
  'USB 3 Power-B',
  'Type-C, USB 2 only',
  'Type-C, USB 2 and SuperSpeed with a switch',
  'Type-C, USB 2 and SuperSpeed without a switch',
);

const USB_PORT: PackageLayout = [
  ['Connectable', yesOrNo],
  ['Type', (value) => (value === 0xffn ? 'proprietary' : CONNECTORS(value))],
  ['USB-C Port Capabilities'],
  ['Reserved'],
];

const BATTERY_STATES = ['discharging', 'charging', 'critical', 'charge limiting'];
const batteryState: IntegerMeaning = (value) =>
  BATTERY_STATES.filter((_, bit) => (value >> BigInt(bit)) & 1n).join(', ') ||
  'neither charging nor discharging';

/** The units are those of the battery's `_BIF` or `_BIX`, which this package does not repeat. */
const BATTERY_STATUS: PackageLayout = [
  ['Battery State', batteryState],
  ['Battery Present Rate', measure('mW or mA')],
  ['Battery Remaining Capacity', measure('mWh or mAh')],
  ['Battery Present Voltage', measure('mV')],
];

const BATTERY_MEASUREMENT: PackageLayout = [
  ['Cycle Count', orUnknown(String)],
  ['Measurement Accuracy', (value) => `${Number(value) / 1000}%`],
  ['Max Sampling Time', measure('ms')],
  ['Min Sampling Time', measure('ms')],
  ['Max Averaging Interval', measure('ms')],
  ['Min Averaging Interval', measure('ms')],
];

const SWAPPING_KINDS = choice('not swappable', 'cold swappable', 'hot swappable');
/** FreeBSD reads the specification's binary 10 as 0x10, so both mean a hot swap. */
const SWAPPING: PackageLayout = [
  ['Battery Swapping Capability', (value) => SWAPPING_KINDS(value === 0x10n ? 2n : value)],
];

const PERFORMANCE_STATE: PackageLayout = [
  ['Core Frequency', unit('MHz')],
  ['Power', unit('mW')],
  ['Latency', unit('us')],
  ['Bus Master Latency', unit('us')],
  ['Control'],
  ['Status'],
];

const POWER_STATE: PackageLayout = [
  ['Register'],
  ['Type', (value) => (value >= 1n && value <= 3n ? `C${value}` : 'reserved')],
  ['Latency', unit('us')],
  ['Power', unit('mW')],
];

/** `_BIX` has its measurements in the middle of what `_BIF` has. */
function batteryInformation(
  powerUnit: MemberValue | undefined,
  measurement: PackageLayout = [],
): PackageLayout {
  const capacity = measure(powerUnit === 0n ? 'mWh' : powerUnit === 1n ? 'mAh' : 'mWh or mAh');
  return [
    ['Power Unit', choice('mW and mWh', 'mA and mAh')],
    ['Design Capacity', capacity],
    ['Last Full Charge Capacity', capacity],
    ['Battery Technology', choice('not rechargeable', 'rechargeable')],
    ['Design Voltage', measure('mV')],
    ['Design Capacity of Warning', capacity],
    ['Design Capacity of Low', capacity],
    ...measurement,
    ['Battery Capacity Granularity 1', capacity],
    ['Battery Capacity Granularity 2', capacity],
    ['Model Number'],
    ['Serial Number'],
    ['Battery Type'],
    ['OEM Information'],
  ];
}

const DECODERS = new Map<string, (elements: MemberValue[]) => Member[]>([
  ['_PLD', (elements) => elements.map(location)],
  ['_UPC', (elements) => label(elements, USB_PORT)],
  ['_BIF', (elements) => label(elements, batteryInformation(elements[0]))],
  ['_BIX', extendedBatteryInformation],
  ['_BST', (elements) => label(elements, BATTERY_STATUS)],
  ['_PSS', (elements) => elements.map((each, index) => state(`P${index}`, each, PERFORMANCE_STATE))],
  ['_CST', powerStates],
]);

/**
 * Names the members of the result of `_PLD`, `_UPC`, `_BIF`, `_BIX`, `_BST`, `_PSS` or `_CST`. `path` may be just
 * the name. Any other name gives `undefined`.
 */
export function decodeMembers(path: string, value: AmlValue | undefined): Member[] | undefined {
  if (typeof path !== 'string') throw badArgument('the path', 'a string such as "_BIF"', path);
  const decode = DECODERS.get(path.toUpperCase().replace(/^.*[.\\^]/, ''));
  if (!decode) return undefined;
  if (!Array.isArray(value)) throw wrongType('the value', 'a Package', value);
  return decode(value);
}

/** A short package is refused, since nothing tells which of its elements were left out. */
function label(elements: readonly MemberValue[], layout: PackageLayout, what = 'the package'): Member[] {
  if (elements.length < layout.length) {
    const reason = `${what} has ${plural(elements.length, 'element')}, and needs ${layout.length}`;
    throw new AmlError('AE_AML_PACKAGE_LIMIT', reason);
  }
  return elements.map((value, index) => {
    const [name, meaning] = layout[index] ?? ['Surplus'];
    if (meaning && typeof value === 'bigint') return { name, value, meaning: meaning(value) };
    return name === 'Register' ? { name, value, meaning: describeRegister(value) } : { name, value };
  });
}

function describeRegister(value: MemberValue): string | undefined {
  if (!isBytes(value)) throw wrongType('a register', 'a Buffer', value);
  return decodeResources(value)
    .map(describeResource)[0]
    ?.replace(/^Register /, '');
}

function extendedBatteryInformation(elements: readonly MemberValue[]): Member[] {
  const [revision, powerUnit] = elements;
  const layout: PackageLayout = [['Revision'], ...batteryInformation(powerUnit, BATTERY_MEASUREMENT)];
  const hasSwapping = revision !== 0n && elements.length > layout.length;
  return label(elements, hasSwapping ? [...layout, ...SWAPPING] : layout);
}

function powerStates(elements: readonly MemberValue[]): Member[] {
  const states = elements.slice(1).map((each, index) => state(`CState ${index}`, each, POWER_STATE));
  return [...label(elements.slice(0, 1), [['Count']]), ...states];
}

function state(name: string, value: MemberValue, layout: PackageLayout): Member {
  // Some firmware declares more states than it fills.
  if (value === null) return { name, value };
  if (!Array.isArray(value)) throw wrongType(name, 'a Package', value);
  return { name, value, members: label(value, layout, name) };
}

function location(value: MemberValue): Member {
  if (!isBytes(value)) throw wrongType('a location', 'a Buffer', value);
  return { name: 'Location', value, members: locationMembers(value) };
}
