import type { CallSite } from '../../core/error.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import type { NameEntry } from '../names.js';
import { methodOf, type Program } from '../program.js';
import { fieldUnitsOf, type Statement } from '../statements.js';
import { Flow } from './flow.js';
import { FieldMap } from './layout.js';
import type { Mentions, ReferenceKind } from './mentions.js';
import { isBufferField } from './operands.js';

/** How a statement reaches an object that it does not name. docs/reference/refs.md explains each. */
export type ReferenceRelation =
  'alias' | 'overlap' | 'field' | 'index' | 'data' | 'bank' | 'passed' | 'address' | 'caller';

/** One thing that one statement does to an object. */
export interface Reference {
  /** The method that holds the statement, or the scope for code outside any method. */
  readonly from: string;
  readonly kind: ReferenceKind;
  readonly site: CallSite;
  /** The other name that the statement goes through, if it does not name the object itself. */
  readonly via?: { readonly path: string; readonly relation: ReferenceRelation };
  /** Set if the statement may reach another object instead. */
  readonly uncertain?: true;
}

/** A name whose uses also reach another object. */
export interface NameRoute {
  readonly name: NameEntry;
  readonly relation?: ReferenceRelation | undefined;
  /** Whether every access by this name writes the object, as with an index or bank register. */
  readonly selects?: boolean | undefined;
  readonly uncertain?: boolean | undefined;
}

/** How the units of a field list use the objects that its first operands name. */
const FIELD_OPERANDS: Readonly<Partial<Record<OpName, readonly ReferenceRelation[]>>> = {
  Field: ['field'],
  IndexField: ['index', 'data'],
  BankField: ['field', 'bank'],
};

/** Answers who uses a name. It keeps what it has read of the program, so later questions cost little. */
export class ReferenceIndex {
  readonly mentions: Mentions;
  readonly layout: FieldMap;
  private readonly flow: Flow;

  constructor(readonly program: Program) {
    this.mentions = program.requireWhole().mentions;
    this.layout = new FieldMap(this.mentions);
    this.flow = new Flow(this.mentions);
  }

  /** Lists the statements that spell the name. */
  direct(name: NameEntry): Reference[] {
    return this.inOrder(
      this.mentions
        .of(name)
        .map(({ kind, statement, uncertain }) => this.record(kind, statement, { name, uncertain })),
    );
  }

  /** Lists the statements that reach the object, under any name. */
  to(name: NameEntry): Reference[] {
    const names = new Set([name]);
    for (const same of names)
      for (const route of this.routesTo(same)) if (route.relation === 'alias') names.add(route.name);
    const overlapping = [...names].flatMap((same) => [...this.layout.overlapping(same)]);
    return this.through([
      ...Array.from(names, (same): NameRoute =>
        same === name ? { name } : { name: same, relation: 'alias' },
      ),
      ...overlapping.map((other): NameRoute => ({ name: other, relation: 'overlap' })),
    ]);
  }

  /** Lists the uses of some names, and of all the names that lead to them. */
  through(starts: readonly NameRoute[]): Reference[] {
    const pending = new Map<string, NameRoute>();
    const add = (route: NameRoute) => {
      const key = `${route.name.path} ${route.selects ?? false}`;
      if (!pending.has(key)) pending.set(key, route);
    };
    for (const route of starts) add(route);
    const references: Reference[] = [];
    // A Map's iterator also visits what is added on the way.
    for (const route of pending.values()) {
      for (const reference of this.usesAlong(route)) references.push(reference);
      for (const next of this.routesTo(route.name)) {
        add({
          name: next.name,
          relation: next.relation === 'alias' ? (route.relation ?? 'alias') : next.relation,
          selects: route.selects === true || next.selects,
          uncertain: route.uncertain === true || next.uncertain,
        });
      }
    }
    return this.inOrder(references);
  }

