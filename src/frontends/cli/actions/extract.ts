import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDataTable, loadsAtBoot } from '../../../core/signatures.js';
import { printable } from '../../../core/text.js';
import { AmlError, type Acpi, type TableInfo } from '../../../index.js';
import { errorCode } from '../../../node/read.js';

/** Writes a folder that boots as the input did. Gives each table's file, by its index. */
export function extractTables(acpi: Acpi, folder: string, force: boolean): Map<number, string> {
  if (folder === '') throw new AmlError('AE_BAD_PARAMETER', '--extract needs the name of a folder');
  const files = new Map(acpi.tables.list().map((table) => [table.index, join(folder, fileName(table))]));
  for (const file of force ? [] : files.values()) {
    if (!writing(file, () => lstatSync(file, { throwIfNoEntry: false }))) continue;
    const remedy = 'choose another folder, or add --force to replace it';
    throw new AmlError('AE_ALREADY_EXISTS', `${printable(file)} exists, so nothing was written; ${remedy}`);
  }
  for (const [index, file] of files) {
    const bytes = acpi.tables.read(index);
    writing(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      // Replacing, unlike overwriting, does not follow a link out of the folder.
      if (force) rmSync(file, { force: true });
      writeFileSync(file, bytes, { flag: 'wx' });
    });
  }
  // This subfolder, even if empty, shows that the numbers are in boot order, unlike those of `acpixtract`.
  const dynamic = join(folder, 'dynamic');
  if (acpi.tables.list().filter(({ signature }) => signature === 'SSDT').length > 1)
    writing(dynamic, () => mkdirSync(dynamic, { recursive: true }));
  return files;
}

/** Only a signature from our own list goes into a name: firmware could spell `../x` or `COM1`. */
export function fileName({ signature, label, index, autoload, dynamic }: TableInfo): string {
  const isKnown = loadsAtBoot(signature) || isDataTable(signature);
  const name = `${isKnown ? label.toLowerCase().replace(/\W/g, '_') : `table${index}`}.dat`;
  return dynamic || (loadsAtBoot(signature) && !autoload) ? join('dynamic', name) : name;
}

function writing<T>(file: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    const reason = `it cannot be written (${errorCode(cause)}); give --extract a folder that you may write to`;
    throw new AmlError('AE_IO_ERROR', `${printable(file)}: ${reason}`, { cause });
  }
}
