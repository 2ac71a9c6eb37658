import { AmlError } from '../../core/error.js';
import { isLimit, type Limits } from '../../core/limits.js';
import type { NamePath } from '../../core/name.js';
import { notFound } from '../../namespace/namespace.js';
import { Method } from '../../namespace/objects.js';
import { decodeTerms, type DecodeContext } from '../../parser/decode.js';
import type { Reader } from '../../parser/reader.js';
import type { Term } from '../../parser/term.js';
import { instructionsOf, Op, type CodeStatement } from '../code/instruction.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';

/** The bytes charged for one term, which cover its tree while it is lowered, its operand and its instruction. */
const BYTES_PER_TERM = 400;

/** Decodes one statement for a frame: the namespace tells which names are calls, and the work is charged. */
export class StatementDecoding implements DecodeContext {
  private unknown: NamePath | undefined = undefined;
  private readonly earlierCalls: ReadonlyMap<number, number> | undefined;

  /** The names before the offset `from` are calls if they were in the `earlier` decoding. */
  constructor(
    private readonly frame: Frame,
    earlier: CodeStatement | undefined,
    private readonly from: number,
  ) {
    this.earlierCalls = earlier && callsIn(earlier);
  }

  get limits(): Limits {
    return this.frame.interpreter.limits;
  }

  decode(reader: Reader): Term {
    const { code, interpreter, scope } = this.frame;
    const { size } = code;
    const start = reader.position;
    try {
      return decodeTerms(reader, this);
    } catch (error) {
      code.size = size;
      interpreter.meter.countUntimed(COST.decoding(0, reader.position - start));
      // An unknown name may be a missing method whose arguments were misread, so it is reported as the cause.
      const misread = error instanceof AmlError && !isLimit(error);
      throw this.unknown && misread ? notFound(scope, this.unknown) : error;
    }
  }

  argumentCount(name: NamePath, offset: number): number | undefined {
    if (offset < this.from) return this.earlierCalls?.get(offset);
    const { interpreter, scope } = this.frame;
    const node = interpreter.namespace.find(scope, name);
    if (!node) this.unknown ??= name;
    return node?.object instanceof Method ? node.object.argumentCount : undefined;
  }

  admit(terms: number, bytes: number): void {
    const { code, interpreter } = this.frame;
    interpreter.meter.countUntimed(COST.decoding(terms, bytes));
    interpreter.meter.check();
    interpreter.heap.reserve(terms * BYTES_PER_TERM + bytes);
    code.size += terms * BYTES_PER_TERM + bytes;
  }
}

/** The argument count of each call in a statement, by the offset of the method's name. */
function callsIn(statement: CodeStatement): Map<number, number> {
  const callees = instructionsOf(statement).filter(({ op }) => op === Op.Callee);
  return new Map(callees.map((callee) => [callee.offset, callee.immediate(1)]));
}
