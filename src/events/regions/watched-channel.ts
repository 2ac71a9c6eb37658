import { readInt } from '../../core/bytes.js';
import { callHost } from '../../core/error.js';
import type { Int } from '../../core/integer.js';
import type { Listeners } from '../../core/listeners.js';
import type { RegionRequest } from '../../hardware/requests.js';
import type { Scheduler } from '../../interpreter/threads/scheduler.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { FieldUnit, RegionChannel } from '../../namespace/objects.js';
import { describeAccess } from './channels.js';
import type { Access, RegionInfo } from './handler.js';

export type AccessListener = (access: Access) => unknown;
/** A promised access finishes when no thread is running, so its thread is passed along. */
export type AccessWatcher = (access: Access, thread: Thread | undefined) => unknown;

/** Tells the listeners of each access through a channel, once it has finished. */
export class WatchedChannel implements RegionChannel {
  constructor(
    private readonly inner: RegionChannel,
    readonly region: RegionInfo,
    private readonly listeners: Listeners<AccessWatcher>,
    private readonly scheduler: Scheduler,
  ) {}

  read(offset: number, size: number, field: FieldUnit | undefined): Int | Promise<Int> {
    const answer = this.inner.read(offset, size, field);
    if (this.listeners.all.length === 0) return answer;
    const thread = this.scheduler.current;
    return whenDone(answer, (value) =>
      this.tell(thread, describeAccess(this.region, offset, size, field, false, value)),
    );
  }

  write(
    offset: number,
    size: number,
    value: Int,
    field: FieldUnit | undefined,
  ): undefined | Promise<undefined> {
    const answer = this.inner.write(offset, size, value, field);
    if (this.listeners.all.length === 0) return answer;
    const thread = this.scheduler.current;
    return whenDone(answer, () =>
      this.tell(thread, describeAccess(this.region, offset, size, field, true, value)),
    );
  }

  transfer(request: RegionRequest, field: FieldUnit): Uint8Array | Promise<Uint8Array> {
    const thread = this.scheduler.current;
    return whenDone(this.inner.transfer(request, field), (reply) => {
      const offset = Math.floor(field.bitOffset / 8);
      const access = describeAccess(
        this.region,
        offset,
        reply.length,
        field,
        request.write,
        readInt(reply, 0, 8),
      );
      this.tell(thread, { ...access, request: { ...request, buffer: reply.slice() } });
    });
  }

  close(): void {
    this.inner.close();
  }

  private tell(thread: Thread | undefined, access: Access): void {
    for (const listener of this.listeners.all) callHost('an access listener', () => listener(access, thread));
  }
}

function whenDone<T>(answer: T | Promise<T>, action: (value: T) => void): T | Promise<T> {
  const pass = (value: T) => {
    action(value);
    return value;
  };
  return answer instanceof Promise ? answer.then(pass) : pass(answer);
}
