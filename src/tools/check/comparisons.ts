import { conditionsOf } from '../../analysis/conditions.js';
import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { UUID_SIZE } from '../../core/identifiers.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { BY_TYPE } from '../solve/entries.js';
import { literalOf } from './literals.js';

/** An argument is followed into this many methods at most. */
const MAX_METHODS = 32;
const MAX_COMPARISONS = 512;

/** A place where code tests an argument against a literal. */
interface Comparison {
  /** For `Match`, which is how a `Case` with several values is compiled, it is the Package. */
  readonly value: AmlValue;
  readonly statement: Statement;
  /** The statement itself, and the tests that must hold to reach it, in its callers too. */
  readonly within: ReadonlySet<Statement>;
}

/** Lists arguments for a `_DSM`: each UUID that its code tests for, with that UUID's revision and functions. */
export function functionsOf(method: Statement, program: Program, onLimit: () => void): AmlArgument[][] {
  const [first = [], revisions = [], functions = []] = [0, 1, 2].map((at) =>
    comparisonsOf(method, at, program, onLimit),
  );
  const uuids = first.filter(({ value }) => value instanceof Uint8Array && value.length === UUID_SIZE);
  const isShared = ({ within }: Comparison) => !uuids.some(({ statement }) => within.has(statement));
  return uuids.flatMap(({ value: uuid, statement }) => {
    const integersIn = (tests: readonly Comparison[]) =>
      tests
        .flatMap((test) => (test.within.has(statement) || isShared(test) ? test.value : []))
        .filter((value) => typeof value === 'bigint');
    const [revision = 1n] = integersIn(revisions);
    const indexes = new Set([0n, ...integersIn(functions)]);
    return Array.from(indexes, (index) => [uuid, revision, index, index === 0n ? [] : BY_TYPE.Package.value]);
  });
}

/** Finds what a method compares an argument with, following it through copies and into the methods it calls. */
function comparisonsOf(
  start: Statement,
  argument: number,
  program: Program,
  onLimit: () => void,
): Comparison[] {
  const found: Comparison[] = [];
  const pending = [{ method: start, argument, outer: [] as Statement[] }];
  // The loop also visits what it adds.
  for (const { method, argument, outer } of pending) {
    const copies = new Set<string | NameEntry | undefined>([`Arg${argument}`]);
    for (const statement of program.statementsOf(method)) {
      const isCopy = (term: Term) => copies.has(variableOf(unconverted(term), statement) ?? '');
      const tests = () => [
        ...outer,
        statement,
        ...conditionsOf(statement).flatMap(({ test, holds }) => (holds ? test : [])),
      ];
      for (const { opcode, operands } of statement.terms) {
        const [first, second] = operands;
        if (!first || !second || !operands.some(isCopy)) continue;
        if (opcode === OPCODES.LEqual || opcode === OPCODES.Match) {
          const literal = literalOf(isCopy(first) ? second : first, statement, program);
          if (!literal) continue;
          if (found.length === MAX_COMPARISONS) onLimit();
          else found.push({ value: literal.value, statement, within: new Set(tests()) });
        } else if (opcode === OPCODES.Call) {
          const [callee] = program.declarationsOf(statement.scope.find(first.name));
          if (callee?.opcode !== OPCODES.Method) continue;
          if (pending.length === MAX_METHODS) onLimit();
          else
            pending.push({ method: callee, argument: operands.slice(1).findIndex(isCopy), outer: tests() });
        } else if (isCopy(first) && COPYING.includes(opcode)) {
          copies.add(variableOf(second, statement));
        }
      }
    }
  }
  return found;
}

const CONVERSIONS = [OPCODES.ToInteger, OPCODES.ToBuffer];
const COPYING = [OPCODES.Store, OPCODES.CopyObject, ...CONVERSIONS];

function unconverted(term: Term): Term {
  return CONVERSIONS.includes(term.opcode) ? term.operand(0) : term;
}

function variableOf({ opcode, name, value }: Term, { scope }: Statement): string | NameEntry | undefined {
  if (opcode === OPCODES.NamePath) return scope.find(name);
  return opcode.name === 'Local' || opcode.name === 'Arg' ? `${opcode.name}${value}` : undefined;
}
