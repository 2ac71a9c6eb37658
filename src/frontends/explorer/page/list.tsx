import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Rows drawn beyond each edge, so that a fast scroll shows no gap. */
const OVERSCAN = 12;

interface ListProps<T> {
  readonly label: string;
  readonly items: readonly T[];
  readonly rowHeight?: number;
  /** The index of the row to mark and to bring into view, or -1. */
  readonly selected?: number;
  readonly row: (item: T) => ComponentChildren;
  readonly onOpen: (item: T) => void;
  /** Hears the left and right arrow keys. */
  readonly onSide?: (item: T, isRight: boolean) => void;
  /** Makes it a tree. */
  readonly branch?: (item: T) => { level: number; expanded: boolean | undefined };
}

/** A list that draws only the rows in view, and is worked with the arrow keys and Enter. */
export function List<T>(props: ListProps<T>) {
  const { label, items, rowHeight = 24, selected = -1, row, onOpen, onSide, branch } = props;
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const [wanted, setCursor] = useState(0);
  const cursor = Math.min(wanted, items.length - 1);
  const page = Math.ceil(innerHeight / rowHeight);
  const first = Math.max(0, Math.min(Math.floor(top / rowHeight), items.length - page) - OVERSCAN);

  function moveTo(index: number, centre = false) {
    const element = box.current;
    if (!element || index < 0) return;
    setCursor(index);
    const { scrollTop, clientHeight } = element;
    const [highest, lowest] = [index * rowHeight, (index + 1) * rowHeight - clientHeight];
    if (scrollTop >= lowest && scrollTop <= highest) return;
    element.scrollTop = centre ? (highest + lowest) / 2 : scrollTop < lowest ? lowest : highest;
  }
  useLayoutEffect(() => moveTo(selected, true), [selected]);

  function onKeyDown(event: KeyboardEvent) {
    const item = items[cursor];
    if (item === undefined || event.altKey || event.target !== box.current) return;
    const rows = Math.floor((box.current?.clientHeight ?? 0) / rowHeight);
    const moves = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -rows,
      PageDown: rows,
      Home: -Infinity,
      End: Infinity,
    };
    const move = new Map(Object.entries(moves)).get(event.key);
    if (move !== undefined) moveTo(Math.max(0, Math.min(cursor + move, items.length - 1)));
    else if (event.key === 'Enter') onOpen(item);
    else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight')
      onSide?.(item, event.key === 'ArrowRight');
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={box}
      class="list"
      role={branch ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={`${id}-${cursor}`}
      tabIndex={0}
      onScroll={(event) => setTop(event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${items.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }}>
        {items.slice(first, first + page + 2 * OVERSCAN).map((item, place) => {
          const index = first + place;
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              class={index === cursor ? 'row cursor' : 'row'}
              role={branch ? 'treeitem' : 'option'}
              aria-selected={index === selected}
              aria-level={branch?.(item).level}
              aria-expanded={branch?.(item).expanded}
              style={{ height: `${rowHeight}px` }}
              onClick={({ target }) => {
                setCursor(index);
                if (!(target instanceof Element && target.closest('a, .twisty'))) onOpen(item);
              }}
            >
              {row(item)}
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** The indent of a tree's row, and the arrow that opens it. A leaf has no `expanded`. */
export function Twisty(props: { depth: number; expanded: boolean | undefined; onToggle: () => void }) {
  const { depth, expanded, onToggle } = props;
  const state = expanded === undefined ? 'leaf' : expanded ? 'twisty open' : 'twisty';
  return <span class={state} style={{ marginLeft: `${Math.min(depth, 24) * 12}px` }} onClick={onToggle} />;
}

export function withMember<T>(set: ReadonlySet<T>, member: T, isIn: boolean): Set<T> {
  const copy = new Set(set);
  if (isIn) copy.add(member);
  else copy.delete(member);
  return copy;
}
