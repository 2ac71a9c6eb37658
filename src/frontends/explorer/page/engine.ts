import type { WorkerProgress, WorkerReply, WorkerRequest } from '../worker/main.js';
import type { Service } from '../worker/service.js';

/** The build puts the worker's bundled code here. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));

/** A worker that runs the engine. */
export class Engine {
  private readonly worker = new Worker(WORKER_URL);
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private count = 0;

  constructor(onProgress: (progress: WorkerProgress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
      if ('progress' in data) {
        onProgress(data.progress);
        return;
      }
      const caller = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ('error' in data) caller?.reject(new Error(data.error));
      else caller?.resolve(data.result);
    };
    this.worker.onerror = ({ message }) => {
      for (const caller of this.waiting.values())
        caller.reject(new Error(`error: the worker failed: ${message}`));
      this.waiting.clear();
    };
  }

  ask<M extends keyof Service>(
    method: M,
    ...args: Parameters<Service[M]>
  ): Promise<Awaited<ReturnType<Service[M]>>> {
    const request: WorkerRequest = { id: this.count++, method, args };
    this.worker.postMessage(request);
    return new Promise((resolve, reject) => this.waiting.set(request.id, { resolve, reject }));
  }

  /** Ends the worker at once. Requests that are open get no answer. */
  close(): void {
    this.worker.terminate();
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
