import { limitError } from '../../core/limits.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  ElementReference,
  NamedElement,
  NodeReference,
  VariableReference,
  type Value,
} from '../../namespace/data.js';
import { BufferField, FieldUnit, Region } from '../../namespace/objects.js';
import type { Interpreter } from '../interpreter.js';

/** About what the engine spends on an object, beside its contents. */
const STRING_OVERHEAD = 64;
const OBJECT_OVERHEAD = 256;
const ELEMENT_SIZE = 8;
/** An element may hold a boxed integer or a reference, which nothing else counts. */
const ELEMENT_COST = 48;
const BYTES_PER_STEP = 32;
const CENSUS_STEPS_PER_OBJECT = 8;

/**
 * Makes AML's data objects, within the limits. The garbage collector does not tell what it frees, so
 * the heap counts what it hands out, and counts the live objects only when that total passes the limit.
 */
export class Heap {
  /** Bytes of a value under construction, which nothing refers to yet. */
  building: number | undefined = undefined;
  private allowance: number;

  constructor(private readonly interpreter: Interpreter) {
    this.allowance = interpreter.limits.totalMemory;
  }

  string(text: string): AmlString {
    this.admitString(text.length);
    return new AmlString(text);
  }

  /** For a string that is checked before its text is built. */
  admitString(length: number): void {
    this.admit('string', length, length + STRING_OVERHEAD);
  }

  buffer(size: number): AmlBuffer {
    this.admit('buffer', size, size + OBJECT_OVERHEAD);
    return new AmlBuffer(new Uint8Array(size));
  }

  /** A copy of `bytes`, zero-padded to `size`. */
  bufferOf(bytes: Uint8Array, size = bytes.length): AmlBuffer {
    const buffer = this.buffer(size);
    buffer.bytes.set(bytes);
    return buffer;
  }

  package(count: number): AmlPackage {
    this.admit('package', count * ELEMENT_SIZE, count * ELEMENT_COST + STRING_OVERHEAD);
    const elements: AmlPackage['elements'] = [];
    for (let i = 0; i < count; i++) elements.push(undefined);
    return new AmlPackage(elements);
  }

  node(): void {
    this.reserve(OBJECT_OVERHEAD);
  }

  reserve(bytes: number): void {
    this.allowance -= bytes;
    if (this.allowance < 0) this.takeCensus(bytes);
    if (this.building !== undefined) this.building += bytes;
  }

  /** Makes the next reservation count the live objects. */
  recount(): void {
    this.allowance = 0;
  }

  private admit(kind: string, size: number, cost: number): void {
    const { limits, clock, scheduler } = this.interpreter;
    if (size > limits.objectSize)
      throw limitError(limits, 'objectSize', `a ${kind} of ${size} bytes is too large`);
    if (size < OBJECT_OVERHEAD && this.building === undefined) clock.steps += 2;
    else scheduler.current?.execution?.charge(2 + Math.floor(size / BYTES_PER_STEP));
    this.reserve(cost);
  }

  private takeCensus(wanted: number): void {
    const { limits, host } = this.interpreter;
    const free = limits.totalMemory - this.liveBytes() - host.bytesUsed() - (this.building ?? 0);
    this.allowance = Math.max(0, free < wanted ? free : free - wanted);
    if (free < wanted) throw limitError(limits, 'totalMemory', `${wanted} more bytes of memory are needed`);
  }

  private liveBytes(): number {
    const { namespace, executions, clock } = this.interpreter;
    const seen = new Set<Value | NamedElement>();
    const visit = (value: Value | NamedElement | undefined) => {
      if (typeof value === 'object') seen.add(value);
    };
    const nodes = namespace.root.subtree();
    for (const node of nodes) visit(node.object);
    for (const execution of executions) {
      visit(execution.result);
      for (let frame = execution.frame; frame; frame = frame.caller) frame.registers.forEach(visit);
    }

    let total = nodes.length * OBJECT_OVERHEAD;
    let visits = nodes.length;
    // Iterating a set reaches what is added meanwhile.
    for (const value of seen) {
      if (value instanceof AmlString) total += value.text.length + STRING_OVERHEAD;
      else if (value instanceof AmlBuffer) total += value.bytes.length + OBJECT_OVERHEAD;
      else if (value instanceof AmlPackage) total += value.elements.length * ELEMENT_COST + STRING_OVERHEAD;
      const parts = partsOf(value);
      parts.forEach(visit);
      visits += 1 + parts.length / ELEMENT_SIZE;
    }
    clock.steps += Math.floor(visits) * CENSUS_STEPS_PER_OBJECT;
    return total;
  }
}

function partsOf(value: Value | NamedElement): readonly (Value | NamedElement | undefined)[] {
  if (value instanceof AmlPackage) return value.elements;
  if (value instanceof ElementReference || value instanceof ByteReference) return [value.container];
  if (value instanceof NodeReference || value instanceof NamedElement) return [value.node?.object];
  if (value instanceof VariableReference) return value.frame.registers;
  if (value instanceof BufferField) return [value.buffer];
  if (value instanceof FieldUnit) return [value.access.backing.region];
  return value instanceof Region ? [value.mailbox] : [];
}
