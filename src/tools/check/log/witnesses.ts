// Takes a log as evidence of what the hardware held: the search looks for values that give the same errors.
import { conditionsOf, negate } from '../../../analysis/conditions.js';
import type { Statement } from '../../../analysis/statements.js';
import { siteKey } from '../../../core/error.js';
import type { Steps } from '../../../core/steps.js';
import { Acpi } from '../../../machine/acpi.js';
import type { Answer, JudgedRun, SearchBudget, SearchHint } from '../../../machine/search/question.js';
import { hintsFor } from '../../../machine/search/relevance.js';
import { Search } from '../../../machine/search/search.js';
import type { Witness } from '../../../machine/search/witness.js';
import { isEntryName } from '../../solve/entries.js';
import { SiteSearch } from '../../solve/sites.js';
import type { Shown } from '../evidence.js';
import type { LogEntry } from './explain.js';
import { readForm } from './forms.js';
import { callsBetween, isNameFault, lastSegment, matchesLogged } from './suspects.js';

/** The work for one question, and for a whole log. */
const BUDGET: SearchBudget = { runs: 400, boots: 40, steps: 4_000_000 };
const TOTAL: SearchBudget = { runs: 4000, boots: 160, steps: 40_000_000 };
/** A method may call the next one of a chain in several statements. */
const MAX_PATHS = 3;

export function* findWitnesses(entries: readonly LogEntry[], acpi: Acpi): Steps<Map<LogEntry, Witness>> {
  const isInDynamicTable = ({ sites }: LogEntry) =>
    sites.some(({ table }) => acpi.tables.find(table)?.dynamic && !acpi.tables.find(table)?.loaded);
  const witnesses = new Map<LogEntry, Witness>();
  // If the log names a method of a dynamic table, that table was loaded, so its search loads the dynamic tables.
  for (const loadsMore of [false, true]) {
    const some = entries.filter(
      (entry) => loadsMore === (entry.methods.length > 0 && isInDynamicTable(entry)),
    );
    if (some.length === 0) continue;
    // The check's own copy has guessed values, which these witnesses must not rest on.
    const copy = Acpi.partsOf(acpi).copy({ firmwareOnly: true, repair: false });
    if (loadsMore) copy.kernel.tables.autoloadDynamic();
    for (const [entry, { witness, run }] of yield* showFaults(some, new SiteSearch(new Search(copy)))) {
      // Without --verbose, only the first few faults of a boot are printed.
      const flags = [loadsMore ? '--load-dynamic' : [], gives(run, entry, 'calls') ? [] : '--verbose'].flat();
      witnesses.set(entry, { ...witness, args: [...flags, ...witness.args] });
    }
  }
  return witnesses;
}

/** The faults of the load all get the same run, since one boot gave them all. */
function* showFaults(entries: readonly LogEntry[], sites: SiteSearch): Steps<Map<LogEntry, Shown>> {
  const { search } = sites;
  const start = { ...search.spent };
  const isSpent = () =>
    (['runs', 'boots', 'steps'] as const).some((unit) => search.spent[unit] - start[unit] >= TOTAL[unit]);
  const failures = entries.filter(({ code, tie }) => code && (tie === 'finding' || tie === 'statement'));

  const shown: LogEntry[] = [];
  let boot: Shown | undefined;
  for (const entry of failures.filter(({ methods, text }) => methods.length === 0 && !readForm(text).rules)) {
    if (!boot || !gives(boot.run, entry)) {
      if (isSpent()) continue;
      const wanted = [...shown, entry];
      const answer = yield* search.find({
        calls: [],
        goal: (run) => wanted.every((each) => gives(run, each)),
        hints: wanted.flatMap((each) =>
          statementsOf(each, sites).flatMap((s) => hintsAlong([s], each, sites)),
        ),
        budget: BUDGET,
      });
      if (answer.outcome !== 'found') continue;
      boot = answer;
    }
    shown.push(entry);
  }

  const runs = new Map<LogEntry, Shown>();
  if (boot) for (const entry of shown) runs.set(entry, boot);
  for (const entry of failures.filter(({ methods }) => methods.length > 0)) {
    for (const path of pathsOf(entry, sites)) {
      if (runs.has(entry) || isSpent()) break;
      const answer = yield* follow(path, entry, sites);
      if (answer?.outcome === 'found') runs.set(entry, answer);
    }
  }
  return runs;
}

/** Whether a run fails as the log says: with its status and its name, in its chain of methods. */
function gives(run: JudgedRun, { code, name, methods, sites }: LogEntry, during?: 'calls'): boolean {
  return run.faults(during).some(({ path = '', callChain, ...fault }) => {
    const [inner] = callChain;
    if (fault.code !== code || !inner || methods.some((method, i) => callChain[i]?.path !== method))
      return false;
    const isAtSite = sites.some((site) => siteKey(site) === siteKey(inner));
    if (name === undefined || !isNameFault(code)) return isAtSite;
    return matchesLogged(path, name) || (isAtSite && lastSegment(path) === lastSegment(name));
  });
}

function statementsOf(entry: LogEntry, { program }: SiteSearch): Statement[] {
  return entry.sites.flatMap((site) => program.statementAt(site) ?? []);
}

/** Lists the calls from the outermost aborted method inwards, each list ending with the statement that failed. */
function pathsOf(entry: LogEntry, sites: SiteSearch): Statement[][] {
  let paths = statementsOf(entry, sites).map((statement) => [statement]);
  for (const [i, caller] of entry.methods.slice(1).entries()) {
    const calls = callsBetween(sites.program, caller, entry.methods[i] ?? '');
    paths = paths.slice(0, MAX_PATHS).flatMap((path) => calls.map((call) => [call, ...path]));
  }
  return paths.slice(0, MAX_PATHS);
}

function* follow(path: readonly Statement[], entry: LogEntry, sites: SiteSearch): Steps<Answer | undefined> {
  const [first] = path;
  const outermost = sites.program.entryAt(entry.methods.at(-1) ?? '');
  if (!first || !outermost) return undefined;
  const hints = hintsAlong(path, entry, sites);
  if (isEntryName(outermost.name)) {
    const met = (run: JudgedRun, during?: 'calls') => gives(run, entry, during);
    return yield* sites.find(first, { met, hints, budget: BUDGET, anyUuid: true });
  }
  // The log shows that a driver calls this method, though no standard says so.
  const length = outermost.meaning?.argumentCount ?? 0;
  const args = Array.from({ length }, () => ({ value: 0, free: 'type' as const }));
  const calls = [{ path: outermost.path, args }];
  const goal = (run: JudgedRun) => gives(run, entry, 'calls');
  return yield* sites.search.find({ calls, goal, hints, budget: BUDGET });
}

/** The statements must run and the last must fail. The name's declarations must all run, or for a missing one none. */
function hintsAlong(
  path: readonly Statement[],
  { code, name, finding }: LogEntry,
  sites: SiteSearch,
): SearchHint[] {
  const { program, ways } = sites;
  const named = isNameFault(code) ? program.entryAt(finding?.path ?? name ?? '') : undefined;
  const declared = (named?.ancestry() ?? [])
    .flatMap((scope) => program.declarationsOf(scope))
    .flatMap((declaration) => conditionsOf(declaration));
  const toRun = ways.conditionsAlong(path);
  const others = declared.filter(({ test }) => !toRun.some((condition) => condition.test === test));
  return [
    ...hintsFor(program, [...toRun, ...(code === 'AE_NOT_FOUND' ? others.map(negate) : others)]),
    ...path.slice(-1).map((last) => ({ ...program.siteOf(last), holds: 'fails' as const })),
  ];
}
