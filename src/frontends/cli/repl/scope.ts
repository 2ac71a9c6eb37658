import { parseHostPath } from '../../../core/name.js';
import { ancestry, lastName, parentOf, ROOT, searchPaths } from '../../../core/paths.js';
import { AmlError, type Acpi, type AmlArgument, type NodeInfo } from '../../../index.js';
import { offer, suggestPaths } from '../../../tools/suggest.js';

const CONTAINERS: readonly string[] = ['Scope', 'Device', 'Processor', 'ThermalZone', 'PowerResource'];

export function isContainer({ type }: NodeInfo): boolean {
  return CONTAINERS.includes(type);
}

/** The current scope, and the names as seen from it (ACPI 6.5, 5.3). */
export class Scope {
  #path: string;

  constructor(
    private readonly acpi: Acpi,
    path: string = ROOT,
  ) {
    this.#path = path;
  }

  /** The current scope. If an unload has removed it, this is its nearest remaining ancestor. */
  get path(): string {
    while (!this.acpi.namespace.has(this.#path)) this.#path = parentOf(this.#path);
    return this.#path;
  }

  /** The names as another scope, or a method, sees them. */
  from(path: string): Scope {
    return new Scope(this.acpi, path);
  }

  enter(typed: string): void {
    const node = this.resolve(typed);
    if (!isContainer(node))
      throw new AmlError('AE_TYPE', `${node.path} is not a scope: its type is ${node.type}`);
    this.#path = node.path;
  }

  /** Follows aliases. Gives `undefined` when there is no such name. */
  find(typed: string): NodeInfo | undefined {
    for (const path of this.candidates(typed)) {
      const node = this.acpi.namespace.get(path);
      if (node) return node.target === undefined ? node : this.acpi.namespace.get(node.target);
    }
    return undefined;
  }

  /** Like `find`, but fails with a suggestion. */
  resolve(typed: string): NodeInfo {
    const node = this.find(typed);
    if (node) return node;
    const [first, ...above] = this.candidates(typed);
    if (first === undefined) throw new AmlError('AE_NOT_FOUND', `${typed} leads above the root`);
    const path = [first, ...above].find((candidate) => this.acpi.explain(candidate).text);
    if (path !== undefined) throw new AmlError('AE_NOT_FOUND', `there is no ${path}`, { path });
    const reason =
      above.length > 0
        ? `there is no ${lastName(first)} in ${this.path} or any scope above it`
        : `there is no ${first}`;
    throw new AmlError('AE_NOT_FOUND', reason + this.#hint(first, above.length > 0));
  }

  /** Makes the paths in an argument absolute. */
  resolveReferences(value: AmlArgument): AmlArgument {
    if (isList(value)) return value.map((element) => element && this.resolveReferences(element));
    return typeof value === 'object' && 'path' in value ? { path: this.resolve(value.path).path } : value;
  }

  /** Lists the objects that a single name segment can refer to from this scope, nearest first. */
  visible(): NodeInfo[] {
    return ancestry(this.path).flatMap((path) => this.acpi.namespace.children(path));
  }

  /** The absolute paths that `typed` may mean, in the order of the search. */
  candidates(typed: string): string[] {
    return searchPaths(parseHostPath(typed === '..' ? '^' : typed), this.path);
  }

  #hint(missing: string, searched: boolean): string {
    const meant = suggestPaths(this.acpi, missing, searched ? this.visible() : undefined);
    const name = lastName(missing);
    const isCommon = meant.length > 1 && meant.every((path) => lastName(path) === name);
    return isCommon ? `; "find ${name}" lists the places that have it` : offer(meant);
  }
}

function isList(value: AmlArgument): value is Extract<AmlArgument, readonly unknown[]> {
  return Array.isArray(value);
}
