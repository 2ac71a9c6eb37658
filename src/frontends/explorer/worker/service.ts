import { check, type Finding } from '../../../tools/check/index.js';
import { printable } from '../../../core/text.js';
import {
  Acpi,
  findReferences,
  type Diagnostic,
  type Guess,
  type NodeInfo,
  type Reference,
  type Snapshot,
  type TableInfo,
} from '../../../index.js';
import { bootWith } from '../../../machine/start.js';
import { Listings } from '../../../tools/disassembler/listings.js';
import { parseValue } from '../../text/expression.js';
import { describeNode } from '../../text/listings/namespace.js';
import { describeRoute } from '../../text/listings/references.js';
import { statementAt } from '../../text/sites.js';
import { formatBrief } from '../../text/values.js';
import { LICENCE_TABLES, type PageLaunch } from '../contents.js';
import { packNames, type PackedNames } from '../packed-names.js';
import { describeDevices, type DeviceSummary } from './devices.js';
import { locate, type CodePosition, type CodeTarget } from './locate.js';
import type { WorkerProgress } from './main.js';
import { recordRun, type RecordedRun } from './run.js';
import { solveForPage, type PageGoal, type ShownSolution } from './solve.js';

const STAGES = {
  boot: 'Booting',
  analyse: 'Reading the code',
  run: 'Running methods',
  conclude: 'Concluding',
  search: 'Searching for runs that show the faults',
};
const MAX_STATEMENT_LENGTH = 200;

export interface TreeNode extends NodeInfo {
  readonly detail: string;
}

/** The machine as it is now. */
export interface Overview {
  readonly nodes: readonly TreeNode[];
  readonly tables: readonly TableInfo[];
  readonly guesses: readonly Guess[];
  readonly diagnostics: readonly Pick<Diagnostic, 'message' | 'callChain' | 'dependsOn'>[];
}

/** A table as ASL. */
export interface PackedListing {
  readonly text: string;
  readonly names: PackedNames;
}

export interface ShownReference extends Reference {
  readonly statement: string;
  readonly route: string;
}

/** The methods and scopes that name a field. */
export interface Users {
  readonly readers: readonly string[];
  readonly writers: readonly string[];
}

interface OpenedMachine {
  readonly acpi: Acpi;
  readonly listings: Listings;
  readonly booted: Snapshot;
}

/** What the page can ask of the engine. Arguments and results are plain data. */
export class Service {
  readonly #report: (progress: WorkerProgress) => void;
  #opened: OpenedMachine | undefined;
  #work: Promise<unknown> = Promise.resolve();
  #stopper = new AbortController();

  constructor(report: (progress: WorkerProgress) => void) {
    this.#report = report;
  }

  open(launch: PageLaunch): Overview {
    const acpi = this.#install(launch);
    this.#report({ text: 'Loading the tables' });
    const mocks = launch.mocks.map(({ path, value }) => ({
      target: path,
      apply: () => acpi.mock(path, value),
    }));
    bootWith(acpi, mocks, () => this.#report({ text: 'Initialising the devices' }));
    this.#opened = { acpi, listings: new Listings(acpi), booted: acpi.snapshot() };
    return this.#overview();
  }

  /** This does not return to the event loop, so the page gives it a worker of its own. */
  check(launch: PageLaunch): Finding[] {
    let last = '';
    return check(this.#install(launch), {
      onProgress: ({ stage, done, total }) => {
        const step = `${stage} ${Math.floor((100 * done) / total)}`;
        if (step !== last) this.#report({ text: STAGES[stage], fraction: total ? done / total : 0 });
        last = step;
      },
    });
  }

  /** Disassembles the DSDT, which most visits start with, while the page draws its tree. */
  prepare(): void {
    this.#machine.listings.get('DSDT');
  }

  listing(table: string): PackedListing {
    const { text, names = [] } = this.#machine.listings.get(table);
    return { text, names: packNames(names) };
  }

