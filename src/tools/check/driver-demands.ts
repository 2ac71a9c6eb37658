// What Linux's drivers demand of a result, beyond the types that ACPICA checks. None of it is repaired.
import { readGuid } from '../../core/identifiers.js';
import { hex, plural } from '../../core/text.js';
import { valueType, type Flaw, type ResultElement } from '../../interpreter/results/subject.js';

/** Describes what is wrong with a result, in words that continue its path. */
type Demand = (value: ResultElement) => string | undefined;

/** The UUIDs whose packages drivers/acpi/property.c reads as device properties. */
const PROPERTY_UUIDS = [
  'daffd814-6eba-4d8c-8a91-bc9bbf4aa301',
  '6211e2c0-58a3-4af3-90e1-927a4e0c55a4',
  'efcc06cc-73ac-4bc3-bff0-76143807c389',
  'c44d002f-69f9-4e7d-a904-a7baabdf43f7',
  '6c501103-c189-4296-ba72-9bf5a26ebe5d',
  '5025030f-842f-4ab4-a561-99a5189762d0',
];
/** The number of entries in each revision of `_CPC`. */
const CPC_ENTRIES: Readonly<Record<string, bigint>> = { 1: 17n, 2: 21n, 3: 23n };
/** SW_ALL, SW_ANY and HW_ALL (ACPI 6.5, 8.4.5.5). */
const COORDINATION_TYPES = [0xfcn, 0xfdn, 0xfen];
/** In tenths of a kelvin, from drivers/acpi/thermal.c and thermal_lib.c. */
const CRITICAL = { least: 2733n, most: 4480n };

const PROCESSORS = ['Processor', 'ACPI0007', 'ACPI0010'];

/**
 * `owners` are the types and IDs whose driver reads the name. Vendors' thermal drivers put the same names in other
 * devices, with dummy values.
 */
const DEMANDS: Readonly<Record<string, readonly [kind: Flaw['kind'], demand: Demand, owners?: string[]]>> = {
  _CCA: ['value', coherency],
  _CPC: ['shape', performanceControl, PROCESSORS],
  _CRT: ['value', criticalTemperature, ['ThermalZone']],
  _CSD: ['value', (value) => domains(value, 6n), PROCESSORS],
  _DSD: ['shape', deviceProperties],
  _LPI: ['shape', idleStates, PROCESSORS],
  _PSD: ['value', (value) => domains(value, 5n), PROCESSORS],
  _TSD: ['value', (value) => domains(value, 5n), PROCESSORS],
};

/** `kindsOfOwner` gives the type and the IDs of the object that holds the name. */
export function unmetDemands(name: string, value: ResultElement, kindsOfOwner: () => string[]): Flaw[] {
  const [kind, demand, owners] = DEMANDS[name] ?? [];
  const text = demand?.(value);
  if (!kind || text === undefined) return [];
  return !owners || kindsOfOwner().some((each) => owners.includes(each)) ? [{ kind, text }] : [];
}

/** Gives each package of device properties in the result of a `_DSD`, with its index. */
export function propertySets(value: ResultElement): { index: number; properties: ResultElement[] }[] {
  return elementsOf(value).flatMap((properties, index, all) => {
    const uuid = index % 2 === 1 ? all[index - 1] : undefined;
    const isKnown =
      uuid instanceof Uint8Array && uuid.length === 16 && PROPERTY_UUIDS.includes(readGuid(uuid, 0));
    return isKnown && Array.isArray(properties) ? { index, properties } : [];
  });
}

function elementsOf(value: ResultElement | undefined): ResultElement[] {
  return Array.isArray(value) ? value : [];
}

function coherency(value: ResultElement): string | undefined {
  return typeof value === 'bigint' && value > 1n
    ? `gives ${hex(value)}, where 0 or 1 is required`
    : undefined;
}

function criticalTemperature(value: ResultElement): string | undefined {
  const { least, most } = CRITICAL;
  if (typeof value !== 'bigint' || (value >= least && value <= most)) return undefined;
  return `gives ${value}, but Linux ignores a critical temperature outside ${least} to ${most} tenths of a kelvin`;
}

function performanceControl(value: ResultElement): string | undefined {
  const { length, 0: count, 1: revision } = elementsOf(value);
  if (typeof count !== 'bigint' || typeof revision !== 'bigint') return undefined;
  if (count > length) return `gives a count of ${count} in a Package of ${plural(length, 'element')}`;
  const required = CPC_ENTRIES[String(revision)] ?? count;
  return count === required
    ? undefined
    : `gives a count of ${count}, where revision ${revision} has ${required}`;
}

/** A count that is too large is left to the check of the result's type and shape. */
function idleStates(value: ResultElement): string | undefined {
  const [, , count, ...states] = elementsOf(value);
  if (typeof count !== 'bigint' || count >= states.length) return undefined;
  return `gives a count of ${count} before ${plural(states.length, 'state')}, so Linux uses none`;
}

function domains(value: ResultElement, entries: bigint): string | undefined {
  for (const [index, domain] of elementsOf(value).entries()) {
    const [count, revision, , type] = elementsOf(domain);
    if (typeof count !== 'bigint' || typeof revision !== 'bigint' || typeof type !== 'bigint') continue;
    if (revision !== 0n) return `gives the revision ${revision} at [${index}][1], where 0 is required`;
    // ACPICA repairs a count of 0. One that is too large is left to the check of the result's type and shape.
    if (count > 0n && count < entries)
      return `gives a count of ${count} at [${index}][0], where ${entries} is required`;
    if (!COORDINATION_TYPES.includes(type))
      return `gives the coordination type ${hex(type)} at [${index}][3], where 0xFC, 0xFD or 0xFE is required`;
  }
  return undefined;
}

function deviceProperties(value: ResultElement): string | undefined {
  // An element whose name is not found has a finding of its own.
  const isScalar = (each: ResultElement) => each === null || !['Buffer', 'Package'].includes(valueType(each));
  for (const { index, properties } of propertySets(value)) {
    for (const [at, property] of properties.entries()) {
      const { length, 0: name, 1: data = null } = elementsOf(property);
      const isPair = length === 2 && typeof name === 'string';
      if (isPair && (Array.isArray(data) ? data : [data]).every(isScalar)) continue;
      const fault = isPair ? 'holds a Buffer or an inner Package' : 'is not a Package of a name and a value';
      return `gives a property at [${index}][${at}] that ${fault}, so Linux ignores all those at [${index}]`;
    }
  }
  return undefined;
}
