import { conditionsOf, formatCondition, negate, type Condition } from '../../analysis/conditions.js';
import { methodOf } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { AmlError, formatSite, type CallSite } from '../../core/error.js';
import { parseName } from '../../core/name.js';
import { ancestry, childOf, lastName, parentOf, ROOT } from '../../core/paths.js';
import { FailedField } from '../../namespace/objects.js';
import type { Kernel } from '../kernel/kernel.js';

/** Why a fault happened, as far as the tables and the host's knowledge of the machine tell. */
export interface FaultCause {
  /** The unknown fields that the fault hinges on. */
  readonly dependsOn: readonly string[];
  /** Clauses for the user, each of which can stand alone. */
  readonly notes: readonly string[];
  /** Each list is one way to avoid the fault, if all its conditions are met. */
  readonly remedies: readonly (readonly Condition[])[];
}

type TracedFault = Pick<AmlError, 'code' | 'path' | 'callChain'>;

/** A name with more declarations than this is not from real firmware, and the rest are not looked at. */
const MAX_DECLARATIONS = 16;
export const NO_CAUSE: FaultCause = { dependsOn: [], notes: [], remedies: [] };
const UNEXPLAINED: FaultCause = { ...NO_CAUSE, notes: ['the boot had no steps left to look for the cause'] };

/** Works out whether a fault is the firmware's, or comes from what a dump does not hold. */
export class Causes {
  /** The statements that failed during a load. What they would have declared is missing for the same cause. */
  private readonly skipped = new WeakMap<Statement, FaultCause>();

  constructor(private readonly kernel: Kernel) {}

  /** A boot that spends its budget here fails at its next check, since a fault may be reported during clean-up. */
  of(fault: TracedFault): FaultCause {
    try {
      return fault.callChain.length === 0 ? NO_CAUSE : this.analyse(fault);
    } catch (error) {
      if (error instanceof AmlError && error.code === 'AE_LIMIT') return UNEXPLAINED;
      throw error;
    }
  }

  private analyse(fault: TracedFault): FaultCause {
    const { program, finder } = this.kernel.moment.analysis();
    const statements = [...new Set(fault.callChain.flatMap((site) => program.statementAt(site) ?? []))];
    const [failed] = statements;
    const inputs = fault.code === 'AE_AML_LOOP_TIMEOUT' && failed ? finder.exitsOf(failed) : statements;
    const cause = merge([
      ...(fault.code === 'AE_NOT_FOUND' ? this.ofMissingName(fault) : []),
      ...(fault.code === 'AE_ALREADY_EXISTS' ? this.ofTakenName(fault, failed) : []),
      ...this.ofFailedField(fault),
      ...statements.map((statement) => this.ofRunning(statement)),
      ...(dependsOnValues(fault) ? [{ ...NO_CAUSE, dependsOn: this.unknownsOf(inputs) }] : []),
    ]);
    const outermost = statements.at(-1);
    if (outermost && !methodOf(outermost)) this.skipped.set(outermost, cause);
    return cause;
  }

  /** Says why a name that the operating system looks for has not been declared. */
  ofAbsent(path: string): FaultCause {
    return merge(this.declarationsAt(path).map((declaration) => this.ofNotDeclared(declaration)));
  }

  /** Lists the unknown fields among the inputs of the statements. */
  unknownsOf(statements: readonly Statement[]): string[] {
    const { program, finder } = this.kernel.moment.analysis();
    const fields = new Set(statements.flatMap((statement) => [...finder.inputsOf(statement).fields]));
    return [...fields].filter((field) => this.kernel.unknowns.has(field, program)).map(({ path }) => path);
  }

  private ofMissingName({ path, callChain: [site] }: TracedFault): FaultCause[] {
    if (!path?.startsWith(ROOT) || !site) return [];
    // A single segment was also searched for in each scope above, and a longer path may break off at any scope.
    const searched =
      parentOf(path) === site.path ? ancestry(site.path).map((scope) => childOf(scope, lastName(path))) : [];
    const missing = [...new Set([...ancestry(path), ...searched])].filter(
      (other) => !this.kernel.moment.nodeAt(other),
    );
    const declarations = missing.map((other) => this.declarationsAt(other)).find((found) => found.length > 0);
    return (declarations ?? []).map((declaration) => this.ofNotDeclared(declaration, site));
  }

  /** A field whose declaration failed keeps its name, and each use of it fails for the same cause. */
  private ofFailedField({ path }: TracedFault): FaultCause[] {
    if (path === undefined || !(this.kernel.moment.nodeAt(path)?.object instanceof FailedField)) return [];
    return this.declarationsAt(path).flatMap((declaration) => this.skipped.get(declaration) ?? []);
  }

