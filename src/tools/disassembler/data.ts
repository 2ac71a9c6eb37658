import type { NameEntry } from '../../analysis/names.js';
import { constantValue } from '../../analysis/terms.js';
import { bytesToText } from '../../core/bytes.js';
import { decodeEisaId, decodeUuid, UUID_SIZE } from '../../core/identifiers.js';
import { formatSegment } from '../../core/name.js';
import { quote } from '../../core/text.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { formatNamedResources } from '../../drivers/resources/format.js';
import { braces, byteRows, indent } from './layout.js';

type DataNames = readonly (string | undefined)[];

/**
 * Formats a `Buffer` term, as an ASL macro if one produces these bytes. `size` is the text of its size
 * operand, and `names` are those of its resource descriptors.
 */
export function formatBuffer(
  term: Term,
  size: string,
  bytes: Uint8Array,
  level: number,
  names: DataNames,
): string {
  const data = bytes.subarray(term.listStart, term.end);
  const macro =
    constantValue(term.operand(0)) === data.length ? asMacro(term, data, level, names) : undefined;
  if (macro !== undefined) return macro;

  const text = /^([ -~]{4,})\0$/.exec(bytesToText(data))?.[1];
  const rows = text === undefined ? byteRows(data) : [quote(text)];
  return `Buffer (${size})${rows.length === 1 ? ` { ${rows.join()} }` : braces(rows, level)}`;
}

function asMacro(term: Term, data: Uint8Array, level: number, names: DataNames): string | undefined {
  if (data.length === UUID_SIZE && isUsedAsUuid(term, data)) return `ToUUID ("${decodeUuid(data)}")`;
  const resources = formatNamedResources(data, names)?.map((macro) =>
    macro.replaceAll('\n', `\n${indent(level + 1)}`),
  );
  if (resources) return `ResourceTemplate ()${braces(resources, level, '')}`;
  const wide = bytesToText(data);
  if (wide.length < 8 || !wide.endsWith('\0\0\0') || wide.length % 2 !== 0) return undefined;
  const isWide = data
    .subarray(0, -2)
    .every((byte, at) => (at % 2 ? byte === 0 : byte >= 0x20 && byte < 0x7f));
  return isWide ? `Unicode (${quote(wide.replaceAll('\0', ''))})` : undefined;
}

function isUsedAsUuid(term: Term, data: Uint8Array): boolean {
  const { parent } = term;
  if (parent?.opcode === OPCODES.LEqual) return true;
  const isArgument = parent?.opcode === OPCODES.Call;
  if (isArgument && parent.operands[1] === term && ['_DSM', '_OSC'].includes(lastName(parent))) return true;
  // Other arguments and package elements, as in a _DSD, count only with a valid RFC 4122 version and variant.
  return (isArgument || term.role === 'element') && /^.{14}[1-5].{4}[89ab]/.test(decodeUuid(data));
}

/** `EisaId ("PNP0A03")`, where a `DWordConst` is the value of a `_HID` or `_CID`. */
export function asEisaId(term: Term, scope: NameEntry): string | undefined {
  const owner = term.role === 'element' ? term.parent?.parent : term.parent;
  const isReturned = owner?.opcode === OPCODES.Return;
  const name = isReturned ? scope.name : owner?.opcode === OPCODES.Name ? lastName(owner) : '';
  if (name !== '_HID' && name !== '_CID') return undefined;
  const value = term.immediate(0);
  const id = decodeEisaId(value);
  // Bit 7 is reserved, and the text would lose it.
  return (value & 0x80) === 0 && /^[A-Z]{3}/.test(id) ? `EisaId ("${id}")` : undefined;
}

function lastName(term: Term): string {
  const segment = term.operand(0).name.segments.at(-1);
  return segment === undefined ? '' : formatSegment(segment);
}
