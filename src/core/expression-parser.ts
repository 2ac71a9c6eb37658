import { badArgument } from './arguments.js';
import { AmlError } from './error.js';
import { encodeUuid } from './identifiers.js';
import { MAX_UINT64 } from './integer.js';
import { Scanner } from './scanner.js';
import type { AmlValue } from './values.js';

/** An expression with operators. `[]` is the index, and `derefof` and `sizeof` are in lower case. */
export type Formula =
  | { readonly constant: AmlValue }
  | { readonly name: string }
  | { readonly operator: string; readonly operand: Formula }
  | { readonly operator: string; readonly left: Formula; readonly right: Formula };

/** These bound what is typed or printed. More would overflow the stack of `JSON.stringify`, or the longest string. */
export const MAX_DEPTH = 256;
export const MAX_SIZE = 16 * 1024 * 1024;
const MAX_OPERANDS = 500;

const PATH = /\\[\w.]*|\^*[A-Za-z_][\w.]*/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const OPERATOR = /\|\||&&|[=!<>]=|<<|>>|[-+*/%&|^<>]/y;
/** From the loosest to the tightest, as in C (ACPI 6.5, 19.1). */
const PRECEDENCE = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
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

/** The one grammar of what a user types. A formula is made of values, so a value reads alike everywhere. */
class ExpressionParser extends Scanner {
  private operands = 0;

  path(wanted = 'a path'): string {
    return this.need(PATH, wanted);
  }

  /** A constant as ASL writes it, or a path, which gives a reference. */
  value(depth = 0): AmlValue {
    if (depth > MAX_DEPTH) throw this.error('a package that is nested less deeply');
    const integer = this.integer();
    if (integer !== undefined) return integer;
    if (this.peek('"')) return this.string();
    const word = this.path('an integer, a string, Buffer, Package, ToUUID or a path');
    switch (word.toLowerCase()) {
      case 'buffer':
        return Uint8Array.from(this.sizedList(0, () => this.byte()));
      case 'package':
        return this.sizedList<AmlValue | null>(null, () => this.value(depth + 1));
      case 'touuid':
        return this.enclosed(() => encodeUuid(this.string()));
      default:
        return CONSTANTS.get(word.toLowerCase()) ?? { path: word };
    }
  }

  /** ASL's operator syntax, without stores and calls. */
  formula(loosest = 0): Formula {
    let left = this.operand();
    for (;;) {
      const operator = this.peek(OPERATOR) ?? '';
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator));
      if (level < loosest) return left;
      this.need(operator);
      left = { operator, left, right: this.formula(level + 1) };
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

  private operand(): Formula {
    if (++this.operands > MAX_OPERANDS)
      throw new AmlError('AE_BAD_PARAMETER', `an expression may have at most ${MAX_OPERANDS} parts`);
    const operator = this.take(/[!~]/y);
    if (operator) return { operator, operand: this.operand() };
    let left = this.primary();
    while (this.take('[')) {
      left = { operator: '[]', left, right: this.formula() };
      this.need(']');
    }
    return left;
  }

  private primary(): Formula {
    const inner = () => this.enclosed(() => this.formula());
    if (this.peek('(')) return inner();
    const operator = this.take(/(?:DerefOf|SizeOf)(?![\w.])/iy)?.toLowerCase();
    if (operator) return { operator, operand: inner() };
    // A formula's integers are cut to the machine's width, so none is too large.
    const constant = this.integer(Infinity) ?? this.value();
    if (typeof constant !== 'object' || !('path' in constant)) return { constant };
    if (!this.peek('(')) return { name: constant.path };
    throw new AmlError('AE_BAD_PARAMETER', `${constant.path} cannot be called here: looking runs no code`);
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

  private integer(max: bigint | number = MAX_UINT64): bigint | undefined {
    const start = this.position;
    const token = this.take(INTEGER);
    if (token === undefined) return undefined;
    // In ASL, a leading zero means octal.
    const isOctal = /^0\d/.test(token);
    const value = isOctal && /[89]/.test(token) ? undefined : BigInt(isOctal ? `0o${token}` : token);
    if (value !== undefined && value <= max) return value;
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
    return this.need(STRING, 'a string with a closing quote')
      .slice(1, -1)
      .replace(ESCAPE, (_, code: string) => characterOf(code));
  }
}

/** Reads the whole text with `rule`. `more` says what else could have stood where text is left over. */
export function parseAll<T>(text: string, more: string, rule: (parser: ExpressionParser) => T): T {
  const parser = new ExpressionParser(text);
  const result = rule(parser);
  parser.need(/$/y, more);
  return result;
}

export function parseFormula(text: string): Formula {
  if (typeof text !== 'string') throw badArgument('an expression', 'a string', text);
  return parseAll(text, 'an operator or the end', (parser) => parser.formula());
}

function characterOf(code: string): string {
  if (code.startsWith('x')) return String.fromCharCode(parseInt(code.slice(1), 16));
  return /^\d/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (CONTROLS[code] ?? code);
}
