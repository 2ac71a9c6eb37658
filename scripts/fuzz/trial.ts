// Runs one input, and throws if the engine breaks a promise.
import assert from 'node:assert/strict';
import { Acpi } from '../../src/machine/acpi.js';
import { NamespaceView } from '../../src/machine/views/namespace-view.js';
import { TablesView } from '../../src/machine/views/tables-view.js';
import { check } from '../../src/tools/check/index.js';
import { AmlError } from '../../src/core/error.js';
import { isLimit } from '../../src/core/limits.js';
import { toSegment } from '../../src/core/name.js';
import type { Procedure } from '../../src/interpreter/threads/procedure.js';
import type { AmlArgument } from '../../src/interpreter/values/host-values.js';
import { initialize } from '../../src/machine/boot/initialize.js';
import type { KernelOptions } from '../../src/machine/kernel/options.js';
import type { Node } from '../../src/namespace/node.js';
import { Method, type MethodBody } from '../../src/namespace/objects.js';
import type { TableInput } from '../../src/tables/files/input.js';
import { installDamagedArchive } from './archive.js';
import { makeInput, type Kind } from './inputs.js';
import { checkDamagedLog } from './log.js';
import { HostFault, Machine } from './machine.js';
import { readDamagedMof } from './mof.js';
import { Random } from './random.js';
import { checkReferences } from './references.js';
import type { Tree } from './tree.js';
import * as aml from '../../tests/support/aml.js';

const MOST_EVALUATIONS = 8;
/** A check boots several copies, so it takes many times as long as the rest of a trial. */
const CHECK_EVERY = 4;
const PROBE = aml.encode([aml.store(40, aml.local(0)), aml.ret(aml.op('Add', aml.local(0), 2))]);
const PROBE_BODY: MethodBody = {
  source: { label: 'probe', bytes: PROBE },
  offset: 0,
  start: 0,
  end: PROBE.length,
};

/** How often each kind of input was tried, and each outcome seen. */
export class Tally {
  readonly inputs = new Map<Kind, number>();
  readonly outcomes = new Map<string, number>();

  static add<Key>(counts: Map<Key, number>, key: Key): void {
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
}

export async function runTrial(seed: number, corpus: readonly Tree[], tally: Tally): Promise<void> {
  // The MOF has its own generator, so that it does not change the tables that a seed gives.
  if (seed % 8 === 0) await outcomeOf(() => readDamagedMof(new Random(seed)));
  const random = new Random(seed);
  const { kind, files } = makeInput(random, corpus);
  Tally.add(tally.inputs, kind);
  if (seed % 16 === 1) await outcomeOf(() => checkDamagedLog(new Random(seed), { kind, files }));
  if (seed % 8 === 3) await outcomeOf(() => installDamagedArchive(new Random(seed), { kind, files }));
  const machine = new Machine(random);
  const { kernel } = machine;
  const { interpreter, loader } = kernel;
  const { namespace } = interpreter;
  // In no scope, so that no input can replace it.
  const probe = namespace.add(namespace.root, toSegment('PROB'), namespace.system);
  probe.object = new Method(probe, 0, PROBE_BODY);
  namespace.remove(probe);

  async function attempt(action: () => unknown): Promise<boolean> {
    const code = await outcomeOf(action);
    Tally.add(tally.outcomes, code);
    machine.checkAtRest();
    if (code === 'AE_OK') return true;
    const next = await outcomeOf(async () =>
      assert.equal(await machine.run(interpreter.evaluate(probe)), 42n),
    );
    // Memory that the input has filled stays full.
    if (next !== 'AE_OK' && next !== 'AE_NO_MEMORY')
      assert.fail(`after ${code}, the next evaluation gave ${next}`);
    return false;
  }
  const run = (procedure: Procedure<unknown>) => attempt(() => machine.run(procedure));

  if (!(await attempt(() => new TablesView(kernel).install(files)))) return;
  if (seed % CHECK_EVERY === 0) await outcomeOf(() => checkTables(files, kernel.options));
  await run(machine.load());
  await run(initialize(kernel));
  for (const node of chooseNodes(random, namespace.root.subtree())) {
    const { object } = node;
    const count = object instanceof Method ? object.argumentCount : 0;
    const args = Array.from({ length: count }, () => makeArgument(random));
    const writes = !(object instanceof Method) && random.oneIn(3);
    await run(writes ? interpreter.write(node, makeArgument(random)) : interpreter.evaluate(node, args));
  }
  for (const { path } of new NamespaceView(namespace).walk()) assert(path.startsWith('\\'));
  checkReferences(kernel, random);
  for (const index of [...loader.loaded.keys()]) await run(loader.unload(index));
  machine.checkEmpty();
  for (const { message } of kernel.diagnostics.list) checkMessage(message);
}

/** Runs the analysis and every rule. Tables that can be installed must give findings, and never an error. */
function checkTables(files: TableInput, { dialect, fill, limits }: KernelOptions): void {
  const acpi = new Acpi({ dialect, fill, limits });
  acpi.tables.install(files);
  try {
    for (const { message } of check(acpi)) checkMessage(message);
  } catch (error) {
    // A copy that has used up its memory cannot go on.
    if (error instanceof AmlError && !isLimit(error))
      assert.fail(`check failed: ${error.stack ?? error.message}`);
    throw error;
  }
}

async function outcomeOf(action: () => unknown): Promise<string> {
  try {
    await action();
    return 'AE_OK';
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    let cause: unknown = error;
    while (cause instanceof AmlError) cause = cause.cause;
    if (cause !== undefined && !(cause instanceof HostFault)) throw cause;
    checkMessage(error.message);
    return error.code;
  }
}

function checkMessage(message: string): void {
  if (/JavaScript engine|\bundefined\b|\bNaN\b|\[object |was not mapped|\p{Cc}/u.test(message))
    assert.fail(`a bad message: ${JSON.stringify(message)}`);
}

/** Methods first, in their order, since a fixture's often build on each other. */
function chooseNodes(random: Random, nodes: readonly Node[]): Node[] {
  const methods = nodes.filter(({ object, owner }) => object instanceof Method && owner.table !== undefined);
  const start = random.below(Math.max(1, methods.length - MOST_EVALUATIONS + 1));
  const chosen = methods.slice(start, start + MOST_EVALUATIONS);
  return [...chosen, ...random.some(3, () => random.pick(nodes)), ...chosen.slice(-1)];
}

function makeArgument(random: Random): AmlArgument {
  if (!random.oneIn(3)) return random.integer();
  return random.pick<AmlArgument>(['', '12', random.bytes(9), [1, 'a', null, [2]], { path: '\\_OS' }]);
}
