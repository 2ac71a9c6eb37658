// The notation for calls, values and effects in a fixture's header.

/** What `evaluate` takes and gives. */
export type Value = bigint | string | Uint8Array | null | { path: string } | Value[];

export type Outcome = { readonly value: Value | undefined } | { readonly error: string };

const TOKEN = /"(?:\\.|[^"\\])*"|[\w\\.]+|\S/g;
const PATH = /^\\[A-Z0-9_.]*$/;
const INTEGER = /^(0x[0-9A-F]+|\d+)$/i;
const HEX = '0x(0|[1-9A-F][0-9A-F]*)';
const ACCESS = new RegExp(`^[RW](8|16|32|64) \\w+ (([0-9A-F]+\\.){3}[0-9A-F]+\\+)?${HEX}=${HEX}$`);
const NOTIFICATION = new RegExp(`^\\\\[A-Z0-9_.]*=${HEX}$`);

class Tokens {
  private readonly rest: string[];

  constructor(text: string) {
    this.rest = [...(text.match(TOKEN) ?? [])];
  }

  next(): string {
    const token = this.rest.shift();
    if (token === undefined) throw new Error('the line ends too soon');
    return token;
  }

  accept(token: string): boolean {
    if (this.rest[0] !== token) return false;
    this.rest.shift();
    return true;
  }

  require(token: string): void {
    if (!this.accept(token)) throw new Error(`expected "${token}" before "${this.next()}"`);
  }

  end(): void {
    if (this.rest.length > 0) throw new Error(`unexpected "${this.next()}"`);
  }
}

/** `\PATH` or `\PATH(VALUE, ...)`. */
export function parseCall(text: string): { path: string; args: Value[] } {
  const tokens = new Tokens(text);
  const path = tokens.next();
  if (!PATH.test(path)) throw new Error(`"${path}" is not an absolute path`);
  const args = tokens.accept('(') ? readValues(tokens, ')') : [];
  tokens.end();
  return { path, args };
}

/** A value, `nothing`, or an `AE_` code. */
export function parseOutcome(text: string): Outcome {
  if (/^AE_[A-Z_]+$/.test(text)) return { error: text };
  if (text === 'nothing') return { value: undefined };
  const tokens = new Tokens(text);
  const value = readValue(tokens);
  tokens.end();
  return { value };
}

function readValue(tokens: Tokens): Value {
  const token = tokens.next();
  if (token === 'null') return null;
  if (token === 'Ones') return 0xffff_ffff_ffff_ffffn;
  if (INTEGER.test(token)) return BigInt(token);
  if (PATH.test(token)) return { path: token };
  if (token.startsWith('"')) return JSON.parse(token) as string;
  if (token !== 'Buffer' && token !== 'Package') throw new Error(`"${token}" is not a value`);

  tokens.require('{');
  const elements = readValues(tokens, '}');
  return token === 'Package' ? elements : Uint8Array.from(elements, toByte);
}

function readValues(tokens: Tokens, closer: string): Value[] {
  const values: Value[] = [];
  while (!tokens.accept(closer)) {
    if (values.length > 0) tokens.require(',');
    values.push(readValue(tokens));
  }
  return values;
}

function toByte(value: Value): number {
  if (typeof value !== 'bigint' || value > 0xffn) throw new Error('a Buffer holds only bytes');
  return Number(value);
}

export function parseList(text: string): string[] {
  return text === 'none' ? [] : text.split(',').map((item) => item.trim());
}

export function parseAccesses(text: string): string[] {
  return parseListLike(text, ACCESS, 'R8 SystemIO 0x80=0x1F');
}

export function parseNotifications(text: string): string[] {
  return parseListLike(text, NOTIFICATION, '\\_SB.BAT0=0x80');
}

function parseListLike(text: string, form: RegExp, example: string): string[] {
  const items = parseList(text);
  const odd = items.find((item) => !form.test(item));
  if (odd !== undefined) throw new Error(`"${odd}" is not written like "${example}"`);
  return items;
}
