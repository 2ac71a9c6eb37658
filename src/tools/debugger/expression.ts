import { bytesToText } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import type { Formula } from '../../core/expression-parser.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';

/** Where an expression finds its names. */
export interface Environment {
  readonly bits: number;
  look(name: string): AmlValue;
}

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

/** A formula has no stores and no calls, so computing it changes nothing. */
export function compute(formula: Formula, at: Environment): AmlValue {
  if ('name' in formula) return at.look(formula.name);
  let value: AmlValue;
  if ('constant' in formula) value = formula.constant;
  else if ('operand' in formula) value = unary(formula.operator, compute(formula.operand, at), at);
  else value = binary(formula.operator, compute(formula.left, at), () => compute(formula.right, at));
  return typeof value === 'bigint' ? BigInt.asUintN(at.bits, value) : value;
}

export function integer(value: AmlValue): bigint {
  if (typeof value === 'bigint') return value;
  throw new AmlError('AE_AML_OPERAND_TYPE', `an Integer is needed, but the value is ${describe(value)}`);
}

function unary(operator: string, value: AmlValue, at: Environment): AmlValue {
  if (operator === '~') return ~integer(value);
  if (operator === '!') return truth(integer(value) === 0n);
  if (operator === 'sizeof') return BigInt(itemsOf(value).length);
  // An index already gives the element itself, so `DerefOf` has only a name to follow.
  return typeof value === 'object' && 'path' in value ? at.look(value.path) : value;
}

/** Unlike AML's, `&&` and `||` skip a needless right side, so that the left side can guard it. */
function binary(operator: string, left: AmlValue, right: () => AmlValue): AmlValue {
  const [comparison, arithmetic] = [COMPARISONS[operator], ARITHMETIC[operator]];
  if (comparison) return truth(comparison(compare(left, right())));
  if (arithmetic) return arithmetic(integer(left), integer(right()));
  if (operator === '[]') return elementOf(left, integer(right()));
  const holds = (side: AmlValue) => integer(side) !== 0n;
  return truth(operator === '&&' ? holds(left) && holds(right()) : holds(left) || holds(right()));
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
