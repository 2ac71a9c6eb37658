// The CodeMirror side of the code view: ASL's colours, names as links, and marked lines.
import { standardKeymap } from '@codemirror/commands';
import {
  foldGutter,
  foldKeymap,
  foldService,
  StreamLanguage,
  syntaxHighlighting,
} from '@codemirror/language';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, Facet, StateEffect, StateField, type Range } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  ViewPlugin,
} from '@codemirror/view';
import type { DecorationSet } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { NameSpan } from '../../../index.js';
import { namesOnLine, type PackedNames } from '../packed-names.js';
import type { PackedListing } from '../worker/service.js';

interface Marks {
  /** The selected object, whose uses stand out. */
  readonly path?: string | undefined;
  /** The line that a link led to. */
  readonly target?: number;
  readonly ran?: ReadonlySet<number>;
}

export const setMarks = StateEffect.define<Marks>();

const marks = StateField.define<Marks>({
  create: () => ({}),
  update: (value, { effects }) => effects.find((effect) => effect.is(setMarks))?.value ?? value,
});

const packedNames = Facet.define<PackedNames>();

const TOKENS: readonly (readonly [RegExp, string | null])[] = [
  [/^(\/\/.*|\/\*.*?\*\/)/, 'comment'],
  [/^"([^"\\]|\\.)*"/, 'string'],
  [/^(0x[\dA-F]+|\d+|Zero|Ones?)\b/, 'number'],
  [/^(Arg|Local)\d\b/, 'variableName'],
  [/^(If|Else|ElseIf|While|Switch|Case|Default|Return|Break|Continue)\b/, 'keyword'],
  // A name in AML has at most four characters, and no small letters.
  [/^[A-Z_][A-Z\d_]{0,3}\b/, null],
  [/^\w+(?= \()/, 'typeName'],
  [/^\w+/, 'atom'],
];

const asl = StreamLanguage.define({
  token(stream) {
    if (stream.eatSpace()) return null;
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
});

/** A listing has each block's braces on lines of their own, equally indented. */
function blocksOf(text: string) {
  return foldService.of(({ doc }, from, to) => {
    const { number } = doc.lineAt(from);
    const opening = number < doc.lines ? doc.line(number + 1).text : '';
    if (opening.trim() !== '{') return null;
    const closing = text.indexOf(`\n${opening.replace('{', '}')}`, to);
    return closing < 0 ? null : { from: to, to: doc.lineAt(closing + 1).to };
  });
}

function namesOn(state: EditorState, line: number): readonly NameSpan[] {
  return state.facet(packedNames).flatMap((names) => namesOnLine(names, line));
}

function decorate({ state, visibleRanges }: EditorView): DecorationSet {
  const { path, target, ran } = state.field(marks);
  const found: Range<Decoration>[] = [];
  for (const range of visibleRanges) {
    for (let number = state.doc.lineAt(range.from).number; number <= state.doc.lines; number++) {
      const { from } = state.doc.line(number);
      if (from > range.to) break;
      if (ran?.has(number)) found.push(Decoration.line({ class: 'ran' }).range(from));
      if (number === target) found.push(Decoration.line({ class: 'target' }).range(from));
      for (const name of namesOn(state, number)) {
        const classes = ['name', name.declares && 'declares', name.path === path && 'same'].filter(Boolean);
        const mark = Decoration.mark({ class: classes.join(' '), attributes: { title: name.path } });
        found.push(mark.range(from + name.column - 1, from + name.column - 1 + name.length));
      }
    }
  }
  return Decoration.set(found, true);
}

const decorations = ViewPlugin.define(
  (view) => ({
    set: decorate(view),
    update({ viewportChanged, startState }) {
      if (viewportChanged || startState.field(marks) !== view.state.field(marks)) this.set = decorate(view);
    },
  }),
  { decorations: (plugin) => plugin.set },
);

export function createState(
  { text, names }: PackedListing,
  onFollow: (name: NameSpan) => void,
  onLine: (line: number) => void,
): EditorState {
  function follow({ state }: EditorView, position: number): boolean {
    const line = state.doc.lineAt(position);
    const at = position - line.from + 1;
    const name = namesOn(state, line.number).find(
      ({ column, length }) => at >= column && at <= column + length,
    );
    if (name) onFollow(name);
    return name !== undefined;
  }

  return EditorState.create({
    doc: text,
    extensions: [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Disassembly', inputmode: 'none' }),
      packedNames.of(names),
      marks,
      decorations,
      asl,
      syntaxHighlighting(classHighlighter),
      lineNumbers(),
      blocksOf(text),
      foldGutter(),
      highlightActiveLine(),
      search({ top: true }),
      EditorView.updateListener.of(({ selectionSet, state }) => {
        if (selectionSet) onLine(state.doc.lineAt(state.selection.main.head).number);
      }),
      keymap.of([
        { key: 'Enter', run: (view) => follow(view, view.state.selection.main.head) },
        ...searchKeymap,
        ...foldKeymap,
        ...standardKeymap,
      ]),
      EditorView.domEventHandlers({
        click({ target }, view) {
          const link = target instanceof Element && target.closest('.name');
          // A drag that ends on a name selects text.
          return link && view.state.selection.main.empty ? follow(view, view.posAtDOM(link)) : false;
        },
      }),
    ],
  });
}
