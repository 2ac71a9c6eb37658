// Takes out of a machine's input what should not be in a page that is passed around.
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bytesToText } from '../../../core/bytes.js';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import { hexDigits } from '../../../core/text.js';
import { LICENCE_TABLES, type PageLaunch } from '../../explorer/contents.js';
import type { KnownState } from '../../../index.js';
import { HEADER_SIZE } from '../../../tables/layouts/header.js';
import { writeCpio } from '../../../tables/files/cpio.js';
import { isPartOfUpgrade } from '../../../tables/upgrade/rules.js';
import { readGroups, type InputTable } from '../../../tables/files/input.js';

const ROW_SIZE = 16;

/**
 * Writes each input anew from its tables alone, so that no other text of a dump comes along, and cuts each
 * file's path to its name. `omitted` has the signatures of the licence tables that were found.
 */
export function prepareToShare(launch: PageLaunch): { launch: PageLaunch; omitted: string[] } {
  const limits = { ...DEFAULT_LIMITS, ...launch.options.limits };
  const licences: Uint8Array[] = [];
  const sources = launch.sources.map((source) => {
    const groups = readGroups(source, limits, () => undefined);
    const name = source.name && basename(source.name);
    const files = groups[0]?.upgrade?.files.filter(
      ({ bytes }) => !LICENCE_TABLES.includes(signatureOf(bytes)),
    );
    // Files outside Linux's folder belong to the rest of an initrd.
    if (files) return { name, data: writeCpio(files.filter(isPartOfUpgrade)) };
    const tables = groups
      .flatMap((group) => group.tables)
      .map((table) => {
        if (!LICENCE_TABLES.includes(signatureOf(table.bytes))) return table;
        licences.push(table.bytes);
        return { ...table, bytes: placeholder(table.bytes) };
      });
    const data =
      groups[0]?.kind === 'dump' ? formatDump(tables) : Buffer.concat(tables.map(({ bytes }) => bytes));
    return { ...source, name, data: gzipSync(data) };
  });
  const options = { ...launch.options, state: shareState(launch.options.state ?? {}, licences) };
  return { launch: { ...launch, sources, options }, omitted: [...new Set(licences.map(signatureOf))] };
}

function signatureOf(table: Uint8Array): string {
  return bytesToText(table.subarray(0, 4));
}

/** The boot order is recovered from the sequence of all signatures, so an empty header keeps the table's place. */
function placeholder(table: Uint8Array): Uint8Array {
  const header = Buffer.alloc(HEADER_SIZE);
  header.set(table.subarray(0, 4));
  header.writeUInt32LE(HEADER_SIZE, 4);
  header[9] = -header.reduce((sum, byte) => sum + byte);
  return header;
}

function formatDump(tables: readonly InputTable[]): string {
  const lines: string[] = [];
  for (const { bytes, address = 0n } of tables) {
    lines.push(`${signatureOf(bytes).replace(/\W/g, '_')} @ 0x${hexDigits(address, 16)}`);
    const digits = Buffer.from(bytes).toString('hex').replace(/../g, ' $&');
    for (let at = 0; at < bytes.length; at += ROW_SIZE)
      lines.push(`    ${hexDigits(at, 4)}:${digits.slice(3 * at, 3 * (at + ROW_SIZE))}`);
  }
  return `${lines.join('\n')}\n`;
}

/** A memory image may cover the licence tables, so their contents are cleared there too. */
function shareState({ memory, ec, lspci }: KnownState, licences: readonly Uint8Array[]): KnownState {
  const unnamed = (file: KnownState['ec']) => (typeof file === 'object' && 'data' in file ? file.data : file);
  const secrets = licences.map((table) => table.subarray(HEADER_SIZE)).filter(({ length }) => length > 0);
  return {
    ec: unnamed(ec),
    lspci: unnamed(lspci),
    memory: memory?.map(({ address, data: original }) => {
      const data = Buffer.from(original);
      for (const secret of secrets)
        for (let at = data.indexOf(secret); at >= 0; at = data.indexOf(secret, at + secret.length))
          data.fill(0, at, at + secret.length);
      return { address, data };
    }),
  };
}
