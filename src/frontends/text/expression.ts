import { ExpressionParser } from '../../core/expression-parser.js';
import type { AmlArgument } from '../../index.js';

export interface Expression {
  readonly path: string;
  readonly args: readonly AmlArgument[];
}

/** Reads `PATH` or `PATH (ARG, ...)`, with arguments as ASL writes them. */
export function parseExpression(text: string): Expression {
  const parser = new ExpressionParser(text);
  const path = parser.path();
  const args = parser.take('(') ? parser.list(')', () => parser.value()) : [];
  parser.needEnd('nothing more');
  return { path, args };
}

/** Reads one value as ASL writes it. */
export function parseValue(text: string): AmlArgument {
  const parser = new ExpressionParser(text);
  const value = parser.value();
  parser.needEnd('nothing more');
  return value;
}

/** Reads one or more values, with commas between them. */
export function parseValues(text: string): AmlArgument[] {
  const parser = new ExpressionParser(text);
  const values = [parser.value()];
  while (parser.take(',')) values.push(parser.value());
  parser.needEnd('"," or nothing more');
  return values;
}

export function isInteger(text: string): boolean {
  return /^(?:0x[\da-f]+|\d+)$/i.test(text);
}
