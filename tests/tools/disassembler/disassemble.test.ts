import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textToBytes } from '../../../src/core/bytes.js';
import {
  Acpi,
  AmlError,
  boot,
  disassembleMethod,
  disassembleStatement,
  disassembleTable,
  encodeUuid,
} from '../../../src/index.js';
import { OPCODES } from '../../../src/parser/opcodes.js';
import { arg, buffer, call, device, field, ifElse, ifThen, local, method, name } from '../../support/aml.js';
import {
  nest,
  op,
  pkg,
  raw,
  region,
  ret,
  scope,
  store,
  string,
  table,
  whileLoop,
} from '../../support/aml.js';
import type { Term } from '../../support/aml.js';
import { fixtureTables, listFixtures, sampleTables } from '../../support/fixtures.js';
import { buildFacs, defined, failure, seal } from '../../support/tables.js';

const UUID = '33db4d5b-1ff7-401c-9657-7441c03dd766';
const [A, B, L] = [arg(0), arg(1), local(0)];

function installed(bytes: Uint8Array) {
  const acpi = new Acpi();
  acpi.tables.install(bytes);
  return acpi;
}

const listingOf = (...body: Term[]) => disassembleTable(installed(table(body)), 'DSDT');
const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();
/** What is inside the DefinitionBlock. */
const aslOf = (...body: Term[]) => oneLine(listingOf(body).text.split('\n').slice(2, -2).join('\n'));

describe('expressions', () => {
  test.each<[string, Term]>([
    ['Local0 = (Arg0 + Arg1)', op('Add', A, B, L)],
    ['Local0 = ((Arg0 - One) * 0x02)', store(op('Multiply', op('Subtract', A, 1), 2), L)],
    ['Local0 <<= 0x04', op('ShiftLeft', L, 4, L)],
    ['Local0 = (0x04 - Local0)', op('Subtract', 4, L, L)],
    ['Local0 /= Arg0', op('Divide', L, A, 0, L)],
    ['Divide (Arg0, Arg1, Local0)', op('Divide', A, B, L)],
    ['Add (Arg0, Arg1)', op('Add', A, B)],
    ['Local0 = ~Arg0', op('Not', A, L)],
    ['Local0++', op('Increment', L)],
    ['Arg1 = (Local0 = Arg0)', store(store(A, L), B)],
    ['Return (Arg0 != Arg1)', ret(op('LNot', op('LEqual', A, B)))],
    ['Return (Arg0 <= Arg1)', ret(op('LNot', op('LGreater', A, B)))],
    ['Return (Arg0 >= Arg1)', ret(op('LNot', op('LLess', A, B)))],
    ['Return (!(Arg0 && Arg1))', ret(op('LNot', op('LAnd', A, B)))],
    ['Arg0 [One] = DerefOf (Arg1 [Local0])', store(op('DerefOf', op('Index', B, L)), op('Index', A, 1))],
    ['Return (Index ("ab", One))', ret(op('Index', string('ab'), 1))],
    ['Return (Match (Arg0, MEQ, One, MTR, Zero, Zero))', ret(op('Match', A, 1, 1, 0, 0, 0))],
    ['Debug = "a\\"\\\\\\x1B"', store(string('a"\\\x1b'), op('Debug'))],
    ['// A stray One', 1],
  ])('%s', (text, code) => expect(aslOf(code)).toBe(text));
});

