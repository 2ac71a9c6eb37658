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
  // Operands come before their operator, so a stack serves, and deep nesting needs no recursion.
  const stack: Written[] = [];
  for (const term of terms) {
    const count = term.operands.length;
    const written = new Written(term, count > 0 ? stack.splice(-count) : NO_OPERANDS, special);
    if (term === root) return written.text;
    stack.push(written);
  }
  return '';
}

const NO_OPERANDS: readonly Written[] = [];

/** A term's text, made from those of its operands. */
class Written {
  readonly text: string;
  /** Whether it needs parentheses next to an operator. */
  private isCompound = false;

  constructor(
    private readonly term: Term,
    private readonly operands: readonly Written[],
    special: TermFormat | undefined,
  ) {
    this.text =
      (operands.length > 0 && !isConstant(term) ? this.withOperator() : undefined) ??
      this.withKeyword(special);
  }

  private bare(index: number): string {
    return this.operands[index]?.text ?? '';
  }

  private operand(index: number): string {
    return this.operands[index]?.isCompound ? `(${this.bare(index)})` : this.bare(index);
  }

  private infix(left: string, symbol: string, right: string): string {
    this.isCompound = true;
    return `${left} ${symbol} ${right}`;
  }

  private withOperator(): string | undefined {
    const { term } = this;
    const { name } = term.opcode;
    if (name === 'Store') return this.infix(this.operand(1), '=', this.operand(0));
    if (name === 'Increment') return `${this.operand(0)}++`;
    if (name === 'Decrement') return `${this.operand(0)}--`;
    if (name === 'Divide' && !isNullTarget(term.operand(2))) return undefined;

    const target = term.operands.at(-1);
    if (target?.role !== 'target' || isNullTarget(target)) {
      // ASL has no statement ends, so a statement that opened with `(` would continue the one above.
      return term.role === 'statement' ? undefined : this.value();
    }
    const symbol = ARITHMETIC[name];
    const destination = this.operand(term.operands.length - 1);
    if (symbol && VARIABLES.includes(target.opcode.name) && destination === this.bare(0))
      return this.infix(destination, `${symbol}=`, this.operand(1));
    const value = this.value();
    return value === undefined ? undefined : this.infix(destination, '=', symbol ? `(${value})` : value);
  }

  /** The operator and its inputs, without its target. */
  private value(): string | undefined {
    const { name } = this.term.opcode;
    const [first] = this.operands;
    const symbol = ARITHMETIC[name] ?? LOGICAL[name];
    if (symbol) return this.infix(this.operand(0), symbol, this.operand(1));
    if (name === 'Not') return `~${this.operand(0)}`;
    if (name === 'Index' && first && INDEXABLE.includes(first.term.opcode.name))
      return `${this.operand(0)} [${this.bare(1)}]`;
    if (name !== 'LNot' || !first) return undefined;
    const negated = NEGATED[first.term.opcode.name];
    return negated ? this.infix(first.operand(0), negated, first.operand(1)) : `!${this.operand(0)}`;
  }

  private withKeyword(special: TermFormat | undefined): string {
    const texts = this.operands.map(({ term, text }) => (isNullTarget(term) ? '' : text));
    return special?.(this.term, texts) ?? plainForm(this.term, texts);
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
