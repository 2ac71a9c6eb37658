import { AmlError } from '../../core/error.js';
import { limitError, type Limits } from '../../core/limits.js';
import type { Thread } from './thread.js';

interface WaitChain {
  readonly text: string;
  /** Whether it leads back to its first thread, to a handler's promise, or to neither. */
  readonly end: 'circle' | 'host' | 'open';
}

/** Follows who waits for whom with no timeout, until the chain ends or closes. */
export function waitChain(thread: Thread): WaitChain {
  const seen = new Set<Thread>();
  let text = thread.toString();
  let waiter: Thread | undefined = thread;
  while (waiter?.waitingFor && !seen.has(waiter)) {
    const wait: Thread['waitingFor'] = waiter.waitingFor;
    const waitsFor = `${seen.size > 0 ? ', which' : ''} waits for`;
    if (wait.kind === 'host') return { text: `${text}${waitsFor} ${wait.who}`, end: 'host' };
    if (wait.deadline < Infinity) break;
    seen.add(waiter);
    waiter = wait.holder?.();
    text += `${waitsFor} ${wait.what}${waiter ? `, held by ${waiter.toString()}` : ''}`;
  }
  return { text, end: seen.size > 0 && waiter === thread ? 'circle' : 'open' };
}

export function deadlock({ text, end }: WaitChain): AmlError {
  const advice = end === 'host' ? '; use evaluateAsync, or the Async form of this call' : '';
  return new AmlError('AE_ACQUIRE_DEADLOCK', `deadlock: ${text}${advice}`);
}

export function idleDeadlock(thread: Thread, limits: Limits): AmlError {
  return limitError(limits, 'idleTime', `deadlock: ${waitChain(thread).text}, and nothing else runs`);
}
