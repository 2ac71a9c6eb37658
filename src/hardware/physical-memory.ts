/** The host's physical memory. Each `map` is followed by exactly one `unmap` with the same arguments. */
export interface PhysicalMemory {
  /** A live view of `length` bytes: writes to it reach the memory, and changes to the memory show in it. */
  map(address: bigint, length: number): Uint8Array;
  unmap(address: bigint, length: number): void;
}
