import { hex, plural, printable } from '../../../core/text.js';
import { listWmiAsync, type Acpi, type MofMember, type MofMethod, type WmiBlock } from '../../../index.js';
import { jsonLine } from '../json.js';
import type { Output } from '../output.js';

export interface WmiFilter {
  readonly path?: string;
}

export async function showWmi(
  acpi: Acpi,
  out: Output,
  { path }: WmiFilter,
  signal?: AbortSignal,
): Promise<void> {
  const found = await listWmiAsync(acpi, { signal });
  const within = new Set(Array.from(acpi.namespace.walk(path), (node) => node.path));
  const devices = found.filter((device) => within.has(device.path));
  if (devices.length === 0 && !out.json) out.warn('No device has a _WDG.');
  for (const device of devices) {
    if (!out.json) out.print(out.colors.bold(device.path));
    for (const block of device.blocks)
      out.print(out.json ? jsonLine(block) : blockLines(block).map(printable).join('\n'));
    for (const error of device.errors) out.warn(`warning: ${device.path}.${printable(error)}`);
  }
}

function blockLines(block: WmiBlock): string[] {
  const { guid, kind, notifyId, instances } = block;
  const methods = block.methods.flatMap(({ name, exists, required }) => {
    if (exists) return [name];
    return required ? [`${name} (missing)`] : [];
  });
  const facts = [
    ...(notifyId === undefined ? [] : [`Notify ${hex(notifyId, 2)}`]),
    ...methods,
    ...(instances === 1 ? [] : [plural(instances, 'instance')]),
    ...block.flags.filter((flag) => flag !== kind),
  ];
  const head = `  ${guid}  ${kind.padEnd('methods'.length)}  ${facts.join(', ')}`;
  if (!block.class) return [head];
  const members = [...memberLines(block.class.members, '      '), ...unreadLines(block.class, '      ')];
  return [head, `    class ${described(block.class)}`, ...members, ...methodLines(block.class.methods)];
}

function methodLines(methods: readonly MofMethod[]): string[] {
  const idOf = ({ id }: MofMethod) => (id === undefined ? '?' : hex(id, 2));
  const width = methods.reduce((widest, method) => Math.max(widest, idOf(method).length), 0);
  const indent = ' '.repeat(width + 10);
  return methods.flatMap((method) => [
    `      ${idOf(method).padEnd(width)}  ${described(method)}`,
    ...memberLines(method.inputs, `${indent}in   `),
    ...memberLines(method.outputs, `${indent}out  `),
    ...unreadLines(method, indent),
  ]);
}

function unreadLines({ unread }: { readonly unread?: string }, indent: string): string[] {
  return unread === undefined ? [] : [`${indent}layout not read: ${unread}`];
}

function memberLines(members: readonly MofMember[], prefix: string): string[] {
  return members.flatMap((member) => {
    const { offset, type, array } = member;
    const place = offset === undefined ? '+?' : `+${hex(offset, 2)}`;
    const count = array ? `[${array.length ?? array.lengthFrom ?? ''}]` : '';
    return [
      `${prefix}${place.padEnd(5)}  ${type}${count} ${described(member)}`,
      ...memberLines(member.members ?? [], ' '.repeat(prefix.length + 2)),
    ];
  });
}

function described({ name, description = '' }: Pick<MofMethod, 'name' | 'description'>): string {
  const text = description.replace(/\s+/g, ' ').trim();
  return text === '' || text === name ? name : `${name}: ${text}`;
}
