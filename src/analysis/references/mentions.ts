import { textToBytes } from '../../core/bytes.js';
import { append } from '../../core/collections.js';
import {
  isSearched,
  paddedSegment,
  parseName,
  toSegment,
  type NamePath,
  type Segment,
} from '../../core/name.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { conditionsOf } from '../conditions.js';
import type { NameEntry } from '../names.js';
import type { Program } from '../program.js';
import { methodOf, type Statement } from '../statement.js';
import { declaredName } from '../terms.js';
import { accessesOf, isBufferOfField, isIndexed } from './operands.js';
import { pathIn, Spellings } from './spellings.js';

export type ReferenceKind = 'declare' | 'read' | 'write' | 'call' | 'notify' | 'reference';

/** A place where a table spells a name, with one object that the name can mean and one thing done to it. */
export interface Mention {
  readonly name: NameEntry;
  readonly kind: ReferenceKind;
  readonly statement: Statement;
  /** The elements of a field list have no term. */
  readonly term: Term | undefined;
  /** Where the name starts, in bytes from the start of the table. */
  readonly offset: number;
  /** Whether the name can also mean another object here. */
  readonly uncertain: boolean;
}

/** These operators use an object without reading or storing a value. */
// prettier-ignore
const REFERRING: ReadonlySet<OpName> = new Set([
  'RefOf', 'CondRefOf', 'ObjectType', 'Acquire', 'Release', 'Wait', 'Signal', 'Reset',
]);
/** If none of a name's first declarations is sure to have run, the name counts as uncertain. */
const MAX_DECLARATIONS = 16;

/** Finds the mentions of names in all of a program's methods and branches, and keeps them. */
export class Mentions {
  readonly spellings: Spellings;
  private readonly byName = new Map<NameEntry, Mention[]>();
  private readonly targets = new Map<NameEntry, NameEntry>();
  /** The mentions of single segments that no enclosing scope declares, by that segment. */
  private readonly unresolved = new Map<string, Mention[]>();
  /** The segments and the field lists whose mentions have been added. */
  private readonly added = new Set<Segment | Statement>();

  constructor(readonly program: Program) {
    this.spellings = new Spellings(program);
  }

  /** Lists every mention of every name, in no order. */
  all(): Mention[] {
    for (const segment of this.spellings.allSegments()) this.addSegment(segment);
    return [...this.byName.values()].flat();
  }

  /** A name that nothing declares also gets the mentions whose search would have found it. */
  of(name: NameEntry): readonly Mention[] {
    this.addSegment(toSegment(name.name));
    const own = this.byName.get(name) ?? [];
    const { parent } = name;
    if (!parent || this.exists(name)) return own;
    const searches = (this.unresolved.get(name.name) ?? [])
      .filter((mention) => mention.name !== name && mention.statement.scope.ancestry().includes(parent))
      .map((mention) => ({ ...mention, name, uncertain: true }));
    return [...own, ...searches];
  }

  declarationsOf(name: NameEntry): readonly Statement[] {
    // A method that has not been read yet may declare the name.
    if (name.parent) this.spellings.of(toSegment(name.name));
    return this.program.declarationsOf(name);
  }

  /** Lists the objects that a name can mean in a statement, nearest first (ACPI 6.5, 5.3). */
  resolve(path: NamePath, statement: Statement, isDeferred = false): NameEntry[] {
    const { scope } = statement;
    const [segment] = path.segments;
    if (segment === undefined || !isSearched(path)) return [this.throughAlias(scope.at(path))];
    // A method that has not been read yet may declare the name.
    this.spellings.of(segment);
    const found = scope.declaredPlaces(path);
    const last = found.findIndex(
      (name) => name === found.at(-1) || this.isSureToExist(name, statement, isDeferred),
    );
    return last < 0 ? [scope.find(path)] : found.slice(0, last + 1);
  }

  /** Lists the names, in any scope, that are declared outside methods and end as this one does. */
  namesakesOf({ name }: NameEntry): NameEntry[] {
    const segment = toSegment(name);
    const names = this.spellings.of(segment).flatMap(({ statement, term }) => {
      if (methodOf(statement) || (term && term !== declaredName(statement.root))) return [];
      return term ? statement.inner : statement.scope.child(segment);
    });
    return [...new Set(names)].filter(({ declarations }) => declarations);
  }

  /** Gives the name that a chain of aliases ends at. Any other name stands for itself. */
  targetOf(name: NameEntry): NameEntry {
    const chain = new Set<NameEntry>();
    let target = name;
    while (!chain.has(target) && !this.targets.has(target)) {
      chain.add(target);
      const [alias] = this.declarationsOf(target);
      if (alias?.opcode === OPCODES.Alias) target = alias.scope.find(alias.root.operand(0).name);
    }
    target = this.targets.get(target) ?? target;
    for (const link of chain) this.targets.set(link, target);
    return target;
  }

  private exists(name: NameEntry): boolean {
    return name.live !== undefined || this.declarationsOf(name).length > 0;
  }

  private addSegment(segment: Segment): void {
    if (this.added.has(segment)) return;
    this.added.add(segment);
    for (const { statement, term } of this.spellings.of(segment)) {
      if (term) this.addTerm(term, statement);
      else if (!this.added.has(statement)) this.addFieldList(statement);
    }
  }

