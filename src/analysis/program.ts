import { AmlError, siteIn, type CallSite } from '../core/error.js';
import { parseName } from '../core/name.js';
import { INTEGERS_32, INTEGERS_64, type Integers } from '../interpreter/values/integers.js';
import type { CodeSource, MethodBody } from '../namespace/objects.js';
import { ARG_COUNT, OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { HEADER_SIZE, readHeader } from '../tables/layouts/header.js';
import { NameEntry, type LiveNamespace } from './names.js';
import { Mentions, type Mention } from './references/mentions.js';
import { methodOf, Statement } from './statement.js';
import { fieldUnitsOf, StatementReader, type StatementOrGap } from './statements.js';
import { declaresName } from './terms.js';
import { flatten } from './visit.js';

export { methodOf };

/** A statement takes about 200 times the memory of its bytes. The largest real machines have 1 MiB of AML. */
export const MAX_CODE_SIZE = 4 * 1024 * 1024;

/** A place where code names an object. */
export interface NameUse extends Mention {
  readonly term: Term;
}

/** Code from another table that takes the place of a method's own. */
export interface ReplacedMethod {
  readonly path: string;
  readonly flags: number;
  readonly body: MethodBody;
}

/** The code of one table. */
export interface TableCode extends CodeSource {
  readonly entries: readonly StatementOrGap[];
}

/**
 * All of a machine's tables as one tree of names, with every branch, whether it runs or not. A method's body is
 * read when it is first asked for, since most questions need few of them.
 */
export class Program {
  readonly root: NameEntry;
  readonly tables = new Map<string, TableCode>();
  /** The statements outside methods that may call or store, which are few. */
  readonly executable: Statement[] = [];
  /** The labels of the tables that there was no room for. Nothing is known of their names. */
  readonly unread: string[] = [];
  private size = 0;
  private width: Integers | undefined = undefined;
  private index: Mentions | undefined = undefined;
  private readonly tablesByBytes = new Map<Uint8Array, TableCode>();
  /** The statements of each method that has been read. */
  private readonly bodies = new Map<Statement, Statement[]>();
  private readonly moduleLevel: Statement[] = [];
  /** The declaration that holds each replaced method's new code, and the method by the label of that table. */
  private readonly newCode = new Map<Statement, Statement>();
  private readonly replacedFrom = new Map<string, Statement>();
  private readonly reader = new StatementReader();

  /** `namespace` supplies the objects that no table declares: the predefined ones, and the host's. */
  constructor(
    namespace: LiveNamespace,
    private readonly replaced: readonly ReplacedMethod[] = [],
  ) {
    this.root = new NameEntry(namespace);
  }

  /** The first DSDT sets the width of all integers. */
  get integers(): Integers {
    return this.width ?? INTEGERS_64;
  }

  /** The one index of who declares and uses each name. Explaining a fault does without it, to stay quick. */
  get mentions(): Mentions {
    return (this.index ??= new Mentions(this));
  }

  /** Add the tables in the order of their loading. */
  add({ label, bytes: original, map }: CodeSource): void {
    if (this.size + original.length > MAX_CODE_SIZE) return void this.unread.push(label);
    this.size += original.length;
    const { signature, revision } = readHeader(original);
    if (signature === 'DSDT') this.width ??= revision < 2 ? INTEGERS_32 : INTEGERS_64;
    // Statements are decoded later, and by then AML may have written to the table.
    const bytes = new Uint8Array(original);
    const code = { bytes, start: HEADER_SIZE, end: bytes.length, scope: this.root };
    const entries = this.reader.readModuleLevel(code, (statement) => {
      noteDeclarations(statement);
      this.moduleLevel.push(statement);
      if (statement.opcode === OPCODES.Method) this.noteReplacement(statement);
      if (!statement.isLiteral) this.executable.push(statement);
    });
    const table = { label, bytes, map, entries };
    this.tables.set(label, table);
    this.tablesByBytes.set(bytes, table);
    this.index = undefined;
  }

  /** Throws if a table was too large to read, since an answer without it would wrongly look complete. */
  requireWhole(): this {
    const [label] = this.unread;
    if (label === undefined) return this;
    throw new AmlError(
      'AE_LIMIT',
      `${label} cannot be analysed: the tables hold more than ${MAX_CODE_SIZE >> 20} MiB of AML`,
    );
  }

  /** Gives `undefined` for text that is not a path. */
  entryAt(path: string): NameEntry | undefined {
    const name = parseName(path);
    return name && this.root.at(name);
  }

  declarationsAt(path: string): readonly Statement[] {
    return this.entryAt(path)?.declarations ?? [];
  }

  /** The statements that declare a name, in the order of the tables. */
  declarationsOf(name: NameEntry): readonly Statement[] {
    return name.declarations ?? [];
  }

  /** All the statements of a method, or without one all those that stand outside any method. */
  statementsOf(method: Statement | undefined): readonly Statement[] {
    if (!method) return this.moduleLevel;
    let statements = this.bodies.get(method);
    if (!statements) {
      const holder = this.codeOf(method);
      const { bytes, root } = holder;
      const code = { bytes, start: root.listStart, end: root.end, scope: method.inner };
      method.body = holder.body = this.reader.readBody(code, method);
      this.bodies.set(method, (statements = flatten(method.body)));
      statements.forEach(noteDeclarations);
    }
    return statements;
  }

  /** Gives the declaration that holds a method's flags and code. It is the method's own, unless it is replaced. */
  codeOf(method: Statement): Statement {
    return this.newCode.get(method) ?? method;
  }

  /** Lists the statements, and after them those of each method among them. */
  withBodies(outer: readonly Statement[]): Statement[] {
    const statements = [...outer];
    // The loop also visits what it adds, since methods can nest.
    for (const statement of statements) {
      if (statement.opcode !== OPCODES.Method) continue;
      for (const inner of this.statementsOf(statement)) statements.push(inner);
    }
    return statements;
  }

  /** Finds the innermost statement that holds the site's offset. */
  statementAt({ table, offset }: Pick<CallSite, 'table' | 'offset'>): Statement | undefined {
    let found = this.replacedFrom.get(table);
    if (found) this.statementsOf(found);
    let inner = holderOf(found?.body ?? this.tables.get(table)?.entries ?? [], offset);
    for (; inner; inner = holderOf(inner.body, offset)) {
      found = inner;
      if (this.newCode.has(inner)) break;
      if (inner.opcode === OPCODES.Method && offset > inner.start) this.statementsOf(inner);
    }
    return found;
  }

  /** Lists each term that may name the object, once. */
  usesOf(name: NameEntry): NameUse[] {
    return this.mentions
      .of(name)
      .filter((use, i, all): use is NameUse => use.term !== undefined && use.term !== all[i - 1]?.term);
  }

  tableOf(statement: Statement): TableCode {
    const table = this.tablesByBytes.get(statement.bytes);
    if (!table) throw new Error('the statement is not part of this program');
    return table;
  }

  siteOf(statement: Statement): CallSite {
    const { path } = methodOf(statement)?.inner ?? statement.scope;
    return siteIn(this.tableOf(statement), path, statement.start);
  }

  /** Gives the table whose load brings the statement. For a replacement's code, that is its method's table. */
  homeOf(statement: Statement): TableCode {
    const table = this.tableOf(statement);
    const method = this.replacedFrom.get(table.label);
    return method ? this.tableOf(method) : table;
  }

  /** The method keeps its declaration, since that decides where and when it exists. */
  private noteReplacement(method: Statement): void {
    const replacement = this.replaced.findLast(
      ({ path, flags }) =>
        path === method.inner.path && ((flags ^ method.root.immediate(1)) & ARG_COUNT) === 0,
    );
    if (!replacement) return;
    const { source, offset: start, end } = replacement.body;
    const { label, bytes, map } = source;
    const { opcode, scope, inner, parent } = method;
    const holder = new Statement({ bytes, start, end, scope }, { opcode, end }, inner, parent);
    this.newCode.set(method, holder);
    if (this.replacedFrom.has(label)) return;
    this.replacedFrom.set(label, method);
    this.tablesByBytes.set(bytes, { label, bytes, map, entries: [holder] });
  }
}

function noteDeclarations(statement: Statement): void {
  const { opcode, scope, inner } = statement;
  if (declaresName(opcode)) addDeclaration(inner, statement);
  else if (opcode.list === 'fields')
    for (const unit of fieldUnitsOf(statement.root, scope)) addDeclaration(unit, statement);
}

function addDeclaration(name: NameEntry, statement: Statement): void {
  if (name.declarations) name.declarations.push(statement);
  else name.declarations = [statement];
}

/** Uses a binary search, since a table can have very many statements and a fault in each. */
function holderOf(entries: readonly StatementOrGap[], offset: number): Statement | undefined {
  let [low, high] = [0, entries.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const entry = entries[middle];
    if (entry && entry.start > offset) high = middle;
    else low = middle;
  }
  const entry = entries[low];
  return entry && 'root' in entry && entry.start <= offset && offset < entry.end ? entry : undefined;
}
