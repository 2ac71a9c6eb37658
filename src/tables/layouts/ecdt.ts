import { bytesToText, readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { readGenericAddress, type GenericAddress } from './gas.js';

const ID_OFFSET = 65;

/** The Embedded Controller Boot Resources Table (ACPI 6.5, 5.2.16). */
export interface Ecdt {
  /** The register that gives the status and takes commands. */
  readonly control: GenericAddress;
  readonly data: GenericAddress;
  /** The `_UID` of the controller. */
  readonly uid: number;
  readonly gpe: number;
  /** The path of the controller, as the table spells it. Firmware may leave it empty or get it wrong. */
  readonly id: string;
}

export function readEcdt(table: Uint8Array): Ecdt {
  if (table.length < ID_OFFSET) {
    const reason = `the ECDT has ${table.length} bytes, but its fields need ${ID_OFFSET}`;
    throw new AmlError('AE_INVALID_TABLE_LENGTH', reason);
  }
  const end = table.indexOf(0, ID_OFFSET);
  return {
    control: readGenericAddress(table, 36),
    data: readGenericAddress(table, 48),
    uid: readUint(table, 60, 4),
    gpe: readUint(table, 64, 1),
    id: bytesToText(table, ID_OFFSET, end < 0 ? table.length : end),
  };
}
