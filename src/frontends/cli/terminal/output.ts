import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { stripVTControlCharacters, styleText } from 'node:util';
import { errorCode } from '../../../node/read.js';
import { createColors, NO_COLORS, type Output } from '../../text/output.js';

export const EXIT = Object.freeze({ success: 0, evaluationFailed: 1, unusable: 2 });

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const RETRY_MILLISECONDS = 1;
const COLORS = createColors((style, text) => styleText(style, text, { validateStream: false }));

export function createOutput({ json = false }: { json?: boolean | undefined } = {}): Output {
  const colored = wantsColor(STANDARD_OUTPUT) || wantsColor(STANDARD_ERROR);
  const printer = (descriptor: number) => {
    const strip = colored && !wantsColor(descriptor);
    const write = writerOf(descriptor);
    return (line: string) => write(`${strip ? stripVTControlCharacters(line) : line}\n`);
  };
  return {
    print: printer(STANDARD_OUTPUT),
    warn: printer(STANDARD_ERROR),
    colors: colored ? COLORS : NO_COLORS,
    json,
  };
}

/** Follows the conventions of no-color.org and force-color.org. */
function wantsColor(descriptor: number): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isatty(descriptor);
}

/**
 * Makes a writer for a file descriptor. It avoids streams for files and pipes, because a stream would queue a
 * long trace in memory and notice a closed pipe only after the AML had ended.
 */
function writerOf(descriptor: number): (text: string) => void {
  if (!isatty(descriptor)) return (text) => writeAll(descriptor, Buffer.from(text));
  const terminal = descriptor === STANDARD_OUTPUT ? process.stdout : process.stderr;
  return (text) => void terminal.write(text);
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const code = errorCode(error);
      if (code !== 'EAGAIN') stopWriting(descriptor, code);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function stopWriting(descriptor: number, code: string): never {
  if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') process.exit();
  if (descriptor === STANDARD_OUTPUT)
    writeAll(STANDARD_ERROR, Buffer.from(`error: standard output cannot be written (${code})\n`));
  process.exit(EXIT.unusable);
}
