import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { badArgument, checkFunction, checkKeys } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { pause, runSteps, type Steps } from '../../core/steps.js';
import { quote } from '../../core/text.js';
import { withoutAccepted } from './acceptance.js';
import { Baseline } from './baseline.js';
import { RuleContext } from './context.js';
import { compareFindings, type Finding } from './finding.js';
import { groupByCause, mergeGroup } from './groups.js';
import { Judge } from './judge.js';
import type { Proposal } from './proposal.js';
import type { RuleDescription } from './rule.js';
import { FAMILIES } from './rules/index.js';
import { callsOf, type CheckRun } from './runs.js';

export interface RuleInfo extends RuleDescription {
  readonly name: string;
}

/** How far a check has come. `done` and `total` count the steps of the stage. */
export interface Progress {
  readonly stage: 'boot' | 'analyse' | 'run' | 'conclude' | 'search';
  readonly done: number;
  readonly total: number;
}

export interface CheckOptions {
  /** The names of the rules to turn off. */
  readonly disable?: readonly string[];
  /** The findings to leave out. */
  readonly baseline?: Baseline | undefined;
  readonly onProgress?: (progress: Progress) => unknown;
}

export function listRules(): RuleInfo[] {
  return FAMILIES.flatMap(({ rules }) => Object.entries(rules).map(([name, rule]) => ({ name, ...rule })));
}

/**
 * Finds what is wrong with a machine's tables, worst first. It works on copies that are booted from the same
 * tables, presets and known state, so the machine itself is left as it is.
 */
export function check(acpi: Acpi, options: CheckOptions = {}): Finding[] {
  return runSteps(inspect(acpi, options)).merged;
}

/** What a check has found, with the booted copy and the analysis that it came from. */
export interface Inspection extends Pick<RuleContext, 'program' | 'acpi'> {
  /** One for each site, whether it is accepted or not. */
  readonly findings: Finding[];
  /** One for each cause that is not accepted. */
  readonly merged: Finding[];
}

/** Like `check`, but in steps. */
export function* inspect(acpi: Acpi, options: CheckOptions): Steps<Inspection> {
  checkAcpi(acpi);
  checkKeys('options', options, ['disable', 'baseline', 'onProgress']);
  const { disable = [], baseline, onProgress = () => undefined } = options;
  checkFunction('onProgress', onProgress);
  if (baseline !== undefined && !(baseline instanceof Baseline))
    throw badArgument('baseline', 'what Baseline.parse or Baseline.of gives', baseline);
  const rules = rulesWithout(disable);
  const families = FAMILIES.filter((family) => Object.keys(family.rules).some((name) => rules.has(name)));
  function* each<T>(stage: Progress['stage'], items: readonly T[], action: (item: T) => void): Steps<void> {
    for (const [done, item] of items.entries()) {
      onProgress({ stage, done, total: items.length });
      yield* pause();
      action(item);
    }
  }

  onProgress({ stage: 'boot', done: 0, total: 1 });
  const context = new RuleContext(acpi, rules);
  const { machine } = context;
  const calls = callsOf(context);
  yield* each('analyse', families, (family) => {
    machine.reset();
    family.analyse?.(context);
  });
  const runs: CheckRun[] = [];
  yield* each('run', calls, (call) => {
    const run = machine.run(call);
    runs.push(run);
    for (const family of families) family.observe?.(run, context);
  });
  yield* each('conclude', families, (family) => {
    machine.reset();
    family.conclude?.(runs, context);
  });
  machine.reset();
  const judge = (proposals: Proposal[][]) =>
    new Judge(context, runs).decide(proposals, (done, total) => onProgress({ stage: 'search', done, total }));
  const groups = yield* judge(groupByCause(context));
  const switches = new Map(listRules().map(({ name }) => [name, rules.has(name)]));
  const left = yield* withoutAccepted(groups, { context, baseline, rules: switches, judge });
  return {
    findings: groups.flat().sort(compareFindings),
    merged: left.flatMap(mergeGroup).sort(compareFindings),
    program: context.program,
    acpi: context.acpi,
  };
}

function rulesWithout(disabled: unknown): Map<string, RuleDescription> {
  if (!Array.isArray(disabled) || !disabled.every((name) => typeof name === 'string'))
    throw badArgument('disable', 'an array of rule names', disabled);
  const rules = new Map(listRules().map((rule) => [rule.name, rule]));
  for (const name of new Set(disabled)) {
    if (!rules.delete(name)) throw new AmlError('AE_BAD_PARAMETER', `there is no rule ${quote(name)}`);
  }
  return rules;
}
