import { AmlError } from '../../core/error.js';
import { MAX_UINT32 } from '../../core/integer.js';
import { hex, plural } from '../../core/text.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import { wrongType } from '../wrong-type.js';

const PINS = ['INTA', 'INTB', 'INTC', 'INTD'] as const;
const ANY_FUNCTION = 0xffff;

/** Where one interrupt pin of a PCI device leads: to a link device, or to a global system interrupt. */
export type PciRoute = {
  readonly device: number;
  /** Present only where firmware names one function, which the specification forbids. */
  readonly function?: number;
  readonly pin: (typeof PINS)[number];
} & (
  | { readonly link: string; readonly index: number; readonly gsi?: undefined }
  | { readonly gsi: number; readonly link?: undefined; readonly index?: undefined }
);

/** Decodes the result of a `_PRT` (ACPI 6.5, 6.2.13). */
export function decodeRouting(value: AmlValue | undefined): PciRoute[] {
  if (!Array.isArray(value)) throw wrongType('a routing table', 'a Package', value);
  // Some firmware declares more entries than it fills, and ACPICA drops the empty ones.
  return value.flatMap((entry, at) => (entry === null ? [] : [decodeRoute(entry, `routing entry ${at}`)]));
}

function decodeRoute(entry: AmlValue, what: string): PciRoute {
  if (!Array.isArray(entry)) throw wrongType(what, 'a Package', entry);
  if (entry.length !== 4) {
    throw new AmlError('AE_AML_PACKAGE_LIMIT', `${what} has ${plural(entry.length, 'element')}, not 4`);
  }
  const integer = (name: string, element: AmlValue | null | undefined) => {
    if (typeof element !== 'bigint') throw wrongType(`the ${name} of ${what}`, 'an Integer', element);
    if (element <= MAX_UINT32) return Number(element);
    throw new AmlError('AE_BAD_DATA', `the ${name} of ${what}, ${hex(element)}, has more than 32 bits`);
  };
  const address = integer('address', entry[0]);
  const pinNumber = integer('pin', entry[1]);
  const pin = PINS[pinNumber];
  if (!pin) throw new AmlError('AE_BAD_DATA', `the pin of ${what} must be 0 to 3, not ${pinNumber}`);
  const low = address & 0xffff;
  const origin = { device: address >>> 16, ...(low !== ANY_FUNCTION && { function: low }), pin };
  // Some firmware swaps the last two elements, and ACPICA swaps them back.
  const [source, last] = linkOf(entry[3]) === undefined ? [entry[2], entry[3]] : [entry[3], entry[2]];
  const index = integer('source index', last);
  const link = linkOf(source);
  if (link !== undefined) return { ...origin, link, index };
  if (typeof source === 'bigint' || source === '') return { ...origin, gsi: index };
  throw wrongType(`the source of ${what}`, 'a link device or 0', source);
}

function linkOf(source: AmlValue | null | undefined): string | undefined {
  if (typeof source === 'string') return source || undefined;
  return typeof source === 'object' && source !== null && 'path' in source ? source.path : undefined;
}
