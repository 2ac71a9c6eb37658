import { Space, spaceName } from '../../core/spaces.js';
import { hex, quote } from '../../core/text.js';
import { ADDRESS_BYTES, isPcc, MEMORY24 } from './descriptors/large.js';
import type {
  AddressResource,
  ConnectionDescriptor,
  PinResource,
  PinPull,
  Resource,
  ResourceSource,
  SerialResource,
} from './resource.js';

// The ASL macro of each descriptor (ACPI 6.5, 19.6).

/** An optional argument that is left out. */
const NONE = '';
const FIRST_VENDOR_VALUE = 0x80;
const FIRST_VENDOR_SPACE = 0xc0;
const LAST_PIN_CONFIG_TYPE = 0x0d;
const LAST_PCC_SUBSPACE = 0xff;

/** Whether ASL can express the resource. The binary format allows values that no macro accepts. */
export function hasMacro(resource: Resource): boolean {
  if ('pull' in resource && typeof resource.pull === 'number' && resource.pull < FIRST_VENDOR_VALUE)
    return false;
  if (
    'configType' in resource &&
    resource.configType > LAST_PIN_CONFIG_TYPE &&
    resource.configType < FIRST_VENDOR_VALUE
  )
    return false;
  if (resource.kind === 'UartSerialBus' && resource.deviceInitiated) return false;
  // No macro of iasl 20260408 has an argument for the LVR.
  if ('lvr' in resource) return false;
  if ('pins' in resource && !isNonEmptySet(resource.pins)) return false;
  switch (resource.kind) {
    case 'StartDependentFn':
      return resource.compatibility <= 2 && resource.performance <= 2;
    case 'Register':
      return resource.accessSize <= 4 || resource.space === Space.PCC;
    case 'Interrupt':
      return isNonEmptySet(resource.interrupts);
    case 'MemoryRange':
      return resource.size !== 'Word';
    case 'BusNumberRange':
      return resource.size === 'Word';
    case 'SpaceRange':
      return isPcc(resource) ? fitsPccMacro(resource) : resource.resourceType >= FIRST_VENDOR_SPACE;
    case 'GpioInt':
      return resource.pins.length === 1;
    case 'I2cSerialBus':
    case 'SpiSerialBus':
    case 'UartSerialBus':
      return resource.revision === 2 || (resource.revision === 1 && !resource.shared);
    case 'Csi2Bus':
      return resource.revision === 1 && !resource.shared;
    case 'VendorSerialBus':
      return false;
    default:
      return true;
  }
}

/**
 * The macro takes one subspace and fixes everything else. iasl 20260408 compiles `WordPcc` and `QWordPcc` to a
 * DWord descriptor too, so no ASL gives the other sizes.
 */
function fitsPccMacro(r: Extract<Resource, { kind: 'SpaceRange' }>): boolean {
  const hasFixedFlags =
    r.minimumFixed && r.maximumFixed && !r.consumer && !r.subtractive && r.typeFlags === 0;
  const isOneSubspace =
    r.minimum === r.maximum && r.length === 1n && r.granularity === 0n && r.translation === 0n;
  return r.size === 'DWord' && hasFixedFlags && isOneSubspace && r.minimum <= LAST_PCC_SUBSPACE;
}

function isNonEmptySet(numbers: readonly number[]): boolean {
  return numbers.length > 0 && new Set(numbers).size === numbers.length;
}

/** `name` is the descriptor's name. Only the macros whose fields `tagAt` knows are given it. */
export function macroOf(r: Resource, name = NONE): string {
  switch (r.kind) {
    case 'IRQ':
      return call(r.kind, r.trigger, r.polarity, sharing(r), name) + list(r.interrupts, String);
    case 'IRQNoFlags':
      return call(r.kind, name) + list(r.interrupts, String);
    case 'DMA':
      return (
        call(r.kind, r.speed, r.busMaster ? 'BusMaster' : 'NotBusMaster', r.transfer, name) +
        list(r.channels, String)
      );
    case 'StartDependentFn':
      return call(r.kind, byte(r.compatibility), byte(r.performance));
    case 'StartDependentFnNoPri':
    case 'EndDependentFn':
      return call(r.kind);
    case 'IO':
      return call(
        r.kind,
        r.decode,
        word(r.minimum),
        word(r.maximum),
        byte(r.alignment),
        byte(r.length),
        name,
      );
    case 'FixedIO':
      return call(r.kind, word(r.address), byte(r.length), name);
    case 'FixedDMA':
      return call(r.kind, word(r.requestLine), word(r.channel), r.width, name);
    case 'VendorShort':
    case 'VendorLong':
      return call(r.kind) + list(r.data, byte);
    case 'Memory24': {
      const units = (bytes: number) => word(bytes / MEMORY24.unit);
      const alignment = word(r.alignment % MEMORY24.maxAlignment);
      return call(r.kind, access(r), units(r.minimum), units(r.maximum), alignment, units(r.length), name);
    }
    case 'Memory32':
      return call(r.kind, access(r), ...[r.minimum, r.maximum, r.alignment, r.length].map(dword), name);
    case 'Memory32Fixed':
      return call(r.kind, access(r), dword(r.address), dword(r.length), name);
    case 'Register':
      return call(
        r.kind,
        spaceName(r.space),
        byte(r.bitWidth),
        byte(r.bitOffset),
        hex(r.address, 16),
        byte(r.accessSize),
        name,
      );
    case 'Interrupt':
      return (
        call(r.kind, usage(r), r.trigger, r.polarity, sharing(r), ...optionalSource(r.source), name) +
        list(r.interrupts, dword)
      );
    case 'ClockInput':
      return call(
        r.kind,
        dword(r.numerator),
        word(r.divisor),
        r.scale,
        r.variable ? 'Variable' : 'Fixed',
        ...optionalSource(r.source).reverse(),
      );
    default:
      if ('size' in r) return addressMacro(r, name);
      return 'revision' in r ? serialMacro(r, name) : pinMacro(r, name);
  }
}

