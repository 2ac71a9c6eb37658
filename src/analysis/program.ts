import { textToBytes } from '../core/bytes.js';
import type { CallSite } from '../core/error.js';
import type { CodeSource } from '../namespace/objects.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { HEADER_SIZE } from '../tables/layouts/header.js';
import { NameEntry, type LiveNamespace } from './names.js';
import { fieldUnitsOf, StatementReader, type StatementOrGap, type Statement } from './statements.js';
import { declaresName } from './terms.js';
import { flatten } from './visit.js';

/** A name that is spelt more often than this is not followed further. */
const MAX_USES = 256;

/** A place where code names an object. */
export interface NameUse {
  readonly term: Term;
  readonly statement: Statement;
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
  private readonly tablesByBytes = new Map<Uint8Array, TableCode>();
  /** The statements of each method that has been read. */
  private readonly bodies = new Map<Statement, Statement[]>();
  private readonly uses = new Map<NameEntry, NameUse[]>();
  private readonly moduleLevel: Statement[] = [];
  private readonly reader = new StatementReader();

  /** `namespace` supplies the objects that no table declares: the predefined ones, and the host's. */
  constructor(namespace: LiveNamespace) {
    this.root = new NameEntry(namespace);
  }

  /** Add the tables in the order of their loading. */
  add({ label, bytes: original }: CodeSource): void {
    // Statements are decoded later, and by then AML may have written to the table.
    const bytes = new Uint8Array(original);
    const code = { bytes, start: HEADER_SIZE, end: bytes.length, scope: this.root };
    const entries = this.reader.readModuleLevel(code, (statement) => {
      noteDeclarations(statement);
      this.moduleLevel.push(statement);
      if (!statement.isLiteral) this.executable.push(statement);
    });
    const table = { label, bytes, entries };
    this.tables.set(label, table);
    this.tablesByBytes.set(bytes, table);
    this.uses.clear();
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
      const code = {
        bytes: method.bytes,
        start: method.root.listStart,
        end: method.root.end,
        scope: method.inner,
      };
      method.body = this.reader.readBody(code, method);
      this.bodies.set(method, (statements = flatten(method.body)));
      statements.forEach(noteDeclarations);
    }
    return statements;
  }

  /** Finds the innermost statement that holds the site's offset. */
  statementAt({ table, offset }: Pick<CallSite, 'table' | 'offset'>): Statement | undefined {
    let found: Statement | undefined;
    let inner = holderOf(this.tables.get(table)?.entries ?? [], offset);
    for (; inner; inner = holderOf(inner.body, offset)) {
      found = inner;
      if (inner.opcode === OPCODES.Method && offset > inner.start) this.statementsOf(inner);
    }
    return found;
  }

  /** Finds where a name is used. Only the methods whose bytes spell its last segment are read for that. */
  usesOf(name: NameEntry): readonly NameUse[] {
    let uses = this.uses.get(name);
    if (uses) return uses;
    const [lead = 0, second, third, last] = textToBytes(name.name.padEnd(4, '_'));
    const sites = [];
    for (const { label, bytes } of this.tables.values()) {
      let offset = bytes.indexOf(lead, HEADER_SIZE);
      for (; offset >= 0 && sites.length < MAX_USES; offset = bytes.indexOf(lead, offset + 1)) {
        if (bytes[offset + 1] === second && bytes[offset + 2] === third && bytes[offset + 3] === last)
          sites.push({ table: label, offset });
      }
    }
    uses = [...new Set(sites.flatMap((site) => this.statementAt(site) ?? []))].flatMap((statement) =>
      statement.terms
        .filter((term) => term.opcode === OPCODES.NamePath && statement.scope.find(term.name) === name)
        .map((term) => ({ term, statement })),
    );
    this.uses.set(name, uses);
    return uses;
  }

  tableOf(statement: Statement): TableCode {
    const table = this.tablesByBytes.get(statement.bytes);
    if (!table) throw new Error('the statement is not part of this program');
    return table;
  }

  siteOf(statement: Statement): CallSite {
    const { path } = methodOf(statement)?.inner ?? statement.scope;
    return { path, table: this.tableOf(statement).label, offset: statement.start };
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

/** Gives the declaration of the innermost method that holds the statement. */
export function methodOf({ parent }: Statement): Statement | undefined {
  let block = parent;
  while (block && block.opcode !== OPCODES.Method) block = block.parent;
  return block;
}

/** Searches by halving, since a table can have very many statements and a fault in each. */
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
