import { copyBits, readInt, writeInt } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { low32, MAX_UINT32, type Int } from '../../core/integer.js';
import { hex, plural } from '../../core/text.js';
import type { AmlBuffer, Computational } from '../../namespace/data.js';
import type { FieldUnit } from '../../namespace/objects.js';
import type { Execution } from '../execution.js';
import { rawBytes } from '../values/convert.js';
import { readRegion, writeRegion } from './region-access.js';

// Splits a field into accesses of its declared width (ACPI 6.5, 19.6.48).

/** How far a field of several units has got. It is kept in the journal, in place of the finished accesses. */
interface FieldProgress {
  done: number;
  /** The bits read so far, where they fit a number. */
  value: number;
}

/** Reads a field of up to 64 bits. */
export function readBits(execution: Execution, field: FieldUnit): Int {
  const { bitOffset, bitLength } = field;
  const shift = bitOffset & (field.access.unitSize * 8 - 1);
  if (isOneUnit(field, shift)) return readPart(execution, field, bitOffset, bitLength);
  if (!isNarrow(field)) return readInt(readWideBits(execution, field).bytes, 0, 8);
  const { journal } = execution;
  // A field of several units costs the same as a wide one, which is put together in a buffer.
  if (!journal.replaying) execution.interpreter.heap.admitBuffer(Math.ceil(bitLength / 8));
  journal.keep(undefined);
  const progress = journal.keep<FieldProgress>({ done: 0, value: 0 });
  const mark = journal.position;
  while (progress.done < bitLength) {
    const count = bitsInUnit(field, progress.done);
    progress.value |= readPart(execution, field, bitOffset + progress.done, count) << progress.done;
    progress.done += count;
    journal.forget(mark);
  }
  return progress.value >>> 0;
}

export function readWideBits(execution: Execution, field: FieldUnit): AmlBuffer {
  const result = execution.journal.once(() =>
    execution.interpreter.heap.buffer(Math.ceil(field.bitLength / 8)),
  );
  const unit = new Uint8Array(field.access.unitSize);
  forEachUnit(execution, field, (offset, shift, done, count) => {
    writeInt(unit, 0, unit.length, readUnit(execution, field, offset));
    copyBits(unit, shift, result.bytes, done, count);
  });
  return result;
}

/** The value is cut or zero-extended to the field. */
export function writeBits(execution: Execution, field: FieldUnit, value: Computational): void {
  if (typeof value !== 'object' && isNarrow(field)) writeNarrowBits(execution, field, low32(value));
  else writeWideBits(execution, field, rawBytes(execution.interpreter, value));
}

function writeWideBits(execution: Execution, field: FieldUnit, source: Uint8Array): void {
  const { unitSize } = field.access;
  const unit = new Uint8Array(unitSize);
  forEachUnit(execution, field, (offset, shift, done, count) => {
    if (count < unitSize * 8) writeInt(unit, 0, unitSize, surroundingBits(execution, field, offset));
    copyBits(source, done, unit, shift, count);
    writeUnit(execution, field, offset, readInt(unit, 0, unitSize));
  });
}

function writeNarrowBits(execution: Execution, field: FieldUnit, value: number): void {
  const { bitOffset, bitLength } = field;
  if (isOneUnit(field, bitOffset & (field.access.unitSize * 8 - 1))) {
    writePart(execution, field, bitOffset, bitLength, value);
    return;
  }
  const { journal } = execution;
  const progress = journal.keep<FieldProgress>({ done: 0, value: 0 });
  const mark = journal.position;
  while (progress.done < bitLength) {
    const count = bitsInUnit(field, progress.done);
    writePart(execution, field, bitOffset + progress.done, count, value >>> progress.done);
    progress.done += count;
    journal.forget(mark);
  }
}

/** Reads `count` bits at the bit offset `at`. They lie within one unit of up to 32 bits. */
function readPart(execution: Execution, field: FieldUnit, at: number, count: number): number {
  const shift = at & (field.access.unitSize * 8 - 1);
  const unit = low32(readUnit(execution, field, (at - shift) / 8));
  return ((unit >>> shift) & (MAX_UINT32 >>> (32 - count))) >>> 0;
}

