// The worker's entry point. It answers the page's requests with the methods of one `Service`.
import { describeError } from '../../text/errors.js';
import { Service } from './service.js';

export interface WorkerRequest {
  readonly id: number;
  readonly method: keyof Service;
  readonly args: unknown[];
}

export interface WorkerProgress {
  readonly text: string;
  /** From 0 to 1, if the amount of work is known. */
  readonly fraction?: number;
}

export type WorkerReply =
  { id: number; result: unknown } | { id: number; error: string } | { progress: WorkerProgress };

const reply = (message: WorkerReply) => postMessage(message);
const service = new Service((progress) => reply({ progress }));

async function answer({ id, method, args }: WorkerRequest): Promise<void> {
  try {
    const methods = service as unknown as Record<keyof Service, (...args: unknown[]) => unknown>;
    reply({ id, result: await methods[method](...args) });
  } catch (error) {
    reply({ id, error: describeError(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => void answer(data));
