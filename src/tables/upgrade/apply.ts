// Upgrades the installed tables from an archive, and reports what its maker would not expect.
import { compareBytes } from '../../core/bytes.js';
import { AmlError, type FaultReporter } from '../../core/error.js';
import { printable, shorten } from '../../core/text.js';
import type { ArchiveFile } from '../files/cpio.js';
import { readHeader } from '../layouts/header.js';
import type { TableManager } from '../manager.js';
import type { FirmwareTable, Table } from '../table.js';
import { fingerprintOf, readRecord, RECORD_PATH } from './record.js';
import { judgeUpgrade, UPGRADE_FOLDER, type UpgradeFile } from './rules.js';

/** Gives the tables that were replaced or added. */
export function applyUpgrade(
  manager: TableManager,
  archive: readonly ArchiveFile[],
  source: string,
  report: FaultReporter,
): Table[] {
  const where = printable(source);
  const tables = manager.firmware();
  if (tables.length === 0) {
    const reason = "an archive only upgrades a machine's tables, so give it after the dump";
    throw new AmlError('AE_NO_ACPI_TABLES', `${where}: ${reason}`);
  }
  if (manager.all.some(({ loaded }) => loaded))
    throw new AmlError(
      'AE_ACCESS',
      `${where}: tables are upgraded before they load, so give it with the dump`,
    );

  const outcomes = judgeUpgrade(checkRecords(archive, tables, where, report), tables);
  if (outcomes.length === 0)
    report(new AmlError('AE_NOT_FOUND', `${where} has no file in ${UPGRADE_FOLDER}`), 'nothing is upgraded');
  for (const { file, action, table, problem } of outcomes) {
    if (!problem) continue;
    const error = new AmlError(
      problem.code,
      `${where}, ${printable(shorten(file.name, 80))}: ${problem.reason}`,
    );
    report(error, `Linux ${action} ${table?.label ?? 'it'}`);
  }

  const upgraded: (Table | undefined)[] = [];
  const firsts = new Map<number, Uint8Array>();
  for (const table of tables) {
    const bytes = outcomes.find((outcome) => outcome.table === table)?.file.bytes ?? table.bytes;
    const first = firsts.get(table.index);
    // A table that the firmware lists twice is installed once, unless the upgrade makes the two differ.
    if (first && compareBytes(first, bytes) !== 0)
      upgraded.push(manager.install({ bytes, source, load: true }));
    if (first) continue;
    firsts.set(table.index, bytes);
    if (bytes !== table.bytes) upgraded.push(manager.upgrade(manager.byIndex(table.index), bytes, source));
  }
  for (const { action, file } of outcomes) {
    // Linux lists a further DSDT, but never loads it.
    if (action === 'adds' && readHeader(file.bytes).signature !== 'DSDT')
      upgraded.push(manager.upgrade(undefined, file.bytes, source));
  }
  return upgraded.filter((table) => table !== undefined);
}

/** Reports a stale archive, and gives its files, each with the table that the record says it is meant for. */
function checkRecords(
  archive: readonly ArchiveFile[],
  tables: readonly FirmwareTable[],
  where: string,
  report: FaultReporter,
): UpgradeFile[] {
  const files = archive.filter(({ name }) => name !== RECORD_PATH);
  const recorded = archive.flatMap((file) => {
    const record = file.name === RECORD_PATH ? readRecord(file) : [];
    if (record) return record;
    const reason = `${where}: its record of the original tables is damaged, or from a later version`;
    report(new AmlError('AE_BAD_DATA', reason), 'whether the patch is stale is unknown');
    return [];
  });
  if (recorded.length === 0) return files;

  const fingerprints = new Map(tables.map((table) => [table, fingerprintOf(table.bytes)]));
  // A dump of the upgraded machine has the files in place of the originals.
  const present = new Set(fingerprints.values());
  const inPlace = new Set(
    files.filter(({ bytes }) => present.has(fingerprintOf(bytes))).map(({ name }) => name),
  );
  const targets = new Map<string, FirmwareTable>();
  for (const [table, fingerprint] of fingerprints) {
    const entry = recorded.find(
      (entry) => entry.fingerprint === fingerprint && entry.file && !targets.has(entry.file),
    );
    if (entry?.file) targets.set(entry.file, table);
  }
  const stale = recorded.filter(
    ({ fingerprint, file = '' }) => !present.has(fingerprint) && !inPlace.has(file),
  );
  if (stale.length > 0) {
    const labels = shorten([...new Set(stale.map(({ label }) => label))].join(', '), 200);
    const reason = `${where} is stale: the input no longer has the ${labels} that it was made for`;
    const risk = stale.some(({ file }) => file)
      ? 'its tables may hold wrong addresses'
      : 'it may no longer fit';
    report(
      new AmlError('AE_BAD_DATA', reason),
      `${risk}, so boot without it, dump the tables and patch them again`,
    );
  }
  return files.map((file) => ({ ...file, meantFor: targets.get(file.name) }));
}
