// The calls of the public interface that clients are made of, each as a step that has both forms.
import type { Acpi } from '../machine/acpi.js';
import type { AccessWidth, HardwareRange } from '../machine/views/hardware-range.js';
import type { RangeLocation } from '../machine/views/hardware-view.js';
import { Space } from '../core/spaces.js';
import { step, type Steps } from '../core/steps.js';
import type { AmlArgument, AmlValue } from '../interpreter/values/host-values.js';

export function evaluating(acpi: Acpi, path: string, ...args: AmlArgument[]): Steps<AmlValue | undefined> {
  return step(
    () => acpi.evaluate(path, ...args),
    (signal) => acpi.evaluateAsync(path, ...args, { signal }),
  );
}

export function* openRange(acpi: Acpi, location: RangeLocation): Steps<OpenRange> {
  const range = yield* step(
    () => acpi.hardware.open(location),
    (signal) => acpi.hardware.openAsync(location, { signal }),
  );
  return new OpenRange(range);
}

type MemoryLocation = Pick<RangeLocation, 'address' | 'length' | 'scope'>;

export function openMemory(acpi: Acpi, location: MemoryLocation): Steps<OpenRange> {
  return openRange(acpi, { space: Space.SystemMemory, ...location });
}

/** Opens a range of memory, passes it to `use`, and closes it again. */
export function* withMemory<T>(
  acpi: Acpi,
  location: MemoryLocation,
  use: (range: OpenRange) => Steps<T>,
): Steps<T> {
  const range = yield* openMemory(acpi, location);
  try {
    return yield* use(range);
  } finally {
    range.close();
  }
}

export class OpenRange {
  constructor(private readonly range: HardwareRange) {}

  read(offset: number, width: AccessWidth): Steps<bigint> {
    return step(
      () => this.range.read(offset, width),
      (signal) => this.range.readAsync(offset, width, { signal }),
    );
  }

  write(offset: number, width: AccessWidth, value: bigint | number): Steps<void> {
    return step(
      () => this.range.write(offset, width, value),
      (signal) => this.range.writeAsync(offset, width, value, { signal }),
    );
  }

  readBytes(offset: number, length: number): Steps<Uint8Array> {
    return step(
      () => this.range.readBytes(offset, length),
      (signal) => this.range.readBytesAsync(offset, length, { signal }),
    );
  }

  writeBytes(offset: number, bytes: Uint8Array): Steps<void> {
    return step(
      () => this.range.writeBytes(offset, bytes),
      (signal) => this.range.writeBytesAsync(offset, bytes, { signal }),
    );
  }

  close(): void {
    this.range.close();
  }
}
