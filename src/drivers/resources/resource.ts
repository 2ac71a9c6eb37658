import type * as words from './keywords.js';
import type { Keyword } from './keywords.js';

/** One descriptor of a resource template (ACPI 6.5, 6.4). `kind` is the name of its ASL macro, or of a family of them. */
export type Resource = SmallResource | MemoryResource | AddressResource | ConnectionResource | OtherResource;

/** The device that provides a resource. `path` is as firmware wrote it: it may be relative, or empty. */
export interface ResourceSource {
  readonly path: string;
  readonly index: number;
}

interface Sharing {
  readonly shared: boolean;
  readonly wake: boolean;
}

export interface Signal extends Sharing {
  readonly trigger: Keyword<typeof words.TRIGGERS>;
  readonly polarity: Keyword<typeof words.POLARITIES>;
}

/** `minimum` and `maximum` bound the base address. All four are in bytes. */
export interface BaseRange {
  readonly minimum: number;
  readonly maximum: number;
  readonly alignment: number;
  readonly length: number;
}

export type SmallResource =
  | ({ readonly kind: 'IRQ' | 'IRQNoFlags'; readonly interrupts: number[] } & Signal)
  | {
      readonly kind: 'DMA';
      readonly channels: number[];
      readonly speed: Keyword<typeof words.DMA_SPEEDS>;
      readonly busMaster: boolean;
      readonly transfer: Keyword<typeof words.DMA_TRANSFERS>;
    }
  | {
      readonly kind: 'StartDependentFn' | 'StartDependentFnNoPri';
      /** 0 is good, 1 acceptable and 2 sub-optimal. */
      readonly compatibility: number;
      readonly performance: number;
    }
  | { readonly kind: 'EndDependentFn' }
  | ({ readonly kind: 'IO'; readonly decode: Keyword<typeof words.IO_DECODES> } & BaseRange)
  | { readonly kind: 'FixedIO'; readonly address: number; readonly length: number }
  | {
      readonly kind: 'FixedDMA';
      readonly requestLine: number;
      readonly channel: number;
      readonly width: Keyword<typeof words.DMA_WIDTHS>;
    }
  | { readonly kind: 'VendorShort'; readonly data: Uint8Array };

export type MemoryResource =
  | ({ readonly kind: 'Memory24' | 'Memory32'; readonly writable: boolean } & BaseRange)
  | {
      readonly kind: 'Memory32Fixed';
      readonly writable: boolean;
      readonly address: number;
      readonly length: number;
    };

/** What the Word, DWord, QWord and Extended address descriptors share. */
export interface AddressRange {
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

export type AddressResource = AddressRange &
  (
    | {
        readonly kind: 'MemoryRange';
        readonly writable: boolean;
        readonly caching: Keyword<typeof words.CACHING>;
        readonly rangeType: Keyword<typeof words.MEMORY_RANGES>;
        /** Whether it is I/O on the bridge's primary side. */
        readonly typeTranslation: boolean;
      }
    | {
        readonly kind: 'IORange';
        readonly ranges: Keyword<typeof words.IO_RANGES>;
        /** Whether it is memory on the bridge's primary side. */
        readonly typeTranslation: boolean;
        readonly sparse: boolean;
      }
    | { readonly kind: 'BusNumberRange' }
    | { readonly kind: 'SpaceRange'; readonly resourceType: number; readonly typeFlags: number }
  );

export interface Connection {
  readonly consumer: boolean;
  readonly shared: boolean;
  readonly source: ResourceSource;
  readonly vendorData: Uint8Array;
}

/** A pin's pull setting. It is a number where the value is vendor-defined or reserved. */
export type Pull = (typeof words.PULLS)[number] | number;

export interface Gpio extends Connection, Sharing {
  readonly pins: number[];
  readonly pull: Pull;
  /** In hundredths of a millisecond. */
  readonly debounce: number;
}

export interface SerialBus extends Connection {
  readonly revision: number;
  readonly deviceInitiated: boolean;
}

export type SerialResource = SerialBus &
  (
    | {
        readonly kind: 'I2cSerialBus';
        readonly address: number;
        readonly addressing: Keyword<typeof words.I2C_ADDRESSING>;
        /** The Legacy Virtual Register, which describes the device to an I3C controller. Left out when 0. */
        readonly lvr?: number;
        /** In hertz. */
        readonly speed: number;
      }
    | {
        readonly kind: 'SpiSerialBus';
        readonly chipSelect: number;
        readonly selectPolarity: Keyword<typeof words.SPI_SELECTS>;
        readonly wireMode: Keyword<typeof words.SPI_WIRES>;
        readonly dataBits: number;
        /** In hertz. */
        readonly speed: number;
        readonly clockPolarity: Keyword<typeof words.SPI_POLARITIES>;
        readonly clockPhase: Keyword<typeof words.SPI_PHASES>;
      }
    | {
        readonly kind: 'UartSerialBus';
        readonly baudRate: number;
        readonly dataBits: Keyword<typeof words.DATA_BITS>;
        readonly stopBits: Keyword<typeof words.STOP_BITS>;
        readonly parity: Keyword<typeof words.PARITIES>;
        readonly flowControl: Keyword<typeof words.FLOW_CONTROLS>;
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
  | ({ readonly kind: 'GpioInt' } & Gpio & Signal)
  | ({
      readonly kind: 'GpioIo';
      readonly restriction: Keyword<typeof words.IO_RESTRICTIONS>;
      /** In hundredths of a milliampere. */
      readonly driveStrength: number;
    } & Gpio)
  | ({
      readonly kind: 'PinFunction';
      readonly pins: number[];
      readonly pull: Pull;
      readonly function: number;
    } & Connection)
  | ({ readonly kind: 'PinConfig'; readonly pins: number[] } & PinSetting & Connection)
  | {
      readonly kind: 'PinGroup';
      readonly label: string;
      readonly pins: number[];
      readonly consumer: boolean;
      readonly vendorData: Uint8Array;
    }
  | ({ readonly kind: 'PinGroupFunction'; readonly label: string; readonly function: number } & Connection)
  | ({ readonly kind: 'PinGroupConfig'; readonly label: string } & PinSetting & Connection);

export type ConnectionResource = PinResource | SerialResource;

export type OtherResource =
  | ({
      readonly kind: 'Interrupt';
      readonly interrupts: number[];
      readonly consumer: boolean;
      readonly source?: ResourceSource;
    } & Signal)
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
      readonly scale: Keyword<typeof words.CLOCK_SCALES>;
      readonly variable: boolean;
      readonly source?: ResourceSource;
    };
