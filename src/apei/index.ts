export {
  buildRecord,
  readRecord,
  type ErrorRecord,
  type RecordOptions,
  type SectionOptions,
} from './cper.js';
export type { ErrorSection } from './cper-sections.js';
export type { Severity } from './cper-values.js';
export { openInjector, type Injector } from './einj/injector.js';
export type { ErrorTypeName } from './einj/protocol.js';
export type { InjectionRequest } from './einj/request.js';
export { openErrorStore, type ErrorStore } from './erst/store.js';
export { describeEinj, describeErst, type ActionTableDescription } from './instructions/describe.js';
export { readActionTable, type ActionEntry, type ActionTable } from './instructions/table.js';
export { mergeResources, subtractResources, type Range, type ResourceSet } from './ranges.js';
export {
  simulateInjector,
  type InjectedError,
  type SimulatedInjector,
  type SimulatedInjectorOptions,
} from './simulated/injector.js';
export {
  simulateErrorStore,
  type SimulatedErrorStore,
  type SimulatedStoreOptions,
} from './simulated/store.js';
export { formatRecord, formatStatusBlock } from './cper-format.js';
export { readStatusBlock, type StatusBlock } from './status-block.js';
export { readBert, readBootErrors, type BootErrorRegion, type BootErrors } from './bert.js';
export { readHest, type Hest } from './hest.js';
export type { ErrorNotification, ErrorSource, MachineCheckBank } from './hest-sources.js';
export { announceApei, type OscAnswer } from './osc.js';
export { describeErrorInterfaces, type ErrorInterfaces, type InterfaceFault } from './report.js';
