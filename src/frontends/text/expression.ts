import { encodeUuid } from '../../core/identifiers.js';
import { MAX_UINT64 } from '../../core/integer.js';
import { PATH_TOKEN, Scanner, STRING_TOKEN } from '../../core/scanner.js';
import type { AmlArgument } from '../../index.js';
import { MAX_DEPTH, MAX_SIZE } from './value-size.js';

export interface Expression {
  readonly path: string;
  readonly args: readonly AmlArgument[];
}

const INTEGER = /0x[\da-f]+\b|\d+\b/iy;
const CONSTANTS: ReadonlyMap<string, bigint> = new Map([
  ['zero', 0n],
  ['one', 1n],
  ['ones', MAX_UINT64],
]);
/** The escapes of ASL. Any other backslash stands for itself, so that a path needs no escape. */
const ESCAPE = /\\(x[\dA-Fa-f]{1,2}|[0-7]{1,3}|[abfnrtv"'\\])/g;
const CONTROLS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Reads `PATH` or `PATH (ARG, ...)`, with arguments as ASL writes them. */
export function parseExpression(text: string): Expression {
  const parser = new Parser(text);
  const path = parser.need(PATH_TOKEN, 'a path');
  const args = parser.take('(') ? parser.list(')', () => parser.value(0)) : [];
  parser.needEnd('nothing more');
  return { path, args };
}

/** Reads one value as ASL writes it. */
export function parseValue(text: string): AmlArgument {
  const parser = new Parser(text);
  const value = parser.value(0);
  parser.needEnd('nothing more');
  return value;
}

/** Reads one or more values, with commas between them. */
export function parseValues(text: string): AmlArgument[] {
  const parser = new Parser(text);
  const values = [parser.value(0)];
  while (parser.take(',')) values.push(parser.value(0));
  parser.needEnd('"," or nothing more');
  return values;
}

function characterOf(code: string): string {
  if (code.startsWith('x')) return String.fromCharCode(parseInt(code.slice(1), 16));
  return /^\d/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (CONTROLS[code] ?? code);
}

class Parser extends Scanner {
  value(depth: number): AmlArgument {
    if (depth > MAX_DEPTH) throw this.error('a package that is nested less deeply');
    const integer = this.integer();
    if (integer !== undefined) return integer;
    if (this.peek('"')) return this.string();
    const word = this.need(PATH_TOKEN, 'an integer, a string, Buffer, Package, ToUUID or a path');
    switch (word.toLowerCase()) {
      case 'buffer':
        return Uint8Array.from(this.sizedList(0, () => this.byte()));
      case 'package':
        return this.sizedList<AmlArgument | null>(null, () => this.value(depth + 1));
      case 'touuid':
        return this.enclosed(() => encodeUuid(this.string()));
      default:
        return CONSTANTS.get(word.toLowerCase()) ?? { path: word };
    }
  }

  list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closer)) {
      items.push(item());
      if (!this.take(',') && !this.peek(closer)) throw this.error(`"," or "${closer}"`);
    }
    return items;
  }

  /** `(SIZE) { ITEM, ... }`, where the size and its parentheses may be left out. */
  private sizedList<T>(padding: T, item: () => T): T[] {
    const size = this.peek('(') ? this.enclosed(() => this.integer()) : undefined;
    if (size !== undefined && size > MAX_SIZE) throw this.error(`a size of at most ${MAX_SIZE}`);
    this.need('{');
    const items = this.list('}', item);
    while (items.length < (size ?? 0)) items.push(padding);
    return items;
  }

  private enclosed<T>(inner: () => T): T {
    this.need('(');
    const result = inner();
    this.need(')');
    return result;
  }

  private integer(): bigint | undefined {
    const start = this.position;
    const token = this.take(INTEGER);
    if (token === undefined) return undefined;
    // In ASL, a leading zero means octal.
    const isOctal = /^0\d/.test(token);
    const value = isOctal && /[89]/.test(token) ? undefined : BigInt(isOctal ? `0o${token}` : token);
    if (value !== undefined && value <= MAX_UINT64) return value;
    this.position = start;
    throw this.error(value === undefined ? 'octal digits after a leading 0' : 'an integer that fits 64 bits');
  }

  private byte(): number {
    const start = this.position;
    const value = this.integer();
    if (value !== undefined && value <= 0xff) return Number(value);
    this.position = start;
    throw this.error('a byte');
  }

  private string(): string {
    return this.need(STRING_TOKEN, 'a string with a closing quote')
      .slice(1, -1)
      .replace(ESCAPE, (_, code: string) => characterOf(code));
  }
}

export function isInteger(text: string): boolean {
  return /^(?:0x[\da-f]+|\d+)$/i.test(text);
}
