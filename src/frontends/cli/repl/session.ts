import { runStepsAsync } from '../../../core/steps.js';
import type { Acpi } from '../../../index.js';
import { jsonLine } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import type { Change, Changes } from '../boot/changes.js';
import { baseOsi } from '../boot/engine-options.js';
import { bootAsync, startingMachine, startMachine, type BootedMachine } from '../boot/machine.js';
import type { MachineFlags } from '../boot/flags.js';
import type { Perform } from '../commands/spec.js';
import type { ReplCommand } from './command.js';
import { Debugging, type ReplTask } from './debug/debugging.js';
import { printInPortions } from './portions.js';
import { Scope } from './scope.js';

/** The state that the REPL keeps between lines. */
export class Session {
  scope: Scope;
  readonly debugging: Debugging;
  /** Set while the `trace` command is tracing. */
  stopTrace: (() => void) | undefined;
  /** Set to leave after the present line. */
  ended = false;

  constructor(
    private machine: BootedMachine,
    readonly files: readonly string[],
    readonly out: Output,
    readonly commands: readonly ReplCommand[],
    /** The flags that the REPL was started with. */
    readonly flags: MachineFlags,
  ) {
    this.scope = new Scope(machine.acpi);
    this.debugging = new Debugging(machine.acpi, out);
  }

  get acpi(): Acpi {
    return this.machine.acpi;
  }

  get changes(): Changes {
    return this.machine.changes;
  }

  /** The flags that would boot the machine as it is now. */
  get presentFlags(): MachineFlags {
    return this.#optionsWith(this.changes.list());
  }

  /** Does a command's work on this machine, with its present flags. */
  perform<Options>(work: Perform<Options>, options: NoInfer<Options>, signal: AbortSignal): Promise<void> {
    const flags = { ...this.presentFlags, ...options };
    return printInPortions(this.out, signal, (out) => work(this.acpi, out, flags, signal));
  }

  /** Boots the files again with these changes and the present `_OSI` strings. If that fails, nothing changes. */
  async reboot(changes: readonly Change[], signal: AbortSignal): Promise<void> {
    this.#use(await runStepsAsync(startingMachine(this.files, this.#optionsWith(changes), this.out), signal));
    this.#reportBoot();
  }

  /** Makes a new machine as `reboot` does, and gives its boot as a task. */
  prepareBoot(): ReplTask {
    const options = this.presentFlags;
    const machine = startMachine(this.files, options, this.out, () => undefined);
    this.#use(machine);
    return {
      run: () => bootAsync(machine, options),
      show: () => this.#reportBoot(),
    };
  }

  #reportBoot(): void {
    this.report('The machine has booted again', { rebooted: true });
  }

  #optionsWith(changes: readonly Change[]): MachineFlags {
    const ofKind = (wanted: Change['kind']) => changes.filter(({ kind }) => kind === wanted);
    const [base, now] = [baseOsi(this.flags), this.acpi.osi];
    return {
      ...this.flags,
      mock: ofKind('mock'),
      script: ofKind('script'),
      replace: ofKind('replace'),
      query: [],
      dropOsi: base.filter((feature) => !now.has(feature)),
      osi: [...now].filter((feature) => !base.includes(feature)),
    };
  }

  #use(machine: BootedMachine): void {
    this.machine = machine;
    this.debugging.attach(machine.acpi);
    this.scope = new Scope(this.acpi, this.scope.path);
    this.stopTrace = undefined;
  }

  /** Letter case counts here, so that `LOAD` is always a name. */
  command(name: string): ReplCommand | undefined {
    return this.commands.find((command) => command.name === name || command.aliases?.includes(name));
  }

  /** Prints `text` for people, or `record` with `--json`. */
  report(text: string, record: object): void {
    this.out.print(this.out.json ? jsonLine(record) : text);
  }
}
