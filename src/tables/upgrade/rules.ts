// What Linux does with the tables in an initrd. The rules are those of its drivers/acpi/tables.c.
import { compareBytes, readUint } from '../../core/bytes.js';
import type { StatusCode } from '../../core/status.js';
import { hex, quote } from '../../core/text.js';
import { isRegular, type ArchiveFile } from '../files/cpio.js';
import { checksum, HEADER_SIZE, readHeader } from '../layouts/header.js';
import type { FirmwareTable } from '../table.js';
import { RECORD_PATH } from './record.js';

export const UPGRADE_FOLDER = 'kernel/firmware/acpi/';
/** Faulty files count too. */
const MAX_FILES = 64;
const SIGNATURES: readonly string[] = (
  'AEST AGDI APIC ASF! BERT BGRT BOOT CEDT CPEP DBGP DMAR DSDT ECDT EINJ ERST FACP HEST HMAT HPET IBFT IORT ' +
  'IVRS MCFG MCHI MSCT NBFT NFIT NHLT PPTT PSDT RSDT SBST SLIC SLIT SPCR SPMI SRAT SSDT TCPA UEFI WAET WDAT ' +
  'WDDT WDRT XSDT'
).split(' ');
/** A machine may have any number of these, so a further one is no sign of a mistake. */
const REPEATABLE: readonly string[] = ['SSDT', 'PSDT', 'UEFI'];

const CODES = {
  path: 'AE_BAD_PATHNAME',
  limit: 'AE_LIMIT',
  length: 'AE_INVALID_TABLE_LENGTH',
  signature: 'AE_BAD_SIGNATURE',
  checksum: 'AE_BAD_CHECKSUM',
  revision: 'AE_BAD_HEADER',
  'in-place': 'AE_ALREADY_EXISTS',
  'shared-ids': 'AE_BAD_HEADER',
  'other-ids': 'AE_BAD_HEADER',
  dynamic: 'AE_SUPPORT',
} as const satisfies Record<string, StatusCode>;

export interface UpgradeFile extends ArchiveFile {
  /** The table that it is to replace, or `'new'`, where its maker's intent is known. */
  readonly meantFor?: FirmwareTable | 'new' | undefined;
}

/** Why Linux ignores a file, or does something with it that can hardly be meant. */
export interface UpgradeProblem {
  readonly kind: keyof typeof CODES;
  readonly code: StatusCode;
  readonly reason: string;
}

export interface UpgradeOutcome {
  readonly file: UpgradeFile;
  action: 'replaces' | 'adds' | 'ignores';
  /** The table that it replaces. */
  table?: FirmwareTable;
  problem?: UpgradeProblem | undefined;
}

/** The record, and the files in Linux's folder. A link has its target as its bytes, and a folder has none. */
export function isPartOfUpgrade(file: ArchiveFile): boolean {
  if (file.name.includes(UPGRADE_FOLDER)) return isRegular(file) || file.bytes.length > 0;
  return file.name === RECORD_PATH;
}

/** Misplaced tables count too, since the user must hear of them. The rest of an initrd does not. */
export function concernsUpgrade(file: ArchiveFile): boolean {
  const { bytes } = file;
  return isPartOfUpgrade(file) || (bytes.length >= HEADER_SIZE && readUint(bytes, 4, 4) === bytes.length);
}

/** Says what becomes of each file. `tables` are in the order in which the firmware lists them. */
export function judgeUpgrade(
  files: readonly UpgradeFile[],
  tables: readonly FirmwareTable[],
): UpgradeOutcome[] {
  let count = 0;
  const outcomes = files.map((file): UpgradeOutcome => {
    const problem = checkPlace(file) ?? (++count > MAX_FILES ? tooMany() : checkTable(file.bytes));
    return problem ? { file, action: 'ignores', problem } : { file, action: 'adds' };
  });
  const taken = outcomes.filter(({ action }) => action === 'adds');

  // Each table uses up the files that have its IDs, in their order, until one has a higher revision.
  for (const table of tables.filter(({ dynamic }) => !dynamic)) {
    for (const outcome of taken) {
      if (outcome.action !== 'adds' || !haveSameIds(outcome.file.bytes, table.bytes)) continue;
      outcome.problem = checkRevision(outcome.file.bytes, table);
      outcome.action = outcome.problem ? 'ignores' : 'replaces';
      if (outcome.problem) continue;
      outcome.table = table;
      break;
    }
  }
  const replaced = new Set(taken.map(({ table }) => table));
  const left = tables.filter((table) => !replaced.has(table));
  for (const outcome of taken) outcome.problem ??= checkIntent(outcome, tables, left);
  return outcomes;
}