  locate(target: CodeTarget): CodePosition | undefined {
    return locate(this.#machine.acpi, this.#machine.listings, target);
  }

  uses(path: string): ShownReference[] {
    const { acpi } = this.#machine;
    return findReferences(acpi, path).map((reference) => ({
      ...reference,
      statement: (statementAt(acpi, reference.site) ?? '').slice(0, MAX_STATEMENT_LENGTH),
      route: describeRoute(reference),
    }));
  }

  users(fields: readonly string[]): Map<string, Users> {
    const usersOf = (path: string): Users => {
      const references = findReferences(this.#machine.acpi, path, { direct: true });
      const that = (kind: Reference['kind']) => [
        ...new Set(references.flatMap((reference) => (reference.kind === kind ? reference.from : []))),
      ];
      return { readers: that('read'), writers: that('write') };
    };
    return new Map(fields.map((path) => [path, usersOf(path)]));
  }

  /** Describes the devices as the boot left them, and leaves the machine as it is. */
  devices(): Promise<DeviceSummary[]> {
    return this.#inTurn(async ({ acpi, booted }, signal) => {
      const now = acpi.snapshot();
      acpi.restore(booted);
      try {
        return await describeDevices(acpi, signal, (fraction) =>
          this.#report({ text: 'Reading the devices', fraction }),
        );
      } finally {
        acpi.restore(now);
      }
    });
  }

  run(path: string, typed: readonly string[]): Promise<{ run: RecordedRun; overview: Overview }> {
    return this.#inTurn(async ({ acpi, listings }, signal) => {
      const run = await recordRun(acpi, listings, { path, args: typed.map(parseValue), signal });
      return { run, overview: this.#overview() };
    });
  }

  solve(goal: PageGoal): Promise<ShownSolution> {
    return this.#inTurn(({ acpi }, signal) => solveForPage(acpi, goal, signal));
  }

  /** Stores a value, and gives what the object then holds, since a field may be too narrow for it. */
  set(name: string, typed: string): Promise<{ path: string; value: string; overview: Overview }> {
    return this.#inTurn(async ({ acpi }, signal) => {
      await acpi.writeAsync(name, parseValue(typed), { signal });
      const value = formatBrief(await acpi.evaluateAsync(name, { signal }));
      return { path: acpi.namespace.get(name)?.path ?? name, value, overview: this.#overview() };
    });
  }

  reset(): Promise<Overview> {
    return this.#inTurn(({ acpi, booted, listings }) => {
      acpi.restore(booted);
      listings.keepOnly(acpi.tables.list().map(({ label }) => label));
      return this.#overview();
    });
  }

  /** Ends the AML that is running, and any that waits for its turn. */
  stop(): void {
    this.#stopper.abort();
    this.#stopper = new AbortController();
  }

  get #machine(): OpenedMachine {
    if (!this.#opened) throw new Error('no machine is open');
    return this.#opened;
  }

  /** A snapshot cannot be taken or restored while AML runs, so such requests take turns. */
  #inTurn<T>(task: (machine: OpenedMachine, signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const { signal } = this.#stopper;
    const result = this.#work.then(() => task(this.#machine, signal));
    this.#work = result.catch(() => undefined);
    return result;
  }

  #install({ sources, options, applied }: PageLaunch): Acpi {
    this.#report({ text: 'Reading the tables' });
    const acpi = new Acpi({
      ...options,
      presets: { ...options.presets, ...applied },
      overrideTable: ({ signature }) => (LICENCE_TABLES.includes(signature) ? null : undefined),
    });
    acpi.tables.install(sources);
    return acpi;
  }

  #overview(): Overview {
    const { acpi } = this.#machine;
    return {
      nodes: Array.from(acpi.namespace.walk(), (node) => ({ ...node, detail: describeNode(acpi, node) })),
      tables: acpi.tables.list(),
      guesses: [...acpi.guesses],
      diagnostics: acpi.diagnostics.map(({ message, callChain, dependsOn }) => ({
        message: printable(message),
        callChain,
        dependsOn,
      })),
    };
  }
}
