import type { NameEntry } from '../../analysis/names.js';
import type { Statement } from '../../analysis/statements.js';
import { BUFFER_FIELDS, constantValue } from '../../analysis/terms.js';
import { parseName } from '../../core/name.js';
import { OPCODES } from '../../parser/opcodes.js';
import { END_TAG, splitTemplate, type RawDescriptor } from '../../parser/resource-template.js';
import type { Term } from '../../parser/term.js';
import { expressibleResources } from '../../drivers/resources/format.js';
import { macroOf } from '../../drivers/resources/macros.js';
import type { Resource } from '../../drivers/resources/resource.js';
import { isBlank, isInvalidRange, tagAt } from '../../drivers/resources/tags.js';
import { byteRows } from './layout.js';

const NAME_RADIX = 36;

interface Descriptor extends RawDescriptor {
  readonly resource: Resource;
  readonly scope: NameEntry;
  isNamed: boolean;
  name?: string | undefined;
}

/**
 * Makes up the names of resource descriptors, which AML does not keep. With them, an offset into a template
 * reads `_Y00._MIN`, and stays right when the template is edited.
 */
export class DescriptorNames {
  /** Terms are decoded anew for each reader, so these maps know them by their offsets. */
  private readonly templates = new Map<number, Descriptor[]>();
  /** The templates that compile only as bytes. */
  private readonly invalid = new Map<number, Descriptor[]>();
  private readonly uses = new Map<number, { descriptor: Descriptor; tag: string; scope: NameEntry }>();

  constructor(statements: readonly Statement[], bytes: Uint8Array) {
    const buffers = new Map<NameEntry, Descriptor[] | undefined>();
    for (const statement of statements) {
      const { opcode, scope, inner, start, end } = statement;
      // Few statements hold the byte of an end tag, and the others need no decoding.
      const mayHaveTemplate = bytes.subarray(start, statement.body[0]?.start ?? end).includes(END_TAG);
      const decoded = mayHaveTemplate ? statement.peek() : undefined;
      for (const term of decoded?.terms ?? [])
        if (term.opcode === OPCODES.Buffer) this.noteTemplate(term, scope, bytes);
      // Of two declarations of one name, only a run tells which one a field is in.
      if (opcode === OPCODES.Name)
        buffers.set(
          inner,
          decoded && !buffers.has(inner) ? this.templates.get(decoded.root.operand(1).offset) : undefined,
        );
    }
    for (const { root, scope } of statements.filter(({ opcode }) => BUFFER_FIELDS[opcode.name])) {
      if (root.operand(0).opcode !== OPCODES.NamePath) continue;
      this.noteField(root, scope, buffers.get(scope.find(root.operand(0).name)) ?? []);
    }
    const counts = new Map<NameEntry, number>();
    for (const descriptor of [...this.templates.values()].flat())
      if (descriptor.isNamed) descriptor.name = freeName(descriptor.scope, counts);
  }

  /** The name of each descriptor in a `Buffer` term, where it has one. */
  namesIn(buffer: Term): (string | undefined)[] {
    return this.templates.get(buffer.offset)?.map(({ name }) => name) ?? [];
  }

  /** Gives a template that iasl would refuse as lines of bytes, with each descriptor's macro as a comment. */
  asBytes(buffer: Term): string[] | undefined {
    const lines = this.invalid
      .get(buffer.offset)
      ?.flatMap(({ resource, bytes }) => [
        `// ${isInvalidRange(resource) ? 'An invalid range: ' : ''}${macroOf(resource)}`,
        ...byteRows(bytes).map((row) => `${row},`),
      ]);
    return lines && [...lines, ...byteRows(Uint8Array.of(END_TAG, 0))];
  }

  /** What stands for the index operand of a `CreateField` or the like. */
  tagFor(index: Term): string | undefined {
    const use = this.uses.get(index.offset);
    if (!use?.descriptor.name) return undefined;
    const { scope, name } = use.descriptor;
    const levels = use.scope.ancestry().indexOf(scope);
    return `${levels < 0 ? `${scope.path}.` : '^'.repeat(levels)}${name}.${use.tag}`;
  }

  private noteTemplate(term: Term, scope: NameEntry, bytes: Uint8Array): void {
    const data = bytes.subarray(term.listStart, term.end);
    const resources = constantValue(term.operand(0)) === data.length && expressibleResources(data);
    if (!resources) return;
    const descriptors = splitTemplate(data).descriptors.flatMap((raw, at) => {
      const resource = resources[at];
      return resource ? { ...raw, resource, scope, isNamed: isBlank(resource) } : [];
    });
    (resources.some(isInvalidRange) ? this.invalid : this.templates).set(term.offset, descriptors);
  }

  private noteField(root: Term, scope: NameEntry, descriptors: readonly Descriptor[]): void {
    const [unit = 1, width = constantValue(root.operand(2))] = BUFFER_FIELDS[root.opcode.name] ?? [];
    const index = constantValue(root.operand(1));
    if (index === undefined || width === undefined) return;
    const descriptor = descriptors.findLast(({ offset }) => 8 * offset <= index * unit);
    if (!descriptor) return;
    const tag = tagAt(descriptor.resource, descriptor.bytes, index * unit - 8 * descriptor.offset, width);
    if (tag === undefined) return;
    descriptor.isNamed = true;
    this.uses.set(root.operand(1).offset, { descriptor, tag, scope });
  }
}

/** Gives the next of `_Y00` to `_YZZ` that the scope does not have. */
function freeName(scope: NameEntry, counts: Map<NameEntry, number>): string | undefined {
  for (let count = counts.get(scope) ?? 0; count < NAME_RADIX ** 2; count++) {
    counts.set(scope, count + 1);
    const text = `_Y${count.toString(NAME_RADIX).toUpperCase().padStart(2, '0')}`;
    const name = parseName(text);
    if (name && !scope.at(name).meaning) return text;
  }
  return undefined;
}
