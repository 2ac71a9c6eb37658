import { Constants } from '../../analysis/constants.js';
import type { Facts } from '../../analysis/evaluate.js';
import { methodOf } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { probedBy } from '../../analysis/terms.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { RuleContext } from './context.js';
import { isNothing } from './existence.js';
import { walkMethod, type MethodWalk } from './method-walk.js';

/** Finds the statements that the tests in their own method make unreachable. A search for each would be too slow. */
export class Guards {
  private readonly constants: Constants;
  private readonly walks = new Map<Statement, MethodWalk>();

  /** What holds on every run: which names exist, which are constant, and the answers of `_OSI`. */
  readonly facts: Facts = (term, scope) => {
    const { existence, acpi } = this.context;
    const probed = probedBy(term);
    if (probed) {
      const needs = existence.ofName(probed, scope);
      return needs.length === 0 ? false : needs.some(isNothing) || undefined;
    }
    const feature = term.opcode === OPCODES.Call ? term.operands[1] : undefined;
    if (feature?.opcode === OPCODES.String && scope.find(term.operand(0).name).path === '\\_OSI')
      return acpi.osi.has(feature.operand(0).text);
    return this.constants.named(term, scope);
  };

  constructor(private readonly context: RuleContext) {
    this.constants = new Constants(context.program, ({ path }) => context.kernel.unknowns.presets.has(path));
  }

  isDead(statement: Statement): boolean {
    const method = methodOf(statement);
    return method !== undefined && this.walkOf(method).dead.has(statement);
  }

  walkOf(method: Statement): MethodWalk {
    let walk = this.walks.get(method);
    if (!walk) this.walks.set(method, (walk = walkMethod(method, this.context.program.integers, this.facts)));
    return walk;
  }
}
