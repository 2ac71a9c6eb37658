import { AmlError } from '../../core/error.js';
import type { Kernel } from '../kernel/kernel.js';
import { NamespaceSnapshot } from '../../namespace/snapshot.js';
import type { Mocks } from './mocks.js';

/** The state of an instance at one moment. Only that instance's `restore` can use it. */
export class Snapshot {
  readonly #kernel: Kernel;
  readonly #restore: readonly (() => void)[];

  /** @internal */
  constructor(kernel: Kernel, mocks: Mocks, ...others: readonly { save(): () => void }[]) {
    checkIdle(kernel, 'snapshot');
    const { interpreter, diagnostics, osi, initialized } = kernel;
    // Saving the regions releases the tables that they hold, so it must come before the tables are saved.
    const regions = kernel.dispatch.save();
    const namespace = new NamespaceSnapshot(interpreter.namespace, mocks.objects());
    const { integers } = interpreter;
    const reported = diagnostics.list.slice();
    const features = [...osi];
    this.#kernel = kernel;
    this.#restore = [
      regions,
      () => namespace.restore(),
      ...[
        kernel.registration,
        kernel.loader,
        kernel.tables,
        kernel.interrupts,
        kernel.devicePower,
        kernel.sleep,
        kernel.hardware,
        kernel.clock,
        interpreter.meter,
        mocks,
        ...others,
      ].map((part) => part.save()),
      () => {
        interpreter.setIntegers(integers);
        kernel.initialized = initialized;
        diagnostics.list.splice(0, Infinity, ...reported);
        if (osi.size === features.length && features.every((feature) => osi.has(feature))) return;
        osi.clear();
        for (const feature of features) osi.add(feature);
      },
    ];
  }

  /** @internal */
  static restore(snapshot: unknown, kernel: Kernel): void {
    if (!(snapshot instanceof Snapshot) || snapshot.#kernel !== kernel) {
      throw new AmlError('AE_BAD_PARAMETER', 'restore takes what snapshot gave on the same instance');
    }
    checkIdle(kernel, 'restore');
    for (const restore of snapshot.#restore) restore();
  }
}

function checkIdle({ interpreter }: Kernel, action: string): void {
  if (!interpreter.scheduler.busy) return;
  throw new AmlError('AE_ACCESS', `${action} cannot be called while AML is running or waiting`);
}
