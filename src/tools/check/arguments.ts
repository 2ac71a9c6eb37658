import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { UUID_SIZE } from '../../core/identifiers.js';
import { ROOT } from '../../core/paths.js';
import { Space } from '../../core/spaces.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import type { Signature, ValueType } from '../../namespace/signature.js';
import { comparisonsOf, type Comparison } from './comparisons.js';

type MadeUpArguments = readonly AmlArgument[];

/** The most runs that one method gets. */
const MAX_CALLS = 48;

/** Long enough for the fields that methods lay over a resource template or a request. */
const REQUEST = new Uint8Array(256);

const MADE_UP: Readonly<Record<ValueType, AmlArgument>> = {
  Integer: 1,
  String: '',
  Buffer: REQUEST,
  // A Buffer also serves where the code expects an Integer.
  Package: [REQUEST, REQUEST, REQUEST, REQUEST],
  Reference: { path: ROOT },
};

/** The arguments of the names for which a value of the right type is not enough. */
const USUAL: Readonly<Record<string, MadeUpArguments>> = {
  _DSM: [new Uint8Array(UUID_SIZE), 1, 0, []],
  // Most interfaces have three words of capabilities, but the buffer has room for the five of CXL.
  _OSC: [new Uint8Array(UUID_SIZE), 1, 3, new Uint8Array(20)],
  // A revision, a count, and that many words of capabilities.
  _PDC: [Uint8Array.of(1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0)],
  _PTS: [3],
  _REG: [Space.EmbeddedControl, 1],
  _WAK: [3],
};

/** These choose what to do by their first argument: a block, an event, a sleep state or an address space. */
const SELECTING = ['_DDC', '_EVT', '_PTS', '_REG', '_WAK', '_WED'];

/**
 * Lists the sets of arguments to run a predefined method with. After the usual set come the values that the
 * method's own code tests for, such as each UUID of a `_DSM` with each of its function indexes. `onLimit` is
 * called if some are left out.
 */
export function argumentsFor(
  name: string,
  signature: Signature,
  method: Statement | undefined,
  program: Program,
  onLimit?: () => void,
): MadeUpArguments[] {
  const usual = USUAL[name] ?? signature.arguments.map((type) => MADE_UP[type]);
  if (!method) return [usual];
  const testsOf = (argument: number) => comparisonsOf(method, argument, program, onLimit);
  const sets = [usual];
  if (SELECTING.includes(name)) {
    for (const value of integersIn(testsOf(0)))
      if (Number(value) !== usual[0]) sets.push(usual.with(0, value));
  } else if (name === '_DSM' || name === '_OSC') {
    const uuids = testsOf(0)
      .filter(({ value }) => value instanceof Uint8Array && value.length === UUID_SIZE)
      .slice(0, MAX_CALLS);
    const [revisions, functions] = [testsOf(1), testsOf(2)];
    for (const uuid of uuids) {
      const [revision = 1] = integersIn(under(uuid, revisions, uuids));
      const args = usual.with(0, uuid.value).with(1, revision);
      sets.push(args);
      if (name === '_OSC') continue;
      for (const index of integersIn(under(uuid, functions, uuids)))
        if (index !== 0n) sets.push([uuid.value, revision, index, MADE_UP.Package]);
    }
  }
  if (sets.length > MAX_CALLS) onLimit?.();
  return sets.slice(0, MAX_CALLS);
}

/** Keeps the comparisons in the branch of one UUID, and those that are in the branch of none. */
function under(
  uuid: Comparison,
  comparisons: readonly Comparison[],
  uuids: readonly Comparison[],
): Comparison[] {
  return comparisons.filter(
    ({ within }) => within.has(uuid.statement) || !uuids.some(({ statement }) => within.has(statement)),
  );
}

function integersIn(comparisons: readonly Comparison[]): bigint[] {
  return [...new Set(comparisons.flatMap(({ value }) => value).filter((value) => typeof value === 'bigint'))];
}
