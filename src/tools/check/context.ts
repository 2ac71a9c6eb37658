import type { Acpi } from '../../machine/acpi.js';
import { conditionsOf } from '../../analysis/conditions.js';
import type { InputFinder } from '../../analysis/inputs.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { formatSite, type CallSite, type Diagnostic, type Phase } from '../../core/error.js';
import type { StatusCode } from '../../core/status.js';
import { isInDoubt } from '../../machine/faults/diagnostics.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import type { EngineOptions } from '../../machine/kernel/options.js';
import { Existence } from './existence.js';
import type { Finding, Severity } from './finding.js';
import { CheckedMachine } from './machine.js';
import { Reach } from './reach.js';
import type { RuleDescription } from './rule.js';
import type { CheckRun } from './runs.js';

/** What a rule says of a fault. The context works out the rest of the finding. */
export interface RuleFault {
  readonly path: string;
  /** A clause that can be read without the rule's name, with no full stop. */
  readonly message: string;
  readonly code?: StatusCode | undefined;
  /** The statement at fault. The finding hinges on the unknown fields that decide whether it is reached. */
  readonly statement?: Statement | undefined;
  /** The default is the place of `statement`, or else of the declaration of `path`. */
  readonly site?: CallSite | undefined;
  /** The run that showed it. The finding hinges on what that read, and is not certain if it had arguments. */
  readonly run?: CheckRun | undefined;
  /** Further unknown fields that it hinges on. */
  readonly dependsOn?: readonly string[] | undefined;
  /** Overrules the context. A certain finding hinges on nothing. */
  readonly certain?: boolean | undefined;
  /** The default is `'load'` for a `statement` outside any method, and otherwise `'run'`. */
  readonly phase?: Phase | undefined;
  /** The default is the rule's. */
  readonly severity?: Severity | undefined;
  /** Heads the findings that share it, in the text. The default is the rule's summary. */
  readonly cause?: string | undefined;
}

/** Gives what a fault of the boot tells of its finding. */
export function faultOfBoot(diagnostic: Diagnostic): Partial<RuleFault> {
  const { callChain, phase, dependsOn } = diagnostic;
  const doubt = isInDoubt(diagnostic) && ({ certain: false, severity: 'warning' } as const);
  return { site: callChain[0], phase, dependsOn, ...doubt };
}

/** What the rules look at, and where their findings go. */
export class RuleContext<Name extends string = string> {
  /** The booted copy. A rule that evaluates something does so with `machine.run`. */
  readonly machine: CheckedMachine;
  readonly acpi: Acpi;
  readonly kernel: Kernel;
  readonly program: Program;
  readonly finder: InputFinder;
  /** Every statement of every table: first those outside methods in the order of loading, then the methods'. */
  readonly statements: readonly Statement[];
  /** What the installation of the tables and the boot of the copy reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** By site, and then by rule and path. */
  private readonly found = new Map<string, Map<string, Finding>>();
  private existenceOfNames: Existence | undefined;
  private reachOfCode: Reach | undefined;

  constructor(
    private readonly original: Acpi,
    /** The rules that are on. */
    private readonly rules: ReadonlyMap<string, RuleDescription>,
  ) {
    this.machine = new CheckedMachine(original);
    ({ acpi: this.acpi, kernel: this.kernel } = this.machine);
    ({ program: this.program, finder: this.finder } = this.kernel.programs.get());
    this.diagnostics = [
      ...original.diagnostics.filter(({ phase }) => phase === 'install'),
      ...this.machine.diagnostics,
    ];
    this.statements = this.program.requireWhole().withBodies(this.program.statementsOf(undefined));
  }

  get findings(): Finding[] {
    return [...this.found.values()].flatMap((findings) => [...findings.values()]);
  }

  get existence(): Existence {
    return (this.existenceOfNames ??= new Existence(this));
  }

  get reach(): Reach {
    return (this.reachOfCode ??= new Reach(this));
  }

  /** Lists what has been reported of a statement so far. */
  findingsAt(site: CallSite): Finding[] {
    return [...(this.found.get(formatSite(site))?.values() ?? [])];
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
    const offset = info?.method?.offset;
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
    this.report('not-checked', { path, message, site: this.program.siteOf(statement), certain: false });
  }

  /** Records a finding, unless its rule is off. One rule reports one path at one site once. */
  report(rule: Name | 'not-checked', fault: RuleFault): void {
    const definition = this.rules.get(rule);
    if (!definition) return;
    const { path, message, code, statement, run, cause } = fault;
    const placed = statement ?? (fault.site ? undefined : this.declarationOf(path));
    const site = fault.site ?? (placed && this.program.siteOf(placed));
    const [place, key] = [site ? formatSite(site) : message, `${rule} ${path}`];
    const here = this.found.get(place) ?? new Map<string, Finding>();
    this.found.set(place, here);
    const earlier = here.get(key);
    if (earlier?.certain) return;

    const unknowns = fault.certain
      ? []
      : [
          ...(fault.dependsOn ?? []),
          ...(run?.dependsOn ?? []),
          ...(placed ? this.unknownsBefore(placed) : []),
        ];
    const certain = fault.certain ?? (unknowns.length === 0 && !run?.args.length);
    if (earlier && !certain) return;
    const phase = fault.phase ?? (statement && !methodOf(statement) ? 'load' : 'run');
    // A table that AML loads is loaded while the machine runs.
    const isLate =
      phase === 'load' &&
      this.kernel.tables.all.some(
        ({ label, dynamic }) => dynamic && label === site?.table && !this.machine.bootTables.includes(label),
      );
    here.set(key, {
      rule,
      severity: fault.severity ?? definition.severity,
      certain,
      phase: isLate ? 'run' : phase,
      path,
      message,
      ...(code && { code }),
      ...(site && { site }),
      ...(unknowns.length > 0 && { dependsOn: [...new Set(unknowns)] }),
      ...(cause !== undefined && { cause }),
    });
  }
}
