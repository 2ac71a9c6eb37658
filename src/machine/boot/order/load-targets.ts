import { findLoadSites, type LoadSite } from '../../../analysis/load-sites.js';
import { outlineTables } from '../../../analysis/table-needs.js';
import { append } from '../../../core/collections.js';
import { loadsAtBoot } from '../../../core/signatures.js';
import { readHeader } from '../../../tables/layouts/header.js';
import type { InputTable } from '../../../tables/files/input.js';

interface Site extends LoadSite {
  /** The table that holds the `Load`. */
  readonly holder: Uint8Array;
  /** Its place among that table's `Load` statements. */
  readonly position: number;
}

/** Tells which of a machine's tables its `Load` statements point at. */
export class LoadTargets {
  private index: Map<number | undefined, Site[]> | undefined;

  constructor(private readonly tables: readonly InputTable[]) {}

  /** Whether another table loads a region of exactly this table's length. */
  includes(table: InputTable): boolean {
    return this.sitesOf(table, table.bytes.length).length > 0;
  }

  /** Like `includes`, but a `Load` whose length only the running machine knows counts as well. */
  mayInclude(table: InputTable): boolean {
    return this.includes(table) || this.sitesOf(table, undefined).length > 0;
  }

  /** The place of the first `Load` of this table in the code, or `NaN`. */
  positionOf(table: InputTable): number {
    return this.sitesOf(table, table.bytes.length)[0]?.position ?? NaN;
  }

  /** Whether the firmware's list of addresses also has this table's name. */
  isNamed(table: InputTable): boolean {
    return this.sitesOf(table, table.bytes.length).some((site) => namesTable(site, table));
  }

  /**
   * Gives the address that the table is loaded from, if the evidence leaves only one. Regions of one length
   * are told apart by their captions, and then by the scope: a processor loads the table that extends it.
   */
  addressOf(table: InputTable): bigint | undefined {
    if (table.address) return table.address;
    let sites = this.sitesOf(table, table.bytes.length);
    sites = preferring(sites, (site) => namesTable(site, table));
    if (addressesOf(sites).length > 1) {
      const needs = [...(outlineTables([table], undefined)[0]?.needs ?? [])];
      sites = preferring(sites, ({ path }) => needs.some((need) => path.startsWith(`${need}.`)));
    }
    const [only, other] = addressesOf(sites);
    return other === undefined ? only : undefined;
  }

  private sitesOf({ bytes }: InputTable, length: number | undefined): Site[] {
    this.index ??= indexSites(this.tables);
    return this.index.get(length)?.filter(({ holder }) => holder !== bytes) ?? [];
  }
}

export function signatureOf({ bytes }: InputTable): string {
  return readHeader(bytes).signature;
}

export function isSsdt(table: InputTable): boolean {
  return signatureOf(table) === 'SSDT';
}

function indexSites(tables: readonly InputTable[]): Map<number | undefined, Site[]> {
  const index = new Map<number | undefined, Site[]>();
  for (const { bytes } of tables.filter((table) => loadsAtBoot(signatureOf(table)))) {
    for (const [position, site] of findLoadSites(bytes).entries())
      append(index, site.length, { ...site, holder: bytes, position });
  }
  return index;
}

function namesTable({ caption }: Site, { bytes }: InputTable): boolean {
  return caption?.trim().toUpperCase() === readHeader(bytes).oemTableId.trim().toUpperCase();
}

/** Keeps the sites that pass the test, unless none does. */
function preferring(sites: Site[], test: (site: Site) => boolean): Site[] {
  const passing = sites.filter(test);
  return passing.length > 0 ? passing : sites;
}

function addressesOf(sites: readonly Site[]): bigint[] {
  return [...new Set(sites.flatMap(({ address }) => address ?? []))];
}
