import type { Program } from '../../analysis/program.js';
import { undeclaredNames } from '../../analysis/undeclared.js';
import { compareBytes } from '../../core/bytes.js';
import { append } from '../../core/collections.js';
import { AmlError } from '../../core/error.js';
import { canonicalPath, parseHostPath } from '../../core/name.js';
import { ancestry, lastName } from '../../core/paths.js';
import { dsdtFirst, loadsAtBoot } from '../../core/signatures.js';
import type { Execution } from '../../interpreter/execution.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Value } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { Method } from '../../namespace/objects.js';
import { ARG_COUNT, OPCODES } from '../../parser/opcodes.js';
import type { Instance } from '../instance.js';
import type { MockFunction } from './mocks.js';
import { standIn, StandIn } from './stand-ins.js';

export type BootMock = AmlArgument | MockFunction | StandIn;

/** A table that was compiled from the test's own source. */
export interface SourceTable {
  readonly bytes: Uint8Array;
  /** The scope that the test named, for a fragment. */
  readonly scope: string | undefined;
  /** How many arguments the source passes to a name, if it calls it. AML does not record that. */
  readonly argumentCount: (name: string) => number | undefined;
}

export interface SupplyRequest {
  readonly sources: readonly SourceTable[];
  readonly presets: readonly string[];
  readonly mocks: Readonly<Record<string, BootMock>>;
}

/** Gives installed tables the objects that they use but do not declare, and applies mocks while they load. */
export class Supplies {
  /** What is to be done once a table has declared a path. */
  private readonly waiting = new Map<string, ((execution: Execution) => void)[]>();
  private readonly unapplied = new Set<string>();
  /** The objects that were added only for a preset. */
  private readonly provisional: Node[] = [];
  private readonly kernel: Kernel;

  constructor(
    private readonly instance: Instance,
    private readonly request: SupplyRequest,
  ) {
    this.kernel = instance.kernel;
  }

  beforeLoad(): void {
    const { sources, presets, mocks } = this.request;
    const scopes = sources.flatMap(({ scope }) => (scope === undefined ? [] : canonicalPath(scope)));
    const mocked = new Map<string, BootMock>();
    for (const [written, mock] of Object.entries(mocks)) {
      const path = canonicalPath(written);
      if (mocked.has(path)) throw new AmlError('AE_BAD_PARAMETER', `${path} has two mocks`, { path });
      mocked.set(path, mock);
      this.unapplied.add(path);
    }
    if (scopes.length + mocked.size === 0 && (sources.length === 0 || presets.length === 0)) return;

    const program = this.analyse();
    const exists = (path: string) => isDeclared(program, path) || this.kernel.nodeAt(path) !== undefined;
    const additions = new Map([...mocked].filter(([path]) => !exists(path)));
    // A misspelt path must not add a name quietly, so only what the code mentions is added.
    const labels = this.labelsOf(additions.size > 0 ? undefined : sources);
    const mentioned = new Set(
      undeclaredNames(program, labels).flatMap(({ paths }) => paths.flatMap(ancestry)),
    );
    for (const path of additions.keys())
      if (!mentioned.has(path) && !lastName(path).startsWith('_')) additions.delete(path);
    const required = new Set([...additions.keys(), ...scopes].flatMap(ancestry));
    for (const path of presets.map(canonicalPath))
      if (mentioned.has(path) && !exists(path) && !additions.has(path)) additions.set(path, 0);
    for (const path of scopes) if (!additions.has(path)) additions.set(path, standIn.device());

    const add = (execution: Execution, path: string) => {
      for (const step of ancestry(path).reverse()) {
        if (this.kernel.nodeAt(step)) continue;
        if (isDeclared(program, step)) {
          append(this.waiting, step, (later) => add(later, path));
          return;
        }
        const { namespace, onDeclared } = this.kernel.interpreter;
        const node = namespace.declare(namespace.root, parseHostPath(step), namespace.system);
        node.object = this.placeholder(program, node, additions.get(step) ?? standIn.device());
        if (!required.has(step)) this.provisional.push(node);
        onDeclared?.(execution, node);
      }
    };
    this.instance.presets.watch((execution, { path }) => {
      const actions = this.waiting.get(path) ?? [];
      this.waiting.delete(path);
      for (const action of actions) action(execution);
    });
    for (const [path, mock] of mocked) {
      const apply = () => {
        if (!(mock instanceof StandIn)) this.instance.mocks.add(path, mock, {});
        this.unapplied.delete(path);
      };
      if (mock instanceof StandIn && exists(path))
        throw new AmlError('AE_ALREADY_EXISTS', `${path} is declared, so it takes no stand-in`, { path });
      if (this.kernel.nodeAt(path)) apply();
      else append(this.waiting, path, apply);
    }
    this.kernel.perform('supplying names', (execution) => {
      for (const path of additions.keys()) add(execution, path);
    });
  }

