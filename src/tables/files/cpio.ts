// The "newc" format of cpio, in which Linux takes its initrd (Documentation/driver-api/early-userspace/buffer-format.rst).
import { bytesToText, textToBytes } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { hex, hexDigits, printable, shorten } from '../../core/text.js';

export interface ArchiveFile {
  /** Its path in the archive. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The type and the permissions, as `stat` gives them. The default is a regular file. */
  readonly mode?: number;
}

/** A header is a magic number and 13 fields of eight hex digits. The second magic adds a sum that Linux's search skips. */
const HEADER = /^07070[12][\da-f]{104}$/i;
const HEADER_LENGTH = 110;
const MAGIC = '070701';
const FIELDS = { inode: 0, mode: 1, links: 4, size: 6, nameSize: 11 };
const FIELD_COUNT = 13;
const TRAILER = 'TRAILER!!!';
const TYPE_MASK = 0o170000;
const REGULAR = 0o100000;
const FILE_MODE = REGULAR | 0o644;
const FOLDER_MODE = 0o040755;
const BLOCK_SIZE = 512;

/** The older formats count too, so that the reader can say what is wrong with them. */
export function isCpio(data: Uint8Array): boolean {
  const start = skipPadding(data, 0);
  return /^(?:07070[127]|\xc7\x71|\x71\xc7)/.test(bytesToText(data, start, start + MAGIC.length));
}

export function isRegular({ mode = FILE_MODE }: ArchiveFile): boolean {
  return (mode & TYPE_MASK) === REGULAR;
}

/** Reads the archives that stand end to end, up to any other data, such as a compressed initrd. The results are views. */
export function readCpio(data: Uint8Array, source: string): ArchiveFile[] {
  let at = skipPadding(data, 0);
  const startsArchive = () => /^07070[12]/.test(bytesToText(data, at, at + MAGIC.length));
  if (!startsArchive()) {
    const reason = 'Linux does not read this format of cpio; make the archive with "cpio -o -H newc"';
    throw new AmlError('AE_BAD_DATA', `${source}: ${reason}`);
  }
  const fault = (what: string) =>
    new AmlError('AE_BAD_DATA', `${source}, offset ${hex(at)}: ${what}; copy or make the archive again`);
  const files: ArchiveFile[] = [];
  for (;;) {
    if (at + HEADER_LENGTH > data.length) throw fault('the archive is cut off');
    const header = bytesToText(data, at, at + HEADER_LENGTH);
    if (!HEADER.test(header)) throw fault("a file's header is damaged");
    const field = (index: number) => parseInt(header.slice(MAGIC.length + 8 * index).slice(0, 8), 16);
    const nameEnd = at + HEADER_LENGTH + field(FIELDS.nameSize);
    if (nameEnd > data.length) throw fault("the archive is cut off in a file's name");
    if (data[nameEnd - 1] !== 0) throw fault("a file's name is damaged");
    const name = bytesToText(data, at + HEADER_LENGTH, data.indexOf(0, at + HEADER_LENGTH));
    const start = alignUp(nameEnd, 4);
    const end = start + field(FIELDS.size);
    if (end > data.length) throw fault(`the archive is cut off in ${printable(shorten(name, 80))}`);
    at = skipPadding(data, alignUp(end, 4));
    if (name !== TRAILER) files.push({ name, bytes: data.subarray(start, end), mode: field(FIELDS.mode) });
    else if (!startsArchive()) return files;
  }
}

/** Adds each file's folders, which Linux needs to unpack it. Times and owners are 0, so equal files give equal bytes. */
export function writeCpio(files: readonly ArchiveFile[]): Uint8Array {
  const folders = new Set(
    files.flatMap(({ name }) => [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index))),
  );
  const bytes = new Uint8Array(0);
  const entries: ArchiveFile[] = [
    ...[...folders].map((name) => ({ name, bytes, mode: FOLDER_MODE })),
    ...files,
    { name: TRAILER, bytes, mode: 0 },
  ];
  const parts = entries.flatMap((entry, index) => [headerOf(entry, index + 1), entry.bytes]);
  const size = parts.reduce((sum, { length }) => sum + alignUp(length, 4), 0);
  const archive = new Uint8Array(alignUp(size, BLOCK_SIZE));
  let at = 0;
  for (const part of parts) {
    archive.set(part, at);
    at += alignUp(part.length, 4);
  }
  return archive;
}

function headerOf({ name, bytes, mode = FILE_MODE }: ArchiveFile, inode: number): Uint8Array {
  const fields = new Array<number>(FIELD_COUNT).fill(0);
  fields[FIELDS.inode] = inode;
  fields[FIELDS.mode] = mode;
  fields[FIELDS.links] = 1;
  fields[FIELDS.size] = bytes.length;
  fields[FIELDS.nameSize] = name.length + 1;
  return textToBytes(`${MAGIC}${fields.map((value) => hexDigits(value, 8)).join('')}${name}\0`);
}

function skipPadding(data: Uint8Array, start: number): number {
  let at = start;
  while (data[at] === 0) at += 4;
  return Math.min(at, data.length);
}

function alignUp(offset: number, unit: number): number {
  return Math.ceil(offset / unit) * unit;
}
