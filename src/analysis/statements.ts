import { AmlError } from '../core/error.js';
import { DEFAULT_LIMITS, limitError } from '../core/limits.js';
import { OPCODES } from '../parser/opcodes.js';
import { Reader } from '../parser/reader.js';
import { readOpcode, skimStatement, type Skimmed } from '../parser/skim.js';
import type { Term } from '../parser/term.js';
import { attempt, decodeInferringCalls, type CodeRange } from './infer-calls.js';
import type { NameEntry } from './names.js';
import { compact, Statement, type StatementOrGap } from './statement.js';
import { declaredName, probedBy } from './terms.js';

export type { StatementOrGap, Statement, Undecoded } from './statement.js';

const METHOD_TYPE = 8;
export const ARGUMENT_COUNT_MASK = 7;
/** Each pass can find declarations that the previous pass misread. Real tables need only two passes. */
const MAX_PASSES = 4;
const NO_METHOD = { argumentCount: undefined };

interface UnfinishedBlock extends CodeRange {
  start: number;
  readonly entries: StatementOrGap[];
  readonly parent?: Statement | undefined;
}

interface PassOptions {
  /** The method whose body is read. */
  readonly owner?: Statement;
  readonly onStatement?: (statement: Statement) => void;
  /** Whether the statements go into the tree. Leaving out a tree that nobody reads saves garbage collection. */
  readonly keep?: boolean;
}

/** Reads code into a tree of statements, and notes its declarations in the entries of their names. */
export class StatementReader {
  /** The names that `External` opcodes name. */
  readonly externals = new Set<NameEntry>();
  private declarationsChanged = false;

  /** Records the declarations ahead of decoding, because a name may be used before it is declared. */
  survey(code: CodeRange, { methods }: { methods: boolean }): void {
    this.pass(code, methods, (rest) => attempt(rest).result, { keep: false });
  }

  /** Without `methods`, their bodies stay empty. */
  read(code: CodeRange, { methods = true } = {}): StatementOrGap[] {
    this.survey(code, { methods });
    // The terms of all of a table's methods take many times the memory of its bytes.
    const onStatement = (statement: Statement) => {
      if (methods) statement.release();
    };
    for (let passes = 2; ; passes++) {
      const entries = this.pass(code, methods, decodeInferringCalls, { onStatement });
      if (!this.declarationsChanged) return entries;
      if (passes < MAX_PASSES) continue;
      const reason = `the declarations still changed after ${MAX_PASSES} passes, so calls may have been misread`;
      return [...entries, { error: new AmlError('AE_LIMIT', reason), start: code.end, end: code.end }];
    }
  }

  /** Reads a method's body. Its own names exist only once their declarations have run, so one pass is enough. */
  readBody(code: CodeRange, method: Statement): StatementOrGap[] {
    return this.pass(code, false, decodeInferringCalls, { owner: method });
  }

  /** Reads what stands outside methods as a load does: in one pass, knowing only the declarations so far. */
  readModuleLevel(code: CodeRange, onStatement: (statement: Statement) => void): StatementOrGap[] {
    return this.pass(code, false, decodeInferringCalls, { onStatement });
  }

  private pass(
    code: CodeRange,
    methods: boolean,
    decode: typeof decodeInferringCalls,
    { owner, onStatement, keep = true }: PassOptions = {},
  ): StatementOrGap[] {
    this.declarationsChanged = false;
    const top: StatementOrGap[] = [];
    const open: UnfinishedBlock[] = [
      { bytes: code.bytes, start: code.start, end: code.end, scope: code.scope, entries: top, parent: owner },
    ];
    for (let block = open.at(-1); block; block = open.at(-1)) {
      if (block.start >= block.end) {
        open.pop();
        continue;
      }
      const { bytes, start, end, scope, entries, parent } = block;
      const isTooDeep = scope.depth > DEFAULT_LIMITS.nesting;
      const skimmed = isTooDeep ? undefined : skimStatement(new Reader(bytes, start, end));
      let statement: Statement;
      if (skimmed) statement = new Statement(block, skimmed, this.declareSkimmed(skimmed, block), parent);
      else {
        const result = isTooDeep
          ? limitError(DEFAULT_LIMITS, 'nesting', 'scopes are nested too deeply')
          : decode(block);
        if (result instanceof AmlError) {
          block.start = endOfUndecoded(block);
          entries.push({ error: result, start, end: block.start });
          continue;
        }
        const { root, terms } = result;
        noteProbes(terms, scope);
        const test = root.opcode === OPCODES.Else ? asIf(entries.at(-1)) : undefined;
        statement = new Statement(
          block,
          root,
          this.declare(root, scope),
          parent,
          test,
          keep ? compact(result) : result,
        );
      }

      const { listStart } = skimmed ?? statement.root;
      if (keep) entries.push(statement);
      onStatement?.(statement);
      block.start = statement.end;
      if (statement.opcode.list !== 'body' || (!methods && statement.opcode === OPCODES.Method)) continue;
      const body: StatementOrGap[] = [];
      statement.body = body;
      open.push({
        bytes,
        start: listStart,
        end: statement.end,
        scope: statement.inner,
        entries: body,
        parent: statement,
      });
    }
    return top;
  }

