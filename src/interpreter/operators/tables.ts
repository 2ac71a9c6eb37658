import { readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { isWellFormed } from '../../core/signatures.js';
import { Space } from '../../core/spaces.js';
import { plural, quote } from '../../core/text.js';
import { AmlBuffer, TableHandle, type Value } from '../../namespace/data.js';
import { describeName } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import { Region } from '../../namespace/objects.js';
import { HEADER_SIZE, readHeader } from '../../tables/layouts/header.js';
import {
  badOperand,
  computationalOperand,
  describeOperand,
  objectOperand,
  pathOf,
  rawOperand,
  resolvedOperand,
} from '../access/operands.js';
import { storeToNode } from '../access/store.js';
import type { Action, Instruction, Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import type { Execution } from '../execution.js';
import { readRegion } from '../fields/region-access.js';
import type { Frame } from '../frame.js';
import { asText } from '../values/convert.js';
import { declareRegion } from './declarations.js';
import { nodeAt } from './references.js';

const LENGTH_OFFSET = 4;
/** The ways in which reading a table from blank memory fails. */
const NO_TABLE: readonly string[] = ['AE_INVALID_TABLE_LENGTH', 'AE_AML_REGION_LIMIT'];

const load: Operator = (frame, { a }) => {
  const { execution, interpreter } = frame;
  const { tables } = interpreter.host;
  // The table may replace the object that it is loaded from, so a replay must not look that object up again.
  const source = execution.journal.once(() => objectOperand(frame, a));
  const table = source instanceof Region ? tableInRegion(execution, source) : tableInBuffer(frame, a, source);
  const index = typeof table === 'number' ? table : execution.journal.once(() => tables.install(table));
  if (index === undefined || !execution.journal.perform(tables.load(index, interpreter.namespace.root)))
    return 0;
  return loaded(frame, index);
};

const loadTable: Operator = (frame, instruction) => {
  const { execution, interpreter } = frame;
  const { journal } = execution;
  const data = rawOperand(frame, instruction.operand(5));
  const [rootPath, parameterPath] = [
    textOperand(frame, instruction.operand(3)),
    textOperand(frame, instruction.operand(4)),
  ];
  const index = findTable(frame, instruction, 0).index;
  if (index === undefined) return 0;
  const root = journal.once(() =>
    rootPath ? nodeAt(frame, frame.scope, rootPath) : interpreter.namespace.root,
  );
  const base = /^[\\^]/.test(parameterPath) ? frame.scope : root;
  const parameter = journal.once(() => (parameterPath ? nodeAt(frame, base, parameterPath) : undefined));
  if (!journal.perform(interpreter.host.tables.load(index, root))) return 0;
  const failure = parameter && storeParameter(execution, data, parameter);
  if (!failure) return loaded(frame, index);
  journal.perform(interpreter.host.tables.unload(index));
  throw failure;
};

/** Stores `LoadTable`'s parameter, and returns any failure. A replay gets that failure without storing again. */
function storeParameter(execution: Execution, data: Value, parameter: Node): AmlError | undefined {
  const { journal } = execution;
  const outcome = journal.once((): { failure?: AmlError } => ({}));
  const mark = journal.position;
  try {
    if (!outcome.failure) storeToNode(execution, data, parameter, 'convert', false);
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    outcome.failure = error;
    journal.forget(mark);
  }
  return outcome.failure;
}

const unload: Action = (frame, { a }) => {
  const { journal } = frame.execution;
  const handle = journal.once(() => objectOperand(frame, a));
  if (!(handle instanceof TableHandle)) throw badOperand(frame, a, 'a DDBHandle', handle);
  if (!handle.valid) {
    throw new AmlError(
      'AE_AML_OPERAND_TYPE',
      `the table of ${describeOperand(a)} has already been unloaded`,
      { path: pathOf(frame, a) },
    );
  }
  journal.perform(frame.interpreter.host.tables.unload(handle.tableIndex));
  handle.valid = false;
};

const dataTableRegion: Action = (frame, instruction) => {
  const { index, ids } = findTable(frame, instruction, 1);
  if (index === undefined)
    throw new AmlError('AE_NOT_FOUND', `no table matches (${ids.map(quote).join(', ')})`, {
      path: describeName(frame.scope, instruction.a.name),
    });
  const { address, length } = frame.interpreter.host.tables.extent(index);
  declareRegion(
    frame,
    instruction.a.name,
    (node) => new Region(node, Space.SystemMemory, address, length, index),
  );
};

function loaded({ interpreter }: Frame, index: number): Value {
  return interpreter.host.tables.givesHandles ? new TableHandle(index) : interpreter.integers.ones;
}

function textOperand(frame: Frame, operand: Operand): string {
  return asText(frame.interpreter, computationalOperand(frame, operand));
}

/** The signature, OEM ID and OEM table ID are the operands from `first` on. */
function findTable(frame: Frame, instruction: Instruction, first: number) {
  const [tableId = '', oemId = '', signature = ''] = [2, 1, 0].map((i) =>
    textOperand(frame, instruction.operand(first + i)),
  );
  const ids = [signature.slice(0, 4), oemId, tableId] as const;
  return { ids, index: frame.interpreter.host.tables.find(...ids) };
}

function tableInBuffer(frame: Frame, operand: Operand, source: Value): Uint8Array {
  const isField =
    typeof source === 'object' && (source.type === 'FieldUnit' || source.type === 'BufferField');
  const buffer = isField && operand.site ? resolvedOperand(frame, operand) : source;
  if (!(buffer instanceof AmlBuffer))
    throw badOperand(frame, operand, 'a Buffer, a field or a region', buffer);
  const { bytes } = buffer;
  const path = pathOf(frame, operand);
  const length = tableLength(bytes, describeOperand(operand), path);
  if (length > bytes.length) {
    const reason = `${describeOperand(operand)} has ${plural(bytes.length, 'byte')}, but its table needs ${length}`;
    throw new AmlError('AE_AML_BUFFER_LIMIT', reason, { path });
  }
  return bytes.subarray(0, length);
}

/** Gives the table's bytes, or the index of the installed table that stands in for unwritten memory. */
function tableInRegion(execution: Execution, region: Region): Uint8Array | number {
  const { path } = region.node;
  if (region.space !== Space.SystemMemory) {
    throw new AmlError('AE_AML_OPERAND_TYPE', `Load needs a region in SystemMemory, which ${path} is not`, {
      path,
    });
  }
  const dumped = execution.journal.once(() => execution.interpreter.host.tables.dumpedIn(region));
  try {
    // The header is read in any case, because a script or a recording may answer for the memory.
    const header = readBytes(execution, region, HEADER_SIZE);
    if (typeof dumped === 'number' && !startsTable(header, region.length)) return dumped;
    return readBytes(execution, region, tableLength(header, path, path));
  } catch (error) {
    if (typeof dumped !== 'string' || !(error instanceof AmlError) || !NO_TABLE.includes(error.code))
      throw error;
    throw new AmlError(error.code, `${error.reason}; ${dumped}`, { path });
  }
}

function startsTable(header: Uint8Array, room: number): boolean {
  const { signature, length } = readHeader(header);
  return isWellFormed(signature) && length <= room;
}

function tableLength(header: Uint8Array, source: string, path: string | undefined): number {
  const length = Math.min(
    readUint(header, LENGTH_OFFSET, 4),
    header.length < HEADER_SIZE ? header.length : Infinity,
  );
  if (length >= HEADER_SIZE) return length;
  throw new AmlError(
    'AE_INVALID_TABLE_LENGTH',
    `${source} holds no table: ${plural(length, 'byte')} is too short`,
    { path },
  );
}

function readBytes(execution: Execution, region: Region, count: number): Uint8Array {
  const { journal, interpreter } = execution;
  const progress = journal.once(() => ({ bytes: interpreter.heap.buffer(count).bytes, done: 0 }));
  const mark = journal.position;
  for (; progress.done < count; progress.done++) {
    progress.bytes[progress.done] = Number(readRegion(execution, region, progress.done, 1, undefined));
    journal.forget(mark);
  }
  return progress.bytes;
}

export const TABLES = { Load: load, LoadTable: loadTable, Unload: unload, DataTableRegion: dataTableRegion };
