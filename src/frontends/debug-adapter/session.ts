import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex, printable } from '../../core/text.js';
import type { AmlValue, Debugger, DebugOutcome, DebugStop } from '../../index.js';
import { printError } from '../text/errors.js';
import { printWarning } from '../text/output.js';
import { fitsOutput, formatBrief, formatResult } from '../text/values.js';
import { refusal, type RequestArguments } from './arguments.js';
import { EditorBreakpoints } from './breakpoints.js';
import { Inspection } from './inspection.js';
import { readLaunch, type AdapterLaunch, type OpenMachine } from './launch.js';
import { atData, atException, atLine, atMethod, FILTERS } from './placements.js';
import { Debuggee, type SendEvent } from './debuggee.js';

const CAPABILITIES: DebugProtocol.Capabilities = {
  exceptionBreakpointFilters: FILTERS,
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDataBreakpointBytes: true,
  supportsDataBreakpoints: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  supportsFunctionBreakpoints: true,
  supportsLoadedSourcesRequest: true,
  supportsRestartRequest: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsTerminateRequest: true,
};

/** Gives the body of the response, if it has one. */
type Handler = (args: RequestArguments) => unknown;

/** One editor's session: what each request does, and the events that the run sends. */
export class AdapterSession {
  readonly #breakpoints: EditorBreakpoints;
  readonly #inspection = new Inspection(() => this.#stopped());
  #target: Debuggee | undefined;
  /** The run starts once there has been both a launch and a `configurationDone`, in either order. */
  #configured = false;
  #ended = false;

  readonly #handlers: Readonly<Record<string, Handler>> = {
    initialize: (args) => this.#initialize(args),
    launch: (args) => {
      if (this.#target) throw refusal('a machine is already launched; use restart');
      this.#launch(readLaunch(args));
    },
    configurationDone: () => {
      if (this.#configured) return;
      this.#configured = true;
      this.#start();
    },
    restart: (args) => {
      const { launch } = this.#launched();
      this.#launch(args.has('arguments') ? readLaunch(args.object('arguments')) : launch);
    },
    terminate: () => this.#end(this.#launched()),
    disconnect: () => undefined,

    setBreakpoints: (args) => this.#setLineBreakpoints(args),
    setFunctionBreakpoints: (args) => ({
      breakpoints: this.#breakpoints.replace('methods', args.objects('breakpoints').map(atMethod)),
    }),
    setDataBreakpoints: (args) => ({
      breakpoints: this.#breakpoints.replace('data', args.objects('breakpoints').map(atData)),
    }),
    setExceptionBreakpoints: (args) => ({
      breakpoints: this.#breakpoints.replace('exceptions', [
        ...args.strings('filters').map((filter) => atException(filter)),
        ...args.objects('filterOptions').map((given) => atException(given.string('filterId'), given)),
      ]),
    }),

    continue: () => {
      this.#move((debug) => debug.continue());
      return { allThreadsContinued: true };
    },
    next: (args) => this.#step(args, (debug) => debug.step('over')),
    stepIn: (args) => this.#step(args, (debug) => debug.step('in')),
    stepOut: (args) => this.#step(args, (debug) => debug.step('out')),
    stepBack: (args) => this.#step(args, (debug) => debug.stepBack()),
    reverseContinue: () => this.#move((debug) => debug.continueBack()),
    pause: () => {
      const { debug } = this.#launched();
      if (debug.state === 'idle') throw refusal('nothing is running');
      debug.pause();
    },

