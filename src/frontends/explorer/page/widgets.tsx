import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { WorkerProgress } from '../worker/main.js';
import type { TreeNode, Overview } from '../worker/service.js';
import { linkTo, type PageRoute } from './route.js';
import { settle, type PageSession, type PageTask } from './session.js';

export interface ViewProps {
  readonly session: PageSession;
  readonly overview: Overview;
  readonly route: PageRoute;
}

const ICONS: Readonly<Record<TreeNode['type'], readonly [letter: string, tone: string]>> = {
  Scope: ['/', 'plain'],
  Device: ['D', 'blue'],
  Processor: ['C', 'blue'],
  ThermalZone: ['T', 'blue'],
  PowerResource: ['W', 'blue'],
  Method: ['M', 'purple'],
  OperationRegion: ['R', 'amber'],
  FieldUnit: ['F', 'amber'],
  BufferField: ['F', 'green'],
  Integer: ['I', 'green'],
  String: ['S', 'green'],
  Buffer: ['B', 'green'],
  Package: ['P', 'green'],
  Mutex: ['X', 'plain'],
  Event: ['E', 'plain'],
  Alias: ['A', 'plain'],
  Reference: ['&', 'plain'],
};

const CERTAINTIES = {
  certain: ['plain', 'True whatever the hardware holds'],
  possible: ['amber', 'True for some values that the tables do not hold'],
  depends: ['amber', 'Hinges on values that were read from simulated hardware'],
  assumed: ['purple', 'Assumed, to let the code go on'],
} as const;

export function Icon({ type }: Pick<TreeNode, 'type'>) {
  const [letter, tone] = ICONS[type];
  return <span class={`icon ${tone}`} title={type} data-letter={letter} />;
}

export function Certainty({ kind }: { kind: keyof typeof CERTAINTIES }) {
  const [tone, meaning] = CERTAINTIES[kind];
  return (
    <span class={`badge ${tone}`} title={meaning}>
      {kind}
    </span>
  );
}

/** Links to the declarations of the first few paths. */
export function Names({
  paths,
  short,
  most = 12,
}: {
  paths: readonly string[];
  short?: boolean;
  most?: number;
}) {
  return (
    <>
      {paths.slice(0, most).map((path, index) => (
        <>
          {index > 0 && ', '}
          <a class="mono" href={linkTo({ view: 'code', path })} title={path} tabIndex={short ? -1 : 0}>
            {short ? path.split('.').slice(-2).join('.') : path}
          </a>
        </>
      ))}
      {paths.length > most && ` and ${paths.length - most} more`}
    </>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <div class="empty">{children}</div>;
}

export function Failure({ text }: { text: string }) {
  return (
    <pre class="failure" role="alert">
      {text}
    </pre>
  );
}

/** Shows work that is under way, or why it ended without a result. */
export function Pending(props: { task: PageTask<unknown>; onStop?: () => void; onRetry?: () => void }) {
  const { task, onStop, onRetry } = props;
  const { text, fraction }: WorkerProgress = task.progress ?? { text: 'Working' };
  if (task.error !== undefined)
    return (
      <Empty>
        <Failure text={task.error} />
        {onRetry && <button onClick={onRetry}>Try again</button>}
      </Empty>
    );
  return (
    <div class="empty waiting" role="status">
      <span>{text}…</span>
      {fraction === undefined ? <progress /> : <progress value={fraction} />}
      {onStop && <button onClick={onStop}>Stop</button>}
    </div>
  );
}

export function Filter(props: { label: string; value: string; onChange: (value: string) => void }) {
  return (
    <input
      type="search"
      class="filter"
      placeholder={props.label}
      aria-label={props.label}
      spellcheck={false}
      value={props.value}
      onInput={(event) => props.onChange(event.currentTarget.value)}
      onKeyDown={(event) => {
        if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
        event.preventDefault();
        event.currentTarget.closest('.pane')?.querySelector<HTMLElement>('.list')?.focus();
      }}
    />
  );
}

/** Whether the texts hold each word of the filter, in any letter case. */
export function matches(filter: string, ...texts: readonly string[]): boolean {
  const all = texts.join(' ').toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}

/** Asks again whenever `key` changes, and never gives the answer to an earlier key. */
export function useAnswer<T>(key: unknown, ask: () => Promise<T>): PageTask<T> {
  const [answer, setAnswer] = useState<{ key: unknown; task: PageTask<T> }>();
  useEffect(() => {
    let isWanted = true;
    void settle(ask()).then((task) => {
      if (isWanted) setAnswer({ key, task });
    });
    return () => {
      isWanted = false;
    };
  }, [key]);
  return answer && answer.key === key ? answer.task : {};
}
