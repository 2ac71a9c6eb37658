import { isBytes } from '../../core/arguments.js';
import { bytesToText, fromBytes, textToBytes, toBytes } from '../../core/bytes.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import { AmlPackage, type Value } from '../../namespace/data.js';
import type { Places, Sample } from './places.js';
import type { SearchArgument } from './question.js';
import { bytesOf, holdsBytes, integerIn, MAX_BYTES, SIZE, TYPE } from './shadows.js';
import { bitLength, fromInput, type Choices } from './symbolic.js';

/** The numbers that `ObjectType` gives. */
export const ARGUMENT_TYPES: Readonly<Record<string, bigint>> = {
  Integer: 1n,
  String: 2n,
  Buffer: 3n,
  Package: 4n,
};
const { Integer: INTEGER = 0n, String: STRING, Buffer: BUFFER, Package: PACKAGE } = ARGUMENT_TYPES;

/** A free buffer may have up to 4,095 bytes, and a free package up to 63 elements. */
const SIZE_BITS = { bytes: 12, elements: 6 };
const MAX_NESTING = 3;

/** An argument as the search has chosen it. `follow` gives its formulas to the object that a method gets for it. */
export interface ChosenArgument {
  readonly value: AmlArgument;
  follow(places: Places, object: Value | undefined, integerBits: number): Sample;
}

/** Its inputs have the keys `key`, `key#size` and `key#type`, and those of its elements start with `key.`. */
export function chooseArgument(key: string, argument: SearchArgument, choices: Choices): ChosenArgument {
  const { value: start, free, among } = argument;
  const startType = typeOfArgument(start);
  if (!free || startType === undefined) return { value: start, follow: (_, value) => ({ value }) };
  const type = choices.get(`${key}#type`) ?? startType;
  const model = type === startType ? start : undefined;
  const bytes = typeof model === 'string' ? textToBytes(model) : isBytes(model) ? model : undefined;
  const items: readonly (AmlArgument | null)[] | undefined = Array.isArray(model) ? model : undefined;
  // An argument of another type has inputs of its own, since their widths differ.
  const own = `${key}:${type}`;
  const size = Number(choices.get(`${own}#size`) ?? (bytes ?? items)?.length ?? 1);
  const content = choices.get(own) ?? (bytes ? fromBytes(bytes) : (integerIn(model) ?? 0n));
  const elementFreedom = key.split('.').length < MAX_NESTING ? 'type' : 'value';
  const elements = Array.from({ length: type === PACKAGE ? size : 0 }, (_, index) =>
    chooseArgument(`${key}.${index}`, { value: items?.[index] ?? 0, free: elementFreedom }, choices),
  );
  const data = type === STRING || type === BUFFER ? toBytes(content, size) : new Uint8Array();
  // A string ends at its first NUL.
  const text = data.map((byte) => byte || 0x20);
  const input = (name: string, bits: number, value: bigint, allowed?: readonly bigint[]) =>
    fromInput({ key: name, kind: 'argument', bits, value, among: allowed });

  function follow(places: Places, value: Value | undefined, integerBits: number): Sample {
    const { shadows } = places;
    const tracked = type === INTEGER ? input(own, integerBits, content, among) : undefined;
    const holder = tracked ?? value;
    if (typeof holder !== 'object') return { value };
    if (free === 'type')
      shadows.set(holder, TYPE, type, input(`${key}#type`, 3, type, Object.values(ARGUMENT_TYPES)));
    if (free !== 'value' && !tracked) {
      const bits = Math.max(SIZE_BITS[type === PACKAGE ? 'elements' : 'bytes'], bitLength(BigInt(size)));
      shadows.set(holder, SIZE, BigInt(size), input(`${own}#size`, bits, BigInt(size)));
    }
    if (holdsBytes(value)) {
      const count = Math.min(size, MAX_BYTES);
      const all = bytesOf(input(own, count * 8, fromBytes(type === STRING ? text : data)), count);
      shadows.setBytes(value, all);
    } else if (value instanceof AmlPackage) {
      for (const [index, element] of elements.entries()) {
        const held = value.elements[index] as Value | undefined;
        places.put(value, index, held, element.follow(places, held, integerBits));
      }
    }
    return { value, tracked };
  }

  if (type === PACKAGE) return { value: elements.map(({ value }) => value), follow };
  return { value: type === INTEGER ? content : type === STRING ? bytesToText(text) : data, follow };
}

function typeOfArgument(value: AmlArgument): bigint | undefined {
  if (typeof value !== 'object') return typeof value === 'string' ? STRING : INTEGER;
  return isBytes(value) ? BUFFER : Array.isArray(value) ? PACKAGE : undefined;
}
