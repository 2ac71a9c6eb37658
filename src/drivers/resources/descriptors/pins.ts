import { hex } from '../../../core/text.js';
import type { DescriptorReader } from './reader.js';
import { IO_RESTRICTIONS, POLARITIES, PULLS, TRIGGERS } from '../keywords.js';
import type { PinPull, Resource } from '../resource.js';

// GPIO connections and the pin descriptors (ACPI 6.5, 6.4.3.8.1 and 6.4.3.9 to 6.4.3.13).

export function gpio(r: DescriptorReader): Resource {
  const type = r.uint(4);
  if (type > 1)
    throw r.fail('AE_AML_INVALID_RESOURCE_TYPE', `has the unknown GPIO connection type ${hex(type, 2)}`);
  const parts = new Parts(r, 19);
  const common = {
    pins: parts.pins(14, 17),
    source: parts.source(16, 17),
    consumer: r.flag(5, 0),
    shared: r.flag(7, 3),
    wake: r.flag(7, 4),
    pull: pull(r, 9),
    debounce: r.uint(12, 2),
    vendorData: parts.vendorData(),
  };
  if (type === 1) {
    return {
      kind: 'GpioIo',
      ...common,
      restriction: r.keyword(IO_RESTRICTIONS, 7, 0, 2),
      driveStrength: r.uint(10, 2),
    };
  }
  return {
    kind: 'GpioInt',
    ...common,
    trigger: r.keyword(TRIGGERS, 7, 0, 1),
    polarity: r.keyword(POLARITIES, 7, 1, 2),
  };
}

export function pinFunction(r: DescriptorReader): Resource {
  const parts = new Parts(r, 14);
  return {
    kind: 'PinFunction',
    pins: parts.pins(9, 12),
    source: parts.source(11, 12),
    // A PinFunction descriptor has no consumer bit, and is always a consumer.
    consumer: true,
    shared: r.flag(4, 0),
    pull: pull(r, 6),
    function: r.uint(7, 2),
    vendorData: parts.vendorData(),
  };
}

export function pinConfig(r: DescriptorReader): Resource {
  const parts = new Parts(r, 16);
  return {
    kind: 'PinConfig',
    pins: parts.pins(11, 14),
    source: parts.source(13, 14),
    ...usage(r),
    ...setting(r),
    vendorData: parts.vendorData(),
  };
}

export function pinGroup(r: DescriptorReader): Resource {
  const parts = new Parts(r, 10);
  return {
    kind: 'PinGroup',
    pins: parts.pins(6, 8),
    label: parts.text('a label', 8),
    consumer: r.flag(4, 0),
    vendorData: parts.vendorData(),
  };
}

export function pinGroupFunction(r: DescriptorReader): Resource {
  const parts = new Parts(r, 13);
  return {
    kind: 'PinGroupFunction',
    source: parts.source(8, 9),
    label: parts.text('a label', 11),
    ...usage(r),
    function: r.uint(6, 2),
    vendorData: parts.vendorData(),
  };
}

export function pinGroupConfig(r: DescriptorReader): Resource {
  const parts = new Parts(r, 16);
  return {
    kind: 'PinGroupConfig',
    source: parts.source(11, 12),
    label: parts.text('a label', 14),
    ...usage(r),
    ...setting(r),
    vendorData: parts.vendorData(),
  };
}

const usage = (r: DescriptorReader) => ({ consumer: r.flag(4, 1), shared: r.flag(4, 0) });
const setting = (r: DescriptorReader) => ({ configType: r.uint(6), configValue: r.uint(7, 4) });

function pull(r: DescriptorReader, offset: number): PinPull {
  const value = r.uint(offset);
  return PULLS[value] ?? value;
}

/**
 * Reads the variable-length parts of a descriptor. Each `field` argument is the position of the 16-bit offset
 * that points to a part.
 */
class Parts {
  readonly #reader: DescriptorReader;
  readonly #vendorField: number;
  readonly #vendorLength: number;

  /** The vendor data's offset and length are always the last of the fixed fields. */
  constructor(reader: DescriptorReader, vendorField: number) {
    this.#reader = reader;
    this.#vendorField = vendorField;
    this.#vendorLength = reader.uint(vendorField + 2, 2);
    const revision = reader.uint(3);
    reader.canonicalOnlyIf(revision === 1);
  }

  /** The pin table has no length field, so it ends where the next part starts. */
  pins(field: number, nextField: number): number[] {
    const start = this.#offset('a pin table', field);
    const size = this.#reader.uint(nextField, 2) - start;
    if (size < 0)
      throw this.#reader.fail('AE_AML_BAD_RESOURCE_LENGTH', 'has a pin table that ends before it starts');
    return this.#reader.numbers('a pin table', start, size >> 1, 2);
  }

  text(what: string, field: number): string {
    return this.#reader.text(what, this.#offset(what, field));
  }

  source(indexOffset: number, field: number) {
    return { path: this.text('a resource source', field), index: this.#reader.uint(indexOffset) };
  }

  vendorData(): Uint8Array {
    const length = this.#vendorLength;
    // Without vendor data the offset is not checked, because some compilers leave it 0.
    const offset = length
      ? this.#offset('vendor data', this.#vendorField)
      : this.#reader.uint(this.#vendorField, 2);
    return this.#reader.part('vendor data', offset, length);
  }

  #offset(what: string, field: number): number {
    const offset = this.#reader.uint(field, 2);
    if (offset >= this.#vendorField + 4) return offset;
    throw this.#reader.fail(
      'AE_AML_BAD_RESOURCE_LENGTH',
      `has ${what} at byte ${offset}, among its fixed fields`,
    );
  }
}
