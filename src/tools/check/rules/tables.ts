import { methodOf } from '../../../analysis/program.js';
import { STATEMENT_SKIPPED } from '../../../core/error.js';
import { ROOT } from '../../../core/paths.js';
import { partsOfMessage } from '../../../machine/faults/diagnostics.js';
import { family } from '../rule.js';

export const tables = family({
  rules: {
    'table-dropped': { severity: 'error', summary: 'Linux would drop a table, with all that it declares' },
    'table-checksum': { severity: 'note', summary: 'a table has a wrong checksum, which Linux warns of' },
  },

  analyse(context) {
    for (const { label, checksumValid } of context.acpi.tables.list()) {
      if (checksumValid) continue;
      context.report('table-checksum', {
        path: ROOT,
        message: `the bytes of ${label} do not add up to 0`,
        code: 'AE_BAD_CHECKSUM',
        site: { path: ROOT, table: label, offset: 0 },
        phase: 'install',
      });
    }
    // ACPICA steps over a statement that fails outside a method, but not over a failed call (docs/reference/conformance.md).
    for (const diagnostic of context.diagnostics) {
      const { code, phase, callChain } = diagnostic;
      const [inner, outer] = [callChain[0], callChain.at(-1)];
      if (
        phase !== 'load' ||
        !inner ||
        !outer ||
        partsOfMessage(diagnostic).consequence !== STATEMENT_SKIPPED
      )
        continue;
      const [failed, call] = [context.program.statementAt(inner), context.program.statementAt(outer)];
      if (!failed || !call || !methodOf(failed) || methodOf(call)) continue;
      context.report('table-dropped', {
        path: inner.path,
        message: `${inner.path} fails with ${code} while ${outer.table} loads, so Linux drops the table`,
        statement: call,
        diagnostic,
      });
    }
  },
});
