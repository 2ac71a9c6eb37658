import type { NamePath } from '../../core/name.js';
import { epochSlot, notFound, type Namespace } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import type { Instruction } from './instruction.js';

/** One place in the code where a name stands. It remembers what the name meant last time. */
export class NameSite {
  /** Other decodings of the statement, keyed by this name's argument count, or by -1 if it is not a method. */
  decodings: Map<number, Instruction> | undefined = undefined;
  private node: Node | undefined = undefined;
  private scope: Node | undefined = undefined;
  private epoch = 0;
  private readonly slot: number;

  constructor(
    private readonly namespace: Pick<Namespace, 'epochs' | 'find'>,
    private readonly name: NamePath,
    readonly offset = 0,
    /** The site that was decoded before this one in the same code. */
    readonly previous?: NameSite,
  ) {
    this.slot = epochSlot(name.segments[name.segments.length - 1] ?? 0);
  }

  find(scope: Node): Node | undefined {
    const { node } = this;
    const epoch = this.namespace.epochs[this.slot] ?? 0;
    if (scope === this.scope && epoch === this.epoch && node?.attached) return node;
    this.scope = scope;
    this.epoch = epoch;
    return (this.node = this.namespace.find(scope, this.name));
  }

  /** Returns a site that always resolves to the node that this one resolves to now. */
  pinned(scope: Node): NameSite {
    const node = this.find(scope);
    return new NameSite({ epochs: this.namespace.epochs, find: () => node }, this.name, this.offset);
  }

  forget(): void {
    this.node = this.scope = undefined;
  }

  get(scope: Node): Node {
    const node = this.find(scope);
    if (!node) throw notFound(scope, this.name);
    return node;
  }
}
