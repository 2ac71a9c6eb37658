import { Acpi } from '../../machine/acpi.js';
import { attempt, decodeInferringCalls, type CodeRange } from '../../analysis/infer-calls.js';
import { NameEntry } from '../../analysis/names.js';
import { Statement } from '../../analysis/statement.js';
import { StatementReader, type StatementOrGap } from '../../analysis/statements.js';
import { isConstant } from '../../analysis/terms.js';
import type { TableId } from '../../machine/views/tables-view.js';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { badArgument, checkKeys } from '../../core/arguments.js';
import { AmlError, formatSite, type CallSite } from '../../core/error.js';
import { canonicalPath, parseName } from '../../core/name.js';
import { isDataTable, loadsAtBoot } from '../../core/signatures.js';
import { hex, printable, quote } from '../../core/text.js';
import { OPCODES } from '../../parser/opcodes.js';
import { HEADER_SIZE, readHeader } from '../../tables/layouts/header.js';
import { linesAround, statementsAbout } from './excerpts.js';
import { formatStatement } from './expression.js';
import { findUndeclared, formatExternals } from './externals.js';
import { NameSpans, type NameSpan } from './name-spans.js';
import { Printer, type Listing } from './printer.js';

export type { Listing, NameSpan };

export interface ListingOptions {
  /** Also gives `names`: where each name is in the text, and what it resolves to. */
  readonly names?: boolean | undefined;
}

/** As `formatSite` writes it. */
const LOCATION = /^(.+)\+(0x[0-9a-f]+|\d+)$/i;

/**
 * Gives ASL for the path of any object, or for a location such as `DSDT+0x1234`. An object is shown with all
 * that the loaded tables add to its scope, and a location among the lines around it.
 */
export function disassemble(acpi: Acpi, target: string): string {
  checkAcpi(acpi);
  if (typeof target !== 'string')
    throw badArgument('the target', 'a path, or a location such as DSDT+0x1234', target);
  if (!target.includes('+')) return disassembleObject(acpi, target);
  const [, table, offset] = LOCATION.exec(target) ?? [];
  if (table === undefined)
    throw badArgument('a location', 'a table and an offset, such as DSDT+0x1234', target);
  return disassembleLocation(acpi, table, Number(offset));
}

function disassembleObject(acpi: Acpi, given: string): string {
  const { namespace, tables } = acpi;
  const node = namespace.get(given);
  if (getFollowingAlias(namespace, given)?.method) return disassembleMethod(acpi, given);
  const path = node?.path ?? canonicalPath(given);
  // An object that does not exist may still be declared, under a condition that did not hold.
  const owners = node && new Set([node, ...namespace.walk(path)].map(({ table }) => table));
  const labels = tables.list().filter(({ label, loaded }) => loaded && (owners?.has(label) ?? true));
  const parts = labels.flatMap(({ label: table }) => {
    const code = readCode(acpi, table);
    const replaced = readReplaced(acpi, table, code.scope);
    return statementsAbout(new StatementReader().read(code), path).map((statement) => {
      const place = formatSite({ table, offset: statement.root.offset });
      return `// ${printable(place)}, in ${statement.scope.path}\n${textOf(code, statement, replaced)}`;
    });
  });
  if (parts.length > 0)
    return [...(node ? [] : [`// ${path} is declared, but does not exist now`]), ...parts].join('\n\n');
  if (node) throw new AmlError('AE_TYPE', `no table declares ${path}, so it has no AML`, { path });
  throw new AmlError('AE_NOT_FOUND', `${printable(given)} does not exist`, { path });
}

function disassembleLocation(acpi: Acpi, given: string, offset: number): string {
  const bytes = bytesOf(acpi, given);
  const table = acpi.tables.find(given)?.label ?? given;
  const place = printable(formatSite({ table, offset }));
  const printer = printTable(bytes, acpi.namespace);
  if (offset < HEADER_SIZE || offset >= bytes.length) {
    const range = `${hex(HEADER_SIZE)} to ${hex(bytes.length - 1)}`;
    throw new AmlError('AE_BAD_PARAMETER', `${place} is outside the table's code, which runs from ${range}`);
  }
  const line = printer.lineAt(offset);
  const { text, statements } = printer.listing();
  const method = statements.find((statement) => statement.line === line)?.method;
  const heading = `// Line ${line} of ${printable(table)}${method === undefined ? '' : `, in ${method}`}`;
  return `${heading}\n${linesAround(text, line, `<-- ${place}`)}`;
}

