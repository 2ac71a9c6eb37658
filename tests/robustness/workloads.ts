// Loops that never end, each around one kind of work that could be large for the steps that it is charged.
import type { AcpiOptions } from '../../src/index.js';
import * as aml from '../support/aml.js';
import { arg, buffer, local, method, name, op, pkg, raw, store, string, type Term } from '../support/aml.js';
import { numbered, times } from './support.js';

export interface Workload {
  readonly declare?: Term;
  readonly setup?: Term;
  readonly body: Term;
  /** The fewest steps that one turn may take, where that grows with the data. */
  readonly size?: number;
  readonly options?: AcpiOptions;
}

const SIZE = 1 << 20;
const windows = { dialect: 'windows' } as const;
const text = (unit: string) => name('STR', string(unit.repeat(SIZE / unit.length)));
const BUF = name('BUF', buffer([], SIZE));
const ONES = name('BUF', buffer(new Uint8Array(SIZE).fill(0xc8)));
const PKG = name('PKG', pkg(...times(50_000, () => 1)));
const BIG = 0xfedc_ba98_7654_3210n;
const SSDT = name('TBL', buffer(aml.table([], { signature: 'SSDT' })));
const deep = (...body: Term[]) => aml.nest(2000, body, (inner) => aml.device('DEEP', inner));
const unit = (space: number, bits: number, ...before: Uint8Array[]) => [
  aml.region('REG', space, 0, SIZE),
  aml.field('REG', [...before, ['FLD', bits]]),
];
/** Runs `body` in a method that lies 2,000 scopes down. */
const far = (...body: Term[]) => deep(method('NEAR', 0, body), op('Alias', 'NEAR', '\\FAR'));
const repeated = (term: Term): Workload => ({ body: times(20, () => term) });

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  empty: { body: [] },
  'wide arithmetic': repeated(op('Multiply', BIG, BIG)),
  'wide division': repeated(op('Divide', BIG, 3, local(0), local(1))),
  'wide bits': repeated(op('NAnd', BIG, BIG)),
  'lowest bit': repeated(op('FindSetRightBit', BIG)),
  BCD: repeated(op('FromBCD', op('ToBCD', 9_999_999_999_999_999n))),
  'small buffers': repeated(buffer([], 100)),
  'large buffers': { body: buffer([], SIZE) },
  'the largest buffer': { setup: store(buffer([], 64 * SIZE), local(0)), body: store(local(0), local(1)) },
  'buffer literal': { body: buffer(new Uint8Array(SIZE)) },
  'buffer copy': { declare: BUF, body: store('BUF', local(0)) },
  'buffer comparison': { declare: BUF, body: op('LEqual', 'BUF', 'BUF') },
  'buffer to text': { size: SIZE / 10, declare: ONES, body: op('ToString', 'BUF', BIG) },
  'buffer to list': { size: SIZE / 10, declare: ONES, body: op('ToDecimalString', 'BUF') },
  'short text': repeated(op('ToString', BIG, BIG)),
  'integer to text': repeated(op('ToHexString', BIG)),
  'integer joined to text': repeated(op('Concatenate', string('a'), BIG)),
  digits: repeated(op('ToInteger', string('18446744073709551615'))),
  blanks: { size: SIZE / 10, declare: text(' '), body: op('Add', 'STR', 1) },
  'text to buffer': { size: SIZE / 10, declare: text('a'), body: op('ToBuffer', 'STR') },
  'text to field': { size: SIZE / 10, declare: [text('a'), unit(1, 8)], body: store('STR', 'FLD') },
  'text to integer': {
    size: SIZE / 10,
    declare: [text('a'), name('NUM', 0)],
    body: store('STR', 'NUM'),
    options: windows,
  },
  'bytes to text': { size: SIZE / 10, declare: text('a'), body: store(1, 'STR'), options: windows },
  'text joined': {
    size: SIZE / 10,
    declare: text('a'),
    body: op('LLess', op('Concatenate', 'STR', 'STR'), 'STR'),
  },
  'text byte': { size: SIZE / 10, declare: text('a'), body: store(1, op('Index', 'STR', 9)) },
  'text to host': { size: SIZE / 10, declare: text('a'), body: store('STR', op('Debug')), options: windows },
  'text as path': {
    declare: [aml.device('A', op('Alias', 'A', 'A')), name('STR', string(`\\${'A.'.repeat(20_000)}A`))],
    size: 40_000,
    body: op('DerefOf', 'STR'),
  },
  'short path': repeated(op('DerefOf', string('\\_REV'))),
  templates: {
    size: 200_000,
    declare: name('BUF', buffer([...new Uint8Array(50_000).fill(0x38), 0x79, 0])),
    body: op('ConcatenateResTemplate', 'BUF', 'BUF'),
  },
  'buffer field read': {
    size: SIZE / 10,
    declare: [BUF, op('CreateField', 'BUF', 1, SIZE, 'FLD')],
    body: 'FLD',
  },
  'buffer field write': {
    size: SIZE / 10,
    declare: [BUF, op('CreateField', 'BUF', 1, SIZE, 'FLD')],
    body: store(1, 'FLD'),
  },
  'package copy': { size: 100_000, declare: PKG, body: store('PKG', local(0)) },
  'package to host': { size: 100_000, declare: PKG, body: store('PKG', op('Debug')) },
  'package of missing names': { body: pkg(...times(200, () => 'NONE')) },
  Match: { size: 100_000, declare: PKG, body: op('Match', 'PKG', 1, 2, 1, 2, 0) },
  'short Match': repeated(op('Match', pkg(1), 1, 2, 1, 2, 0)),
  'wide field': { declare: unit(0, SIZE), body: store(1, 'FLD') },
  'unaligned field': { declare: unit(0, 64, aml.fieldList([1])), body: store(BIG, 'FLD') },
  'locked field': {
    declare: [aml.region('REG', 1, 0, 1), aml.field('REG', [['FLD', 8]], { lock: true })],
    body: store(1, 'FLD'),
  },
  pins: { size: 100_000, declare: unit(8, 100_000), body: store(1, 'FLD') },
  'serial bus': { declare: [BUF, unit(9, 8, raw(3, 5, 0x0b, 255))], body: store('BUF', 'FLD') },
  connection: {
    size: SIZE / 10,
    declare: [BUF, unit(8, 1, aml.encode([raw(2), 'BUF']))],
    body: store(1, 'FLD'),
  },
  mailbox: { size: 10_000, declare: unit(10, SIZE), body: 'FLD' },
  'field list': {
    size: 9000,
    declare: [
      unit(0, 8),
      method(
        'SUB',
        0,
        op(
          'Field',
          'REG',
          1,
          times(9000, () => raw(1, 1, 0)),
        ),
      ),
    ],
    body: 'SUB',
  },
  'temporary region': { declare: method('SUB', 0, unit(2, 8), store(1, 'FLD')), body: 'SUB' },
  'deep region': { size: 2000, declare: far(unit(2, 8), store(1, 'FLD')), body: 'FAR' },
  declarations: {
    declare: method(
      'SUB',
      0,
      times(2000, (i) => name(numbered(i), 1)),
    ),
    body: 'SUB',
  },
  processors: {
    declare: method(
      'SUB',
      0,
      times(20, (i) => op('Processor', numbered(i), 0, 0, 0)),
    ),
    body: 'SUB',
  },
  aliases: {
    declare: [aml.device('DEV', name('NUM', 1)), method('SUB', 0, op('Alias', 'DEV', 'ALI'))],
    body: 'SUB',
  },
  'deep search': { size: 2000, declare: far(op('CondRefOf', 'NONE')), body: 'FAR' },
  'deep type': {
    declare: far(aml.device('DEV'), op('ObjectType', 'DEV'), op('Notify', 'DEV', 1)),
    body: 'FAR',
  },
  decoding: {
    declare: method(
      'SUB',
      0,
      method(
        'NEW',
        0,
        times(500, () => op('Add', 1, 1)),
      ),
      'NEW',
    ),
    body: 'SUB',
  },
  'decoding statements': {
    declare: method(
      'SUB',
      0,
      method(
        'NEW',
        0,
        times(500, () => op('Noop')),
      ),
      'NEW',
    ),
    body: 'SUB',
  },
  'decoding text': {
    size: SIZE / 10,
    declare: method('SUB', 0, method('NEW', 0, string('a'.repeat(SIZE))), 'NEW'),
    body: 'SUB',
  },
  registers: {
    size: 9000,
    declare: method('SUB', 1, aml.ifThen(arg(0), pkg(...times(20_000, () => string(''))))),
    setup: aml.call('SUB', 1),
    body: aml.call('SUB', 0),
  },
  calls: { declare: method('SUB', 8), body: times(20, () => 'SUB') },
  _OSI: repeated(aml.call('_OSI', string('Linux'))),
  mutexes: repeated([op('Acquire', '_GL', 0), op('Release', '_GL')]),
  'held mutexes': { declare: method('SUB', 0, op('Mutex', 'MTX', 0), op('Acquire', 'MTX', 0)), body: 'SUB' },
  Sleep: repeated(op('Sleep', 0)),
  Wait: { declare: op('Event', 'EVT'), size: 200, body: op('Wait', 'EVT', 0) },
  Fatal: { body: op('Fatal', 0, 0, BIG), options: windows },
  Load: { declare: SSDT, body: op('Load', 'TBL'), options: windows },
  Unload: {
    declare: SSDT,
    body: [op('Load', 'TBL', local(0)), op('Unload', local(0))],
    options: { loadHandle: true },
  },
  'Load beside GPEs': {
    size: 9000,
    declare: [
      SSDT,
      aml.scope(
        '_GPE',
        times(9000, (i) => method(numbered(i), 0)),
      ),
    ],
    body: op('Load', 'TBL'),
    options: windows,
  },
  LoadTable: repeated(op('LoadTable', ...['NONE', '', '', '', ''].map(string), 0)),
  reports: { size: 2000, body: op('Release', '_GL'), options: windows },
  'deep failures': {
    declare: method(
      'SUB',
      1,
      aml.ifElse(arg(0), aml.call('SUB', op('Subtract', arg(0), 1)), aml.whileLoop(1, 'NONE')),
    ),
    body: aml.call('SUB', 250),
    options: { onException: () => 'resume' },
  },
};

/** The loop is in `MAIN`. */
export function endless({ declare = [], setup = [], body }: Workload): Uint8Array {
  return aml.table([declare, method('MAIN', 0, setup, aml.whileLoop(1, body))]);
}
