import { checkChoice, checkKeys } from '../../core/arguments.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import type { Steps } from '../../core/steps.js';
import { printable } from '../../core/text.js';
import { Turns } from '../../core/turns.js';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { devicesWithId } from '../devices/devices.js';
import { Dsm } from './dsm.js';
import { REVISIONS, type DeviceKind } from './protocol.js';

export interface DeviceOptions {
  /** The device's path. Default: the first device found. */
  readonly path?: string | undefined;
  /** The revision of the `_DSM`. Default 1. */
  readonly revision?: 1 | 2 | undefined;
}

/** What the update and telemetry clients have in common. */
export abstract class PfruDevice {
  readonly path: string;
  readonly revision: 1 | 2;
  /** @internal */
  protected readonly dsm: Dsm;
  /** @internal */
  protected readonly turns: Turns;

  /** @internal */
  constructor(dsm: Dsm) {
    this.dsm = dsm;
    this.turns = new Turns(dsm.path);
    this.path = dsm.path;
    this.revision = dsm.revision;
  }

  /** The indexes of the `_DSM` functions that the device offers at this revision. */
  functions(): number[] {
    return this.turns.run(this.dsm.functions());
  }

  async functionsAsync(options: Cancellable = {}): Promise<number[]> {
    return this.turns.runAsync(this.dsm.functions(), signalOf(options));
  }
}

/** Gives the `_DSM` of each present device of this kind. As in Linux, a `_CID` matches too. */
export function* findDsms(acpi: Acpi, kind: DeviceKind, options: Omit<DeviceOptions, 'path'>): Steps<Dsm[]> {
  checkAcpi(acpi);
  checkKeys('the options', options, ['revision']);
  const revision = checkChoice('the revision', options.revision ?? 1, REVISIONS);
  const devices = yield* devicesWithId(acpi, kind.hid);
  return devices
    .filter(({ path, status }) => status.present && acpi.namespace.has(`${path}._DSM`))
    .map(({ path }) => new Dsm(acpi, path, kind.uuid, revision));
}

export function* openDsm(acpi: Acpi, kind: DeviceKind, options: DeviceOptions): Steps<Dsm> {
  checkKeys('the options', options, ['path', 'revision']);
  const { path: given, revision } = options;
  const found = yield* findDsms(acpi, kind, { revision });
  const what = `PFRU ${kind.name} device (${kind.hid}, present and with a _DSM)`;
  const [first] = found;
  if (!first) throw new AmlError('AE_NOT_FOUND', `the machine has no ${what}`);
  if (given === undefined) return first;
  const wanted = acpi.namespace.get(given)?.path;
  const chosen = found.find(({ path }) => path === wanted);
  if (chosen) return chosen;
  const others = found.map(({ path }) => path).join(' or ');
  throw new AmlError('AE_NOT_FOUND', `${wanted ?? printable(given)} is no ${what}; try ${others}`, {
    path: wanted,
  });
}
