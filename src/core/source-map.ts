import type { AmlError } from './error.js';

/** A line of a file that the user wrote. Lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** Bytes that last until the next span starts. Those that no line is known for have only `start`. */
export type SourceSpan = { readonly start: number } & (SourceLine | { readonly file?: never });

/** Ties the statements of a table to the lines of ASL that they were compiled from. */
export class SourceMap {
  #spans: readonly SourceSpan[] | (() => readonly SourceSpan[]);
  readonly #texts: ReadonlyMap<string, readonly string[]>;

  /**
   * The spans are in the order of their bytes. A function puts off the work until a line is wanted.
   * @internal
   */
  constructor(
    spans: readonly SourceSpan[] | (() => readonly SourceSpan[]),
    texts: ReadonlyMap<string, readonly string[]>,
  ) {
    this.#spans = spans;
    this.#texts = texts;
  }

  /** Each file that gave a statement, in the order of the table. */
  get files(): readonly string[] {
    return [...new Set(this.#all().flatMap(({ file }) => file ?? []))];
  }

  /** The line on which the statement that holds this byte starts. */
  lineAt(offset: number): SourceLine | undefined {
    const spans = this.#all();
    let [low, high] = [-1, spans.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((spans[middle]?.start ?? Infinity) > offset) high = middle;
      else low = middle;
    }
    const span = spans[low];
    return span?.file === undefined ? undefined : { file: span.file, line: span.line };
  }

  /** The bytes of each statement that starts on this line, without those of the statements in its body. */
  rangesOf(file: string, line: number): { start: number; end: number }[] {
    return this.#all().flatMap((span, i, spans) =>
      span.file === file && span.line === line
        ? { start: span.start, end: spans[i + 1]?.start ?? Infinity }
        : [],
    );
  }

  /** The lines of a file, as they were when the map was made. */
  textOf(file: string): readonly string[] | undefined {
    return this.#texts.get(file);
  }

  #all(): readonly SourceSpan[] {
    if (typeof this.#spans === 'function') this.#spans = this.#spans();
    return this.#spans;
  }
}

/** For the bytes of a file, the map of each table in them, or why the source that came with them is of no use. */
const MAPS = new WeakMap<Uint8Array, readonly SourceMap[] | AmlError>();

/** Ties maps to these very bytes, so that whichever machine is given them knows their source. */
export function setMap(bytes: Uint8Array, maps: SourceMap | readonly SourceMap[] | AmlError): void {
  MAPS.set(bytes, maps instanceof SourceMap ? [maps] : maps);
}

export function mapsOf(bytes: Uint8Array): readonly SourceMap[] | AmlError {
  return MAPS.get(bytes) ?? [];
}
