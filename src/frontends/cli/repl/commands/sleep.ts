import { formatAccess } from '../../../../tools/format-access.js';
import { printEvent } from '../../../text/output.js';
import { badWord } from '../../options/values.js';
import type { ReplCommand } from '../command.js';
import type { Session } from '../session.js';

const TRACE_HINT = 'After "trace", it shows the methods and the writes to the fixed registers.';

export const SLEEP_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'sleep',
    usage: 'STATE [DEVICE...]',
    summary: 'enter S1 to S5, as an operating system does',
    details: `The devices may wake the machine; each needs a _PRW.\n${TRACE_HINT}`,
    examples: ['sleep 3', 'sleep S3 \\_SB.LID0'],
    completion: [
      ({ acpi }) => ['1', '2', '3', '4', '5'].filter((n) => acpi.namespace.has(`\\_S${n}`)),
      'scopes',
    ],
    run(session, { words: [word = '', ...devices], signal }) {
      const { acpi, scope } = session;
      const state = Number(/^s?([1-5])$/i.exec(word)?.[1]);
      if (!state) throw badWord('the state', 'one of S1 to S5', word);
      const wakeDevices = devices.map((device) => scope.resolve(device).path);
      const next = state === 5 ? '"reboot" starts it again' : '"wake" wakes it';
      return perform(
        session,
        signal,
        (signal) => acpi.sleepAsync(state, { wakeDevices, signal }),
        () => session.report(`The machine is in S${state}; ${next}`, { sleepState: state }),
      );
    },
  },
  {
    name: 'wake',
    usage: '',
    summary: 'come back from a sleep state',
    details: TRACE_HINT,
    run: (session, { signal }) =>
      perform(
        session,
        signal,
        (signal) => session.acpi.wakeAsync({ signal }),
        () => session.report('The machine is awake', { sleepState: 0 }),
      ),
  },
  {
    name: 'reset',
    usage: '',
    summary: "write the FADT's reset register",
    details: 'After "trace", it shows the write. The machine keeps its state: see "reboot".',
    run: (session, { signal }) =>
      perform(
        session,
        signal,
        (signal) => session.acpi.resetSystemAsync({ signal }),
        () =>
          session.report('The reset register is written; "reboot" boots the machine again', { reset: true }),
      ),
  },
];

/** A trace shows only what AML does, so this adds the operating system's own writes to it. */
function perform(
  session: Session,
  signal: AbortSignal,
  action: (signal?: AbortSignal) => Promise<void>,
  show: () => void,
): Promise<void> {
  const { acpi, out, flags, debugging } = session;
  async function run(signal?: AbortSignal): Promise<void> {
    const stop = acpi.events.onRegisterAccess((access) => {
      if (access.write && (session.stopTrace ?? flags.trace ?? flags.traceBoot))
        printEvent(out, out.colors.yellow(formatAccess(access)));
    });
    await action(signal).finally(stop);
  }
  return debugging.perform({ run, show }, signal);
}
