import { formatSite } from '../../core/error.js';
import type { Steps } from '../../core/steps.js';
import { Acpi } from '../../machine/acpi.js';
import type { Search } from '../../machine/search/search.js';
import { statementsAt, type SolveLocation } from './location.js';
import { SiteSearch, type SiteAnswer } from './sites.js';
import { toSolution, type Solution } from './solution.js';
import type { SolveOptions } from './solve.js';

/** The better outcome comes first. One `unknown` outweighs any number of `impossible`s. */
const OUTCOMES = ['found', 'constant', 'unknown', 'impossible'];

export function* solveReach(search: Search, location: SolveLocation, options: SolveOptions): Steps<Solution> {
  const sites = new SiteSearch(search);
  const solutions: Solution[] = [];
  for (const statement of statementsAt(new Acpi(search.original), sites.program, location)) {
    const site = sites.program.siteOf(statement);
    const answer = yield* sites.find(
      statement,
      { met: (run, during) => run.reached(site, during), constants: true, budget: options.budget },
      options.onProgress,
    );
    solutions.push(describe(answer, site.path));
    if (answer.outcome === 'found') break;
  }
  return solutions.reduce((a, b) => (OUTCOMES.indexOf(b.outcome) < OUTCOMES.indexOf(a.outcome) ? b : a));
}

function describe(answer: SiteAnswer, method: string): Solution {
  const solution = toSolution(answer);
  if ('witness' in answer || answer.doubt) return solution;
  if (!answer.isTried) {
    const caveat = answer.outcome === 'unknown' ? ", but a vendor's driver or a reference may" : '';
    return { ...solution, reason: `no standard call of an operating system leads to ${method}${caveat}` };
  }
  return answer.outcome === 'impossible' ? solution : inconclusive(solution);
}

/** For a search that tried every path of its calls, where other calls might still do it. */
export function inconclusive({ condition }: Solution): Solution {
  const what = condition ? `meet ${condition.text} (${formatSite(condition.site)})` : 'do it';
  const reason = `the calls that were tried cannot ${what}, but other calls or arguments may`;
  return { outcome: 'unknown', reason, ...(condition && { condition }) };
}
