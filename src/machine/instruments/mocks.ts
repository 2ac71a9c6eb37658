import { badArgument, checkFunction, checkKeys, checkNumber } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { canonicalPath, parseHostPath, type NamePath } from '../../core/name.js';
import type { Execution } from '../../interpreter/execution.js';
import { checkFits } from '../../interpreter/fields/override.js';
import { fromHost, type AmlArgument, type AmlValue } from '../../interpreter/values/host-values.js';
import type { Kernel } from '../kernel/kernel.js';
import { AmlBuffer, describeType, isData, type Value } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { BufferField, FailedField, FieldUnit, Method, type FieldOverride } from '../../namespace/objects.js';
import { externalArgumentCount } from '../../parser/external.js';
import { ARG_COUNT } from '../../parser/opcodes.js';

/** Gets a method's arguments as `AmlValue`s. Under `evaluateAsync` it may return a promise. */
export type MockFunction = { bivariant(...args: AmlValue[]): unknown }['bivariant'];

export interface MockOptions {
  /**
   * The argument count of a method that no table defines. Default: what an `External` says, else the
   * function's `length`.
   */
  readonly argumentCount?: number | undefined;
  /** Receives what AML writes to a mocked field, in place of the hardware. */
  readonly onWrite?: ((value: AmlValue) => unknown) | undefined;
}

/** Call it to undo the mock. */
export interface Mock {
  (): void;
  /** The arguments of each call of the method. A read of a field, or of a name mocked by a function, has none. */
  readonly calls: readonly (readonly AmlValue[])[];
}

/** A mock that is no function, so that it can be made again on a copy without calling the host. */
export interface ValueMock extends Pick<MockOptions, 'argumentCount'> {
  readonly path: string;
  readonly value: AmlArgument;
  readonly afterBoot: boolean;
}

/** What a node is bound to: its object and, for a field, any override of its value. */
interface Binding {
  readonly object: Value;
  readonly override?: FieldOverride | undefined;
  readonly request?: ValueMock | undefined;
}

/** The mocks on one node, oldest first, and what was there before. Without `real`, the first mock added the node. */
interface Stack {
  readonly real: Binding | undefined;
  readonly mocks: readonly Binding[];
}

/** Puts the host's values and functions in the place of objects. */
export class Mocks {
  /** Hears of each call of a function that the host gave, whose state no snapshot holds. */
  onFunctionCall: ((path: string) => void) | undefined = undefined;
  private stacks = new Map<Node, Stack>();

  constructor(private readonly kernel: Kernel) {}

  add(written: string, given: AmlArgument | MockFunction, options: MockOptions): Mock {
    const path = canonicalPath(written);
    checkKeys('the options', options, ['argumentCount', 'onWrite']);
    if (options.onWrite !== undefined) checkFunction('onWrite', options.onWrite);
    const { interpreter, initialized: afterBoot } = this.kernel;
    const request =
      typeof given === 'function'
        ? undefined
        : { path, value: given, argumentCount: options.argumentCount, afterBoot };
    const calls: AmlValue[][] = [];
    const answer = (...args: unknown[]) => {
      if (!this.kernel.muting.on) calls.push(args as AmlValue[]);
      if (typeof given === 'function') this.onFunctionCall?.(path);
      return typeof given === 'function' ? given(...(args as AmlValue[])) : given;
    };
    const install = (execution: Execution) => {
      const value =
        typeof given === 'function' ? undefined : fromHost(execution, given, `the mock of ${path}`);
      const found = interpreter.namespace.lookUp(path);
      if (found)
        return this.push(found, { ...this.bindingFor(found, value, answer, options), request }, true);
      refuseOnWrite(path, options.onWrite);
      const name = parseHostPath(path);
      const count = this.argumentCount(name, given, options);
      const owner = { nodes: [], table: undefined, closed: false };
      const node = interpreter.namespace.declare(interpreter.namespace.root, name, owner);
      const object =
        value !== undefined && count === undefined ? value : new Method(node, count ?? 0, answer);
      return this.push(node, { object, request }, false);
    };
    return Object.assign(this.kernel.perform('a mock', install), { calls });
  }

  /** Puts a method in a node's place. It stacks with the node's mocks, and is removed and saved as they are. */
  cover(node: Node, method: Method): () => void {
    return this.push(node, { object: method }, true);
  }

