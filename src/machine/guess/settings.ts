import type { Condition } from '../../analysis/conditions.js';
import { methodOf } from '../../analysis/program.js';
import { siteKey } from '../../core/error.js';
import { parseName } from '../../core/name.js';
import type { Instance } from '../instance.js';
import { Frontier } from '../search/frontier.js';
import { hintsFor, Relevance } from '../search/relevance.js';
import { Solver } from '../search/solver.js';
import type { Choices } from '../search/symbolic.js';
import { settingsForLoads } from './loads.js';
import { TrialLoad, type GuessedSettings } from './trial.js';

/** These bound the search by work and not by time, so that it gives the same guesses on every computer. */
const MAX_TRIALS = 12;
const MAX_STEPS = 100_000_000;
const MAX_REMEDIES = 64;
const MAX_TURNS_PER_REMEDY = 16;

/** Changing an earlier test that feeds a condition may not meet it. So only a few are tried, after the sure changes. */
const INDIRECT_TRIES = 3;
const INDIRECT_GAIN = 0.5;

/** Settings that are worth a trial, and how many faults they are expected to leave. */
interface Proposal {
  readonly settings: GuessedSettings;
  readonly faults: number;
}

/** Chooses values for unknown settings under which the tables fit together, and AML loads those that it did load. */
export function guessSettings(original: Instance): GuessedSettings {
  const best = withFewestFaults(original);
  const changes = settingsForLoads(original.kernel, best);
  if (changes.size === 0) return best.settings;
  const trial = new TrialLoad(original, new Map([...best.settings, ...changes]));
  return (trial.faults.length > best.faults.length ? best : trial).settings;
}

/**
 * Finds values for unknown settings under which the tables load with the fewest faults. Each fault says which
 * conditions would avoid it. The solver finds values that meet them, and the most promising are tried in a load.
 */
function withFewestFaults(original: Instance): TrialLoad {
  const proposals: Proposal[] = [];
  const seen = new Set([keyOf(new Map())]);
  let best = new TrialLoad(original, new Map());
  let [trial, steps] = [best, 0];
  for (
    let trials = 1;
    trials < MAX_TRIALS && best.faults.some(({ dependsOn }) => dependsOn.length > 0);
    trials++
  ) {
    // A value may bring new faults that a second value mends, so the search also goes on from worse loads.
    for (const proposal of propose(original, trial)) {
      if (!seen.has(keyOf(proposal.settings))) proposals.push(proposal);
      seen.add(keyOf(proposal.settings));
    }
    steps += trial.steps;
    const next = proposals.sort((a, b) => a.faults - b.faults).shift();
    if (!next || next.faults >= best.faults.length || steps > MAX_STEPS) break;
    trial = new TrialLoad(original, next.settings);
    if (trial.faults.length < best.faults.length) best = trial;
  }
  return best;
}

function propose({ kernel }: Instance, trial: TrialLoad): Proposal[] {
  const { program } = kernel.programs.get();
  const run = trial.follow();
  const solver = new Solver(({ kind, key }) => {
    const name = kind === 'field' && parseName(key);
    return name ? trial.setting(program.root.at(name)) !== undefined : false;
  });
  // Only a remedy's first unmet condition is looked at, since the load did not reach the later ones.
  const firstUnmet = (remedy: readonly Condition[]) =>
    hintsFor(program, remedy).find((hint) => hint.holds !== 'fails' && run.took(hint, !hint.holds)) ?? [];
  const waysByFault = trial.faults
    .filter(({ dependsOn }) => dependsOn.length > 0)
    .map(({ remedies }) =>
      remedies.filter((remedy) => remedy.every(({ test }) => !methodOf(test))).flatMap(firstUnmet),
    );
  const tests = new Map(
    run.trails().flatMap(({ decisions }) => decisions.map((made) => [siteKey(made.site), made])),
  );
  const mendedBy = (choices: Choices) =>
    waysByFault.filter((ways) =>
      ways.some((hint) => {
        const decision = tests.get(siteKey(hint));
        return decision && solver.holds(decision.test, choices) === hint.holds;
      }),
    ).length;

  const hints = [...new Map(waysByFault.flat().map((hint) => [siteKey(hint), hint])).values()];
  return hints.slice(0, MAX_REMEDIES).flatMap((hint) => {
    const relevance = new Relevance(kernel.programs.get());
    if (!tests.get(siteKey(hint))?.test.inputs.some(solver.isFree)) relevance.widen([run], [hint]);
    const frontier = new Frontier([hint], relevance, solver);
    frontier.add(run);
    const proposals: Proposal[] = [];
    for (let turns = 0; turns < MAX_TURNS_PER_REMEDY && proposals.length < INDIRECT_TRIES; turns++) {
      const turn = frontier.next();
      const choices = turn && frontier.choicesFor(turn);
      if (!choices) continue;
      const settings = new Map(trial.settings);
      for (const [path, value] of choices)
        if (settings.get(path)?.value !== value)
          settings.set(path, { kind: 'setting', path, value, site: turn.decision.site });
      proposals.push({ settings, faults: trial.faults.length - Math.max(mendedBy(choices), INDIRECT_GAIN) });
    }
    return proposals;
  });
}

function keyOf(settings: GuessedSettings): string {
  return Array.from(settings.values(), ({ path, value }) => `${path}=${value}`)
    .sort()
    .join();
}
