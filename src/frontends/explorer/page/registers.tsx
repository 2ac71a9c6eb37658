import { useMemo } from 'preact/hooks';
import { append } from '../../../core/collections.js';
import { Space, spaceName } from '../../../core/spaces.js';
import { hex, hexDigits, plural } from '../../../core/text.js';
import { lastName } from '../../../core/paths.js';
import { layOutBits, type BitRow, type RegisterField, type Cell } from '../bit-rows.js';
import type { TreeNode, Users } from '../worker/service.js';
import { List } from './list.js';
import { go, linkTo } from './route.js';
import { parentOf } from './tree.js';
import { Empty, Names, useAnswer, type ViewProps } from './widgets.js';

const INDEXED = 'Behind an index register';
const CONTROLLER_ID = 'PNP0C09';
const USAGES = { read: 'blue', written: 'amber', both: 'green', neither: 'plain' };

/** A region, or all that one index register selects. */
interface RegisterBlock {
  readonly path: string;
  readonly space: string;
  readonly region: TreeNode['region'];
  readonly fields: readonly RegisterField[];
}

/** The embedded controller's regions come first, also those in memory, and then the ones with the most fields. */
function findBlocks(nodes: ReadonlyMap<string, TreeNode>): RegisterBlock[] {
  const fields = new Map<string, RegisterField[]>();
  for (const { path, field } of nodes.values()) {
    const holder = field?.region ?? field?.indexed?.index;
    if (field && holder) append(fields, holder, { path, ...field });
  }
  const rank = ({ path, region }: RegisterBlock) =>
    region?.space === Space.EmbeddedControl
      ? 2
      : Number(nodes.get(`${parentOf(path)}._HID`)?.detail.includes(CONTROLLER_ID) ?? 0);
  return [...nodes.values()]
    .filter(({ path, region }) => region ?? fields.has(path))
    .map(({ path, region }) => {
      const space = region ? spaceName(region.space) : INDEXED;
      return { path, region, space, fields: fields.get(path) ?? [] };
    })
    .sort((a, b) => rank(b) - rank(a) || b.fields.length - a.fields.length);
}

export function Registers({ session, route: { path } }: ViewProps) {
  const blocks = useMemo(() => findBlocks(session.nodes), [session.nodes]);
  const block =
    blocks.find((block) => block.path === path) ??
    blocks.find(({ fields }) => fields.some((field) => field.path === path)) ??
    blocks[0];
  const rows = useMemo(() => layOutBits(block?.fields ?? []), [block]);
  const users = useAnswer(block, () =>
    session.engine.ask('users', block?.fields.map(({ path }) => path) ?? []),
  );
  if (!block) return <Empty>This machine has no operation region.</Empty>;

  const { region } = block;
  // The controller's registers are known by their addresses, and those of other regions by their offsets.
  const base = region?.space === Space.EmbeddedControl ? Number(region.address) : 0;
  const holds = ({ cells }: BitRow) => cells.some(({ field }) => field.path === path);
  const step = ({ cells }: BitRow, by: number) => {
    const sorted = cells.toSorted((a, b) => b.low - a.low);
    const next = sorted[sorted.findIndex(({ field }) => field.path === path) + by] ?? sorted[0];
    if (next) go({ view: 'registers', path: next.field.path });
  };
  const usersOf = ({ cells }: BitRow, role: keyof Users) => [
    ...new Set(cells.flatMap(({ field }) => users.value?.get(field.path)?.[role] ?? [])),
  ];
  return (
    <section class="pane registers">
      <div class="bar">
        <select
          aria-label="Region"
          value={block.path}
          onChange={({ currentTarget }) => go({ view: 'registers', path: currentTarget.value })}
        >
          {Array.from(new Set(blocks.map(({ space }) => space)), (space) => (
            <optgroup label={space}>
              {blocks
                .filter((other) => other.space === space)
                .map(({ path, fields }) => (
                  <option value={path}>{`${path} (${plural(fields.length, 'field')})`}</option>
                ))}
            </optgroup>
          ))}
        </select>
        <span class="dim cut grow">{region ? session.nodes.get(block.path)?.detail : INDEXED}</span>
        {Object.entries(USAGES).map(([usage, tone]) => (
          <span class={`badge legend ${tone}`}>{usage}</span>
        ))}
      </div>
      <div class="row heading">
        <span>{region?.space === Space.EmbeddedControl ? 'Address' : 'Offset'}</span>
        <span class="bits">
          {[7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (
            <span>{bit}</span>
          ))}
        </span>
        <span>Read by</span>
        <span>Written by</span>
      </div>
      {rows.length === 0 ? (
        <Empty>No field outside a method lies in this region.</Empty>
      ) : (
        <List
          key={block.path}
          label="Registers"
          items={rows}
          rowHeight={26}
          selected={rows.findIndex(holds)}
          onOpen={(row) => step(row, 0)}
          onSide={(row, isRight) => step(row, isRight ? 1 : -1)}
          row={(row) => (
            <>
              <span class="mono dim cut">
                {hex(base + row.byte, 2)}
                {row.bytes > 1 && `–${hexDigits(base + row.byte + row.bytes - 1, 2)}`}
              </span>
              {row.cells.length === 0 ? (
                <span class="gap dim small">{plural(row.bytes, 'byte')} without a name</span>
              ) : (
                <span class="bits ruled">
                  {row.cells.map((cell) => (
                    <FieldCell
                      cell={cell}
                      row={row}
                      users={users.value?.get(cell.field.path)}
                      selected={path}
                    />
                  ))}
                </span>
              )}
              {(['readers', 'writers'] as const).map((role) => (
                <span class="cut small">
                  <Names paths={usersOf(row, role)} short most={4} />
                </span>
              ))}
            </>
          )}
        />
      )}
    </section>
  );
}

function FieldCell(props: {
  cell: Cell;
  row: BitRow;
  users: Users | undefined;
  selected: string | undefined;
}) {
  const { field, low, width, from } = props.cell;
  const { readers = [], writers = [] } = props.users ?? {};
  const usage =
    writers.length > 0 ? (readers.length > 0 ? 'both' : 'written') : readers.length > 0 ? 'read' : 'neither';
  const bits = width * props.row.bytes;
  const extent = bits < field.bitLength ? `[${from + bits - 1}:${from}]` : bits > 8 && `${bits} bits`;
  return (
    <a
      class={`cell mono ${USAGES[usage]} ${field.path === props.selected ? 'chosen' : ''}`}
      style={{ gridColumn: `${9 - low - width} / span ${width}` }}
      href={linkTo({ view: 'registers', path: field.path })}
      title={`${field.path}, ${plural(field.bitLength, 'bit')}: ${plural(readers.length, 'reader')}, ${plural(writers.length, 'writer')}`}
      tabIndex={-1}
    >
      {lastName(field.path)} {extent && <small>{extent}</small>}
    </a>
  );
}
