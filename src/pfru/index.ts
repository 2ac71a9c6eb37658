export { buildCapsule, type CapsuleOptions } from './build-capsule.js';
export type { DeviceOptions } from './device.js';
export { CapsuleRefusedError, PfruStatusError, type Refusal } from './errors.js';
export { parseCapsule, type Capsule, type CapsuleImage, type RuntimeUpdate } from './parse-capsule.js';
export { SimulatedFailure } from './platform/management-mode.js';
export type { PlatformOptions } from './platform/settings.js';
export { simulatePlatform, type PlatformFunction, type SimulatedPlatform } from './platform/simulate.js';
export { PfruStatus, type LogLevel, type LogType, type UpdateKind } from './protocol.js';
export {
  findTelemetry,
  openTelemetry,
  type Log,
  type LogChunk,
  type LogInfo,
  type Telemetry,
} from './telemetry.js';
export {
  findUpdaters,
  openUpdater,
  type Capability,
  type CommunicationBuffer,
  type Updater,
  type UpdateTimes,
  type Versions,
} from './updater.js';
