import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { plural, printable } from '../../../core/text.js';
import type { PageLaunch } from '../contents.js';
import type { TypedCall } from '../worker/solve.js';
import { Boot } from './boot.js';
import { Code } from './code.js';
import { Devices } from './devices.js';
import { Findings } from './findings.js';
import { Inspector } from './inspector.js';
import { Palette } from './palette.js';
import { Registers } from './registers.js';
import { go, linkTo, useRoute, VIEWS, type PageRoute } from './route.js';
import { RunPanel } from './run.js';
import { SolvePanel } from './solve.js';
import { Tree } from './tree.js';
import type { ViewProps } from './widgets.js';

const PAGES = { code: Code, devices: Devices, registers: Registers, findings: Findings, boot: Boot };

interface WorkspaceProps extends Omit<ViewProps, 'route'> {
  /** Boots the machine again in another way, and then makes the calls. */
  readonly onLaunch: (launch: PageLaunch, calls?: readonly TypedCall[]) => void;
  /** The controls that do not belong to one machine. */
  readonly children: ComponentChildren;
}

export function Workspace({ session, overview, onLaunch, children }: WorkspaceProps) {
  const route = useRoute();
  const [isPaletteOpen, setPaletteOpen] = useState(false);
  // A narrow window shows the tree only when asked.
  const [showsNames, setShowsNames] = useState(false);
  useEffect(() => setShowsNames(false), [route]);
  // A view stays alive once it has been shown, so that it keeps its filter and its place.
  const [visited] = useState(() => new Map<PageRoute['view'], PageRoute>());
  visited.set(route.view, route);
  const tabRoute = (view: PageRoute['view']): PageRoute => {
    const last = visited.get(view);
    return last && last.path === route.path ? last : { view, path: route.path };
  };

  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const view = event.altKey ? VIEWS.find((_, index) => event.code === `Digit${index + 1}`) : undefined;
      if ((event.ctrlKey || event.metaKey) && event.key === 'k') setPaletteOpen(true);
      else if (view) go(tabRoute(view));
      else return;
      event.preventDefault();
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  });

  const { launch } = session;
  const { title, options } = launch;
  const applied = Object.keys(launch.applied ?? {});
  const props = { session, overview, route };
  const problems = session.findings.value?.filter(({ severity }) => severity !== 'note').length;
  return (
    <div class={`workspace ${showsNames ? 'shows-names' : ''} ${route.path ? 'has-selection' : ''}`}>
      <header>
        <h1 class="cut">{printable(title)}</h1>
        <button class="quiet" aria-label="Back" title="Back" onClick={() => history.back()}>
          ←
        </button>
        <button class="quiet" aria-label="Forward" title="Forward" onClick={() => history.forward()}>
          →
        </button>
        <nav aria-label="Views">
          <button class="narrow" aria-pressed={showsNames} onClick={() => setShowsNames(!showsNames)}>
            Names
          </button>
          {VIEWS.map((view) => (
            <a href={linkTo(tabRoute(view))} aria-current={view === route.view ? 'page' : undefined}>
              {view.replace(/^./, (first) => first.toUpperCase())}
              {view === 'findings' && problems !== undefined && <span class="count">{problems}</span>}
            </a>
          ))}
        </nav>
        <button class="go" onClick={() => setPaletteOpen(true)}>
          Go to name <kbd>Ctrl K</kbd>
        </button>
        <label title="Assume values for unknown settings and polled registers. A change boots the machine again.">
          <input
            type="checkbox"
            checked={options.guess}
            onChange={() => onLaunch({ ...launch, options: { ...options, guess: !options.guess } })}
          />{' '}
          Guess
        </label>
        {overview.guesses.length > 0 && (
          <a class="badge purple" href={linkTo(tabRoute('boot'))}>
            {overview.guesses.length} assumed
          </a>
        )}
        {applied.length > 0 && (
          <button title={applied.join(', ')} onClick={() => onLaunch({ ...launch, applied: {} })}>
            Undo {plural(applied.length, 'value')}
          </button>
        )}
        {children}
      </header>
      <Tree {...props} />
      <main>
        {Array.from(visited, ([view, last]) => {
          const Page = PAGES[view];
          return (
            <div key={view} class="view" hidden={view !== route.view}>
              <Page {...props} route={last} />
            </div>
          );
        })}
        <SolvePanel session={session} onLaunch={onLaunch} />
        <RunPanel session={session} />
      </main>
      <Inspector {...props} />
      {isPaletteOpen && <Palette nodes={overview.nodes} onClose={() => setPaletteOpen(false)} />}
    </div>
  );
}
