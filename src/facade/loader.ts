import { AmlError } from '../core/error.js';
import { toInt } from '../core/integer.js';
import { tolerate } from '../events/devices.js';
import type { TableService } from '../interpreter/host.js';
import type { Procedure } from '../interpreter/threads/procedure.js';
import { INTEGERS_32, INTEGERS_64 } from '../interpreter/values/integers.js';
import type { Node, Owner } from '../namespace/node.js';
import type { CodeSource } from '../namespace/objects.js';
import type { Table } from '../tables/manager.js';
import type { Kernel } from './kernel.js';

export interface LoadedTable extends Owner {
  readonly source: CodeSource;
}

/** Runs tables into the namespace, and takes them out again: for the boot, for the host and for AML. */
export class Loader implements TableService {
  /** By table index. */
  loaded = new Map<number, LoadedTable>();

  constructor(
    private readonly kernel: Kernel,
    readonly givesHandles: boolean,
  ) {}

  find(signature: string, oemId: string, oemTableId: string): number | undefined {
    return this.kernel.tables.find(signature, oemId, oemTableId)?.index;
  }

  extent(index: number) {
    const { address = 0n, length } = this.kernel.tables.byIndex(index);
    return { address: toInt(address), length };
  }

  install(bytes: Uint8Array): number {
    this.kernel.interpreter.heap.reserve(bytes.length);
    this.kernel.interpreter.scheduler.current?.execution?.charge(bytes.length);
    return this.kernel.tables.installAtRunTime(bytes).index;
  }

  /** The DSDT first, then the others in the order of their installation. */
  *loadAll(): Procedure<void> {
    const { tables, interpreter, diagnostics } = this.kernel;
    const wanted = tables.all.filter((table) => table.autoload);
    if (wanted.length === 0)
      diagnostics.report(new AmlError('AE_NO_ACPI_TABLES', 'there is no DSDT or SSDT to load'));
    const isDsdt = (table: Table) => Number(table.signature === 'DSDT');
    for (const table of wanted.sort((a, b) => isDsdt(b) - isDsdt(a))) {
      if (!table.loaded)
        yield* tolerate(interpreter, this.loadForHost(table), `the rest of ${table.label} was skipped`);
    }
  }

  *loadForHost(table: Table): Procedure<void> {
    const { interpreter } = this.kernel;
    if (table.signature === 'DSDT' && !table.loaded) {
      interpreter.setIntegers(table.revision < 2 ? INTEGERS_32 : INTEGERS_64);
    }
    yield* this.run(table, interpreter.namespace.root, true);
  }

  *load(index: number, scope: Node): Procedure<void> {
    yield* this.run(this.kernel.tables.byIndex(index), scope, true);
  }

  *unload(index: number): Procedure<void> {
    const { tables, registration, interpreter } = this.kernel;
    const table = tables.byIndex(index);
    const owner = this.loaded.get(index);
    if (!owner) throw new AmlError('AE_NOT_EXIST', `${table.label} is not loaded`);
    yield* registration.withdraw(({ node }) => goesWith(node, owner));
    // A `_REG` may have unloaded it meanwhile.
    if (this.loaded.get(index) !== owner) return;
    this.loaded.delete(index);
    owner.closed = true;
    interpreter.namespace.release(owner);
    tables.markUnloaded(table);
    yield* this.kernel.reconnect([]);
  }

  private *run(table: Table, scope: Node, skipsFailures: boolean): Procedure<void> {
    const { tables, interpreter } = this.kernel;
    tables.checkDsdt();
    const source = { label: table.label, bytes: tables.markLoaded(table) };
    const owner: LoadedTable = { nodes: [], table: table.label, closed: false, source };
    this.loaded.set(table.index, owner);
    yield* interpreter.runTable(source, scope, owner, skipsFailures);
    yield* this.kernel.reconnect(owner.nodes.slice());
  }
}

function goesWith(node: Node | undefined, owner: Owner): boolean {
  while (node && node.owner !== owner) node = node.parent;
  return node !== undefined;
}
