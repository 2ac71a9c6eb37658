import { describe, expect, test } from 'vitest';
import { boot, disassemble, disassembleMethod, disassembleTable } from '../../../src/index.js';
import {
  arg,
  buffer,
  device,
  ifThen,
  method,
  name,
  op,
  ret,
  store,
  table,
  whileLoop,
} from '../../support/aml.js';
import { compiled } from '../../support/asl.js';
import { failure } from '../../support/tables.js';

const compile = (body, signature = 'DSDT') =>
  compiled(`DefinitionBlock ("", "${signature}", 2, "TEST", "BUILT", 1) { ${body} }`);
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

/** Gives the table's text, after checking that it compiles to the same code. */
function roundTrip(bytes) {
  const { text } = disassembleTable(boot(bytes), 'DSDT');
  expect(compiled(text).subarray(36)).toEqual(bytes.subarray(36));
  return oneLine(text);
}

describe('Switch', () => {
  const MAIN =
    'Method (MAIN, 2, Serialized) { Switch (ToInteger (Arg0)) { Case (One) { Local0 = One } ' +
    'Case (Package (0x02) { 0x02, 0x03 }) { Switch (ToString (Arg1, Ones)) { Case ("a") { Break } } Local0 = 0x02 } ' +
    'Default { If (Arg1) { Return (Zero) } Local0 = 0x03 } } Return (Local0) }';

  test('is rebuilt as it was written', () => expect(roundTrip(compile(MAIN))).toContain(MAIN));

  test('leaves no statement without a line', () => {
    const acpi = boot(compile(MAIN));
    const { text, statements } = disassembleTable(acpi, 'DSDT');
    const lines = text.split('\n');
    const lineOf = ({ offset }) => lines[statements.find((each) => each.offset === offset).line - 1].trim();
    const seen = [];
    acpi.trace((event) => event.kind === 'statement' && seen.push(lineOf(event.site)), { statements: true });
    acpi.evaluate('MAIN', 1, 0);
    const head = 'Switch (ToInteger (Arg0))';
    expect(seen).toEqual(['{', '{', head, head, 'Case (One)', 'Local0 = One', '}', 'Return (Local0)']);
  });

  const equals = (value, ...body) => ifThen(op('LEqual', '_T_0', value), ...body);
  const loop = (...cases) => [name('_T_0', 0), whileLoop(1, store(arg(0), '_T_0'), ...cases, op('Break'))];
  test.each([
    ['nothing is in the way', true, 9, loop(equals(1))],
    ['the method is not serialized', false, 1, loop(equals(1))],
    ['the temporary is read elsewhere', false, 9, [loop(equals(1)), ret('_T_0')]],
    ['a case continues the loop', false, 9, loop(equals(1, op('Continue')))],
    ['two cases may both run', false, 9, loop(equals(1), equals(2))],
  ])('where %s: %s', (_, isRebuilt, flags, body) => {
    const text = disassembleMethod(boot(table(method('MAIN', flags, body))), 'MAIN');
    expect([text.includes('Switch'), text.includes('_T_0')]).toEqual([isRebuilt, !isRebuilt]);
  });
});

describe('resource descriptors', () => {
  test.each([
    ['IO (Decode16, 0, 0, 0, 0, D)', 'Word _MIN', 'Byte _LEN', 'Bit _DEC'],
    ['IRQ (Edge, ActiveHigh, Exclusive, D) {1}', 'Word _INT', 'Bit _LL'],
    ['DMA (Compatibility, BusMaster, Transfer8, D) {}', 'Byte _DMA', 'Bit _BM'],
    ['Memory32Fixed (ReadOnly, 0, 0, D)', 'DWord _BAS', 'DWord _LEN', 'Bit _RW'],
    ['QWordMemory (, , , , , , 0, 0, 0, 0, 0, , , D)', 'QWord _MAX', 'QWord _LEN', 'Bit _MAF'],
    ['ExtendedIO (, , , , , 0, 0, 0, 0, 0, 0, D)', 'QWord _MIN', 'Bit _TRS'],
    ['Interrupt (, Level, ActiveLow, , , , D) {9}', 'DWord _INT', 'Bit _HE'],
    ['GpioInt (Edge, ActiveLow, , PullUp, , "G", , , D) {3}', 'Word _PIN', 'Word _DBT'],
    ['I2cSerialBusV2 (1, , 2, , "I", , , D)', 'Word _ADR', 'DWord _SPE'],
  ])('%s', (macro, ...fields) => {
    const uses = (prefix) =>
      fields
        .map((field, at) => field.replace(/(\w+) (\w+)/, `Create$1Field (BUF, ${prefix}.$2, F${at})`))
        .join(' ');
    const template = `Name (BUF, ResourceTemplate () { FixedIO (1, 1) ${macro} })`;
    const acpi = boot(compile(`${template} Method (MAIN, 0, Serialized) { ${uses('^D')} }`));
    expect(roundTrip(acpi.tables.read('DSDT'))).toContain(uses('^_Y00'));
    // On its own, the method cannot refer to a name that it does not show.
    expect(disassembleMethod(acpi, 'MAIN')).not.toContain('_Y00');
  });

  test('a blank range gets a name that is free', () => {
    const bytes = table([name('_Y00', 1), name('BUF', buffer([0x47, 1, 0, 0, 0, 0, 0, 0, 0x79, 0]))]);
    expect(disassembleTable(boot(bytes), 'DSDT').text).toContain('0x00, 0x00, _Y01)');
  });

  test('an invalid range is written as bytes', () => {
    const bytes = compile(
      'Name (BUF, Buffer () { 0x88, 13, 0, 2, 12, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 0x79, 0 })',
    );
    expect(roundTrip(bytes)).toContain('Buffer (0x12) { // An invalid range: WordBusNumber');
  });
});

