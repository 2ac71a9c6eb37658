import { append } from '../../../core/collections.js';
import { formatSite } from '../../../core/error.js';
import { ancestry, lastName, parentOf } from '../../../core/paths.js';
import { spaceName } from '../../../core/spaces.js';
import { hex, plural, printable, quote } from '../../../core/text.js';
import {
  AmlError,
  findHiddenNames,
  type Acpi,
  type AmlValue,
  type HiddenName,
  type NodeInfo,
  type NodeType,
} from '../../../index.js';
import { jsonLine, valueToJson } from '../json.js';
import type { Output } from '../output.js';
import { matcher } from '../pattern.js';
import { fitsOutput, formatBrief, formatResult } from '../values.js';

export interface NamespaceFilter {
  readonly path?: string | undefined;
  /** One type, or several joined by commas, in any letter case. */
  readonly type?: string | undefined;
  readonly pattern?: string | undefined;
  /** Levels below `path`. */
  readonly depth?: number | undefined;
}

const TYPES = Object.keys({
  ...{ Scope: 0, Device: 0, Processor: 0, ThermalZone: 0, PowerResource: 0, Method: 0 },
  ...{ Integer: 0, String: 0, Buffer: 0, Package: 0, Reference: 0, Alias: 0 },
  ...{ OperationRegion: 0, FieldUnit: 0, BufferField: 0, Mutex: 0, Event: 0 },
} satisfies Record<NodeType, 0>);
const TYPE_WIDTH = Math.max(...TYPES.map((type) => type.length));

/** A tree, or full paths when a type or pattern picks nodes out of it. */
export function showNamespace(acpi: Acpi, out: Output, filter: NamespaceFilter = {}): void {
  const { path, type, pattern, depth = Infinity } = filter;
  const types = type === undefined ? TYPES : parseTypes(type);
  const matches = matcher(pattern);
  const all = [...acpi.namespace.walk(path)];
  const start = all[0]?.path ?? '\\';
  const top = levelOf(start);
  const nodes = all.filter(
    (node) => levelOf(node.path) - top <= depth && types.includes(node.type) && matches(node),
  );
  const existing = new Set(all.map(({ path }) => path));
  // Without a pattern, a hidden device stands for all that it holds.
  const hidden = (type === undefined ? findHiddenNames(acpi) : []).filter(
    ({ path }) =>
      ancestry(path).includes(start) &&
      levelOf(path) - top <= depth &&
      (pattern === undefined ? existing.has(parentOf(path)) : matches({ path, name: lastName(path) })),
  );
  if (out.json) return printJson(acpi, out, nodes, hidden);
  if (nodes.length + hidden.length === 0) return out.warn('Nothing matches.');

  const isTree = type === undefined && pattern === undefined;
  const labelOf = (node: NodeInfo) =>
    isTree && node !== all[0] ? '  '.repeat(levelOf(node.path) - top) + node.name : node.path;
  const width = nodes.reduce((widest, node) => Math.max(widest, labelOf(node).length), 0);
  const lines = nodes.map((node) => {
    const detail = describeNode(acpi, node);
    const kind = out.colors.cyan(detail ? node.type.padEnd(TYPE_WIDTH + 2) : node.type);
    return `${labelOf(node).padEnd(width)}  ${kind}${detail}`;
  });
  if (hidden.length > 0) lines.push(out.colors.bold(`Hidden by a condition (${hidden.length})`));
  out.print([...lines, ...hidden.map((name) => `  ${describeHidden(name)}`)].join('\n'));
}

function describeHidden({ path, condition, site }: HiddenName): string {
  return printable(`${path} is declared at ${formatSite(site)} only if ${condition}`);
}

/** Each line stands for an object that exists, so a hidden name goes into the line of its scope. */
function printJson(acpi: Acpi, out: Output, nodes: readonly NodeInfo[], hidden: readonly HiddenName[]): void {
  const byScope = new Map<string, HiddenName[]>();
  for (const name of hidden) append(byScope, parentOf(name.path), name);
  for (const node of nodes) {
    out.print(jsonLine({ ...toJson(acpi, node), hidden: byScope.get(node.path) }));
    byScope.delete(node.path);
  }
  for (const name of [...byScope.values()].flat()) out.warn(`note: ${describeHidden(name)}`);
}

function parseTypes(text: string): string[] {
  return text.split(',').map((given) => {
    const type = TYPES.find((known) => known.toLowerCase() === given.trim().toLowerCase());
    if (type) return type;
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `${quote(given)} is not a type; the types are ${TYPES.join(', ')}`,
    );
  });
}

function levelOf(path: string): number {
  return path === '\\' ? 0 : path.split('.').length;
}

/** What a listing says of a node besides its type. It runs no AML. */
export function describeNode(acpi: Acpi, node: NodeInfo): string {
  const { method, region, field, target } = node;
  const bits = field ?? node.bufferField;
  if (method) return plural(method.argumentCount, 'argument') + (method.serialized ? ', serialized' : '');
  if (region) return `${spaceName(region.space)} ${hex(region.address)}, ${plural(region.length, 'byte')}`;
  if (bits)
    return `${plural(bits.bitLength, 'bit')} at ${hex(Math.floor(bits.bitOffset / 8))}.${bits.bitOffset % 8}`;
  if (target) return `of ${target}`;
  const value = plainValue(acpi, node);
  if (value === undefined) return '';
  return typeof value === 'bigint' ? formatResult(node.path, value) : formatBrief(value);
}

/** Reads only an Integer or a String, because these fit on a line and need neither AML nor hardware access. */
function plainValue(acpi: Acpi, { path, type }: NodeInfo): AmlValue | undefined {
  return type === 'Integer' || type === 'String' ? acpi.evaluate(path) : undefined;
}

function toJson(acpi: Acpi, node: NodeInfo): object {
  const value = plainValue(acpi, node);
  return value !== undefined && fitsOutput(value) ? { ...node, value: valueToJson(value) } : node;
}
