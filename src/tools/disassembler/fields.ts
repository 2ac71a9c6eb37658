import type { NameEntry } from '../../analysis/names.js';
import { hex } from '../../core/text.js';
import type { FieldElement } from '../../parser/field-list.js';
import { END_TAG } from '../../parser/resource-template.js';
import { formatResources } from '../../drivers/resources/format.js';
import { aslName, aslSegment, byteRows, indent, keyword } from './layout.js';
import type { MarkName } from './name-spans.js';

const ACCESS_TYPES = ['AnyAcc', 'ByteAcc', 'WordAcc', 'DWordAcc', 'QWordAcc', 'BufferAcc'];
const UPDATE_RULES = ['Preserve', 'WriteAsOnes', 'WriteAsZeros'];
const ATTRIBUTES = {
  0x02: 'AttribQuick',
  0x04: 'AttribSendReceive',
  0x06: 'AttribByte',
  0x08: 'AttribWord',
  0x0a: 'AttribBlock',
  0x0c: 'AttribProcessCall',
  0x0d: 'AttribBlockProcessCall',
};
const COUNTED_ATTRIBUTES: Readonly<Record<number, string>> = {
  0x0b: 'AttribBytes',
  0x0e: 'AttribRawBytes',
  0x0f: 'AttribRawProcessBytes',
};

/** ACPI 6.5, 20.2.5.2. */
export function formatFieldFlags(flags: number): string {
  const lock = flags & 0x10 ? 'Lock' : 'NoLock';
  return `${keyword(ACCESS_TYPES, flags & 0x0f)}, ${lock}, ${keyword(UPDATE_RULES, (flags >> 5) & 3)}`;
}

/** One item for each element. `level` is that of the items. */
export function formatFieldList(
  elements: readonly FieldElement[],
  level: number,
  scope: NameEntry,
  mark: MarkName = (text) => text,
): string[] {
  let position = 0;
  return elements.map((element) => {
    if (element.kind === 'access') return formatAccess(element);
    if (element.kind === 'connection') {
      const { resource } = element;
      if (resource instanceof Uint8Array) return `Connection (${formatDescriptor(resource, level)})`;
      const named = scope.find(resource);
      return `Connection (${mark(aslName(resource) ?? named.path, named, false)})`;
    }
    position += element.bits;
    if (element.name === undefined && position % 8 === 0) return `Offset (${hex(position / 8, 2)})`;
    if (element.name === undefined) return `    ,   ${element.bits}`;
    const name = aslSegment(element.name);
    const named = scope.child(element.name);
    return `${mark(name, named, true)}${','.padEnd(8 - name.length)}${element.bits}`;
  });
}

function formatAccess({ accessType, attribute, length }: FieldElement & { kind: 'access' }): string {
  const counted = COUNTED_ATTRIBUTES[attribute];
  const detail = counted ? `${counted} (${hex(length, 2)})` : keyword(ATTRIBUTES, attribute);
  return `AccessAs (${keyword(ACCESS_TYPES, accessType)}, ${detail})`;
}

/** Formats a connection's resource descriptor. Some compilers put an end tag after it, and others do not. */
function formatDescriptor(bytes: Uint8Array, level: number): string {
  const template = new Uint8Array(bytes.length + 2);
  template.set(bytes);
  template[bytes.length] = END_TAG;
  const [macro, ...others] = formatResources(template) ?? formatResources(bytes) ?? [];
  if (macro !== undefined && others.length === 0) return macro.replaceAll('\n', `\n${indent(level)}`);
  return `Buffer (${hex(bytes.length, 2)}) { ${byteRows(bytes).join(', ')} }`;
}