describe('data', () => {
  test.each<[string, Term]>([
    ['Name (_HID, EisaId ("PNP0A03"))', name('_HID', 0x030ad041)],
    ['Name (_CID, Package (0x02) { EisaId ("PNP0A03"), "X" })', name('_CID', pkg(0x030ad041, string('X')))],
    ['Name (_HID, 0x030AD0C1)', name('_HID', 0x030ad0c1)],
    ['Name (_ADR, 0x030AD041)', name('_ADR', 0x030ad041)],
    ['Name (AND_, Buffer (0x04) { 0x01, 0x02 })', name('AND', buffer([1, 2], 4))],
    ['Return (Buffer (0x05) { "text" })', ret(buffer(textToBytes('text\0')))],
    ['Return (Unicode ("abc"))', ret(buffer(textToBytes('a\0b\0c\0\0\0')))],
    [`Return (Arg0 == ToUUID ("${UUID}"))`, ret(op('LEqual', A, buffer(encodeUuid(UUID))))],
    [`Return (Package (0x01) { ToUUID ("${UUID}") })`, ret(pkg(buffer(encodeUuid(UUID))))],
  ])('%s', (text, code) => expect(aslOf(code)).toBe(text));

  test('a template is shown as macros, unless its size leaves room after it', () => {
    const bytes = [0x22, 0x02, 0x00, 0x79, 0x00];
    expect(aslOf(ret(buffer(bytes)))).toMatch(/^Return \(ResourceTemplate \(\) \{ IRQNoFlags/);
    expect(aslOf(ret(buffer(bytes, 6)))).toMatch(/^Return \(Buffer \(0x06\)/);
  });

  test('a field list shows gaps, access changes and connections', () => {
    const units = [
      16,
      ['A', 1],
      2,
      raw(1, 5, 6),
      raw(3, 5, 0x0b, 4),
      raw(2, ...textToBytes('CON_')),
    ] as const;
    expect(aslOf(name('CON', 0), region('REG', 'SMBus', 0, 8), field('REG', units, { lock: true }))).toBe(
      'Name (CON, Zero) OperationRegion (REG, SMBus, Zero, 0x08) Field (REG, ByteAcc, Lock, Preserve) ' +
        '{ Offset (0x02), A, 1, , 2, AccessAs (BufferAcc, AttribByte), ' +
        'AccessAs (BufferAcc, AttribBytes (0x04)), Connection (CON) }',
    );
  });
});

describe('blocks', () => {
  test('a listing gives the line of each statement', () => {
    const listing = listingOf(method('MAIN', 0x19, ifElse(A, ret(1), ifElse(L, ret(2), whileLoop(1)))));
    expect(listing.text).toBe(`DefinitionBlock ("", "DSDT", 2, "TEST", "BUILT", 0x00000001)
{
    Method (MAIN, 1, Serialized, 1)
    {
        If (Arg0)
        {
            Return (One)
        }
        ElseIf (Local0)
        {
            Return (0x02)
        }
        Else
        {
            While (One)
            {
            }
        }
    }
}
`);
    expect(listing.methods).toEqual([{ path: '\\MAIN', offset: 36, line: 3 }]);
    expect(
      listing.statements.map(({ offset, line, branch, method }) => [offset, line, branch, method]),
    ).toEqual([
      [36, 3, false, undefined],
      [43, 5, true, '\\MAIN'],
      [46, 7, false, '\\MAIN'],
      [50, 9, true, '\\MAIN'],
      [53, 11, false, '\\MAIN'],
      [58, 15, true, '\\MAIN'],
    ]);
  });

  test('an Else that holds more than an If is not an ElseIf', () => {
    expect(aslOf(ifElse(A, [], [ifThen(B), ret(1)]))).toBe(
      'If (Arg0) { } Else { If (Arg1) { } Return (One) }',
    );
  });

  test('a chain of cases stays flat, even past the nesting limit', () => {
    const { text } = listingOf(nest(4500, ret(0), (inner) => ifElse(A, ret(1), inner)));
    expect(text.match(/^ {4}ElseIf/gm)).toHaveLength(4499);
  });

  test.each<[string, (inner: Term) => Term]>([
    ['If', (inner) => ifThen(1, inner)],
    ['Device', (inner) => device('DEV', inner)],
    ['Package', (inner) => pkg(inner)],
    ['NAnd', (inner) => op('NAnd', inner, 1)],
  ])('%s may be nested 4,096 deep', (word, wrap) => {
    const { text, problems } = listingOf(nest(4096, 1, wrap));
    expect(problems).toEqual([]);
    expect(text.split(`${word} (`)).toHaveLength(4097);
  });
});

describe('argument counts', () => {
  const use = store(call('FUNC', A, 5), L);
  const shown = 'Local0 = FUNC (Arg0, 0x05)';
  const untaken = ifThen(0, method('FUNC', 2));

  test.each<[string, Term]>([
    ['a later declaration', [method('MAIN', 1, use), method('FUNC', 2)]],
    ['an untaken If', [method('MAIN', 1, use), untaken]],
    ['a method within the method', method('MAIN', 1, method('FUNC', 2), use)],
    ['an alias', [method('MAIN', 1, use), method('REAL', 2), op('Alias', 'REAL', 'FUNC')]],
    ['an External', [ifThen(0, op('External', 'FUNC', 8, 2)), method('MAIN', 1, use)]],
    ['a guess', method('MAIN', 1, use)],
  ])('come from %s', (_, code) => {
    expect(aslOf(code)).toContain(shown);
    expect(disassembleMethod(boot(table(code)), 'MAIN')).toContain(shown);
  });

  test('a declaration beats a guess that would also parse', () => {
    const acpi = boot(table([method('MAIN', 0, call('FUNC', 'NOW', 'NOW')), method('NOW', 0), untaken]));
    expect(disassembleMethod(acpi, 'MAIN')).toContain('FUNC (NOW (), NOW ())');
  });

  test('the namespace beats an External, and names the types', () => {
    const ssdt = [ifThen(0, op('External', 'FUNC', 8, 0)), scope('DEV', method('MAIN', 1, use))];
    const acpi = boot([table([method('FUNC', 2), device('DEV')]), table(ssdt, { signature: 'SSDT' })]);
    expect(oneLine(disassembleTable(acpi, 'SSDT').text)).toContain(
      'External (\\DEV, DeviceObj) External (\\FUNC, MethodObj) // 2 arguments Scope (DEV) ' +
        `{ Method (MAIN, 1, NotSerialized) { ${shown}`,
    );
  });

  test("the table's own method beats a nearer name from another table", () => {
    const dsdt = table([method('FUNC', 2), device('DEV', method('MAIN', 1, use))]);
    const acpi = boot([dsdt, table(name('\\DEV.FUNC', 1), { signature: 'SSDT' })]);
    expect(disassembleTable(acpi, 'DSDT').text).toContain(shown);
    expect(disassembleMethod(acpi, 'DEV.MAIN')).toContain(shown);
  });

  test('a call with too few arguments for another table is shown, with a remark', () => {
    const ssdt = table(method('MAIN', 1, ret(call('FUNC', A))), { signature: 'SSDT' });
    expect(disassembleMethod(boot([table(method('FUNC', 2)), ssdt]), 'MAIN')).toContain(
      'Return (FUNC (Arg0)) // This call is faulty: \\FUNC takes 2 arguments',
    );
  });

  test('an External method hides a name further up, even when its table is missing', () => {
    const external = ifThen(0, op('External', 'DEV.FUNC', 8, 2));
    expect(aslOf(external, name('FUNC', 1), device('DEV', method('MAIN', 1, use)))).toContain(shown);
  });

  test('an unknown name is placed where a CondRefOf asks for it', () => {
    const text = aslOf(device('DEV', method('MAIN', 1, ifThen(op('CondRefOf', '\\DEV.FUNC'), use))));
    expect(text).toMatch(/^External \(\\DEV.FUNC, MethodObj\) \/\/ 2 arguments, guessed Device/);
  });

  test('a guess is marked, and made only where the code needs it', () => {
    expect(aslOf(ifThen(call('TEST', 1), call('ACT', op('Add', A, 1), string('x')), store('NUM', L)))).toBe(
      'External (\\ACT, MethodObj) // 2 arguments, guessed External (\\NUM, UnknownObj) ' +
        'External (\\TEST, MethodObj) // 1 argument, guessed If (TEST (One)) { ACT (Arg0 + One, "x") Local0 = NUM }',
    );
  });
});

test('the statement that failed is shown on one line, without its body', () => {
  const acpi = boot(table(method('MAIN', 0, ifThen(op('LEqual', 'GONE', pkg(1, 2)), ret(1)))));
  expect.assertions(1);
  try {
    acpi.evaluate('MAIN');
  } catch (error) {
    const site = defined((error as AmlError).callChain[0]);
    expect(disassembleStatement(acpi, site)).toBe('If (GONE == Package (0x02) { One, 0x02 })');
  }
});

describe('bad input', () => {
  test('bytes that are not AML become a comment, and the rest is still read', () => {
    const { text, problems } = listingOf(method('BAD', 0, raw(0xfe, 1)), ifThen(raw(0xfd)), name('NUM', 1));
    expect(problems).toEqual([
      '2 bytes at offset 0x2B could not be decoded: 0xFE at offset 0x2B is not an opcode',
      '3 bytes at offset 0x2D could not be decoded: 0xFD at offset 0x2F is not an opcode',
    ]);
    expect(text).toContain('//   0xFE, 0x01');
    expect(text).toContain('Name (NUM, One)');
  });

  test('a name may start with a digit', () => {
    expect(aslOf(name('\\_SB.0ABC', 1))).toBe('Name (\\_SB.0ABC, One)');
  });

  test("a vendor's table is code or data by what it holds", () => {
    const listing = (body: Term) => disassembleTable(installed(table(body, { signature: 'OEM1' })), 'OEM1');
    expect(listing([device('DEV'), raw(0xfe)]).text).toContain('Device (DEV)');
    expect(failure(() => listing(raw(0, 1, 0xfe)))).toContain('OEM1 is a data table');
    expect(failure(() => listing(raw(0, 1, 0)))).toContain('OEM1 is a data table');
  });

  test('gets an error that names the cause', () => {
    const acpi = boot([table(name('NUM', 1)), buildFacs()]);
    expect(failure(() => disassembleTable(acpi, 'FACS'))).toContain('FACS is a data table');
    expect(failure(() => disassembleTable(acpi, 'SSDT'))).toContain('no table "SSDT"');
    expect(failure(() => disassembleMethod(acpi, 'NUM'))).toContain('\\NUM is not a method');
    expect(failure(() => disassembleMethod(acpi, 'GONE'))).toContain('GONE does not exist');
    expect(failure(() => disassembleMethod(acpi, '_OSI'))).toContain('has no AML');
    expect(failure(() => disassembleStatement(acpi, { path: '\\', table: 'DSDT', offset: 99 }))).toContain(
      'within the code of DSDT',
    );
    expect(failure(() => disassembleStatement(acpi, undefined as never))).toContain('a call site');
  });

  const tables = [...sampleTables(), ...listFixtures().flatMap(fixtureTables)];

  test('no fixture has a problem', () => {
    expect(tables.flatMap((bytes) => disassembleTable(installed(bytes), 0).problems)).toEqual([]);
  });

  test('a damaged table gives printable text, and never an exception', () => {
    const opcodes = Object.values(OPCODES).map(({ code }) => code & 0xff);
    const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...opcodes))), {
      minLength: 1,
    });
    const small = tables.filter(({ length }) => length < 8192);
    const property = fc.property(fc.constantFrom(...small), edits, (original, changes) => {
      const bytes = original.slice();
      // Under a vendor's signature, damage would pass for a data table.
      bytes.set(textToBytes('SSDT'));
      for (const [at, value] of changes) bytes[36 + (at % (bytes.length - 36))] = value;
      const { text, problems } = disassembleTable(installed(seal(bytes)), 0);
      expect(text).toMatch(/^[ -~\n]+$/);
      for (const problem of problems) expect(text).toContain(problem);
    });
    fc.assert(property, { numRuns: 200 });
  });
});

test('a name that a mock has added keeps its External', () => {
  const acpi = boot(table(method('MAIN', 0, ret(op('Add', 'FAR', '_REV', 0)))));
  acpi.mock('FAR', 1);
  expect(disassembleTable(acpi, 'DSDT').text.match(/External.*/g)).toEqual(['External (\\FAR, IntObj)']);
});

test.each([disassembleTable, disassembleMethod, disassembleStatement])('%o needs an instance', (action) => {
  expect(() => action('DSDT')).toThrow('the machine must be an Acpi');
});
