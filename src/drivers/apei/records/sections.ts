import { readQword, readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import { readGuid } from '../../../core/identifiers.js';
import { MEMORY, PCIE, PROCESSOR, type FieldValue, type SectionLayout } from './layouts.js';
import { checkSize, namesOfBits, readSeverity, readText, type Severity } from '../values.js';

/** One error, from a CPER record or from an error status block. */
export interface ErrorSection {
  /** A name such as `memory`, or the GUID where it has none. */
  readonly type: string;
  readonly guid: string;
  readonly severity: Severity;
  readonly flags: readonly string[];
  readonly fruId?: string;
  readonly fruText?: string;
  readonly timestamp?: string;
  /** The fields that are marked valid. Only `memory`, `processor` and `pcie` sections are decoded. */
  readonly fields?: Readonly<Record<string, FieldValue>>;
  readonly data: Uint8Array;
}

export const SECTION_TYPES: readonly { name: string; guid: string; layout?: SectionLayout }[] = [
  { name: 'memory', guid: 'a5bc1114-6f64-4ede-b863-3e83ed7c83b1', layout: MEMORY },
  { name: 'processor', guid: '9876ccad-47b4-4bdb-b65e-16f193c4f3db', layout: PROCESSOR },
  { name: 'pcie', guid: 'd995e954-bbc1-430f-ad91-b44dcb3c6f35', layout: PCIE },
  { name: 'memory-2', guid: '61ec04fc-48e6-d813-25c9-8daa44750b12' },
  { name: 'x86-processor', guid: 'dc3ea0b0-a144-4797-b95b-53fa242b6e1d' },
  { name: 'arm-processor', guid: 'e19e3d16-bc11-11e4-9caa-c2051d5d46b0' },
  { name: 'pci-bus', guid: 'c5753963-3b84-4095-bf78-eddad3f9c9dd' },
  { name: 'pci-device', guid: 'eb5e4685-ca66-4769-b6a2-26068b001326' },
  { name: 'firmware-reference', guid: '81212a96-09ed-4996-9471-8d729c8e69ed' },
  { name: 'dma-remapping', guid: '5b51fef7-c79d-4434-8f1b-aa62de3e2c64' },
];

/** The names of a section's flags, by bit number (UEFI, appendix N.2.2). */
const FLAGS = [
  'primary',
  'containment warning',
  'reset',
  'threshold exceeded',
  'not accessible',
  'latent',
  'propagated',
  'overflow',
];

/** Records and status blocks describe a section with the same fields, but at different offsets. */
export type SectionOffsets = Readonly<
  Record<'guid' | 'severity' | 'valid' | 'flags' | 'flagsSize' | 'fruId' | 'fruText', number>
>;

export function readSection(
  what: string,
  header: Uint8Array,
  at: SectionOffsets,
  data: Uint8Array,
): ErrorSection {
  const guid = readGuid(header, at.guid);
  const known = SECTION_TYPES.find((type) => type.guid === guid);
  const valid = readUint(header, at.valid, 1);
  return {
    type: known?.name ?? guid,
    guid,
    severity: readSeverity(what, header, at.severity),
    flags: namesOfBits(readUint(header, at.flags, at.flagsSize), FLAGS),
    ...((valid & 1) !== 0 && { fruId: readGuid(header, at.fruId) }),
    ...((valid & 2) !== 0 && { fruText: readText(header, at.fruText, 20) }),
    ...(known?.layout && { fields: readFields(`${what} (${known.name})`, known.layout, data) }),
    data,
  };
}

function readFields(
  what: string,
  { size, old, fields }: SectionLayout,
  data: Uint8Array,
): Record<string, FieldValue> {
  checkSize(what, data, old?.size ?? size);
  const valid = readQword(data, 0);
  if (old && data.length < size && valid >> BigInt(old.validBits) !== 0n) {
    throw new AmlError(
      'AE_BAD_DATA',
      `${what} has ${data.length} bytes, but marks fields as valid that need ${size}`,
    );
  }
  return Object.fromEntries(
    fields
      .filter(([bit]) => ((valid >> BigInt(bit)) & 1n) === 1n)
      .map(([, name, read]) => [name, read(data)]),
  );
}
