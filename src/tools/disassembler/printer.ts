import type { NameEntry } from '../../analysis/names.js';
import type { StatementOrGap, Statement, Undecoded } from '../../analysis/statements.js';
import { isConstant } from '../../analysis/terms.js';
import { flatten } from '../../analysis/visit.js';
import { paddedSegment } from '../../core/name.js';
import { hex, plural, quote } from '../../core/text.js';
import type { DecodedStatement } from '../../parser/decode.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { DescriptorNames } from './descriptors.js';
import { formatStatement, type TermOverride } from './expression.js';
import { formatFieldList } from './fields.js';
import { braces, byteRows, indent } from './layout.js';
import type { NameSpan, NameSpans } from './name-spans.js';
import { is, Switches, type Case, type Switch } from './switches.js';

const MAX_UNDECODED_BYTES_SHOWN = 64;
const LINES_PER_BATCH = 256;

/** A table as ASL. Offsets count from the start of the table, as in `CallSite`, and lines from 1. */
export interface Listing {
  readonly text: string;
  readonly methods: readonly { readonly path: string; readonly offset: number; readonly line: number }[];
  /**
   * In the order of the table. `Else` and `External` are not counted. The statements that a compiler made of a
   * `Switch` are on the lines of the `Switch`, its cases, its closing brace and the method's opening brace.
   */
  readonly statements: readonly {
    readonly offset: number;
    readonly line: number;
    /** True for `If`, `ElseIf`, `Case` and `While`. */
    readonly branch: boolean;
    /** The path of the innermost method that holds it. */
    readonly method?: string;
  }[];
  /** One for each run of bytes that could not be decoded. The text has a comment in its place. */
  readonly problems: readonly string[];
  /** Each name in the text, in its order. Only the option `names` gives these. */
  readonly names?: readonly NameSpan[];
}

interface PrinterOptions {
  readonly names?: NameSpans | undefined;
  readonly override?: TermOverride;
  /** Gives the text that stands for a replaced method. Its statements are in another table, so they get no lines. */
  readonly replacementOf?: (method: Statement) => string | undefined;
}

interface OpenBlock {
  /** A `Switch` holds cases, and any other block holds entries. */
  readonly items: readonly (StatementOrGap | Case)[];
  next: number;
  readonly level: number;
  readonly method: string | undefined;
  /** The body of an `Else` that is printed as `ElseIf`. It has no braces and no indentation of its own. */
  readonly chained?: boolean;
  /** The statement that the closing brace stands for. */
  readonly exit?: Statement;
}

