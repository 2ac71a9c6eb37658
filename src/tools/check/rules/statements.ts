import { formatExpression } from '../../../analysis/expression.js';
import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { constantValue, isPureOperator } from '../../../analysis/terms.js';
import { isComputedElement } from '../../../interpreter/operators/literals.js';
import { LONGEST_STALL } from '../../../interpreter/operators/system.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { RuleContext } from '../context.js';
import { family } from '../rule.js';

type StatementRule = 'result-discarded' | 'package-expression' | 'stall-too-long';

/** In microseconds (ACPI 6.5, 19.6.127). */
const ALLOWED_STALL = 100;

/** Faults that one statement shows by itself. */
export const statements = family<StatementRule>({
  rules: {
    'result-discarded': {
      severity: 'warning',
      summary: 'a statement works out a value and stores it nowhere',
    },
    'package-expression': {
      severity: 'error',
      summary: 'an element of a package is an expression, which ACPICA refuses',
    },
    'stall-too-long': { severity: 'error', summary: `a Stall is longer than ${ALLOWED_STALL} microseconds` },
  },

  analyse(context) {
    const { computesElements } = context.kernel.interpreter.dialect;
    for (const statement of context.statements) {
      if (statement.isLiteral) continue;
      const { root, terms } = statement;
      if (root.opcode === OPCODES.Stall) checkStall(statement, constantValue(root.operand(0)) ?? 0, context);
      if (root.opcode.operands.includes('term') && !root.opcode.list && isPureOperator(root))
        reportDiscarded(statement, context);
      const element = computesElements ? undefined : terms.find(isComputedElement);
      if (!element) continue;
      const path = pathOf(statement);
      const message = `${path} has ${formatExpression(element, terms)} as an element of a Package; store it there afterwards`;
      context.report('package-expression', { path, message, code: 'AE_SUPPORT', statement });
    }
  },

  observe({ delays }, context) {
    for (const { site, longest } of delays) {
      const statement = site && longest > ALLOWED_STALL ? context.program.statementAt(site) : undefined;
      if (statement?.opcode === OPCODES.Stall) checkStall(statement, longest, context);
    }
  },
});

function pathOf(statement: Statement): string {
  return (methodOf(statement) ?? statement).inner.path;
}

function checkStall(statement: Statement, microseconds: number, context: RuleContext<StatementRule>): void {
  if (microseconds <= ALLOWED_STALL) return;
  const path = pathOf(statement);
  const fails = microseconds > LONGEST_STALL && context.kernel.interpreter.dialect.checksSynchronisation;
  const outcome = fails
    ? `ACPICA refuses more than ${LONGEST_STALL}`
    : `Linux warns of more than ${ALLOWED_STALL}`;
  const message = `${path} stalls for ${microseconds} microseconds, and ${outcome}`;
  const weight = fails ? ({ code: 'AE_AML_OPERAND_VALUE' } as const) : ({ severity: 'note' } as const);
  context.report('stall-too-long', { path, message, statement, ...weight });
}

function reportDiscarded(statement: Statement, context: RuleContext<StatementRule>): void {
  const { root, terms, parent } = statement;
  const path = pathOf(statement);
  // An operator that could have had a target, or `==` in place of `=`, looks like a store that was meant.
  const isLostStore =
    (root.opcode.operands.includes('target') && root.opcode !== OPCODES.Index) ||
    root.opcode === OPCODES.LEqual;
  // ACPICA gives the value of a method's last statement to its caller.
  const isResult = parent?.opcode === OPCODES.Method && parent.body.at(-1) === statement;
  context.report('result-discarded', {
    path,
    message: `${path} works out ${formatExpression(root, terms)} and discards the result`,
    site: context.program.siteOf(statement),
    phase: methodOf(statement) ? 'run' : 'load',
    severity: isLostStore && !isResult ? undefined : 'note',
  });
}
