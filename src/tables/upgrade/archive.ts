// Makes an archive that Linux applies as it is meant.
import { loadsAtBoot } from '../../core/signatures.js';
import { writeCpio } from '../files/cpio.js';
import { raiseRevision, readHeader } from '../layouts/header.js';
import type { TableManager } from '../manager.js';
import type { FirmwareTable } from '../table.js';
import { fingerprintOf, writeRecord } from './record.js';
import { haveSameIds, judgeUpgrade, UPGRADE_FOLDER, type UpgradeFile, type UpgradeOutcome } from './rules.js';

/** `changed` has new bytes by the tables' indexes. The tables that an earlier archive gave are carried over. */
export function buildUpgrade(
  manager: TableManager,
  changed: ReadonlyMap<number, Uint8Array>,
  added: readonly Uint8Array[],
): { archive: Uint8Array; outcomes: UpgradeOutcome[] } {
  const originals: FirmwareTable[] = [];
  const replacements = new Map<FirmwareTable, Uint8Array>();
  const carried: Uint8Array[] = [];
  for (const table of manager.firmware()) {
    const bytes = changed.get(table.index) ?? (table.upgrade && table.bytes);
    const original = { ...table, bytes: table.upgrade?.original ?? table.bytes };
    if (table.upgrade && !table.upgrade.original) carried.push(bytes ?? table.bytes);
    else {
      originals.push(original);
      if (bytes) replacements.set(original, bytes);
    }
  }

  const files: UpgradeFile[] = [];
  // The numbers keep the order if the archive is unpacked and packed again.
  const add = (stem: string, bytes: Uint8Array, meantFor: UpgradeFile['meantFor']) => {
    const name = `${String(files.length + 1).padStart(2, '0')}-${stem.toLowerCase().replace(/\W/g, '_')}.aml`;
    files.push({ name: UPGRADE_FOLDER + name, bytes, meantFor });
  };
  for (const [place, table] of originals.entries()) {
    // A table would take the file of a later one with the same IDs, so it is given a copy of itself first.
    const isInTheWay = originals
      .slice(place + 1)
      .some((later) => replacements.has(later) && !later.dynamic && haveSameIds(later.bytes, table.bytes));
    const bytes = replacements.get(table) ?? (isInTheWay && !table.dynamic && raiseRevision(table.bytes));
    if (bytes) add(table.label, bytes, table);
  }
  for (const bytes of [...carried, ...added]) add('added', bytes, 'new');

  const record = originals.flatMap((table) => {
    const file = files.find(({ meantFor }) => meantFor === table)?.name;
    const matters = file !== undefined || (!table.dynamic && loadsAtBoot(readHeader(table.bytes).signature));
    return matters ? { label: table.label, fingerprint: fingerprintOf(table.bytes), file } : [];
  });
  return { archive: writeCpio([...files, writeRecord(record)]), outcomes: judgeUpgrade(files, originals) };
}
