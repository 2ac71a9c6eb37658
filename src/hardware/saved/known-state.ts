import { badArgument, checkKeys, checkUint64, checkUint8Array, isBytes } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { MAX_UINT64, toInt } from '../../core/integer.js';
import { Space } from '../../core/spaces.js';
import { hex, plural } from '../../core/text.js';
import type { SimulatedHardware } from '../simulated.js';
import { HEAD_SIZE } from '../../core/saved-text.js';
import { looksLikeHexDump, parseEcDump } from './ec-dump.js';
import { parseLspci, type PciFunction } from './lspci.js';
import { badFile, linesOf, type SavedFile } from './saved-file.js';

/** A file's contents, alone or with the name that errors should call it by. */
export type StateFile = Uint8Array | string | { readonly data: Uint8Array | string; readonly name?: string };

export interface MemoryImage {
  readonly address: bigint | number;
  readonly data: Uint8Array;
  readonly name?: string;
}

/** What was saved from the real machine. */
export interface KnownState {
  /** Images of physical memory. Where two overlap, the later one wins. */
  readonly memory?: readonly MemoryImage[] | undefined;
  /** The 256 bytes of the embedded controller, in binary or as a hex dump. */
  readonly ec?: StateFile | undefined;
  /** The text of `lspci -xxx`. */
  readonly lspci?: StateFile | undefined;
}

/**
 * Puts the state into the simulated hardware, and gives a warning for each PCI function that was not saved.
 * `hasHostMemory` says that the host serves SystemMemory itself.
 */
export function supplyState(
  hardware: SimulatedHardware,
  state: KnownState,
  hasHostMemory: boolean,
): AmlError[] {
  checkKeys('the option state', state, ['memory', 'ec', 'lspci']);
  const { memory = [], ec, lspci } = state;
  const images: unknown = memory;
  if (!Array.isArray(images)) throw badArgument('state.memory', 'an array of { address, data }', memory);
  if (hasHostMemory && memory.length > 0) {
    throw new AmlError(
      'AE_BAD_PARAMETER',
      'the option memory would hide state.memory; copy the images into your own memory instead',
    );
  }
  for (const [i, image] of memory.entries()) supplyImage(hardware, image, `state.memory[${i}]`);
  if (ec !== undefined)
    hardware.supply(Space.EmbeddedControl, undefined, 0, parseEcDump(toFile(ec, 'state.ec')));
  const functions = lspci === undefined ? [] : parseLspci(toFile(lspci, 'state.lspci'));
  supplyFunctions(hardware, functions);
  return functions.flatMap(({ warning }) => warning ?? []);
}

function supplyImage(hardware: SimulatedHardware, image: MemoryImage, option: string): void {
  checkKeys(option, image, ['address', 'data', 'name']);
  const address = checkUint64(`${option}.address`, image.address);
  const { data } = image;
  checkUint8Array(`${option}.data`, data);
  const file = toFile({ data, name: image.name }, option);
  if (data.length === 0) throw badFile(file, 'the memory image is empty; check that dd could read /dev/mem');
  if (isHexText(file))
    throw badFile(file, 'it is a hex dump, and a memory image must be binary; give the file that dd wrote');
  if (address + BigInt(data.length) > MAX_UINT64 + 1n)
    throw badFile(file, `${plural(data.length, 'byte')} at ${hex(address)} would go past the end of memory`);
  hardware.supply(Space.SystemMemory, undefined, toInt(address), data);
}

/** Real memory may hold a hex dump too, in a log, but then among bytes that are not text. */
function isHexText({ data, name }: SavedFile): boolean {
  const lines = linesOf({ data: data.subarray(0, HEAD_SIZE), name });
  return looksLikeHexDump(lines) && lines.every(({ text }) => !text.includes('\0'));
}

function supplyFunctions(hardware: SimulatedHardware, functions: readonly PciFunction[]): void {
  for (const { pci, bytes } of functions) hardware.supply(Space.PCI_Config, pci, 0, bytes);
  // A listing of the host bridge and other devices is taken as whole, so what it leaves out does not exist.
  const onFirstBus = functions.filter(({ pci }) => pci.bus === 0);
  if (onFirstBus.some(({ pci }) => pci.device === 0) && onFirstBus.some(({ pci }) => pci.device !== 0))
    hardware.declareOnlyFunctions(functions.map(({ pci }) => pci));
}

function toFile(given: StateFile, option: string): SavedFile {
  const source = typeof given === 'string' || isBytes(given) ? { data: given } : given;
  checkKeys(option, source, ['data', 'name']);
  const { data, name = option } = source;
  if (typeof name !== 'string') throw badArgument(`${option}.name`, 'a string', name);
  if (isBytes(data)) return { data, name };
  if (typeof data !== 'string') throw badArgument(`${option}.data`, 'a Uint8Array or a string', data);
  // The final line end keeps text of 256 characters from being taken for an embedded controller's bytes.
  const text = new TextEncoder().encode(data);
  return { data: text.length === 256 ? new TextEncoder().encode(`${data}\n`) : text, name };
}