    threads: () => ({ threads: this.#threads() }),
    stackTrace: (args) => this.#inspection.stackTrace(args),
    scopes: (args) => this.#inspection.scopes(args),
    variables: (args) => this.#inspection.variables(args),
    setVariable: (args) => this.#inspection.setVariable(args),
    evaluate: (args) => this.#inspection.evaluate(args),
    dataBreakpointInfo: (args) => this.#inspection.dataBreakpointInfo(args),
    exceptionInfo: () => this.#exceptionInfo(),
    loadedSources: () => ({ sources: this.#target?.sources.all() ?? [] }),
    source: (args) => {
      const source = args.object('source');
      const reference = source.count('sourceReference', 0) || args.count('sourceReference', 0);
      const { sources } = this.#launched();
      return { content: sources.textOf(sources.find(source, reference)) };
    },
  };

  constructor(
    private readonly open: OpenMachine,
    private readonly send: SendEvent,
  ) {
    this.#breakpoints = new EditorBreakpoints(send);
    this.#breakpoints.setDefault('exceptions', atException('BreakPoint'));
  }

  handle(command: string, args: RequestArguments): unknown {
    const handler = Object.hasOwn(this.#handlers, command) ? this.#handlers[command] : undefined;
    if (!handler) throw refusal(`the request "${printable(command)}" is not supported`);
    return handler(args);
  }

  #initialize(args: RequestArguments): DebugProtocol.Capabilities {
    if (args.string('pathFormat', 'path') !== 'path') throw refusal('pathFormat must be "path"');
    const first = (key: string) => Number(args.boolean(key, true));
    this.#inspection.first = { line: first('linesStartAt1'), column: first('columnsStartAt1') };
    this.send('initialized');
    return CAPABILITIES;
  }

  #launch(launch: AdapterLaunch): void {
    // The new machine is made first, so that a restart that fails leaves the old run as it was.
    const target = new Debuggee(launch, this.open, this.send);
    void this.#target?.debug.cancel();
    this.#target = target;
    this.#ended = false;
    this.#breakpoints.attach(target);
    this.#start();
  }

  #start(): void {
    const target = this.#target;
    if (target && this.#configured && !this.#ended) void this.#follow(target, target.start());
  }

  #launched(): Debuggee {
    if (!this.#target) throw refusal('no machine is launched yet');
    return this.#target;
  }

  #stopped(): Debuggee {
    const target = this.#launched();
    if (this.#ended) throw refusal('the run has ended');
    if (!target.debug.stop)
      throw refusal(this.#configured ? 'the run is not stopped' : 'the run starts after configurationDone');
    return target;
  }

  #setLineBreakpoints(args: RequestArguments): DebugProtocol.SetBreakpointsResponse['body'] {
    const source = args.object('source');
    const key = source.count('sourceReference', 0) || source.string('path', '') || source.string('name', '');
    if (!key) throw refusal('the source must have a path, a name or a sourceReference');
    const places = args
      .objects('breakpoints')
      .map((given) => atLine(source, given, this.#inspection.first.line));
    return { breakpoints: this.#breakpoints.replace(`source ${key}`, places) };
  }

  #threads(): DebugProtocol.Thread[] {
    const debug = this.#target?.debug;
    // An editor needs a thread to pause, and a run's first thread is always 1.
    if (!this.#ended && !debug?.stop) return [{ id: 1, name: 'AML' }];
    return (debug?.threads() ?? []).map(({ id, task, waitingFor }) => ({
      id,
      name: waitingFor === undefined ? task : `${task} (waiting for ${waitingFor})`,
    }));
  }

  #exceptionInfo(): DebugProtocol.ExceptionInfoResponse['body'] {
    const { acpi, debug } = this.#stopped();
    const error = debug.stop?.error;
    if (!error) throw refusal('the run is not stopped at an error');
    const description = [error.reason, acpi.explain(error).text].filter(Boolean).join('\n');
    return { exceptionId: error.code, description, breakMode: 'always' };
  }

  #step(args: RequestArguments, go: (debug: Debugger) => Promise<DebugOutcome>): void {
    const thread = this.#stopped().debug.stop?.thread;
    if (args.count('threadId', thread) !== thread) throw refusal('only the thread that stopped can step');
    this.#move(go);
  }

  #move(go: (debug: Debugger) => Promise<DebugOutcome>): void {
    const target = this.#stopped();
    void this.#follow(target, go(target.debug));
  }

  /** Tells the editor where the run arrives, unless it has been restarted or terminated meanwhile. */
  async #follow(target: Debuggee, moving: Promise<DebugOutcome>): Promise<void> {
    const { acpi, out, launch } = target;
    const isCurrent = () => target === this.#target && !this.#ended;
    this.#inspection.clear();
    try {
      const outcome = await moving;
      if (!isCurrent()) return;
      for (const warning of outcome.warnings) printWarning(out, warning);
      if (outcome.returned)
        out.print(`${outcome.returned.path} returned ${formatBrief(outcome.returned.value)}`);
      if (outcome.kind === 'stopped') {
        this.#announce(outcome);
        return;
      }
      if (outcome.kind === 'failed') throw outcome.error;
      const result = outcome.result as AmlValue | undefined;
      if (!launch.expression) out.print('The boot has finished.');
      else out.print(fitsOutput(result) ? formatResult(launch.expression.path, result) : formatBrief(result));
      this.#end(target, 0);
    } catch (error) {
      if (!isCurrent()) return;
      printError(out, acpi, error);
      this.#end(target, 1);
    }
  }

  #announce(stop: DebugStop): void {
    const hitBreakpointIds = this.#breakpoints.idsHit(stop);
    this.send('stopped', {
      ...causeOf(stop),
      threadId: stop.thread,
      allThreadsStopped: true,
      hitBreakpointIds,
    });
  }

  #end({ debug }: Debuggee, exitCode?: number): void {
    if (this.#ended) return;
    this.#ended = true;
    void debug.cancel();
    if (exitCode !== undefined) this.send('exited', { exitCode });
    this.send('terminated');
  }
}

function causeOf({ reason, breakpoints, error, use, access }: DebugStop): { reason: string; text?: string } {
  const verb = (use ?? access)?.write ? 'write' : 'read';
  if (error && reason === 'breakpoint')
    return { reason: 'exception', text: `${error.code}: ${error.reason}` };
  if (use) return { reason: 'data breakpoint', text: `${verb} of ${use.path}: ${formatBrief(use.value)}` };
  if (access) return { reason: 'data breakpoint', text: `${verb} at ${hex(access.address)}` };
  return { reason: breakpoints[0]?.kind === 'method' ? 'function breakpoint' : reason };
}
