import type { AmlError, CallSite, Diagnostic } from '../../core/error.js';
import { lastName } from '../../core/paths.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import { OPCODES } from '../../parser/opcodes.js';
import { EntryCalls } from '../solve/entries.js';
import { functionsOf } from './comparisons.js';
import type { RuleContext } from './context.js';

/** An object that an operating system evaluates. The arguments are among those that it may pass. */
export interface Call {
  readonly path: string;
  /** The last segment of the path. */
  readonly name: string;
  readonly args: readonly AmlArgument[];
}

/** The delays of one statement, in microseconds. */
export interface PlacedDelay {
  readonly site: CallSite | undefined;
  readonly longest: number;
  readonly total: number;
}

/** What came of a call, made in the state that the boot left. */
export interface CheckRun extends Call {
  readonly result: AmlValue | undefined;
  readonly error: AmlError | undefined;
  /** Whether the method ended without `Return`, so that a result is only the last value that it worked out. */
  readonly lacksReturn: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly delays: readonly PlacedDelay[];
  /** How long it took on the machine's clock. */
  readonly milliseconds: number;
  /** The fields that it read and whose real values are unknown. */
  readonly dependsOn: readonly string[];
}

/** The most runs that one method gets. */
const MAX_CALLS = 48;

/** Lists the calls of each predefined object, whether it is a method or data. A method may get several. */
export function callsOf(context: RuleContext): Call[] {
  const entries = new EntryCalls(context.acpi);
  return entries.paths().flatMap((path) => {
    const name = lastName(path);
    const object = getFollowingAlias(context.acpi.namespace, path);
    if (!object || !predefinedName(name)) return [];
    const count = object.method?.argumentCount ?? 0;
    const method = count > 0 ? context.declarationOf(object.path) : undefined;
    const onLimit = () => method && context.giveUp(method, 'it was run with only some of its arguments');
    const sets = entries.of(path, count).flatMap(({ args }) => {
      const usual = args.map(({ value }) => value);
      if (name === '_DSM' && method?.opcode === OPCODES.Method) {
        const functions = functionsOf(method, context.program, onLimit);
        return [usual, ...functions.map((given) => usual.map((value, index) => given[index] ?? value))];
      }
      // The first argument chooses what is done: an event, a sleep state or an address space.
      return args[0]?.among && name !== '_BCM' ? args[0].among.map((value) => usual.with(0, value)) : [usual];
    });
    if (sets.length > MAX_CALLS) onLimit();
    return sets.slice(0, MAX_CALLS).map((args) => ({ path, name, args }));
  });
}
