/**
 * The notation for what a predefined name takes and gives: `ARGUMENTS -> RESULT`, or the result alone.
 *
 *     int str buf pkg ref   An Integer, String, Buffer, any Package, a reference to a named object
 *     any, none             Any value, and no value
 *     a|b                   Either
 *     [a b]                 A Package with these elements
 *     a*4  a*  a+  a?       Four of them, any number, at least one, at most one
 *     (a b)*                Any number of pairs
 *     count                 An Integer that says how many elements follow it
 *     size                  An Integer that says how many elements its package has
 */

export type ValueType = 'Integer' | 'String' | 'Buffer' | 'Package' | 'Reference';

/** What may stand in one place. */
export interface ValueShape {
  readonly types: readonly ValueType[];
  /** The elements, if it is a Package whose contents are laid down. */
  readonly elements?: Sequence;
  /** Set for an Integer that counts the elements of its package: those that follow it, or all. */
  readonly counts?: 'following' | 'all';
}

/** The elements of a package: `fixed`, then `repeated` over and over. */
export interface Sequence {
  readonly fixed: readonly ValueShape[];
  readonly repeated: readonly ValueShape[];
  /** The fewest elements that it may have. */
  readonly minimum: number;
}

export interface Signature {
  /** The type of each argument. */
  readonly arguments: readonly ValueType[];
  /** How many of the arguments a method must declare. */
  readonly requiredArguments: number;
  /** It is undefined if there is no result. */
  readonly result: ValueShape | undefined;
  readonly isResultRequired: boolean;
}

const WORDS: Readonly<Record<string, ValueShape>> = {
  int: { types: ['Integer'] },
  count: { types: ['Integer'], counts: 'following' },
  size: { types: ['Integer'], counts: 'all' },
  str: { types: ['String'] },
  buf: { types: ['Buffer'] },
  pkg: { types: ['Package'] },
  ref: { types: ['Reference'] },
  any: { types: ['Integer', 'String', 'Buffer', 'Package', 'Reference'] },
  none: { types: [] },
};

export function parseSignature(notation: string): Signature {
  const tokens: string[] = notation.match(/[a-z]+|->|\*\d*|\S/g) ?? [];
  const { fixed, minimum } = tokens.includes('->') ? parseSequence(tokens, '->') : { fixed: [], minimum: 0 };
  const isResultRequired = !tokens.includes('none');
  const result = parseShape(tokens);
  return {
    arguments: fixed.flatMap((shape) => shape.types),
    requiredArguments: minimum,
    result: result.types.length > 0 ? result : undefined,
    isResultRequired,
  };
}

function parseShape(tokens: string[]): ValueShape {
  const token = tokens.shift() ?? '';
  const shape: ValueShape | undefined =
    token === '[' ? { types: ['Package'], elements: parseSequence(tokens, ']') } : WORDS[token];
  if (!shape) throw new Error(`"${token}" is not a type`);
  if (!take(tokens, '|')) return shape;
  const others = parseShape(tokens);
  return { ...shape, ...others, types: [...shape.types, ...others.types] };
}

function parseSequence(tokens: string[], end: string): Sequence {
  const fixed: ValueShape[] = [];
  let repeated: readonly ValueShape[] = [];
  let minimum = 0;
  while (!take(tokens, end)) {
    const shapes = take(tokens, '(') ? parseSequence(tokens, ')').fixed : [parseShape(tokens)];
    if (take(tokens, '*')) repeated = shapes;
    else if (take(tokens, '?')) fixed.push(...shapes);
    else {
      if (take(tokens, '+')) repeated = shapes;
      const times = tokens[0]?.startsWith('*') ? Number(tokens.shift()?.slice(1)) : 1;
      for (let i = 0; i < times; i++) fixed.push(...shapes);
      minimum = fixed.length;
    }
  }
  return { fixed, repeated, minimum };
}

function take(tokens: string[], token: string): boolean {
  return tokens[0] === token && tokens.shift() !== undefined;
}

/** What the element at an index must be. It is undefined past the end of a package of fixed length. */
export function shapeAt({ fixed, repeated }: Sequence, index: number): ValueShape | undefined {
  return fixed[index] ?? repeated[(index - fixed.length) % repeated.length];
}
