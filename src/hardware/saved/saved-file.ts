import { bytesToText } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { printable } from '../../core/text.js';
import { narrowText, stripFormatting } from '../../core/saved-text.js';

/** A file that was saved from a real machine. `name` is what errors call it. */
export interface SavedFile {
  readonly data: Uint8Array;
  readonly name: string;
}

export interface SavedLine {
  readonly number: number;
  readonly text: string;
}

/** Gives the lines that are not blank, without byte-order marks, colours, indentation or e-mail quoting. */
export function linesOf({ data }: SavedFile): SavedLine[] {
  const narrow = narrowText(data);
  return bytesToText(stripFormatting(narrow) ?? narrow)
    .split(/\r\r\n|\r\n?|\n/)
    .map((text, i) => ({ number: i + 1, text: text.replace(/^(?:\xef\xbb\xbf|[\xff\s>])+/, '').trimEnd() }))
    .filter(({ text }) => text !== '');
}

export function badFile({ name }: SavedFile, reason: string, line?: SavedLine): AmlError {
  return new AmlError('AE_BAD_DATA', `${printable(name)}${line ? `, line ${line.number}` : ''}: ${reason}`);
}

/** Converts an even number of hex digits. */
export function hexBytes(digits: string): number[] {
  return (digits.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

export function isHex(word: string): boolean {
  return /^[\da-f]+$/i.test(word);
}
