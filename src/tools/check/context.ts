import type { Acpi } from '../../machine/acpi.js';
import { conditionsOf } from '../../analysis/conditions.js';
import type { InputFinder } from '../../analysis/inputs.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { siteKey, type CallSite, type Diagnostic } from '../../core/error.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import type { EngineOptions } from '../../machine/kernel/options.js';
import { EntryCalls } from '../solve/entries.js';
import { Existence } from './existence.js';
import { Guards } from './guards.js';
import { CheckedMachine } from './machine.js';
import type { Proposal, RuleFault } from './proposal.js';
import type { RuleDescription } from './rule.js';

/** What the rules look at, and where their proposals go. */
export class RuleContext<Name extends string = string> {
  /** The booted copy. A rule that evaluates something does so with `machine.run`. */
  readonly machine: CheckedMachine;
  readonly acpi: Acpi;
  readonly kernel: Kernel;
  readonly program: Program;
  readonly finder: InputFinder;
  readonly entries: EntryCalls;
  /** Every statement of every table: first those outside methods in the order of loading, then the methods'. */
  readonly statements: readonly Statement[];
  /** What the installation of the tables and the boot of the copy reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** By site, and then by rule and path. */
  private readonly found = new Map<string, Map<string, Proposal>>();
  private existenceOfNames: Existence | undefined;
  private guardsOfCode: Guards | undefined;

  constructor(
    private readonly original: Acpi,
    /** The rules that are on. */
    private readonly rules: ReadonlyMap<string, RuleDescription>,
  ) {
    this.machine = new CheckedMachine(original);
    ({ acpi: this.acpi, kernel: this.kernel } = this.machine);
    ({ program: this.program, finder: this.finder } = this.kernel.programs.get());
    this.entries = new EntryCalls(this.acpi);
    this.diagnostics = [
      ...original.diagnostics.filter(({ phase }) => phase === 'install'),
      ...this.machine.diagnostics,
    ];
    this.statements = this.program.requireWhole().withBodies(this.program.statementsOf(undefined));
  }

  get proposals(): Proposal[] {
    return [...this.found.values()].flatMap((here) => [...here.values()]);
  }

  get existence(): Existence {
    return (this.existenceOfNames ??= new Existence(this));
  }

  get guards(): Guards {
    return (this.guardsOfCode ??= new Guards(this));
  }

  /** Lists what has been reported of a statement so far. */
  proposalsAt(site: CallSite): Proposal[] {
    return [...(this.found.get(siteKey(site))?.values() ?? [])];
  }

  isOn(rule: Name): boolean {
    return this.rules.has(rule);
  }

  /** Boots another copy, such as one in the other dialect. */
  bootCopy(changes: EngineOptions): CheckedMachine {
    return new CheckedMachine(this.original, changes, this.machine);
  }

  /** Finds the statement that declared an object. Of several, it is one in the table that owns the object. */
  declarationOf(path: string): Statement | undefined {
    const declarations = this.program.declarationsAt(path);
    const info = declarations.length > 1 ? this.acpi.namespace.get(path) : undefined;
    // The offset of a replaced method is not one in its own table.
    const offset = info?.method?.table === undefined ? info?.method?.offset : undefined;
    const isLive = (declaration: Statement) =>
      this.program.tableOf(declaration).label === info?.table &&
      (offset === undefined || offset === declaration.root.offset);
    return declarations.find(isLive) ?? declarations[0];
  }

  /** Lists the unknown fields that the values in these statements are computed from. */
  unknownsOf(statements: readonly Statement[]): string[] {
    return this.kernel.causes.unknownsOf(statements);
  }

  /** Lists the unknown fields that decide whether a statement is reached, and whether its method exists. */
  unknownsBefore(statement: Statement): string[] {
    const tests = this.finder.testsBefore(statement);
    for (let method = methodOf(statement); method; method = methodOf(method))
      for (const { test } of conditionsOf(method)) tests.push(test);
    return this.unknownsOf(tests);
  }

  /** Says that a rule has reached a limit of its own, so that having no finding here shows nothing. */
  giveUp(statement: Statement, reason: string): void {
    const { path } = methodOf(statement)?.inner ?? statement.inner;
    const message = `${path} is not fully checked: ${reason}`;
    this.report('not-checked', { path, message, site: this.program.siteOf(statement) });
  }

  /** Proposes a fault, unless its rule is off or its code is dead. One rule reports one path at one site once. */
  report(rule: Name | 'not-checked', fault: RuleFault): void {
    const definition = this.rules.get(rule);
    const { path, message, statement, diagnostic, run } = fault;
    if (!definition || (statement && !run && !diagnostic && this.guards.isDead(statement))) return;
    const given = fault.site ?? (statement ? undefined : diagnostic?.callChain[0]);
    const placed = statement ?? (given ? undefined : this.declarationOf(path));
    const site = given ?? (placed && this.program.siteOf(placed));
    const [place, key] = [site ? siteKey(site) : message, `${rule} ${path}`];
    const here = this.found.get(place) ?? new Map<string, Proposal>();
    this.found.set(place, here);

    const before = diagnostic ? (diagnostic.dependsOn ?? []) : placed ? this.unknownsBefore(placed) : [];
    const dependsOn = [...new Set([...(fault.dependsOn ?? []), ...(run?.dependsOn ?? []), ...before])];
    const earlier = here.get(key);
    if (earlier && (earlier.dependsOn.length === 0 || dependsOn.length > 0 || !(run ?? diagnostic))) return;
    const phase = fault.phase ?? diagnostic?.phase ?? (statement && !methodOf(statement) ? 'load' : 'run');
    // A table that AML loads is loaded while the machine runs.
    const isLate =
      phase === 'load' &&
      this.kernel.tables.all.some(
        ({ label, dynamic }) => dynamic && label === site?.table && !this.machine.bootTables.includes(label),
      );
    const severity = fault.severity ?? definition.severity;
    here.set(key, { ...fault, rule, site, dependsOn, severity, phase: isLate ? 'run' : phase });
  }
}
