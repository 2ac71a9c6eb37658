import { formatName } from '../core/name.js';
import { hex, quote } from '../core/text.js';
import type { OpName } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { isConstant, isNullTarget } from './terms.js';

type Symbols = Readonly<Partial<Record<OpName, string>>>;

// prettier-ignore
const ARITHMETIC: Symbols = {
  Add: '+', Subtract: '-', Multiply: '*', Divide: '/', Mod: '%',
  ShiftLeft: '<<', ShiftRight: '>>', And: '&', Or: '|', XOr: '^',
};
const LOGICAL: Symbols = { LAnd: '&&', LOr: '||', LEqual: '==', LGreater: '>', LLess: '<' };
/** AML has no opcodes for these: each is `LNot` around a comparison. */
const NEGATED: Symbols = { LEqual: '!=', LGreater: '<=', LLess: '>=' };
const VARIABLES: readonly OpName[] = ['NamePath', 'Local', 'Arg'];
/** What ASL allows in front of `[`. */
const INDEXABLE: readonly OpName[] = [...VARIABLES, 'DerefOf', 'Call'];

/** Gives a term's text from those of its operands, or `undefined` for the plain form. */
export type TermFormat = (term: Term, operands: readonly string[]) => string | undefined;

/** Writes `root` with ASL's operators. `terms` holds it and all its operands, in the order of evaluation. */
export function formatExpression(root: Term, terms: readonly Term[], special?: TermFormat): string {
  return new Formatter(terms, special).bare(root);
}

/** Formats operands before their operator, so that deep nesting needs no recursion. */
class Formatter {
  private readonly texts = new Map<Term, string>();
  /** The terms that need parentheses next to an operator. */
  private compound: Set<Term> | undefined;

  constructor(
    terms: readonly Term[],
    private readonly special: TermFormat | undefined,
  ) {
    for (const term of terms) {
      const text = term.operands.length > 0 ? this.withOperator(term) : undefined;
      this.texts.set(term, text ?? this.withKeyword(term));
    }
  }

  bare(term: Term): string {
    return this.texts.get(term) ?? '';
  }

  private operand(term: Term, index: number): string {
    const operand = term.operand(index);
    return this.compound?.has(operand) ? `(${this.bare(operand)})` : this.bare(operand);
  }

  private infix(term: Term, left: string, symbol: string, right: string): string {
    (this.compound ??= new Set()).add(term);
    return `${left} ${symbol} ${right}`;
  }

  private withOperator(term: Term): string | undefined {
    const { name } = term.opcode;
    if (name === 'Store') return this.infix(term, this.operand(term, 1), '=', this.operand(term, 0));
    if (name === 'Increment') return `${this.operand(term, 0)}++`;
    if (name === 'Decrement') return `${this.operand(term, 0)}--`;
    if (name === 'Divide' && !isNullTarget(term.operand(2))) return undefined;

    const target = term.operands.at(-1);
    if (target?.role !== 'target' || isNullTarget(target)) {
      // ASL has no statement ends, so a statement that opened with `(` would continue the one above.
      return term.role === 'statement' ? undefined : this.value(term);
    }
    const symbol = ARITHMETIC[name];
    const destination = this.operand(term, term.operands.length - 1);
    if (symbol && VARIABLES.includes(target.opcode.name) && destination === this.bare(term.operand(0)))
      return this.infix(term, destination, `${symbol}=`, this.operand(term, 1));
    const value = this.value(term);
    return value === undefined
      ? undefined
      : this.infix(term, destination, '=', symbol ? `(${value})` : value);
  }

  /** The operator and its inputs, without its target. */
  private value(term: Term): string | undefined {
    const { name } = term.opcode;
    const symbol = ARITHMETIC[name] ?? LOGICAL[name];
    if (symbol) return this.infix(term, this.operand(term, 0), symbol, this.operand(term, 1));
    if (name === 'Not') return `~${this.operand(term, 0)}`;
    if (name === 'Index' && INDEXABLE.includes(term.operand(0).opcode.name))
      return `${this.operand(term, 0)} [${this.bare(term.operand(1))}]`;
    if (name !== 'LNot') return undefined;
    const inner = term.operand(0);
    const negated = NEGATED[inner.opcode.name];
    if (!negated) return `!${this.operand(term, 0)}`;
    return this.infix(term, this.operand(inner, 0), negated, this.operand(inner, 1));
  }

  private withKeyword(term: Term): string {
    const texts = term.operands.map((operand) => (isNullTarget(operand) ? '' : this.bare(operand)));
    return this.special?.(term, texts) ?? plainForm(term, texts);
  }
}

function plainForm(term: Term, texts: string[]): string {
  const { name } = term.opcode;
  const first = texts[0] ?? '';
  if (isConstant(term) && texts.length > 0) return first;
  switch (name) {
    case 'Immediate':
      return term.role === 'text' ? quote(term.text) : hex(term.value, 2 * (term.end - term.offset));
    case 'NamePath':
      return formatName(term.name);
    case 'Local':
    case 'Arg':
      return `${name}${Number(term.value)}`;
    case 'Call':
      return `${first} (${texts.slice(1).join(', ')})`;
    default:
      while (texts.at(-1) === '') texts.pop();
      return term.operands.length === 0 ? name : `${name} (${texts.join(', ')})`;
  }
}
