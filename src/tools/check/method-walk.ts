import type { Condition } from '../../analysis/conditions.js';
import { truthOf, type Facts } from '../../analysis/evaluate.js';
import type { Statement, StatementOrGap } from '../../analysis/statements.js';
import type { Integers } from '../../interpreter/values/integers.js';
import { OPCODES } from '../../parser/opcodes.js';

/** Blocks that are nested deeper than this are not read. A long `Switch` nests once for each case. */
const MAX_DEPTH = 500;

/** The tests on one path to a place, which may exclude each other. It is undefined if no path leads there. */
type TestsOnPath = readonly Condition[] | undefined;

export interface MethodWalk {
  /** The statements that no call reaches. */
  readonly dead: ReadonlySet<Statement>;
  /** A path that ends without `Return`. None is claimed if a part of the method could not be read. */
  readonly openEnd: TestsOnPath;
}

interface BlockExits {
  readonly end: TestsOnPath;
  readonly breaks: TestsOnPath;
}

/** Follows the paths through a method, given some facts. */
export function walkMethod(method: Statement, integers: Integers, facts: Facts): MethodWalk {
  const dead = new Set<Statement>();
  const unread: StatementOrGap[] = [];

  /** Gives a path to the end of the block, and one to a `Break` in it. */
  function walk(block: readonly StatementOrGap[], given: TestsOnPath, depth: number): BlockExits {
    let path = given;
    let breaks: TestsOnPath;
    for (const [index, entry] of block.entries()) {
      if ('error' in entry || depth > MAX_DEPTH) {
        unread.push(entry);
        continue;
      }
      if (entry.test) continue;
      if (!path) dead.add(entry);
      const { opcode, body } = entry;
      if (opcode === OPCODES.Break) breaks ??= path;
      if (opcode === OPCODES.Return || opcode === OPCODES.Break || opcode === OPCODES.Continue)
        path = undefined;
      else if (opcode === OPCODES.While) {
        const truth = truthOf(entry, integers, facts);
        const inner = walk(body, truth === false ? undefined : path, depth + 1);
        // A `Switch` compiles to an endless loop, which only a `Break` leaves.
        if (truth === true) path = inner.breaks ?? (unread.length > 0 ? path : undefined);
      } else if (opcode === OPCODES.If) {
        const truth = truthOf(entry, integers, facts);
        const before: TestsOnPath = path;
        const when = (holds: boolean): TestsOnPath =>
          before && truth !== !holds ? [...before, { test: entry, holds }] : undefined;
        const next = block[index + 1];
        const taken = walk(body, when(true), depth + 1);
        const skipped = walk(next && 'test' in next && next.test ? next.body : [], when(false), depth + 1);
        breaks ??= skipped.breaks ?? taken.breaks;
        // A test is left out of the path if both of its branches simply run to their end.
        const isIdle = before && [taken, skipped].every(({ end }) => end?.length === before.length + 1);
        if (!isIdle) path = skipped.end ?? taken.end;
      } else if (opcode !== OPCODES.Method) walk(body, path, depth + 1);
    }
    return { end: path, breaks };
  }

  const { end } = walk(method.body, [], 0);
  return { dead, openEnd: unread.length > 0 ? undefined : end };
}
