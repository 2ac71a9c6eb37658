import type { Finding } from '../../../tools/check/index.js';
import type { PageLaunch } from '../contents.js';
import type { DeviceSummary } from '../worker/devices.js';
import type { WorkerProgress } from '../worker/main.js';
import type { RecordedRun } from '../worker/run.js';
import type { TreeNode, Overview } from '../worker/service.js';
import type { PageGoal, ShownSolution, TypedCall } from '../worker/solve.js';
import { Engine, messageOf } from './engine.js';

/** Work that has not begun has none of these. */
export interface PageTask<T> {
  readonly progress?: WorkerProgress;
  readonly value?: T;
  readonly error?: string;
}

/** One open machine, and all that has been learned of it. `onChange` is called after each change. */
export class PageSession {
  readonly engine: Engine;
  overview: PageTask<Overview> = { progress: { text: 'Starting' } };
  nodes: ReadonlyMap<string, TreeNode> = new Map();
  devices: PageTask<DeviceSummary[]> = {};
  findings: PageTask<Finding[]> = {};
  run: PageTask<RecordedRun> = {};
  search: PageTask<ShownSolution> & { readonly goal?: PageGoal } = {};
  /** The values that the user has stored since the boot, by path. */
  stored: ReadonlyMap<string, string> = new Map();
  /** Whether a run or a store may have changed the machine since the boot. */
  isChanged = false;
  private checker: Engine | undefined;

  constructor(
    readonly launch: PageLaunch,
    private readonly onChange: () => void,
    calls: readonly TypedCall[] = [],
  ) {
    this.engine = new Engine((progress) => {
      if (this.overview.progress) this.overview = { progress };
      else if (this.devices.progress) this.devices = { progress };
      onChange();
    });
    void settle(this.engine.ask('open', launch)).then(async (task) => {
      if (task.value) this.show(task.value);
      else this.overview = task;
      onChange();
      if (task.value) for (const { path, args } of calls) await this.evaluate(path, args);
    });
    void settle(this.engine.ask('prepare'));
  }

  async readDevices(): Promise<void> {
    this.devices = { progress: { text: 'Reading the devices' } };
    this.onChange();
    this.devices = await settle(this.engine.ask('devices'));
    this.onChange();
  }

  async check(): Promise<void> {
    const report = (progress: WorkerProgress) => {
      this.findings = { progress };
      this.onChange();
    };
    const checker = (this.checker = new Engine(report));
    report({ text: 'Starting' });
    this.findings = await settle(checker.ask('check', this.launch));
    checker.close();
    this.onChange();
  }

  stopCheck(): void {
    this.checker?.close();
    this.findings = { error: 'The check was stopped.' };
    this.onChange();
  }

  async evaluate(path: string, args: readonly string[]): Promise<void> {
    this.run = { progress: { text: `Running ${path}` } };
    this.onChange();
    const { value, error } = await settle(this.engine.ask('run', path, args));
    this.run = { value: value?.run, error };
    if (value) {
      this.isChanged = true;
      this.show(value.overview);
    }
    this.onChange();
  }

  async solve(goal: PageGoal): Promise<void> {
    this.search = { goal, progress: { text: 'Searching' } };
    this.onChange();
    this.search = { goal, ...(await settle(this.engine.ask('solve', goal))) };
    this.onChange();
  }

  closeSearch(): void {
    this.search = {};
    this.onChange();
  }

  async store(name: string, typed: string): Promise<void> {
    const { path, value, overview } = await this.engine.ask('set', name, typed);
    this.stored = new Map(this.stored).set(path, value);
    this.isChanged = true;
    this.show(overview);
    this.onChange();
  }

  async reset(): Promise<void> {
    this.stop();
    this.show(await this.engine.ask('reset'));
    this.stored = new Map();
    this.isChanged = false;
    this.closeRun();
  }

  closeRun(): void {
    this.run = {};
    this.onChange();
  }

  stop(): void {
    void this.engine.ask('stop');
  }

  close(): void {
    this.engine.close();
    this.checker?.close();
  }

  private show(overview: Overview): void {
    this.overview = { value: overview };
    this.nodes = new Map(overview.nodes.map((node) => [node.path, node]));
  }
}

export function settle<T>(promise: Promise<T>): Promise<PageTask<T>> {
  return promise.then(
    (value) => ({ value }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
}
