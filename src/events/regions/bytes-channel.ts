import { readInt, writeInt } from '../../core/bytes.js';
import type { Int } from '../../core/integer.js';
import type { RegionChannel } from '../../namespace/objects.js';
import { refuseRequest } from './channels.js';

/** A region over bytes that the instance holds: a `DataTableRegion`. */
export class BytesChannel implements RegionChannel {
  constructor(
    private readonly bytes: Uint8Array,
    readonly close: () => void,
  ) {}

  read(offset: number, size: number): Int {
    return readInt(this.bytes, offset, size);
  }

  write(offset: number, size: number, value: Int): undefined {
    writeInt(this.bytes, offset, size, value);
  }

  transfer = refuseRequest;
}
