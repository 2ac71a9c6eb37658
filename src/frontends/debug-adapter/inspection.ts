import type { DebugProtocol } from '@vscode/debugprotocol';
import { formatSite, unlessAmlError } from '../../core/error.js';
import { printable } from '../../core/text.js';
import type { CallSite, DebugFrame, DebugVariable } from '../../index.js';
import { refusal, type RequestArguments } from './arguments.js';
import { ACCESS_TYPES, ADDRESS } from './placements.js';
import type { Debuggee } from './debuggee.js';
import { VariableTree, type VariableSlot } from './variables.js';

const NAME = /^(?:\\|\^*)[A-Za-z_][\w.]*$/;
const ASSIGNMENT = /^([\\^\w.]+)\s*=(?!=)(.*)$/s;

/** Answers the requests that look at a stopped run, or change its variables. */
export class Inspection {
  /** The numbers that the editor gives to the first line and the first column. */
  first = { line: 1, column: 1 };
  readonly #variables = new VariableTree();
  readonly #frames = new Map<number, DebugFrame>();
  #lastFrame = 0;

  /** `stopped` throws unless the run is stopped. */
  constructor(private readonly stopped: () => Debuggee) {}

  /** Frames and variables hold only until the run goes on. */
  clear(): void {
    this.#frames.clear();
    this.#variables.clear();
  }

  stackTrace(args: RequestArguments): DebugProtocol.StackTraceResponse['body'] {
    const wanted = args.count('threadId');
    const thread = this.stopped()
      .debug.threads()
      .find(({ id }) => id === wanted);
    if (!thread) throw refusal(`there is no thread ${wanted}`);
    const start = args.count('startFrame', 0);
    const stackFrames = thread.frames
      .slice(start, start + (args.count('levels', 0) || Infinity))
      .map((frame) => {
        this.#frames.set(++this.#lastFrame, frame);
        return { id: this.#lastFrame, ...this.#locate(frame.site) };
      });
    return { stackFrames, totalFrames: thread.frames.length };
  }

  scopes(args: RequestArguments): DebugProtocol.ScopesResponse['body'] {
    const frame = this.#frame(args.count('frameId'));
    const scope = (name: string, list: () => DebugVariable[]) => ({
      name,
      variablesReference: this.#variables.scope(() => list().map((variable) => slotOf(frame, variable))),
      expensive: false,
    });
    return {
      scopes: [
        { ...scope('Arguments', () => frame.args()), presentationHint: 'arguments' },
        { ...scope('Locals', () => frame.locals()), presentationHint: 'locals' },
        scope('Own names', () => frame.names()),
        scope('Other names', () => this.#namesUsed(frame)),
      ],
    };
  }

  variables(args: RequestArguments): DebugProtocol.VariablesResponse['body'] {
    this.stopped();
    const page = {
      start: args.count('start', 0),
      count: args.count('count', 0),
      filter: args.string('filter', ''),
    };
    return { variables: this.#variables.list(args.count('variablesReference'), page) };
  }

  setVariable(args: RequestArguments): DebugProtocol.SetVariableResponse['body'] {
    const slot = this.#slot(args);
    slot.store(slot.parse(args.string('value')));
    return this.#variables.describe(slot);
  }

  evaluate(args: RequestArguments): DebugProtocol.EvaluateResponse['body'] {
    const frame = this.#frameOrTop(args);
    let text = args.string('expression').trim();
    const [, name, given] = ASSIGNMENT.exec(text) ?? [];
    // A hover or a watch must change nothing.
    if (name !== undefined && given !== undefined && args.string('context', 'repl') === 'repl') {
      frame.set(name, frame.evaluate(given));
      text = name;
    }
    const isName = NAME.test(text) && !/^(?:zero|ones?)$/i.test(text);
    const slot = isName ? slotOf(frame, frame.variable(text)) : computed(frame, text);
    const { value: result, type, variablesReference, indexedVariables } = this.#variables.describe(slot);
    return {
      result,
      variablesReference,
      ...(type && { type }),
      ...(indexedVariables && { indexedVariables }),
    };
  }

  dataBreakpointInfo(args: RequestArguments): DebugProtocol.DataBreakpointInfoResponse['body'] {
    const name = args.string('name').trim();
    const dataId = this.#dataId(name, args);
    if (dataId === undefined)
      return { dataId: null, description: `${printable(name)} is neither a named object nor an address` };
    return { dataId, description: dataId, accessTypes: [...ACCESS_TYPES], canPersist: true };
  }

  #dataId(name: string, args: RequestArguments): string | undefined {
    if (args.count('variablesReference', 0) > 0) return this.#slot(args).path;
    if (args.boolean('asAddress')) {
      const range = `${name.includes(':') ? '' : 'SystemMemory:'}${name}:${args.count('bytes', 1)}`;
      return ADDRESS.test(range) ? range : undefined;
    }
    if (ADDRESS.test(name)) return name;
    return NAME.test(name) ? this.#frameOrTop(args).variable(name).path : undefined;
  }

  #slot(args: RequestArguments): VariableSlot {
    this.stopped();
    return this.#variables.find(args.count('variablesReference'), args.string('name'));
  }

  #frame(id: number): DebugFrame {
    this.stopped();
    const frame = this.#frames.get(id);
    if (!frame) throw refusal(`there is no frame ${id} at this stop`);
    return frame;
  }

  #frameOrTop(args: RequestArguments): DebugFrame {
    const top = args.has('frameId') ? undefined : this.stopped().debug.threads()[0]?.frames[0];
    return top ?? this.#frame(args.count('frameId'));
  }

  #locate(site: CallSite): Omit<DebugProtocol.StackFrame, 'id'> {
    const { sources } = this.stopped();
    const place = unlessAmlError(() => sources.lineOf(site));
    // Code that replaces a method is in no installed table, so it has no listing.
    if (!place) return { name: `${site.path} at ${formatSite(site)}`, line: 0, column: 0 };
    return {
      name: site.path,
      source: sources.of(place.file),
      line: place.line - 1 + this.first.line,
      column: this.first.column,
    };
  }

  /** The data and fields that the method's code names, and that it does not declare. */
  #namesUsed(frame: DebugFrame): DebugVariable[] {
    const own = new Set(frame.names().map(({ path }) => path));
    return (unlessAmlError(() => this.stopped().sources.pathsIn(frame.site)) ?? [])
      .filter((path) => !own.has(path))
      .flatMap((path) => unlessAmlError(() => ({ ...frame.variable(path), name: path })) ?? [])
      .filter(({ type }) => /^(?:Integer|String|Buffer|Package)$|Field/.test(type));
  }
}

function slotOf(frame: DebugFrame, variable: DebugVariable): VariableSlot {
  const { name, path, type, unavailable } = variable;
  return {
    name,
    path,
    absent: `(${unavailable ?? (type === 'Uninitialized' ? 'not set' : type)})`,
    read: () => frame.variable(path ?? name).value,
    store: (value) => frame.set(path ?? name, value),
    parse: (text) => frame.evaluate(text),
  };
}

function computed(frame: DebugFrame, text: string): VariableSlot {
  const value = frame.evaluate(text);
  return {
    name: text,
    read: () => value,
    store() {
      throw refusal('the result of an expression cannot be changed');
    },
    parse: (typed) => frame.evaluate(typed),
  };
}
