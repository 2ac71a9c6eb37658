import { spaceName } from '../../../core/spaces.js';
import { hex, plural, quote } from '../../../core/text.js';
import { AmlError, type Acpi, type AmlValue, type NodeInfo, type NodeType } from '../../../index.js';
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
  const top = levelOf(all[0]?.path ?? '\\');
  const nodes = all.filter(
    (node) => levelOf(node.path) - top <= depth && types.includes(node.type) && matches(node),
  );
  if (out.json) return nodes.forEach((node) => out.print(jsonLine(toJson(acpi, node))));
  if (nodes.length === 0) return out.warn('Nothing matches.');

  const isTree = type === undefined && pattern === undefined;
  const labelOf = (node: NodeInfo) =>
    isTree && node !== all[0] ? '  '.repeat(levelOf(node.path) - top) + node.name : node.path;
  const width = nodes.reduce((widest, node) => Math.max(widest, labelOf(node).length), 0);
  const lines = nodes.map((node) => {
    const detail = describeNode(acpi, node);
    const kind = out.colors.cyan(detail ? node.type.padEnd(TYPE_WIDTH + 2) : node.type);
    return `${labelOf(node).padEnd(width)}  ${kind}${detail}`;
  });
  out.print(lines.join('\n'));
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
