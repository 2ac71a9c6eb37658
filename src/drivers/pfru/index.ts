export { buildCapsule, type CapsuleOptions } from './build-capsule.js';
export type { ImageHeaderVersion } from './capsule-layout.js';
export { decodeCapsule, type Capsule, type CapsuleImage, type RuntimeUpdate } from './decode-capsule.js';
export type { DeviceOptions, PfruDevice } from './device.js';
export { CapsuleRefusedError, PfruStatusError, type Refusal } from './errors.js';
export { SimulatedFailure } from './platform/management-mode.js';
export type { SimulatedPlatformOptions } from './platform/settings.js';
export { simulatePlatform, type PlatformFunction, type SimulatedPlatform } from './platform/simulate.js';
export { PfruStatus, type LogLevel, type LogType, type MemoryRange, type UpdateKind } from './protocol.js';
export {
  findTelemetry,
  findTelemetryAsync,
  openTelemetry,
  openTelemetryAsync,
  type Log,
  type LogInfo,
  type Telemetry,
} from './telemetry.js';
export {
  findUpdaters,
  findUpdatersAsync,
  openUpdater,
  openUpdaterAsync,
  type Capability,
  type Updater,
  type UpdateTimes,
  type Versions,
} from './updater.js';
