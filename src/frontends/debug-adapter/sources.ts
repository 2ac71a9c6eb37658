import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { printable } from '../../core/text.js';
import type { Acpi, CallSite } from '../../index.js';
import { cacheFolder } from '../../node/tools.js';
import { Listings } from '../../tools/disassembler/listings.js';
import { refusal, type RequestArguments } from './arguments.js';

/**
 * Saves each table's listing as a file when it is first needed, because editors keep breakpoints by
 * path. The path holds a hash of the text, so a kept breakpoint can never land in different code.
 */
export class Sources {
  readonly listings: Listings;
  readonly #made = new Map<string, DebugProtocol.Source>();

  constructor(
    private readonly acpi: Acpi,
    private readonly booted: Acpi,
  ) {
    this.listings = new Listings(acpi, booted);
  }

  all(): DebugProtocol.Source[] {
    const tables = [this.booted, this.acpi].flatMap(({ tables }) => tables.list());
    const labels = new Set(tables.filter(({ loaded }) => loaded).map(({ label }) => label));
    return Array.from(labels, (label) => this.of(label));
  }

  of(table: string): DebugProtocol.Source {
    let made = this.#made.get(table);
    if (!made) {
      const name = fileName(table);
      const path = save(name, this.listings.get(table).text);
      const place = path === undefined ? { sourceReference: this.#made.size + 1 } : { path };
      made = { name, origin: 'disassembly', ...place };
      this.#made.set(table, made);
    }
    return made;
  }

  /** Gives the table whose listing the editor means, by its reference, its path or its name. */
  find(given: RequestArguments, reference = given.count('sourceReference', 0)): string {
    const referred = [...this.#made].find(([, source]) => source.sourceReference === reference);
    if (referred) return referred[0];
    const path = given.string('path', '') || given.string('name', '');
    const name = basename(path);
    const table = this.acpi.tables.list().find(({ label }) => name === label || name === fileName(label));
    const found = table && this.of(table.label);
    // Only the hash is compared, since an editor may resolve links or change the case of a drive letter.
    if (found && (path === name || hashIn(path) === hashIn(found.path ?? ''))) return table.label;
    const instead = found?.path === undefined ? '' : `; use ${found.path}`;
    throw refusal(
      `${printable(path) || 'the source'} is not the disassembly of one of this machine's tables${instead}`,
    );
  }

  /** The paths that the statements of the site's method name. */
  pathsIn({ table, path }: CallSite): string[] {
    const { statements, names = [] } = this.listings.get(table);
    const lines = new Set(statements.filter(({ method }) => method === path).map(({ line }) => line));
    return [...new Set(names.filter(({ line }) => lines.has(line)).map((name) => name.path))];
  }
}

function fileName(table: string): string {
  return `${table.replace(/[^\w-]/g, encodeCharacter)}.dsl`;
}

function encodeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}

function hashIn(path: string): string {
  return basename(dirname(path));
}

/** Gives `undefined` if the file cannot be written. The editor then asks for the text. */
function save(name: string, text: string): string | undefined {
  try {
    const hash = createHash('sha256').update(text).digest('hex').slice(0, 16);
    const folder = join(cacheFolder(), 'listings', hash);
    const path = join(folder, name);
    if (existsSync(path) && readFileSync(path, 'utf8') === text) return path;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // The file is read-only, since an edit would move its lines and change no code.
    const partial = `${path}.${process.pid}`;
    writeFileSync(partial, text, { mode: 0o444 });
    renameSync(partial, path);
    return path;
  } catch {
    return undefined;
  }
}
