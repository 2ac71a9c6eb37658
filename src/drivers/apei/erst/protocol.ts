/** What an ERST operation ends with (ACPI 6.5, 18.5.1.1). */
export const StoreStatus = {
  Success: 0,
  NoSpace: 1,
  Unavailable: 2,
  Failed: 3,
  Empty: 4,
  NotFound: 5,
} as const;

/** As the ID of a read, this asks for the first record. */
export const FIRST_RECORD = 0n;
export const NO_RECORD = 0xffff_ffff_ffff_ffffn;

export const Attribute = { Nvram: 2n, Slow: 4n } as const;

export function isRecordId(id: bigint): boolean {
  return id !== FIRST_RECORD && id !== NO_RECORD;
}
