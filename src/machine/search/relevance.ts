import { conditionsOf, type Condition } from '../../analysis/conditions.js';
import type { InputFinder } from '../../analysis/inputs.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { BUFFER_FIELDS, isConstant, isWritten } from '../../analysis/terms.js';
import { siteKey } from '../../core/error.js';
import { parseName, toSegment } from '../../core/name.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { Analysis } from '../kernel/program-cache.js';
import type { SearchHint, StatementSite } from './question.js';
import type { SearchRun } from './trail.js';

const MAX_STATEMENTS = 3000;
const MAX_CALLEES = 500;
/** These operators give access to their first operand, or to a part of it. */
const ACCESSORS = new Set([OPCODES.Index, OPCODES.DerefOf, OPCODES.RefOf]);

export function hintsFor(program: Program, conditions: readonly Condition[]): SearchHint[] {
  return conditions.map(({ test, holds }) => ({ ...program.siteOf(test), holds }));
}

/**
 * Finds the statements of the boot that bear on a question. A formula tells what went into a value, but not which
 * code would have changed it had it run. A boot makes too many decisions to try them all.
 */
export class Relevance {
  /** Each statement's site as text. A test has the outcome that leads to a store or a declaration of interest. */
  readonly sites = new Map<string, boolean | undefined>();
  private readonly names = new Set<NameEntry>();
  private readonly reached = new Set<Statement>();
  /** The statements whose values matter, and the methods whose calls do. */
  private readonly followed = new Set<Statement>();
  private readonly work: Statement[] = [];
  private readonly ran = new Set<string>();
  /** The statements in methods that have not run so far. */
  private waiting: Statement[] = [];
  /** The methods whose arguments may be objects that matter. */
  private readonly callees = new Set<Statement>();
  private readonly program: Program;
  private readonly finder: InputFinder;

  constructor({ program, finder }: Analysis) {
    this.program = program;
    this.finder = finder;
  }

  get isComplete(): boolean {
    return this.reached.size < MAX_STATEMENTS && this.callees.size < MAX_CALLEES;
  }

  /** Takes in what the runs have used. Gives whether that has added statements. */
  widen(runs: readonly SearchRun[], hints: readonly StatementSite[]): boolean {
    const { program } = this;
    const before = this.sites.size;
    for (const run of runs)
      for (const { methods } of run.trails()) for (const path of methods) this.ran.add(path);
    this.work.push(...this.waiting.splice(0), ...hints.flatMap((site) => program.statementAt(site) ?? []));
    for (const run of runs) {
      for (const [path, isFixed] of run.own.names) {
        const name = parseName(path);
        if (name) this.watch(program.root.at(name), isFixed);
      }
    }
    this.drain();
    // A fault keeps the rest of its method from running.
    for (const { callChain } of new Set(runs.flatMap((run) => run.faults()))) {
      const statements = callChain.flatMap((site) => program.statementAt(site) ?? []);
      if (statements.some((statement) => this.reached.has(methodOf(statement) ?? statement)))
        this.work.push(...statements);
    }
    this.drain();
    return this.sites.size > before;
  }

  private drain(): void {
    for (let statement = this.work.pop(); statement && this.isComplete; statement = this.work.pop()) {
      const method = methodOf(statement);
      if (method) this.reachMethod(method);
      if (method && !this.ran.has(method.inner.path)) this.waiting.push(statement);
      else this.follow(statement);
    }
  }

  private reachMethod(method: Statement): void {
    if (this.reached.has(method)) return;
    this.reached.add(method);
    const { inner } = method;
    this.watch(inner, false);
    if (inner.name === '_INI')
      for (const device of inner.ancestry()) this.watchResult(device.child(toSegment('_STA')));
    // The operating system calls these two anyway, and they are too many to search for their callers.
    if (inner.name === '_INI' || inner.name === '_STA') return;
    for (const { term, statement } of this.program.usesOf(inner))
      if (term.role === 'callee') this.work.push(statement);
  }

  private follow(statement: Statement): void {
    if (this.followed.has(statement)) return;
    const { finder } = this;
    this.followed.add(statement);
    this.reached.add(statement);
    this.note(statement);
    for (const { test, holds } of conditionsOf(statement)) this.note(test, holds);
    this.work.push(...finder.testsBefore(statement));
    if (statement.opcode === OPCODES.While) this.work.push(...finder.exitsOf(statement));
    if (statement.isLiteral) return;
    for (const { term, name, stores } of finder.readsOf(statement)) {
      if (!name) this.work.push(...stores);
      else if (term.role === 'callee' && term.parent?.parent) this.watchResult(name);
      else this.watch(name, term.role !== 'callee');
    }
  }

  private note(statement: Statement, holds?: boolean): void {
    const key = siteKey(this.program.siteOf(statement));
    this.sites.set(key, this.sites.get(key) ?? holds);
  }

  private watchResult(name: NameEntry): void {
    this.watch(name, false);
    this.work.push(...this.finder.resultsOf(name));
  }

  /** Whether the name exists matters, and with `value` also what is stored to it. */
  private watch(name: NameEntry, value: boolean): void {
    const { program } = this;
    const declarations = name.ancestry().flatMap((scope) => program.declarationsOf(scope));
    this.work.push(...declarations.filter((declaration) => !this.followed.has(declaration)));
    if (!value || this.names.has(name)) return;
    this.names.add(name);
    const own = program.declarationsOf(name);
    if (own.every(({ opcode }) => opcode.list === 'body')) return;
    const isByValue = own.every(
      ({ opcode, root }) =>
        opcode.list === 'fields' || (opcode === OPCODES.Name && isConstant(root.operand(1))),
    );
    for (const { term, statement } of program.usesOf(name)) this.watchUse(term, statement, isByValue);
  }

  /** Finds the stores that a use of an object leads to: its own, and those through a field, an alias or an argument. */
  private watchUse(term: Term, statement: Statement, isByValue: boolean): void {
    const { program } = this;
    let whole = term;
    while (whole.parent && ACCESSORS.has(whole.parent.opcode) && whole.parent.operands[0] === whole)
      whole = whole.parent;
    if (isWritten(whole) || term.parent?.opcode === OPCODES.RefOf) this.work.push(statement);
    if (BUFFER_FIELDS[statement.opcode.name] || statement.opcode === OPCODES.Alias)
      this.watch(statement.inner, true);
    const callee = whole.parent?.operands.find(({ role }) => role === 'callee');
    if (!callee || (isByValue && whole === term)) return;
    for (const method of program.declarationsOf(statement.scope.find(callee.name))) {
      if (method.opcode !== OPCODES.Method || this.callees.has(method) || !this.isComplete) continue;
      this.callees.add(method);
      for (const inner of program.statementsOf(method))
        for (const use of inner.terms) if (use.opcode === OPCODES.Arg) this.watchUse(use, inner, false);
    }
  }
}
