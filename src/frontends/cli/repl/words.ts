import { homedir } from 'node:os';

/** A comment starts at `#` or `//`, outside strings and at the start of a word. */
export function stripComment(line: string): string {
  for (const { 0: token, index } of line.matchAll(/"(?:[^"\\]|\\.)*"|(?<!\S)(?:#|\/\/)/g)) {
    if (!token.startsWith('"')) return line.slice(0, index).trim();
  }
  return line.trim();
}

/** Quotes hold a word together. A backslash escapes nothing, since it starts a path. */
export function splitWords(text: string): string[] {
  return Array.from(
    text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([bare, doubleQuoted, singleQuoted]) => doubleQuoted ?? singleQuoted ?? bare,
  );
}

export function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homedir);
}
