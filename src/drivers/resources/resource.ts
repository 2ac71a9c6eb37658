import type * as words from './keywords.js';
import type { ResourceKeyword } from './keywords.js';

/** One descriptor of a resource template (ACPI 6.5, 6.4). `kind` is the name of its ASL macro, or of a family of them. */
export type Resource = SmallResource | MemoryResource | AddressResource | ConnectionResource | OtherResource;

/** The device that provides a resource. `path` is as firmware wrote it: it may be relative, or empty. */
export interface ResourceSource {
  readonly path: string;
  readonly index: number;
}

export interface InterruptSharing {
  readonly shared: boolean;
  readonly wake: boolean;
}

export interface InterruptSignal extends InterruptSharing {
  readonly trigger: ResourceKeyword<typeof words.TRIGGERS>;
  readonly polarity: ResourceKeyword<typeof words.POLARITIES>;
}

/** `minimum` and `maximum` bound the base address. All four are in bytes. */
export interface BaseAddressRange {
  readonly minimum: number;
  readonly maximum: number;
  readonly alignment: number;
  readonly length: number;
}

export type SmallResource =
  | ({ readonly kind: 'IRQ' | 'IRQNoFlags'; readonly interrupts: number[] } & InterruptSignal)
  | {
      readonly kind: 'DMA';
      readonly channels: number[];
      readonly speed: ResourceKeyword<typeof words.DMA_SPEEDS>;
      readonly busMaster: boolean;
      readonly transfer: ResourceKeyword<typeof words.DMA_TRANSFERS>;
    }
  | {
      readonly kind: 'StartDependentFn' | 'StartDependentFnNoPri';
      /** 0 is good, 1 acceptable and 2 sub-optimal. */
      readonly compatibility: number;
      readonly performance: number;
    }
  | { readonly kind: 'EndDependentFn' }
  | ({ readonly kind: 'IO'; readonly decode: ResourceKeyword<typeof words.IO_DECODES> } & BaseAddressRange)
  | { readonly kind: 'FixedIO'; readonly address: number; readonly length: number }
  | {
      readonly kind: 'FixedDMA';
      readonly requestLine: number;
      readonly channel: number;
      readonly width: ResourceKeyword<typeof words.DMA_WIDTHS>;
    }
  | { readonly kind: 'VendorShort'; readonly data: Uint8Array };

export type MemoryResource =
  | ({ readonly kind: 'Memory24' | 'Memory32'; readonly writable: boolean } & BaseAddressRange)
  | {
      readonly kind: 'Memory32Fixed';
      readonly writable: boolean;
      readonly address: number;
      readonly length: number;
    };

/** What the Word, DWord, QWord and Extended address descriptors share. */
export interface AddressDescriptor {
  readonly size: 'Word' | 'DWord' | 'QWord' | 'Extended';
  readonly consumer: boolean;
  readonly subtractive: boolean;
  readonly minimumFixed: boolean;
  readonly maximumFixed: boolean;
  readonly granularity: bigint;
  readonly minimum: bigint;
  readonly maximum: bigint;
  readonly translation: bigint;
  readonly length: bigint;
  /** Only an Extended descriptor has these. */
  readonly attributes?: bigint;
  readonly source?: ResourceSource;
}

export type AddressResource = AddressDescriptor &
  (
    | {
        readonly kind: 'MemoryRange';
        readonly writable: boolean;
        readonly caching: ResourceKeyword<typeof words.CACHING>;
        readonly rangeType: ResourceKeyword<typeof words.MEMORY_RANGES>;
        /** Whether it is I/O on the bridge's primary side. */
        readonly typeTranslation: boolean;
      }
    | {
        readonly kind: 'IORange';
        readonly ranges: ResourceKeyword<typeof words.IO_RANGES>;
        /** Whether it is memory on the bridge's primary side. */
        readonly typeTranslation: boolean;
        readonly sparse: boolean;
      }
    | { readonly kind: 'BusNumberRange' }
    | { readonly kind: 'SpaceRange'; readonly resourceType: number; readonly typeFlags: number }
  );

export interface ConnectionDescriptor {
  readonly consumer: boolean;
  readonly shared: boolean;
  readonly source: ResourceSource;
  readonly vendorData: Uint8Array;
}

/** A pin's pull setting. It is a number where the value is vendor-defined or reserved. */
export type PinPull = (typeof words.PULLS)[number] | number;

