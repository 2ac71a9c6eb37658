import { bytesToText, toBytes } from '../../core/bytes.js';
import { AmlError, type Diagnostic } from '../../core/error.js';
import { isInt, toInt } from '../../core/integer.js';
import { canonicalPath, parseHostPath, toSegment, type Segment } from '../../core/name.js';
import { lastName, parentOf } from '../../core/paths.js';
import { isPciSpace } from '../../core/spaces.js';
import type { Execution } from '../../interpreter/execution.js';
import { writeBufferField } from '../../interpreter/fields/buffer-field.js';
import { isBusField } from '../../interpreter/fields/messages.js';
import { checkFits, writableOverride } from '../../interpreter/fields/override.js';
import { rawBytes } from '../../interpreter/values/convert.js';
import { fromHost, type AmlArgument } from '../../interpreter/values/host-values.js';
import { partsOfMessage } from '../faults/diagnostics.js';
import { FieldBits } from '../field-bits.js';
import type { Kernel } from '../kernel/kernel.js';
import { AmlBuffer, describeType, isData, type Computational } from '../../namespace/data.js';
import { followAlias } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import { BufferField, FailedField, FieldUnit, Method } from '../../namespace/objects.js';
import { isReply } from './mocks.js';

const NOT_APPLIED = 'the preset was not applied';

/** Whether a diagnostic tells of a value that the host gave and its object cannot take. */
export function isUnusablePreset(diagnostic: Diagnostic): boolean {
  return partsOfMessage(diagnostic).consequence === NOT_APPLIED;
}

/** Gives objects the host's values at the moment that they are created. */
export class Presets {
  private readonly values = new Map<string, AmlArgument>();
  /**
   * The last segment of each preset's path. Checking it first avoids building the path of most declared
   * nodes.
   */
  private readonly lastSegments = new Set<Segment | undefined>();
  private readonly unmatched = new Set<string>();
  /** Where each preset went in simulated storage. */
  private readonly stored = new Map<string, FieldBits>();
  private guessed: ReadonlyMap<string, { readonly value: bigint }> = new Map();
  private assumed: ReadonlyMap<string, bigint> = new Map();

  constructor(
    private readonly kernel: Kernel,
    presets: Readonly<Record<string, AmlArgument>>,
  ) {
    for (const [given, value] of Object.entries(presets)) {
      const path = canonicalPath(given);
      if (this.values.has(path)) throw new AmlError('AE_BAD_PARAMETER', `${path} has two presets`, { path });
      this.values.set(path, value);
      this.unmatched.add(path);
      kernel.unknowns.presets.add(path);
      this.lastSegments.add(parseHostPath(path).segments.at(-1));
    }
  }

  /** Checks the values, applies those of the predefined objects, and waits for the other objects. */
  start(): void {
    if (this.values.size === 0) return;
    const { interpreter } = this.kernel;
    interpreter.onDeclared = this.apply.bind(this);
    const predefined = interpreter.namespace.root.children();
    this.kernel.perform('the presets', (execution) => {
      for (const path of this.values.keys()) this.check(execution, path);
      for (const node of predefined) this.apply(execution, node);
    });
  }

  /** Applies these values to fields as presets are applied, but they stay unknown, and yield to any preset. */
  guess(values: ReadonlyMap<string, { readonly value: bigint }>): void {
    this.guessed = values;
    for (const path of values.keys()) this.lastSegments.add(toSegment(lastName(path)));
    if (values.size > 0) this.kernel.interpreter.onDeclared ??= this.apply.bind(this);
  }

  /** Like `guess`, for the values that a search tries, also in names. The objects at `late` may exist already. */
  assume(values: ReadonlyMap<string, bigint>, late: readonly string[]): void {
    this.assumed = values;
    for (const path of late) {
      this.lastSegments.add(toSegment(lastName(path)));
      this.kernel.interpreter.onDeclared ??= this.apply.bind(this);
      const node = this.kernel.nodeAt(path);
      if (node) this.applyGuess(node);
    }
  }

  /** Calls `listener` for each new object, after its preset has been applied. */
  watch(listener: (execution: Execution, node: Node) => void): void {
    this.kernel.interpreter.onDeclared = (execution, node) => {
      this.apply(execution, node);
      listener(execution, node);
    };
  }

