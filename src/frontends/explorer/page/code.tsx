import { openSearchPanel } from '@codemirror/search';
import type { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { printable } from '../../../core/text.js';
import type { CodePosition } from '../worker/locate.js';
import { createState, setMarks } from './editor.js';
import { FindingEvidence, FindingText } from './findings.js';
import { go, remember } from './route.js';
import { SolveButton } from './solve.js';
import { Empty, Pending, useAnswer, type ViewProps } from './widgets.js';

export function Code({ session, overview, route }: ViewProps) {
  const { engine } = session;
  const tables = overview.tables.filter(({ holdsAml }) => holdsAml);
  const firstTable = (tables.find(({ signature }) => signature === 'DSDT') ?? tables[0])?.label;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const states = useMemo(() => new Map<string, EditorState>(), [tables.length]);
  const [shown, setShown] = useState<CodePosition>();
  const [cursor, setCursor] = useState<CodePosition>();

  async function stateOf(table: string): Promise<EditorState> {
    const state =
      states.get(table) ??
      createState(
        await engine.ask('listing', table),
        ({ path, line, declares }) => {
          const here = { view: 'code', path, table, line } as const;
          if (!declares) remember(here);
          go(declares ? here : { view: 'code', path });
        },
        (line) => setCursor({ table, line }),
      );
    states.set(table, state);
    return state;
  }

  const answer = useAnswer(route, async () => {
    const found = await engine.ask('locate', route);
    const table = found?.table ?? shown?.table ?? firstTable;
    return table === undefined ? undefined : { found, table, state: await stateOf(table) };
  });

  useLayoutEffect(() => {
    const editor = (view.current = new EditorView({ parent: host.current ?? undefined }));
    // The browser's own search would see only the lines that are drawn.
    const find = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || event.key !== 'f' || !host.current?.offsetParent) return;
      event.preventDefault();
      openSearchPanel(editor);
    };
    addEventListener('keydown', find);
    return () => {
      removeEventListener('keydown', find);
      editor.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || !answer.value) return;
    const { found, table, state } = answer.value;
    const isNew = editor.state.doc !== state.doc;
    if (isNew) editor.setState(state);
    setShown(found ?? { table, line: 0 });
    if (!found) return;
    const line = state.doc.line(Math.max(1, Math.min(found.line, state.doc.lines)));
    const anchor = line.from + (found.column ?? line.text.search(/\S|$/) + 1) - 1;
    const { top = -1, bottom = 0 } = (!isNew && editor.coordsAtPos(anchor)) || {};
    const frame = editor.scrollDOM.getBoundingClientRect();
    const isInView = top >= frame.top && bottom <= frame.top + frame.height * 0.75;
    const scroll = EditorView.scrollIntoView(anchor, { y: 'start', yMargin: frame.height / 5, xMargin: 80 });
    editor.dispatch({ selection: { anchor }, effects: isInView ? [] : scroll });
    if (document.activeElement === document.body) editor.focus();
  }, [answer.value]);

  const run = session.run.value;
  useEffect(() => {
    const ran = new Set(run?.lines.get(shown?.table ?? ''));
    view.current?.dispatch({ effects: setMarks.of({ path: route.path, target: shown?.line, ran }) });
  }, [shown, run]);

  const finding = session.findings.value?.[route.finding ?? -1];
  const isUndeclared = answer.value && !answer.value.found && route.path !== undefined;
  const hasRun = ({ table, line }: CodePosition) => run?.lines.get(table)?.includes(line);
  const missed = cursor && cursor.table === shown?.table && !hasRun(cursor) ? cursor : undefined;
  const isHidden = !shown || answer.error !== undefined;
  return (
    <section class="pane">
      <div class="bar">
        <select
          aria-label="Table"
          value={shown?.table}
          onChange={({ currentTarget }) => go({ view: 'code', table: currentTarget.value })}
        >
          {tables.map(({ label, oemTableId, loaded }) => (
            <option
              value={label}
            >{`${label} · ${printable(oemTableId)}${loaded ? '' : ' (not loaded)'}`}</option>
          ))}
        </select>
        <span class="dim cut grow">
          {isUndeclared
            ? `No table declares ${route.path}.`
            : 'Click a name for its declaration and its uses.'}
        </span>
        {missed && (
          <SolveButton session={session} goal={{ reach: `${missed.table}:${missed.line}` }}>
            Find values that run line {missed.line}
          </SolveButton>
        )}
        <button onClick={() => view.current && openSearchPanel(view.current)}>Find</button>
      </div>
      {finding && (
        <div class="banner">
          <FindingText finding={finding} />
          <FindingEvidence finding={finding} />
        </div>
      )}
      {isHidden && (firstTable ? <Pending task={answer} /> : <Empty>None of these tables holds code.</Empty>)}
      <div class="editor" ref={host} hidden={answer.error !== undefined} />
    </section>
  );
}