export interface GpioDescriptor extends ConnectionDescriptor, InterruptSharing {
  readonly pins: number[];
  readonly pull: PinPull;
  /** In hundredths of a millisecond. */
  readonly debounce: number;
}

export interface SerialBusDescriptor extends ConnectionDescriptor {
  readonly revision: number;
  readonly deviceInitiated: boolean;
}

export type SerialResource = SerialBusDescriptor &
  (
    | {
        readonly kind: 'I2cSerialBus';
        readonly address: number;
        readonly addressing: ResourceKeyword<typeof words.I2C_ADDRESSING>;
        /** The Legacy Virtual Register, which describes the device to an I3C controller. Left out when 0. */
        readonly lvr?: number;
        /** In hertz. */
        readonly speed: number;
      }
    | {
        readonly kind: 'SpiSerialBus';
        readonly chipSelect: number;
        readonly selectPolarity: ResourceKeyword<typeof words.SPI_SELECTS>;
        readonly wireMode: ResourceKeyword<typeof words.SPI_WIRES>;
        readonly dataBits: number;
        /** In hertz. */
        readonly speed: number;
        readonly clockPolarity: ResourceKeyword<typeof words.SPI_POLARITIES>;
        readonly clockPhase: ResourceKeyword<typeof words.SPI_PHASES>;
      }
    | {
        readonly kind: 'UartSerialBus';
        readonly baudRate: number;
        readonly dataBits: ResourceKeyword<typeof words.DATA_BITS>;
        readonly stopBits: ResourceKeyword<typeof words.STOP_BITS>;
        readonly parity: ResourceKeyword<typeof words.PARITIES>;
        readonly flowControl: ResourceKeyword<typeof words.FLOW_CONTROLS>;
        readonly bigEndian: boolean;
        /** The serial lines that are enabled. From bit 7 down, they are RTS, CTS, DTR, DSR, RI and DTD. */
        readonly lines: number;
        readonly receiveBufferSize: number;
        readonly transmitBufferSize: number;
      }
    /** `phyType` is 0 for C-PHY and 1 for D-PHY. */
    | { readonly kind: 'Csi2Bus'; readonly phyType: number; readonly localPort: number }
    | { readonly kind: 'VendorSerialBus'; readonly busType: number; readonly typeFlags: number }
  );

export interface PinSetting {
  readonly configType: number;
  readonly configValue: number;
}

export type PinResource =
  | ({ readonly kind: 'GpioInt' } & GpioDescriptor & InterruptSignal)
  | ({
      readonly kind: 'GpioIo';
      readonly restriction: ResourceKeyword<typeof words.IO_RESTRICTIONS>;
      /** In hundredths of a milliampere. */
      readonly driveStrength: number;
    } & GpioDescriptor)
  | ({
      readonly kind: 'PinFunction';
      readonly pins: number[];
      readonly pull: PinPull;
      readonly function: number;
    } & ConnectionDescriptor)
  | ({ readonly kind: 'PinConfig'; readonly pins: number[] } & PinSetting & ConnectionDescriptor)
  | {
      readonly kind: 'PinGroup';
      readonly label: string;
      readonly pins: number[];
      readonly consumer: boolean;
      readonly vendorData: Uint8Array;
    }
  | ({
      readonly kind: 'PinGroupFunction';
      readonly label: string;
      readonly function: number;
    } & ConnectionDescriptor)
  | ({ readonly kind: 'PinGroupConfig'; readonly label: string } & PinSetting & ConnectionDescriptor);

export type ConnectionResource = PinResource | SerialResource;

export type OtherResource =
  | ({
      readonly kind: 'Interrupt';
      readonly interrupts: number[];
      readonly consumer: boolean;
      readonly source?: ResourceSource;
    } & InterruptSignal)
  | {
      readonly kind: 'Register';
      readonly space: number;
      readonly bitWidth: number;
      readonly bitOffset: number;
      readonly accessSize: number;
      readonly address: bigint;
    }
  | { readonly kind: 'VendorLong'; readonly data: Uint8Array }
  | {
      readonly kind: 'ClockInput';
      /** The frequency is `numerator / divisor`, in units of `scale`. */
      readonly numerator: number;
      readonly divisor: number;
      readonly scale: ResourceKeyword<typeof words.CLOCK_SCALES>;
      readonly variable: boolean;
      readonly source?: ResourceSource;
    };
