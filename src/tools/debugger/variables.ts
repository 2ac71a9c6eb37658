import { copyBits, readInt } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { parseHostPath, parseName, type NamePath } from '../../core/name.js';
import { printable } from '../../core/text.js';
import { unsetVariable } from '../../interpreter/access/operands.js';
import { preview } from '../../interpreter/access/preview.js';
import { storeToNode } from '../../interpreter/access/store.js';
import { FIRST_ARG } from '../../interpreter/code/operand.js';
import { checkFits, writableOverride } from '../../interpreter/fields/override.js';
import type { Frame } from '../../interpreter/frame.js';
import { rawBytes } from '../../interpreter/values/convert.js';
import { fromHost, type AmlArgument, type AmlValue } from '../../interpreter/values/host-values.js';
import { FieldBits } from '../../machine/field-bits.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import { describeType, isData, typeOf } from '../../namespace/data.js';
import { followAlias, notFound } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import { BufferField, FailedField, FieldUnit } from '../../namespace/objects.js';
import type { Environment } from './expression.js';
import type { DebugVariable } from './types.js';

const VARIABLE = /^(?:local([0-7])|arg([0-6]))$/i;

/** Reads and changes what one frame sees, without an access to hardware and without running any code. */
export class FrameVariables implements Environment {
  constructor(
    private readonly kernel: Kernel,
    private readonly frame: Frame,
  ) {}

  get bits(): number {
    return this.kernel.interpreter.integers.bits;
  }

  variable(name: string): DebugVariable {
    const register = registerOf(name);
    return register === undefined ? this.named(this.find(name)) : this.register(register);
  }

  register(index: number): DebugVariable {
    const held = this.frame.registers[index];
    return {
      name: index < FIRST_ARG ? `Local${index}` : `Arg${index - FIRST_ARG}`,
      type: held === undefined ? 'Uninitialized' : typeOf(held),
      value: preview(this.kernel.interpreter.namespace, held),
    };
  }

  named(node: Node): DebugVariable {
    const { object } = followAlias(node);
    const about = { name: node.name, path: node.path, type: typeOf(object) };
    if (object instanceof FailedField)
      return { ...about, value: undefined, unavailable: 'its declaration failed' };
    if (object instanceof BufferField)
      return { ...about, value: this.extract(object, object.buffer.bytes, object.bitOffset) };
    if (!(object instanceof FieldUnit))
      return { ...about, value: preview(this.kernel.interpreter.namespace, object) };
    // A preset holds its value itself, whereas a mock counts each read.
    const bits = object.override?.takesWrites ? undefined : this.storageOf(object);
    if (typeof bits === 'string') return { ...about, value: undefined, unavailable: bits };
    return {
      ...about,
      value: this.extract(object, bits?.readBytes() ?? (object.override?.source() as Uint8Array), 0),
    };
  }

  look(name: string): AmlValue {
    const { value, path, unavailable = 'it has no value' } = this.variable(name);
    if (value !== undefined) return value;
    if (path === undefined) throw unsetVariable(registerOf(name) ?? 0);
    throw new AmlError('AE_ACCESS', `${path} cannot be looked at: ${unavailable}`, { path });
  }

  set(name: string, given: AmlArgument): void {
    const { execution, interpreter, registers } = this.frame;
    const register = registerOf(name);
    const value = fromHost(execution, given, `the value for ${printable(name)}`);
    if (register !== undefined) {
      registers[register] = value;
      return;
    }
    const node = this.find(name);
    const { object, path } = node;
    if (object instanceof FieldUnit) {
      const data = checkFits(interpreter, object, value);
      const bits = object.override?.takesWrites ? undefined : this.storageOf(object);
      if (typeof bits === 'string')
        throw new AmlError('AE_ACCESS', `${path} cannot be changed: ${bits}`, { path });
      if (bits) bits.write(rawBytes(interpreter, data), true);
      else object.override = writableOverride(interpreter, object, data);
    } else if (isData(object) || object instanceof BufferField) {
      storeToNode(execution, value, node, 'convert', true);
    } else {
      throw new AmlError('AE_AML_TARGET_TYPE', `${path} is ${describeType(object)}, which has no value`, {
        path,
      });
    }
  }

  /** Finds a name by AML's search rules, at no cost in steps. */
  lookUp(given: string): Node | undefined {
    const node = this.kernel.interpreter.namespace.findDeclared(this.frame.scope, nameOf(given));
    return node && followAlias(node);
  }

  private find(given: string): Node {
    const node = this.lookUp(given);
    if (!node) throw notFound(this.frame.scope, nameOf(given));
    return node;
  }

  /** Gives the field's bits in simulated storage, or the reason that they are not there. */
  private storageOf(field: FieldUnit): FieldBits | string {
    const { unknowns, hardware } = this.kernel;
    const { backing, messages } = field.access;
    if (field.override) return 'a mock answers for it';
    if (!unknowns.isSimulated(field)) return 'it is not in simulated storage';
    if (messages) return 'it is a command on a bus';
    if (backing.selector) return 'it is reached through an index or bank register';
    if (field.bitOffset + field.bitLength > backing.region.length * 8) return 'it lies outside its region';
    return FieldBits.of(hardware, field) ?? 'its PCI address is not known before the first access';
  }

  private extract(field: FieldUnit | BufferField, source: Uint8Array, bitOffset: number): AmlValue {
    const bytes = new Uint8Array(Math.ceil(field.bitLength / 8));
    copyBits(source, bitOffset, bytes, 0, field.bitLength);
    const isBuffer = field.bitLength > this.bits || (field instanceof BufferField && field.alwaysBuffer);
    return isBuffer ? bytes : BigInt(readInt(bytes, 0, bytes.length));
  }
}

function nameOf(given: string): NamePath {
  return parseName(given.toUpperCase()) ?? parseHostPath(given);
}

function registerOf(name: string): number | undefined {
  const [, local, arg] = VARIABLE.exec(name) ?? [];
  if (local !== undefined) return Number(local);
  return arg === undefined ? undefined : FIRST_ARG + Number(arg);
}