/** Compares the signature, the OEM ID and the OEM table ID. A space and a NUL differ. */
export function haveSameIds(left: Uint8Array, right: Uint8Array): boolean {
  const same = (start: number, end: number) =>
    compareBytes(left.subarray(start, end), right.subarray(start, end)) === 0;
  return same(0, 4) && same(10, 24);
}

function problem(kind: UpgradeProblem['kind'], reason: string): UpgradeProblem {
  return { kind, code: CODES[kind], reason };
}

function tooMany(): UpgradeProblem {
  return problem('limit', `Linux reads only the first ${MAX_FILES} files in ${UPGRADE_FOLDER}`);
}

function checkPlace(file: ArchiveFile): UpgradeProblem | undefined {
  if (!file.name.startsWith(UPGRADE_FOLDER))
    return problem('path', `Linux reads only the paths that start with exactly ${UPGRADE_FOLDER}`);
  return isRegular(file) ? undefined : problem('path', 'Linux reads only regular files, and follows no link');
}

function checkTable(bytes: Uint8Array): UpgradeProblem | undefined {
  if (bytes.length < HEADER_SIZE) return problem('length', "it is shorter than a table's header");
  const { signature } = readHeader(bytes);
  if (!SIGNATURES.includes(signature))
    return problem('signature', `Linux takes no table with the signature ${quote(signature)}`);
  const length = readUint(bytes, 4, 4);
  if (length !== bytes.length)
    return problem('length', `it has ${bytes.length} bytes, but its header says ${length}`);
  if (checksum(bytes) !== 0) return problem('checksum', 'its checksum is wrong');
  if (signature === 'RSDT' || signature === 'XSDT')
    return problem('signature', 'Linux neither replaces nor adds a root table');
  return undefined;
}

function checkRevision(bytes: Uint8Array, table: FirmwareTable): UpgradeProblem | undefined {
  const [offered, present] = [readHeader(bytes).oemRevision, readHeader(table.bytes).oemRevision];
  if (offered > present) return undefined;
  if (compareBytes(bytes, table.bytes) === 0)
    return problem('in-place', `it is the same as ${table.label}, as in a dump of the upgraded machine`);
  const revisions = `its OEM revision ${hex(offered)} is not above the ${hex(present)} of ${table.label}`;
  return problem('revision', `${revisions}, which has the same IDs`);
}

/** `left` has the tables that no file replaces. */
function checkIntent(
  { file: { bytes, meantFor }, table }: UpgradeOutcome,
  tables: readonly FirmwareTable[],
  left: readonly FirmwareTable[],
): UpgradeProblem | undefined {
  if (meantFor === 'new' && table)
    return problem('shared-ids', `it has the IDs of ${table.label}; give it an OEM table ID of its own`);
  const hasIds = (other: FirmwareTable) => haveSameIds(bytes, other.bytes);
  const rival = typeof meantFor === 'object' ? meantFor : left.find(hasIds);
  if (table) {
    if (!rival || rival === table) return undefined;
    const doubt = `it ${meantFor ? 'is' : 'may be'} meant for ${rival.label}`;
    return problem(
      'shared-ids',
      `${doubt}, but Linux gives it to ${table.label}, which has the same IDs and comes first`,
    );
  }
  if (rival?.dynamic) {
    const result = 'so both this file and the original would load';
    return problem('dynamic', `AML loads ${rival.label}, and Linux cannot replace such a table, ${result}`);
  }
  const twin = tables.find(hasIds);
  if (twin)
    return problem('shared-ids', `an earlier file has already replaced ${twin.label}, whose IDs it has`);
  const { signature } = readHeader(bytes);
  const namesake = tables.find((other) => readHeader(other.bytes).signature === signature);
  if (!namesake || REPEATABLE.includes(signature)) return undefined;
  const ids = `its IDs are ${describeIds(bytes)}, and those of ${namesake.label} are ${describeIds(namesake.bytes)}`;
  return problem('other-ids', `${ids}, so Linux keeps the firmware's table`);
}

function describeIds(table: Uint8Array): string {
  const { oemId, oemTableId } = readHeader(table);
  return `${quote(oemId)} ${quote(oemTableId)}`;
}
