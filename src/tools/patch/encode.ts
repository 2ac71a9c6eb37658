// Writes the few parts of AML that a patch needs without a compiler (ACPI 6.5, 20.2).
import { badArgument, checkUint64, isBytes } from '../../core/arguments.js';
import { intToBytes, textToBytes, toBytes } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { MAX_DEPTH } from '../../core/expression-parser.js';
import { MAX_UINT64 } from '../../core/integer.js';
import { paddedSegment, parseHostPath } from '../../core/name.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import type { Integers } from '../../interpreter/values/integers.js';
import { OPCODES, type Opcode } from '../../parser/opcodes.js';

/** The greatest PkgLength that one to four bytes hold. */
const MAX_LENGTHS = [0x3f, 0xfff, 0xf_ffff, 0xfff_ffff];
const CONSTANTS = [
  [1, OPCODES.ByteConst],
  [2, OPCODES.WordConst],
  [4, OPCODES.DWordConst],
  [8, OPCODES.QWordConst],
] as const;

export function joinBytes(parts: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Encodes the length of `contents` bytes, in at least `least` bytes. A PkgLength counts itself too. */
export function encodePkgLength(contents: number, least = 1): Uint8Array {
  const size = MAX_LENGTHS.findIndex((max, i) => i + 1 >= least && contents + i + 1 <= max) + 1;
  if (size === 0) throw new AmlError('AE_LIMIT', `${contents} bytes are more than a term of AML can hold`);
  const length = contents + size;
  if (size === 1) return Uint8Array.of(length);
  return joinBytes([[((size - 1) << 6) | (length & 0xf)], intToBytes(length >> 4, size - 1)]);
}

/** Encodes a `Name`'s value. An Integer keeps the size of the `former` constant if it fits, so that nothing moves. */
export function encodeValue(value: AmlArgument, integers: Integers, former?: Opcode, depth = 0): Uint8Array {
  if (typeof value === 'number' || typeof value === 'bigint')
    return encodeInteger(checkUint64('the value', value), integers, former);
  if (typeof value === 'string') {
    if (/[\0\u0100-\uffff]/.test(value)) throw badArgument('a string', 'of bytes other than 0', value);
    return joinBytes([[OPCODES.String.code], textToBytes(value), [0]]);
  }
  if (isBytes(value)) return sized(OPCODES.Buffer, [encodeValue(value.length, integers), value]);
  if (!Array.isArray(value)) {
    if (depth > 0 && value instanceof Object && 'path' in value) return encodePath(value.path);
    throw badArgument('the value', 'an Integer, a String, a Buffer or a Package', value);
  }
  if (depth > MAX_DEPTH) throw new AmlError('AE_LIMIT', 'the package is nested too deeply');
  const all = Array.from<AmlArgument | null | undefined>(value);
  const elements = all.slice(0, all.findLastIndex((element) => element !== null) + 1).map((element) => {
    if (element !== null && element !== undefined)
      return encodeValue(element, integers, undefined, depth + 1);
    throw new AmlError('AE_BAD_PARAMETER', 'only the last elements of a package can be left without a value');
  });
  return all.length <= 0xff
    ? sized(OPCODES.Package, [[all.length], ...elements])
    : sized(OPCODES.VarPackage, [encodeValue(all.length, integers), ...elements]);
}

function encodeInteger(value: bigint, { ones, bits }: Integers, former: Opcode | undefined): Uint8Array {
  if (value === MAX_UINT64) return Uint8Array.of(OPCODES.Ones.code);
  if (value > ones) throw badArgument('the value', `within the machine's ${bits} bits`, value);
  const least = CONSTANTS.find(([, opcode]) => opcode === former)?.[0] ?? 0;
  if (least === 0 && value <= 1n) return Uint8Array.of(value ? OPCODES.One.code : OPCODES.Zero.code);
  const [size, { code }] =
    CONSTANTS.find(([bytes]) => bytes >= least && value >> BigInt(8 * bytes) === 0n) ?? CONSTANTS[3];
  return joinBytes([[code], toBytes(value, size)]);
}

/** The host's paths start at the root. After it come the null name, or the prefix for two or more segments. */
function encodePath(path: unknown): Uint8Array {
  const { segments } = parseHostPath(path);
  const prefix = ['\0', '', '.'][segments.length] ?? `/${String.fromCharCode(segments.length)}`;
  return textToBytes(`\\${prefix}${segments.map(paddedSegment).join('')}`);
}

function sized({ code }: Opcode, parts: readonly ArrayLike<number>[]): Uint8Array {
  const contents = joinBytes(parts);
  return joinBytes([[code], encodePkgLength(contents.length), contents]);
}
