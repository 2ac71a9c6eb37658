export { readBootErrors, readBootErrorsAsync, type BootErrorOptions, type BootErrors } from './bert.js';
export { formatRecord, formatStatusBlock } from './records/format.js';
export type { FieldValue } from './records/layouts.js';
export type { ErrorSection } from './records/sections.js';
export {
  buildRecord,
  decodeRecord,
  type ErrorRecord,
  type RecordOptions,
  type SectionOptions,
} from './records/cper.js';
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
} from './hest/sources.js';
export { decodeHest, type Hest } from './hest/table.js';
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
export { decodeStatusBlock, type StatusBlock } from './records/status-block.js';
export type { Severity } from './values.js';
