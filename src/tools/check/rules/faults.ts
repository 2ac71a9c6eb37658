import { AmlError, reasonWithRemarks, type Diagnostic } from '../../../core/error.js';
import type { StatusCode } from '../../../core/status.js';
import { isInDoubt, partsOfMessage } from '../../../machine/faults/diagnostics.js';
import type { RuleContext, RuleFault } from '../context.js';
import { family } from '../rule.js';
import type { CheckRun } from '../runs.js';

/** These tell of the simulation's limits, or of what a dump lacks, as often as of the firmware. */
const DOUBTFUL = new Set<StatusCode>(['AE_LIMIT', 'AE_AML_LOOP_TIMEOUT', 'AE_NO_MEMORY', 'AE_NOT_EXIST']);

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
      const { phase, dependsOn, code } = diagnostic;
      const fault = phase === 'install' ? undefined : describe(diagnostic, context);
      const certain = !isInDoubt(diagnostic) && !DOUBTFUL.has(code);
      if (fault)
        context.report('boot-fault', {
          ...fault,
          phase,
          dependsOn,
          certain,
          severity: certain ? 'error' : 'note',
        });
    }
    // Many methods may lead to one fault, and it is reported with the one that assumes least.
    const assumptions = (run: CheckRun) => run.args.length + run.dependsOn.length;
    for (const run of runs.toSorted((a, b) => assumptions(a) - assumptions(b))) {
      for (const diagnostic of run.diagnostics) reportRun(diagnostic, run, 'warning', context);
      if (run.error) reportRun(run.error, run, 'error', context);
    }
  },
});

function reportRun(failure: RunFailure, run: CheckRun, severity: 'error' | 'warning', context: Faults): void {
  const fault = describe(failure, context);
  if (!fault) return;
  const method = context.declarationOf(run.path);
  const cause = context.kernel.causes.of(failure);
  const dependsOn = [...cause.dependsOn, ...run.dependsOn];
  const certain =
    dependsOn.length + run.args.length === 0 &&
    !cause.isUnknown &&
    !DOUBTFUL.has(failure.code) &&
    method !== undefined &&
    context.reach.isSurelyCalled(method);
  const how = run.args.length > 0 ? ' with made-up arguments' : '';
  const message = `${fault.message}, when ${run.path} runs${how}`;
  context.report('run-fault', {
    ...fault,
    message,
    dependsOn,
    certain,
    severity: certain ? severity : 'note',
  });
}

/** Gives nothing for a fault that is already reported, or that a rule which is turned off would report. */
function describe(failure: RunFailure, context: Faults): RuleFault | undefined {
  const { code, path } = failure;
  const [site] = failure.callChain;
  if (!site || context.findingsAt(site).some((other) => other.code === code)) return undefined;
  if (code === 'AE_NOT_FOUND' && !context.isOn('name-not-found')) return undefined;
  if (code === 'AE_ALREADY_EXISTS' && !context.isOn('name-duplicate')) return undefined;
  return {
    path: path ?? site.path,
    code,
    site,
    message: reasonOf(failure),
    cause: `code fails with ${code}`,
  };
}

/** Leaves out the code, the place and the unknown fields, which a finding has as members of its own. */
function reasonOf(failure: RunFailure): string {
  if (failure instanceof AmlError) return reasonWithRemarks(failure);
  const { reason, consequence, explanation } = partsOfMessage(failure);
  return [reason, consequence, !failure.dependsOn && explanation].filter(Boolean).join('; ');
}
