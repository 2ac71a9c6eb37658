// Every export is a promise: docs/reference/api.md lists them. A file that is exported with `*` holds only public types.
export { Acpi, boot } from './machine/acpi.js';
export { AmlError, type CallSite, type Diagnostic, type FrameVariable, type Phase } from './core/error.js';
export { decodeEisaId, decodeUuid, encodeUuid } from './core/identifiers.js';
export { DEFAULT_LIMITS, type Limits } from './core/limits.js';
export type { SourceLine, SourceMap } from './core/source-map.js';
export type { StatusCode } from './core/status.js';
export type { Cancellable } from './core/cancellation.js';
export type { Mock, MockFunction, MockOptions } from './machine/instruments/mocks.js';
export type { FieldLayout, NamespaceView, NodeInfo, NodeType } from './machine/views/namespace-view.js';
export type { AcpiOptions } from './machine/options.js';
export type { SleepOptions } from './machine/views/sleep.js';
export type * from './machine/kernel/options.js';
export type { Guess, GuessListener } from './machine/guess/guesses.js';
export type { Explanation } from './machine/faults/explain.js';
export type { DiagnosticListener } from './machine/faults/diagnostics.js';
export type { Snapshot } from './machine/instruments/snapshots.js';
export type {
  DetailedTraceEvent,
  DetailedTraceListener,
  DetailedTraceOptions,
  TraceDetail,
  TraceEvent,
  TraceListener,
  TraceOptions,
  TracePayload,
  TracePosition,
} from './machine/instruments/tracing.js';
export type { AmlArgument, AmlValue, ObjectReference } from './interpreter/values/host-values.js';
export type { DialectName } from './interpreter/dialect.js';
export { DEFAULT_OSI, LINUX_OSI } from './namespace/predefined.js';
export type { KnownState, MemoryImage, StateFile } from './hardware/saved/known-state.js';
export type { HardwareFill } from './hardware/simulated.js';

export type { TableId, TablesView } from './machine/views/tables-view.js';
export type { TableOverride } from './tables/admission.js';
export type { Ecdt } from './tables/layouts/ecdt.js';
export type { Fadt, FadtRegisterBlock } from './tables/layouts/fadt.js';
export type { GenericAddress } from './tables/layouts/gas.js';
export type { TableInput, TableSource } from './tables/files/input.js';
export type { TableEvent } from './tables/manager.js';
export type { TableInfo, TableOrder, TableState } from './tables/table.js';
export type { TableHeader } from './tables/layouts/header.js';
export type { TableOrigin } from './tables/content.js';

export type { Access, RegionHandler, RegionInfo } from './events/regions/handler.js';
export type { AccessListener } from './events/regions/watched-channel.js';
export type { AccessWidth, HardwareRange } from './machine/views/hardware-range.js';
export type {
  HardwareLocation,
  HardwareView,
  PassedAccess,
  RangeLocation,
  RegisterLocation,
} from './machine/views/hardware-view.js';
export type { HandlerOptions, RegionsView } from './machine/views/regions-view.js';
export type { PhysicalMemory, RemoteMemory } from './hardware/physical-memory.js';
export type * from './hardware/requests.js';
export { Space, type PciAddress } from './core/spaces.js';

export type { WakeDevice } from './events/device-events.js';
export type {
  BlockGpe,
  EventHandler,
  EventSource,
  FixedEvent,
  GpeTrigger,
} from './events/interrupts/lines.js';
export type { Notification, NotifyListener } from './events/notifications.js';
export type { PowerState } from './events/power/power-objects.js';
export type {
  DevicePowerInfo,
  DevicePowerView,
  PowerResourceInfo,
} from './machine/views/device-power-view.js';
export type { EventInfo, EventsView } from './machine/views/events-view.js';

export { decodeResources } from './drivers/resources/decode.js';
export { describeResource } from './drivers/resources/describe.js';
export {
  findDevices,
  findDevicesAsync,
  listDevices,
  listDevicesAsync,
  type DeviceInfo,
  type DeviceStatus,
} from './drivers/devices/devices.js';
export { callDsm, callDsmAsync, dsmFunctions, dsmFunctionsAsync } from './drivers/devices/dsm.js';
export { formatResources } from './drivers/resources/format.js';
export type { Member } from './drivers/members/member.js';
export { decodeMembers } from './drivers/members/members.js';
export {
  findHiddenNames,
  findReferences,
  type Reference,
  type ReferenceAddress,
  type ReferenceOptions,
} from './tools/references.js';
export type * from './drivers/resources/resource.js';
export type { ResourceKeyword } from './drivers/resources/keywords.js';
export { decodeRouting, type PciRoute } from './drivers/devices/routing.js';
export {
  listWmi,
  listWmiAsync,
  type WmiBlock,
  type WmiDevice,
  type WmiMethod,
} from './drivers/wmi/blocks.js';
export type { MofMember } from './drivers/wmi/members.js';
export { decodeMof, type MofClass, type MofMethod } from './drivers/wmi/mof.js';

export {
  disassemble,
  disassembleMethod,
  disassembleStatement,
  disassembleTable,
  type Listing,
  type ListingOptions,
  type NameSpan,
} from './tools/disassembler/index.js';

export { Debugger } from './tools/debugger/debugger.js';
export type * from './tools/debugger/types.js';
export type { StepKind } from './tools/debugger/stepping.js';
export type { ReferenceKind } from './analysis/references/mentions.js';
export type { ReferenceRelation } from './analysis/references/index.js';
export type { HiddenName } from './machine/faults/cause.js';
