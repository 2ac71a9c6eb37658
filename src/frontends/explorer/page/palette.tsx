import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TreeNode } from '../worker/service.js';
import { List } from './list.js';
import { go } from './route.js';
import { searchNodes } from './tree.js';
import { Empty, Icon } from './widgets.js';

/** A location as the command line and the kernel's messages write it. */
const LOCATION = /^(\w+)\+(0x[\da-f]+|\d+)$/i;

export function Palette({ nodes, onClose }: { nodes: readonly TreeNode[]; onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [text, setText] = useState('');
  const [index, setIndex] = useState(0);
  const found = useMemo(() => searchNodes(nodes, text), [nodes, text]);
  const [, table, offset] = LOCATION.exec(text.trim().toUpperCase()) ?? [];
  useLayoutEffect(() => dialog.current?.showModal(), []);

  function open(node: TreeNode | undefined) {
    if (table) go({ view: 'code', table, offset: Number(offset) });
    else if (node) go({ view: 'code', path: node.path });
    else return;
    dialog.current?.close();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Enter') open(found[index]);
    else if (event.key === 'ArrowDown') setIndex(Math.min(index + 1, found.length - 1));
    else if (event.key === 'ArrowUp') setIndex(Math.max(index - 1, 0));
    else return;
    event.preventDefault();
  }

  return (
    <dialog
      ref={dialog}
      class="palette"
      aria-label="Go to name"
      onClose={onClose}
      onClick={({ target }) => target === dialog.current && onClose()}
    >
      <input
        aria-label="Name, ID or location"
        placeholder="A name, an ID such as PNP0C09, or a location such as DSDT+0x1234"
        spellcheck={false}
        value={text}
        onKeyDown={onKeyDown}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setIndex(0);
        }}
      />
      {found.length === 0 ? (
        <Empty>{table ? 'Press Enter to go to this location.' : 'No name matches.'}</Empty>
      ) : (
        <List
          label="Matches"
          items={found}
          rowHeight={26}
          selected={index}
          onOpen={open}
          row={({ type, path, detail, table }) => (
            <>
              <Icon type={type} />
              <span class="mono">{path}</span>
              <span class="dim cut grow">{detail}</span>
              <span class="dim small">{table}</span>
            </>
          )}
        />
      )}
    </dialog>
  );
}
