import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { printable } from '../../core/text.js';
import { disassembleTable, type Acpi, type CallSite, type Listing } from '../../index.js';
import { cacheFolder } from '../../node/tools.js';
import { statementAround } from '../text/sites.js';
import { refusal, type Arguments } from './arguments.js';

/** A table's disassembly, as the editor sees it. */
export interface TableSource {
  readonly table: string;
  readonly listing: Listing;
  readonly source: DebugProtocol.Source;
}

type Statement = Listing['statements'][number];

/**
 * Makes each table's listing when it is first needed, and saves it as a file, because editors keep breakpoints by
 * path. The path holds a hash of the text, so a kept breakpoint can never land in different code.
 */
export class Sources {
  readonly #made = new Map<string, TableSource>();

  /** `booted` has the same tables, all loaded, so that a listing is the same at any point of the boot. */
  constructor(
    private readonly acpi: Acpi,
    private readonly booted: Acpi,
  ) {}

  all(): TableSource[] {
    const tables = [this.booted, this.acpi].flatMap(({ tables }) => tables.list());
    const labels = new Set(tables.filter(({ loaded }) => loaded).map(({ label }) => label));
    return Array.from(labels, (label) => this.of(label));
  }

  of(table: string): TableSource {
    let made = this.#made.get(table);
    if (!made) {
      const machine = this.booted.tables.find(table) ? this.booted : this.acpi;
      const listing = disassembleTable(machine, table, { names: true });
      const name = fileName(table);
      const path = save(name, listing.text);
      const place = path === undefined ? { sourceReference: this.#made.size + 1 } : { path };
      made = { table, listing, source: { name, origin: 'disassembly', ...place } };
      this.#made.set(table, made);
    }
    return made;
  }

  /** Finds the listing that the editor means, by its reference, its path or its name. */
  find(given: Arguments, reference = given.count('sourceReference', 0)): TableSource {
    const referred = [...this.#made.values()].find(({ source }) => source.sourceReference === reference);
    if (referred) return referred;
    const path = given.string('path', '') || given.string('name', '');
    const name = basename(path);
    const table = this.acpi.tables.list().find(({ label }) => name === label || name === fileName(label));
    const found = table && this.of(table.label);
    // Only the hash is compared, since an editor may resolve links or change the case of a drive letter.
    if (found && (path === name || hashIn(path) === hashIn(found.source.path ?? ''))) return found;
    const instead = found?.source.path === undefined ? '' : `; use ${found.source.path}`;
    throw refusal(
      `${printable(path) || 'the source'} is not the disassembly of one of this machine's tables${instead}`,
    );
  }

  /** The line of the statement that holds the site. */
  lineOf({ table, offset }: Pick<CallSite, 'table' | 'offset'>): number {
    return statementAround(this.of(table).listing, offset)?.line ?? 1;
  }

  /** The paths that the statements of the site's method name. */
  pathsIn({ table, path }: CallSite): string[] {
    const { statements, names = [] } = this.of(table).listing;
    const lines = new Set(statements.filter(({ method }) => method === path).map(({ line }) => line));
    return [...new Set(names.filter(({ line }) => lines.has(line)).map((name) => name.path))];
  }
}

/** The first statement on the line or, if it has none, on the next line that has one. */
export function statementFrom({ statements, methods }: Listing, line: number): Statement | undefined {
  // A method's heading stands for its body, and not for its declaration while the table loads.
  const from = methods.some((method) => method.line === line) ? line + 1 : line;
  let best: Statement | undefined;
  for (const statement of statements)
    if (statement.line >= from && statement.line < (best?.line ?? Infinity)) best = statement;
  // A breakpoint at the end of a method must not slide into the declarations that follow it.
  return best?.line === line || best?.method !== undefined ? best : undefined;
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