function addressMacro(r: AddressResource, name: string): string {
  if (isPcc(r)) return call('DWordPcc', hex(r.minimum, 2), ...optionalSource(r.source));
  const number = (value: bigint) => hex(value, 2 * ADDRESS_BYTES[r.size]);
  const decode = r.subtractive ? 'SubDecode' : 'PosDecode';
  const fixed = [r.minimumFixed ? 'MinFixed' : 'MinNotFixed', r.maximumFixed ? 'MaxFixed' : 'MaxNotFixed'];
  const range = [
    ...[r.granularity, r.minimum, r.maximum, r.translation, r.length].map(number),
    ...(r.attributes === undefined ? optionalSource(r.source) : [number(r.attributes)]),
    name,
  ];
  const type = 'typeTranslation' in r && r.typeTranslation ? 'TypeTranslation' : 'TypeStatic';
  switch (r.kind) {
    case 'MemoryRange':
      return call(
        `${r.size}Memory`,
        usage(r),
        decode,
        ...fixed,
        r.caching,
        access(r),
        ...range,
        r.rangeType,
        type,
      );
    case 'IORange':
      return call(
        `${r.size}IO`,
        usage(r),
        ...fixed,
        decode,
        r.ranges,
        ...range,
        type,
        r.sparse ? 'SparseTranslation' : 'DenseTranslation',
      );
    case 'BusNumberRange':
      return call(`${r.size}BusNumber`, usage(r), ...fixed, decode, ...range);
    case 'SpaceRange':
      return call(
        `${r.size}Space`,
        byte(r.resourceType),
        usage(r),
        decode,
        ...fixed,
        byte(r.typeFlags),
        ...range,
      );
  }
}

function pinMacro(r: PinResource, name: string): string {
  const pins = 'pins' in r ? list(r.pins, word) : '';
  const label = 'label' in r ? [quote(r.label)] : [];
  const last = [...label, usage(r), name, vendorData(r)];
  if (r.kind === 'PinGroup') return call(r.kind, ...last) + pins;
  return call(r.kind, ...pinSettings(r), ...source(r), ...last) + pins;
}

function pinSettings(r: Exclude<PinResource, { kind: 'PinGroup' }>): string[] {
  switch (r.kind) {
    case 'GpioInt':
      return [r.trigger, r.polarity, sharing(r), pull(r.pull), word(r.debounce)];
    case 'GpioIo':
      return [sharing(r), pull(r.pull), word(r.debounce), word(r.driveStrength), r.restriction];
    case 'PinFunction':
      return [sharing(r), pull(r.pull), word(r.function)];
    case 'PinGroupFunction':
      return [sharing(r), word(r.function)];
    case 'PinConfig':
    case 'PinGroupConfig':
      return [sharing(r), byte(r.configType), dword(r.configValue)];
  }
}

function serialMacro(r: SerialResource, name: string): string {
  const [suffix, shared] = r.revision === 2 ? ['V2', [sharing(r)]] : ['', []];
  return call(r.kind + suffix, ...busSettings(r), ...source(r), usage(r), name, ...shared, vendorData(r));
}

function busSettings(r: SerialResource): string[] {
  const initiator = r.deviceInitiated ? 'DeviceInitiated' : 'ControllerInitiated';
  switch (r.kind) {
    case 'I2cSerialBus':
      return [word(r.address), initiator, dword(r.speed), r.addressing];
    case 'SpiSerialBus':
      return [
        word(r.chipSelect),
        r.selectPolarity,
        r.wireMode,
        byte(r.dataBits),
        initiator,
        dword(r.speed),
        r.clockPolarity,
        r.clockPhase,
      ];
    case 'UartSerialBus':
      return [
        dword(r.baudRate),
        r.dataBits,
        r.stopBits,
        byte(r.lines),
        r.bigEndian ? 'BigEndian' : 'LittleEndian',
        r.parity,
        r.flowControl,
        word(r.receiveBufferSize),
        word(r.transmitBufferSize),
      ];
    case 'Csi2Bus':
      return [initiator, byte(r.phyType), byte(r.localPort)];
    case 'VendorSerialBus':
      return [];
  }
}

function call(name: string, ...args: string[]): string {
  while (args.at(-1) === NONE) args.pop();
  return `${name} (${args.join(', ')})`;
}

function list(items: Iterable<number>, format: (item: number) => string): string {
  return ` {${Array.from(items, (item) => format(item)).join(', ')}}`;
}

const byte = (value: number) => hex(value, 2);
const word = (value: number) => hex(value, 4);
const dword = (value: number) => hex(value, 8);
const pull = (value: PinPull) => (typeof value === 'number' ? byte(value) : value);
const access = (r: { writable: boolean }) => (r.writable ? 'ReadWrite' : 'ReadOnly');
const usage = (r: { consumer: boolean }) => (r.consumer ? 'ResourceConsumer' : 'ResourceProducer');
const sharing = (r: { shared: boolean; wake?: boolean }) =>
  (r.shared ? 'Shared' : 'Exclusive') + (r.wake ? 'AndWake' : '');
const source = (r: ConnectionDescriptor) => [quote(r.source.path), byte(r.source.index)];

function optionalSource(given: ResourceSource | undefined): string[] {
  return given ? [byte(given.index), given.path ? quote(given.path) : NONE] : [NONE, NONE];
}

function vendorData({ vendorData: data }: { vendorData: Uint8Array }): string {
  return data.length > 0 ? call('RawDataBuffer', byte(data.length)) + list(data, byte) : NONE;
}
