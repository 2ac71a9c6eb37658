import { textToBytes } from '../../../core/bytes.js';
import type { HardwareRange } from '../../../machine/views/hardware-range.js';
import { toDwords } from './mailbox.js';

export type Memory = <T>(address: bigint, length: number, use: (range: HardwareRange) => T) => T;

/** A log in physical memory that overwrites its oldest bytes. */
export class RingLog {
  private position = 0;
  private rollovers = 0;
  private resets = 0;

  constructor(
    private readonly memory: Memory,
    private readonly base: bigint,
    private readonly size: number,
  ) {}

  append(line: string): void {
    this.memory(this.base, this.size, (range) => {
      for (let rest = textToBytes(`${line}\n`); rest.length > 0;) {
        if (this.position === this.size) {
          this.position = 0;
          this.rollovers++;
        }
        const run = rest.subarray(0, this.size - this.position);
        range.writeBytes(this.position, run);
        this.position += run.length;
        rest = rest.subarray(run.length);
      }
    });
  }

  reset(): void {
    this.position = this.rollovers = 0;
    this.resets++;
  }

  /** Gives elements 2 to 10 of the result of the telemetry device's function 3. */
  describe(): number[] {
    const { base, size, position, rollovers, resets } = this;
    const older = rollovers > 0 ? size - position : 0;
    return [
      size,
      ...toDwords(base + BigInt(position)),
      older,
      ...toDwords(base),
      position,
      rollovers,
      resets,
    ];
  }
}
