// Random programs, from the opcode table.
import { OPCODES, type Opcode, type OpName } from '../../src/parser/opcodes.js';
import type { Role } from '../../src/parser/term.js';
import * as aml from '../../tests/support/aml.js';
import type { Random } from './random.js';

const ALL = Object.values(OPCODES).filter(({ code }) => code >= 0);
const VALUES = ALL.filter(({ hasValue }) => hasValue);
/** These move objects about, which is where an interpreter's state can go wrong. */
const MOVERS: readonly OpName[] = ['Store', 'Store', 'CopyObject', 'RefOf', 'DerefOf', 'Index', 'Package'];
const TEXTS = ['', 'a', '0x1F', ' -017', 'DSDT', 'SSDT', 'TEST', '\\', '^', 'INT0', '\\DEV0', 'Windows 2009'];
const SPACES = [0, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0x7f, 0x80];
const METHODS = ['MTH0', 'MTH1', 'MTH2'];
const FRESH = ['NEW0', 'NEW1', '\\NEW2', '^NEW0', 'DEV0.NEW1', '_INI', '_STA', '_REG', '_ADR', '\\_GPE._L00'];

/** What every generated program declares, by what it suits. */
const DATA = ['INT0', 'STR0', 'BUF0', 'PKG0', 'FLD0', 'FLD1', 'FLD2', 'IDX0', 'BFL0', 'HND0'];
const SUITED: Partial<Record<OpName, readonly string[]>> = {
  Acquire: ['MTX0', 'MTX1', '\\_GL'],
  Release: ['MTX0', 'MTX1', '\\_GL'],
  Wait: ['EVT0'],
  Signal: ['EVT0'],
  Reset: ['EVT0'],
  Notify: ['DEV0'],
  Scope: ['DEV0', '\\', 'BUF0'],
  Field: ['REG0', 'REG1', 'NEW0'],
  BankField: ['REG0', 'REG1'],
  IndexField: ['FLD0', 'FLD1', 'IDX0'],
  Index: ['PKG0', 'PKG0', 'BUF0', 'STR0'],
  Match: ['PKG0'],
  Load: ['TBL0'],
  Unload: ['HND0'],
  Alias: DATA,
};
const NAMES = [...new Set([...DATA, ...METHODS, ...FRESH, ...Object.values(SUITED).flat()])];

export class Generator {
  constructor(
    private readonly random: Random,
    /** The names that the surrounding code uses, where that is not a generated program. */
    private readonly known: readonly Uint8Array[] = [],
  ) {}

  /** A table's body that declares one object of each kind, and methods that use them at random. */
  program(): Uint8Array {
    const { random } = this;
    const ssdt = aml.table(this.statements(2), { signature: 'SSDT' });
    const fields: aml.FieldUnit[] = [['FLD0', 8], random.below(9), ['FLD1', 1 + random.below(80)]];
    return aml.encode([
      aml.name('INT0', random.integer()),
      aml.name('HND0', 0),
      aml.name('STR0', aml.string(random.pick(TEXTS))),
      aml.name('BUF0', aml.buffer(random.bytes(12), 12)),
      aml.name('PKG0', aml.pkg(1, aml.string('two'), aml.pkg(3, 'INT0'), this.name(), aml.buffer([5]))),
      aml.name('TBL0', aml.buffer(ssdt)),
      aml.op('Mutex', 'MTX0', 0),
      aml.op('Mutex', 'MTX1', 3),
      aml.op('Event', 'EVT0'),
      aml.device('DEV0'),
      aml.region('REG0', 'SystemMemory', 0xff8, 0x40),
      aml.region('REG1', random.pick(SPACES), random.integer(), 0x100),
      aml.field('REG0', fields, { lock: random.oneIn(3) }),
      aml.op('Field', 'REG1', this.fieldFlags(), this.fieldList(), aml.fieldList([['FLD2', 16]])),
      aml.op('IndexField', 'FLD0', 'FLD1', this.fieldFlags(), aml.fieldList([['IDX0', 12]])),
      aml.op('CreateField', 'BUF0', random.below(9), 1 + random.below(80), 'BFL0'),
      METHODS.map((name, count) =>
        aml.method(name, count | random.pick([0, 0, 8, 0x28]), this.statements(3), this.statements(2)),
      ),
      aml.method(
        'MAIN',
        0,
        random.some(3, () => this.temporaries()),
        this.statements(3),
        aml.ret(this.term(1)),
      ),
      this.statements(2),
    ]);
  }

