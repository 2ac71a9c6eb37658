import type { NamePath } from '../../core/name.js';
import type { ValueType } from '../../namespace/signature.js';
import type { AmlValue } from '../values/host-values.js';

/** The predefined object whose result is reviewed. */
export interface Subject {
  readonly name: string;
  readonly integerBytes: number;
  /** Looks a name up from the object itself, and gives the path. */
  readonly find: (name: NamePath) => string | undefined;
}

/** A way in which a result departs from the specification. */
export interface Flaw {
  readonly kind: 'missing' | 'type' | 'shape' | 'value';
  /** It continues a sentence that starts with the object's path. */
  readonly text: string;
  /** What Linux does about it. Without this, a driver gets the flaw. */
  readonly remedy?: string | undefined;
}

/** A package's element, which is `null` if it is empty or its name is unresolved. */
export type ResultElement = AmlValue | null;

export function valueType(value: AmlValue): ValueType {
  if (typeof value === 'bigint') return 'Integer';
  if (typeof value === 'string') return 'String';
  if (Array.isArray(value)) return 'Package';
  return value instanceof Uint8Array ? 'Buffer' : 'Reference';
}

/** Gives words such as "an Integer, String or Buffer". */
export function describeTypes(...types: readonly ValueType[]): string {
  const list = types.join(', ').replace(/, (?=\w+$)/, ' or ');
  return `${types[0] === 'Integer' ? 'an' : 'a'} ${list}`;
}