  /** Notes a `Scope`, `External` or `Method` that was read without decoding its terms. Gives the scope of its body. */
  private declareSkimmed({ opcode, name, afterName }: Skimmed, { bytes, scope }: CodeRange): NameEntry {
    if (opcode === OPCODES.Scope) return scope.find(name);
    const named = scope.at(name);
    const first = bytes[afterName] ?? 0;
    if (opcode !== OPCODES.External) {
      this.note(named, opcode === OPCODES.Method ? first & ARGUMENT_COUNT_MASK : undefined);
      return named;
    }
    const argumentCount =
      first === METHOD_TYPE ? (bytes[afterName + 1] ?? 0) & ARGUMENT_COUNT_MASK : undefined;
    named.external ??= { objectType: first, argumentCount };
    this.externals.add(named);
    return scope;
  }

  /** Gives the entry of the name that the statement declares, or else its scope. */
  private declare(root: Term, scope: NameEntry): NameEntry {
    for (const unit of fieldUnitsOf(root, scope)) this.note(unit, undefined);
    const name = declaredName(root)?.name;
    if (!name) return scope;
    const named = scope.at(name);
    if (root.opcode !== OPCODES.Alias) this.note(named, undefined);
    else this.noteAlias(named, scope.find(root.operand(0).name));
    return named;
  }

  private note(named: NameEntry, argumentCount: number | undefined): void {
    if (!named.declared) {
      named.declared = argumentCount === undefined ? NO_METHOD : { argumentCount };
      this.declarationsChanged = true;
    } else if (named.declared.argumentCount !== argumentCount && named.live) {
      // Two branches of an If declare the name differently, and the loaded namespace shows which one ran.
      named.declared = { argumentCount: named.live.method?.argumentCount };
    }
  }

  /** The target may be declared later, so each pass looks again. */
  private noteAlias(named: NameEntry, target: NameEntry): void {
    const argumentCount = target.meaning?.argumentCount;
    this.declarationsChanged ||= !named.declared || named.declared.argumentCount !== argumentCount;
    named.declared = { argumentCount };
  }
}

/** Lists the names that a statement declares: its own, or those of its field units. */
export function declaredBy({ root, scope, inner }: Statement): NameEntry[] {
  return declaredName(root) ? [inner] : fieldUnitsOf(root, scope);
}

/** Lists the names that a `Field`, `IndexField` or `BankField` declares. */
export function fieldUnitsOf({ fields }: Term, scope: NameEntry): NameEntry[] {
  const units = [];
  for (const element of fields)
    if (element.kind === 'bits' && element.name !== undefined) units.push(scope.child(element.name));
  return units;
}

function noteProbes(terms: readonly Term[], scope: NameEntry): void {
  for (const term of terms) {
    const probed = probedBy(term);
    if (probed) scope.find(probed).probed = true;
  }
}

function asIf(entry: StatementOrGap | undefined): Statement | undefined {
  return entry && 'opcode' in entry && entry.opcode === OPCODES.If ? entry : undefined;
}

/**
 * Finds where to resume after a bad statement. One with a PkgLength can be skipped. After any other, the next
 * boundary is unknown, so the rest of the block is skipped.
 */
function endOfUndecoded({ bytes, start, end }: CodeRange): number {
  const reader = new Reader(bytes, start, end);
  try {
    return readOpcode(reader)?.list ? reader.packageEnd() : end;
  } catch (error) {
    if (error instanceof AmlError) return end;
    throw error;
  }
}
