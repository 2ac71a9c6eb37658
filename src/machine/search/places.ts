import { fromBytes } from '../../core/bytes.js';
import { FIRST_ARG, type Operand } from '../../interpreter/code/operand.js';
import type { Frame } from '../../interpreter/frame.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  ElementReference,
  isReference,
  NamedElement,
  NodeReference,
  VariableReference,
  type AmlReference,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { BufferField, FieldUnit, type Region } from '../../namespace/objects.js';
import { regionOf } from '../field-bits.js';
import type { SearchInputs } from './inputs.js';
import { bytesOf, holdsBytes, integerIn, lengthOf, MAX_BYTES, SIZE, TYPE, type Shadows } from './shadows.js';
import { isSymbolic, join, less, lost, type Choices, type Tracked } from './symbolic.js';
import type { Decision, Trail } from './trail.js';

/** An operand's value. `tracked` is the formula of an Integer; any other object has its formulas in `Shadows`. */
export interface Sample {
  readonly value: Value | undefined;
  readonly tracked?: Tracked | undefined;
}

/** Where a region whose address is a setting goes, when it lies over another. */
const ELSEWHERE = 0x10_0000n;
/** A loop may make any number of decisions. */
const MAX_DECISIONS_AT_A_SITE = 64;

/** Moves formulas to and from the places where AML keeps values. It serves one stage of a run. */
export class Places {
  /** Set while the calls run, whose names the search needs. */
  notesNames = false;
  /** Set once a statement has made all the decisions that are kept of it in this evaluation. */
  repeatsItself = false;
  private readonly counts = new Map<object, number>();

  constructor(
    readonly shadows: Shadows,
    readonly inputs: SearchInputs,
    readonly trail: Trail,
    private readonly choices: Choices,
  ) {}

  startEvaluation(): void {
    this.counts.clear();
    this.repeatsItself = false;
    this.inputs.startEvaluation();
  }

  decide(frame: Frame | undefined, kind: Decision['kind'], test: Tracked | undefined, holds: boolean): void {
    if (!frame || !isSymbolic(test)) return;
    const { statement } = frame.current;
    const count = (this.counts.get(statement) ?? 0) + 1;
    this.counts.set(statement, count);
    if (count > MAX_DECISIONS_AT_A_SITE) return;
    const isLast = count === MAX_DECISIONS_AT_A_SITE;
    this.repeatsItself ||= isLast;
    this.trail.decisions.push({
      kind,
      site: frame.site,
      holds,
      test: isLast ? { ...test, isExact: false } : test,
    });
  }

  sample(holder: object, place: number, value: Value | undefined): Sample {
    const integer = integerIn(value);
    return { value, tracked: integer === undefined ? undefined : this.shadows.get(holder, place, integer) };
  }

  /** Notes that the place now holds `held`, which is `source` or a copy of it. */
  put(holder: object, place: number, held: unknown, source: Sample): void {
    const integer = integerIn(held);
    this.shadows.set(
      holder,
      place,
      integer,
      integer === undefined ? undefined : this.integer(source, integer),
    );
    this.shadows.carry(source.value, held);
  }

  /** The formula of a value that is converted to an Integer. `otherwise` is the result, where that is known. */
  integer({ value, tracked }: Sample, otherwise?: bigint): Tracked {
    if (tracked !== undefined) return tracked;
    if (value instanceof AmlBuffer) return join(this.shadows.bytes(value, 0, Math.min(lengthOf(value), 8)));
    const isUnknown = this.shadows.has(value) || (value instanceof AmlString && otherwise === undefined);
    return isUnknown ? lost(otherwise ?? 0n) : (otherwise ?? 0n);
  }

  bytes(source: Sample, integerSize: number): Tracked[] {
    return holdsBytes(source.value)
      ? this.shadows.bytes(source.value)
      : bytesOf(this.integer(source), integerSize);
  }

  /** Notes that the code has used the object, other than as an input. */
  use(node: Node, isFixed = true): void {
    if (!this.notesNames || this.trail.names.get(node.path) === isFixed) return;
    if (!this.trail.names.has(node.path) && this.inputs.isHosts(node)) this.trail.doubt = 'host';
    this.trail.names.set(node.path, isFixed || this.trail.names.get(node.path) === true);
  }

  /** `value` is what the node has given. */
  readNode(frame: Frame | undefined, node: Node, value: Value | undefined): Sample {
    const { object } = node;
    const integer = integerIn(value);
    let tracked;
    if (object instanceof FieldUnit) {
      tracked = this.readField(
        frame,
        object,
        value instanceof AmlBuffer ? fromBytes(value.bytes) : (integer ?? 0n),
      );
    } else if (object instanceof BufferField && this.shadows.has(object.buffer)) {
      const { buffer, bitOffset, bitLength } = object;
      tracked = this.shadows.readBits(buffer, bitOffset, Math.min(bitLength, MAX_BYTES * 8));
    } else if (integer !== undefined && integerIn(object) === integer) {
      tracked = this.inputs.readName(node, integer) ?? this.shadows.get(node, 0, integer);
    }
    this.use(node, !(object instanceof FieldUnit && isSymbolic(tracked) && tracked.operator === 'input'));
    if (integer !== undefined) return { value, tracked: tracked ?? integer };
    if (isSymbolic(tracked) && holdsBytes(value))
      this.shadows.setBytes(value, bytesOf(tracked, lengthOf(value)));
    return { value };
  }