/** Lays statements out as lines, and notes which line each one is on. */
export class Printer {
  /** Lines are joined a batch at a time, so that the pieces which they were made of are soon garbage. */
  private readonly batches: string[] = [];
  private batch: string[] = [];
  private lineCount = 0;
  private readonly methods: Listing['methods'][number][] = [];
  private readonly statements: Listing['statements'][number][] = [];
  private readonly problems: string[] = [];
  /** Where each `Else` and each run of undecoded bytes is. */
  private readonly others: { offset: number; line: number }[] = [];
  /** The line of each method's opening brace. */
  private readonly openings = new Map<NameEntry, number>();
  private readonly descriptors: DescriptorNames;
  private readonly switches: Switches;
  private readonly names: NameSpans | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly entries: readonly StatementOrGap[],
    private readonly options: PrinterOptions = {},
  ) {
    this.names = options.names;
    const statements = flatten(entries);
    this.descriptors = new DescriptorNames(statements, bytes);
    this.switches = new Switches(statements);
  }

  listing(): Listing {
    const { batches, batch, methods, statements, problems, names } = this;
    return {
      text: [...batches, ...batch].join('\n') + '\n',
      methods,
      statements,
      problems,
      ...(names && { names: names.spans }),
    };
  }

  /** Gives the line of what starts at an offset, or else of the last thing before it. */
  lineAt(offset: number): number {
    const places = [...this.statements, ...this.others].filter((place) => place.offset <= offset);
    return places.reduce((last, place) => (place.offset > last.offset ? place : last), { offset: 0, line: 1 })
      .line;
  }

  /** Writes text at `level`. Only its first line is indented here, because the others already are. */
  write(level: number, text: string): void {
    const indented = text && indent(level) + text;
    if (text.includes('\n')) for (const line of indented.split('\n')) this.addLine(line);
    else this.addLine(indented);
  }

  print(level: number): void {
    const open: OpenBlock[] = [{ items: visible(this.entries), next: 0, level, method: undefined }];
    for (let block = open.at(-1); block; block = open.at(-1)) {
      const item = block.items[block.next];
      if (!item) {
        open.pop();
        if (block.exit) this.note(block.exit, block);
        if (open.length > 0 && !block.chained) this.write(block.level - 1, '}');
        continue;
      }
      const inner = 'statement' in item ? this.printCase(item, block) : this.printEntry(item, block);
      if (inner) open.push(inner);
      block.next++;
    }
  }

  private addLine(line: string): void {
    this.lineCount++;
    if (this.batch.push(this.names?.take(line, this.lineCount) ?? line) < LINES_PER_BATCH) return;
    this.batches.push(this.batch.join('\n'));
    this.batch = [];
  }

  /** Gives the block that the entry opens, if any. */
  private printEntry(entry: StatementOrGap, block: OpenBlock): OpenBlock | undefined {
    const before = block.items[block.next - 1];
    const previous = before && 'root' in before ? before : undefined;
    if (previous && isBlock(previous) && !is(entry, OPCODES.Else)) this.write(0, '');
    if ('error' in entry) this.printUndecoded(entry, block.level);
    // A temporary has no text. It is declared as its method starts, so the opening brace stands for it.
    else if (this.switches.temporaries.has(entry)) this.note(entry, block, this.openings.get(entry.scope));
    else if (is(previous, OPCODES.If) && isElseIf(entry)) {
      this.note(entry, block);
      return { items: entry.body, next: 0, level: block.level, method: block.method, chained: true };
    } else {
      const rebuilt = this.switches.loops.get(entry);
      return rebuilt ? this.printSwitch(entry, rebuilt, block) : this.printStatement(entry, block);
    }
    return undefined;
  }

  private printStatement(statement: Statement, block: OpenBlock): OpenBlock | undefined {
    const { scope, inner, body } = statement;
    const decoded = statement.peek();
    const { root } = decoded;
    const { level, chained, next } = block;
    const { opcode, offset } = root;
    this.note(statement, block);
    if (opcode === OPCODES.Method) this.methods.push({ path: inner.path, offset, line: this.lineCount + 1 });
    const replacement = opcode === OPCODES.Method ? this.options.replacementOf?.(statement) : undefined;
    if (replacement !== undefined) {
      for (const line of replacement.split('\n')) this.write(level, line);
      return undefined;
    }

    let text = this.format(decoded, scope, root, level);
    if (chained && next === 0) text = `Else${text}`;
    // Firmware that is patched at boot leaves constants in the place of statements, which ASL cannot express.
    if (isConstant(root)) text = `// A stray ${text}`;
    if (opcode.list === 'fields')
      text += braces(formatFieldList(root.fields, level + 1, scope, this.names?.mark), level);
    this.write(level, text + faultyCallComment(decoded, scope) + repairComment(decoded));
    if (opcode.list !== 'body') return undefined;
    const opened = this.open(visible(body), block);
    if (opcode !== OPCODES.Method) return opened;
    this.openings.set(inner, this.lineCount);
    return { ...opened, method: inner.path };
  }

  private printSwitch(loop: Statement, { store, cases, exit }: Switch, block: OpenBlock): OpenBlock {
    this.note(loop, block);
    this.note(store, block);
    const value = this.format(store, store.scope, store.root.operand(0), block.level);
    this.write(
      block.level,
      `Switch (${value})${faultyCallComment(store, store.scope)}${repairComment(store)}`,
    );
    return { ...this.open(cases, block), exit };
  }

  private printCase({ statement, value }: Case, block: OpenBlock): OpenBlock {
    this.note(statement, block);
    this.write(
      block.level,
      value ? `Case (${this.format(statement, statement.scope, value, block.level)})` : 'Default',
    );
    return this.open(visible(statement.body), block);
  }

  private open(items: OpenBlock['items'], { level, method }: OpenBlock): OpenBlock {
    this.write(level, '{');
    return { items, next: 0, level: level + 1, method };
  }

  /** Formats a statement, or one of its terms. */
  private format({ terms }: DecodedStatement, scope: NameEntry, root: Term, level: number): string {
    const { bytes, descriptors, names } = this;
    const { override } = this.options;
    return formatStatement(
      { root, terms },
      { bytes, scope, level, descriptors, mark: names?.mark, override },
    );
  }

  /** Records the line of a statement, which by default is the next one. */
  private note(statement: Statement, { method }: OpenBlock, line = this.lineCount + 1): void {
    const { opcode, start: offset } = statement;
    const branch = opcode === OPCODES.If || (opcode === OPCODES.While && !this.switches.loops.has(statement));
    if (opcode === OPCODES.Else) this.others.push({ offset, line });
    else this.statements.push(method ? { offset, line, branch, method } : { offset, line, branch });
  }

  private printUndecoded({ error, start, end }: Undecoded, level: number): void {
    const what = `${plural(end - start, 'byte')} at offset ${hex(start)} could not be decoded`;
    const problem = end > start ? `${what}: ${error.reason}` : error.reason;
    this.problems.push(problem);
    this.others.push({ offset: start, line: this.lineCount + 1 });
    this.write(level, `// ${problem}`);
    const shown = Math.min(end, start + MAX_UNDECODED_BYTES_SHOWN);
    for (const row of byteRows(this.bytes.subarray(start, shown))) this.write(level, `//   ${row}`);
    if (shown < end) this.write(level, '//   ...');
  }
}

