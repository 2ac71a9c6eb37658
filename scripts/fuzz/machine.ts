// An instance with a random host around it, and what must hold between its evaluations.
import assert from 'node:assert/strict';
import { RegionsView } from '../../src/machine/views/regions-view.js';
import { Space } from '../../src/core/spaces.js';
import type { PhysicalMemory } from '../../src/hardware/physical-memory.js';
import { Instance } from '../../src/machine/instance.js';
import type { Procedure } from '../../src/interpreter/threads/procedure.js';
import type { Kernel } from '../../src/machine/kernel/kernel.js';
import { AmlBuffer, AmlString } from '../../src/namespace/data.js';
import { Method, Mutex } from '../../src/namespace/objects.js';
import type { Random } from './random.js';

/** Small, so that each is reached often and soon. Nesting and call depth mostly keep their defaults. */
const LIMITS = { steps: 60_000, objectSize: 1 << 16, totalMemory: 1 << 22, inputSize: 1 << 20, idleTime: 0 };

/** The failure that the host's own code raises now and then. */
export class HostFault extends Error {}

class CountingMemory implements PhysicalMemory {
  readonly open = new Map<string, number>();

  map(address: bigint, length: number): Uint8Array {
    if (address >> 60n === 8n) throw new HostFault('no memory there');
    const key = `${address}+${length}`;
    this.open.set(key, (this.open.get(key) ?? 0) + 1);
    return new Uint8Array(length);
  }

  unmap(address: bigint, length: number): void {
    const key = `${address}+${length}`;
    const count = this.open.get(key);
    assert(count, `${key} is unmapped, but was not mapped`);
    if (count === 1) this.open.delete(key);
    else this.open.set(key, count - 1);
  }
}

export class Machine {
  /** Below the public interface, which does not show who holds a mutex or owns a node. */
  readonly kernel: Kernel;
  readonly isAsync: boolean;
  private readonly memory = new CountingMemory();
  private readonly instance: Instance;
  private activations = 0;

  constructor(random: Random) {
    const tight = { nesting: 64, callDepth: 8, loopTime: 1, totalMemory: 1 << 17 };
    this.instance = new Instance({
      dialect: random.oneIn(2) ? 'acpica' : 'windows',
      strict: random.oneIn(4),
      moduleLevelCode: random.oneIn(4) ? 'deferred' : 'in-place',
      loadHandle: random.oneIn(2),
      fill: random.pick([0, 0, 1, 0xff]),
      guess: random.oneIn(3),
      limits: random.oneIn(4) ? { ...LIMITS, ...tight } : LIMITS,
      ...(!random.oneIn(4) && { memory: this.memory }),
    });
    this.kernel = this.instance.kernel;
    this.isAsync = random.oneIn(6);
    this.kernel.debugListeners.add(() => undefined);
    this.kernel.notifications.listeners.add(() => undefined);
    // Going on after each failure takes the code far deeper into a faulty program.
    if (random.oneIn(3)) this.kernel.exceptionListeners.add(() => 'resume');
    if (this.isAsync || random.oneIn(6)) this.installHandlers(random);
  }

  load(): Procedure<void> {
    return this.instance.load();
  }

  async run<T>(procedure: Procedure<T>): Promise<T> {
    const { kernel } = this;
    return this.isAsync ? kernel.runAsync('fuzzing', procedure, {}) : kernel.run('fuzzing', procedure);
  }

  /** No temporary node, held mutex or mapping may outlast an evaluation, nor data beyond the limits. */
  checkAtRest(): void {
    const { interpreter, loader, dispatch, limits } = this.kernel;
    const { namespace, executions, globalLock } = interpreter;
    assert.equal(executions.length, 0, 'an execution is left');
    assert.equal(globalLock.owner, undefined, 'the global lock is left held');
    const owners = new Set([namespace.system, ...loader.loaded.values()]);
    let total = 0;
    for (const node of namespace.root.subtree()) {
      const { object } = node;
      if (!owners.has(node.owner)) assert.fail(`the temporary node ${node.path} is left`);
      const lock = object instanceof Method ? object.lock : object;
      if (lock instanceof Mutex && (lock.owner || lock.depth !== 0)) assert.fail(`${node.path} is left held`);
      const size =
        object instanceof AmlBuffer
          ? object.bytes.length
          : object instanceof AmlString
            ? object.text.length
            : 0;
      if (size > limits.objectSize) assert.fail(`${node.path} is larger than limits.objectSize`);
      total += size;
    }
    assert(total + this.kernel.hardware.bytesUsed <= limits.totalMemory, 'limits.totalMemory is passed');
    for (const { node } of dispatch.active) assert(node.attached, 'a region that is gone is left active');
    if (dispatch.active.size === 0) assert.equal(this.memory.open.size, 0, 'a mapping is left');
  }

  /** For when every table has been unloaded. */
  checkEmpty(): void {
    this.checkAtRest();
    const kept = this.kernel.dispatch.active.size;
    // `CopyObject` can put a region under a predefined name, and a FADT keeps its registers open.
    if (kept === 0 && !this.kernel.tables.find('FACP'))
      assert.equal(this.activations, 0, 'a handler is left active');
  }

  private installHandlers(random: Random): void {
    const answer = <T>(value: T): T | Promise<T> => {
      const give = () => {
        if (random.oneIn(30)) throw new HostFault('the device failed');
        return value;
      };
      return this.isAsync && random.oneIn(2) ? Promise.resolve().then(give) : give();
    };
    const regions = new RegionsView(this.kernel);
    const spaces = [Space.SystemMemory, Space.PCI_Config, Space.EmbeddedControl, Space.SMBus, Space.PCC];
    for (const space of spaces.filter(() => !random.oneIn(3))) {
      regions.install(space, {
        activate: () => void this.activations++,
        deactivate: () => void this.activations--,
        read: () => answer(random.integer()),
        write: () => answer(undefined),
        transfer: () => answer(undefined),
      });
    }
  }
}
