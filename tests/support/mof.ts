// Builds binary MOFs, as docs/reference/wmi.md describes them.
import { encode, type Term } from './aml.js';

const ABSENT = 0xffff_ffff;

export const uint32 = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
const text = (value: string) => new Uint8Array(Buffer.from(`${value}\0`, 'utf16le'));
const list = (items: Uint8Array[]) => record(uint32(items.length), items);

function record(...parts: Term[]): Uint8Array {
  const body = encode(parts);
  return encode([uint32(body.length + 4), body]);
}

function qualifiers(values: Record<string, string | number>): Uint8Array {
  return list(
    Object.entries(values).map(([name, value]) => {
      const [type, bytes] = typeof value === 'string' ? [8, text(value)] : [3, uint32(value)];
      return record(uint32(type, 0, text(name).length), text(name), bytes);
    }),
  );
}

/** A type that ends with `[]` makes an array. */
export function mofProperty(type: string, name: string, values: Record<string, string | number>): Uint8Array {
  const head = uint32(type.endsWith('[]') ? 0x2000 : 0, 0, ABSENT, text(name).length);
  return record(head, text(name), qualifiers({ ...values, CIMTYPE: type.replace('[]', '') }));
}

export const mofText = (name: string, value: string) =>
  record(uint32(8, 0, text(name).length, ABSENT), text(name), text(value));

/** Each of `groups` is the parameters of one object. */
export function mofMethod(name: string, values: Record<string, string | number>, ...groups: Uint8Array[][]) {
  const { length } = text(name);
  if (groups.length === 0) return record(uint32(0, 0, ABSENT, length), text(name), qualifiers(values));
  const objects = groups.map((group) => record(uint32(ABSENT, 0, list(group).length, 1), list(group)));
  const array = record(uint32(1, groups.length), record(objects));
  return record(uint32(0x200d, 0, length, length + array.length), text(name), array, qualifiers(values));
}

export function mofClass(
  name: string,
  values: Record<string, string>,
  methods: Uint8Array[] = [],
  members: Uint8Array[] = [],
  kind = 0,
) {
  const head = qualifiers(values);
  const properties = list([...members, mofText('__CLASS', name)]);
  const sizes = uint32(0, head.length, head.length + properties.length, kind);
  return record(sizes, head, properties, list(methods));
}

export function expandedMof(...objects: Uint8Array[]): Uint8Array {
  const body = encode(objects);
  return encode([uint32(0x424d4f46, body.length + 20, 1, 1, objects.length), body]);
}

export type Bits = readonly [value: number, width: number];

/** A DoubleSpace stream of these numbers. */
export function stream(codes: readonly Bits[]): Uint8Array {
  const bits = codes.flatMap(([value, width]) => Array.from({ length: width }, (_, at) => (value >> at) & 1));
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => (bytes[at >> 3] = (bytes[at >> 3] ?? 0) | (bit << (at & 7))));
  return encode([uint32(0x01005344), bytes]);
}

export const literals = (bytes: Uint8Array) =>
  Array.from(bytes, (byte): Bits => [((byte & 0x7f) << 2) | (byte & 0x80 ? 1 : 2), 9]);

export function packMof(expanded: Uint8Array): Uint8Array {
  const packed = stream(literals(expanded));
  return encode([uint32(0x424d4f46, 1, packed.length, expanded.length), packed]);
}

export const FAN_GUID = '12345678-9abc-def0-1122-334455667788';

export const FAN_MOF = expandedMof(
  mofClass('Fan', { Description: 'Lüfter\x1b', GUID: `{${FAN_GUID.toUpperCase()}}` }, [
    mofMethod('GetSpeed', { WmiMethodId: 1, Description: 'Reads the speed' }, [
      mofProperty('uint16', 'Speed', { out: 1, ID: 0 }),
    ]),
    mofMethod('SetSpeed', { WmiMethodId: 0x8000_0002 }),
  ]),
  mofClass('AnInstance', {}, [], [], 1),
  mofClass('Base', {}),
);
