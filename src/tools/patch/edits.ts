// Turns a change to an object into the bytes to replace in its table.
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import { ARGUMENT_COUNT_MASK, type Statement } from '../../analysis/statements.js';
import { checkUint8Array } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { parseHostPath } from '../../core/name.js';
import { hex, plural, printable } from '../../core/text.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import { findMethodIn } from '../../machine/instruments/replacements.js';
import { OPCODES } from '../../parser/opcodes.js';
import { encodeValue } from './encode.js';
import type { Splice } from './splice.js';

const SEGMENT_SIZE = 4;
const RESERVED_FIELD = 0;

/** A splice, and the statement that it is in. */
export interface Edit extends Splice {
  readonly statement: Statement;
}

/** The method keeps its own name's bytes, which may be a path that holds only in that place. */
export function replacing(program: Program, target: string, table: Uint8Array): Edit[] {
  const name = program.mentions.targetOf(entryOf(program, target));
  const { path } = name;
  const statements = select(program, target, program.mentions.declarationsOf(name));
  return statements.map((statement) => {
    const { root, end } = statement;
    if (root.opcode !== OPCODES.Method) throw wrongType(path, statement, 'Method');
    const method = findMethodIn(checkUint8Array('the replacement', table), path);
    const [wanted, given] = [
      root.immediate(1) & ARGUMENT_COUNT_MASK,
      method.immediate(1) & ARGUMENT_COUNT_MASK,
    ];
    // AML does not mark where a call's arguments end, so another count would make the callers unreadable.
    if (given !== wanted) {
      const reason = `takes ${plural(wanted, 'argument')}, but its replacement takes ${given}`;
      throw new AmlError('AE_BAD_PARAMETER', `${path} at ${placeOf(program, statement)} ${reason}`, { path });
    }
    const bytes = table.subarray(method.operand(1).offset, method.end);
    return { path, statement, start: root.operand(1).offset, end, bytes, lengths: lengthsOf(statement) };
  });
}

export function setting(program: Program, target: string, value: AmlArgument): Edit[] {
  const name = program.mentions.targetOf(entryOf(program, target));
  const { path } = name;
  return select(program, target, program.mentions.declarationsOf(name)).map((statement) => {
    if (statement.opcode !== OPCODES.Name) throw wrongType(path, statement, 'Name');
    const { offset: start, end, opcode } = statement.root.operand(1);
    const bytes = encodeValue(value, program.integers, opcode);
    return { path, statement, start, end, bytes, lengths: lengthsOf(statement.parent) };
  });
}

/** What other statements add to the object goes too, such as a `Scope` that opens it, since it could not load. */
export function removing(program: Program, target: string): Edit[] {
  const name = entryOf(program, target);
  const { path } = name;
  if (name.live) throw new AmlError('AE_BAD_PARAMETER', `${path} belongs to no table`, { path });
  const isWithin = (statement: Statement) => statement.inner.ancestry().includes(name);
  const additions = program
    .statementsOf(undefined)
    .filter((statement) => isWithin(statement) && !blocksOf(statement.parent).some(isWithin));
  const statements = new Set([...program.mentions.declarationsOf(name), ...additions]);
  return select(program, target, [...statements]).map((statement) => {
    const { start, end, parent } = statement;
    if (statement.opcode.list !== 'fields')
      return { path, statement, start, end, bytes: new Uint8Array(), lengths: lengthsOf(parent) };
    // A field unit becomes a gap of the same width, so that those after it stay where they are.
    const at = program.mentions.of(name).find((use) => use.statement === statement && use.kind === 'declare');
    if (!at) throw wrongType(path, statement, 'field unit');
    const gap = { start: at.offset, end: at.offset + SEGMENT_SIZE, bytes: Uint8Array.of(RESERVED_FIELD) };
    return { path, statement, ...gap, lengths: lengthsOf(statement) };
  });
}

/** Gives the path of a target, which is `PATH`, `PATH@TABLE` or `PATH@TABLE+OFFSET`. */
export function pathOfTarget(target: string): string {
  return target.replace(/@.*/s, '');
}

function entryOf(program: Program, target: string): NameEntry {
  return program.root.at(parseHostPath(typeof target === 'string' ? pathOfTarget(target) : target));
}

/** A dump does not tell which branch the real machine takes, so a plain path means each declaration. */
function select(program: Program, target: string, all: readonly Statement[]): Statement[] {
  const { path } = entryOf(program, target);
  if (all.length === 0) throw new AmlError('AE_NOT_FOUND', `no table declares ${path}`, { path });
  const place = /@(.*)/s.exec(target)?.[1];
  if (place === undefined)
    return all.some((one) => !methodOf(one)) ? all.filter((one) => !methodOf(one)) : [...all];
  const [label = '', offset] = place.toUpperCase().split('+');
  const chosen = all.filter(
    (one) => program.tableOf(one).label === label && (offset === undefined || Number(offset) === one.start),
  );
  if (chosen.length > 0) return chosen;
  const places = all.map((one) => placeOf(program, one)).join(', ');
  throw new AmlError('AE_BAD_PARAMETER', `${path} is not declared at ${printable(place)}, but at ${places}`);
}

function placeOf(program: Program, statement: Statement): string {
  return `${program.tableOf(statement).label}+${hex(statement.start)}`;
}

function blocksOf(innermost: Statement | undefined): Statement[] {
  const blocks = [];
  for (let block = innermost; block; block = block.parent) blocks.push(block);
  return blocks;
}

/** A block's PkgLength follows its opcode, which has one byte or two. */
function lengthsOf(innermost: Statement | undefined): number[] {
  return blocksOf(innermost).map(({ start, opcode }) => start + (opcode.code > 0xff ? 2 : 1));
}

function wrongType(path: string, { opcode }: Statement, wanted: string): AmlError {
  const advice =
    opcode.list === 'fields' && wanted === 'Name'
      ? ": its value is in the machine's memory or hardware, often a firmware setting, and in no table"
      : '';
  return new AmlError('AE_TYPE', `${path} is declared by ${opcode.name}, not by ${wanted}${advice}`, {
    path,
  });
}
