import { describeGiven, isBytes, isPromise } from '../../core/arguments.js';
import { AmlError, callHost, hostFailure, type FaultReporter } from '../../core/error.js';
import type { Int } from '../../core/integer.js';
import type { RegionRequest } from '../../hardware/requests.js';
import { askHost, wrapRejection } from '../../interpreter/threads/procedure.js';
import type { FieldUnit, RegionChannel } from '../../namespace/objects.js';
import { checkRead, describeAccess, handlerOf, pathOf, type Provider } from './channels.js';
import type { Access, RegionHandler, RegionInfo } from './handler.js';

export function handlerProvider<Context>(handler: RegionHandler<Context>, report: FaultReporter): Provider {
  return {
    simulated: false,
    *open(region) {
      const who = handlerOf(region);
      const answer = callHost(who, () => handler.activate?.(region));
      const note = (error: unknown) => report(hostFailure(who, error, pathOf(region)), 'ignored');
      // Nothing waits for `deactivate`, so no caller is left to receive its rejection.
      const deactivate = (context: Context) => {
        const result: unknown = handler.deactivate?.(region, context);
        if (isPromise(result)) Promise.resolve(result).catch(note);
      };
      try {
        const context = (yield* askHost(who, () => answer)) as Context;
        return new HandlerChannel(handler, region, context, who, () =>
          callHost(who, () => deactivate(context)),
        );
      } catch (error) {
        // If the wait was abandoned, `activate` may still finish, and must then be undone.
        Promise.resolve(answer)
          .then(
            (context) => deactivate(context as Context),
            () => undefined,
          )
          .catch(note);
        throw error;
      }
    },
  };
}

/** A region that the host's own handler serves. */
class HandlerChannel<Context> implements RegionChannel {
  private readonly path: string | undefined;

  constructor(
    private readonly handler: RegionHandler<Context>,
    private readonly region: RegionInfo,
    private readonly context: Context,
    private readonly who: string,
    readonly close: () => void,
  ) {
    this.path = pathOf(region);
  }

  read(offset: number, size: number, field: FieldUnit | undefined): Int | Promise<Int> {
    const access = describeAccess(this.region, offset, size, field, false, 0);
    const answer = this.call('read', access);
    return isPromise(answer) ? this.checkLater(answer, size) : checkRead(this.who, answer, size, this.path);
  }

  write(
    offset: number,
    size: number,
    value: Int,
    field: FieldUnit | undefined,
  ): undefined | Promise<undefined> {
    const access = describeAccess(this.region, offset, size, field, true, value);
    const answer = this.call('write', access);
    return isPromise(answer) ? wrapRejection(this.who, answer).then(() => undefined) : undefined;
  }

  transfer(request: RegionRequest, field: FieldUnit): Uint8Array | Promise<Uint8Array> {
    const { handler, who, context } = this;
    const asked = { ...request, region: this.region.path, field: field.node.path };
    if (!handler.transfer) throw this.lacks('transfer');
    const answer = callHost(who, () => handler.transfer?.(asked, context));
    return isPromise(answer)
      ? wrapRejection(who, answer).then((reply) => this.takeReply(reply, request.buffer))
      : this.takeReply(answer, request.buffer);
  }

  private checkLater(answer: PromiseLike<unknown>, size: number): Promise<Int> {
    return wrapRejection(this.who, answer).then((value) => checkRead(this.who, value, size, this.path));
  }

  private call(method: 'read' | 'write', access: Access): unknown {
    const { handler, context } = this;
    if (method === 'read' ? !handler.read : !handler.write) throw this.lacks(method);
    try {
      return method === 'read' ? handler.read?.(access, context) : handler.write?.(access, context);
    } catch (error) {
      throw hostFailure(this.who, error);
    }
  }

  /** Puts what `transfer` returned into the request's buffer, unless the handler has filled that itself. */
  private takeReply(reply: unknown, buffer: Uint8Array): Uint8Array {
    const { who, path } = this;
    if (Array.isArray(reply) || reply instanceof ArrayBuffer) {
      throw new AmlError(
        'AE_BAD_VALUE',
        `${who} must give its reply as a Uint8Array, not ${describeGiven(reply)}`,
        { path },
      );
    }
    if (!isBytes(reply) || reply.buffer === buffer.buffer) return buffer;
    if (reply.length > buffer.length) {
      throw new AmlError(
        'AE_BUFFER_OVERFLOW',
        `${who} gave ${reply.length} bytes, but ${buffer.length} fit`,
        { path },
      );
    }
    buffer.fill(0).set(reply);
    return buffer;
  }

  private lacks(method: string): AmlError {
    return new AmlError('AE_NOT_EXIST', `${this.who} has no ${method} method`, { path: this.path });
  }
}