  /** Something that can stand where a term has this role. */
  forRole(role: Role, depth: number): aml.Term {
    const { random } = this;
    switch (role) {
      case 'byte':
        return aml.raw(random.below(random.oneIn(6) ? 256 : 6));
      case 'word':
        return aml.raw(...random.pick([[0, 0] as const, [1, 0] as const, [0xff, 0xff] as const]));
      case 'dword':
        return aml.op('DWordConst', random.integer()).subarray(1);
      case 'qword':
        return aml.op('QWordConst', random.integer()).subarray(1);
      case 'text':
        return aml.string(random.pick(TEXTS)).subarray(1);
      case 'name':
        return random.oneIn(4) ? this.name() : random.pick(FRESH);
      case 'callee':
        return this.name();
      case 'target':
        return random.oneIn(2) ? aml.raw(0) : this.place(depth);
      case 'object':
      case 'simple':
        return this.place(depth);
      case 'term':
      case 'element':
        return this.term(depth);
      case 'statement':
        return this.statement(depth);
      case 'bytes':
        return random.bytes(10);
      case 'elements':
        return random.some(4, () => this.term(depth));
      case 'fields':
        return this.fieldList();
      case 'body':
        return this.statements(depth);
    }
  }

  private statements(depth: number): aml.Term {
    return this.random.some(depth + 1, () => this.statement(depth));
  }

  private statement(depth: number): aml.Term {
    if (this.random.oneIn(3)) return aml.store(this.term(depth - 1), this.place(depth - 1));
    return this.random.oneIn(8) ? this.call(depth - 1) : this.operator(this.random.pick(ALL), depth - 1);
  }

  /** Something that a failure must clean up. */
  private temporaries(): aml.Term {
    return this.random.pick<aml.Term>([
      [aml.region('TREG', 'SystemMemory', 0x2000, 8), aml.field('TREG', [['TFLD', 8]]), 'TFLD'],
      aml.op('Acquire', this.random.pick(['MTX0', '\\_GL']), 0xffff),
      aml.op('Load', 'TBL0', 'HND0'),
      aml.name('NEW0', this.term(1)),
      aml.store(aml.op('RefOf', this.place(0)), this.place(0)),
    ]);
  }

  private term(depth: number): aml.Term {
    const { random } = this;
    if (depth <= 0 || random.oneIn(3)) return random.oneIn(2) ? random.integer() : this.place(0);
    if (random.oneIn(10)) return this.call(depth - 1);
    return this.operator(random.oneIn(3) ? OPCODES[random.pick(MOVERS)] : random.pick(VALUES), depth - 1);
  }

  private place(depth: number): aml.Term {
    const { random } = this;
    if (depth > 0 && random.oneIn(5)) return this.operator(OPCODES[random.pick(MOVERS)], depth - 1);
    if (random.oneIn(2)) return this.name();
    return (random.oneIn(3) ? aml.arg : aml.local)(random.below(2));
  }

  private name(): aml.Term {
    const { random, known } = this;
    return known.length > 0 ? random.pick(known) : random.pick(random.oneIn(4) ? NAMES : DATA);
  }

  private call(depth: number): aml.Term {
    const count = this.random.below(METHODS.length);
    const callee = this.known.length > 0 ? this.name() : `MTH${count}`;
    return [callee, Array.from({ length: count }, () => this.term(depth))];
  }

  private operator({ name, operands, list }: Opcode, depth: number): aml.Term {
    const { random } = this;
    const parts = operands.map((kind) => aml.encode(this.forRole(kind, depth)));
    const suited = SUITED[name];
    if (suited && this.known.length === 0 && !random.oneIn(6)) {
      parts[0] = aml.encode(random.pick(suited));
      if (operands[1] === 'name' && list) parts[1] = aml.encode(random.pick(['FLD0', 'FLD1', 'IDX0']));
    }
    if ((name === 'LoadTable' || name === 'DataTableRegion') && !random.oneIn(6)) {
      const texts = [random.pick(['DSDT', 'SSDT']), '', '', random.pick(TEXTS), random.pick(TEXTS)];
      const ids = texts.slice(0, name === 'LoadTable' ? 5 : 3).map(aml.string);
      parts.splice(name === 'LoadTable' ? 0 : 1, ids.length, ...ids);
    }
    return list ? aml.op(name, ...parts, this.forRole(list, depth)) : aml.op(name, ...parts);
  }

  private fieldFlags(): number {
    return this.random.below(6) | (this.random.below(6) << 4);
  }

  private fieldList(): Uint8Array {
    const { random } = this;
    const width = () => Number(random.integer() & 0xfff_ffffn);
    const element = (): aml.FieldUnit =>
      random.pick<() => aml.FieldUnit>([
        () => [`NEW${random.below(3)}`, width()],
        () => [`NEW${random.below(3)}`, 8],
        width,
        () => aml.raw(1, random.below(6), random.below(16)),
        () => aml.raw(3, 5, random.pick([0x0b, 0x0e, 0x0f]), random.below(256)),
        () => aml.encode([aml.raw(2), random.oneIn(2) ? this.name() : aml.buffer(random.bytes(9), 9)]),
      ])();
    return aml.fieldList(random.some(3, element));
  }
}