  /** Lists every object that removing a mock could put back into the namespace. */
  objects(): Value[] {
    return [...this.stacks.values()].flatMap(({ real, mocks }) =>
      [real ?? [], mocks].flat().map(({ object }) => object),
    );
  }

  values(): ValueMock[] {
    return [...this.stacks.values()].flatMap(({ mocks }) => mocks.flatMap(({ request }) => request ?? []));
  }

  save(): () => void {
    const stacks = new Map(this.stacks);
    return () => {
      this.stacks = new Map(stacks);
    };
  }

  private bindingFor(
    node: Node,
    value: Value | undefined,
    answer: (...args: unknown[]) => unknown,
    { onWrite, argumentCount }: MockOptions,
  ): Binding {
    const { object } = this.stacks.get(node)?.real ?? node;
    const takes = object instanceof Method ? object.argumentCount : 0;
    if (argumentCount !== undefined && checkNumber('argumentCount', argumentCount, ARG_COUNT) !== takes)
      throw badArgument(
        'argumentCount',
        `left out, since ${node.path} exists and takes ${takes}`,
        argumentCount,
      );
    if (!(object instanceof FieldUnit)) refuseOnWrite(node.path, onWrite);
    if (
      value !== undefined &&
      (object instanceof BufferField || (object instanceof FieldUnit && !isReply(object, value)))
    )
      checkFits(this.kernel.interpreter, object, value);
    if (object instanceof FieldUnit) {
      return {
        object,
        override: { source: answer, takesWrites: false, sink: onWrite as FieldOverride['sink'] },
      };
    }
    if (object instanceof Method) return { object: new Method(node, object.argumentCount, answer) };
    if (isData(object) || object instanceof BufferField || object instanceof FailedField)
      return { object: value ?? new Method(node, 0, answer) };
    throw new AmlError(
      'AE_TYPE',
      `${node.path} is ${describeType(object)}; mock a name, a field or a method`,
      { path: node.path },
    );
  }

  /** Finds the argument count for a name that a mock adds. Returns `undefined` if it is data and not a method. */
  private argumentCount(name: NamePath, given: unknown, { argumentCount }: MockOptions): number | undefined {
    if (argumentCount !== undefined) return checkNumber('argumentCount', argumentCount, ARG_COUNT);
    for (const { source } of this.kernel.loader.loaded.values()) {
      const count = externalArgumentCount(source.bytes, name);
      if (count !== undefined) return count;
    }
    return typeof given === 'function'
      ? checkNumber("the function's length", given.length, ARG_COUNT)
      : undefined;
  }

  /** Applies a mock, and returns the function that removes it. Mocks may be removed in any order. */
  private push(node: Node, mock: Binding, existed: boolean): () => void {
    const { object } = node;
    const real = existed
      ? { object, override: object instanceof FieldUnit ? object.override : undefined }
      : undefined;
    const stack = this.stacks.get(node) ?? { real, mocks: [] };
    this.stacks.set(node, { ...stack, mocks: [...stack.mocks, mock] });
    bind(node, mock);
    return () => this.remove(node, mock);
  }

  private remove(node: Node, mock: Binding): void {
    const stack = this.stacks.get(node);
    if (!stack?.mocks.includes(mock)) return;
    const mocks = stack.mocks.filter((other) => other !== mock);
    if (mocks.length > 0) this.stacks.set(node, { ...stack, mocks });
    else this.stacks.delete(node);
    const binding = mocks.at(-1) ?? stack.real;
    if (!binding) this.kernel.interpreter.namespace.remove(node);
    else if (stack.mocks.at(-1) === mock) bind(node, binding);
  }
}

/** Whether `value` is the reply of a bus field. Such a field's length counts commands, so any reply fits it. */
export function isReply(field: FieldUnit, value: Value): value is AmlBuffer {
  return value instanceof AmlBuffer && field.access.messages !== undefined;
}

function refuseOnWrite(path: string, onWrite: MockOptions['onWrite']): void {
  if (onWrite)
    throw new AmlError('AE_BAD_PARAMETER', `onWrite is for a field of a region, and ${path} is none`, {
      path,
    });
}

function bind(node: Node, { object, override }: Binding): void {
  node.object = object;
  if (object instanceof FieldUnit) object.override = override;
}
