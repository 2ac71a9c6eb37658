// AML as a tree that can be edited, and whose lengths are right again when it is encoded.
import { AmlError } from '../../src/core/error.js';
import { DEFAULT_LIMITS } from '../../src/core/limits.js';
import { decodeStatement } from '../../src/parser/decode.js';
import { OPCODES } from '../../src/parser/opcodes.js';
import { Reader } from '../../src/parser/reader.js';
import type { Role, Term } from '../../src/parser/term.js';
import { HEADER_SIZE } from '../../src/tables/layouts/header.js';
import { pkgLength } from '../../tests/support/aml.js';

export interface Tree {
  readonly role: Role;
  /** The opcode, or all the bytes of a leaf. */
  readonly head: Uint8Array;
  /** Whether a PkgLength follows the head. */
  readonly sized: boolean;
  readonly parts: readonly Tree[];
}

/** Deeper blocks stay leaves, so that the fuzzer's own recursion is safe. */
const MAX_DEPTH = 40;

export function leaf(role: Role, head: Uint8Array): Tree {
  return { role, head, sized: false, parts: [] };
}

/** A table's body. Scopes are ignored: a name is a call once a method with its last segment has been seen. */
export function parseTable(bytes: Uint8Array): Tree {
  const methods = new Map<number | undefined, number>();

  function statements(start: number, end: number, depth: number): Tree[] {
    const reader = new Reader(bytes, start, end);
    const found: Tree[] = [];
    while (reader.position < end) {
      const { position } = reader;
      try {
        const { root } = decodeStatement(reader, (name) => methods.get(name.segments.at(-1)), DEFAULT_LIMITS);
        found.push(convert(root, depth));
      } catch (error) {
        if (!(error instanceof AmlError)) throw error;
        return [...found, leaf('statement', bytes.subarray(position, end))];
      }
    }
    return found;
  }

  function convert(term: Term, depth: number): Tree {
    const { opcode, role, offset, end, listStart } = term;
    if (opcode === OPCODES.Method) methods.set(term.operand(0).name.segments.at(-1), term.immediate(1) & 7);
    if (depth > MAX_DEPTH || (term.operands.length === 0 && !opcode.list))
      return leaf(role, bytes.subarray(offset, end));
    const parts = term.operands.map((operand) => convert(operand, depth + 1));
    if (opcode.list === 'body') parts.push(...statements(listStart, end, depth + 1));
    else if (opcode.list && listStart < end) parts.push(leaf(opcode.list, bytes.subarray(listStart, end)));
    const headSize = opcode.code < 0 ? 0 : opcode.code > 0xff ? 2 : 1;
    return { role, head: bytes.subarray(offset, offset + headSize), sized: opcode.list !== undefined, parts };
  }

  return { ...leaf('body', new Uint8Array(0)), parts: statements(HEADER_SIZE, bytes.length, 0) };
}

export function encodeTree(tree: Tree): Uint8Array {
  // Written backwards, so that each length is known when its place comes.
  const reversed: number[] = [];
  const prepend = (bytes: Uint8Array) => bytes.findLast((byte) => void reversed.push(byte));
  const write = ({ head, sized, parts }: Tree) => {
    const before = reversed.length;
    parts.toReversed().forEach(write);
    if (sized) {
      const length = reversed.length - before;
      let size = 1;
      while (pkgLength(length + size).length > size) size++;
      prepend(pkgLength(length + size));
    }
    prepend(head);
  };
  write(tree);
  return new Uint8Array(reversed).reverse();
}

/** The tree and everything in it. */
export function subtrees(tree: Tree, found: Tree[] = []): Tree[] {
  found.push(tree);
  for (const part of tree.parts) subtrees(part, found);
  return found;
}

/** A copy in which `others` stand for `old`. */
export function replace(tree: Tree, old: Tree, others: readonly Tree[]): Tree {
  if (tree.parts.length === 0) return tree;
  const parts: Tree[] = [];
  for (const part of tree.parts) {
    if (part === old) parts.push(...others);
    else parts.push(replace(part, old, others));
  }
  return { ...tree, parts };
}