  /** Lists the calls that lead to these references, up to the methods that the operating system runs. */
  callersOf(references: readonly Reference[]): Reference[] {
    const methods = new Set<NameEntry>();
    const add = ({ site }: Reference) => {
      const statement = this.program.statementAt(site);
      const method = statement && methodOf(statement)?.inner;
      // ACPI reserves the names that start with an underscore, and the methods of events are among them.
      if (method && !method.name.startsWith('_')) methods.add(method);
    };
    for (const reference of references) if (reference.kind !== 'declare') add(reference);
    const calls: Reference[] = [];
    for (const method of methods) {
      for (const call of this.to(method)) {
        if (call.kind !== 'call') continue;
        calls.push({ ...call, via: { path: method.path, relation: 'caller' } });
        add(call);
      }
    }
    return calls;
  }

  private *usesAlong(route: NameRoute): Generator<Reference> {
    const { name, relation, selects } = route;
    const mentions = this.mentions.of(name);
    const isSameObject = relation === undefined || relation === 'alias' || relation === 'address';
    const translate = (kind: ReferenceKind): ReferenceKind | undefined => {
      if (kind === 'read' || kind === 'write') return selects ? 'write' : kind;
      // An alias refers to its target, and a field on the same bits is worth knowing even if nothing uses it.
      if (kind === 'declare' && relation === 'overlap') return 'reference';
      return isSameObject ? kind : undefined;
    };
    for (const { kind, statement, uncertain } of mentions) {
      const translated = translate(kind);
      const isOtherAlias = kind === 'declare' && relation && statement.root.opcode === OPCODES.Alias;
      const isOwnAlias = kind === 'reference' && relation && statement.root.opcode === OPCODES.Alias;
      if (translated && !isOtherAlias && !isOwnAlias)
        yield this.record(translated, statement, { ...route, uncertain: uncertain || route.uncertain });
    }
    for (const { kind, statement } of this.flow.effectsOf(mentions)) {
      const translated = translate(kind);
      if (translated)
        yield this.record(translated, statement, { name, relation: relation ?? 'passed', uncertain: true });
    }
  }

  private record(
    kind: ReferenceKind,
    statement: Statement,
    { name, relation, uncertain }: NameRoute,
  ): Reference {
    const site = this.program.siteOf(statement);
    return {
      from: site.path,
      kind,
      site,
      ...(relation && { via: { path: name.path, relation } }),
      ...(uncertain && { uncertain }),
    };
  }

  /** Sorts by table and offset, and keeps one record of a statement that does the same thing twice. */
  private inOrder(references: readonly Reference[]): Reference[] {
    const ranks = new Map(Array.from(this.program.tables.keys(), (label, rank) => [label, rank]));
    const rankOf = ({ site }: Reference) => ranks.get(site.table) ?? ranks.size;
    const unique = new Map<string, Reference>();
    for (const reference of references) {
      const { kind, site, via } = reference;
      const key = `${site.table} ${site.offset} ${kind} ${via?.path ?? ''}`;
      if (!unique.has(key)) unique.set(key, reference);
    }
    return [...unique.values()].sort((a, b) => rankOf(a) - rankOf(b) || a.site.offset - b.site.offset);
  }

  /** Lists the aliases of an object, and the fields that are declared on top of it. */
  private routesTo(target: NameEntry): NameRoute[] {
    return this.mentions.of(target).flatMap(({ kind, term, statement, uncertain }): NameRoute[] => {
      const { root, scope, inner } = statement;
      const isAlias = root.opcode === OPCODES.Alias;
      if (isAlias && kind === 'declare')
        return this.mentions
          .resolve(root.operand(0).name, statement)
          .map((name) => ({ name, relation: 'alias' }));
      if (kind !== 'reference' || term?.parent !== root) return [];
      if (isAlias) return [{ name: inner, relation: 'alias', uncertain }];
      if (isBufferField(statement)) return [{ name: inner, relation: 'field', uncertain }];
      const relation = FIELD_OPERANDS[root.opcode.name]?.[root.operands.indexOf(term)];
      const selects = relation === 'index' || relation === 'bank';
      return relation
        ? fieldUnitsOf(root, scope).map((name) => ({ name, relation, selects, uncertain }))
        : [];
    });
  }
}
