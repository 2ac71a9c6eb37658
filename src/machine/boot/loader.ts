import { AmlError } from '../../core/error.js';
import { toInt } from '../../core/integer.js';
import { dsdtFirst } from '../../core/signatures.js';
import { tolerate } from '../../events/devices.js';
import { COST } from '../../interpreter/costs.js';
import type { Skips } from '../../interpreter/execution.js';
import type { TableService } from '../../interpreter/host.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import { INTEGERS_32, INTEGERS_64 } from '../../interpreter/values/integers.js';
import type { Node, Owner } from '../../namespace/node.js';
import type { CodeSource, Region } from '../../namespace/objects.js';
import { checkHeader } from '../../tables/checks.js';
import type { Table } from '../../tables/table.js';
import { findDumpedTable } from './dumped-table.js';
import type { Kernel } from '../kernel/kernel.js';

interface LoadedTable extends Owner {
  readonly source: CodeSource;
}

/** Loads tables into the namespace and unloads them, on behalf of the boot, the host and AML. */
export class Loader implements TableService {
  /** The loaded tables, by table index. */
  loaded = new Map<number, LoadedTable>();
  /** The indexes of the tables that were unloaded, which `loadAll` must not load again. */
  private unloaded = new Set<number>();

  constructor(
    private readonly kernel: Kernel,
    readonly givesHandles: boolean,
  ) {}

  find(signature: string, oemId: string, oemTableId: string): number | undefined {
    this.chargeSearch();
    return this.kernel.tables.find(signature, oemId, oemTableId)?.index;
  }

  extent(index: number) {
    const { address = 0n, length } = this.kernel.tables.byIndex(index);
    return { address: toInt(address), length };
  }

  install(bytes: Uint8Array): number | undefined {
    const { interpreter, tables } = this.kernel;
    interpreter.heap.reserve(bytes.length);
    interpreter.meter.charge(COST.installTable(bytes.length));
    this.chargeSearch();
    try {
      return tables.installAtRunTime(bytes).index;
    } catch (error) {
      const refused = error instanceof AmlError && error.code === 'AE_ACCESS';
      if (!refused || !interpreter.dialect.forgivesLoads) throw error;
      interpreter.host.report(error, 'Load gives false');
      return undefined;
    }
  }

  dumpedIn(region: Region): number | string | undefined {
    this.chargeSearch();
    const found = findDumpedTable(this.kernel, region);
    return typeof found === 'object' ? found.index : found;
  }

  /** Loads the DSDT first, and then the other tables in the order of their installation. */
  *loadAll(): Procedure<void> {
    const { tables, interpreter, diagnostics } = this.kernel;
    const wanted = tables.all.filter((table) => table.autoload);
    if (wanted.length === 0)
      diagnostics.report(new AmlError('AE_NO_ACPI_TABLES', 'there is no DSDT or SSDT to load'));
    for (const table of wanted.sort(dsdtFirst)) {
      if (!table.loaded && !this.unloaded.has(table.index))
        yield* tolerate(interpreter, this.loadForHost(table), `the rest of ${table.label} was skipped`);
    }
  }

  *loadForHost(table: Table): Procedure<void> {
    const { interpreter } = this.kernel;
    // Only the first DSDT sets the integer width, though later tables may have the same signature.
    if (table === this.kernel.tables.find('DSDT') && !table.loaded) {
      interpreter.setIntegers(table.revision < 2 ? INTEGERS_32 : INTEGERS_64);
    }
    yield* this.run(this.open(table), interpreter.namespace.root, 'all');
  }

  *load(index: number, scope: Node): Procedure<boolean> {
    const { interpreter, tables } = this.kernel;
    const table = tables.byIndex(index);
    interpreter.meter.charge(COST.loadTable);
    this.chargeSearch();
    // Boot has loaded this table ahead of the firmware, which must not fail for that.
    if (table.dynamic && table.autoload && table.loaded) return true;
    if (!interpreter.dialect.forgivesLoads) return yield* this.run(this.open(table), scope, 'all');
    const owner = this.loaded.get(index) ?? this.open(table);
    // The header is checked again because AML may have rewritten it through a `DataTableRegion`.
    checkHeader(owner.source.bytes, table.label);
    return (
      (yield* tolerate(
        interpreter,
        this.run(owner, scope, 'name-clashes'),
        `${table.label} stopped there`,
      )) ?? false
    );
  }

  *unload(index: number): Procedure<void> {
    const { tables, registration, interpreter } = this.kernel;
    const table = tables.byIndex(index);
    const owner = this.loaded.get(index);
    if (!owner) throw new AmlError('AE_NOT_EXIST', `${table.label} is not loaded`);
    yield* registration.withdraw(({ node }) => isInOwnedSubtree(node, owner));
    // A `_REG` method that has just run may have unloaded the table itself.
    if (this.loaded.get(index) !== owner) return;
    this.loaded.delete(index);
    this.unloaded.add(index);
    owner.closed = true;
    interpreter.namespace.release(owner);
    tables.markUnloaded(table);
    yield* this.kernel.reconnect([]);
  }

  save(): () => void {
    const [loaded, unloaded] = [new Map(this.loaded), new Set(this.unloaded)];
    return () => {
      this.loaded = new Map(loaded);
      this.unloaded = new Set(unloaded);
      for (const owner of loaded.values()) owner.closed = false;
    };
  }

  private chargeSearch(): void {
    this.kernel.interpreter.meter.charge(COST.tableSearch(this.kernel.tables.all.length));
  }

  private open(table: Table): LoadedTable {
    const { tables } = this.kernel;
    tables.checkDsdt();
    const source = { label: table.label, bytes: tables.markLoaded(table), map: table.content.map };
    const owner: LoadedTable = { nodes: [], table: table.label, closed: false, source };
    this.loaded.set(table.index, owner);
    return owner;
  }

  private *run(owner: LoadedTable, scope: Node, skips: Skips): Procedure<true> {
    yield* this.kernel.interpreter.runTable(owner.source, scope, owner, skips);
    yield* this.kernel.reconnect(owner.nodes.slice());
    return true;
  }
}

function isInOwnedSubtree(node: Node | undefined, owner: Owner): boolean {
  while (node && node.owner !== owner) node = node.parent;
  return node !== undefined;
}
