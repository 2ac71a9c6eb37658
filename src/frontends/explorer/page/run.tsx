import { useMemo, useState } from 'preact/hooks';
import { plural } from '../../../core/text.js';
import type { RecordedRun, RecordedStep } from '../worker/run.js';
import { List, Twisty, withMember } from './list.js';
import { go, siteRoute } from './route.js';
import { StoreForm } from './run-forms.js';
import type { PageSession } from './session.js';
import { Certainty, Empty, Failure, Names, Pending } from './widgets.js';

const TONES = { call: 'purple', read: 'blue', write: 'amber', delay: 'plain', event: 'green' } as const;

/** The latest run, and the values that the user has set. */
export function RunPanel({ session }: { session: PageSession }) {
  const { run: task, stored } = session;
  const run = task.value;
  const isOpen = (run ?? task.progress ?? task.error) !== undefined;
  if (!isOpen && !session.isChanged) return null;
  const lines = [...(run?.lines.values() ?? [])].reduce((sum, ran) => sum + new Set(ran).size, 0);
  return (
    <section class={isOpen ? 'pane run open' : 'pane run'} aria-label="Run">
      <div class="bar">
        <span class={run ? 'mono cut' : 'dim cut'}>
          {run?.call ?? (isOpen ? 'Run' : 'The machine has changed since its boot.')}
        </span>
        <span class="cut grow">
          {lines > 0 && <span class="badge green">{plural(lines, 'line')} ran</span>}
        </span>
        <button onClick={() => void session.reset()}>Reset machine</button>
        {isOpen && !task.progress && (
          <button class="quiet" aria-label="Close the run" onClick={() => session.closeRun()}>
            ✕
          </button>
        )}
      </div>
      {stored.size > 0 && (
        <div class="stored">
          <span class="dim">You set</span>
          {Array.from(stored, ([path, value]) => (
            <span class="mono">
              <Names paths={[path]} /> = {value}
            </span>
          ))}
        </div>
      )}
      {isOpen && !run && <Pending task={task} onStop={() => session.stop()} />}
      {run && (
        <div class="split">
          <Outcome session={session} run={run} />
          <Steps run={run} />
        </div>
      )}
    </section>
  );
}

function Outcome({ session, run: { failed, text, reads } }: { session: PageSession; run: RecordedRun }) {
  const unknown = reads.filter((path) => !session.stored.has(path));
  return (
    <div class="facts">
      {failed ? <Failure text={text} /> : <pre class="result">{text}</pre>}
      {unknown.length > 0 && (
        <p>
          <Certainty kind="depends" /> It read <Names paths={unknown} most={6} /> from simulated hardware.
        </p>
      )}
      {reads.length > 0 && <StoreForm session={session} suggestions={reads} />}
    </div>
  );
}

function Steps({ run: { steps, omitted } }: { run: RecordedRun }) {
  const [closed, setClosed] = useState<ReadonlySet<RecordedStep>>(new Set());
  const rows = useMemo(() => {
    let hiddenBelow = Infinity;
    return steps.flatMap((step, index) => {
      if (step.depth > hiddenBelow) return [];
      hiddenBelow = closed.has(step) ? step.depth : Infinity;
      const hasChildren = (steps[index + 1]?.depth ?? 0) > step.depth;
      return { step, level: step.depth + 1, expanded: hasChildren ? !closed.has(step) : undefined };
    });
  }, [steps, closed]);
  const expand = (step: RecordedStep, isOpen: boolean) => setClosed(withMember(closed, step, !isOpen));
  if (steps.length === 0) return <Empty>It made no call and no access.</Empty>;
  return (
    <div class="pane">
      <List
        label="Calls and accesses"
        items={rows}
        rowHeight={22}
        branch={(row) => row}
        onSide={({ step }, isRight) => expand(step, isRight)}
        onOpen={({ step: { kind, site, path } }) => go(siteRoute(kind === 'call' ? undefined : site, path))}
        row={({ step, expanded }) => (
          <>
            <Twisty depth={step.depth} expanded={expanded} onToggle={() => expand(step, !expanded)} />
            <span class={`badge fixed ${TONES[step.kind]}`}>{step.kind}</span>
            <span class="mono cut" title={step.text}>
              {step.text}
            </span>
            {step.outcome && (
              <span class={`mono cut grow ${step.failed ? 'bad' : 'good'}`}>→ {step.outcome}</span>
            )}
          </>
        )}
      />
      {omitted > 0 && (
        <p class="heading">The run made {plural(omitted, 'more step')}, which are not shown.</p>
      )}
    </div>
  );
}
