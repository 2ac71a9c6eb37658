import type { AmlError } from '../core/error.js';
import { DEFAULT_LIMITS } from '../core/limits.js';
import { decodeStatement, type DecodedStatement } from '../parser/decode.js';
import { OPCODES, type Opcode } from '../parser/opcodes.js';
import { Reader, type Repairs } from '../parser/reader.js';
import type { Term } from '../parser/term.js';
import type { CodeRange } from './infer-calls.js';
import type { NameEntry } from './names.js';

const NO_ENTRIES: readonly StatementOrGap[] = [];

/** A statement in a tree of code. Most of a table is declarations, whose terms are decoded on first use. */
export class Statement implements DecodedStatement {
  /** The whole table. */
  readonly bytes: Uint8Array;
  readonly opcode: Opcode;
  readonly start: number;
  readonly end: number;
  readonly scope: NameEntry;
  body = NO_ENTRIES;
  /** Whether it only gives a name and literal data, and so neither calls nor stores. */
  readonly isLiteral: boolean;

  constructor(
    { bytes, start, scope }: CodeRange,
    { opcode, end }: Pick<Term, 'opcode' | 'end'>,
    /** The scope of its body. */
    readonly inner: NameEntry,
    /** The block that holds it. */
    readonly parent: Statement | undefined,
    /** For an `Else`, the `If` that it belongs to. */
    readonly test?: Statement,
    private decoded?: DecodedStatement,
  ) {
    this.bytes = bytes;
    this.opcode = opcode;
    this.start = start;
    this.end = end;
    this.scope = scope;
    this.isLiteral = !decoded;
  }

  get root(): Term {
    return (this.decoded ?? this.decode()).root;
  }

  get terms(): readonly Term[] {
    return (this.decoded ?? this.decode()).terms;
  }

  get repairs(): Repairs | undefined {
    return (this.decoded ?? this.decode()).repairs;
  }

  /** Gives the terms without keeping them, for a reader that passes once over a whole table. */
  peek(): DecodedStatement {
    if (this.decoded) return this.decoded;
    return decodeStatement(new Reader(this.bytes, this.start, this.end), () => undefined, DEFAULT_LIMITS);
  }

  /** Frees the terms, unless they hold a call: decoding a call again would need its argument count. */
  release(): void {
    if (!this.decoded?.terms.some(({ opcode }) => opcode === OPCODES.Call)) this.decoded = undefined;
  }

  private decode(): DecodedStatement {
    return (this.decoded = compact(this.peek()));
  }
}

/** Bytes that are not AML. */
export interface Undecoded {
  readonly error: AmlError;
  readonly start: number;
  readonly end: number;
}

export type StatementOrGap = Statement | Undecoded;

/** The copy has no spare slots, which would take more memory than the terms of most statements. */
export function compact({ root, terms, repairs }: DecodedStatement): DecodedStatement {
  return { root, terms: terms.slice(), repairs };
}

/** Gives the declaration of the innermost method that holds the statement. */
export function methodOf({ parent }: Statement): Statement | undefined {
  let block = parent;
  while (block && block.opcode !== OPCODES.Method) block = block.parent;
  return block;
}
