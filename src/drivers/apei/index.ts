export { readBootErrors, readBootErrorsAsync, type BootErrorOptions, type BootErrors } from './bert.js';
export { formatRecord, formatStatusBlock } from './cper-format.js';
export type { FieldValue } from './cper-layouts.js';
export type { ErrorSection } from './cper-sections.js';
export {
  buildRecord,
  decodeRecord,
  type ErrorRecord,
  type RecordOptions,
  type SectionOptions,
} from './cper.js';
export { openInjector, openInjectorAsync, type Injector } from './einj/injector.js';
export type { ErrorTypeName } from './einj/protocol.js';
export type { InjectionRequest } from './einj/request.js';
export { openErrorStore, openErrorStoreAsync, type ErrorStore } from './erst/store.js';
export type {
  AerErrorSource,
  BankedErrorSource,
  ErrorNotification,
  ErrorSource,
  ErrorSourceBase,
  GenericErrorSource,
  MachineCheckBank,
} from './hest-sources.js';
export { decodeHest, type Hest } from './hest.js';
export { describeEinj, describeErst, type ActionTableDescription } from './instructions/describe.js';
export { announceApei, announceApeiAsync, type OscAnswer } from './osc.js';
export { mergeResources, subtractResources, type AddressRange, type ResourceSet } from './ranges.js';
export {
  describeErrorInterfaces,
  describeErrorInterfacesAsync,
  type ErrorInterfaces,
  type InterfaceFault,
} from './report.js';
export {
  simulateInjector,
  type InjectedError,
  type SimulatedInjector,
  type SimulatedInjectorOptions,
} from './simulated/injector.js';
export {
  simulateErrorStore,
  type SimulatedErrorStore,
  type SimulatedErrorStoreOptions,
} from './simulated/store.js';
export type { ApeiSimulator } from './simulated/mailbox.js';
export { decodeStatusBlock, type StatusBlock } from './status-block.js';
export type { Severity } from './values.js';
