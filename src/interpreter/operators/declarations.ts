import { AmlError } from '../../core/error.js';
import { formatName, type NamePath } from '../../core/name.js';
import { isValidSpace } from '../../core/spaces.js';
import { hex, plural } from '../../core/text.js';
import {
  describeType,
  isComputational,
  NodeReference,
  type AmlBuffer,
  type Value,
} from '../../namespace/data.js';
import { describeName } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import {
  Alias,
  AmlEvent,
  BufferField,
  Container,
  FailedField,
  Method,
  Mutex,
  Region,
} from '../../namespace/objects.js';
import type { Term } from '../../parser/term.js';
import { adopt } from '../access/copy.js';
import { computationalOperand, integerOperand } from '../access/operands.js';
import { ownerOf } from '../calls.js';
import type { Action, Operator } from '../code/instruction.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import { asBuffer } from '../values/convert.js';
import { ownValue } from './literals.js';

/**
 * Adds a node, which `define` must then fill. It may wait and replay the instruction, so call it before any
 * change.
 */
export function declare(frame: Frame, name: NamePath): Node {
  const { interpreter } = frame;
  const owner = ownerOf(frame);
  interpreter.heap.node();
  interpreter.meter.count(COST.declaration);
  return interpreter.namespace.declare(frame.scope, name, owner);
}

export function define({ interpreter, execution }: Frame, node: Node, object: Value): void {
  node.object = object;
  interpreter.onDeclared?.(execution, node);
}

/** Declares a region. In a method, its `_REG` runs at once; for a table's regions, `_REG` runs after the load. */
export function declareRegion(frame: Frame, name: NamePath, make: (node: Node) => Region): void {
  const { journal } = frame.execution;
  const announcement = journal.once(() => {
    const node = declare(frame, name);
    define(frame, node, make(node));
    const { object } = node;
    return frame.method && object instanceof Region ? frame.interpreter.host.announce(object) : undefined;
  });
  if (announcement) journal.perform(announcement);
}

/** Enters the scope of `node`, and returns a reference to the previous scope for `restoreScope`. */
function openScope(frame: Frame, node: Node): Value {
  const left = new NodeReference(frame.scope);
  frame.scope = node;
  return left;
}

/** Makes the operator that declares a device or the like. `details` labels the operands that follow its name. */
function container(type: Container['type'], ...details: string[]): Operator {
  return (frame, instruction) => {
    const entries = details.map((key, index) => [key, instruction.immediate(index + 1)] as const);
    const values = entries.length > 0 ? Object.fromEntries<number>(entries) : undefined;
    const node = declare(frame, instruction.a.name);
    define(frame, node, new Container(node, type, values));
    return openScope(frame, node);
  };
}

/** Real tables open a scope on an Integer, String or Buffer, so ACPICA allows that. */
const scope: Operator = (frame, { a }) => {
  const node = frame.interpreter.namespace.get(frame.scope, a.name);
  const { object } = node;
  if (object instanceof Container || isComputational(object) || !node.parent || node === frame.method?.node) {
    return openScope(frame, node);
  }
  throw new AmlError('AE_AML_OPERAND_TYPE', `${node.path} cannot be a Scope: it is ${describeType(object)}`, {
    path: node.path,
  });
};

const name: Action = (frame, { a, b }) => {
  const value = ownValue(frame, b);
  const node = declare(frame, a.name);
  define(frame, node, adopt(node, value));
};

const alias: Action = (frame, { a, b }) => {
  const target = frame.interpreter.namespace.get(frame.scope, a.name);
  const node = declare(frame, b.name);
  define(frame, node, new Alias(node, target));
};

export function methodDeclaration({ listStart: start, end }: Term): Action {
  return (frame, { a, b, offset }) => {
    const node = declare(frame, a.name);
    define(
      frame,
      node,
      new Method(node, Number(b.constant), { source: frame.code.source, offset, start, end }),
    );
    frame.interpreter.onMethodDeclared?.(node);
  };
}

const region: Action = (frame, instruction) => {
  const { name } = instruction.a;
  const space = instruction.immediate(1);
  const length = Number(integerOperand(frame, instruction.operand(3)));
  const address = integerOperand(frame, instruction.operand(2));
  declareRegion(frame, name, (node) => new Region(node, space, address, length));
  if (!isValidSpace(space)) {
    const reason = `${formatName(name)} is in address space ${hex(space, 2)}, which ACPI does not define`;
    frame.execution.report(
      new AmlError('AE_AML_INVALID_SPACE_ID', reason, { path: describeName(frame.scope, name) }),
      'it has no handler',
    );
  }
};

/** `Create*Field`: `width` is in bits, and the offset counts `step` bits. Without a width, an operand gives it. */
function bufferField(step: number, width?: number): Action {
  return (frame, instruction) => {
    const { name } = instruction.operand(width ? 2 : 3);
    const bitLength = width ?? Number(integerOperand(frame, instruction.operand(2)));
    const bitOffset = Number(integerOperand(frame, instruction.b)) * step;
    const buffer = asBuffer(frame.interpreter, computationalOperand(frame, instruction.a));
    const fault = boundsFault(frame, name, buffer, bitOffset, bitLength);
    if (fault && !keepsFailedFields(frame)) throw fault;
    const node = declare(frame, name);
    define(
      frame,
      node,
      fault
        ? new FailedField(node, 'BufferField', fault)
        : new BufferField(node, buffer, bitOffset, bitLength, !width),
    );
    if (fault) throw fault;
  };
}

function boundsFault(
  { scope }: Frame,
  name: NamePath,
  { bytes }: AmlBuffer,
  bitOffset: number,
  bitLength: number,
): AmlError | undefined {
  if (bitLength > 0 && bitOffset + bitLength <= bytes.length * 8) return undefined;
  const path = describeName(scope, name);
  if (bitLength === 0)
    return new AmlError('AE_AML_OPERAND_VALUE', `${formatName(name)} would have no bits`, { path });
  const field = `${formatName(name)} (${plural(bitLength, 'bit')} at bit ${bitOffset})`;
  const reason = `${field} lies past the end of a buffer of ${plural(bytes.length, 'byte')}`;
  return new AmlError('AE_AML_BUFFER_LIMIT', reason, { path });
}

export function keepsFailedFields({ method, interpreter }: Frame): boolean {
  return !method && interpreter.dialect.keepsFailedFields;
}

export const DECLARATIONS = {
  Scope: scope,
  Device: container('Device'),
  ThermalZone: container('ThermalZone'),
  Processor: container('Processor', 'id', 'blockAddress', 'blockLength'),
  PowerResource: container('PowerResource', 'systemLevel', 'resourceOrder'),
  Name: name,
  Alias: alias,
  Mutex: (frame, { a, b }) => {
    const node = declare(frame, a.name);
    define(frame, node, new Mutex(node, Number(b.constant) & 0x0f));
  },
  Event: (frame, { a }) => {
    const node = declare(frame, a.name);
    define(frame, node, new AmlEvent(node));
  },
  OperationRegion: region,
  CreateBitField: bufferField(1, 1),
  CreateByteField: bufferField(8, 8),
  CreateWordField: bufferField(8, 16),
  CreateDWordField: bufferField(8, 32),
  CreateQWordField: bufferField(8, 64),
  CreateField: bufferField(1),
} satisfies Record<string, Operator>;
