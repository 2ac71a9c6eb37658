import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { FieldUnit } from '../../namespace/objects.js';
import { OPCODES } from '../../parser/opcodes.js';
import { regionOf } from '../field-bits.js';
import type { Kernel } from '../kernel/kernel.js';

/** Wider fields are buffers, which firmware seldom tests and a search cannot fill. */
export const MAX_SETTING_BITS = 64;

/** Tells the fields whose values came from the host from those that only read as the option `fill`. */
export class Unknowns {
  /** The paths that the host gave presets for. */
  readonly presets = new Set<string>();

  constructor(private readonly kernel: Kernel) {}

  /** Whether simulated storage answers for the field, and not a mock, a preset's value, a handler or a table. */
  isSimulated(field: FieldUnit): boolean {
    const { node, space, tableIndex } = regionOf(field);
    const isOverridden = (unit: FieldUnit | undefined) => {
      const override = unit && this.kernel.moment.overrideOf(unit);
      return override !== undefined && !override.guessed;
    };
    if (isOverridden(field) || isOverridden(field.access.backing.data) || tableIndex !== undefined)
      return false;
    return this.kernel.moment.simulates(node, space);
  }

  /** Whether the value of a field unit is unknown. A guess does not make it known. */
  has(name: NameEntry, program: Program): boolean {
    if (this.presets.has(name.path)) return false;
    const field = this.fieldAt(name.path);
    if (!field) return program.declarationsOf(name).some((list) => this.isTemporaryUnknown(list, program));
    if (!this.isSimulated(field)) return false;
    return field.bitLength > MAX_SETTING_BITS || this.kernel.moment.bitsOf(field)?.supplied() !== 'all';
  }

  /** Gives what the field would read as now, where that can be told without asking the host. */
  peek(path: string): bigint | undefined {
    const field = this.fieldAt(path);
    if (!field || this.kernel.moment.overrideOf(field) || field.bitLength > MAX_SETTING_BITS)
      return undefined;
    return typeof this.kernel.options.fill === 'function'
      ? undefined
      : this.kernel.moment.bitsOf(field)?.read();
  }

  fieldAt(path: string): FieldUnit | undefined {
    const object = this.kernel.moment.nodeAt(path)?.object;
    return object instanceof FieldUnit ? object : undefined;
  }

  /** A method's own field has gone with the method, so only its address space is left to go by. */
  private isTemporaryUnknown(list: Statement, program: Program): boolean {
    if (list.root.opcode.list !== 'fields' || !methodOf(list)) return false;
    const [region] = program.declarationsOf(list.scope.find(list.root.operand(0).name));
    if (region?.root.opcode !== OPCODES.OperationRegion)
      return region?.root.opcode !== OPCODES.DataTableRegion;
    const scope = this.kernel.nodeAt(list.scope.path) ?? this.kernel.interpreter.namespace.root;
    return this.kernel.moment.simulates(scope, region.root.immediate(1));
  }
}
