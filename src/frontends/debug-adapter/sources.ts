import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { printable } from '../../core/text.js';
import type { Acpi, CallSite } from '../../index.js';
import { realPath } from '../../node/real-path.js';
import { cacheFolder } from '../../node/tools.js';
import { writeWhole } from '../../node/write.js';
import { Listings, type CodeLine } from '../../tools/disassembler/listings.js';
import { refusal, type RequestArguments } from './arguments.js';

/**
 * The files that the editor shows: the user's own, and the listings of tables. A listing is saved as a file when it
 * is first needed, because editors keep breakpoints by path. The path holds a hash of the text, so a kept
 * breakpoint can never land in different code.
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
    return [...this.listings.files().filter(realPath), ...labels].map((file) => this.of(file));
  }

  /** An editor can open only a source file that exists, so the listing stands in for any other. */
  lineOf(site: CallSite): CodeLine {
    return site.source && realPath(site.source.file) ? site.source : this.listings.disassembledLineOf(site);
  }

  /** `file` is a source file's path, or a table's label. */
  of(file: string): DebugProtocol.Source {
    const isTable = [this.booted, this.acpi].some(({ tables }) => tables.find(file));
    return isTable ? this.#listingOf(file) : { name: basename(file), path: resolve(file) };
  }

  textOf(file: string): string {
    return this.listings.files().includes(file) ? readFileSync(file, 'utf8') : this.listings.get(file).text;
  }

  #listingOf(table: string): DebugProtocol.Source {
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

  /** Gives the source file or the table that the editor means, by its reference, its path or its name. */
  find(given: RequestArguments, reference = given.count('sourceReference', 0)): string {
    const referred = [...this.#made].find(([, source]) => source.sourceReference === reference);
    if (referred) return referred[0];
    const path = given.string('path', '') || given.string('name', '');
    const real = realPath(path);
    const file = real && this.listings.files().find((each) => realPath(each) === real);
    if (file) return file;
    const name = basename(path);
    const table = this.acpi.tables.list().find(({ label }) => name === label || name === fileName(label));
    const found = table && this.of(table.label);
    // Only the hash is compared, since an editor may resolve links or change the case of a drive letter.
    if (found && (path === name || hashIn(path) === hashIn(found.path ?? ''))) return table.label;
    const instead = found?.path === undefined ? '' : `; use ${found.path}`;
    throw refusal(
      `${printable(path) || 'the source'} is not the source or the disassembly of one of this machine's tables${instead}`,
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
    writeWhole(path, text, 0o444);
    return path;
  } catch {
    return undefined;
  }
}
