import type { Condition } from '../../analysis/conditions.js';
import { truthOf, type Facts } from '../../analysis/evaluate.js';
import type { Statement, StatementOrGap } from '../../analysis/statements.js';
import type { Integers } from '../../interpreter/values/integers.js';
import { OPCODES } from '../../parser/opcodes.js';

/** Blocks that are nested deeper than this are taken to return. A long `Switch` nests once for each case. */
const MAX_DEPTH = 500;

/** The tests on one path to the end of a block, and on one to a `Break`. Each is undefined if there is no such path. */
interface BlockExits {
  end?: Condition[] | undefined;
  breaks?: Condition[] | undefined;
}

/** Gives the tests on a path that reaches the end of a method without a `Return`. They may exclude each other. */
export function pathToEnd(method: Statement, integers: Integers, facts: Facts): Condition[] | undefined {
  function exitsOf(block: readonly StatementOrGap[], given: Condition[], depth: number): BlockExits {
    let path: Condition[] | undefined = given;
    let breaks: Condition[] | undefined;
    for (const [index, entry] of block.entries()) {
      if (!path || depth > MAX_DEPTH || 'error' in entry) return { breaks };
      const { opcode, body } = entry;
      if (opcode === OPCODES.Break) return { breaks: breaks ?? path };
      if (opcode === OPCODES.Return || opcode === OPCODES.Continue) return { breaks };
      if (opcode !== OPCODES.If && opcode !== OPCODES.While) continue;
      const truth = truthOf(entry, integers, facts);
      const before: Condition[] = path;
      const branch = (holds: boolean, entries: readonly StatementOrGap[]): BlockExits =>
        truth === !holds ? {} : exitsOf(entries, [...before, { test: entry, holds }], depth + 1);
      if (opcode === OPCODES.While) {
        // A `Switch` compiles to an endless loop, which only a `Break` leaves.
        if (truth === true) path = exitsOf(body, before, depth + 1).breaks;
        continue;
      }
      const next = block[index + 1];
      const [taken, skipped] = [
        branch(true, body),
        branch(false, next && 'test' in next && next.test ? next.body : []),
      ];
      breaks ??= skipped.breaks ?? taken.breaks;
      // A test after which no branch can return has no bearing.
      const isIdle = [taken, skipped].every(({ end }) => end?.length === before.length + 1);
      if (!isIdle) path = skipped.end ?? taken.end;
    }
    return { end: path, breaks };
  }
  return exitsOf(method.body, [], 0).end;
}
