import type { Condition } from '../../analysis/conditions.js';
import { InputFinder } from '../../analysis/inputs.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { parseHostPath } from '../../core/name.js';
import { childOf, ROOT } from '../../core/paths.js';
import type { Steps } from '../../core/steps.js';
import { FUNCTIONING, PRESENT } from '../../events/devices.js';
import { Acpi } from '../../machine/acpi.js';
import type {
  Answer,
  JudgedRun,
  Question,
  SearchArgument,
  SearchBudget,
  SearchCall,
  SearchHint,
} from '../../machine/search/question.js';
import { hintsFor } from '../../machine/search/relevance.js';
import { MAX_TRIAL_STEPS } from '../../machine/search/runner.js';
import { DEFAULT_BUDGET, type Search } from '../../machine/search/search.js';
import type { WitnessCondition, WitnessValue } from '../../machine/search/witness.js';
import { bootWith } from '../../machine/start.js';
import { OPCODES } from '../../parser/opcodes.js';
import { EntryCalls, hasAllForms, type EntryCall } from './entries.js';
import { WayFinder, type Way } from './ways.js';

/** How many call chains are tried for one statement, and how many earlier calls may be added to each. */
const MAX_WAYS = 6;
const MAX_EARLIER_CALLS = 4;

/** What is wanted of one statement. */
export interface SiteGoal extends Pick<Question, 'budget' | 'constants' | 'isSpent' | 'settings'> {
  /** Judges a run. `during` is to be passed on, so that only the boot or only the calls count. */
  readonly met: (run: JudgedRun, during: 'calls' | undefined) => boolean;
  /** What helps once the statement is reached, such as that it fails. */
  readonly hints?: readonly SearchHint[];
  /** Whether the device of the entry method must be present, as it is when a driver calls it. */
  readonly present?: boolean;
  /** Whether the usual earlier calls are always made, and not only where they help. */
  readonly usualCalls?: boolean;
  /** Whether `_OSC` may get any UUID and count, as it may from a vendor's driver. */
  readonly anyUuid?: boolean;
}

/** Without `isTried`, nothing that an operating system evaluates leads to the statement. */
export type SiteAnswer = Answer & { readonly isTried: boolean };

type OnProgress = Parameters<Search['find']>[1];
type Attempt = Pick<Question, 'calls'> & { readonly conditions: readonly Condition[] };

/** Looks for runs in which something happens at a statement. One of these serves all the statements of a machine. */
export class SiteSearch {
  readonly ways: WayFinder;
  readonly program: Program;
  private readonly finder: InputFinder;

  constructor(
    readonly search: Search,
    private calls?: EntryCalls,
  ) {
    this.ways = new WayFinder(search.original.references.get());
    this.program = this.ways.index.program;
    this.finder = new InputFinder(this.program);
  }

  /** Devices are asked for their arguments on a copy, which is booted when the first is needed. */
  get entries(): EntryCalls {
    if (this.calls) return this.calls;
    const copy = new Acpi(this.search.original.copy({ maxSteps: MAX_TRIAL_STEPS }));
    bootWith(copy);
    return (this.calls = new EntryCalls(copy));
  }

  /** Tries the nearest ways first, and then adds calls that change what the tests on those ways read. */
  *find(statement: Statement, goal: SiteGoal, onProgress?: OnProgress): Steps<SiteAnswer> {
    const { ways, isComplete } = this.ways.to(statement);
    const tried = nearest(ways);
    let isShown = isComplete && tried.length === ways.length;
    const failures: Answer[] = [];
    let constant: Answer | undefined;
    for (const withWriters of [false, true]) {
      for (const way of tried) {
        const writers = withWriters ? this.writersBefore(way) : [];
        if (withWriters && writers.length === 0) continue;
        isShown &&= !withWriters && this.isClosed(way);
        // The nearest way gets half of the budget, and each way splits its share between the two passes.
        const share = way === tried[0] ? 1 / 2 : 1 / (2 * (tried.length - 1));
        const during = isBoot(way) ? undefined : 'calls';
        for (const { calls, conditions } of this.attempts(way, writers, goal)) {
          if (goal.isSpent?.() && failures.length > 0)
            return { outcome: 'unknown', doubt: 'budget', isTried: true };
          const hints = [...hintsFor(this.program, conditions), ...(goal.hints ?? [])];
          const constants: boolean = goal.constants === true && !constant;
          const question = {
            calls,
            hints,
            constants,
            isSpent: goal.isSpent,
            budget: partOf(goal.budget, share / 2),
          };
          const answer = yield* this.search.find(
            { ...question, goal: (run) => goal.met(run, during) },
            onProgress,
          );
          if (answer.outcome === 'found') return { ...answer, isTried: true };
          if (!('witness' in answer)) failures.push(answer);
          else if (answer.witness.values.every((value) => this.isNeverWritten(value))) constant = answer;
          else failures.push({ outcome: 'unknown', at: answer.witness.values.flatMap(constantTests)[0] });
        }
      }
    }
    if (constant) return { ...constant, isTried: true };
    const failure = failures.find(({ outcome }) => outcome === 'unknown') ?? failures[0];
    const outcome = isShown && failure?.outcome !== 'unknown' ? 'impossible' : 'unknown';
    return { ...failure, outcome, isTried: failure !== undefined };
  }

