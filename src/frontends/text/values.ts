import { MAX_DEPTH, MAX_SIZE } from '../../core/expression-parser.js';
import { UUID_SIZE } from '../../core/identifiers.js';
import { hex, printable, quote } from '../../core/text.js';
import {
  AmlError,
  decodeEisaId,
  decodeMembers,
  decodeResources,
  decodeRouting,
  decodeUuid,
  describeResource,
  formatResources,
  type AmlValue,
  type Member,
} from '../../index.js';

const LINE_WIDTH = 80;
const BYTES_PER_LINE = 16;
const BRIEF_WIDTH = 100;
const MAX_INDENT = 64;
/** A longer value does not push the comments of its neighbours to the right. */
const MAX_ALIGNED_WIDTH = 24;
/** A package element counts as this many bytes, as it does for `limits.objectSize`. */
const ELEMENT_SIZE = 8;
const EISA_ID_BITS = 0xffff_ff7fn;
const TEMPLATE_NAMES = ['_CRS', '_PRS', '_DMA', '_AEI'];

type ShownElement = AmlValue | null | undefined;

/** Like `formatValue`, but decoded where the name says what the value means. */
export function formatResult(path: string, value: AmlValue | undefined): string {
  checkFitsOutput(value);
  const name = path.toUpperCase().replace(/^.*[.\\^]/, '');
  try {
    return decode(name, value) ?? formatValue(value);
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    return `${formatValue(value)} // not a valid ${name}: ${printable(error.reason)}`;
  }
}

/** Formats a value on one line, and truncates it if it is long. A huge value costs no more than a small one. */
export function formatBrief(value: ShownElement): string {
  let text = '';
  for (const piece of briefPieces(value)) {
    text += piece;
    if (text.length > BRIEF_WIDTH) return `${text.slice(0, BRIEF_WIDTH)}...`;
  }
  return text;
}

function* briefPieces(value: ShownElement): Generator<string> {
  if (!(value instanceof Uint8Array) && !Array.isArray(value)) {
    yield formatValue(typeof value === 'string' ? value.slice(0, BRIEF_WIDTH) : value);
    return;
  }
  yield `${Array.isArray(value) ? 'Package' : 'Buffer'} (${value.length}) {`;
  for (const [index, item] of value.entries()) {
    yield index === 0 ? ' ' : ', ';
    yield* typeof item === 'number' ? [hex(item, 2)] : briefPieces(item);
  }
  yield value.length === 0 ? '}' : ' }';
}

function decode(name: string, value: AmlValue | undefined): string | undefined {
  const members = decodeMembers(name, value);
  if (members?.length) return formatMembers(members, '');
  if (value instanceof Uint8Array) return formatTemplate(value, TEMPLATE_NAMES.includes(name));
  if (!Array.isArray(value)) return name === '_HID' || name === '_CID' ? formatId(value) : undefined;
  const packageOf = (format: (element: ShownElement) => string) =>
    block(`Package (${value.length})`, value.map(format), '');
  if (name === '_CID') return packageOf(formatId);
  if (name === '_DSD') return packageOf(formatUuid);
  return name === '_PRT' && value.length > 0 ? formatRouting(value) : undefined;
}

/** Formats a package with a comment for each element. */
function formatMembers(members: readonly Member[], indent: string, title = ''): string {
  const inner = `${indent}  `;
  const rows = members.map((member) => ({ member, text: `${formatValue(member.value, inner)},` }));
  const width = rows.reduce(
    (widest, { text }) => (text.length > MAX_ALIGNED_WIDTH ? widest : Math.max(widest, text.length)),
    0,
  );
  const lines = rows.flatMap(({ member: { name, value, meaning, members: parts }, text }) => {
    if (!parts) return [`${text.padEnd(width)} // ${name}${meaning === undefined ? '' : `: ${meaning}`}`];
    if (Array.isArray(value)) return [`${formatMembers(parts, inner, ` // ${name}`)},`];
    return [...parts.map((part) => `// ${part.name}: ${part.meaning ?? formatValue(part.value)}`), text];
  });
  return `Package (${members.length}) {${title}\n${lines.map((line) => `${inner}${line}\n`).join('')}${indent}}`;
}

function formatTemplate(bytes: Uint8Array, expected: boolean): string | undefined {
  const macros = formatResources(bytes);
  if (macros?.length === 0) return expected ? 'ResourceTemplate () {}' : undefined;
  if (macros) return `ResourceTemplate () {\n${macros.join('\n').replace(/^/gm, '  ')}\n}`;
  if (!expected) return undefined;
  // No ASL macros produce exactly these bytes, so any resources that decode are shown as comments.
  const comments = decodeResources(bytes).map((resource) => `// ${describeResource(resource)}`);
  return [...comments, formatValue(bytes)].join('\n');
}

function formatId(id: ShownElement): string {
  const text = typeof id === 'bigint' && (id & ~EISA_ID_BITS) === 0n ? decodeEisaId(id) : '';
  return /^[A-Z]{3}/.test(text) ? `EisaId (${quote(text)})` : formatValue(id, '  ');
}

function formatUuid(value: ShownElement): string {
  const isUuid = value instanceof Uint8Array && value.length === UUID_SIZE;
  return isUuid ? `ToUUID (${quote(decodeUuid(value))})` : formatValue(value, '  ');
}

function formatRouting(table: AmlValue): string {
  return decodeRouting(table)
    .map((route) => {
      const target = route.link === undefined ? `GSI ${route.gsi}` : `${route.link}, index ${route.index}`;
      const only = route.function === undefined ? '' : ` function ${route.function}`;
      return `device ${hex(route.device, 2)}${only} ${route.pin} -> ${target}`;
    })
    .join('\n');
}

/** Formats a value as ASL writes it. */
export function formatValue(value: ShownElement, indent = ''): string {
  if (value === undefined) return '(no value)';
  if (value === null) return '(empty)';
  if (typeof value === 'bigint') return hex(value);
  if (typeof value === 'string') return quote(value);
  if (value instanceof Uint8Array) return block(`Buffer (${value.length})`, byteLines(value), indent);
  if (!Array.isArray(value)) return value.path;
  const elements = value.map((element) => formatValue(element, `${indent}  `.slice(0, MAX_INDENT)));
  return block(`Package (${value.length})`, elements, indent);
}

function byteLines(bytes: Uint8Array): string[] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) => {
    const row = bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    return Array.from(row, (byte) => hex(byte, 2)).join(', ');
  });
}

function block(head: string, items: readonly string[], indent: string): string {
  if (items.length === 0) return `${head} {}`;
  const line = `${head} { ${items.join(', ')} }`;
  if (indent.length + line.length <= LINE_WIDTH) return line;
  return `${head} {\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}}`;
}

export function fitsOutput(value: ShownElement): boolean {
  return sizeOf(value, 0) <= MAX_SIZE;
}

export function checkFitsOutput(value: ShownElement): void {
  if (fitsOutput(value)) return;
  const bounds = `${MAX_SIZE} bytes, in packages at most ${MAX_DEPTH} deep`;
  throw new AmlError('AE_LIMIT', `the value is too large to print: the command prints at most ${bounds}`);
}

function sizeOf(value: ShownElement, depth: number): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length;
  if (!Array.isArray(value)) return typeof value === 'object' ? (value?.path.length ?? 0) : 0;
  if (depth === MAX_DEPTH) return Infinity;
  return value.reduce((size, element) => size + ELEMENT_SIZE + sizeOf(element, depth + 1), 0);
}
