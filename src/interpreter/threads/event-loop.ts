/** Real milliseconds for which asynchronous AML may keep the host's event loop waiting. */
const TIME_SLICE = 15;
/** A longer timeout would fire at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

interface Port {
  onmessage: unknown;
  postMessage(message: unknown): void;
  close(): void;
}

/** What Node, browsers and test environments may or may not have. */
interface Platform {
  setImmediate?: (run: () => void) => unknown;
  MessageChannel?: new () => { port1: Port; port2: Port };
}

/** Shares the host's event loop: AML runs in slices, and timers and I/O get their turn between them. */
export class EventLoop {
  private sliceStart = 0;

  startSlice(): void {
    this.sliceStart = performance.now();
  }

  sliceIsOver(): boolean {
    return performance.now() - this.sliceStart > TIME_SLICE;
  }

  soon(action: () => void): void {
    if (this.sliceIsOver()) this.afterTurn(action);
    else queueMicrotask(action);
  }

  /** By then, each promise that needs no timer or I/O has settled. */
  afterTurn(action: () => void): void {
    nextTurn(() => {
      this.startSlice();
      action();
    });
  }

  /** Gives the function that calls it off. */
  after(milliseconds: number, action: () => void): () => void {
    const ring = () => {
      this.startSlice();
      action();
    };
    const timer = setTimeout(ring, Math.min(milliseconds, LONGEST_TIMEOUT));
    return () => clearTimeout(timer);
  }
}

/** A timeout comes last, since Node delays it by 1 ms and browsers by 4 ms. */
function nextTurn(action: () => void): void {
  const platform = globalThis as unknown as Platform;
  if (platform.setImmediate) {
    platform.setImmediate(action);
  } else if (platform.MessageChannel) {
    const { port1, port2 } = new platform.MessageChannel();
    port1.onmessage = () => {
      port1.close();
      action();
    };
    port2.postMessage(undefined);
  } else {
    setTimeout(action);
  }
}
