// Pairs the statements of a table with those of its ASL. docs/architecture.md says why iasl's listing cannot.
import { lastName } from '../../core/paths.js';
import { SourceMap, type SourceSpan } from '../../core/source-map.js';
import { OPCODES } from '../../parser/opcodes.js';
import { HEADER_SIZE, readHeader } from '../../tables/layouts/header.js';
import { NameEntry, type LiveNamespace } from '../names.js';
import { StatementReader, type StatementOrGap } from '../statements.js';
import { splitStatements, type AslToken, type WrittenStatement } from './written.js';

/** The statements that are told apart in both forms. Those between two of them are paired by their order. */
const LANDMARKS = new Set([
  ...['SCOPE', 'DEVICE', 'PROCESSOR', 'POWERRESOURCE', 'THERMALZONE', 'METHOD'],
  ...['IF', 'ELSE', 'WHILE', 'NAME', 'RETURN'],
]);

/** iasl declares such a name for each `Switch`, at the start of the method. */
const TEMPORARY = /^_T_\w$/i;

/**
 * Gives a map for each table in `file`, which the compiler made of `tokens`, one for each `DefinitionBlock`.
 * `argumentCount` is for source that calls names which it does not declare, since AML does not mark a call.
 */
export function mapTables(
  file: Uint8Array,
  tokens: readonly AslToken[],
  texts: ReadonlyMap<string, readonly string[]>,
  argumentCount?: (name: string) => number | undefined,
): SourceMap[] {
  const get: LiveNamespace['get'] = (path) => {
    const count = argumentCount?.(lastName(path));
    if (count !== undefined)
      return { path, type: 'Method', table: undefined, method: { argumentCount: count } };
    return argumentCount && { path, type: 'Device', table: undefined };
  };
  const maps: SourceMap[] = [];
  for (let start = 0; start + HEADER_SIZE <= file.length;) {
    // The map is made later, and by then the host may have reused its buffer.
    const bytes = new Uint8Array(file.subarray(start, start + readHeader(file.subarray(start)).length));
    const index = maps.length;
    maps.push(new SourceMap(() => align(bytes, splitStatements(tokens), index, { get }), texts));
    start += Math.max(bytes.length, HEADER_SIZE);
  }
  return maps;
}

function align(
  bytes: Uint8Array,
  source: readonly WrittenStatement[],
  index: number,
  known: LiveNamespace,
): SourceSpan[] {
  const block = source.filter(({ keyword }) => keyword === 'DEFINITIONBLOCK')[index];
  if (!block) return [];
  const scope = new NameEntry(known);
  const entries = new StatementReader().read({ bytes, start: HEADER_SIZE, end: bytes.length, scope });
  const spans: SourceSpan[] = [{ start: 0, ...block.place }, { start: bytes.length }];
  const blocks: [readonly StatementOrGap[], WrittenStatement][] = [[entries, block]];
  // The loop also visits the blocks that it adds.
  for (const [body, parent] of blocks) {
    const pairs = pair(
      body.filter((entry) => !isAdded(entry)),
      lower(parent.body),
    );
    for (const entry of body) {
      const written = pairs.get(entry);
      const place = (isAdded(entry) ? parent : written)?.place;
      spans.push(place ? { start: entry.start, ...place } : { start: entry.start });
      if (written && 'body' in entry && entry.body.length > 0) blocks.push([entry.body, written]);
    }
  }
  return spans.sort((a, b) => a.start - b.start);
}

/** Whether iasl put the statement here of its own accord. It gathers the `External`s in one `If (Zero)`. */
function isAdded(entry: StatementOrGap): boolean {
  if (!('opcode' in entry)) return false;
  const { opcode, body, inner } = entry;
  if (opcode === OPCODES.If) return body.length > 0 && body.every(isExternal);
  return isExternal(entry) || (opcode === OPCODES.Name && TEMPORARY.test(inner.name));
}

function isExternal(entry: StatementOrGap): boolean {
  return 'opcode' in entry && entry.opcode === OPCODES.External;
}

/** Rewrites the statements of one block into those that AML has, as ACPI 6.5, 19.6 describes for each. */
function lower(statements: readonly WrittenStatement[]): WrittenStatement[] {
  const lowered: WrittenStatement[] = [];
  let list = lowered;
  for (const statement of statements) {
    const { keyword, tokens, body } = statement;
    const as = (keyword: string, body: WrittenStatement[] = []) => ({ ...statement, keyword, body });
    // The rest of a chain goes into the `Else` that its `ElseIf` has become.
    if (keyword !== 'ELSEIF' && keyword !== 'ELSE') list = lowered;
    if (keyword === 'ELSEIF' && list === lowered) lowered.push(as('ELSE', (list = [as('IF', body)])));
    else if (keyword === 'FUNCTION') list.push(as('METHOD', body));
    else if (keyword === 'SWITCH') list.push(as('WHILE', [as('STORE'), ...branchesOf(body), as('BREAK')]));
    else if (keyword === 'FOR') {
      const clauses = splitStatements(tokens.slice(2, -1));
      const first = tokens[2]?.text === ',' ? [] : clauses.slice(0, 1);
      const step = tokens.at(-2)?.text === ',' ? [] : clauses.slice(-1);
      list.push(...first, as('WHILE', [...body, ...step]));
    } else if (keyword === 'NAME' && TEMPORARY.test(tokens[2]?.text ?? '')) continue;
    else if (keyword !== 'EXTERNAL' && keyword !== 'INCLUDE') list.push(statement);
  }
  return lowered;
}

/** The `Default` of a `Switch` comes last, wherever it was written. */
function branchesOf(body: readonly WrittenStatement[]): WrittenStatement[] {
  const all = (wanted: string) => body.filter(({ keyword }) => keyword === wanted);
  return [
    ...all('CASE').map((branch, i) => ({ ...branch, keyword: i === 0 ? 'IF' : 'ELSEIF' })),
    ...all('DEFAULT').map((branch) => ({ ...branch, keyword: 'ELSE' })),
  ];
}

/** Wherever the two lists differ, statements stay without a partner: no line is better than a wrong one. */
function pair(
  compiled: readonly StatementOrGap[],
  written: readonly WrittenStatement[],
): Map<StatementOrGap, WrittenStatement | undefined> {
  const ours = runsOf(compiled, (entry) => ('opcode' in entry ? entry.opcode.name.toUpperCase() : ''));
  const theirs = runsOf(written, ({ keyword }) => keyword);
  const pairs = new Map<StatementOrGap, WrittenStatement | undefined>();
  if (ours.landmarks.join() !== theirs.landmarks.join()) return pairs;
  for (const [i, run] of ours.runs.entries()) {
    const partners = theirs.runs[i] ?? [];
    if (partners.length === run.length) for (const [j, entry] of run.entries()) pairs.set(entry, partners[j]);
  }
  return pairs;
}

/** Splits a list so that each landmark is a run of its own, as is all that stands between two of them. */
function runsOf<T>(list: readonly T[], kindOf: (item: T) => string): { landmarks: string[]; runs: T[][] } {
  const landmarks: string[] = [];
  const runs: T[][] = [[]];
  for (const item of list) {
    const kind = kindOf(item);
    if (LANDMARKS.has(kind)) {
      landmarks.push(kind);
      runs.push([item], []);
    } else runs.at(-1)?.push(item);
  }
  return { landmarks, runs };
}