  /** Whether a preset has set any of these bits. */
  covers(bits: FieldBits): boolean {
    for (const stored of this.stored.values()) if (stored.overlaps(bits)) return true;
    return false;
  }

  /** Whether a diagnostic is one that `reportUnmatched` made. */
  isUnmatched({ code, path = '', callChain }: Diagnostic): boolean {
    return code === 'AE_NOT_FOUND' && callChain.length === 0 && this.unmatched.has(path);
  }

  reportUnmatched(): void {
    for (const path of this.unmatched)
      if (!this.isMethodsOwn(path))
        this.kernel.diagnostics.reportMissing(path, `the preset ${path} matches no object`);
  }

  /** A method declares its own objects only once it runs, which may be after the boot. */
  private isMethodsOwn(path: string): boolean {
    const method = this.kernel.nodeAt(parentOf(path))?.object;
    if (!(method instanceof Method) || typeof method.body === 'function') return false;
    const { source, start, end } = method.body;
    return bytesToText(source.bytes, start, end).includes(lastName(path).padEnd(4, '_'));
  }

  /** Rejects an unusable value early. A reference to a missing object passes, since it may be declared later. */
  private check(execution: Execution, path: string): void {
    try {
      fromHost(execution, this.values.get(path), `the preset ${path}`);
    } catch (error) {
      if (!(error instanceof AmlError) || error.code !== 'AE_NOT_FOUND') throw error;
    }
  }

  private apply(execution: Execution, node: Node): void {
    if (!this.lastSegments.has(node.segment)) return;
    const value = this.values.get(node.path);
    if (value === undefined) return this.applyGuess(node);
    this.unmatched.delete(node.path);
    try {
      this.set(execution, followAlias(node), value);
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      execution.report(error, NOT_APPLIED);
    }
  }

  private applyGuess(node: Node): void {
    const { path, object } = node;
    const value = this.assumed.get(path) ?? this.guessed.get(path)?.value;
    if (value === undefined) return;
    if (isInt(object) && this.assumed.has(path)) node.object = toInt(value);
    if (!(object instanceof FieldUnit) || !this.kernel.unknowns.isSimulated(object)) return;
    const supplied = FieldBits.of(this.kernel.hardware, object)?.supplied() ?? 'none';
    if (supplied === 'none')
      this.setField(object, new AmlBuffer(toBytes(value, Math.ceil(object.bitLength / 8))), true);
  }

  private set(execution: Execution, node: Node, given: AmlArgument): void {
    const { object } = node;
    const value = fromHost(execution, given, `the preset ${node.path}`);
    if (object instanceof FieldUnit && isReply(object, value))
      object.override = { source: () => value.bytes, takesWrites: false };
    else if (object instanceof FieldUnit && isBusField(object)) {
      checkFits(execution.interpreter, object, value);
      object.override = { source: () => given, takesWrites: false };
    } else if (object instanceof FieldUnit)
      this.setField(object, checkFits(execution.interpreter, object, value));
    else if (object instanceof BufferField)
      writeBufferField(execution, object, checkFits(execution.interpreter, object, value));
    else if (object instanceof Method) node.object = new Method(node, object.argumentCount, () => given);
    else if (isData(object) || object instanceof FailedField) node.object = value;
    else
      throw new AmlError('AE_TYPE', `${node.path} is ${describeType(object)}, which has no value`, {
        path: node.path,
      });
  }

  /**
   * Writes the value into simulated storage, so that overlapping fields see it. Otherwise the field gets an
   * override: a preset must not write to the host's hardware, and the location of an index, bank or PCI field
   * is not known from its address alone.
   */
  private setField(field: FieldUnit, value: Computational, guessed = false): void {
    const { interpreter, hardware, unknowns } = this.kernel;
    const { region, selector } = field.access.backing;
    const direct = region && !selector && !isPciSpace(region.space) && unknowns.isSimulated(field);
    const bits = direct ? FieldBits.of(hardware, field) : undefined;
    if (!bits) field.override = { ...writableOverride(interpreter, field, value), guessed };
    bits?.write(rawBytes(interpreter, value), !guessed);
    if (bits && !guessed) this.stored.set(field.node.path, bits);
  }
}
