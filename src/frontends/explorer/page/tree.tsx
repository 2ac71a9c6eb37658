import { useEffect, useMemo, useState } from 'preact/hooks';
import type { TreeNode } from '../worker/service.js';
import { List, Twisty, withMember } from './list.js';
import { go, type PageRoute } from './route.js';
import { Empty, Filter, Icon, type ViewProps } from './widgets.js';

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('.')));
}

function ancestorsOf(path: string): string[] {
  const parent = parentOf(path);
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** Finds names by a part of their path, or by their value. Whole names come first, and then shorter paths. */
export function searchNodes(nodes: readonly TreeNode[], text: string): TreeNode[] {
  // Paths are shown without their padding, so `_SB_.EC__` must find `_SB.EC`.
  const wanted = text
    .trim()
    .toUpperCase()
    .replace(/(?<=[A-Z\d])_+(?=\.|$)/g, '');
  const rank = ({ path, name, type, detail }: TreeNode) => {
    if (name === wanted || path === wanted || path === `\\${wanted}` || path.endsWith(`.${wanted}`)) return 0;
    if (name.includes(wanted)) return 1;
    if (path.includes(wanted) && !parentOf(path).includes(wanted)) return 2;
    return (type === 'String' || type === 'Integer') && detail.toUpperCase().includes(wanted) ? 3 : -1;
  };
  return nodes
    .map((node) => ({ node, rank: rank(node) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.node.path.length - b.node.path.length)
    .map(({ node }) => node);
}

/** Stays in the current view if that can show the object. */
function routeTo({ path, type }: TreeNode, { view }: PageRoute): PageRoute {
  const fits =
    (view === 'registers' && (type === 'OperationRegion' || type === 'FieldUnit')) ||
    (view === 'devices' && type === 'Device');
  return { view: fits ? view : 'code', path };
}

export function Tree({ overview: { nodes }, route }: ViewProps) {
  const [filter, setFilter] = useState('');
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set(['\\_SB']));
  useEffect(() => setOpen((now) => new Set([...now, ...ancestorsOf(route.path ?? '')])), [route.path]);

  const parents = useMemo(() => new Set(nodes.map(({ path }) => parentOf(path))), [nodes]);
  const rows = useMemo(() => {
    if (filter.trim()) {
      const kept = new Set(searchNodes(nodes, filter).flatMap(({ path }) => [path, ...ancestorsOf(path)]));
      return nodes.filter(({ path }) => kept.has(path));
    }
    const unfolded = new Set([...open].filter((path) => ancestorsOf(path).every((above) => open.has(above))));
    return nodes.filter(({ path }) => path !== '\\' && (!path.includes('.') || unfolded.has(parentOf(path))));
  }, [nodes, open, filter]);

  const branch = ({ path }: TreeNode) => ({
    level: path.split('.').length,
    expanded: parents.has(path) && !filter.trim() ? open.has(path) : undefined,
  });
  const expand = ({ path }: TreeNode, isOpen: boolean) => setOpen(withMember(open, path, isOpen));
  return (
    <nav class="pane names" aria-label="Namespace">
      <div class="bar">
        <Filter label="Filter names and IDs" value={filter} onChange={setFilter} />
      </div>
      {rows.length === 0 ? (
        <Empty>No name matches.</Empty>
      ) : (
        <List
          label="Names"
          items={rows}
          rowHeight={22}
          selected={rows.findIndex(({ path }) => path === route.path)}
          branch={branch}
          onSide={expand}
          onOpen={(node) => {
            expand(node, true);
            go(routeTo(node, route));
          }}
          row={(node) => {
            const { level, expanded } = branch(node);
            return (
              <>
                <Twisty depth={level - 1} expanded={expanded} onToggle={() => expand(node, !expanded)} />
                <Icon type={node.type} />
                <span class="mono">{node.name}</span>
                <span class="dim cut small">{node.detail}</span>
              </>
            );
          }}
        />
      )}
    </nav>
  );
}
