import { conditionsOf, describeCondition, negate, type Condition } from '../../analysis/conditions.js';
import { methodOf } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { AmlError } from '../../core/error.js';
import { ROOT } from '../../core/paths.js';
import { FailedField } from '../../namespace/objects.js';
import type { Kernel } from '../kernel/kernel.js';
import { Absences, lasting } from './absences.js';
import {
  MAX_DECLARATIONS,
  mergeCauses,
  NO_CAUSE,
  TOO_MANY_DECLARATIONS,
  unknownCause,
  type FaultCause,
} from './cause.js';

export type { FaultCause };

type TracedFault = Pick<AmlError, 'code' | 'path' | 'callChain'>;

/** Works out whether a fault is the firmware's, or comes from what a dump does not hold. */
export class Causes {
  readonly absences: Absences;

  constructor(private readonly kernel: Kernel) {
    this.absences = new Absences(kernel);
  }

  /** A boot that spends its budget here fails at its next check, since a fault may be reported during clean-up. */
  of(fault: TracedFault): FaultCause {
    try {
      return fault.callChain.length === 0 ? NO_CAUSE : this.analyse(fault);
    } catch (error) {
      if (error instanceof AmlError && error.code === 'AE_LIMIT')
        return unknownCause('the boot had no steps left to look for the cause');
      throw error;
    }
  }

  private analyse(fault: TracedFault): FaultCause {
    const { program, finder } = this.kernel.moment.analysis();
    const statements = [...new Set(fault.callChain.flatMap((site) => program.statementAt(site) ?? []))];
    const [failed] = statements;
    const inputs = fault.code === 'AE_AML_LOOP_TIMEOUT' && failed ? finder.exitsOf(failed) : statements;
    const cause = mergeCauses([
      ...this.ofUnread(),
      ...(fault.code === 'AE_NOT_FOUND' && fault.path?.startsWith(ROOT)
        ? this.absences.causesOf(fault.path, fault.callChain)
        : []),
      ...(fault.code === 'AE_ALREADY_EXISTS' ? this.ofTakenName(fault, failed) : []),
      ...this.ofFailedField(fault),
      ...statements.map((statement) => this.ofRunning(statement)),
      ...(dependsOnValues(fault) ? [{ ...NO_CAUSE, dependsOn: this.unknownsOf(inputs) }] : []),
    ]);
    const outermost = statements.at(-1);
    if (outermost && !methodOf(outermost)) this.absences.skipped.set(outermost, cause);
    return cause;
  }

  /** Says why a name that the host looks for does not exist. */
  ofAbsent(path: string): FaultCause {
    return mergeCauses([...this.ofUnread(), ...this.absences.causesOf(path, [])]);
  }

  /** Lists the unknown fields among the inputs of the statements. */
  unknownsOf(statements: readonly Statement[]): string[] {
    const { program, finder } = this.kernel.moment.analysis();
    const fields = new Set(statements.flatMap((statement) => [...finder.inputsOf(statement).fields]));
    return [...fields].filter((field) => this.kernel.unknowns.has(field, program)).map(({ path }) => path);
  }

  private ofUnread(): FaultCause[] {
    const [label] = this.kernel.moment.analysis().program.unread;
    return label === undefined
      ? []
      : [unknownCause(`the cause may lie in ${label}, which is too large to analyse`)];
  }

  /** A field whose declaration failed keeps its name, and each use of it fails for the same cause. */
  private ofFailedField({ path }: TracedFault): FaultCause[] {
    if (path === undefined || !(this.kernel.moment.nodeAt(path)?.object instanceof FailedField)) return [];
    const declarations = this.kernel.moment.analysis().program.declarationsAt(path);
    return declarations.flatMap((declaration) => this.absences.skipped.get(declaration) ?? []);
  }

  /** Explains a duplicate name. A condition is not a cause if both of its branches declare the name. */
  private ofTakenName({ path }: TracedFault, failed: Statement | undefined): FaultCause[] {
    const owner = path === undefined ? undefined : this.kernel.moment.nodeAt(path)?.owner.table;
    if (path === undefined || owner === undefined) return [];
    const { program } = this.kernel.moment.analysis();
    const declarations = program.declarationsAt(path);
    const others = lasting(declarations.slice(0, MAX_DECLARATIONS)).filter(
      (other) => other !== failed && program.tableOf(other).label === owner,
    );
    const branches = this.kernel.moment.table(owner)?.branches;
    const first = others.find((other) =>
      conditionsOf(other).every(({ test, holds }) => branches?.get(test.root.offset) === holds),
    );
    if (!first) return declarations.length > MAX_DECLARATIONS ? [TOO_MANY_DECLARATIONS] : [];
    const alternatives = others.flatMap((other) => conditionsOf(other).slice(-1));
    const deciding = conditionsOf(first).filter(
      ({ test, holds }) => !alternatives.some((other) => other.test === test && other.holds !== holds),
    );
    return [this.ofConditions(deciding, 'the first one is declared')];
  }

  private ofRunning(statement: Statement): FaultCause {
    const { finder } = this.kernel.moment.analysis();
    const cause = this.ofConditions(conditionsOf(statement), 'the statement runs');
    return mergeCauses([cause, { ...NO_CAUSE, dependsOn: this.unknownsOf(finder.testsBefore(statement)) }]);
  }

  private ofConditions(conditions: readonly Condition[], subject: string): FaultCause {
    const unknown = conditions.filter(({ test }) => this.unknownsOf([test]).length > 0);
    const innermost = unknown.at(-1);
    const { program } = this.kernel.moment.analysis();
    return {
      ...NO_CAUSE,
      dependsOn: this.unknownsOf(unknown.map(({ test }) => test)),
      notes: innermost ? [`${subject} only if ${describeCondition(innermost, program)}`] : [],
      remedies: unknown.toReversed().map((condition) => [negate(condition)]),
    };
  }
}

/** A missing name, a duplicate name and a missing handler do not depend on the values in the statement. */
function dependsOnValues({ code }: TracedFault): boolean {
  return code !== 'AE_NOT_FOUND' && code !== 'AE_ALREADY_EXISTS' && code !== 'AE_NOT_EXIST';
}
