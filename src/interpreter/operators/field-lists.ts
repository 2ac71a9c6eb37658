import { AmlError } from '../../core/error.js';
import { limitError } from '../../core/limits.js';
import { formatName, type NamePath, type Segment } from '../../core/name.js';
import { carriesRequests } from '../../core/spaces.js';
import { AmlBuffer, type Value } from '../../namespace/data.js';
import {
  Backing,
  FailedField,
  FieldAccessMode,
  FieldUnit,
  Region,
  type FieldBacking,
  type UpdateRule,
} from '../../namespace/objects.js';
import type { FieldElement } from '../../parser/field-list.js';
import type { Term } from '../../parser/term.js';
import { badOperand, integerOperand } from '../access/operands.js';
import type { Action, Instruction } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import { wrongType } from '../values/convert.js';
import { declare, define, keepsFailedFields } from './declarations.js';

/** Bytes in one access, for AnyAcc, ByteAcc, WordAcc, DWordAcc, QWordAcc and BufferAcc. */
const UNIT_SIZES = [1, 1, 2, 4, 8, 1];
const UPDATE_RULES: readonly UpdateRule[] = ['Preserve', 'WriteAsOnes', 'WriteAsZeros'];
const LOCK_FLAG = 0x10;
/**
 * An access recurses through nested index and bank fields, so their depth is capped. Real firmware has one
 * level.
 */
const MAX_FIELD_DEPTH = 64;

const field = fieldList((frame, { a }) => new Backing(regionAt(frame, a), undefined, undefined, undefined));

const indexField = fieldList(
  (frame, { a, b }) => new Backing(undefined, fieldAt(frame, a), undefined, fieldAt(frame, b)),
);

const bankField = fieldList((frame, instruction) => {
  const bank = integerOperand(frame, instruction.operand(2));
  return new Backing(regionAt(frame, instruction.a), fieldAt(frame, instruction.b), bank, undefined);
});

function fieldList(
  backingOf: (frame: Frame, instruction: Instruction) => FieldBacking,
): (term: Term) => Action {
  return ({ fields }) =>
    (frame, instruction) => {
      let backing: FieldBacking;
      try {
        backing = backingOf(frame, instruction);
      } catch (error) {
        if (error instanceof AmlError && keepsFailedFields(frame)) declareFailedList(frame, fields, error);
        throw error;
      }
      declareList(frame, fields, instruction.immediate(instruction.operandCount - 1), backing);
    };
}

function declareFailedList(frame: Frame, fields: readonly FieldElement[], cause: AmlError): void {
  frame.interpreter.meter.charge(COST.fieldList(fields.length));
  for (const element of fields) {
    if (element.kind !== 'bits' || element.name === undefined || frame.scope.child(element.name)) continue;
    const node = declare(frame, { absolute: false, parents: 0, segments: [element.name] });
    define(frame, node, new FailedField(node, 'FieldUnit', cause));
  }
}

function objectAt({ interpreter, scope }: Frame, name: NamePath): Value {
  return interpreter.namespace.get(scope, name).object;
}

function regionAt(frame: Frame, operand: Operand): Region {
  const object = objectAt(frame, operand.name);
  if (!(object instanceof Region)) throw badOperand(frame, operand, 'an OperationRegion', object);
  return object;
}

function fieldAt(frame: Frame, operand: Operand): FieldUnit {
  const object = objectAt(frame, operand.name);
  if (object instanceof FailedField) throw object.error();
  if (!(object instanceof FieldUnit)) throw badOperand(frame, operand, 'a FieldUnit', object);
  return object;
}

function declareList(
  frame: Frame,
  fields: readonly FieldElement[],
  flags: number,
  backing: FieldBacking,
): void {
  let access = firstAccess(frame, flags, backing);
  let bitOffset = 0;
  frame.interpreter.meter.charge(COST.fieldList(fields.length));
  for (const element of fields) {
    if (element.kind === 'bits') {
      if (element.name !== undefined) declareUnit(frame, element.name, access, bitOffset, element.bits);
      bitOffset += element.bits;
    } else if (element.kind === 'access') {
      const { accessType, attribute, length } = element;
      access = access.with({ unitSize: unitSize(accessType), attribute, accessLength: length });
    } else {
      access = access.with({ connection: connection(frame, element.resource), connectionStart: bitOffset });
    }
  }
}

function firstAccess(
  { interpreter: { limits } }: Frame,
  flags: number,
  backing: FieldBacking,
): FieldAccessMode {
  const update = UPDATE_RULES[(flags >> 5) & 3];
  if (!update)
    throw new AmlError('AE_AML_OPERAND_VALUE', 'the field list has update rule 3, which is reserved');
  const depth = Math.max(backing.selector?.access.depth ?? -1, backing.data?.access.depth ?? -1) + 1;
  if (depth > limits.nesting)
    throw limitError(limits, 'nesting', 'index and bank fields are nested too deeply');
  if (depth > MAX_FIELD_DEPTH)
    throw new AmlError(
      'AE_STACK_OVERFLOW',
      `index and bank fields are nested more than ${MAX_FIELD_DEPTH} deep`,
    );
  const messages = backing.region && carriesRequests(backing.region.space) ? backing.region : undefined;
  return new FieldAccessMode(
    backing,
    unitSize(flags & 0x0f),
    update,
    (flags & LOCK_FLAG) !== 0,
    messages,
    depth,
  );
}

function unitSize(accessType: number): number {
  const size = UNIT_SIZES[accessType];
  if (!size)
    throw new AmlError(
      'AE_AML_OPERAND_VALUE',
      `the field list has access type ${accessType}, which is reserved`,
    );
  return size;
}

function connection(frame: Frame, resource: NamePath | Uint8Array): Uint8Array {
  if (resource instanceof Uint8Array) return resource;
  const { object, path } = frame.interpreter.namespace.get(frame.scope, resource);
  if (!(object instanceof AmlBuffer))
    throw wrongType(`Connection (${formatName(resource)})`, 'a Buffer', object, path);
  return object.bytes;
}

/** Outside a method, a field whose name is taken is skipped, and the rest of its list is still declared. */
function declareUnit(
  frame: Frame,
  segment: Segment,
  access: FieldAccessMode,
  bitOffset: number,
  bits: number,
): void {
  try {
    const name = { absolute: false, parents: 0, segments: [segment] };
    const node = declare(frame, name);
    define(frame, node, new FieldUnit(node, access, bitOffset, bits));
  } catch (error) {
    if (frame.method || !(error instanceof AmlError) || error.code !== 'AE_ALREADY_EXISTS') throw error;
    frame.execution.report(error, 'field skipped');
  }
}

export const FIELD_LISTS = { Field: field, IndexField: indexField, BankField: bankField };