  /** A path may lead through an alias of a device. */
  private throughAlias(name: NameEntry): NameEntry {
    if (this.exists(name)) return name;
    for (const scope of name.ancestry()) {
      const target = this.targetOf(scope);
      const rest = target !== scope && parseName(name.path.slice(scope.path.length + 1));
      if (rest) return target.at(rest);
    }
    return name;
  }

  /** Whether a declaration of the name must have run whenever `use` runs, so that the search ends there. */
  private isSureToExist(name: NameEntry, use: Statement, isDeferred: boolean): boolean {
    const { program } = this;
    const method = methodOf(use);
    const blocks = new Set<Statement | undefined>();
    for (let block = use.parent; block; block = block.parent) blocks.add(block);
    return this.declarationsOf(name)
      .slice(0, MAX_DECLARATIONS)
      .some((declaration) => {
        const table = program.homeOf(declaration);
        const owner = methodOf(declaration);
        if (owner && !blocks.has(owner)) return false;
        if (table !== program.homeOf(use))
          return table.label === 'DSDT' && conditionsOf(declaration).length === 0;
        if (owner === method && !isDeferred && declaration.root.offset > use.root.offset) return false;
        let block = declaration.parent;
        while (block && !blocks.has(block) && !isBranch(block)) block = block.parent;
        return !block || blocks.has(block);
      });
  }

  private addTerm(term: Term, statement: Statement): void {
    const { root, scope, inner } = statement;
    const path = pathIn(term);
    if (!path) return;
    const at = { statement, term, offset: term.offset, uncertain: false };
    if (term.role === 'name' && term === declaredName(root))
      this.add({ ...at, name: inner, kind: 'declare' });
    else if (root.opcode === OPCODES.External) this.add({ ...at, name: scope.at(path), kind: 'reference' });
    else this.addUse(path, statement, term, term.offset);
  }

  private addUse(path: NamePath, statement: Statement, term: Term | undefined, offset: number): void {
    // A package may name an object that its table declares later.
    const names = this.resolve(path, statement, term?.role === 'element');
    for (const name of names) {
      for (const kind of term ? this.kindsOf(term, name) : (['reference'] as const)) {
        const mention = { name, kind, statement, term, offset, uncertain: names.length > 1 };
        this.add(mention);
        if (isSearched(path) && !this.exists(name)) append(this.unresolved, name.name, mention);
      }
    }
  }

  private addFieldList(statement: Statement): void {
    const { root, scope } = statement;
    const { bytes } = this.program.tableOf(statement);
    this.added.add(statement);
    let next = root.listStart;
    for (const element of root.fields) {
      if (element.kind === 'connection' && 'segments' in element.resource) {
        const [first] = element.resource.segments;
        if (first === undefined) continue;
        next = findSegment(bytes, first, next, root.end);
        this.addUse(element.resource, statement, undefined, next);
      } else if (element.kind === 'bits' && element.name !== undefined) {
        const offset = findSegment(bytes, element.name, next, root.end);
        const name = scope.child(element.name);
        this.add({ name, kind: 'declare', statement, term: undefined, offset, uncertain: false });
        next = offset + 4;
      }
    }
  }

  private add(mention: Mention): void {
    append(this.byName, mention.name, mention);
  }

  private kindsOf(term: Term, name: NameEntry): ReferenceKind[] {
    const { parent, role } = term;
    if (role === 'name') return ['reference'];
    if (parent?.operands[0] === term) {
      if (parent.opcode === OPCODES.Notify) return ['notify'];
      if (REFERRING.has(parent.opcode.name)) return ['reference'];
    }
    const opcode = this.declarationsOf(this.targetOf(name))[0]?.opcode;
    const isField = opcode?.list === 'fields';
    // A field that a package names is read when the package is built.
    if (role === 'element') return isField ? ['reference', 'read'] : ['reference'];
    if (role === 'callee') return opcode && opcode !== OPCODES.Method ? ['read'] : ['call'];
    // `Index` and `CreateField` work on a copy of a field's value, so a store through them misses the field.
    if (isField && (isIndexed(term) || isBufferOfField(term))) return ['read'];
    if (isBufferOfField(term)) return ['reference'];
    const kinds = accessesOf(term);
    return opcode === OPCODES.Method && role === 'term' ? ['call'] : kinds;
  }
}

/** A `Scope` counts, since its body is skipped if the name that it opens is missing. */
function isBranch({ root: { opcode }, inner }: Statement): boolean {
  if (opcode === OPCODES.Scope) return !inner.declared && !inner.live;
  return opcode === OPCODES.If || opcode === OPCODES.Else || opcode === OPCODES.While;
}

/** Gives `start` for a name that the parser has repaired, whose bytes differ. */
function findSegment(bytes: Uint8Array, segment: Segment, start: number, end: number): number {
  const wanted = textToBytes(paddedSegment(segment));
  for (let at = start; at + wanted.length <= end; at++)
    if (bytes[at] === wanted[0] && wanted.every((byte, i) => bytes[at + i] === byte)) return at;
  return start;
}
