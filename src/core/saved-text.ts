// Undoes what editors and terminals do to ASCII text when it is saved.

/** How much of a file's start is enough to tell what it is. */
export const HEAD_SIZE = 4096;
const SPACE = 0x20;
const ESCAPE = 0x1b;
const NO_BREAK_SPACE = 0xa0;

/**
 * Converts UTF-16 and UTF-32 text to one byte a character, which is safe because a dump is all ASCII. Other
 * text is left as it is.
 */
export function narrowText(data: Uint8Array): Uint8Array {
  const layout = wideLayout(data);
  if (!layout) return data;
  const [size, low] = layout;
  const high = low === 0 ? 1 : low - 1;
  const text = new Uint8Array(Math.floor(data.length / size));
  for (let i = 0, at = 0; i < text.length; i++, at += size) {
    text[i] = data[at + high] === 0 ? (data[at + low] ?? 0) : 0xff;
  }
  return text;
}

/** The size of a character and the place of its low byte, from the byte-order mark or else the zero bytes. */
function wideLayout(data: Uint8Array): [size: number, low: number] | undefined {
  const [first, second, third, fourth] = data;
  if (first === 0 && second === 0) return [4, 3];
  if (third === 0 && fourth === 0) return [4, 0];
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return [2, 0];
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return [2, 1];
  return undefined;
}

/**
 * Removes a terminal's colour codes, and turns no-break spaces into spaces. Gives `undefined` if the text has
 * neither.
 */
export function stripFormatting(text: Uint8Array): Uint8Array | undefined {
  if (!text.includes(ESCAPE) && !text.includes(NO_BREAK_SPACE)) return undefined;
  const plain = new Uint8Array(text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at] ?? 0;
    if (byte === ESCAPE && text[at + 1] === 0x5b) {
      // A control sequence is "ESC [", parameters from "0" to "?", and one final character (ECMA-48, 5.4).
      at += 2;
      while ((text[at] ?? 0) >> 4 === 3) at++;
    } else if (byte === NO_BREAK_SPACE) {
      // In UTF-8 a no-break space is 0xC2 0xA0, so the 0xC2 that was just copied is dropped.
      if (size > 0 && text[at - 1] === 0xc2) size--;
      plain[size++] = SPACE;
    } else {
      plain[size++] = byte;
    }
  }
  return plain.subarray(0, size);
}