  /** Says why a declaration has not run. */
  private ofNotDeclared(declaration: Statement, use?: CallSite): FaultCause {
    const { program } = this.kernel.moment.analysis();
    const { table: label, offset } = program.siteOf(declaration);
    const table = this.kernel.moment.table(label);
    if (!table?.loaded) {
      const state = table?.autoload ? 'is loaded later' : 'is not loaded';
      return { ...NO_CAUSE, notes: [`${label} declares it, but ${state}`] };
    }

    const conditions = conditionsOf(declaration);
    const unmet = conditions.findIndex(({ test, holds }) => table.branches?.get(test.root.offset) === !holds);
    const first = conditions[unmet];
    if (first) {
      const tests = conditions.slice(unmet).map(({ test }) => test);
      const dependsOn = this.unknownsOf([first.test]).length > 0 ? this.unknownsOf(tests) : [];
      return { dependsOn, notes: [`it is declared only if ${this.describe(first)}`], remedies: [conditions] };
    }
    for (let block: Statement | undefined = declaration; block; block = block.parent) {
      const cause = this.skipped.get(block);
      if (!cause) continue;
      const note = `its declaration went with the statement at ${formatSite(program.siteOf(block))}, which failed`;
      return { ...cause, notes: [note] };
    }
    const isAhead = label === use?.table && offset > use.offset;
    return isAhead
      ? { ...NO_CAUSE, notes: [`it is declared only further on, at ${formatSite({ table: label, offset })}`] }
      : NO_CAUSE;
  }

  /** A name is taken for certain if it is declared in both branches of each unknown condition. */
  private ofTakenName({ path }: TracedFault, failed: Statement | undefined): FaultCause[] {
    const owner = path === undefined ? undefined : this.kernel.moment.nodeAt(path)?.owner.table;
    if (path === undefined || owner === undefined) return [];
    const { program } = this.kernel.moment.analysis();
    const others = this.declarationsAt(path).filter(
      (other) => other !== failed && program.tableOf(other).label === owner,
    );
    const branches = this.kernel.moment.table(owner)?.branches;
    const first = others.find((other) =>
      conditionsOf(other).every(({ test, holds }) => branches?.get(test.root.offset) === holds),
    );
    if (!first) return [];
    const alternatives = others.flatMap((other) => conditionsOf(other).slice(-1));
    const deciding = conditionsOf(first).filter(
      ({ test, holds }) => !alternatives.some((other) => other.test === test && other.holds !== holds),
    );
    return [this.ofConditions(deciding, 'the first one is declared')];
  }

  private ofRunning(statement: Statement): FaultCause {
    const { finder } = this.kernel.moment.analysis();
    const cause = this.ofConditions(conditionsOf(statement), 'the statement runs');
    return merge([cause, { ...NO_CAUSE, dependsOn: this.unknownsOf(finder.testsBefore(statement)) }]);
  }

  private ofConditions(conditions: readonly Condition[], subject: string): FaultCause {
    const unknown = conditions.filter(({ test }) => this.unknownsOf([test]).length > 0);
    const innermost = unknown.at(-1);
    return {
      dependsOn: this.unknownsOf(unknown.map(({ test }) => test)),
      notes: innermost ? [`${subject} only if ${this.describe(innermost)}`] : [],
      remedies: unknown.toReversed().map((condition) => [negate(condition)]),
    };
  }

  /** A method's own names are left out, since they go when it returns. */
  private declarationsAt(path: string): Statement[] {
    const { program } = this.kernel.moment.analysis();
    const name = parseName(path);
    const declarations = name ? program.declarationsOf(program.root.at(name)) : [];
    return declarations.slice(0, MAX_DECLARATIONS).filter((declaration) => !methodOf(declaration));
  }

  private describe(condition: Condition): string {
    const { program } = this.kernel.moment.analysis();
    return `${formatCondition(condition)} (${formatSite(program.siteOf(condition.test))})`;
  }
}

/** A name is missing or taken whatever the values in its statement are. */
function dependsOnValues({ code }: TracedFault): boolean {
  return code !== 'AE_NOT_FOUND' && code !== 'AE_ALREADY_EXISTS';
}

function merge(causes: readonly FaultCause[]): FaultCause {
  return {
    dependsOn: [...new Set(causes.flatMap(({ dependsOn }) => dependsOn))],
    notes: [...new Set(causes.flatMap(({ notes }) => notes))],
    remedies: causes.flatMap(({ remedies }) => remedies),
  };
}
