import { badArgument } from '../../core/arguments.js';
import { bytesToText } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { PATH_TOKEN, Scanner, STRING_TOKEN } from '../../core/scanner.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';

/** Where an expression finds its names. */
export interface Environment {
  readonly bits: number;
  look(name: string): AmlValue;
}

export type Expression = (environment: Environment) => AmlValue;

const MAX_TOKENS = 500;
const INTEGER = /0x[\da-f]+\b|0[0-7]*\b|[1-9]\d*\b/iy;
const OPERATOR = /\|\||&&|[=!<>]=|<<|>>|[-+*/%&|^<>]/y;
/** From the loosest to the tightest, as in C (ACPI 6.5, 19.1). */
const PRECEDENCE = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
const CONSTANTS = new Map([
  ['zero', 0n],
  ['one', 1n],
  ['ones', -1n],
]);
const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};
const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '<<': (a, b) => (b < 64n ? a << b : 0n),
  '>>': (a, b) => (b < 64n ? a >> b : 0n),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
};

/** Reads an expression in ASL's operator syntax. It has no stores and no calls, so computing it changes nothing. */
export function parse(text: string): Expression {
  if (typeof text !== 'string') throw badArgument('an expression', 'a string', text);
  const parser = new Parser(text);
  const expression = parser.binary(0);
  parser.needEnd('an operator or the end');
  return expression;
}

export function integer(value: AmlValue): bigint {
  if (typeof value === 'bigint') return value;
  throw new AmlError('AE_AML_OPERAND_TYPE', `an Integer is needed, but the value is ${describe(value)}`);
}

class Parser extends Scanner {
  private tokens = 0;

  binary(level: number): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    while (operators.includes(this.peek(OPERATOR) ?? ''))
      left = combine(this.need(OPERATOR, 'an operator'), left, this.binary(level + 1));
    return left;
  }

  private unary(): Expression {
    const operator = this.take(/[!~]/y);
    if (operator) {
      const operand = this.unary();
      return (at) => cut(at, operator === '~' ? ~integer(operand(at)) : truth(integer(operand(at)) === 0n));
    }
    let value = this.primary();
    while (this.take('[')) {
      const [container, index] = [value, this.binary(0)];
      this.need(']');
      value = (at) => elementOf(container(at), integer(index(at)));
    }
    return value;
  }

  private primary(): Expression {
    if (this.peek('(')) return this.enclosed();
    const digits = this.take(INTEGER);
    if (digits) return (at) => cut(at, BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits));
    const text = this.take(STRING_TOKEN)
      ?.slice(1, -1)
      .replace(/\\(["\\])/g, '$1');
    if (text !== undefined) return () => text;
    const name = this.need(PATH_TOKEN, 'an integer, a string or a name');
    const word = name.toLowerCase();
    const constant = CONSTANTS.get(word);
    if (constant !== undefined) return (at) => cut(at, constant);
    // An index already gives the element itself.
    if (word === 'derefof') {
      const operand = this.enclosed();
      return (at) => {
        const value = operand(at);
        return typeof value === 'object' && 'path' in value ? at.look(value.path) : value;
      };
    }
    if (word === 'sizeof') {
      const operand = this.enclosed();
      return (at) => BigInt(itemsOf(operand(at)).length);
    }
    if (this.peek('('))
      throw new AmlError('AE_BAD_PARAMETER', `${name} cannot be called here: looking runs no code`);
    return (at) => at.look(name);
  }

  private enclosed(): Expression {
    this.need('(');
    const inner = this.binary(0);
    this.need(')');
    return inner;
  }

  override take(token: string | RegExp): string | undefined {
    const found = super.take(token);
    if (found !== undefined && ++this.tokens > MAX_TOKENS)
      throw new AmlError('AE_BAD_PARAMETER', `an expression may have at most ${MAX_TOKENS} parts`);
    return found;
  }
}

/** Unlike AML's, `&&` and `||` skip a needless right side, so that the left side can guard it. */
function combine(operator: string, left: Expression, right: Expression): Expression {
  const [comparison, arithmetic] = [COMPARISONS[operator], ARITHMETIC[operator]];
  if (comparison) return (at) => cut(at, truth(comparison(compare(left(at), right(at)))));
  if (arithmetic) return (at) => cut(at, arithmetic(integer(left(at)), integer(right(at))));
  return (at) => {
    const holds = (side: Expression) => integer(side(at)) !== 0n;
    return cut(at, truth(operator === '&&' ? holds(left) && holds(right) : holds(left) || holds(right)));
  };
}

function compare(a: AmlValue, b: AmlValue): number {
  const [x, y] = [a, b].map((value) => (value instanceof Uint8Array ? bytesToText(value) : value));
  if (typeof x === 'bigint' && typeof y === 'bigint') return Number(x - y);
  if (typeof x === 'string' && typeof y === 'string') return x < y ? -1 : Number(x > y);
  throw new AmlError('AE_AML_OPERAND_TYPE', `${describe(a)} cannot be compared with ${describe(b)}`);
}

function itemsOf(value: AmlValue): string | Uint8Array | (AmlValue | null)[] {
  if (typeof value === 'string' || (typeof value === 'object' && 'length' in value)) return value;
  throw new AmlError('AE_AML_OPERAND_TYPE', `${describe(value)} has no elements`);
}

function elementOf(container: AmlValue, index: bigint): AmlValue {
  const items = itemsOf(container);
  if (index >= items.length)
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `index ${index} is outside ${describe(container)} of size ${items.length}`,
    );
  const item = typeof items === 'string' ? items.charCodeAt(Number(index)) : items[Number(index)];
  if (item === null || item === undefined)
    throw new AmlError('AE_AML_UNINITIALIZED_ELEMENT', `element ${index} of the package has no value`);
  return typeof item === 'number' ? BigInt(item) : item;
}

function describe(value: AmlValue): string {
  if (typeof value !== 'object') return typeof value === 'string' ? 'a String' : 'an Integer';
  if ('path' in value) return 'a reference';
  return Array.isArray(value) ? 'a Package' : 'a Buffer';
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new AmlError('AE_AML_DIVIDE_BY_ZERO', 'the divisor is zero');
  return value;
}

function truth(holds: boolean): bigint {
  return holds ? -1n : 0n;
}

function cut({ bits }: Environment, value: bigint): bigint {
  return BigInt.asUintN(bits, value);
}
