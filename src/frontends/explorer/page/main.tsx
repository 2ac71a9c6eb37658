// The page's entry point: it opens a machine from the page's own contents, or from the user's files.
import { render } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { DEFAULT_LIMITS, limitError } from '../../../core/limits.js';
import { plural, printable } from '../../../core/text.js';
import type { TableSource } from '../../../index.js';
import { decodeContents, type Contents, type PageLaunch } from '../contents.js';
import type { TypedCall } from '../worker/solve.js';
import { remember } from './route.js';
import { PageSession, settle } from './session.js';
import { Failure, Pending } from './widgets.js';
import { Workspace } from './workspace.js';

async function readFile(file: File, { options }: PageLaunch): Promise<TableSource> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const name = printable(file.name);
  if (file.size > limits.inputSize) throw limitError(limits, 'inputSize', `${name}: the input is too large`);
  const { value } = await settle(file.arrayBuffer());
  if (!value) throw new Error(`${name} cannot be read; if it is a folder, drop the files that are in it`);
  return { name: file.name, data: new Uint8Array(value) };
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}

function App({ launch, sample }: Contents) {
  const picker = useRef<HTMLInputElement>(null);
  const [session, setSession] = useState<PageSession>();
  const [error, setError] = useState<string>();
  const [, redraw] = useState({});

  function open(next: PageLaunch | undefined, calls?: readonly TypedCall[]) {
    session?.close();
    setError(undefined);
    setSession(next && new PageSession(next, () => redraw({}), calls));
    document.title = `${next ? `${printable(next.title)} – ` : ''}acpi-aml explorer`;
  }

  /** The options of a page that was written for one machine would be wrong for another. */
  function openOther(title: string, sources: readonly TableSource[]) {
    const blank =
      launch.sources.length > 0 ? { options: { guess: launch.options.guess }, mocks: [] } : launch;
    if (session) remember({ view: 'code' });
    open({ ...blank, title, sources });
  }

  async function openFiles(list: FileList | null | undefined) {
    const files = [...(list ?? [])].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    if (!files[0]) return;
    const title = files.length === 1 ? files[0].name : plural(files.length, 'file');
    const { value, error } = await settle(Promise.all(files.map((file) => readFile(file, launch))));
    if (value) openOther(title, value);
    else {
      open(undefined);
      setError(`error: ${error ?? ''}`);
    }
  }

  useLayoutEffect(() => {
    if (launch.sources.length > 0) open(launch);
  }, []);

  const overview = session?.overview.value;
  const failure = error ?? session?.overview.error;
  const choose = () => picker.current?.click();
  return (
    <div
      class="app"
      onDragOver={(event) => event.preventDefault()}
      onDropCapture={(event) => {
        event.preventDefault();
        void openFiles(event.dataTransfer?.files);
      }}
    >
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) =>
          void openFiles(currentTarget.files).then(() => (currentTarget.value = ''))
        }
      />
      {session && overview ? (
        <Workspace session={session} overview={overview} onLaunch={open}>
          <button class="quiet" onClick={choose}>
            Open…
          </button>
          <button
            class="quiet"
            aria-label="Switch between light and dark"
            title="Light or dark"
            onClick={switchTheme}
          >
            ◐
          </button>
        </Workspace>
      ) : session?.overview.progress ? (
        <Pending task={session.overview} onStop={() => open(undefined)} />
      ) : (
        <main class="welcome">
          <h1>Explore a machine's firmware</h1>
          <p>
            Drop the output of <code>sudo acpidump</code> here, or binary tables. They may be gzipped.
          </p>
          {failure && <Failure text={failure} />}
          <div>
            <button class="primary" onClick={choose}>
              Choose files…
            </button>
            <button onClick={() => openOther('Sample laptop', sample)}>Open the sample laptop</button>
            {launch.sources.length > 0 && (
              <button onClick={() => open(launch)}>Open {printable(launch.title)}</button>
            )}
          </div>
          <p class="dim">The tables run on simulated hardware inside this page. Nothing is sent anywhere.</p>
        </main>
      )}
    </div>
  );
}

const contents = decodeContents(document.getElementById('contents')?.textContent ?? '');
render(<App {...contents} />, document.getElementById('app') ?? document.body);
