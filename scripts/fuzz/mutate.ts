import { startsName } from '../../src/parser/reader.js';
import * as aml from '../../tests/support/aml.js';
import { Generator } from './generate.js';
import type { Random } from './random.js';
import { encodeTree, leaf, replace, subtrees, type Tree } from './tree.js';

/** Makes one change that keeps the grammar. `donor` is another program, to take terms from. */
export function mutateTree(random: Random, tree: Tree, donor: Tree): Tree {
  const all = subtrees(tree).slice(1);
  if (all.length === 0) return tree;
  const old = random.pick(all);
  const { role } = old;
  const names = all.map(({ head }) => head).filter((head) => head.length >= 4 && startsName(head[0] ?? 0));
  const generated = () => leaf(role, aml.encode(new Generator(random, names).forRole(role, 2)));
  const alike = (pool: readonly Tree[]) => random.pick([old, ...pool.filter((part) => part.role === role)]);
  const changes = [
    () => [generated()],
    () => [alike(all)],
    () => [alike(all)],
    () => [alike(subtrees(donor))],
  ];
  if (role === 'statement' || role === 'element') {
    changes.push(
      () => [],
      () => [generated(), old],
      () => [alike(all), old],
    );
  }
  if (role === 'statement') changes.push(() => [leaf(role, enclose(random, encodeTree(old)))]);
  if (role === 'term') changes.push(() => [leaf(role, nestTerm(random, encodeTree(old)))]);
  return replace(tree, old, random.pick(changes)());
}

function enclose(random: Random, statement: Uint8Array): Uint8Array {
  const wrap = random.pick<(inner: aml.Term) => aml.Term>([
    (inner) => aml.whileLoop(1, inner),
    (inner) => aml.ifElse(0, [], inner),
    (inner) => aml.device('WRAP', inner),
    (inner) => [aml.method('WRAP', 0, inner), 'WRAP'],
  ]);
  return aml.nest(random.oneIn(20) ? 70 : 1, statement, wrap);
}

function nestTerm(random: Random, term: Uint8Array): Uint8Array {
  const wrap = random.pick<(inner: aml.Term) => aml.Term>([
    (inner) => aml.pkg(inner),
    (inner) => aml.op('Index', aml.pkg(inner), 0),
    (inner) => aml.op('DerefOf', inner),
    (inner) => aml.op('ToHexString', aml.op('ToBuffer', inner)),
  ]);
  return aml.nest(random.oneIn(20) ? 70 : 1, term, wrap);
}

/** Makes one change that knows no grammar. */
export function mutateBytes(random: Random, bytes: Uint8Array): Uint8Array {
  const at = random.below(bytes.length);
  const splice = (count: number, added: aml.Term) =>
    aml.encode([bytes.subarray(0, at), added, bytes.subarray(at + count)]);
  const from = random.below(bytes.length);
  const run = bytes.subarray(from, from + 1 + random.below(24));
  return random.pick([
    () => splice(1, aml.raw((bytes[at] ?? 0) ^ (1 << random.below(8)))),
    () => splice(1, aml.raw(random.below(256))),
    () => splice(1, aml.raw(random.pick([0, 0xff, 0x7f, 0x80, 0x5b, 0x5c, 0x5e, 0x2f, 0x0a, 0x20]))),
    () => splice(run.length, run),
    () => splice(0, run),
    () => splice(0, random.bytes(4)),
    () => splice(1 + random.below(8), []),
    () => bytes.subarray(0, at),
  ])();
}
