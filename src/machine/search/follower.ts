import { AmlError } from '../../core/error.js';
import { searchPaths } from '../../core/paths.js';
import { peek } from '../../interpreter/access/operands.js';
import { Op, type Instruction } from '../../interpreter/code/instruction.js';
import { FIRST_ARG, LAST_VALUE, NO_OPERAND, type Operand } from '../../interpreter/code/operand.js';
import type { Frame } from '../../interpreter/frame.js';
import type { Follower, Observer } from '../../interpreter/host.js';
import { ARITHMETIC } from '../../interpreter/operators/arithmetic.js';
import { storesResult } from '../../interpreter/operators/index.js';
import {
  AmlPackage,
  ElementReference,
  isData,
  isReference,
  NamedElement,
  type Value,
} from '../../namespace/data.js';
import { FieldUnit, Region } from '../../namespace/objects.js';
import { OPCODES } from '../../parser/opcodes.js';
import { regionOf } from '../field-bits.js';
import type { ChosenArgument } from './arguments.js';
import { CHECKS, DESCRIPTIONS, NO_SAMPLE, type Operation } from './operators.js';
import type { Places, Sample } from './places.js';
import { integerIn, SIZE } from './shadows.js';
import { formula, isSymbolic, less, lost, slice } from './symbolic.js';

/** The rounds of loops in one evaluation. Fewer are allowed once a register is polled, or unknown values steer them. */
const MAX_ROUNDS = { known: 100_000, polling: 4000, unknown: 300 };

interface Pending extends Operation {
  readonly store: ((source: Sample) => void) | undefined;
}

/** Watches a copy of the machine run, and keeps a formula beside each value that an input went into. */
export class ValueFollower implements Follower, Observer {
  /** What the next call from the host passes, and what the latest method returned. */
  arguments: readonly ChosenArgument[] = [];
  returned = NO_SAMPLE;
  /** The instruction that each frame is in, by its depth. */
  private readonly pending: (Pending | undefined)[] = [];
  private rounds = 0;

  constructor(public places: Places) {}

  statement(frame: Frame): void {
    this.places.trail.mark(frame);
  }

  branch(frame: Frame, taken: boolean): void {
    const { places } = this;
    const { execution, current, code } = frame;
    const [predicate = NO_SAMPLE] = this.pending[execution.depth]?.operands ?? [];
    places.trail.mark(frame, taken);
    places.decide(frame, 'branch', places.integer(predicate, BigInt(taken)), taken);
    if (!taken || code.source.bytes[current.statement.offset] !== OPCODES.While.code) return;
    // With `guess`, a polled register answers after some time.
    const isUnknown = places.repeatsItself && !(execution.polled && frame.interpreter.loopWatcher);
    if (++this.rounds < MAX_ROUNDS[isUnknown ? 'unknown' : execution.polled ? 'polling' : 'known']) return;
    places.trail.doubt ??= 'lost';
    throw new AmlError('AE_AML_LOOP_TIMEOUT', 'the search does not wait for this loop');
  }

  enter({ caller, execution, registers, method, interpreter }: Frame): void {
    const { places } = this;
    if (execution.depth === 1) {
      places.startEvaluation();
      this.rounds = 0;
    }
    if (method) places.trail.methods.add(method.node.path);
    const given = caller
      ? this.pending[execution.depth - 1]?.operands.slice(1)
      : this.arguments.map((argument, i) =>
          argument.follow(places, registers[FIRST_ARG + i], interpreter.integers.bits),
        );
    for (const [index, source] of given?.entries() ?? [])
      places.shadows.set(registers, FIRST_ARG + index, integerIn(source.value), source.tracked);
    this.arguments = [];
  }

  leave(frame: Frame, result: Value | undefined): void {
    const { places } = this;
    const { current, registers, caller, method } = frame;
    const isExplicit = current.op === Op.Return && current.a !== NO_OPERAND;
    const source = isExplicit ? this.sample(frame, current.a) : places.sample(registers, LAST_VALUE, result);
    if (isData(result)) places.shadows.carry(source.value, result);
    this.returned = result === undefined ? NO_SAMPLE : { ...source, value: result };
    // The boot decides by these bits whether to initialise the device and its children.
    if (caller || places.notesNames || method?.node.name !== '_STA' || !isSymbolic(source.tracked)) return;
    for (const bit of [0, 3])
      places.decide(
        frame,
        'case',
        slice(source.tracked, bit, 1),
        slice(integerIn(result) ?? 0n, bit, 1) === 1n,
      );
  }

  hostCall(): void {
    this.returned = NO_SAMPLE;
  }

  before(frame: Frame, instruction: Instruction): void {
    const { places } = this;
    const { opcode, a, b, op } = instruction;
    const isInPlace = op === Op.Increment || op === Op.Decrement;
    const isStore = opcode === OPCODES.Store || opcode === OPCODES.CopyObject || storesResult(instruction);
    const count = op === Op.Name ? 0 : isStore ? 1 : instruction.operandCount;
    const operands = [];
    for (let i = 0; i < count; i++) operands.push(this.sample(frame, instruction.operand(i)));
    const store = isStore || isInPlace ? places.store(frame, isStore ? b : a) : undefined;
    const operation = { places, frame, instruction, operands, store };
    this.pending[frame.execution.depth] = operation;
    if (!isStore) CHECKS[opcode.name]?.(operation);
    if (a.site) this.checkName(frame, a, op !== Op.Name);
  }

