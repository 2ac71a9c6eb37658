import { toSegment } from '../../core/name.js';
import { plural, quote } from '../../core/text.js';
import type { AmlValue } from '../values/host-values.js';
import { emptyTemplate, pack } from './coerce.js';
import { valueType, type ResultElement, type Flaw, type Subject } from './subject.js';

/** Notes a flaw in what a result holds, and what Linux does about it. */
type Note = (text: string, remedy?: string) => void;
type ContentRule = (value: AmlValue, note: Note, subject: Subject) => AmlValue;

const CONTENT_RULES: Readonly<Record<string, ContentRule>> = {
  _ALR: (value, note) => sorted(value, { width: 2, column: 1, sign: 1, by: 'rising illuminance' }, note),
  _CID: (value, note) =>
    Array.isArray(value) ? value.map((id) => id && deviceId(id, note)) : deviceId(value, note),
  _CRS: template,
  _CST: idleStates,
  _DMA: template,
  _DSD: deviceData,
  _FDE: fiveDwords,
  _GTM: fiveDwords,
  _HID: deviceId,
  _PRS: template,
  _PSS: performanceStates,
  _STR: description,
  _TSS: throttlingStates,
};

/** Applies what the specification asks of one name's contents, beyond their types. */
export function reviewContents(value: AmlValue, subject: Subject, flaws: Flaw[]): AmlValue {
  const note: Note = (text, remedy) => flaws.push({ kind: 'value', text, remedy });
  return CONTENT_RULES[subject.name]?.(value, note, subject) ?? value;
}

/** Some firmware puts the link device of a `_PRT` entry last, and the index before it. */
export function unswapRouting(value: AmlValue, flaws: Flaw[]): AmlValue {
  if (!Array.isArray(value)) return value;
  const unswap = (entry: ResultElement[], place: string) => {
    const [, , sourceIndex = null, source] = entry;
    if (!source || valueType(source) !== 'Reference') return entry;
    flaws.push({
      kind: 'shape',
      text: `gives the source after its index${place}`,
      remedy: 'swaps them',
    });
    return entry.toSpliced(2, 2, source, sourceIndex);
  };
  // A lone entry is wrapped in a Package later.
  if (typeof value[0] === 'bigint') return unswap(value, '');
  return value.map((entry, index) => (Array.isArray(entry) ? unswap(entry, ` at [${index}]`) : entry));
}

function deviceId(id: AmlValue, note: Note): AmlValue {
  if (typeof id !== 'string') return id;
  const proper = id.replace(/^\*/, '').replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  if (id === '') note('gives an empty ID');
  else if (proper !== id) note(`gives the ID ${quote(id)}`, `reads it as ${quote(proper)}`);
  return proper;
}

function template(value: AmlValue, note: Note): AmlValue {
  if (!(value instanceof Uint8Array) || value.length > 0) return value;
  note('gives an empty Buffer', 'takes it as an empty template');
  return emptyTemplate();
}

function description(value: AmlValue, note: Note): AmlValue {
  if (value instanceof Uint8Array && value.length < 2)
    note('gives a Buffer that is too short for a Unicode string');
  return value;
}

function fiveDwords(value: AmlValue, note: Note): AmlValue {
  if (!(value instanceof Uint8Array) || value.length >= 20) return value;
  const isBytewise = value.length === 5;
  note(
    `gives ${plural(value.length, 'byte')}, where 5 DWORDs are required`,
    isBytewise ? 'widens them' : undefined,
  );
  return isBytewise ? pack(value, 4) : value;
}

function deviceData(value: AmlValue, note: Note): AmlValue {
  const isBadUuid = (uuid: ResultElement, index: number) =>
    index % 2 === 0 && uuid instanceof Uint8Array && uuid.length !== 16;
  const index = Array.isArray(value) ? value.findIndex(isBadUuid) : -1;
  if (index >= 0) note(`gives a UUID at [${index}] that does not have 16 bytes`);
  return value;
}

function idleStates(value: AmlValue, note: Note): AmlValue {
  if (!Array.isArray(value) || typeof value[0] !== 'bigint') return value;
  const [count, ...given] = value;
  const states = given.filter((state) => !Array.isArray(state) || (state.length > 0 && state[1] !== 0n));
  if (states.length < given.length) note('gives a C-state that is empty or of type 0', 'drops it');
  if (count < given.length)
    note(`gives a count of ${count} before ${plural(given.length, 'C-state')}`, 'corrects the count');
  return [
    BigInt(states.length),
    ...sorted(states, { width: 4, column: 1, sign: 1, by: 'rising type' }, note),
  ];
}

function performanceStates(value: AmlValue, note: Note): AmlValue {
  const states = sorted(value, { width: 6, column: 0, sign: -1, by: 'falling frequency' }, note);
  const powers = columnOf(states, 1) ?? [];
  const index = powers.findIndex((power, at) => power > (powers[at - 1] ?? power));
  if (index >= 0) note(`gives a state at [${index}] that draws more power than the faster one before it`);
  return states;
}

/** Beside a `_PSS`, the power column means nothing (ACPI 6.5, 8.4.4.2). */
function throttlingStates(value: AmlValue, note: Note, { find }: Subject): AmlValue {
  if (find({ absolute: false, parents: 1, segments: [toSegment('_PSS')] })) return value;
  return sorted(value, { width: 5, column: 1, sign: -1, by: 'falling power' }, note);
}

interface Order {
  /** The number of elements that a row needs. */
  readonly width: number;
  readonly column: number;
  readonly sign: 1 | -1;
  readonly by: string;
}

function sorted<Rows extends AmlValue>(
  rows: Rows,
  { width, column, sign, by }: Order,
  note: Note,
): Rows | ResultElement[] {
  const keys = columnOf(rows, column);
  if (!keys || !Array.isArray(rows)) return rows;
  const order = keys.map((key, index) => ({ key, index })).sort((a, b) => sign * Number(a.key - b.key));
  const misplaced = keys.findIndex((key, at) => sign * Number(key - (keys[at - 1] ?? key)) < 0);
  // ACPICA gives up at a short row, unless it has met a misplaced one before.
  const short = rows.findIndex((row) => Array.isArray(row) && row.length < width);
  if (misplaced < 0 || (short >= 0 && short <= misplaced)) return rows;
  note(`gives entries that are not in the order of ${by}`, 'sorts them');
  return order.map(({ index }) => rows[index] ?? null);
}

/** It is undefined unless every row has an Integer there. */
function columnOf(rows: AmlValue, column: number): bigint[] | undefined {
  if (!Array.isArray(rows)) return undefined;
  const cells = rows.map((row) => (Array.isArray(row) ? row[column] : undefined));
  return cells.every((cell) => typeof cell === 'bigint') ? cells : undefined;
}
