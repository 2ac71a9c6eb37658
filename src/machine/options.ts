import {
  badArgument,
  checkChoice,
  checkFunction,
  checkKeys,
  checkNumber,
  checkObject,
  checkRecord,
} from '../core/arguments.js';
import { DEFAULT_LIMITS } from '../core/limits.js';
import { canonicalPath } from '../core/name.js';
import type { NotifyListener } from '../events/notifications.js';
import type { AccessListener } from '../events/regions/watched-channel.js';
import { isMappable } from '../hardware/physical-memory.js';
import type { Guess, GuessListener } from './guess/guesses.js';
import type { TraceListener, TraceOptions } from './instruments/tracing.js';
import { DIALECTS } from '../interpreter/dialect.js';
import type { AmlArgument } from '../interpreter/values/host-values.js';
import type { DiagnosticListener } from './faults/diagnostics.js';
import type { Kernel } from './kernel/kernel.js';
import type {
  DebugListener,
  DelayListener,
  ExceptionListener,
  FatalListener,
  EngineOptions,
} from './kernel/options.js';

export interface AcpiOptions extends EngineOptions {
  /** Values by path, each applied the moment that its object is created, so that module-level code sees it. */
  readonly presets?: Readonly<Record<string, AmlArgument>>;

  // Each listener can also be added with a method of `Acpi`. One that is given here sees the boot as well.
  readonly onTrace?: TraceListener;
  /** What `onTrace` hears. */
  readonly trace?: TraceOptions;
  readonly onAccess?: AccessListener;
  readonly onNotify?: NotifyListener;
  readonly onDebug?: DebugListener;
  readonly onDelay?: DelayListener;
  readonly onFatal?: FatalListener;
  readonly onException?: ExceptionListener;
  readonly onDiagnostic?: DiagnosticListener;
  readonly onGuess?: GuessListener;
}

/** How a copy differs from its original. `presets` add to the original's, and other options take their place. */
export interface CopyOptions extends EngineOptions, Pick<AcpiOptions, 'presets'> {
  /** Lowers `limits.steps`, for code that a wrong value may send into an endless loop. */
  readonly maxSteps?: number;
  /** Leaves out the mocks. A replaced method counts as firmware. */
  readonly firmwareOnly?: boolean;
  /** Analyses the tables anew, which is slower, but also covers those that only the copy loads. */
  readonly ownAnalysis?: boolean;
  /** The option `guess` takes the settings among these, and makes no search of its own. */
  readonly guessed?: readonly Guess[] | undefined;
}

export function optionsForCopy({ options, limits, osi }: Kernel, changes: CopyOptions): AcpiOptions {
  const { presets }: AcpiOptions = options;
  const allPresets = [presets, changes.presets].flatMap((some) => Object.entries(some ?? {}));
  return {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !/^on[A-Z]/.test(name))),
    memory: undefined,
    overrideTable: undefined,
    simulate: true,
    clock: 'virtual',
    osi,
    ...changes,
    limits: { ...limits, steps: Math.min(limits.steps, changes.maxSteps ?? Infinity), ...changes.limits },
    presets: Object.fromEntries(allPresets.map(([path, value]) => [canonicalPath(path), value])),
  };
}

type Check = (name: string, value: unknown) => unknown;

function oneOf(...choices: unknown[]): Check {
  return (name, value) => checkChoice(name, value, choices);
}

const isBoolean = oneOf(true, false);

const CHECKS: Readonly<Record<keyof AcpiOptions, Check>> = {
  fill: (name, value) =>
    typeof value === 'function' || checkNumber(`${name}, unless a function,`, value, 0xff),
  state: checkObject,
  memory: checkMemory,
  simulate: isBoolean,
  dialect: oneOf(...Object.keys(DIALECTS)),
  guess: isBoolean,
  strict: isBoolean,
  repair: isBoolean,
  moduleLevelCode: oneOf('in-place', 'deferred'),
  earlyEcReg: isBoolean,
  linuxHandlers: isBoolean,
  osi: checkStrings,
  clock: oneOf('virtual', 'real'),
  limits: checkLimits,
  keepOrder: isBoolean,
  loadDynamic: isBoolean,
  loadHandle: isBoolean,
  fatal: oneOf('abort', 'continue'),
  overrideTable: checkFunction,
  presets: checkRecord,
  onTrace: checkFunction,
  trace: checkObject,
  onAccess: checkFunction,
  onNotify: checkFunction,
  onDebug: checkFunction,
  onDelay: checkFunction,
  onFatal: checkFunction,
  onException: checkFunction,
  onDiagnostic: checkFunction,
  onGuess: checkFunction,
};

export function checkOptions(options: AcpiOptions): void {
  checkKeys('options', options, Object.keys(CHECKS));
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[name as keyof AcpiOptions](`the option ${name}`, value);
  }
}

function checkMemory(name: string, memory: unknown): void {
  checkObject(name, memory);
  const methods = isMappable(memory) ? ['map', 'unmap'] : ['read', 'write'];
  for (const method of methods) checkFunction(`${name}.${method}`, Reflect.get(memory, method));
}

function checkStrings(name: string, value: unknown): void {
  const isList = Array.isArray(value) || value instanceof Set;
  if (!isList || ![...(value as Iterable<unknown>)].every((item) => typeof item === 'string')) {
    throw badArgument(name, 'an array or Set of strings', value);
  }
}

function checkLimits(name: string, limits: unknown): void {
  checkKeys(name, limits, Object.keys(DEFAULT_LIMITS));
  for (const [key, value] of Object.entries(limits as Record<string, unknown>)) {
    if (value !== undefined && !(typeof value === 'number' && value >= 0)) {
      throw badArgument(`limits.${key}`, 'a number that is not negative', value);
    }
  }
}