  /** Like `find`, for calls that are known to lead to the goal. The last one is the entry. */
  *findFrom(known: readonly SearchCall[], { met, ...goal }: SiteGoal): Steps<SiteAnswer> {
    const usual = this.callsBefore(this.program.root.at(parseHostPath(known.at(-1)?.path ?? ROOT)), goal);
    const calls = [...usual, ...known.filter(({ path }) => !usual.some((call) => call.path === path))];
    const answer = yield* this.search.find({ ...goal, calls, goal: (run) => met(run, 'calls') });
    // Other calls may still do it.
    return 'witness' in answer
      ? { ...answer, isTried: true }
      : { ...answer, outcome: 'unknown', isTried: true };
  }

  /** Lists the forms in which an operating system calls a method, which need not exist without a setting. */
  callsOf(method: NameEntry, declaration = this.program.declarationsOf(method)[0]): EntryCall[] {
    return this.entries.of(method.path, declaration?.inner.meaning?.argumentCount ?? 0);
  }

  /** Whether a call that an operating system makes may change the outcome of one of these tests. */
  dependsOnCalls(conditions: readonly Condition[]): boolean {
    const way = { entry: undefined, statements: conditions.map(({ test }) => test) };
    return !this.isClosed(way) || this.writersBefore(way).length > 0;
  }

  /** A `Name` that code stores to is no constant, so a preset of it shows nothing about the firmware. */
  private isNeverWritten({ kind, path }: WitnessValue): boolean {
    return kind === 'field' || this.ways.writersOf(this.program.root.at(parseHostPath(path))).length === 0;
  }

  private attempts(way: Way, writers: readonly Way[], goal: SiteGoal): Attempt[] {
    const { entry, statements } = way;
    const conditions = [...writers, way].flatMap((each) => this.ways.conditionsAlong(each.statements));
    if (!entry) return [{ calls: [], conditions }];
    // The boot itself runs the `_INI` of each device that is present.
    if (isBoot(way)) return [{ calls: this.statusesAbove(entry), conditions }];
    const usual = this.callsBefore(entry, goal);
    const earlier = writers
      .filter((writer) => !usual.some(({ path }) => path === writer.entry?.path))
      .flatMap((writer) => this.callsAlong(writer).map((call) => ({ ...call, optional: true })));
    const widen = (argument: SearchArgument, index: number): SearchArgument =>
      goal.anyUuid && entry.name === '_OSC' && (index === 0 || index === 2)
        ? { ...argument, free: 'value' }
        : argument;
    return this.callsAlong({ entry, statements }).map((call) => ({
      calls: [...usual, ...earlier, { ...call, args: call.args.map(widen) }],
      conditions,
    }));
  }

  private callsBefore(entry: NameEntry, { present, usualCalls }: Omit<SiteGoal, 'met'>): SearchCall[] {
    const usual = this.entries.before(entry.path).flatMap((path) => {
      const count = this.entries.acpi.namespace.get(path)?.method?.argumentCount ?? 0;
      return this.entries.of(path, count).map((call) => ({ ...call, optional: !usualCalls }));
    });
    return [...(present ? this.statusesAbove(entry) : []), ...usual];
  }

  /** The entry may be an alias, so the count of arguments is taken from the method on the way. */
  private callsAlong({ entry, statements: [first] }: Way): EntryCall[] {
    return entry && first ? this.callsOf(entry, methodOf(first)) : [];
  }

