import { useMemo, useState } from 'preact/hooks';
import { formatSite } from '../../../core/error.js';
import { hex } from '../../../core/text.js';
import type { DeviceSummary } from '../worker/devices.js';
import type { TreeNode, ShownReference } from '../worker/service.js';
import { List } from './list.js';
import { go, linkTo, siteRoute } from './route.js';
import { RunForm, StoreForm } from './run-forms.js';
import type { PageSession } from './session.js';
import { SolveButton } from './solve.js';
import { Certainty, Empty, Icon, Names, Pending, useAnswer, type ViewProps } from './widgets.js';

const KINDS: Readonly<Record<ShownReference['kind'], string>> = {
  declare: 'plain',
  write: 'amber',
  read: 'blue',
  call: 'purple',
  notify: 'green',
  reference: 'plain',
};
const DATA = ['Integer', 'String', 'Buffer', 'Package', 'FieldUnit', 'BufferField'];

/** Shows the selected object: what it is, a way to run it, and who uses it. */
export function Inspector({ session, overview, route: { path } }: ViewProps) {
  if (path === undefined)
    return (
      <aside class="pane details">
        <Empty>
          <p>Select a name to see its uses.</p>
          <Keys />
        </Empty>
      </aside>
    );
  const node = session.nodes.get(path);
  const device = session.devices.value?.find((device) => device.path === path);
  const guess = overview.guesses.findLast((guess) => guess.path === path);
  const isData = DATA.includes(node?.type ?? '');
  return (
    <aside class="pane details" aria-label="Details" key={path}>
      <div class="bar">
        {node && <Icon type={node.type} />}
        <h2 class="mono cut" title={path}>
          {path}
        </h2>
      </div>
      <div class="facts">
        {node ? <Facts node={node} /> : <p class="dim">This name is not in the namespace now.</p>}
        {guess && (
          <p>
            <Certainty kind="assumed" /> to be {hex(guess.value)}, for the code at{' '}
            <a href={linkTo(siteRoute(guess.site, path))}>{formatSite(guess.site)}</a>
          </p>
        )}
        {device && <DeviceFacts device={device} />}
        {device && !device.present && (
          <SolveButton session={session} goal={{ present: path }}>
            Find values that make it present
          </SolveButton>
        )}
        {node?.type === 'Device' && !device && (
          <a href={linkTo({ view: 'devices', path })}>Status and resources</a>
        )}
        {node && (node.method ?? isData) && <RunForm session={session} node={node} />}
        {isData && <StoreForm session={session} path={path} />}
      </div>
      <Uses session={session} path={path} />
    </aside>
  );
}

function Keys() {
  const keys = {
    'Ctrl K': 'Go to a name',
    'Ctrl F': 'Find in the code',
    Enter: 'Follow a name',
    'Alt ←': 'Go back',
    'Alt 1–5': 'Change the view',
  };
  return (
    <dl class="keys">
      {Object.entries(keys).map(([key, meaning]) => (
        <>
          <dt>
            <kbd>{key}</kbd>
          </dt>
          <dd>{meaning}</dd>
        </>
      ))}
    </dl>
  );
}

function Facts({ node: { path, type, detail, table, field, region, target } }: { node: TreeNode }) {
  return (
    <dl>
      <dt>Type</dt>
      <dd>
        {type}
        {detail && ': '}
        {target ? <Names paths={[target]} /> : detail}
      </dd>
      <dt>Table</dt>
      <dd>{table ? <a href={linkTo({ view: 'code', path })}>{table}</a> : 'none: it is predefined'}</dd>
      {field && (
        <>
          <dt>Access</dt>
          <dd>{`${field.accessWidth} bits, ${field.lock ? 'Lock' : 'NoLock'}, ${field.update}`}</dd>
        </>
      )}
      {field?.bank && (
        <>
          <dt>Bank</dt>
          <dd>
            <Names paths={[field.bank.field]} /> = {hex(field.bank.value)}
          </dd>
        </>
      )}
      {(field ?? region) && (
        <>
          <dt>Registers</dt>
          <dd>
            <a class="mono" href={linkTo({ view: 'registers', path })}>
              {field?.region ?? field?.indexed?.index ?? path}
            </a>
          </dd>
        </>
      )}
    </dl>
  );
}

function DeviceFacts({ device }: { device: DeviceSummary }) {
  const hinge = (paths: readonly string[]) =>
    paths.length > 0 && (
      <p>
        <Certainty kind="depends" /> on <Names paths={paths} />
      </p>
    );
  return (
    <>
      <dl>
        <dt>IDs</dt>
        <dd>{device.ids || 'none'}</dd>
        <dt>Status</dt>
        <dd>
          {device.status}
          {hinge(device.statusReads)}
        </dd>
        <dt>Resources</dt>
        <dd>
          {device.resources.length === 0 ? 'none' : device.resources.map((text) => <p>{text}</p>)}
          {hinge(device.resourceReads)}
        </dd>
      </dl>
      {device.errors.map((text) => (
        <p class="failure">{text}</p>
      ))}
    </>
  );
}

function Uses({ session, path }: { session: PageSession; path: string }) {
  const task = useAnswer(path, () => session.engine.ask('uses', path));
  const [opened, setOpened] = useState<ShownReference>();
  const uses = useMemo(
    () => Object.keys(KINDS).flatMap((kind) => task.value?.filter((use) => use.kind === kind) ?? []),
    [task.value],
  );
  if (!task.value) return <Pending task={{ progress: { text: 'Finding the uses' }, ...task }} />;
  return (
    <>
      <h3 class="heading">
        Declarations and uses <span class="count">{uses.length}</span>
      </h3>
      {uses.length === 0 ? (
        <Empty>No table mentions this name.</Empty>
      ) : (
        <List
          label="Uses"
          items={uses}
          rowHeight={44}
          selected={opened ? uses.indexOf(opened) : -1}
          onOpen={(use) => {
            setOpened(use);
            go(siteRoute(use.site, path));
          }}
          row={({ kind, from, site, statement, route }) => (
            <div class="lines" title={`${from} at ${formatSite(site)} ${route}\n${statement}`}>
              <div>
                <span class={`badge ${KINDS[kind]}`}>{kind}</span>
                <span class="mono cut grow">{from}</span>
                <span class="dim small">{site.table}</span>
              </div>
              <div class="dim">
                {route && <i class="cut">{route}</i>}
                <span class="mono cut grow">{statement}</span>
              </div>
            </div>
          )}
        />
      )}
    </>
  );
}
