import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { declaredName } from '../../../analysis/terms.js';
import { SERIALIZED } from '../../../parser/opcodes.js';
import { family } from '../rule.js';

export const serialization = family({
  rules: {
    // It is only a note, since Linux has serialised such methods by itself since 3.15.
    'method-not-serialized': {
      severity: 'note',
      summary: 'a method declares names but is not Serialized, so two calls at once would clash',
    },
  },

  analyse(context) {
    const seen = new Set<Statement>();
    for (const statement of context.statements) {
      const { root } = statement;
      const method = (root.opcode.list === 'fields' || declaredName(root)) && methodOf(statement);
      if (!method || context.program.codeOf(method).root.immediate(1) & SERIALIZED || seen.has(method))
        continue;
      seen.add(method);
      const { path } = method.inner;
      context.report('method-not-serialized', {
        path,
        message: `${path} declares ${declaredName(root) ? statement.inner.name : 'fields'} but is not Serialized`,
        site: context.program.siteOf(statement),
      });
    }
  },
});
