import type { NameEntry } from '../../analysis/names.js';
import type { Statement } from '../../analysis/statements.js';
import { isWritten } from '../../analysis/terms.js';
import type { Term } from '../../parser/term.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { RuleContext } from './context.js';

/** A statement that uses a field of `region`. */
export interface EarlyAccess {
  readonly statement: Statement;
  readonly region: NameEntry;
  readonly space: number;
}

/**
 * Lists the accesses to regions that an `_INI` makes only under a test of unknown fields, so that one boot need not
 * show them. Code that tests what a `_REG` stores is waiting for its handler, and is left out.
 */
export function earlyAccesses(context: RuleContext): EarlyAccess[] {
  const { program, finder, statements } = context;
  const methods = (name: string) =>
    statements.filter(({ opcode, inner }) => opcode === OPCODES.Method && inner.name === name);
  const namesIn = ({ terms, scope }: Statement, isWanted: (term: Term) => boolean = () => true) =>
    terms.flatMap((term) =>
      term.opcode === OPCODES.NamePath && isWanted(term) ? scope.find(term.name) : [],
    );
  const flags = methods('_REG')
    .flatMap((method) => program.statementsOf(method))
    .flatMap((statement) => namesIn(statement, isWritten));
  const waitsForReg = (test: Statement) => flags.some((flag) => finder.inputsOf(test).names.has(flag));

  const found: EarlyAccess[] = [];
  // For each method, it holds whether an unknown field decides that it is called. It grows during the loop.
  const called = new Map(methods('_INI').map((method) => [method, false]));
  for (const [method, isCallUnknown] of called) {
    for (const statement of program.statementsOf(method)) {
      const declarations = namesIn(statement)
        .flatMap((name) => program.declarationsOf(name))
        .filter(({ opcode }) => opcode === OPCODES.Method || opcode === OPCODES.Field);
      if (declarations.length === 0 || context.guards.isDead(statement)) continue;
      const tests = finder.testsBefore(statement);
      if (tests.some(waitsForReg)) continue;
      const isUnknown = isCallUnknown || context.unknownsOf(tests).length > 0;
      for (const declaration of declarations) {
        if (declaration.opcode === OPCODES.Method) called.set(declaration, isUnknown);
        else if (isUnknown) {
          const region = declaration.scope.find(declaration.root.operand(0).name);
          const root = program.declarationsOf(region)[0]?.root;
          if (root?.opcode === OPCODES.OperationRegion)
            found.push({ statement, region, space: root.immediate(1) });
        }
      }
    }
  }
  return found;
}