  after(frame: Frame, instruction: Instruction): void {
    const { places } = this;
    const { registers } = frame;
    const operation = this.pending[frame.execution.depth];
    if (operation?.instruction !== instruction) return;
    const result = registers[instruction.result];
    const { tracked } = this.describe(operation, result);
    const integer = integerIn(result);
    places.shadows.set(registers, instruction.result, integer, tracked);
    if (integer !== undefined && instruction.extraResult !== instruction.result)
      places.shadows.set(registers, instruction.extraResult, integer, tracked);
  }

  /** Does for the formulas what the instruction has done for the values, and gives the result's. */
  private describe(operation: Pending, value: Value | undefined): Sample {
    const { places, frame, instruction, operands, store } = operation;
    const { opcode, op, a, b, run } = instruction;
    const [first = NO_SAMPLE] = operands;
    if (op === Op.Call)
      return this.returned.value === value
        ? this.returned
        : { value, tracked: places.loseTrack(value, operands) };
    if (op === Op.Name) {
      const node = a.site?.find(frame.scope);
      return node ? places.readNode(frame, node, value) : { value };
    }
    if (op === Op.Increment || op === Op.Decrement) {
      const { bits } = frame.interpreter.integers;
      const operator = op === Op.Increment ? 'add' : 'subtract';
      const isKnown = first.tracked !== undefined;
      const tracked = isSymbolic(first.tracked)
        ? formula(operator, bits, first.tracked, 1n)
        : integerIn(value);
      const sample = { value, tracked: isKnown ? tracked : lost(integerIn(value) ?? 0n) };
      store?.(sample);
      return sample;
    }
    if (store) {
      store(first);
      return first;
    }
    if (opcode === OPCODES.DerefOf) {
      if (isReference(first.value)) return places.read(frame, first.value, value);
      // What a path in a string leads to is not followed.
      return first.value === value ? first : { value, tracked: lost(integerIn(value) ?? 0n) };
    }
    if (opcode === OPCODES.Name || opcode === OPCODES.OperationRegion) {
      const node = frame.interpreter.namespace.findDeclared(frame.scope, a.name);
      const { object } = node ?? {};
      if (object instanceof Region) {
        places.put(object, 0, object.address, operands[2] ?? NO_SAMPLE);
        places.put(object, SIZE, object.length, operands[3] ?? NO_SAMPLE);
      } else if (node && b.opcode !== OPCODES.Immediate) {
        if (isSymbolic(operands[1]?.tracked)) places.inputs.writeName(node);
        places.put(node, 0, object, operands[1] ?? NO_SAMPLE);
      }
      return NO_SAMPLE;
    }
    // The real machine's clock may say anything.
    if (opcode === OPCODES.Timer) places.trail.doubt ??= 'lost';
    if (value instanceof AmlPackage && opcode.list === 'elements') this.describeElements(operation, value);
    if (!operands.some((operand) => isSymbolic(operand.tracked) || places.shadows.has(operand.value)))
      return { value };
    const description = DESCRIPTIONS[run === ARITHMETIC.Mod ? 'Mod' : opcode.name];
    if (description) return { value, tracked: description(operation, value) };
    return {
      value,
      tracked:
        opcode.kind === 'active' || opcode === OPCODES.CondRefOf || opcode === OPCODES.RefOf
          ? undefined
          : places.loseTrack(value, operands),
    };
  }

  private describeElements({ places, frame, instruction, operands }: Operation, list: AmlPackage): void {
    for (let index = 0; index < Math.min(list.elements.length, operands.length - 1); index++) {
      const element = list.elements[index];
      const { opcode, name } = instruction.operand(index + 1);
      const node = opcode === OPCODES.NamePath && frame.interpreter.namespace.findDeclared(frame.scope, name);
      if (!node) places.put(list, index, element, operands[index + 1] ?? NO_SAMPLE);
      else if (!(element instanceof NamedElement))
        places.put(list, index, element, places.readNode(frame, node, element));
      // The name is read later, where no probe sees it.
      else if (node.object instanceof FieldUnit || integerIn(node.object) !== undefined)
        places.shadows.set(list, index, undefined, lost(0n));
    }
  }

  private checkName(frame: Frame, { site, name }: Operand, isUsed: boolean): void {
    const { places } = this;
    const node = site?.find(frame.scope);
    if (node && isUsed) places.use(node);
    if (!node && places.notesNames)
      for (const path of searchPaths(name, frame.scope.path)) places.trail.names.set(path, true);
    const field = node?.object;
    if (!(field instanceof FieldUnit) || field.access.backing.data) return;
    const { length } = regionOf(field);
    const end = Math.ceil((field.bitOffset + field.bitLength) / 8);
    const size = places.shadows.get(regionOf(field), SIZE, BigInt(length));
    places.decide(frame, 'check', less(BigInt(end - 1), size), end <= length);
  }

  /** An operand that is a name, or an element that `Index` has selected, gives what that holds. */
  private sample(frame: Frame, operand: Operand): Sample {
    const { places } = this;
    const node = operand.site?.find(frame.scope);
    if (node) return isData(node.object) ? places.readNode(frame, node, node.object) : NO_SAMPLE;
    const value = peek(frame, operand);
    if (operand.register < 0) return { value, tracked: integerIn(value) };
    if (!operand.isTemporary || !(value instanceof ElementReference))
      return places.sample(frame.registers, operand.register, value);
    const element = value.container.elements[value.index];
    return isData(element) ? places.read(frame, value, element) : { value };
  }
}