test('an External below a method is left out, or moved beside it if the method needs it', () => {
  const source = `DefinitionBlock ("", "DSDT", 2, "TEST", "BUILT", 1) {
    External (\\DEV.WORK.SIZE, UnknownObj)
    External (\\DEV.WORK.GONE, IntObj)
    Name (SIZE, 4)
    Device (DEV) { Name (_ADR, 0) Method (WORK) { Return (SIZE + GONE) } }
  }`;
  const { text } = disassembleTable(boot(compiled(source, { force: true })), 'DSDT');
  expect(text.match(/External.*/g)).toEqual(['External (\\DEV.GONE, IntObj)']);
  const acpi = boot(compiled(text));
  acpi.mock('DEV.GONE', 1);
  expect(acpi.evaluate('DEV.WORK')).toBe(5n);
});

test('a name that spells a keyword is written as a path', () => {
  expect(roundTrip(compile('Device (\\IPMI) { Name (_ADR, 0) }'))).toContain('Device (\\IPMI)');
  expect(disassembleTable(boot(table(device('IPMI'))), 'DSDT').text).toContain('Device (\\IPMI)');
});

describe('a machine of two tables', () => {
  const acpi = boot([
    compile(`Name (NUM, 0) If (NUM) { Name (OPT, 1) }
      Device (DEV) { Name (_ADR, 0) OperationRegion (REG, SystemIO, 0, 1) Field (REG, ByteAcc) { BIT, 1 }
        Method (GET) { NUM += BIT
          Return (1 / NUM) } }`),
    compile('External (DEV, DeviceObj) Scope (DEV) { Name (MORE, 2) }', 'SSDT'),
  ]);

  test('an object is shown with what other tables add to it', () => {
    expect(oneLine(disassemble(acpi, 'DEV'))).toMatch(
      /^\/\/ DSDT\+0x\w+, in \\ Device \(DEV\) .* \/\/ SSDT1\+0x\w+, in \\ Scope \(DEV\) \{ Name \(MORE, 0x02\) \}$/,
    );
    expect(oneLine(disassemble(acpi, 'DEV.BIT'))).toMatch(/in \\DEV Field \(REG, .*\{ BIT, 1 \}$/);
    expect(disassemble(acpi, 'DEV.GET')).toBe(disassembleMethod(acpi, 'DEV.GET'));
    expect(disassemble(acpi, 'OPT')).toMatch(/does not exist now[^]*Name \(OPT, 0x01\)/);
  });

  test('a location, or any byte of its statement, is marked among its neighbours', () => {
    const { offset } = disassembleTable(acpi, 'DSDT').statements.at(-1);
    for (const at of [offset, offset + 1])
      expect(disassemble(acpi, `dsdt+0x${at.toString(16)}`)).toMatch(
        /in \\DEV.GET\n[^]*NUM \+= BIT\n +Return \(0x01 \/ NUM\) \/\/ <-- DSDT\+0x/,
      );
  });

  test.each([
    ['DSDT+0x9999', "outside the table's code"],
    ['DSDT+x', 'such as DSDT+0x1234'],
    ['SSDT7+0x30', 'no table "SSDT7"'],
    ['GONE', 'GONE does not exist'],
    ['_REV', 'has no AML'],
    [1, 'the target'],
  ])('%s is refused', (target, message) =>
    expect(failure(() => disassemble(acpi, target))).toContain(message),
  );

  test('names have spans only on request, and the text is the same', () => {
    const { names, ...listing } = disassembleTable(acpi, 'DSDT', { names: true });
    expect(listing).toStrictEqual(disassembleTable(acpi, 'DSDT'));
    const lines = listing.text.split('\n');
    const shown = names.map(
      ({ line, column, length, path, declares }) =>
        `${lines[line - 1].slice(column - 1, column - 1 + length)}${declares ? '=' : '>'}${path}`,
    );
    expect(shown.join(' ')).toBe(
      'NUM=\\NUM NUM>\\NUM OPT=\\OPT DEV=\\DEV _ADR=\\DEV._ADR REG=\\DEV.REG REG>\\DEV.REG BIT=\\DEV.BIT ' +
        'GET=\\DEV.GET NUM>\\NUM BIT>\\DEV.BIT NUM>\\NUM',
    );
  });
});
