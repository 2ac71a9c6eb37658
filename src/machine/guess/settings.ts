import type { Condition } from '../../analysis/conditions.js';
import { methodOf } from '../../analysis/program.js';
import { formatSite } from '../../core/error.js';
import type { Kernel } from '../kernel/kernel.js';
import { assignments, candidatesFor } from './candidates.js';
import type { Guess } from './guesses.js';
import { settingsForLoads } from './loads.js';
import { TrialLoad, type Copier, type GuessedSettings } from './trial.js';

/** These bound the search by work and not by time, so that it gives the same guesses on every computer. */
const MAX_TRIALS = 12;
const MAX_EVALUATIONS = 20_000;
const MAX_EVALUATIONS_PER_REMEDY = 600;
const MAX_STEPS = 100_000_000;
const MAX_FIELDS_PER_REMEDY = 8;

/**
 * A predicate may test a name that earlier code copied from the field, and then only a whole load shows the effect.
 * So many values are tried that way, after any that are known to mend a fault.
 */
const UNVERIFIED_TRIES = 3;
const UNVERIFIED_GAIN = 0.5;

type Remedy = readonly Condition[];

/** Settings that are worth a trial, and how many faults they are expected to leave. */
interface Proposal {
  readonly settings: GuessedSettings;
  readonly faults: number;
}

/** Chooses values for unknown settings under which the tables fit together, and AML loads those that it did load. */
export function guessSettings(kernel: Kernel, copy: Copier): GuessedSettings {
  const best = withFewestFaults(kernel, copy);
  const changes = settingsForLoads(kernel, best);
  if (changes.size === 0) return best.settings;
  const trial = new TrialLoad(kernel, copy, new Map([...best.settings, ...changes]));
  return (trial.faults.length > best.faults.length ? best : trial).settings;
}

/**
 * Finds values for unknown settings under which the tables load with the fewest faults. Each fault says which
 * conditions would avoid it. Values that meet those are found by evaluating the predicates with constants from the
 * code, and the most promising are then tried in a whole load.
 */
function withFewestFaults(kernel: Kernel, copy: Copier): TrialLoad {
  const budget = { evaluations: MAX_EVALUATIONS, steps: MAX_STEPS };
  const proposals: Proposal[] = [];
  const seen = new Set<string>();
  let best = new TrialLoad(kernel, copy, new Map());
  let trial = best;
  for (
    let trials = 1;
    trials < MAX_TRIALS && best.faults.some(({ dependsOn }) => dependsOn.length > 0);
    trials++
  ) {
    // A value may bring new faults that a second value mends, so the search also goes on from worse loads.
    for (const proposal of propose(kernel, trial, budget)) {
      const key = [...proposal.settings.values()]
        .map(({ path, value }) => `${path}=${value}`)
        .sort()
        .join();
      if (!seen.has(key)) proposals.push(proposal);
      seen.add(key);
    }
    budget.steps -= trial.steps;
    const next = proposals.sort((a, b) => a.faults - b.faults).shift();
    if (!next || next.faults >= best.faults.length || budget.steps < 0) break;
    trial = new TrialLoad(kernel, copy, next.settings);
    if (trial.faults.length < best.faults.length) best = trial;
  }
  return best;
}

function propose(
  kernel: Kernel,
  trial: TrialLoad,
  budget: { evaluations: number; steps: number },
): Proposal[] {
  const { program, finder } = kernel.programs.get();
  const remediesByFault = trial.faults
    .filter(({ dependsOn }) => dependsOn.length > 0)
    .map(({ remedies }) => remedies.filter((remedy) => remedy.every(({ test }) => !methodOf(test))));
  const isSpent = () => budget.evaluations < 0 || trial.steps > budget.steps;
  const meets = (remedy: Remedy) =>
    budget.evaluations-- > 0 && !isSpent() && remedy.every((condition) => trial.meets(condition));

  /** Gives the first change that meets a remedy, or else a few that only a load can judge. */
  function solve(remedy: Remedy): GuessedSettings[] {
    const inputs = remedy.toReversed().map(({ test }) => ({ test, ...finder.inputsOf(test) }));
    const constants = new Set(inputs.flatMap((found) => [...found.constants]));
    const sources = new Map(
      inputs.flatMap(({ test, fields }) => Array.from(fields, (field) => [field, test] as const)),
    );
    const fields = [...sources]
      .flatMap(([name, test]) => {
        const setting = trial.setting(name);
        return setting ? [{ path: name.path, site: program.siteOf(test), ...setting }] : [];
      })
      .slice(0, MAX_FIELDS_PER_REMEDY);
    const unverified: GuessedSettings[] = [];
    let left = MAX_EVALUATIONS_PER_REMEDY;
    for (const assignment of assignments(
      fields.map(({ bitLength, value }) => candidatesFor(bitLength, constants, value)),
    )) {
      if (left-- === 0 || isSpent()) break;
      const changes = new Map<string, Guess>();
      for (const [index, value] of assignment) {
        const field = fields[index];
        if (field) changes.set(field.path, { kind: 'setting', path: field.path, value, site: field.site });
      }
      if (trial.assuming(changes, () => meets(remedy))) return [changes];
      if (unverified.length < UNVERIFIED_TRIES) unverified.push(changes);
    }
    return unverified;
  }

  const remedies = new Map(remediesByFault.flat().map((remedy) => [keyOf(remedy), remedy]));
  function keyOf(remedy: Remedy): string {
    return remedy.map(({ test, holds }) => `${formatSite(program.siteOf(test))} ${holds}`).join();
  }
  return [...remedies.values()].flatMap(solve).map((changes) => {
    const mended = trial.assuming(changes, () => remediesByFault.filter((ways) => ways.some(meets)).length);
    return {
      settings: new Map([...trial.settings, ...changes]),
      faults: trial.faults.length - Math.max(mended, UNVERIFIED_GAIN),
    };
  });
}
