import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex, printable } from '../../core/text.js';
import type { AmlArgument, AmlValue } from '../../index.js';
import { formatBrief } from '../text/values.js';
import { refusal } from './arguments.js';

/** Something that holds a value. `undefined` and `null` mean that it is not set. */
export interface VariableSlot {
  readonly name: string;
  read(): AmlValue | null | undefined;
  store(value: AmlArgument): void;
  /** Reads a new value that the user has typed. */
  readonly parse: (text: string) => AmlArgument;
  /** The named object that holds the value, if any. */
  readonly path?: string | undefined;
  /** What to show where there is no value, as for a field that only its hardware could answer. */
  readonly absent?: string | undefined;
}

interface VariablePage {
  readonly start: number;
  readonly count: number;
  readonly filter: string;
}

type Children = (start: number, end: number) => readonly VariableSlot[];

/** The most children in one response. An editor that wants more asks for them in pages. */
const MAX_CHILDREN = 10_000;
const INDEX = /^\[(\d+)\]$/;

/** The tree of values that the editor has been shown at this stop. */
export class VariableTree {
  readonly #children = new Map<number, Children>();
  /** A reference is never used twice, so one from an earlier stop cannot reach another value. */
  #last = 0;

  clear(): void {
    this.#children.clear();
  }

  scope(slots: () => readonly VariableSlot[]): number {
    return this.#add((start, end) => slots().slice(start, end));
  }

  list(reference: number, { start, count, filter }: VariablePage): DebugProtocol.Variable[] {
    const end = start + Math.min(count || MAX_CHILDREN, MAX_CHILDREN);
    return this.#get(reference)(start, end)
      .filter(({ name }) => filter !== (INDEX.test(name) ? 'named' : 'indexed'))
      .map((slot) => this.describe(slot));
  }

  find(reference: number, name: string): VariableSlot {
    const index = INDEX.exec(name)?.[1];
    const [start, end] = index === undefined ? [0, MAX_CHILDREN] : [Number(index), Number(index) + 1];
    const slot = this.#get(reference)(start, end).find((child) => child.name === name);
    if (!slot) throw refusal(`there is no variable ${printable(name)} here`);
    return slot;
  }

  describe(slot: VariableSlot): DebugProtocol.Variable {
    const { name, absent = '(not set)' } = slot;
    const value = slot.read();
    if (value === undefined || value === null) return { name, value: absent, variablesReference: 0 };
    const shown = { name, value: formatBrief(value), type: typeOf(value), variablesReference: 0 };
    if (!isList(value) || value.length === 0) return shown;
    const variablesReference = this.#add((start, end) => elements(slot, start, end));
    return { ...shown, variablesReference, indexedVariables: value.length };
  }

  #add(children: Children): number {
    this.#children.set(++this.#last, children);
    return this.#last;
  }

  #get(reference: number): Children {
    const children = this.#children.get(reference);
    if (!children) throw refusal(`there are no variables with the reference ${reference} at this stop`);
    return children;
  }
}

function isList(value: unknown): value is Uint8Array | (AmlValue | null)[] {
  return value instanceof Uint8Array || Array.isArray(value);
}

function typeOf(value: AmlValue): string {
  if (typeof value === 'bigint') return 'Integer';
  if (typeof value === 'string') return 'String';
  if (value instanceof Uint8Array) return 'Buffer';
  return Array.isArray(value) ? 'Package' : 'Reference';
}

/** A value is a copy, so an element is changed by writing back the whole of its parent. */
function elements(parent: VariableSlot, start: number, end: number): VariableSlot[] {
  const whole = () => {
    const value = parent.read();
    return isList(value) ? value : [];
  };
  // One copy serves the whole page, since each read of the parent copies all of it.
  let copy = whole();
  return Array.from({ length: Math.min(end, copy.length) - start }, (_, position) => {
    const index = start + position;
    return {
      name: `[${index}]`,
      read() {
        const element = copy[index];
        return typeof element === 'number' ? BigInt(element) : element;
      },
      parse: parent.parse,
      store(value) {
        parent.store(withElement(whole(), index, value));
        copy = whole();
      },
    };
  });
}

function withElement(list: Uint8Array | (AmlValue | null)[], index: number, value: AmlArgument): AmlArgument {
  if (Array.isArray(list)) return list.map((element, at) => (at === index ? value : element));
  if (typeof value !== 'bigint' || value > 0xffn)
    throw refusal(`an element of a buffer must be an integer from 0 to ${hex(0xff)}`);
  return list.map((byte, at) => (at === index ? Number(value) : byte));
}