  /** Reports each mock that found no use, and each name that a fragment uses and nothing supplies. */
  afterBoot(): void {
    const { diagnostics } = this.kernel;
    this.waiting.clear();
    if (this.provisional.length > 0)
      this.kernel.tables.listeners.add(({ kind }) => kind === 'load' && this.giveWay());
    for (const path of this.unapplied)
      diagnostics.reportMissing(path, `the mock ${path} matches no object, and no name that the code uses`);

    const fragments = this.request.sources.filter(({ scope }) => scope !== undefined);
    if (fragments.length === 0) return;
    const program = this.analyse();
    const reported = new Set(
      diagnostics.list.flatMap(({ code, path }) =>
        code === 'AE_NOT_FOUND' && path ? [path, lastName(path)] : [],
      ),
    );
    for (const { entry, statement, paths } of undeclaredNames(program, this.labelsOf(fragments))) {
      // Code that asks CondRefOf can do without the name.
      if (statement.root.opcode === OPCODES.External || entry.probed) continue;
      // A failed search is reported under the scope that it started in, which differs from one use to the next.
      if (reported.has(paths.length > 1 ? entry.name : entry.path)) continue;
      reported.add(entry.path).add(entry.name);
      const name = paths.length > 1 && !entry.external ? entry.name : entry.path;
      const user = program.siteOf(statement).path;
      diagnostics.reportMissing(entry.path, `${user} uses ${name}, which no table, preset or mock supplies`);
    }
  }

  /** A preset may be meant for a table that the test loads later, and that table's own declaration then wins. */
  private giveWay(): void {
    const program = this.analyse();
    for (const node of this.provisional)
      if (isDeclared(program, node.path)) this.kernel.interpreter.namespace.remove(node);
  }

  /** The object that a preset or a mock then replaces. It settles whether the name is a method. */
  private placeholder(program: Program, node: Node, given: BootMock): Value {
    if (given instanceof StandIn) return given.make(node);
    const count =
      program.root.at(parseHostPath(node.path)).external?.argumentCount ??
      this.request.sources
        .map((source) => source.argumentCount(lastName(node.path)))
        .find((n) => n !== undefined) ??
      (typeof given === 'function' ? given.length : undefined);
    return count === undefined ? 0 : new Method(node, Math.min(count, ARG_COUNT), () => 0);
  }

  /** The kernel's own analysis is not used, since it would not see the objects that are added afterwards. */
  private analyse(): Program {
    return this.kernel.programs.readApart(this.tables(), 'all');
  }

  private tables() {
    return this.kernel.tables.all
      .filter(({ signature, autoload, loaded }) => loaded || (autoload && loadsAtBoot(signature)))
      .sort(dsdtFirst);
  }

  /** Without `sources`, gives the labels of all tables. */
  private labelsOf(sources: readonly SourceTable[] | undefined): Set<string> {
    const isSource = (bytes: Uint8Array) =>
      sources?.some((source) => compareBytes(source.bytes, bytes) === 0);
    const tables = this.tables().filter((table) => isSource(this.kernel.tables.copy(table)) ?? true);
    return new Set(tables.map(({ label }) => label));
  }
}

function isDeclared(program: Program, path: string): boolean {
  return program.root.at(parseHostPath(path)).declared !== undefined;
}
