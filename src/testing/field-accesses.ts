import { hex } from '../core/text.js';
import type { Access } from '../index.js';
import { merge, spanOf, type BitRange } from './target.js';

/** One read or write of a whole field, however many accesses it took. */
export interface FieldAccess {
  readonly write: boolean;
  readonly field: string;
  /** The field's own bits, without its neighbours'. On a bus, it is the value of the access. */
  readonly value: bigint;
}

export function formatFieldAccess({ write, field, value }: FieldAccess): string {
  return `${write ? 'write' : 'read'} ${field} = ${hex(value)}`;
}

/** What is needed of the field that made an access. It outlasts a field that a method declares. */
export interface AccessedField {
  readonly bitOffset: number;
  readonly bitLength: number;
  readonly access: {
    readonly update: string;
    readonly backing: { readonly region: { readonly address: number | bigint } | undefined };
  };
}

/** Puts accesses together into the reads and writes of fields. `fields` has the field of each access. */
export function joinAccesses(
  accesses: readonly Access[],
  fields: readonly (AccessedField | undefined)[],
): FieldAccess[] {
  const entries: FieldAccess[] = [];
  // These hold the bits so far of each field's unfinished read, and of its unfinished write.
  const reading = new Map<string, bigint>();
  const writing = new Map<string, bigint>();
  // This holds the entry that each field's latest access completed, if that was a read.
  const lastRead = new Map<string, FieldAccess>();

  for (const [index, access] of accesses.entries()) {
    const { write, field } = access;
    if (field === undefined) continue;
    const layout = access.request ? undefined : fields[index];
    const unit = spanOf(access);
    const own = layout ? spanOfField(layout) : unit;

    // A write that preserves the rest of its unit reads the unit first. That is no read of the field.
    const previous = lastRead.get(field);
    lastRead.delete(field);
    if (
      previous &&
      write &&
      layout?.access.update === 'Preserve' &&
      (unit.first < own.first || unit.end > own.end)
    )
      entries.splice(entries.lastIndexOf(previous), 1);

    const unfinished = write ? writing : reading;
    const value = layout ? merge(own, unfinished.get(field) ?? 0n, unit, access.value) : access.value;
    unfinished.set(field, value);
    if (unit.end < own.end) continue;
    unfinished.delete(field);
    const entry = { write, field, value };
    entries.push(entry);
    if (!write) lastRead.set(field, entry);
  }
  return entries;
}

function spanOfField({ access, bitOffset, bitLength }: AccessedField): BitRange {
  const first = BigInt(access.backing.region?.address ?? 0) * 8n + BigInt(bitOffset);
  return { first, end: first + BigInt(bitLength) };
}
