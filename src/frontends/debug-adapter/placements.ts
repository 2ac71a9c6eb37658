// How each kind of the protocol's breakpoints becomes one of the debugger's.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { checkChoice } from '../../core/arguments.js';
import { canonicalPath } from '../../core/name.js';
import { printable } from '../../core/text.js';
import { parseSpace } from '../text/spaces.js';
import { refusal, type RequestArguments } from './arguments.js';
import type { BreakpointPlacer } from './breakpoints.js';

export const FILTERS: DebugProtocol.ExceptionBreakpointsFilter[] = [
  {
    filter: 'error',
    label: 'AML errors',
    description: 'Stops at an error, before the frames unwind',
    default: true,
    supportsCondition: true,
    conditionDescription: 'A status such as AE_NOT_FOUND, or an expression',
  },
  { filter: 'BreakPoint', label: 'BreakPoint statements', default: true, supportsCondition: true },
];

export const ACCESS_TYPES = ['read', 'write', 'readWrite'] as const;

/** A range of hardware, such as `io:0x80` or `SystemMemory:0x1000:4`. */
export const ADDRESS = /^(\w+):(0x[\da-f]+|\d+)(?::(\d+))?$/i;

/** `firstLine` is the number that the editor gives to the first line. */
export function atLine(
  source: RequestArguments,
  given: RequestArguments,
  firstLine: number,
): BreakpointPlacer {
  const line = given.count('line') + 1 - firstLine;
  const condition = conditionOf(given);
  return ({ sources, launch, acpi }) => {
    const file = sources.find(source);
    const stops = sources.listings.stopsFor({ file, line });
    if (!stops[0]) throw refusal('there is no statement on this line');
    const requests = stops
      .filter(
        ({ table, method }) =>
          method !== undefined || !launch.machine.boot || !acpi.tables.find(table)?.loaded,
      )
      .map(({ table, offset }) => ({ kind: 'statement', table, offset, condition }) as const);
    if (requests.length === 0)
      throw refusal('this line runs while its table loads; set debugBoot to stop there');
    return { requests, source: sources.of(file), line: stops[0].line - 1 + firstLine };
  };
}

export function atMethod(given: RequestArguments): BreakpointPlacer {
  const name = given.string('name').trim();
  const condition = conditionOf(given);
  return ({ booted: { namespace } }) => {
    const requests = [{ kind: 'method', path: name, condition }] as const;
    const node = getFollowingAlias(namespace, name);
    // It is set even so, since a table that loads later may declare the method.
    if (!node) return { requests, verified: false, message: `${canonicalPath(name)} does not exist yet` };
    if (!node.method) throw refusal(`${node.path} is not a method: its type is ${node.type}`);
    return { requests };
  };
}

export function atData(given: RequestArguments): BreakpointPlacer {
  const id = given.string('dataId');
  const type = checkChoice('accessType', given.string('accessType', 'write'), ACCESS_TYPES);
  const rest = { on: type === 'readWrite' ? 'access' : type, condition: conditionOf(given) } as const;
  return () => {
    const [, space, address, length = '1'] = ADDRESS.exec(id) ?? [];
    if (space === undefined || address === undefined)
      return { requests: [{ kind: 'name', path: id, ...rest }] };
    const range = { space: parseSpace(space), address: BigInt(address), length: Number(length) };
    return { requests: [{ kind: 'address', ...range, ...rest }] };
  };
}

export function atException(filter: string, given?: RequestArguments): BreakpointPlacer {
  const condition = given && conditionOf(given);
  if (filter === 'BreakPoint') return () => ({ requests: [{ kind: filter, condition }] });
  if (filter !== 'error')
    throw refusal(`there is no exception filter "${printable(filter)}"; use error or BreakPoint`);
  return () => ({
    requests: [
      { kind: filter, ...(/^AE_\w{2,}$/.test(condition ?? '') ? { code: condition } : { condition }) },
    ],
  });
}

function conditionOf(given: RequestArguments): string | undefined {
  return given.string('condition', '').trim() || undefined;
}
