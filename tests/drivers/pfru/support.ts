import { AmlError, boot } from '../../../src/index.js';
import {
  buildCapsule,
  openTelemetry,
  openUpdater,
  simulatePlatform,
} from '../../../src/drivers/pfru/index.js';
import type { CapsuleOptions, SimulatedPlatformOptions } from '../../../src/drivers/pfru/index.js';
import { bootSample, fixtureTables } from '../../support/fixtures.js';

export const PLATFORM_ID = '11111111-2222-3333-4444-555555555555';
export const OTHER_GUID = '99999999-2222-3333-4444-555555555555';

/** With the same versions as the standalone fixture. */
export function simulated(options: SimulatedPlatformOptions = {}) {
  const acpi = bootSample();
  const versions = { firmwareVersion: 7, codeRuntimeVersion: 10, driverRuntimeVersion: 20, driverSvn: 3 };
  const platform = simulatePlatform(acpi, {
    ...versions,
    platformId: PLATFORM_ID,
    bufferSize: 0x400,
    ...options,
  });
  return { acpi, platform, updater: openUpdater(acpi), telemetry: openTelemetry(acpi) };
}

export function standalone() {
  const acpi = boot(fixtureTables('pfru/standalone').slice(0, 1));
  return { acpi, updater: openUpdater(acpi), telemetry: openTelemetry(acpi) };
}

export function capsule(options: Partial<CapsuleOptions> = {}) {
  return buildCapsule({ platformId: PLATFORM_ID, runtimeVersion: 11, ...options });
}

export function failureOf(action: () => unknown): AmlError {
  try {
    action();
  } catch (error) {
    if (error instanceof AmlError) return error;
    throw error;
  }
  throw new Error('nothing was thrown');
}
