/** No request comes near this size, so a longer one is taken for a damaged header. */
const MAX_LENGTH = 1 << 24;
const MAX_HEADER_LENGTH = 1 << 12;
const END_OF_HEADER = '\r\n\r\n';

export function frame(message: object): string {
  const json = JSON.stringify(message);
  return `Content-Length: ${Buffer.byteLength(json)}${END_OF_HEADER}${json}`;
}

/**
 * Splits a stream into the bodies of its messages. Unlike the reader of `@vscode/debugadapter`, it finds the next
 * message after a damaged one.
 */
export class MessageReader {
  #pending = Buffer.alloc(0);
  #length: number | undefined;

  /** Gives each body that the chunk completes, and `undefined` for a header without a usable length. */
  *read(chunk: Uint8Array): Generator<string | undefined> {
    this.#pending = Buffer.concat([this.#pending, chunk]);
    for (;;) {
      if (this.#length === undefined) {
        const end = this.#pending.indexOf(END_OF_HEADER);
        if (end < 0) {
          this.#pending = this.#pending.subarray(-MAX_HEADER_LENGTH);
          return;
        }
        // The pattern has no anchor at its start, because the rest of a damaged message may come first.
        const length = Number(
          /Content-Length: *(\d+) *\r$/im.exec(this.#take(end + END_OF_HEADER.length))?.[1],
        );
        if (length <= MAX_LENGTH) this.#length = length;
        else yield undefined;
      } else {
        if (this.#pending.length < this.#length) return;
        const body = this.#take(this.#length);
        this.#length = undefined;
        yield body;
      }
    }
  }

  #take(length: number): string {
    const text = this.#pending.toString('utf8', 0, length);
    this.#pending = this.#pending.subarray(length);
    return text;
  }
}