  /** The `_STA` of a power resource tells whether it is on, and not whether it is there. */
  private statusesAbove(entry: NameEntry): SearchCall[] {
    return entry
      .ancestry()
      .slice(1, -1)
      .filter(({ declarations }) => declarations?.[0]?.opcode !== OPCODES.PowerResource)
      .map(({ path }) => childOf(path, '_STA'))
      .filter((path) => path !== entry.path && this.program.declarationsAt(path).length > 0)
      .map((path) => ({ path, expects: { statusBits: PRESENT | FUNCTIONING } }))
      .reverse();
  }

  /** Finds a way to each store that may change a test on this way, and then those for the stores' own tests. */
  private writersBefore(start: Way): Way[] {
    const found = [start];
    for (const way of found) {
      for (const name of this.stateBehind(way)) {
        const ways = this.ways.writersOf(name).flatMap((store) => this.ways.to(store).ways);
        // A store on the way's own entry method helps only if that is called twice, so it comes last.
        const rank = ({ entry, statements }: Way) => statements.length + (entry === way.entry ? MAX_WAYS : 0);
        for (const writer of ways
          .filter((each) => !isBoot(each))
          .sort((a, b) => rank(a) - rank(b))
          .slice(0, 2)) {
          if (found.length > MAX_EARLIER_CALLS) break;
          if (!found.slice(1).some(({ entry }) => entry === writer.entry)) found.push(writer);
        }
      }
    }
    return found.slice(1).reverse();
  }

  /** Lists what the statements of a way and their tests read, from the innermost outwards. */
  private namesBehind({ statements }: Way): NameEntry[] {
    const sources = statements.flatMap((statement) => [...this.finder.testsBefore(statement), statement]);
    const inputs = sources.reverse().map((source) => this.finder.inputsOf(source));
    return [...new Set(inputs.flatMap(({ names, fields }) => [...names, ...fields]))];
  }

  /** Keeps those of the names that hold a value from one call to the next. */
  private stateBehind(way: Way): NameEntry[] {
    const isField = (name: NameEntry) => this.program.declarationsOf(name)[0]?.opcode.list === 'fields';
    const lasting = this.namesBehind(way).filter((name) =>
      this.program.declarationsOf(name).some((each) => !methodOf(each) && each.opcode !== OPCODES.Method),
    );
    // The search can set most fields by itself.
    return [...lasting.filter((name) => !isField(name)), ...lasting.filter(isField)];
  }

  /**
   * Whether the calls that were tried on a way are all that could matter. Another call may load a table, a vendor's
   * driver may store to a name, and time and other threads are no inputs of the search.
   */
  private isClosed(way: Way): boolean {
    const { program, entries, ways } = this;
    const names = this.namesBehind(way);
    const code = [...way.statements, ...names.flatMap((name) => program.declarationsOf(name))];
    const methods = new Set(
      code.flatMap((each) => (each.opcode === OPCODES.Method ? each : (methodOf(each) ?? []))),
    );
    if ([...methods].some((method) => program.statementsOf(method).some(dependsOnTiming))) return false;
    if (names.some((name) => ways.writersOf(name).some((store) => !ways.to(store).isComplete))) return false;
    const isLoaded = (statement: Statement) =>
      entries.acpi.tables.find(program.homeOf(statement).label)?.loaded;
    return code.every(isLoaded) && (!way.entry || hasAllForms(way.entry.name));
  }
}

export function partOf(budget: SiteGoal['budget'], share: number): SearchBudget {
  const { runs, boots, steps } = { ...DEFAULT_BUDGET, ...budget };
  return { runs: Math.ceil(runs * share), boots: Math.ceil(boots * share), steps: Math.ceil(steps * share) };
}

function constantTests({ kind, conditions }: WitnessValue): WitnessCondition[] {
  return kind === 'constant' ? conditions : [];
}

function dependsOnTiming({ terms }: Statement): boolean {
  return terms.some(({ opcode, parent }) => parent && ['Timer', 'Acquire', 'Wait'].includes(opcode.name));
}

function isBoot({ entry }: Way): boolean {
  return !entry || entry.name === '_INI';
}

/** Keeps the first ways, with those from different entry methods before a second from the same one. */
function nearest(ways: readonly Way[]): Way[] {
  const isFirst = (way: Way) => ways.find(({ entry }) => entry === way.entry) === way;
  return [...new Set([...ways.filter(isFirst), ...ways])].slice(0, MAX_WAYS);
}
