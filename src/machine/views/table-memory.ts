import { AmlError } from '../../core/error.js';
import { Space } from '../../core/spaces.js';
import { step } from '../../core/steps.js';
import { copyFromHandler, copyFromRemote } from '../../events/regions/remote-memory.js';
import { isMappable } from '../../hardware/physical-memory.js';
import type { Kernel } from '../kernel/kernel.js';
import { checkRange } from '../../tables/checks.js';
import { Mapper } from '../../tables/mapper.js';
import type { TableMemory } from '../../tables/memory.js';

const TASK = 'reading a table';

/** Where tables are looked for: in the `memory` option, or else behind the root's SystemMemory handler. */
export function tableMemory(kernel: Kernel): TableMemory {
  const { dispatch } = kernel;
  const { memory } = kernel.options;
  if (memory && isMappable(memory)) return new Mapper(memory);
  if (!memory && dispatch.providerAt(Space.SystemMemory)?.simulated !== false) {
    throw new AmlError(
      'AE_NOT_CONFIGURED',
      'tables in physical memory need the memory option, or a SystemMemory handler at the root',
    );
  }
  return {
    origin: 'remote',
    readsInBulk: memory !== undefined,
    read(address, length) {
      checkRange(address, length);
      const copy = memory
        ? copyFromRemote(memory, address, length)
        : copyFromHandler(dispatch, address, length);
      return step(
        () => kernel.run(TASK, copy),
        (signal) => kernel.runAsync(TASK, copy, { signal }),
      );
    },
  };
}
