import { AmlError, type FaultReporter } from '../../core/error.js';
import { hex, plural } from '../../core/text.js';
import { MAX_TABLES, tooManyTables, wholeTable } from '../checks.js';
import { startsWithSignature } from '../format.js';

/**
 * The bytes that tools and editors leave after a table: blank memory, erased flash, line ends and DOS's
 * end-of-file mark.
 */
const PADDING: readonly number[] = [0x00, 0xff, 0x0a, 0x0d, 0x1a];

/** Splits one or more joined binary tables. The results are views of `data`. */
export function splitTables(data: Uint8Array, name: string, report: FaultReporter): Uint8Array[] {
  const tables: Uint8Array[] = [];
  let padding = 0;
  for (let at = 0; at < data.length;) {
    if (PADDING.includes(data[at] ?? 0)) {
      padding++;
      at++;
      continue;
    }
    const rest = data.subarray(at);
    const where = at === 0 ? name : `${name}, offset ${hex(at)}`;
    if (!startsWithSignature(rest)) {
      throw new AmlError(
        'AE_BAD_SIGNATURE',
        `${where}: what follows the table is not another table; the file is damaged, so copy or dump it again`,
      );
    }
    const table = wholeTable(rest, where);
    if (tables.push(table) > MAX_TABLES) throw tooManyTables(name);
    at += table.length;
  }
  if (padding > 0) {
    const reason = `${name}: it has ${plural(padding, 'byte')} of padding outside any table`;
    report(new AmlError('AE_BAD_DATA', reason), 'padding ignored');
  }
  return tables;
}