/** Points out a call that parses only with another argument count than the method has. */
function faultyCallComment({ terms }: DecodedStatement, scope: NameEntry): string {
  for (const term of terms) {
    if (term.opcode !== OPCODES.Call) continue;
    const { path, meaning } = scope.find(term.operand(0).name);
    const count = meaning?.argumentCount ?? term.value;
    if (count !== term.value) return ` // This call is faulty: ${path} takes ${plural(count, 'argument')}`;
  }
  return '';
}

function repairComment({ repairs }: DecodedStatement): string {
  if (!repairs) return '';
  const pairs = [...repairs].map(([given, segment]) => `${quote(given)} to ${paddedSegment(segment)}`);
  return ` // Repaired ${pairs.join(', ')}`;
}

function isBlock(entry: StatementOrGap): boolean {
  return 'root' in entry && (entry.opcode.list === 'body' || entry.opcode.list === 'fields');
}

function isElseIf(statement: Statement): boolean {
  const [first, second, third] = statement.body;
  return (
    is(statement, OPCODES.Else) && is(first, OPCODES.If) && (!second || is(second, OPCODES.Else)) && !third
  );
}

/**
 * Drops `External` opcodes, and the `If (Zero)` that iasl wraps them in, because they are printed at the top.
 */
function visible(entries: readonly StatementOrGap[]): StatementOrGap[] {
  return entries.filter((entry, index) => {
    if ('error' in entry) return true;
    const { opcode, body } = entry;
    if (opcode !== OPCODES.If) return opcode !== OPCODES.External;
    const isWrapper =
      body.length > 0 &&
      body.every((inner) => is(inner, OPCODES.External)) &&
      entry.root.operand(0).opcode === OPCODES.Zero;
    return !isWrapper || is(entries[index + 1], OPCODES.Else);
  });
}
