import type { NameEntry } from '../../analysis/names.js';

/** A name in the text of a listing. Lines and columns count from 1. */
export interface NameSpan {
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** What the name resolves to. The object need not exist. */
  readonly path: string;
  readonly declares: boolean;
}

/** Notes that `text` names an object, and gives what to print in its place. */
export type MarkName = (text: string, named: NameEntry, declares: boolean) => string;

/**
 * Follows names through formatting: each is written as `«+number:name»`, and the marks are taken out of the
 * finished line. ASL text is ASCII, so they cannot come from a table.
 */
export class NameSpans {
  readonly spans: NameSpan[] = [];
  private readonly paths: string[] = [];
  /** Equal names get equal marks, because `A += 1` is recognised by comparing texts. */
  private readonly numbers = new Map<NameEntry, number>();

  readonly mark: MarkName = (text, named, declares) => {
    let number = this.numbers.get(named);
    if (number === undefined) this.numbers.set(named, (number = this.paths.push(named.path) - 1));
    return `«${declares ? '+' : '-'}${number}:${text}»`;
  };

  /** Records the names in one line, and gives it without marks. */
  take(text: string, line: number): string {
    let plain = '';
    let from = 0;
    for (let open = text.indexOf('«'); open >= 0; open = text.indexOf('«', from)) {
      const colon = text.indexOf(':', open);
      const close = text.indexOf('»', colon);
      if (colon < 0 || close < 0) break;
      const path = this.paths[Number(text.slice(open + 2, colon))] ?? '';
      const column = plain.length + open - from + 1;
      this.spans.push({ line, column, length: close - colon - 1, path, declares: text[open + 1] === '+' });
      plain += text.slice(from, open) + text.slice(colon + 1, close);
      from = close + 1;
    }
    return plain + text.slice(from);
  }
}