/** Reads the new code of each method of the table that `replaceMethod` has given some. */
function readReplaced(acpi: Acpi, table: TableId, root: NameEntry): Statement[] {
  const label = acpi.tables.find(table)?.label;
  return Acpi.partsOf(acpi).kernel.replaced.flatMap(({ path }) => {
    const node = acpi.namespace.get(path);
    return node?.table === label && node?.method?.table !== undefined ? readMethod(acpi, path, root) : [];
  });
}

function replacementAmong(replaced: readonly Statement[]) {
  return ({ inner }: Statement): string | undefined => {
    const method = replaced.find((each) => each.inner === inner);
    return method && textOf(method, method).replace('\n', ' // Replaced\n');
  };
}

function textOf(
  { bytes }: CodeRange,
  statement: StatementOrGap,
  replaced: readonly Statement[] = [],
): string {
  const printer = new Printer(bytes, [statement], { replacementOf: replacementAmong(replaced) });
  printer.print(0);
  return printer.listing().text.trimEnd();
}

/** A whole table as ASL. The table need not be loaded, but calls into tables that are loaded need no guess. */
export function disassembleTable(acpi: Acpi, table: TableId, options: ListingOptions = {}): Listing {
  checkAcpi(acpi);
  checkKeys('the options', options, ['names']);
  return printTable(
    bytesOf(acpi, table),
    acpi.namespace,
    options.names ? new NameSpans() : undefined,
    (root) => readReplaced(acpi, table, root),
  ).listing();
}

/** Like `disassembleTable`, for bytes that need not be installed. */
export function listTable(bytes: Uint8Array, namespace: Acpi['namespace']): Listing {
  return printTable(bytes, namespace).listing();
}

function printTable(
  bytes: Uint8Array,
  namespace: Acpi['namespace'],
  names?: NameSpans,
  readNewCode?: (root: NameEntry) => Statement[],
): Printer {
  const code = codeOf(bytes, namespace);
  const reader = new StatementReader();
  const entries = reader.read(code);
  const { signature, revision, oemId, oemTableId, oemRevision } = readHeader(code.bytes);
  if (!loadsAtBoot(signature) && looksLikeData(entries)) throw dataTableError(signature);
  const replaced = readNewCode?.(code.scope) ?? [];
  const externals = formatExternals([...entries, ...replaced], reader.externals, names?.mark);
  const header = ['""', quote(signature), revision, quote(oemId), quote(oemTableId), hex(oemRevision, 8)];
  const printer = new Printer(code.bytes, entries, { names, replacementOf: replacementAmong(replaced) });
  printer.write(0, `DefinitionBlock (${header.join(', ')})\n{`);
  for (const external of externals) printer.write(1, external);
  if (externals.length > 0) printer.write(0, '');
  printer.print(1);
  printer.write(0, '}');
  return printer;
}

/** The declaration of a method of the namespace, with its body. An alias is followed. */
export function disassembleMethod(acpi: Acpi, path: string): string {
  checkAcpi(acpi);
  const method = readMethod(acpi, path, new NameEntry(acpi.namespace));
  return textOf(method, method);
}

