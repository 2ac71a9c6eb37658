import { bytesToText } from '../core/bytes.js';
import { Space } from '../core/spaces.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { HEADER_SIZE } from '../tables/layouts/header.js';
import { NameEntry } from './names.js';
import { StatementReader, type Statement } from './statements.js';
import { constantValue, integerOf } from './terms.js';
import { flatten } from './visit.js';

/** A `Load` from a SystemMemory region. What only the running machine knows is `undefined`. */
export interface LoadSite {
  /** The region's path. */
  readonly path: string;
  /** Where the `Load` stands in its table. */
  readonly offset: number;
  readonly address: bigint | undefined;
  readonly length: number | undefined;
  /** The string before the address in a package, where firmware names the table: `"CPU0CST "`. */
  readonly caption: string | undefined;
}

/** `Load`'s opcode, 5B 20, and the start of a name. */
const LOAD = /^\[ [\\^]*(?:\.|\/[^])?[A-Z_][A-Z\d_]{3}/;

/** Finds the memory that a definition block loads tables from, without running it. */
export function findLoadSites(bytes: Uint8Array): LoadSite[] {
  if (!mayLoadRegion(bytes)) return [];
  const scope = new NameEntry({ get: () => undefined });
  const declarations = new Map<NameEntry, Statement>();
  const sources = new Map<NameEntry, number>();
  const reader = new StatementReader();
  const entries = reader.read({ bytes, start: HEADER_SIZE, end: bytes.length, scope }, { methods: false });
  // A Set's iterator also visits what is added on the way.
  const statements = new Set(flatten(entries));
  for (const method of statements) {
    if (method.opcode !== OPCODES.Method || !mayLoadRegion(bytes.subarray(method.start, method.end)))
      continue;
    const { listStart: start, end } = method.root;
    method.body = reader.readBody({ bytes, start, end, scope: method.inner }, method);
    for (const statement of flatten(method.body)) statements.add(statement);
  }
  for (const statement of flatten(entries)) {
    const { opcode, inner } = statement;
    if (opcode === OPCODES.Name || opcode === OPCODES.OperationRegion) declarations.set(inner, statement);
    if (statement.isLiteral) continue;
    for (const term of statement.terms)
      if (term.opcode === OPCODES.Load) sources.set(statement.scope.find(term.operand(0).name), term.offset);
  }

  const initialValue = (term: Term, from: NameEntry) => {
    const root = term.opcode === OPCODES.NamePath ? declarations.get(from.find(term.name))?.root : undefined;
    return root?.opcode === OPCODES.Name ? root.operand(1) : term;
  };
  /** Follows a name, or `DerefOf (PKG [n])`. An element comes with the one before it. */
  const resolve = (term: Term, from: NameEntry): (Term | undefined)[] => {
    const inner = term.opcode === OPCODES.DerefOf ? term.operand(0) : undefined;
    if (inner?.opcode !== OPCODES.Index) return [initialValue(term, from)];
    const elements = initialValue(inner.operand(0), from).operands.filter(({ role }) => role === 'element');
    const index = constantValue(inner.operand(1)) ?? NaN;
    return [elements[index], elements[index - 1]];
  };

  return [...sources].flatMap(([source, offset]) => {
    const region = declarations.get(source);
    if (region?.root.opcode !== OPCODES.OperationRegion) return [];
    if (region.root.immediate(1) !== Space.SystemMemory) return [];
    const [address, before] = resolve(region.root.operand(2), region.scope);
    const [length] = resolve(region.root.operand(3), region.scope);
    const start = address && integerOf(address);
    return {
      path: source.path,
      offset,
      address: start === undefined ? undefined : BigInt(start),
      length: length && constantValue(length),
      caption: before?.opcode === OPCODES.String ? (before.operands[0] ?? before).text : undefined,
    };
  });
}

/** Whether the bytes hold the opcode of `Load` or `LoadTable`. Data with the same bytes also matches. */
export function mayLoadTables(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0x5b); at >= 0; at = bytes.indexOf(0x5b, at + 1))
    if (bytes[at + 1] === 0x20 || bytes[at + 1] === 0x1f) return true;
  return false;
}

/** Searching the bytes is much quicker than decoding them, and rules out nearly every table. */
function mayLoadRegion(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0x5b); at >= 0; at = bytes.indexOf(0x5b, at + 1)) {
    if (bytes[at + 1] === 0x20 && LOAD.test(bytesToText(bytes.subarray(at, at + 16)))) return true;
  }
  return false;
}
