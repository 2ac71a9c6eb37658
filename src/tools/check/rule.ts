import type { RuleContext } from './context.js';
import type { Severity } from './finding.js';
import type { CheckRun } from './runs.js';

export interface RuleDescription {
  /** The severity of its findings. A single finding may be milder. */
  readonly severity: Severity;
  /** What it finds, in one line. */
  readonly summary: string;
}

/** Related rules, and the code that applies them. A family whose rules are all turned off is not called. */
export interface Family<Name extends string = string> {
  /** By their stable names. */
  readonly rules: Readonly<Record<Name, RuleDescription>>;
  /** Looks at the tables and at the booted machine, before any run. */
  analyse?(context: RuleContext<Name>): void;
  /** Sees each run, while the machine is still as the run left it. */
  observe?(run: CheckRun, context: RuleContext<Name>): void;
  /** Sees all the runs together, once the machine is again as the boot left it. */
  conclude?(runs: readonly CheckRun[], context: RuleContext<Name>): void;
}

/** Infers the names of the rules from their table, so that a misspelt one does not compile. */
export function family<Name extends string>(definition: Family<Name>): Family<Name> {
  return definition;
}
