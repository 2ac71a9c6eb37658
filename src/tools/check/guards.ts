import { Constants } from '../../analysis/constants.js';
import { and, not, truthOf, type Facts, type Truth } from '../../analysis/evaluate.js';
import { methodOf } from '../../analysis/program.js';
import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { probedBy } from '../../analysis/terms.js';
import type { Integers } from '../../interpreter/values/integers.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { RuleContext } from './context.js';
import { isNothing } from './existence.js';

/** Blocks that are nested deeper than this count as possibly reached. A long `Switch` nests once for each case. */
const MAX_DEPTH = 500;

/** Tells which statements their own method keeps from running. They are far too many to search for. */
export class Guards {
  private readonly constants: Constants;
  private readonly bodies = new Map<Statement, ReadonlyMap<Statement, Truth>>();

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
    if (!method) return false;
    let truths = this.bodies.get(method);
    if (!truths)
      this.bodies.set(method, (truths = walkMethod(method, this.context.program.integers, this.facts)));
    return truths.get(statement) === false;
  }
}

/** Tells for each statement of a method whether a call reaches it, given some facts. */
export function walkMethod(method: Statement, integers: Integers, facts: Facts): Map<Statement, Truth> {
  const truths = new Map<Statement, Truth>();

  /** Gives whether the code that enters the block also leaves it at its end. */
  function walk(entries: readonly StatementOrGap[], entered: Truth, depth: number): Truth {
    if (depth > MAX_DEPTH) return undefined;
    let passes: Truth = true;
    for (const [index, entry] of entries.entries()) {
      if ('error' in entry || entry.test) continue;
      const here = and(entered, passes);
      truths.set(entry, here);
      const { opcode } = entry.root;
      if (opcode === OPCODES.Return || opcode === OPCODES.Break || opcode === OPCODES.Continue)
        passes = false;
      else if (opcode === OPCODES.If || opcode === OPCODES.While) {
        const truth = truthOf(entry, integers, facts);
        const next = entries[index + 1];
        const otherwise = next && 'root' in next && next.test ? next.body : [];
        const a = walk(entry.body, and(here, truth), depth + 1);
        const b = walk(otherwise, and(here, not(truth)), depth + 1);
        const through = truth === false ? b : truth === true || a === b ? a : undefined;
        // A `Break` leaves only the loop.
        passes = and(passes, opcode === OPCODES.While && !through ? undefined : through);
      } else if (opcode !== OPCODES.Method) walk(entry.body, here, depth + 1);
    }
    return passes;
  }

  walk(method.body, true, 0);
  return truths;
}
