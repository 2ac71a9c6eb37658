import type { Int } from '../../core/integer.js';
import type { NamePath } from '../../core/name.js';
import { DebugObject, type Value } from '../../namespace/data.js';
import { ARG_COUNT, LOCAL_COUNT, OPCODES, type Opcode } from '../../parser/opcodes.js';
import { NO_NAME } from '../../parser/term.js';
import type { NameSite } from './name-site.js';

/** A frame's registers: the locals, the arguments, these two, and then the temporaries. */
export const FIRST_ARG = LOCAL_COUNT;
const VARIABLE_COUNT = FIRST_ARG + ARG_COUNT;
/** Holds the value of the last statement, for methods without `Return`. */
export const LAST_VALUE = VARIABLE_COUNT;
/** Takes the results that nobody reads. */
export const DISCARD = LAST_VALUE + 1;
export const FIRST_TEMPORARY = DISCARD + 1;
const NO_REGISTER = -1;

/**
 * Where an operand's value is: in a register, in `constant`, or (for an object's name) behind `site`. An
 * operand has no position and never changes, so all code shares the common ones.
 */
export class Operand {
  constructor(
    /** The opcode of the term that gives the value. Every integer constant has `Immediate`. */
    readonly opcode: Opcode,
    readonly register: number,
    readonly constant: Value | undefined,
    readonly site: NameSite | undefined,
    /** The name that the term is, or that it calls. */
    readonly name: NamePath,
    /** True when nothing else can refer to the value, so that storing it needs no copy. */
    readonly fresh: boolean,
  ) {}

  get isVariable(): boolean {
    return this.register >= 0 && this.register < VARIABLE_COUNT;
  }

  get isTemporary(): boolean {
    return this.register >= FIRST_TEMPORARY;
  }

  /** Whether this is the null target or another integer constant. A store to either does nothing. */
  get isNullTarget(): boolean {
    return typeof this.constant === 'number' || typeof this.constant === 'bigint';
  }
}

function inRegister(opcode: Opcode, register: number, name = NO_NAME, fresh = false): Operand {
  return new Operand(opcode, register, undefined, undefined, name, fresh);
}

function fixed(opcode: Opcode, value: Value): Operand {
  return new Operand(opcode, NO_REGISTER, value, undefined, NO_NAME, false);
}

export const NO_OPERAND = fixed(OPCODES.Noop, 0);
export const DEBUG_OPERAND = fixed(OPCODES.Debug, new DebugObject());

const BYTES = Array.from({ length: 0x100 }, (_, value) => fixed(OPCODES.Immediate, value));
const VARIABLES = Array.from({ length: VARIABLE_COUNT }, (_, register) =>
  inRegister(register < FIRST_ARG ? OPCODES.Local : OPCODES.Arg, register),
);
/** Each opcode's result in the first few temporaries, which are all that most statements need. */
const RESULTS = Object.values(OPCODES).map((opcode) =>
  Array.from({ length: opcode.hasValue ? 6 : 0 }, (_, index) =>
    inRegister(opcode, FIRST_TEMPORARY + index, NO_NAME, opcode.givesNewObject),
  ),
);

export function constantOperand(value: Int): Operand {
  const shared = typeof value === 'number' && value < BYTES.length ? BYTES[value] : undefined;
  return shared ?? fixed(OPCODES.Immediate, value);
}

export function variableOperand(register: number): Operand {
  return VARIABLES[register] ?? NO_OPERAND;
}

/** Without a site, the name is taken as it stands, as in a declaration. */
export function nameOperand(name: NamePath, site?: NameSite): Operand {
  return new Operand(OPCODES.NamePath, NO_REGISTER, undefined, site, name, false);
}

export function temporaryOperand(opcode: Opcode, register: number, name: NamePath, fresh: boolean): Operand {
  const shared = name === NO_NAME ? RESULTS[opcode.index]?.[register - FIRST_TEMPORARY] : undefined;
  return shared?.fresh === fresh ? shared : inRegister(opcode, register, name, fresh);
}
