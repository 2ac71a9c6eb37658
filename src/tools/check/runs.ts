import type { AmlError, CallSite, Diagnostic } from '../../core/error.js';
import { lastName } from '../../core/paths.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import type { SearchArgument } from '../../machine/search/question.js';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import type { RuleContext } from './context.js';

/** An object that an operating system evaluates. The arguments are among those that it may pass. */
export interface Call {
  readonly path: string;
  /** The last segment of the path. */
  readonly name: string;
  readonly args: readonly AmlArgument[];
  /** The same arguments, with what else they might have been. */
  readonly form?: readonly SearchArgument[];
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
  /** The method that ended without `Return`, if the result is only the last value that it worked out. */
  readonly openMethod: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly delays: readonly PlacedDelay[];
  /** How long it took on the machine's clock. */
  readonly milliseconds: number;
  /** The fields that it read and whose real values are unknown. */
  readonly dependsOn: readonly string[];
}

/** Puts first the runs that take the fewest arguments and unknown values. */
export function byAssumptions(a: CheckRun, b: CheckRun): number {
  return a.args.length + a.dependsOn.length - b.args.length - b.dependsOn.length;
}

/** The most runs that one method gets. */
const MAX_CALLS = 48;

/** Lists the calls of each predefined object, whether it is a method or data. A method may get several. */
export function callsOf(context: RuleContext): Call[] {
  const { entries } = context;
  return entries.paths().flatMap((path) => {
    const name = lastName(path);
    const object = getFollowingAlias(context.acpi.namespace, path);
    if (!object || !predefinedName(name)) return [];
    const forms = entries.of(path, object.method?.argumentCount ?? 0).flatMap(({ args }) => {
      const [first] = args;
      // The first argument chooses what is done: an event, a sleep state or an address space.
      return first?.among && name !== '_BCM'
        ? first.among.map((value) => args.with(0, { ...first, value }))
        : [args];
    });
    const method = forms.length > MAX_CALLS && context.declarationOf(object.path);
    if (method) context.giveUp(method, 'it was run with only some of its arguments');
    return forms
      .slice(0, MAX_CALLS)
      .map((form) => ({ path, name, form, args: form.map(({ value }) => value) }));
  });
}
