import type { AmlError } from '../../core/error.js';
import type { PciAddress } from '../../core/spaces.js';
import { plural, quote } from '../../core/text.js';
import { badFile, hexBytes, isHex, linesOf, type SavedLine, type SavedFile } from './saved-file.js';

const REMEDY = 'save it with "sudo lspci -xxx > lspci.txt"';
/** A function's address. With -vm or -vmm it has a label, and with -P a path follows it. */
const HEADING =
  /^(?:(?:Slot|Device):\s+)?((?:([\da-f]{4,8}):)?([\da-f]{2}):([01][\da-f])\.([0-7]))(\/|\s|$)/i;
const ROW = /^([\da-f]{1,2}0):(?:\s+(.*))?$/i;
/** lspci prints this in place of the rows of a function that it cannot read. */
const NO_ACCESS = 'WARNING: Cannot show hex-dump';
const ROW_SIZE = 16;
/** lspci prints the header (which is longer for CardBus), the PCI space or the PCI Express space. */
const SIZES = [64, 128, 256, 4096];
const LAST_SEGMENT = 0xffff;

export interface PciFunction {
  readonly pci: PciAddress;
  readonly bytes: Uint8Array;
  /** Set for a function that exists, but that lspci could not read. It has no bytes. */
  readonly warning?: AmlError | undefined;
}

interface Listed {
  readonly heading: SavedLine;
  readonly label: string;
  readonly pci: PciAddress;
  readonly bytes: number[];
  warning?: AmlError;
}

/** Reads the configuration space of each function from the text of `lspci -x`, `-xxx` or `-xxxx`. */
export function parseLspci(file: SavedFile): PciFunction[] {
  const functions = new Map<string, Listed>();
  let current: Listed | undefined;
  for (const line of linesOf(file)) {
    const listed = readHeading(file, line);
    if (!listed) {
      if (current && line.text.startsWith(NO_ACCESS))
        current.warning = badFile(file, `lspci could not read ${current.label}`, current.heading);
      else readRow(file, line, current);
      continue;
    }
    const key = Object.values(listed.pci).join();
    const earlier = functions.get(key);
    if (earlier) {
      const reason = `${listed.label} is also on line ${earlier.heading.number}; give the output of one run`;
      throw badFile(file, reason, line);
    }
    functions.set(key, (current = listed));
  }
  if (!current) throw badFile(file, `it lists no PCI function; ${REMEDY}`);
  for (const { heading, label, bytes, warning } of functions.values()) {
    if (SIZES.includes(bytes.length) || (warning && bytes.length === 0)) continue;
    const count = plural(bytes.length, 'byte');
    throw badFile(
      file,
      `${label} has ${count} of configuration space, not 64, 256 or 4096; ${REMEDY}`,
      heading,
    );
  }
  // Linux numbers the domains behind a Volume Management Device from 0x10000, where no _SEG can lead.
  return [...functions.values()]
    .filter(({ pci }) => pci.segment <= LAST_SEGMENT)
    .map(({ pci, bytes, warning }) => ({ pci, bytes: Uint8Array.from(bytes), warning }));
}

function readHeading(file: SavedFile, heading: SavedLine): Listed | undefined {
  const [, label, segment = '0', bus = '', device = '', number = '', next] = HEADING.exec(heading.text) ?? [];
  if (label === undefined) return undefined;
  if (next === '/')
    throw badFile(file, 'it gives a path in place of an address; run lspci without -P', heading);
  const pci = {
    segment: parseInt(segment, 16),
    bus: parseInt(bus, 16),
    device: parseInt(device, 16),
    function: Number(number),
  };
  return { heading, label, pci, bytes: [] };
}

/** Any other line, such as those of `-v`, is passed over. */
function readRow(file: SavedFile, line: SavedLine, current: Listed | undefined): void {
  const [, offset, rest = ''] = ROW.exec(line.text) ?? [];
  if (offset === undefined) return;
  if (!current)
    throw badFile(file, 'these bytes follow no address such as 00:1f.0; copy that line too', line);
  const words = rest.match(/\S+/g) ?? [];
  const bad = words.find((word) => word.length !== 2 || !isHex(word));
  if (bad !== undefined) throw badFile(file, `${quote(bad.slice(0, 20))} is not a byte in hex`, line);
  if (words.length !== ROW_SIZE)
    throw badFile(file, `the row has ${plural(words.length, 'byte')}, not ${ROW_SIZE}`, line);
  if (parseInt(offset, 16) !== current.bytes.length) {
    const count = plural(current.bytes.length, 'byte');
    throw badFile(
      file,
      `the offset is ${offset}, but ${current.label} has ${count} before it; a line is missing or repeated`,
      line,
    );
  }
  current.bytes.push(...hexBytes(words.join('')));
}
