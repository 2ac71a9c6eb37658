// One program is one device. Its `_INI` computes, and that of a child then writes every object to Debug.
// So acpiexec runs a whole table of them as it starts, and a failure ends only the program that failed.
import { table } from '../../tests/support/aml.js';
import { Random } from '../fuzz/random.js';
import { block, DEBUG, field, integer, memoryRegion, named, op, packageOf, string } from './code.js';
import type { Code } from './code.js';
import { BUFFER_FIELDS, BUFFERS, Expressions, INTEGERS, LOCALS } from './expressions.js';
import { PACKAGE, PACKAGE_SIZE, REGION_FIELDS, STRINGS, type Width } from './expressions.js';

/** What each program writes to Debug first. No other string of a program's has these words. */
export const START = 'next program';

const STORAGE_BYTES = 24;
const STORAGE_BITS = STORAGE_BYTES * 8;
const MOST_STATEMENTS = 8;
const FIXED_FIELDS = [
  ['CreateByteField', 1],
  ['CreateWordField', 2],
  ['CreateDWordField', 4],
  ['CreateQWordField', 8],
] as const;

export function widthOf(seed: number): Width {
  return seed % 2 === 0 ? 64 : 32;
}

/** The seed alone decides what the program does. Its slot in the table gives it a name and memory of its own. */
export function generateProgram(seed: number, slot = 0): Code {
  const random = new Random(seed);
  const make = new Expressions(random, widthOf(seed));
  const declare = (path: string, value: Code) => op('Name', named(path), value);
  const elements = Array.from({ length: PACKAGE_SIZE }, () => make.literal());
  const shown = [
    ...INTEGERS,
    ...STRINGS,
    ...BUFFERS,
    PACKAGE,
    'BITS',
    'ALL',
    ...BUFFER_FIELDS,
    ...REGION_FIELDS,
  ];
  return block(
    'Device',
    [named(deviceName(slot))],
    [
      ...INTEGERS.map((path) => declare(path, make.integer())),
      ...STRINGS.map((path) => declare(path, make.string())),
      ...BUFFERS.map((path) => declare(path, make.buffer())),
      declare(PACKAGE, packageOf(elements)),
      declare('BITS', make.buffer(STORAGE_BYTES)),
      ...BUFFER_FIELDS.map((path) => bufferField(random, path)),
      memoryRegion('RAM', 0x10_0000 + slot * 0x100, STORAGE_BYTES),
      field('RAM', [0, 'ALL', STORAGE_BITS]),
      ...REGION_FIELDS.map((path) => regionField(random, path)),
      initializer([
        show(string(START)),
        op('Store', make.buffer(STORAGE_BYTES), named('ALL')),
        ...LOCALS.map((variable) => op('Store', make.literal(), variable)),
        make.statement(),
        ...random.some(MOST_STATEMENTS - 1, () => make.statement()),
        ...LOCALS.map(show),
      ]),
      block('Device', [named('SHOW')], [initializer(shown.map(named).map(show))]),
    ],
  );
}

export function tableOf(seeds: readonly number[], width: Width): Uint8Array {
  const programs = seeds.map((seed, slot) => generateProgram(seed, slot).aml);
  return table(programs, { revision: width === 32 ? 1 : 2 });
}

function deviceName(slot: number): string {
  return `P${String(slot).padStart(3, '0')}`;
}

function show(value: Code): Code {
  return op('Store', value, DEBUG);
}

function initializer(body: readonly Code[]): Code {
  return block('Method', [named('_INI'), integer(0)], body);
}

/** An offset and a length, in bits. */
function extent(random: Random): [number, number] {
  const bits = random.oneIn(3) ? random.pick([1, 8, 16, 32, 33, 64, 65]) : 1 + random.below(100);
  const offset = random.below(STORAGE_BITS - bits + 1);
  return [random.oneIn(3) ? offset & ~7 : offset, bits];
}

function bufferField(random: Random, path: string): Code {
  const source = named('BITS');
  if (random.oneIn(2)) return op('CreateField', source, ...extent(random).map(integer), named(path));
  if (random.oneIn(5)) return op('CreateBitField', source, integer(random.below(STORAGE_BITS)), named(path));
  const [operator, size] = random.pick(FIXED_FIELDS);
  return op(operator, source, integer(random.below(STORAGE_BYTES - size + 1)), named(path));
}

function regionField(random: Random, path: string): Code {
  const [offset, bits] = extent(random);
  return field('RAM', [offset, path, bits], {
    access: random.pick(['Any', 'Byte', 'Word', 'DWord', 'QWord']),
    update: random.pick(['Preserve', 'WriteAsOnes', 'WriteAsZeros']),
  });
}
