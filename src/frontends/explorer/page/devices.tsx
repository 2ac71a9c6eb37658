import { useEffect, useState } from 'preact/hooks';
import { List } from './list.js';
import { go } from './route.js';
import { Certainty, Empty, Filter, matches, Pending, type ViewProps } from './widgets.js';

export function Devices({ session, route }: ViewProps) {
  const [filter, setFilter] = useState('');
  const [onlyPresent, setOnlyPresent] = useState(false);
  const task = session.devices;
  const start = () => void session.readDevices();
  useEffect(() => {
    if (!task.value && !task.progress) start();
  }, []);
  if (!task.value) return <Pending task={task} onStop={() => session.stop()} onRetry={start} />;

  const devices = task.value.filter(
    ({ path, ids, description, present, resources }) =>
      (present || !onlyPresent) && matches(filter, path, ids, description, ...resources),
  );
  return (
    <section class="pane devices">
      <div class="bar">
        <Filter label="Filter devices" value={filter} onChange={setFilter} />
        <label>
          <input type="checkbox" checked={onlyPresent} onChange={() => setOnlyPresent(!onlyPresent)} />{' '}
          Present only
        </label>
        <span class="count">{devices.length}</span>
      </div>
      <div class="row heading">
        <span>Device</span>
        <span>IDs</span>
        <span>Status after the boot</span>
        <span>Resources</span>
      </div>
      {devices.length === 0 ? (
        <Empty>No device matches.</Empty>
      ) : (
        <List
          label="Devices"
          items={devices}
          selected={devices.findIndex(({ path }) => path === route.path)}
          onOpen={({ path }) => go({ view: 'devices', path })}
          row={({ path, ids, description, present, status, statusReads, resources, errors }) => (
            <>
              <span class={present ? 'mono cut' : 'mono cut dim'} title={path}>
                {path}
              </span>
              <span class="cut" title={`${ids} ${description}`}>
                <span class="mono">{ids}</span> <span class="dim">{description}</span>
              </span>
              <span class={present ? 'cut' : 'cut dim'} title={status}>
                {status.replace(/^\S+ /, '')}{' '}
                {errors.length > 0 ? (
                  <span class="badge red">fault</span>
                ) : (
                  statusReads.length > 0 && <Certainty kind="depends" />
                )}
              </span>
              <span class="cut dim">{resources.join('; ')}</span>
            </>
          )}
        />
      )}
    </section>
  );
}
