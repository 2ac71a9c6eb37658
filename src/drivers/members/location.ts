// The buffer of _PLD (ACPI 6.5, 6.1.8).
import { AmlError } from '../../core/error.js';
import { plural } from '../../core/text.js';
import { choice, unit, yesOrNo, type IntegerMeaning, type Member } from './member.js';

const REVISION_1_SIZE = 16;
const REVISION_2_SIZE = 20;

const SHAPES = [
  'round',
  'oval',
  'square',
  'vertical rectangle',
  'horizontal rectangle',
  'vertical trapezoid',
  'horizontal trapezoid',
  'unknown',
  'chamfered',
];

const offset: IntegerMeaning = (value) => (value === 0xffffn ? 'not supplied' : `${Number(value) / 10} mm`);

const FIELDS: readonly (readonly [
  name: string,
  bitOffset: number,
  bitLength: number,
  meaning?: IntegerMeaning,
])[] = [
  ['Revision', 0, 7],
  ['Ignore Color', 7, 1, yesOrNo],
  ['Red', 8, 8],
  ['Green', 16, 8],
  ['Blue', 24, 8],
  ['Width', 32, 16, unit('mm')],
  ['Height', 48, 16, unit('mm')],
  ['User Visible', 64, 1, yesOrNo],
  ['Dock', 65, 1, yesOrNo],
  ['Lid', 66, 1, yesOrNo],
  ['Panel', 67, 3, choice('top', 'bottom', 'left', 'right', 'front', 'back', 'unknown')],
  ['Vertical Position', 70, 2, choice('upper', 'center', 'lower')],
  ['Horizontal Position', 72, 2, choice('left', 'center', 'right')],
  ['Shape', 74, 4, choice(...SHAPES)],
  ['Group Orientation', 78, 1, choice('horizontal', 'vertical')],
  ['Group Token', 79, 8],
  ['Group Position', 87, 8],
  ['Bay', 95, 1, yesOrNo],
  ['Ejectable', 96, 1, yesOrNo],
  ['OSPM Ejection Required', 97, 1, yesOrNo],
  ['Cabinet Number', 98, 8],
  ['Card Cage Number', 106, 8],
  ['Reference', 114, 1, yesOrNo],
  ['Rotation', 115, 4, (value) => (value < 8n ? `${value * 45n} degrees` : 'reserved')],
  ['Order', 119, 5],
  ['Vertical Offset', 128, 16, offset],
  ['Horizontal Offset', 144, 16, offset],
];

export function locationMembers(bytes: Uint8Array): Member[] {
  if (bytes.length < REVISION_1_SIZE) {
    const reason = `a location has ${plural(bytes.length, 'byte')}, and needs ${REVISION_1_SIZE}`;
    throw new AmlError('AE_AML_BUFFER_LIMIT', reason);
  }
  const known = bytes.subarray(0, REVISION_2_SIZE);
  const bits = known.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  // As in ACPICA, the length decides whether there are offsets, whatever the revision says.
  const size = known.length === REVISION_2_SIZE ? REVISION_2_SIZE : REVISION_1_SIZE;
  return FIELDS.filter(([, start, length]) => start + length <= size * 8).map(
    ([name, start, length, meaning]) => {
      const value = BigInt.asUintN(length, bits >> BigInt(start));
      return { name, value, meaning: meaning?.(value) };
    },
  );
}
