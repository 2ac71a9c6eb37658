import { conditionsOf, type Condition } from '../../analysis/conditions.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { BUFFER_FIELDS, isWritten } from '../../analysis/terms.js';
import { formatSite } from '../../core/error.js';
import { parseName, toSegment } from '../../core/name.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { SearchHint, StatementSite } from './question.js';
import type { SearchRun } from './trail.js';

const MAX_STATEMENTS = 3000;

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

  constructor(private readonly program: Program) {}

  get isComplete(): boolean {
    return this.reached.size < MAX_STATEMENTS;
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
      else this.follow(statement, method);
    }
  }

  private reachMethod(method: Statement): void {
    if (this.reached.has(method)) return;
    this.reached.add(method);
    const { inner } = method;
    this.watch(inner, false);
    // Only the operating system calls the methods with reserved names during a boot, and there are many of each.
    if (inner.name === '_INI')
      for (const device of inner.ancestry()) this.watchResult(device.child(toSegment('_STA')));
    if (inner.name.startsWith('_')) return;
    for (const { term, statement } of this.program.usesOf(inner))
      if (term.role === 'callee') this.work.push(statement);
  }

  private follow(statement: Statement, method: Statement | undefined): void {
    if (this.followed.has(statement)) return;
    const { program } = this;
    this.followed.add(statement);
    this.reached.add(statement);
    this.note(statement);
    for (const { test, holds } of conditionsOf(statement)) {
      this.note(test, holds);
      this.work.push(test);
    }
    const body = method ? program.statementsOf(method) : [];
    for (const exit of body.filter(
      ({ opcode, start }) => opcode === OPCODES.Return && start < statement.start,
    ))
      this.work.push(...conditionsOf(exit).map(({ test }) => test));
    if (statement.isLiteral) return;
    for (const term of statement.terms) {
      if (term.role === 'name' || (isWritten(term) && term.parent?.opcode === OPCODES.Store)) continue;
      if (term.opcode === OPCODES.NamePath) {
        const name = statement.scope.find(term.name);
        if (term.role === 'callee' && term.parent?.parent) this.watchResult(name);
        else this.watch(name, term.role !== 'callee');
      } else if (term.opcode === OPCODES.Local) {
        const stores = (other: Term) =>
          other.opcode === term.opcode && other.value === term.value && isWritten(other);
        this.work.push(...body.filter(({ terms }) => terms.some(stores)));
      }
    }
  }

  private note(statement: Statement, holds?: boolean): void {
    const key = formatSite(this.program.siteOf(statement));
    this.sites.set(key, this.sites.get(key) ?? holds);
  }

  private watchResult(name: NameEntry): void {
    this.watch(name, false);
    for (const method of this.program.declarationsOf(name).filter(({ opcode }) => opcode === OPCODES.Method))
      this.work.push(...this.program.statementsOf(method).filter(({ opcode }) => opcode === OPCODES.Return));
  }

  /** Whether the name exists matters, and with `value` also what is stored to it. */
  private watch(name: NameEntry, value: boolean): void {
    const { program } = this;
    const declarations = name.ancestry().flatMap((scope) => program.declarationsOf(scope));
    this.work.push(...declarations.filter((declaration) => !this.followed.has(declaration)));
    if (!value || this.names.has(name)) return;
    this.names.add(name);
    if (program.declarationsOf(name).every(({ opcode }) => opcode.list === 'body')) return;
    for (const { term, statement } of program.usesOf(name)) {
      const isShared = term.parent?.opcode === OPCODES.RefOf;
      if (isWritten(term) || isShared) this.work.push(statement);
      else if (BUFFER_FIELDS[statement.opcode.name]) this.watch(statement.inner, true);
    }
  }
}
