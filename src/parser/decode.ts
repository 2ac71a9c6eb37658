import { AmlError } from '../core/error.js';
import { MAX_UINT64 } from '../core/integer.js';
import { limitError, type Limits } from '../core/limits.js';
import type { NamePath } from '../core/name.js';
import { hex } from '../core/text.js';
import { readFieldList } from './field-list.js';
import { EXTENDED_OPCODES, EXTENDED_PREFIX, OPCODES, PLAIN_OPCODES, type Opcode } from './opcodes.js';
import { startsName, type Reader, type Repairs } from './reader.js';
import { Term, type Role } from './term.js';

/** The argument count of the method that `name` means at `offset`, or `undefined` when it is no method. */
export type ArgumentCount = (name: NamePath, offset: number) => number | undefined;

/**
 * Is called with the number of terms decoded, and the bytes of text and names in them, a batch at a time. It
 * may throw to stop the decoding.
 */
export type Admit = (terms: number, bytes: number) => void;

const BATCH = 256;
/**
 * The encoded size of a named field. A decoded field takes about as much memory as a term, so it counts as
 * one.
 */
const FIELD_SIZE = 5;

export interface DecodedStatement {
  readonly root: Term;
  /** Every term, operands before their operator: the order of evaluation. */
  readonly terms: readonly Term[];
  readonly repairs?: Repairs | undefined;
}

/** What decoding asks of its caller. */
export interface DecodeContext {
  readonly limits: Limits;
  readonly argumentCount: ArgumentCount;
  readonly admit?: Admit | undefined;
}

/** Like `decodeTerms`, but gives the terms as a list. */
export function decodeStatement(
  reader: Reader,
  argumentCount: ArgumentCount,
  limits: Limits,
  admit?: Admit,
): DecodedStatement {
  const root = decodeTerms(reader, { limits, argumentCount, admit });
  const terms: Term[] = [];
  for (let term: Term | undefined = root.firstEvaluated; term; term = term.nextEvaluated) terms.push(term);
  return { root, terms, repairs: reader.repairs };
}

/**
 * Decodes one statement, and leaves the reader after it. A failure leaves the reader at the best
 * place to go on from. Open terms are linked by `parent`, so nesting costs no JavaScript stack.
 */
export function decodeTerms(reader: Reader, context: DecodeContext): Term {
  const { limits } = context;
  reader.repairs = undefined;
  const root = begin(reader, 'statement', undefined, context);
  let count = 0;
  let depth = 0;
  let bytes = 0;
  try {
    for (let open: Term | undefined = root; open;) {
      const role = nextRole(reader, open);
      if (role) {
        const operand = begin(reader, role, open, context);
        open.add(operand);
        open = operand;
        if (depth++ > limits.nesting && operand.opcode !== OPCODES.Immediate)
          throw limitError(limits, 'nesting', 'terms are nested too deeply');
      } else {
        if (open.opcode.list === 'fields')
          context.admit?.(Math.ceil((open.end - reader.position) / FIELD_SIZE), 0);
        finish(reader, open);
        if (open.opcode.code < 0 && open.operands.length === 0) bytes += open.end - open.offset;
        if (++count % BATCH === 0) context.admit?.(BATCH, 0);
        open = open.parent;
        depth--;
      }
    }
    context.admit?.(count % BATCH, bytes);
  } catch (error) {
    if (root.opcode.list) reader.position = root.end;
    throw error;
  }
  return root;
}

function nextRole(reader: Reader, term: Term): Role | undefined {
  const { opcode, operands } = term;
  if (opcode === OPCODES.Call) {
    if (operands.length === 0) return 'callee';
    return operands.length <= term.value ? 'term' : undefined;
  }
  if (operands.length < opcode.operands.length) return opcode.operands[operands.length];
  return opcode.list === 'elements' && reader.position < term.end ? 'element' : undefined;
}

function begin(reader: Reader, role: Role, parent: Term | undefined, context: DecodeContext): Term {
  const offset = reader.position;
  switch (role) {
    case 'byte':
      return immediate(reader, role, parent, 1);
    case 'word':
      return immediate(reader, role, parent, 2);
    case 'dword':
      return immediate(reader, role, parent, 4);
    case 'qword':
      return immediate(reader, role, parent, 8);
    case 'text': {
      const term = new Term(OPCODES.Immediate, role, offset, parent);
      term.text = reader.text();
      return term;
    }
    case 'name':
    case 'callee':
      return namePath(reader.name(), role, offset, parent);
    default:
      if (!startsName(reader.peek())) return operator(reader, role, parent);
  }

  const name = reader.name();
  const count = role === 'simple' || role === 'element' ? undefined : context.argumentCount(name, offset);
  if (count === undefined) return namePath(name, role, offset, parent);
  const call = new Term(OPCODES.Call, role, offset, parent);
  call.value = count;
  // The name is read again, as the call's first operand.
  reader.position = offset;
  return call;
}

function immediate(reader: Reader, role: Role, parent: Term | undefined, size: number): Term {
  const term = new Term(OPCODES.Immediate, role, reader.position, parent);
  term.value = reader.integer(size);
  return term;
}

function namePath(name: NamePath, role: Role, offset: number, parent: Term | undefined): Term {
  const term = new Term(OPCODES.NamePath, role, offset, parent);
  term.name = name;
  return term;
}

function operator(reader: Reader, role: Role, parent: Term | undefined): Term {
  const offset = reader.position;
  let code = reader.byte();
  let opcode: Opcode | undefined = PLAIN_OPCODES[code];
  if (code === EXTENDED_PREFIX) {
    code = (code << 8) | reader.byte();
    opcode = EXTENDED_OPCODES[code & 0xff];
  }
  if (!opcode)
    throw new AmlError('AE_AML_BAD_OPCODE', `${hex(code, 2)} at offset ${hex(offset)} is not an opcode`);
  if (parent && !opcode.hasValue) {
    reader.position = offset;
    const where = `${opcode.name} at offset ${hex(offset)}`;
    throw new AmlError(
      'AE_AML_NO_OPERAND',
      `${parent.opcode.name} needs an operand, but ${where} has no value`,
    );
  }

  const term = new Term(opcode, role, offset, parent);
  if (opcode.list) term.end = reader.packageEnd();
  else if (opcode === OPCODES.Ones) term.value = MAX_UINT64;
  else if (opcode === OPCODES.One) term.value = 1;
  else term.value = code - opcode.code;
  return term;
}

function finish(reader: Reader, term: Term): void {
  const { list } = term.opcode;
  if (!list) {
    term.end = reader.position;
    return;
  }
  term.listStart = reader.position;
  if (list === 'fields') term.fields = readFieldList(reader, term.end);
  if (reader.position > term.end) {
    const where = `${term.opcode.name} at offset ${hex(term.offset)}`;
    throw new AmlError('AE_AML_PACKAGE_LIMIT', `the contents of the ${where} overrun its length`);
  }
  reader.position = term.end;
}
