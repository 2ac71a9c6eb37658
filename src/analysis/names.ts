import { formatSegment, isSearched, parseName, type NamePath, type Segment } from '../core/name.js';
import type { Statement } from './statement.js';

/** The facts that the analysis needs about an object in the namespace. `NodeInfo` satisfies this. */
export interface LiveObject {
  readonly path: string;
  readonly type: string;
  readonly table: string | undefined;
  readonly method?: { readonly argumentCount: number };
  /** The path that an alias stands for. */
  readonly target?: string;
}

/** The loaded namespace, which tells what other tables declare. */
export interface LiveNamespace {
  get(path: string): LiveObject | undefined;
}

/** What is known of a name. `argumentCount` is set for a method only. */
interface NameFacts {
  readonly argumentCount: number | undefined;
}

/** The operands of an `External` opcode. */
interface External extends NameFacts {
  readonly objectType: number;
}

/** Holds what the table and the loaded namespace say about one path, which need not exist in either. */
export class NameEntry {
  readonly depth: number;
  declared: NameFacts | undefined = undefined;
  external: External | undefined = undefined;
  /** The statements that declare it, which a `Program` fills in. */
  declarations: Statement[] | undefined = undefined;
  /** Whether a `CondRefOf` tests this path, which suggests that the code expects an object here. */
  probed = false;
  /** The latest guess at the argument count, used when no declaration gives one. */
  guess: number | undefined = undefined;
  /** Most names are leaves, so the map is made on first use. */
  private children: Map<Segment, NameEntry> | undefined = undefined;
  /** Few of a machine's names are ever asked about, so these two are also worked out on first use. */
  private knownPath: string | undefined = undefined;
  private knownLive: LiveObject | undefined | null = null;

  constructor(
    private readonly namespace: LiveNamespace,
    readonly parent?: NameEntry,
    private readonly segment: Segment = 0,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get name(): string {
    return this.parent ? formatSegment(this.segment) : '';
  }

  get path(): string {
    if (this.knownPath !== undefined) return this.knownPath;
    let path = '\\';
    for (const entry of this.ancestry().reverse())
      path = entry.knownPath ??= path + (entry.depth > 1 ? '.' : '') + entry.name;
    return path;
  }

  /** The object at this path in the loaded namespace, or its target if it is an alias. */
  get live(): LiveObject | undefined {
    if (this.knownLive !== null) return this.knownLive;
    let live: LiveObject | undefined;
    for (const entry of this.ancestry().reverse()) {
      if (entry.knownLive === null) entry.knownLive = live || !entry.parent ? entry.lookUp() : undefined;
      live = entry.knownLive;
    }
    return live;
  }

  /** The table's own declaration comes first, since the namespace may hold another table's object. */
  get meaning(): NameFacts | undefined {
    if (this.declared) return this.declared;
    if (this.live) return { argumentCount: this.live.method?.argumentCount };
    return this.external?.objectType ? this.external : undefined;
  }

  /** Gives where a declaration of `name` in this scope goes. Surplus `^` prefixes stop at the root. */
  at(name: NamePath): NameEntry {
    let entry = this.ancestor(name.absolute ? this.depth : name.parents);
    for (const segment of name.segments) entry = entry.child(segment);
    return entry;
  }

  /** Lists where the search for `name` from this scope looks, nearest first. */
  places(name: NamePath): NameEntry[] {
    return isSearched(name) ? this.ancestry().map((scope) => scope.at(name)) : [this.at(name)];
  }

  /** Keeps the `places` that some statement declares, and makes no entries for the others. */
  declaredPlaces(name: NamePath): NameEntry[] {
    const [segment = 0] = name.segments;
    const places = isSearched(name)
      ? this.ancestry().flatMap((scope) => scope.children?.get(segment) ?? [])
      : [this.at(name)];
    return places.filter(({ declarations }) => declarations);
  }

  /** Picks the one of the `places` that the code means. A name that is not found is assumed to be in the root. */
  find(name: NamePath): NameEntry {
    const segment = name.segments[0];
    if (segment === undefined || !isSearched(name)) return this.at(name);

    // Names that the table declares, itself or by `External`, are preferred. Another table may have added a
    // nearer object of the same name, which the compiler never saw.
    return this.findDeclared(segment) ?? this.findElsewhere(segment);
  }

  /** Most names are the table's own, and finding those needs no look at the namespace. */
  private findDeclared(segment: Segment): NameEntry | undefined {
    for (let scope: NameEntry | undefined = this.ancestor(0); scope; scope = scope.parent) {
      const entry = scope.children?.get(segment);
      if (entry?.declared) return entry;
      if (entry?.external) break;
    }
    return undefined;
  }

  private findElsewhere(segment: Segment): NameEntry {
    let live: NameEntry | undefined;
    let external: NameEntry | undefined;
    for (let scope: NameEntry | undefined = this.ancestor(0); scope; scope = scope.parent) {
      const entry = scope.live ? scope.child(segment) : scope.children?.get(segment);
      if (!entry) continue;
      if (entry.declared ?? (entry.external && entry.live)) return entry;
      // The code was compiled with these arguments, even if the method's table is missing.
      if (entry.external?.argumentCount && !live?.live?.method) return entry;
      if (entry.live) live ??= entry;
      if (entry.external ?? entry.probed) external ??= entry;
    }
    return live ?? external ?? this.ancestor(this.depth).child(segment);
  }

  /** Lists this entry, and then each one above it. */
  ancestry(): NameEntry[] {
    const entries: NameEntry[] = [this];
    for (let entry = this.parent; entry; entry = entry.parent) entries.push(entry);
    return entries;
  }

  private lookUp(): LiveObject | undefined {
    const node = lookUp(this.namespace, this.path);
    return node?.target === undefined ? node : (lookUp(this.namespace, node.target) ?? node);
  }

  private ancestor(levels: number): NameEntry {
    let entry = levels > 0 ? this.parent : undefined;
    for (let left = levels - 1; left > 0 && entry?.parent; left--) entry = entry.parent;
    return entry ?? this;
  }

  child(segment: Segment): NameEntry {
    this.children ??= new Map<Segment, NameEntry>();
    let child = this.children.get(segment);
    if (!child) this.children.set(segment, (child = new NameEntry(this.namespace, this, segment)));
    return child;
  }
}

/**
 * The path is checked first because AML can hold names that `get` rejects, such as one that starts with a
 * digit.
 */
function lookUp(namespace: LiveNamespace, path: string): LiveObject | undefined {
  return parseName(path) && namespace.get(path);
}
