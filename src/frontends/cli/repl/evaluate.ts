import { AmlError, type AmlArgument, type AmlValue, type NodeType } from '../../../index.js';
import { parseExpression, parseValue } from '../../text/expression.js';
import { showNamespace } from '../../text/listings/namespace.js';
import { printResult } from '../actions/eval.js';
import type { ReplTask } from './debug/debugging.js';
import { isContainer } from './scope.js';
import type { Session } from './session.js';

const WITHOUT_VALUE: readonly NodeType[] = ['Mutex', 'Event', 'OperationRegion'];

/** `PATH`, or `PATH (ARG, ...)`. */
export async function evaluate(session: Session, text: string, signal: AbortSignal): Promise<void> {
  const { scope, debugging } = session;
  // A path with no name in it is not an expression, but it does name a scope.
  const { path, args } = /^\^+$/.test(text) ? { path: text, args: [] } : parseExpression(text);
  const node = scope.resolve(path);
  const hasValue = !isContainer(node) && !WITHOUT_VALUE.includes(node.type);
  if (!hasValue && args.length === 0) {
    describe(session, text, node.path);
    return;
  }
  if (node.method) debugging.lastTarget = text;
  await debugging.perform(evaluation(session, text), signal);
}

export function evaluation({ acpi, scope, out }: Session, text: string): ReplTask<AmlValue | undefined> {
  const { path: typed, args } = parseExpression(text);
  const { path } = scope.resolve(typed);
  const given = args.map((value) => scope.resolveReferences(value));
  return {
    run: (signal) => acpi.evaluateAsync(path, ...given, { signal }),
    show: (result) => printResult(out, text, path, result),
  };
}

/** `PATH = VALUE`. The target is not read back, since reading a register can change it. */
export async function assign(session: Session, text: string, signal: AbortSignal): Promise<void> {
  const { acpi, scope, out } = session;
  const start = text.indexOf('=') + 1;
  const { path, method } = scope.resolve(text.slice(0, start - 1).trim());
  if (method) throw new AmlError('AE_TYPE', `${path} is a method; to call it, write ${path} (ARG, ...)`);
  // The padding keeps the column of a syntax error right.
  const source = scope.resolveReferences(parseValue(text.slice(start).padStart(text.length)));
  await acpi.writeAsync(path, await valueOf(session, source, signal), { signal });
  if (out.json) printResult(out, text, path, undefined);
}

/** As in ASL, `A = B` stores the value of B. */
async function valueOf({ acpi }: Session, source: AmlArgument, signal: AbortSignal): Promise<AmlArgument> {
  if (typeof source !== 'object' || !('path' in source)) return source;
  const value = await acpi.evaluateAsync(source.path, { signal });
  if (value === undefined) throw new AmlError('AE_AML_NO_RETURN_VALUE', `${source.path} gave no value`);
  return value;
}

function describe({ acpi, out }: Session, text: string, path: string): void {
  if (out.json) printResult(out, text, path, { path });
  else showNamespace(acpi, out, { path, depth: 1 });
}
