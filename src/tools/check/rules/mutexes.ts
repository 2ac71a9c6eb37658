import { conditionsOf, keyOfTest } from '../../../analysis/conditions.js';
import { truthOf } from '../../../analysis/evaluate.js';
import type { NameEntry } from '../../../analysis/names.js';
import { methodOf, type Program } from '../../../analysis/program.js';
import type { StatementOrGap, Statement } from '../../../analysis/statements.js';
import { formatSite } from '../../../core/error.js';
import { OPCODES, type Opcode } from '../../../parser/opcodes.js';
import type { Term } from '../../../parser/term.js';
import type { RuleContext } from '../context.js';
import type { RuleFault } from '../proposal.js';
import { family } from '../rule.js';

/** Real methods nest a few dozen blocks at most, and are far shorter than this. */
const MAX_DEPTH = 200;
const MAX_STEPS = 5000;

export const mutexes = family({
  rules: {
    'mutex-left-held': { severity: 'warning', summary: 'a method can end while it still holds a mutex' },
  },

  analyse(context) {
    const acquires = usesOf(context, OPCODES.Acquire);
    const releases = usesOf(context, OPCODES.Release);
    const keyOf = ({ method, mutex }: MutexUse) => `${method.inner.path} ${mutex.path}`;
    const [acquiring, releasing] = [new Set(acquires.map(keyOf)), new Set(releases.map(keyOf))];
    // A mutex that one method releases for another is handed over on purpose, and only a run can judge that.
    const handedOver = new Set(
      releases.filter((use) => !acquiring.has(keyOf(use))).map(({ mutex }) => mutex),
    );
    for (const use of acquires) {
      const { mutex, method, statement } = use;
      if (handedOver.has(mutex)) continue;
      const { exit, isReleased, isCutShort } = new HeldPaths(use, context.program);
      if (isCutShort && !exit)
        context.giveUp(statement, `there are too many paths on which it holds ${mutex.path}`);
      const isNeverReleased = !releasing.has(keyOf(use));
      // A method that acquires on one call and releases on another is also a deliberate pair.
      if (!exit || !(isReleased || isNeverReleased)) continue;
      const where =
        exit === method ? 'at its end' : `at the Return at ${formatSite(context.program.siteOf(exit))}`;
      context.report('mutex-left-held', {
        path: mutex.path,
        message: isNeverReleased
          ? `${method.inner.path} acquires ${mutex.path} and never releases it`
          : `${method.inner.path} can still hold ${mutex.path} ${where}`,
        statement,
        dependsOn: context.unknownsBefore(exit),
        shows: (run, during) =>
          run.reached(context.program.siteOf(statement), during) && endsHolding(mutex.path)(run, during),
      });
    }
  },

  observe(run, context) {
    // An aborted method leaves its mutexes held, but the fault is the one that aborted it.
    if (run.error) return;
    for (const { code, path } of run.diagnostics) {
      if (code !== 'AE_NOT_ACQUIRED' || path === undefined) continue;
      if (context.proposals.some((found) => found.rule === 'mutex-left-held' && found.path === path))
        continue;
      const message = `${path} is still held when ${run.path} returns`;
      context.report('mutex-left-held', {
        path,
        message,
        statement: context.declarationOf(run.path),
        run,
        shows: endsHolding(path),
        phase: 'run',
      });
    }
  },
});

/** A method that is aborted also leaves its mutexes held, which is not this fault. */
function endsHolding(mutex: string): NonNullable<RuleFault['shows']> {
  return (run, during) =>
    !run.calls.at(-1)?.error &&
    run.faults(during).some(({ code, path }) => code === 'AE_NOT_ACQUIRED' && path === mutex);
}

interface MutexUse {
  readonly term: Term;
  readonly statement: Statement;
  readonly method: Statement;
  readonly mutex: NameEntry;
}

function usesOf(
  { statements, program }: Pick<RuleContext, 'statements' | 'program'>,
  opcode: Opcode,
): MutexUse[] {
  const uses: MutexUse[] = [];
  for (const statement of statements) {
    for (const term of statement.terms) {
      const method = term.opcode === opcode && methodOf(statement);
      if (method && term.operand(0).opcode === OPCODES.NamePath)
        uses.push({ term, statement, method, mutex: mutexOf(term, statement, program) });
    }
  }
  return uses;
}

function mutexOf(term: Term, { scope }: Statement, program: Program): NameEntry {
  return program.mentions.targetOf(scope.find(term.operand(0).name));
}

/** Follows each path from an `Acquire` that succeeded, until the mutex is released or the method ends. */
class HeldPaths {
  /** The first `Return` that is reached with the mutex held, or the method itself if its end is. */
  exit: Statement | undefined;
  isReleased = false;
  isCutShort = false;
  /** The outcomes of the tests around the `Acquire`. Firmware repeats such a test around the `Release`. */
  private readonly outcomes: Map<string, boolean>;
  private steps = 0;

  constructor(
    private readonly use: MutexUse,
    private readonly program: Program,
  ) {
    const { statement, method } = use;
    this.outcomes = new Map(conditionsOf(statement).map(({ test, holds }) => [keyOfTest(test), holds]));
    let from = statement;
    for (; from.parent && from !== method; from = from.parent) {
      const { body } = from.parent;
      let start = body.indexOf(from) + (from === statement ? 0 : 1);
      if (from !== statement && elseAt(body, start)) start++;
      if (!this.passes(body.slice(start), 0)) return;
    }
    this.exit ??= method;
  }

  /** Whether some path runs off the end of the block with the mutex held. */
  private passes(block: readonly StatementOrGap[], depth: number): boolean {
    for (const [i, entry] of block.entries()) {
      this.isCutShort ||= depth > MAX_DEPTH || this.steps++ > MAX_STEPS;
      if ('error' in entry || this.isCutShort) return false;
      const { root, body } = entry;
      if (root.opcode === OPCODES.Release && mutexOf(root, entry, this.program) === this.use.mutex) {
        this.isReleased = true;
        return false;
      }
      if (root.opcode === OPCODES.Return) {
        this.exit ??= entry;
        return false;
      }
      if (root.opcode !== OPCODES.If && root.opcode !== OPCODES.While) continue;
      // An `Acquire` that succeeded gave 0.
      const holds =
        truthOf(entry, this.program.integers, (term) => (this.isResult(term) ? 0 : undefined)) ??
        this.outcomes.get(keyOfTest(entry));
      const taken = holds !== false && this.passes(body, depth + 1);
      const skipped = holds !== true && this.passes(elseAt(block, i + 1)?.body ?? [], depth + 1);
      if (!taken && !skipped) return false;
    }
    return true;
  }

  private isResult(term: Term): boolean {
    const { term: acquire } = this.use;
    if (term === acquire) return true;
    const store = acquire.parent;
    if (store?.opcode !== OPCODES.Store) return false;
    const { opcode, value, name } = store.operand(1);
    const isSame = term.opcode === opcode && term.value === value;
    return term === store || (isSame && term.name.segments.at(-1) === name.segments.at(-1));
  }
}

function elseAt(block: readonly StatementOrGap[], index: number): Statement | undefined {
  const entry = block[index];
  return entry && 'root' in entry && entry.root.opcode === OPCODES.Else ? entry : undefined;
}
