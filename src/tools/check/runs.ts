import type { AmlError, CallSite, Diagnostic } from '../../core/error.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import { OPCODES } from '../../parser/opcodes.js';
import { argumentsFor } from './arguments.js';
import type { RuleContext } from './context.js';

/** An object that an operating system evaluates. The arguments are made up. */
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
  readonly diagnostics: readonly Diagnostic[];
  readonly delays: readonly PlacedDelay[];
  /** How long it took on the machine's clock. */
  readonly milliseconds: number;
  /** The fields that it read and whose real values are unknown. */
  readonly dependsOn: readonly string[];
}

const EVALUATED = new Set(['Method', 'Integer', 'String', 'Buffer', 'Package', 'FieldUnit', 'BufferField']);

/** Lists the calls of each predefined object, whether it is a method or data. A method may get several. */
export function callsOf(context: RuleContext): Call[] {
  const { namespace } = context.acpi;
  return [...namespace.walk()].flatMap((node) => {
    const { path, name, table, target } = node;
    const signature = table === undefined ? undefined : predefinedName(name);
    const object = target === undefined ? node : namespace.get(target);
    if (!signature || !object || !EVALUATED.has(object.type)) return [];
    const count = object.method?.argumentCount ?? 0;
    const declaration = count > 0 ? context.declarationOf(object.path) : undefined;
    const method = declaration?.root.opcode === OPCODES.Method ? declaration : undefined;
    const onLimit = () =>
      method && context.giveUp(method, 'it was run with only some of the arguments that it tests for');
    // A method that declares more arguments than the specification gives it gets zeros for the rest.
    return argumentsFor(name, signature, method, context.program, onLimit).map((args) => ({
      path,
      name,
      args: Array.from({ length: count }, (_, index) => args[index] ?? 0),
    }));
  });
}
