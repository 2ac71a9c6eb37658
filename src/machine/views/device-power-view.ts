import { checkChoice } from '../../core/arguments.js';
import type { Cancellable } from '../../core/cancellation.js';
import type { ManagedDevice } from '../../events/power/device-power.js';
import {
  isPowerResource,
  POWER_STATES,
  resourceOrder,
  supportedStates,
  type PowerState,
} from '../../events/power/power-objects.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';

/** A device's power, as it was when this record was made. */
export interface DevicePowerInfo {
  readonly path: string;
  /** It is `'unknown'` after a transition that failed halfway. */
  readonly state: PowerState | 'unknown';
  /** The states that the device has. */
  readonly states: readonly PowerState[];
  /** The power resources on which it holds a reference. */
  readonly resources: readonly string[];
}

export interface PowerResourceInfo {
  readonly path: string;
  /** Resources are turned on in ascending order, and off in descending order. */
  readonly order: number;
  /** The devices that hold a reference on it. Its reference count is their number. */
  readonly users: readonly string[];
}

const TASK = 'device power management';

/** The power states of devices, and the power resources behind them. */
export class DevicePowerView {
  readonly #kernel: Kernel;

  /** @internal */
  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** The devices whose power is managed: those that are present and have `_PS0` or `_PR0`. */
  list(): DevicePowerInfo[] {
    return this.#kernel.run(TASK, this.#list());
  }

  async listAsync(options: Cancellable = {}): Promise<DevicePowerInfo[]> {
    return this.#kernel.runAsync(TASK, this.#list(), options);
  }

  get(device: string): DevicePowerInfo {
    return this.#kernel.run(TASK, this.#get(device));
  }

  async getAsync(device: string, options: Cancellable = {}): Promise<DevicePowerInfo> {
    return this.#kernel.runAsync(TASK, this.#get(device), options);
  }

  /** Runs `_PSx`, and `_ON` and `_OFF` of the resources that gain their first user or lose their last. */
  set(device: string, state: PowerState): DevicePowerInfo {
    return this.#kernel.run(TASK, this.#set(device, state));
  }

  async setAsync(device: string, state: PowerState, options: Cancellable = {}): Promise<DevicePowerInfo> {
    return this.#kernel.runAsync(TASK, this.#set(device, state), options);
  }

  /** Every power resource, with the devices that keep it on. */
  resources(): PowerResourceInfo[] {
    return this.#kernel.run(TASK, this.#resources());
  }

  async resourcesAsync(options: Cancellable = {}): Promise<PowerResourceInfo[]> {
    return this.#kernel.runAsync(TASK, this.#resources(), options);
  }

  *#list(): Procedure<DevicePowerInfo[]> {
    return (yield* this.#kernel.devicePower.list()).map(describeDevice);
  }

  *#get(device: string): Procedure<DevicePowerInfo> {
    return describeDevice(yield* this.#kernel.devicePower.get(this.#kernel.resolve(device)));
  }

  *#set(device: string, state: PowerState): Procedure<DevicePowerInfo> {
    const target = POWER_STATES.indexOf(checkChoice('the power state', state, POWER_STATES));
    return describeDevice(yield* this.#kernel.devicePower.set(this.#kernel.resolve(device), target));
  }

  *#resources(): Procedure<PowerResourceInfo[]> {
    const { devicePower, interpreter } = this.#kernel;
    yield* devicePower.list();
    return interpreter.namespace.root.subtree(isPowerResource).map((resource) => ({
      path: resource.path,
      order: resourceOrder(resource),
      users: devicePower.usersOf(resource).map(({ path }) => path),
    }));
  }
}

function describeDevice({ node, lists, state, held }: ManagedDevice): DevicePowerInfo {
  const supported = supportedStates(node, lists);
  return {
    path: node.path,
    state: POWER_STATES.find((_, index) => index === state) ?? 'unknown',
    states: POWER_STATES.filter((_, index) => supported.includes(index)),
    resources: held.map(({ path }) => path),
  };
}
