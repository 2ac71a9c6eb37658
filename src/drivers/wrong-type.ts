import { isBytes } from '../core/arguments.js';
import { AmlError } from '../core/error.js';
import type { AmlValue } from '../interpreter/values/host-values.js';

/** Makes the error for a value from firmware that lacks the type which the specification requires. */
export function wrongType(
  what: string,
  wanted: string,
  value: AmlValue | null | undefined,
  path?: string,
): AmlError {
  return new AmlError('AE_AML_OPERAND_TYPE', `${what} must be ${wanted}, not ${typeName(value)}`, { path });
}

function typeName(value: AmlValue | null | undefined): string {
  if (value === undefined) return 'nothing';
  if (value === null) return 'an empty or unresolved element';
  if (typeof value === 'bigint') return 'an Integer';
  if (typeof value === 'string') return 'a String';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isBytes(value)) return 'a Buffer';
  return Array.isArray(value) ? 'a Package' : 'a reference';
}
