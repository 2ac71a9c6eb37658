import type { ComponentChildren } from 'preact';
import { formatSite } from '../../../core/error.js';
import type { PageLaunch } from '../contents.js';
import type { PageGoal, ShownSolution, TypedCall } from '../worker/solve.js';
import { linkTo, siteRoute } from './route.js';
import type { PageSession } from './session.js';
import { Names, Pending } from './widgets.js';

export function SolveButton(props: { session: PageSession; goal: PageGoal; children: ComponentChildren }) {
  const { session, goal, children } = props;
  return (
    <button disabled={session.search.progress !== undefined} onClick={() => void session.solve(goal)}>
      {children}
    </button>
  );
}

interface SolvePanelProps {
  readonly session: PageSession;
  readonly onLaunch: (launch: PageLaunch, calls: readonly TypedCall[]) => void;
}

/** The latest search. A setting must hold from the start, so applying the values boots the machine again. */
export function SolvePanel({ session, onLaunch }: SolvePanelProps) {
  const { search, launch } = session;
  const { goal, value: solution } = search;
  if (!goal) return null;
  const apply = ({ presets, calls }: ShownSolution) =>
    onLaunch({ ...launch, applied: { ...launch.applied, ...presets } }, calls);
  return (
    <section class="pane search" aria-label="Search">
      <div class="bar">
        <span class="cut grow">
          {'present' in goal ? `Values that make ${goal.present} present` : `Values that run ${goal.reach}`}
        </span>
        {solution?.presets && (
          <button
            class="primary"
            title="Boot with these values, and make the calls"
            onClick={() => apply(solution)}
          >
            Apply
          </button>
        )}
        {!search.progress && (
          <button class="quiet" aria-label="Close the search" onClick={() => session.closeSearch()}>
            ✕
          </button>
        )}
      </div>
      {solution ? <FoundValues {...solution} /> : <Pending task={search} onStop={() => session.stop()} />}
    </section>
  );
}

function FoundValues({ verdict, values, calls }: ShownSolution) {
  const entries = [
    ...values.map((each) => ({ ...each, text: ` = ${each.value}` })),
    ...calls.map((each) => ({ ...each, text: ` (${each.args.join(', ')})` })),
  ];
  return (
    <div class="facts">
      <p>{verdict}</p>
      {entries.map(({ path, text, conditions }) => (
        <div>
          <p class="mono">
            <Names paths={[path]} />
            {text}
          </p>
          {conditions.map(({ text, site }) => (
            <p class="condition dim">
              so that <span class="mono">{text}</span> at{' '}
              <a href={linkTo(siteRoute(site))}>{formatSite(site)}</a>
            </p>
          ))}
        </div>
      ))}
    </div>
  );
}
