// The ASL keywords for each field of a descriptor, in the order of their values (ACPI 6.5, 6.4 and 19.6).

/** Stands for a value that the specification leaves undefined. */
export const RESERVED = 'Reserved';
export type ResourceKeyword<List extends readonly string[]> = List[number] | typeof RESERVED;

export const TRIGGERS = ['Level', 'Edge'] as const;
export const POLARITIES = ['ActiveHigh', 'ActiveLow', 'ActiveBoth'] as const;
export const DMA_SPEEDS = ['Compatibility', 'TypeA', 'TypeB', 'TypeF'] as const;
export const DMA_TRANSFERS = ['Transfer8', 'Transfer8_16', 'Transfer16'] as const;
export const DMA_WIDTHS = [
  'Width8bit',
  'Width16bit',
  'Width32bit',
  'Width64bit',
  'Width128bit',
  'Width256bit',
] as const;
export const IO_DECODES = ['Decode10', 'Decode16'] as const;
export const IO_RANGES = [RESERVED, 'NonISAOnlyRanges', 'ISAOnlyRanges', 'EntireRange'] as const;
export const CACHING = ['NonCacheable', 'Cacheable', 'WriteCombining', 'Prefetchable'] as const;
export const MEMORY_RANGES = [
  'AddressRangeMemory',
  'AddressRangeReserved',
  'AddressRangeACPI',
  'AddressRangeNVS',
] as const;
export const PULLS = ['PullDefault', 'PullUp', 'PullDown', 'PullNone'] as const;
export const IO_RESTRICTIONS = [
  'IoRestrictionNone',
  'IoRestrictionInputOnly',
  'IoRestrictionOutputOnly',
  'IoRestrictionNoneAndPreserve',
] as const;
export const I2C_ADDRESSING = ['AddressingMode7Bit', 'AddressingMode10Bit'] as const;
export const SPI_WIRES = ['FourWireMode', 'ThreeWireMode'] as const;
export const SPI_SELECTS = ['PolarityLow', 'PolarityHigh'] as const;
export const SPI_PHASES = ['ClockPhaseFirst', 'ClockPhaseSecond'] as const;
export const SPI_POLARITIES = ['ClockPolarityLow', 'ClockPolarityHigh'] as const;
export const FLOW_CONTROLS = ['FlowControlNone', 'FlowControlHardware', 'FlowControlXON'] as const;
export const STOP_BITS = ['StopBitsZero', 'StopBitsOne', 'StopBitsOnePlusHalf', 'StopBitsTwo'] as const;
export const DATA_BITS = [
  'DataBitsFive',
  'DataBitsSix',
  'DataBitsSeven',
  'DataBitsEight',
  'DataBitsNine',
] as const;
export const PARITIES = [
  'ParityTypeNone',
  'ParityTypeEven',
  'ParityTypeOdd',
  'ParityTypeMark',
  'ParityTypeSpace',
] as const;
export const CLOCK_SCALES = ['Hz', 'KHz', 'MHz'] as const;
