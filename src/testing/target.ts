import { badArgument, checkChoice, checkKeys, checkUint64 } from '../core/arguments.js';
import { checkPci, checkSpace, isPciSpace, spaceName } from '../core/spaces.js';
import { AmlError, type Access, type Acpi, type FieldLayout, type RegisterLocation } from '../index.js';
import { findField } from './paths.js';

/** A field's path or the end of it, or a register. */
export type ScriptTarget = string | Omit<RegisterLocation, 'scope'>;

/** A range of bits in an address space. It includes `first` and excludes `end`. */
export interface BitRange {
  readonly first: bigint;
  readonly end: bigint;
}

/** The field or register that a script covers. */
export interface ScriptedBits extends BitRange {
  /** The field's path, or `undefined` for a register. */
  readonly field: string | undefined;
  /** The address space, or `undefined` for an index field. */
  readonly space: number | undefined;
  readonly banked: boolean;
  /** Whether an access is in the same space, and on the same device. */
  readonly isSameDevice: (access: Access) => boolean;
}

const PCI_PARTS = ['segment', 'bus', 'device', 'function'] as const;

export function locate(acpi: Acpi, target: ScriptTarget): ScriptedBits {
  return typeof target === 'string' ? locateField(acpi, target) : locateRegister(target);
}

export function spanOf({ address, width }: Access): BitRange {
  return { first: address * 8n, end: address * 8n + BigInt(width) };
}

/**
 * Gives the bits that AML asked for. One access may cover only some of them, and may cover neighbouring bits
 * too.
 */
export function requestedSpan(acpi: Acpi, access: Access): BitRange {
  const layout = access.field === undefined ? undefined : acpi.namespace.get(access.field)?.field;
  return layout ? fieldSpan(acpi, layout) : spanOf(access);
}

export function overlap(one: BitRange, other: BitRange): boolean {
  return one.first < other.end && other.first < one.end;
}

/** The bits of `under`, with those of `over` where the two spans overlap. */
export function merge(underSpan: BitRange, under: bigint, overSpan: BitRange, over: bigint): bigint {
  const ones = ({ first, end }: BitRange) => (1n << (end - first)) - 1n;
  const shift = overSpan.first - underSpan.first;
  const mask = (ones(overSpan) << shift) & ones(underSpan);
  return (under & ~mask) | ((over << shift) & mask);
}

/** The field's bits in its address space. Those of an index field count from index 0. */
function fieldSpan({ namespace }: Acpi, { region, bitOffset, bitLength }: FieldLayout): BitRange {
  const address = region === undefined ? undefined : namespace.get(region)?.region?.address;
  const first = (address ?? 0n) * 8n + BigInt(bitOffset);
  return { first, end: first + BigInt(bitLength) };
}

function locateField(acpi: Acpi, path: string): ScriptedBits {
  const node = findField(acpi, path);
  const { field } = node;
  if (!field)
    throw new AmlError('AE_TYPE', `${node.path} is not a field (its type is ${node.type}); mock it instead`, {
      path: node.path,
    });
  const region = field.region === undefined ? undefined : acpi.namespace.get(field.region)?.region;
  return {
    field: node.path,
    space: region?.space,
    banked: field.bank !== undefined,
    ...fieldSpan(acpi, field),
    isSameDevice: (access) => (access.pci ? access.region === field.region : access.space === region?.space),
  };
}

function locateRegister(register: Exclude<ScriptTarget, string>): ScriptedBits {
  checkKeys('the register', register, ['space', 'address', 'width', 'pci']);
  const space = checkSpace(register.space);
  if (register.pci !== undefined && !isPciSpace(space))
    throw badArgument('pci', `left out in ${spaceName(space)}`, register.pci);
  const pci = checkPci(register.pci);
  const first = checkUint64('the address', register.address) * 8n;
  return {
    field: undefined,
    space,
    banked: false,
    first,
    end: first + BigInt(checkChoice('the width', register.width ?? 8, [8, 16, 32, 64])),
    isSameDevice: (access) =>
      access.space === space && PCI_PARTS.every((part) => (access.pci?.[part] ?? 0) === pci[part]),
  };
}
