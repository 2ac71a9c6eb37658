import { bytesToText, readUint } from '../core/bytes.js';
import { HEAD_SIZE, narrowText } from '../core/saved-text.js';
import { isRsdp } from './layouts/header.js';

const TAB = 0x09;

export function isGzip(data: Uint8Array, offset = 0): boolean {
  return data[offset] === 0x1f && data[offset + 1] === 0x8b;
}

/** Whether the first four bytes, or all if there are fewer, could be a table's signature. */
export function startsWithSignature(data: Uint8Array): boolean {
  return data.subarray(0, 4).every((byte) => byte >= 0x20 && byte < 0x7f);
}

export function isBinaryTable(data: Uint8Array): boolean {
  // Text from old versions of acpidump can start with the heading "RSD PTR @ 0x", which looks like an RSDP.
  if (isRsdp(data)) return !/^ ?@ 0x/i.test(bytesToText(data, 8, 13));
  if (data.length < 8 || !startsWithSignature(data)) return false;
  // Byte 7 is the top byte of a table's length. In text it is a tab (9) or above, which would mean a table of
  // 144 MiB or more.
  return readUint(data, 7, 1) < TAB || readUint(data, 4, 4) === data.length;
}

/** Whether a file that starts with `head` is worth reading as tables. */
export function looksLikeTables(head: Uint8Array): boolean {
  if (isBinaryTable(head)) return true;
  return / @ 0x[\da-f]{1,16}\s+0{4,8}:(?: [\da-f]{2}){8}/i.test(bytesToText(narrowText(head)));
}

/** Says what data without any table seems to be instead, and what to do about it. */
export function explainNoTables(data: Uint8Array, wasString: boolean): string {
  const text = narrowText(data);
  const head = bytesToText(text.subarray(0, 16 * HEAD_SIZE));
  if (text.length === head.length && /^(?:\xef\xbb\xbf|\xff)?\s*$/.test(head)) {
    return 'it is empty; dump the tables again as root, with "sudo acpidump > acpidump.txt"';
  }
  if (/\bDefinitionBlock\s*\(|\bASL\+? Disassembler/i.test(head)) {
    return 'it is ASL source, not a compiled table; compile it with "iasl" and give the .aml file';
  }
  if (/^\[0+h 0+ +0*4\] +Signature/m.test(head)) {
    return 'it is the source of a data table; compile it with "iasl" and give the .aml file';
  }
  if (wasString && head.includes('\0')) {
    return 'it is binary data that was read as text; read the file without an encoding and pass the Uint8Array';
  }
  if (wasString && data.length < HEAD_SIZE && /^[^\n]*[./\\][^\n]*$/.test(head)) {
    return "it looks like a file name; pass the file's contents instead";
  }
  if (isArchive(data)) return 'it is an archive; unpack it and give the files inside';
  if (/^ACPI: \S{4} 0x/m.test(head)) {
    return 'it only lists the tables; run acpidump without -s to get their contents';
  }
  return (
    'it is neither a binary ACPI table nor acpidump text; ' +
    'give .aml or .dat files, or the output of "sudo acpidump"'
  );
}

function isArchive(data: Uint8Array): boolean {
  const start = bytesToText(data, 0, 4);
  const magics = ['PK\x03\x04', '7z\xbc\xaf', '\xfd7zX', '\x28\xb5\x2f\xfd', 'BZh', 'Rar!', '\x1f\x8b'];
  return magics.some((magic) => start.startsWith(magic)) || isTar(data);
}

export function isTar(data: Uint8Array): boolean {
  return ['ustar\x0000', 'ustar  \0'].includes(bytesToText(data, 257, 265));
}
