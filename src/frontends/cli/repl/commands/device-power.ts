import { badArgument } from '../../../../core/arguments.js';
import type { DevicePowerInfo, PowerState } from '../../../../index.js';
import type { ReplCommand } from '../command.js';
import type { Session } from '../session.js';

const STATES: readonly PowerState[] = ['D0', 'D1', 'D2', 'D3hot', 'D3cold'];

export const power: ReplCommand<{ resources?: boolean }> = {
  name: 'power',
  usage: '[DEVICE] [STATE]',
  summary: "show or change a device's power state",
  details:
    'STATE is D0, D1, D2, D3hot or D3cold. The first use reads the state of every device, so list them before you start a trace.',
  options: { resources: { summary: 'list the power resources, and the devices that keep each on' } },
  examples: ['power', 'power --resources'],
  completion: ['scopes', () => STATES],
  async run(session, { words: [device, state], options, signal }) {
    const { acpi, scope } = session;
    if (device !== undefined) {
      const { path } = scope.resolve(device);
      const info = await (state === undefined
        ? acpi.power.getAsync(path, { signal })
        : acpi.power.setAsync(path, readState(state), { signal }));
      reportDevice(session, info);
    } else if (!options.resources) {
      const devices = await acpi.power.listAsync({ signal });
      if (devices.length === 0) session.out.warn('No present device has _PS0 or _PR0.');
      for (const info of devices) reportDevice(session, info);
    }
    if (options.resources) await listResources(session, signal);
  },
};

function readState(word: string): PowerState {
  const state = STATES.find((name) => name.toLowerCase() === word.toLowerCase());
  if (!state) throw badArgument('the power state', `one of ${STATES.join(', ')}`, word);
  return state;
}

function reportDevice(session: Session, info: DevicePowerInfo): void {
  const { path, state, states, resources } = info;
  const holding = resources.length > 0 ? `, holds ${resources.join(', ')}` : '';
  session.report(`${path}  ${state} (has ${states.join(' ')})${holding}`, { ...info });
}

async function listResources(session: Session, signal: AbortSignal): Promise<void> {
  const resources = await session.acpi.power.resourcesAsync({ signal });
  if (resources.length === 0) session.out.warn('The tables declare no power resource.');
  for (const info of resources) {
    const use = info.users.length > 0 ? `held by ${info.users.join(', ')}` : 'unused';
    session.report(`${info.path}  order ${info.order}, ${use}`, { ...info });
  }
}
