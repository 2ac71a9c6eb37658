// Random expressions and statements over the objects that every program declares.
import type { Random } from '../fuzz/random.js';
import { block, buffer, integer, local, named, NOWHERE, op, sequence, string, type Code } from './code.js';

export const INTEGERS = ['INT0', 'INT1'];
export const STRINGS = ['STR0', 'STR1'];
export const BUFFERS = ['BUF0', 'BUF1'];
export const BUFFER_FIELDS = ['BFL0', 'BFL1', 'BFL2'];
export const REGION_FIELDS = ['FLD0', 'FLD1', 'FLD2'];
export const PACKAGE = 'PKG0';
export const PACKAGE_SIZE = 3;
export const LOCALS = [0, 1, 2].map(local);

const DATA = [...INTEGERS, ...STRINGS, ...BUFFERS];
const FIELDS = [...BUFFER_FIELDS, ...REGION_FIELDS];
const COUNTER = local(7);
const BINARY = ['Add', 'Subtract', 'Multiply', 'And', 'NAnd', 'Or', 'NOr', 'XOr'] as const;
const UNARY = ['Not', 'FindSetLeftBit', 'FindSetRightBit'] as const;
const LOGICAL = ['LAnd', 'LOr', 'LEqual', 'LGreater', 'LLess'] as const;
const MATCHES = ['MTR', 'MEQ', 'MLE', 'MLT', 'MGE', 'MGT'].map((asl, aml) => ({ asl, aml }));
const PREFIXES = ['', '', '', '0x', '0X', ' ', '\t', '0', '00', '-'];
const ALPHABETS = ['0123456789', '0123456789abcdefABCDEF', '019afgxZ ,"\\'];

export type Width = 32 | 64;

/** Each comment that names ACPICA marks something that is left out, and says why. */
export class Expressions {
  constructor(
    private readonly random: Random,
    private readonly width: Width,
  ) {}

