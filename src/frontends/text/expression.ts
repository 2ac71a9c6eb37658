import { parseAll } from '../../core/expression-parser.js';
import type { AmlArgument } from '../../index.js';

export interface Expression {
  readonly path: string;
  readonly args: readonly AmlArgument[];
}

/** Reads `PATH` or `PATH (ARG, ...)`, with arguments as ASL writes them. */
export function parseExpression(text: string): Expression {
  return parseAll(text, 'nothing more', (parser) => ({
    path: parser.path(),
    args: parser.take('(') ? parser.list(')', () => parser.value()) : [],
  }));
}

/** Reads one value as ASL writes it. */
export function parseValue(text: string): AmlArgument {
  return parseAll(text, 'nothing more', (parser) => parser.value());
}

/** Reads one or more values, with commas between them. */
export function parseValues(text: string): AmlArgument[] {
  return parseAll(text, '"," or nothing more', (parser) => {
    const values = [parser.value()];
    while (parser.take(',')) values.push(parser.value());
    return values;
  });
}

export function isInteger(text: string): boolean {
  return /^(?:0x[\da-f]+|\d+)$/i.test(text);
}
