// The goals that are about one object: that it exists, that it is present, and that it gives a value.
import { conditionsOf } from '../../analysis/conditions.js';
import type { Statement } from '../../analysis/statements.js';
import { AmlError } from '../../core/error.js';
import { parseHostPath } from '../../core/name.js';
import { ancestry, childOf, ROOT } from '../../core/paths.js';
import type { Steps } from '../../core/steps.js';
import { plural } from '../../core/text.js';
import { FUNCTIONING, PRESENT } from '../../events/devices.js';
import { fromHost, type AmlArgument } from '../../interpreter/values/host-values.js';
import { lasting } from '../../machine/faults/absences.js';
import type { SearchCall } from '../../machine/search/question.js';
import { hintsFor } from '../../machine/search/relevance.js';
import type { Search } from '../../machine/search/search.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import { toSolution, type Solution } from './solution.js';
import type { SolveOptions } from './solve.js';

const DEVICES: readonly OpName[] = ['Device', 'Processor', 'ThermalZone'];

export function solveExists(search: Search, path: string, options: SolveOptions): Steps<Solution> {
  return solveFor(search, path, [showing(search, path)], options);
}

export function solvePresent(search: Search, path: string, options: SolveOptions): Steps<Solution> {
  const kinds = declarationsOf(search, path).map(({ opcode }) => opcode.name);
  if (kinds.length > 0 && !kinds.some((kind) => kind === 'Alias' || DEVICES.includes(kind)))
    throw new AmlError('AE_TYPE', `${path} is not a device, a processor or a thermal zone`, { path });
  // An operating system looks below a device that is present or functioning (ACPI 6.5, 6.3.7).
  const calls = ancestry(path)
    .filter((scope) => scope !== ROOT)
    .reverse()
    .map((scope) => ({
      path: childOf(scope, '_STA'),
      expects: { statusBits: scope === path ? PRESENT : PRESENT | FUNCTIONING },
    }));
  const hasStatus = declarationsOf(search, childOf(path, '_STA')).length > 0;
  return solveFor(search, path, hasStatus ? calls : [...calls, { path }], options);
}

export function solveGives(
  search: Search,
  path: string,
  args: readonly AmlArgument[],
  value: AmlArgument,
  options: SolveOptions,
): Steps<Solution> {
  const { kernel } = search.original.copy({});
  kernel.perform('the goal', (execution) => {
    // A reference can be checked only against a booted machine.
    for (const given of [...args, value].filter(
      (item) => typeof item !== 'object' || !item || !('path' in item),
    ))
      if (!Array.isArray(given)) fromHost(execution, given, 'a value of the goal');
  });
  const count = showing(search, path).args?.length ?? 0;
  if (declarationsOf(search, path).length > 0 && args.length !== count)
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `${path} takes ${plural(count, 'argument')}, but was given ${args.length}`,
      { path },
    );
  return solveFor(
    search,
    path,
    [{ path, args: args.map((arg) => ({ value: arg })), expects: { value } }],
    options,
  );
}

function* solveFor(
  search: Search,
  path: string,
  calls: SearchCall[],
  options: SolveOptions,
): Steps<Solution> {
  const { program } = search;
  const declarations = ancestry(path)
    .reverse()
    .flatMap((scope) => declarationsOf(search, scope));
  const hints = hintsFor(program, declarations.flatMap(conditionsOf));
  // Where a name is declared on both sides of a condition, either side will do.
  const needed = hints.filter(
    (a) => !hints.some((b) => a.table === b.table && a.offset === b.offset && a.holds !== b.holds),
  );
  const answer = yield* search.find(
    {
      calls: [{ path, expects: 'exists' }, ...calls],
      hints: needed,
      constants: true,
      budget: options.budget,
    },
    options.onProgress,
  );
  if (answer.outcome !== 'impossible') return toSolution(answer);

  const { kernel } = search.original;
  const own = declarationsOf(search, path);
  const unloaded = own
    .map((declaration) => program.siteOf(declaration).table)
    .find((table) => !kernel.tables.all.some(({ label, autoload }) => label === table && autoload));
  if (unloaded !== undefined)
    return {
      outcome: 'unknown',
      reason: `${unloaded} declares ${path}, and only a later call can load that table`,
    };
  if (own.length > 0 || kernel.nodeAt(path)) return toSolution(answer);
  return { outcome: 'impossible', reason: `no table declares ${path} outside a method` };
}

/** A call that shows that the object exists. A method gets 0 for each argument. */
function showing(search: Search, path: string): SearchCall {
  const method = declarationsOf(search, path).find(({ opcode }) => opcode === OPCODES.Method);
  return { path, args: Array.from({ length: (method?.root.immediate(1) ?? 0) & 7 }, () => ({ value: 0n })) };
}

function declarationsOf({ program }: Search, path: string): Statement[] {
  return lasting(program.declarationsOf(program.root.at(parseHostPath(path))));
}
