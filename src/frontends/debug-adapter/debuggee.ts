import { unlessAmlError } from '../../core/error.js';
import { canonicalPath } from '../../core/name.js';
import { AmlError, Debugger, type Acpi, type AmlValue, type DebugOutcome } from '../../index.js';
import { copyMachine } from '../../machine/copy.js';
import { bootWith, bootWithAsync } from '../../machine/start.js';
import { NO_COLORS, type Output } from '../text/output.js';
import { MAX_SUGGESTIONS, offer, suggestPaths } from '../../tools/suggest.js';
import type { AdapterLaunch, OpenMachine } from './launch.js';
import { Sources } from './sources.js';

export type SendEvent = (name: string, body?: object) => void;

/** The machine of one launch, with its debugger and its listings. */
export class Debuggee {
  readonly out: Output;
  readonly acpi: Acpi;
  /** The machine as it is after the boot. When the boot is being debugged, this is a copy. */
  readonly booted: Acpi;
  readonly debug: Debugger;
  readonly sources: Sources;

  constructor(
    readonly launch: AdapterLaunch,
    open: OpenMachine,
    send: SendEvent,
  ) {
    const printer = (category: string) => (line: string) => send('output', { category, output: `${line}\n` });
    this.out = { colors: NO_COLORS, json: false, print: printer('stdout'), warn: printer('stderr') };
    const { machine, expression } = launch;
    this.acpi = open(machine, this.out);
    this.booted = machine.boot ? this.acpi : bootCopy(this.acpi);
    if (expression && !this.booted.namespace.has(expression.path))
      throw missing(this.booted, expression.path);
    this.debug = new Debugger(this.acpi);
    this.sources = new Sources(this.acpi, this.booted);
  }

  start(): Promise<DebugOutcome> {
    const { stopOnEntry, noDebug } = this.launch;
    return this.debug.start(() => this.#task(), { stopOnEntry: stopOnEntry && !noDebug });
  }

  async #task(): Promise<AmlValue | undefined> {
    const { machine, expression } = this.launch;
    if (!machine.boot) await bootWithAsync(this.acpi);
    return expression && this.acpi.evaluateAsync(expression.path, ...expression.args);
  }
}

function bootCopy(acpi: Acpi): Acpi {
  const copy = copyMachine(acpi, { ownAnalysis: true });
  // A boot that fails is the one most worth debugging, and the real run will report it.
  unlessAmlError(() => bootWith(copy));
  return copy;
}

function missing(acpi: Acpi, path: string): AmlError {
  const meant = suggestPaths(acpi, path).slice(0, MAX_SUGGESTIONS);
  return new AmlError('AE_NOT_FOUND', `${canonicalPath(path)} does not exist${offer(meant)}`);
}