function readMethod(acpi: Acpi, path: string, root: NameEntry): Statement {
  const found = acpi.namespace.get(path);
  if (!found)
    throw new AmlError('AE_NOT_FOUND', `${printable(path)} does not exist`, { path: canonicalPath(path) });
  const node = found.target === undefined ? found : (acpi.namespace.get(found.target) ?? found);
  if (!node.method)
    throw new AmlError('AE_TYPE', `${node.path} is not a method: its type is ${node.type}`, {
      path: node.path,
    });
  const { offset, table = node.table } = node.method;
  if (offset === undefined || table === undefined)
    throw new AmlError('AE_TYPE', `${node.path} is provided by the host, so it has no AML`, {
      path: node.path,
    });

  const code = { ...readCode(acpi, table), scope: root };
  const inner = entryAt(code, node.path);
  const { result } = attempt({ ...code, start: offset });
  if (result instanceof AmlError || result.root.opcode !== OPCODES.Method)
    throw new AmlError('AE_BAD_DATA', `${table} no longer has a method at offset ${hex(offset)}`);

  const reader = new StatementReader();
  const range = { ...code, start: result.root.listStart, end: result.root.end, scope: inner };
  let body: StatementOrGap[] = reader.read(range);
  // The rest of the table is read only if the method uses a name that is missing from the namespace or that
  // belongs to another table, since this table may declare it differently.
  const isMissingOrForeign = ({ live }: NameEntry) => !live || (live.table ?? table) !== table;
  if (body.some((entry) => 'error' in entry) || [...findUndeclared(body).keys()].some(isMissingOrForeign)) {
    reader.survey(code, { methods: false });
    body = reader.read(range);
  }
  const method = new Statement(
    { ...code, start: offset, scope: inner },
    result.root,
    inner,
    undefined,
    undefined,
    result,
  );
  method.body = body;
  return method;
}

/** One statement on one line, without the body of a block. Bytes that are not AML give a comment. */
export function disassembleStatement(acpi: Acpi, site: CallSite): string {
  checkAcpi(acpi);
  if (!isCallSite(site))
    throw badArgument('a call site', 'an object with a path, a table and an offset', site);
  const code = readCode(acpi, site.table);
  if (!Number.isInteger(site.offset) || site.offset < code.start || site.offset >= code.end)
    throw badArgument('the offset', `within the code of ${printable(site.table)}`, site.offset);

  const scope = entryAt(code, site.path);
  const result = decodeInferringCalls({ ...code, start: site.offset, scope });
  if (result instanceof AmlError) return `// could not be decoded: ${result.reason}`;
  return formatStatement(result, { bytes: code.bytes, scope, level: 0 }).replace(/\n */g, ' ');
}

function isCallSite(site: unknown): boolean {
  if (typeof site !== 'object' || site === null) return false;
  return 'path' in site && typeof site.path === 'string' && 'table' in site && typeof site.table === 'string';
}

function readCode(acpi: Acpi, table: TableId): CodeRange {
  return codeOf(bytesOf(acpi, table), acpi.namespace);
}

function codeOf(bytes: Uint8Array, namespace: Acpi['namespace']): CodeRange {
  const { signature } = readHeader(bytes);
  if (isDataTable(signature)) throw dataTableError(signature);
  return { bytes, start: HEADER_SIZE, end: bytes.length, scope: new NameEntry(namespace) };
}

/**
 * Gives a table's bytes. A loaded table stays mapped after `put`, so tracing need not copy it for each
 * statement.
 */
function bytesOf({ tables }: Acpi, table: TableId): Uint8Array {
  if (!tables.find(table)?.loaded) return tables.read(table);
  const bytes = tables.get(table);
  tables.put(table);
  return bytes;
}

/**
 * Guesses whether a table with a vendor's signature holds data and not AML. Data either fails to decode
 * before the first block, or decodes as nothing but constants.
 */
function looksLikeData(entries: readonly StatementOrGap[]): boolean {
  const firstBlockOrError = entries.find((entry) => 'error' in entry || entry.root.opcode.list === 'body');
  if (firstBlockOrError) return 'error' in firstBlockOrError;
  return entries.length > 0 && entries.every((entry) => 'root' in entry && isConstant(entry.root));
}

function dataTableError(signature: string): AmlError {
  return new AmlError(
    'AE_BAD_SIGNATURE',
    `${printable(signature)} is a data table: it holds no AML to disassemble`,
  );
}

function entryAt({ scope }: CodeRange, path: string): NameEntry {
  const name = parseName(path);
  if (!name) throw new AmlError('AE_BAD_PATHNAME', `${quote(path)} is not a path`);
  return scope.at(name);
}