function writePart(execution: Execution, field: FieldUnit, at: number, count: number, value: number): void {
  const unitBits = field.access.unitSize * 8;
  const shift = at & (unitBits - 1);
  const offset = (at - shift) / 8;
  const mask = (MAX_UINT32 >>> (32 - count)) << shift;
  const rest = count === unitBits ? 0 : low32(surroundingBits(execution, field, offset));
  writeUnit(execution, field, offset, ((rest & ~mask) | ((value << shift) & mask)) >>> 0);
}

/** Whether the field and its units have up to 32 bits, so that it needs no buffer. */
function isNarrow({ bitLength, access }: FieldUnit): boolean {
  return access.unitSize <= 4 && bitLength <= 32;
}

/**
 * Whether the field lies within one access unit of up to 32 bits. Nested index fields are excluded: they make
 * very many accesses, and only the loop over units keeps the journal short.
 */
function isOneUnit({ bitLength, access: { unitSize, depth } }: FieldUnit, shift: number): boolean {
  return unitSize <= 4 && bitLength > 0 && shift + bitLength <= unitSize * 8 && depth < 2;
}

/** How many of the field's bits are in the unit that follows its first `done` bits. */
function bitsInUnit({ bitOffset, bitLength, access }: FieldUnit, done: number): number {
  const unitBits = access.unitSize * 8;
  return Math.min(unitBits - ((bitOffset + done) & (unitBits - 1)), bitLength - done);
}

/** `visit` gets a unit's byte offset, and the field's part of it: `count` bits at `shift`, after `done` others. */
function forEachUnit(
  { journal }: Execution,
  field: FieldUnit,
  visit: (offset: number, shift: number, done: number, count: number) => void,
): void {
  const progress = journal.keep<FieldProgress>({ done: 0, value: 0 });
  const mark = journal.position;
  while (progress.done < field.bitLength) {
    const at = field.bitOffset + progress.done;
    const shift = at & (field.access.unitSize * 8 - 1);
    const count = bitsInUnit(field, progress.done);
    visit((at - shift) / 8, shift, progress.done, count);
    progress.done += count;
    journal.forget(mark);
  }
}

/** What the update rule puts in the bits of a unit that are not the field's. */
function surroundingBits(execution: Execution, field: FieldUnit, offset: number): Int {
  const { update, unitSize } = field.access;
  if (update === 'Preserve') return readUnit(execution, field, offset);
  if (update === 'WriteAsZeros') return 0;
  return unitSize === 8 ? 0xffff_ffff_ffff_ffffn : MAX_UINT32 >>> (32 - unitSize * 8);
}

function readUnit(execution: Execution, field: FieldUnit, offset: number): Int {
  const { backing, unitSize } = field.access;
  if (backing.selector) select(execution, field, backing.selector, backing.bank ?? offset);
  if (backing.region) return readRegion(execution, backing.region, offset, unitSize, field);
  const value = readBits(execution, backing.data);
  return unitSize === 8 ? value : (low32(value) & (MAX_UINT32 >>> (32 - unitSize * 8))) >>> 0;
}

function writeUnit(execution: Execution, field: FieldUnit, offset: number, value: Int): void {
  const { backing, unitSize } = field.access;
  if (backing.selector) select(execution, field, backing.selector, backing.bank ?? offset);
  if (backing.region) writeRegion(execution, backing.region, offset, unitSize, value, field);
  else writeBits(execution, backing.data, value);
}

/** Writes the bank of a `BankField`, or the offset of an `IndexField`. */
function select(execution: Execution, field: FieldUnit, selector: FieldUnit, value: Int): void {
  if (!fitsBits(value, selector.bitLength)) {
    const register = `${selector.node.path}, which has ${plural(selector.bitLength, 'bit')}`;
    throw new AmlError('AE_AML_REGISTER_LIMIT', `${field.node.path} needs ${hex(value)} in ${register}`, {
      path: field.node.path,
    });
  }
  writeBits(execution, selector, value);
}

function fitsBits(value: Int, bits: number): boolean {
  return bits < 31 ? value < 1 << bits : bits >= 64 || value < 2 ** bits;
}