  integer(): Code {
    const { random } = this;
    if (random.oneIn(2)) return integer(random.integer());
    return integer(this.bytes(1 + random.below(8)).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n));
  }

  string(): Code {
    const { random } = this;
    const alphabet = [...random.pick(ALPHABETS)];
    const characters = random.some(random.oneIn(4) ? 22 : 6, () => random.pick(alphabet));
    return string(random.pick(PREFIXES) + characters.join(''));
  }

  buffer(length = this.random.oneIn(30) ? 0 : 1 + this.random.below(12)): Code {
    return buffer(this.bytes(length));
  }

  literal(): Code {
    return this.oneOf(
      () => this.integer(),
      () => this.integer(),
      () => this.string(),
      () => this.buffer(),
    );
  }

  statement(): Code {
    const { random } = this;
    const body = () => [this.assignment(), this.assignment()];
    if (random.oneIn(8)) return sequence(block('If', [this.value(2)], body()), block('Else', [], body()));
    if (!random.oneIn(12)) return this.assignment();
    return sequence(
      op('Store', integer(2), COUNTER),
      block('While', [COUNTER], [op('Decrement', COUNTER), ...body()]),
    );
  }

  private assignment(): Code {
    const store = () => op('Store', this.value(2), this.variable());
    const operation = () => this.operation(2, this.target(), 'statement');
    return this.oneOf(
      store,
      store,
      operation,
      operation,
      () => op('Store', this.value(2), this.element()),
      // ACPICA, old and new, crashes on storing an empty Buffer to a byte.
      () => op('Store', op('Concatenate', this.value(1), this.buffer(1), NOWHERE), this.byte(BUFFERS)),
      // ACPICA, old and new, counts a NUL within a String, but stops at it when it concatenates.
      () => op('Store', op('Or', this.value(1), integer(1), NOWHERE), this.byte(STRINGS)),
      () => op('CopyObject', this.value(2), this.random.pick([...LOCALS, ...DATA.map(named)])),
      () => op(this.random.pick(['Increment', 'Decrement']), this.target()),
    );
  }

  private value(depth: number): Code {
    const { random } = this;
    if (depth === 0 || random.oneIn(3)) return random.oneIn(3) ? this.literal() : this.variable();
    if (!random.oneIn(3))
      return this.operation(depth - 1, random.oneIn(8) ? this.target() : NOWHERE, 'operand');
    const value = () => this.value(depth - 1);
    const test = () => [random.pick(MATCHES), value()];
    return this.oneOf(
      () => op(random.pick(LOGICAL), value(), value()),
      () => op(random.pick(LOGICAL), value(), value()),
      () => op('LNot', value()),
      () => op('SizeOf', random.pick([...LOCALS, ...DATA.map(named)])),
      () => op('ObjectType', this.variable()),
      () => op('DerefOf', random.oneIn(2) ? this.element() : this.byte([...BUFFERS, ...STRINGS])),
      () => op('Store', value(), this.variable()),
      () => op('Match', named(PACKAGE), ...test(), ...test(), integer(random.below(PACKAGE_SIZE))),
    );
  }

  /** An operator that takes a target. Operands that would mostly fail it are mostly kept in range. */
  private operation(depth: number, target: Code, use: 'statement' | 'operand'): Code {
    const { random } = this;
    const value = () => this.value(depth);
    const small = (bound: number) => (random.oneIn(8) ? value() : integer(random.below(bound)));
    const divisor = () => (random.oneIn(8) ? value() : op('Or', value(), integer(1), NOWHERE));
    // In ACPICA, old and new, the target of a conversion shares one object with its result, and also with
    // its operand if that has the type already. A later store to one of them changes the others.
    const sink = use === 'statement' ? target : NOWHERE;
    const unshared = () => (random.oneIn(2) ? this.literal() : named(random.pick(FIELDS)));
    const converted = sink === NOWHERE ? value : unshared;
    const binary = () => op(random.pick(BINARY), value(), value(), target);
    return this.oneOf(
      binary,
      binary,
      binary,
      () => op(random.pick(UNARY), value(), target),
      () => op(random.pick(['ShiftLeft', 'ShiftRight']), value(), small(70), target),
      () => op('Divide', value(), divisor(), random.oneIn(2) ? this.variable() : NOWHERE, target),
      () => op('Mod', value(), divisor(), target),
      () => op('ToBCD', small(100_000_000), target),
      () => op('FromBCD', random.oneIn(8) ? value() : integer(BigInt(`0x${random.below(1e9)}`)), target),
      () => op(random.pick(['ToBuffer', 'ToDecimalString', 'ToInteger']), converted(), sink),
      // ACPICA 20200925 pads the hex string of an Integer, and gives it no "0x".
      () => op('ToHexString', random.oneIn(4) ? this.string() : op('ToBuffer', value(), NOWHERE), sink),
      () => op('ToString', value(), small(12), sink),
      () => op('Concatenate', value(), value(), target),
      // ACPICA 20200925 crashes when the index and the length of Mid add up to more than 64 bits.
      () => op('Mid', value(), small(6), op('And', small(12), integer(0xffff), NOWHERE), target),
    );
  }

  private variable(): Code {
    const { random } = this;
    return random.oneIn(4) ? random.pick(LOCALS) : named(random.pick(random.oneIn(2) ? DATA : FIELDS));
  }

  /** In a 32-bit table ACPICA, old and new, writes all 64 bits of an operator's result to a wide field. */
  private target(): Code {
    return this.width === 64 ? this.variable() : this.random.pick([...LOCALS, ...DATA.map(named)]);
  }

  private element(): Code {
    return op('Index', named(PACKAGE), integer(this.random.below(PACKAGE_SIZE)), NOWHERE);
  }

  private byte(containers: readonly string[]): Code {
    const { random } = this;
    const index = integer(random.oneIn(8) ? random.below(12) : 0);
    return op('Index', named(random.pick(containers)), index, NOWHERE);
  }

  private bytes(length: number): number[] {
    const { random } = this;
    return Array.from({ length }, () => (random.oneIn(6) ? random.pick([0, 0xff, 0x31]) : random.below(256)));
  }

  private oneOf(...makers: (() => Code)[]): Code {
    return this.random.pick(makers)();
  }
}
