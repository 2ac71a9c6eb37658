// From a seed to an input.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bytesToText, textToBytes } from '../../src/core/bytes.js';
import { HEADER_SIZE } from '../../src/tables/layouts/header.js';
import * as aml from '../../tests/support/aml.js';
import { buildDump, buildFacs, buildFadt, buildRsdp } from '../../tests/support/tables.js';
import { Generator } from './generate.js';
import { mutateBytes, mutateTree } from './mutate.js';
import type { Random } from './random.js';
import { encodeTree, parseTable, type Tree } from './tree.js';

export type Kind = 'generated' | 'terms' | 'bytes' | 'dump';

export interface Input {
  readonly kind: Kind;
  readonly files: readonly (Uint8Array | string)[];
}

/** A large table costs much time, and shows nothing that a small one does not. */
const LARGEST_FIXTURE = 4096;

export function readCorpus(folder: string): Tree[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.aml'))
    .sort()
    .map((file) => new Uint8Array(readFileSync(join(folder, file))))
    .filter((bytes) => bytes.length <= LARGEST_FIXTURE)
    .map(parseTable);
}

export function makeInput(random: Random, corpus: readonly Tree[]): Input {
  const kind = random.pick<Kind>(['generated', 'generated', 'terms', 'terms', 'terms', 'bytes', 'dump']);
  if (kind === 'dump') return { kind, files: [makeDump(random, corpus)] };
  const files = [aml.table(makeBody(random, corpus, kind), { revision: random.oneIn(4) ? 1 : 2 })];
  if (random.oneIn(10)) files.push(aml.table(makeBody(random, corpus, kind), { signature: 'SSDT' }));
  return { kind, files };
}

function makeBody(random: Random, corpus: readonly Tree[], kind: Kind): Uint8Array {
  if (kind === 'generated') return new Generator(random).program();
  let tree = random.pick(corpus);
  if (kind === 'bytes') return repeat(random, encodeTree(tree), (bytes) => mutateBytes(random, bytes));
  tree = repeat(random, tree, (changed) => mutateTree(random, changed, random.pick(corpus)));
  return encodeTree(tree);
}

/** Several tables in one of the forms that the reader takes, damaged at any stage of the packing. */
function makeDump(random: Random, corpus: readonly Tree[]): Uint8Array | string {
  const damage = (bytes: Uint8Array, odds: number) =>
    random.oneIn(odds) ? repeat(random, bytes, (changed) => mutateBytes(random, changed)) : bytes;
  const others = [
    () => aml.table(encodeTree(random.pick(corpus)), { signature: 'SSDT' }),
    () => buildFadt({ pm1aEvent: 0x400, pm1EventLength: 4, gpe0: 0x420, gpe0Length: 8 }),
    () => buildFacs(),
    () => buildRsdp({ xsdt: random.integer() }),
  ];
  const tables = [aml.table(encodeTree(random.pick(corpus))), ...random.some(3, () => random.pick(others)())]
    .map((table) => damage(table, 3))
    .filter((table) => table.length >= HEADER_SIZE);
  let bytes = aml.encode(tables);
  if (!random.oneIn(3)) {
    const lines = buildDump(tables, random.integer()).split('\n');
    const mixed = random.oneIn(2) ? repeat(random, lines, (changed) => mutateLines(random, changed)) : lines;
    bytes = textToBytes(mixed.join(random.pick(['\n', '\n', '\r\n'])));
    if (random.oneIn(3)) return bytesToText(damage(bytes, 2));
    if (random.oneIn(8)) bytes = new Uint8Array(Buffer.from(`\ufeff${bytesToText(bytes)}`, 'utf16le'));
  }
  bytes = damage(bytes, 2);
  return random.oneIn(4) ? damage(new Uint8Array(gzipSync(bytes, { level: random.below(10) })), 2) : bytes;
}

function mutateLines(random: Random, lines: readonly string[]): string[] {
  const added = random.some(2, () => random.pick(['', 'Firmware Warning (ACPI): noise', ...lines]));
  return lines.toSpliced(random.below(lines.length), random.below(3), ...added);
}

function repeat<T>(random: Random, start: T, change: (value: T) => T): T {
  let value = start;
  for (let count = 1 + random.below(random.oneIn(3) ? 8 : 2); count > 0; count--) value = change(value);
  return value;
}
