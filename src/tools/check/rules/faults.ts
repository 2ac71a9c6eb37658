import { AmlError, reasonWithRemarks, type Diagnostic } from '../../../core/error.js';
import type { StatusCode } from '../../../core/status.js';
import { partsOfMessage } from '../../../machine/faults/diagnostics.js';
import type { RuleContext } from '../context.js';
import type { RuleFault } from '../proposal.js';
import { family } from '../rule.js';
import { byAssumptions } from '../runs.js';

/**
 * These errors are not blamed on the firmware. The first four often come from the simulation's limits, or from what a
 * dump lacks. `AE_ERROR` comes from `Fatal`, which code runs on purpose.
 */
const BLAMELESS = new Set<StatusCode>([
  'AE_LIMIT',
  'AE_AML_LOOP_TIMEOUT',
  'AE_NO_MEMORY',
  'AE_NOT_EXIST',
  'AE_ERROR',
]);

type Faults = RuleContext<'boot-fault' | 'run-fault' | 'name-not-found' | 'name-duplicate'>;
type RunFailure = AmlError | Diagnostic;

/** It comes last, and reports only the faults for which no other rule has a finding. */
export const faults = family({
  rules: {
    'boot-fault': { severity: 'error', summary: 'code fails while the machine boots' },
    'run-fault': { severity: 'error', summary: 'a predefined method fails' },
  },

  conclude(runs, context) {
    for (const diagnostic of context.diagnostics) {
      const fault = diagnostic.phase === 'install' ? undefined : describe(diagnostic, context);
      if (fault) context.report('boot-fault', { ...fault, diagnostic });
    }
    // Many methods may lead to one fault, and it is reported with the one that assumes least.
    for (const run of runs.toSorted(byAssumptions)) {
      for (const failure of [...run.diagnostics, ...(run.error ? [run.error] : [])]) {
        const fault = describe(failure, context);
        if (!fault) continue;
        const message = `${fault.message}, when ${run.path} runs`;
        const severity = fault.severity ?? (failure === run.error ? 'error' : 'warning');
        context.report('run-fault', { ...fault, message, severity, run });
      }
    }
  },
});

/** Gives nothing for a fault that is already reported, or that a rule which is turned off would report. */
function describe(failure: RunFailure, context: Faults): RuleFault | undefined {
  const { code, path } = failure;
  const [site] = failure.callChain;
  if (!site || context.proposalsAt(site).some((other) => other.code === code)) return undefined;
  if (code === 'AE_NOT_FOUND' && !context.isOn('name-not-found')) return undefined;
  if (code === 'AE_ALREADY_EXISTS' && !context.isOn('name-duplicate')) return undefined;
  return {
    path: path ?? site.path,
    code,
    site,
    message: reasonOf(failure),
    cause: `code fails with ${code}`,
    severity: BLAMELESS.has(code) ? 'note' : undefined,
  };
}

/** Leaves out the code, the place and the unknown fields, which a finding has as members of its own. */
function reasonOf(failure: RunFailure): string {
  if (failure instanceof AmlError) return reasonWithRemarks(failure);
  const { reason, consequence, explanation } = partsOfMessage(failure);
  return [reason, consequence, !failure.dependsOn && explanation].filter(Boolean).join('; ');
}