  /** `value` is what the reference has given. */
  read(frame: Frame | undefined, place: AmlReference, value: Value | undefined): Sample {
    if (place instanceof NodeReference) return this.readNode(frame, place.node, value);
    if (place instanceof VariableReference)
      return this.sample(place.variables.registers, place.register, value);
    const element = place instanceof ElementReference ? place.container.elements[place.index] : undefined;
    if (element instanceof NamedElement && element.node) return this.readNode(frame, element.node, value);
    return this.sample(place.container, place.index, value);
  }

  /** Follows a store that is about to be made. Call the result once it has been. */
  store(frame: Frame, target: Operand): (source: Sample) => void {
    const { registers, scope } = frame;
    const node = target.site?.find(scope);
    if (node) return this.storeToNode(node);
    const held = registers[target.register];
    const isThrough =
      target.isTemporary || (target.register >= FIRST_ARG && !(held && 'container' in Object(held)));
    if (!isThrough || !isReference(held)) {
      return (source) => {
        if (target.isVariable) this.put(registers, target.register, registers[target.register], source);
      };
    }
    if (held instanceof NodeReference) return this.storeToNode(held.node);
    return (source) => {
      if (held instanceof ByteReference) {
        this.shadows.writeBits(held.container, held.index * 8, 8, [0n], this.bytes(source, 1)[0] ?? 0n);
      } else if (held instanceof ElementReference) {
        this.put(held.container, held.index, held.container.elements[held.index], source);
      } else {
        this.put(held.variables.registers, held.register, held.variables.registers[held.register], source);
      }
    };
  }

  private storeToNode(node: Node): (source: Sample) => void {
    const { object } = node;
    const { shadows, inputs } = this;
    const bits = (source: Sample) => source.tracked ?? join(this.bytes(source, 8).slice(0, MAX_BYTES));
    if (object instanceof FieldUnit) return (source) => inputs.writeField(object, bits(source));
    if (object instanceof BufferField) {
      const { buffer, bitOffset, bitLength } = object;
      const before = shadows.bytes(buffer, bitOffset >> 3, Math.ceil(((bitOffset % 8) + bitLength) / 8));
      return (source) => shadows.writeBits(buffer, bitOffset, bitLength, before, bits(source));
    }
    return (source) => {
      const held = node.object;
      inputs.writeName(node);
      if (held instanceof AmlBuffer && held === object) {
        shadows.setBytes(held, this.bytes(source, 8));
        for (const place of [SIZE, TYPE]) shadows.set(held, place, undefined, undefined);
      } else if (held instanceof AmlString && !(source.value instanceof AmlString)) {
        this.loseTrack(held, [source]);
      } else {
        this.put(node, 0, held, source);
      }
    };
  }

  /** Notes that `result` was made from the sources in a way that is not followed. */
  loseTrack(result: Value | undefined, sources: readonly Sample[]): Tracked | undefined {
    const isUnknown = sources.some(({ value, tracked }) => isSymbolic(tracked) || this.shadows.has(value));
    if (holdsBytes(result)) this.shadows.setBytes(result, []);
    if (isUnknown && (holdsBytes(result) || result instanceof AmlPackage)) {
      for (let place = SIZE; place < Math.min(lengthOf(result), MAX_BYTES); place++) {
        const [byte = 0n] = place >= 0 && holdsBytes(result) ? this.shadows.bytes(result, place, 1) : [];
        const value = place === SIZE ? BigInt(lengthOf(result)) : byte;
        if (!isSymbolic(value)) this.shadows.set(result, place, value, lost(value));
      }
    }
    const integer = integerIn(result);
    return isUnknown && integer !== undefined ? lost(integer) : integer;
  }

  private readField(frame: Frame | undefined, field: FieldUnit, value: bigint): Tracked {
    const others: Region[] = [];
    const tracked = this.inputs.readField(field, value, others);
    const isOverruled = (this.choices.get(field.node.path) ?? value) !== value;
    // Regions lie over each other while the settings that hold their addresses read as 0.
    for (const region of others.length > 0 || isOverruled ? [regionOf(field), ...others] : []) {
      const address = BigInt(region.address);
      this.decide(frame, 'case', less(this.shadows.get(region, 0, address), address + ELSEWHERE), true);
    }
    return tracked;
  }
}
