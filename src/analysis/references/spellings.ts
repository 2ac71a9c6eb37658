import { append } from '../../core/collections.js';
import {
  isLeadCharacter,
  isNameCharacter,
  PADDING,
  parseName,
  type NamePath,
  type Segment,
} from '../../core/name.js';
import { EXTENDED_PREFIX, OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { Program } from '../program.js';
import type { Statement } from '../statements.js';

/** A name in a statement. One in a field list has no term. */
export interface Spelling {
  readonly statement: Statement;
  readonly term: Term | undefined;
}

/** The root's name is empty, which pads to this. */
const ROOT_SEGMENT = PADDING * 0x01010101;
const FIELD_LISTS = [OPCODES.Field, OPCODES.IndexField, OPCODES.BankField].map(({ code }) => code & 0xff);

/**
 * Files the names in a program by their last segment. Searching the bytes is much quicker than decoding them, so
 * a method is decoded only once a segment in its bytes is asked for.
 */
export class Spellings {
  private readonly spellings = new Map<Segment, Spelling[]>();
  private readonly unread = new Map<Segment, Statement[]>();
  private readonly withFieldLists: Statement[] = [];
  private readonly fieldLists: Statement[] = [];
  private readonly read = new Set<Statement>();

  constructor(private readonly program: Program) {
    const statements = program.statementsOf(undefined);
    for (const statement of statements) this.add(statement);
    for (const statement of statements) {
      if (statement.opcode !== OPCODES.Method) continue;
      if (statement.body.length > 0) this.readMethod(statement);
      else this.scan(statement);
    }
  }

  of(segment: Segment): readonly Spelling[] {
    if (segment === ROOT_SEGMENT) this.allSegments();
    for (const method of this.unread.get(segment) ?? []) this.readMethod(method);
    this.unread.delete(segment);
    return this.spellings.get(segment) ?? [];
  }

  allSegments(): Segment[] {
    for (const statement of this.program.statementsOf(undefined))
      if (statement.root.opcode === OPCODES.Method) this.readMethod(statement);
    return [...this.spellings.keys()];
  }

  /** Lists each `Field`, `IndexField` and `BankField`. Those outside methods come first. */
  allFieldLists(): Statement[] {
    for (const method of this.withFieldLists) this.readMethod(method);
    return [...this.fieldLists];
  }

  private scan(method: Statement): void {
    const { bytes, root } = this.program.codeOf(method);
    let [window, run, previous] = [0, 0, 0];
    for (let at = root.listStart; at < root.end; at++) {
      const byte = bytes[at] ?? 0;
      window = (window >>> 8) | (byte << 24);
      run = isNameCharacter(byte) ? run + 1 : 0;
      if (run >= 4 && isLeadCharacter(window & 0xff) && this.unread.get(window)?.at(-1) !== method)
        append(this.unread, window, method);
      if (previous === EXTENDED_PREFIX && FIELD_LISTS.includes(byte)) this.withFieldLists.push(method);
      // A path in a string need not be padded, so the search would miss it.
      if (previous === OPCODES.DerefOf.code && byte === OPCODES.String.code) this.readMethod(method);
      previous = byte;
    }
  }

  private readMethod(outermost: Statement): void {
    if (this.read.has(outermost)) return;
    this.read.add(outermost);
    for (const statement of this.program.withBodies(this.program.statementsOf(outermost)))
      this.add(statement);
  }

  private add(statement: Statement): void {
    const { root, terms } = statement;
    for (const term of terms) {
      const path = pathIn(term);
      if (path) append(this.spellings, path.segments.at(-1) ?? ROOT_SEGMENT, { statement, term });
    }
    if (root.opcode.list !== 'fields') return;
    this.fieldLists.push(statement);
    const spelling = { statement, term: undefined };
    for (const element of root.fields) {
      if (element.kind === 'bits' && element.name !== undefined)
        append(this.spellings, element.name, spelling);
      else if (element.kind === 'connection' && 'segments' in element.resource)
        append(this.spellings, element.resource.segments.at(-1) ?? ROOT_SEGMENT, spelling);
    }
  }
}

/** `DerefOf` also takes a path as a string (ACPI 6.5, 19.6.30). */
export function pathIn(term: Term): NamePath | undefined {
  if (term.opcode === OPCODES.String && term.parent?.opcode === OPCODES.DerefOf)
    return parseName((term.operands[0] ?? term).text);
  return term.name.segments.length > 0 || term.name.absolute ? term.name : undefined;
}
