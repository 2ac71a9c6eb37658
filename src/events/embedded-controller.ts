import { AmlError } from '../core/error.js';
import { hex } from '../core/text.js';
import { TICKS_PER_MILLISECOND } from '../hardware/clock.js';
import type { Interpreter } from '../interpreter/interpreter.js';
import { sleepUntil, type Procedure } from '../interpreter/threads/procedure.js';
import type { Node } from '../namespace/node.js';
import type { Ecdt } from '../tables/layouts/ecdt.js';
import { runQuery } from './device-events.js';
import { isDevice, nodeAt, tolerate } from './devices.js';
import type { RegionDispatch } from './regions/dispatch.js';
import { FixedRegisters } from './interrupts/registers.js';

/** Bits of the status register (ACPI 6.5, 12.2.1). */
const OUTPUT_FULL = 1 << 0;
const INPUT_FULL = 1 << 1;
const EVENT_PENDING = 1 << 5;
/** The command that asks which event is pending (ACPI 6.5, 12.3.5). */
const QUERY = 0x84;
/** Linux gives a controller this long to answer. */
const TIMEOUT_MILLISECONDS = 500;
/** A controller that gives more queries in a row than there are numbers counts as stuck. */
const MOST_QUERIES = 255;

/** Fetches and runs the queries of the embedded controller that an ECDT describes. */
export class EmbeddedController {
  private readonly control: FixedRegisters;
  private readonly data: FixedRegisters;

  constructor(
    private readonly interpreter: Interpreter,
    dispatch: RegionDispatch,
    private readonly ecdt: Ecdt,
  ) {
    this.control = new FixedRegisters(dispatch, 'EC_SC', ecdt.control);
    this.data = new FixedRegisters(dispatch, 'EC_DATA', ecdt.data);
  }

  /** Runs the `_Qxx` of each event that the controller has pending (ACPI 6.5, 5.6.4.1). */
  *runPendingQueries(): Procedure<void> {
    for (let count = 0; (yield* this.control.read(0, 1)) & EVENT_PENDING; count++) {
      if (count === MOST_QUERIES)
        throw new AmlError('AE_LIMIT', `the embedded controller has more events after ${count} queries`);
      const query = yield* this.fetchQuery();
      if (query === 0) return;
      const run = runQuery(this.interpreter, query, this.findDevice());
      yield* tolerate(this.interpreter, run, `query ${hex(query, 2)} counts as handled`);
    }
  }

  private *fetchQuery(): Procedure<number> {
    const { control, data } = this;
    if (control.simulated) {
      // Plain storage takes no commands, so the event is cleared here as the controller would clear it.
      yield* control.write(0, 1, (yield* control.read(0, 1)) & ~EVENT_PENDING);
    } else {
      yield* this.awaitStatus(INPUT_FULL, 0, 'become ready for a command');
      yield* control.write(0, 1, QUERY);
      yield* this.awaitStatus(OUTPUT_FULL, OUTPUT_FULL, 'answer a query');
    }
    return yield* data.read(0, 1);
  }

  private *awaitStatus(mask: number, wanted: number, action: string): Procedure<void> {
    for (let waited = 0; ((yield* this.control.read(0, 1)) & mask) !== wanted; waited++) {
      if (waited === TIMEOUT_MILLISECONDS)
        throw new AmlError('AE_TIME', `the embedded controller did not ${action} within ${waited} ms`);
      yield* sleepUntil(this.interpreter.clock.now() + TICKS_PER_MILLISECOND);
    }
  }

  /** If the table's path names no device, `runQuery` looks for the controller by its ID. */
  private findDevice(): Node | undefined {
    const { id } = this.ecdt;
    const node = id === '' ? undefined : nodeAt(this.interpreter, id);
    return node && isDevice(node) ? node : undefined;
  }
}
