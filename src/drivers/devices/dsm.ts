import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { evaluating } from '../steps.js';
import { checkArray, checkUint64, isBytes } from '../../core/arguments.js';
import { intToBytes } from '../../core/bytes.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { encodeUuid } from '../../core/identifiers.js';
import { canonicalPath } from '../../core/name.js';
import { childOf } from '../../core/paths.js';
import { runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import { quote } from '../../core/text.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import { wrongType } from '../wrong-type.js';

/** Calls one function of a `_DSM` (ACPI 6.5, 9.1.1). `path` names the device, or the method itself. */
export function callDsm(
  acpi: Acpi,
  path: string,
  uuid: string,
  revision: number | bigint,
  functionIndex: number | bigint,
  args: readonly AmlArgument[] = [],
): AmlValue | undefined {
  return runSteps(callingDsm(acpi, path, uuid, revision, functionIndex, args));
}

export async function callDsmAsync(
  acpi: Acpi,
  path: string,
  uuid: string,
  revision: number | bigint,
  functionIndex: number | bigint,
  args: readonly AmlArgument[] = [],
  options: Cancellable = {},
): Promise<AmlValue | undefined> {
  return runStepsAsync(callingDsm(acpi, path, uuid, revision, functionIndex, args), signalOf(options));
}

export function callingDsm(
  acpi: Acpi,
  path: string,
  uuid: string,
  revision: number | bigint,
  functionIndex: number | bigint,
  args: readonly AmlArgument[],
): Steps<AmlValue | undefined> {
  const method = methodPath(acpi, path);
  checkArray('the arguments of a _DSM function', args);
  return evaluating(acpi, method, ...leadingArguments(uuid, revision, functionIndex), args);
}

/** The function indexes that function 0 reports. Empty without a `_DSM`, or when it does not know the UUID. */
export function dsmFunctions(acpi: Acpi, path: string, uuid: string, revision: number | bigint): number[] {
  return runSteps(queryingDsm(acpi, path, uuid, revision));
}

export async function dsmFunctionsAsync(
  acpi: Acpi,
  path: string,
  uuid: string,
  revision: number | bigint,
  options: Cancellable = {},
): Promise<number[]> {
  return runStepsAsync(queryingDsm(acpi, path, uuid, revision), signalOf(options));
}

export function* queryingDsm(
  acpi: Acpi,
  path: string,
  uuid: string,
  revision: number | bigint,
): Steps<number[]> {
  const method = methodPath(acpi, path);
  const query = leadingArguments(uuid, revision, 0);
  if (!acpi.namespace.has(method)) return [];
  const result = yield* evaluating(acpi, method, ...query, []);
  // Linux takes an Integer too, since old firmware returns one.
  const mask = typeof result === 'bigint' ? intToBytes(result, 8) : (result ?? new Uint8Array());
  if (!isBytes(mask)) throw wrongType(`the result of function 0 of ${method}`, 'a Buffer', mask, method);
  const indexes: number[] = [];
  mask.forEach((byte, at) => {
    for (let bit = 0; byte >> bit; bit++) if ((byte >> bit) & 1) indexes.push(8 * at + bit);
  });
  // A clear bit 0 means that no function is supported, whatever the other bits say.
  return indexes[0] === 0 ? indexes : [];
}

function leadingArguments(uuid: string, revision: unknown, functionIndex: unknown): AmlArgument[] {
  return [
    encodeUuid(uuid),
    checkUint64('the revision', revision),
    checkUint64('the function index', functionIndex),
  ];
}

function methodPath(acpi: Acpi, path: string): string {
  checkAcpi(acpi);
  const node = acpi.namespace.get(path);
  if (!node)
    throw new AmlError('AE_NOT_FOUND', `${quote(path)} does not exist`, { path: canonicalPath(path) });
  if (node.name === '_DSM') return node.path;
  return childOf(node.target ?? node.path, '_DSM');
}
