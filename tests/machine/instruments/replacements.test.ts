import { expect, test } from 'vitest';
import { Acpi, boot, disassembleMethod, disassembleStatement } from '../../../src/index.js';
import { asl } from '../../support/asl.js';

const machine = asl`
  Name (VAL, 1)
  Name (SEEN, 0)
  Device (DEV) {
    Name (_ADR, 0)
    Name (VAL, 2)
    Method (GET) { Return (0) }
    Alias (GET, GET2)
  }
  Method (MAIN) { Return (\DEV.GET ()) }
  SEEN = MAIN ()`;
const patch = asl`External (VAL, IntObj) Method (GET) { Return (VAL + 0x10) }`;

test('the new code runs in the old scope, shows in traces and disassembly, and can be taken back', () => {
  const acpi = boot(machine);
  expect(acpi.evaluate('MAIN')).toBe(0n);
  const undo = acpi.replaceMethod('dev.get2', patch);
  const events = [];
  acpi.trace((event) => events.push(event), { statements: true });
  expect(acpi.evaluate('MAIN')).toBe(0x12n);
  const sites = events.flatMap((event) => (event.kind === 'statement' ? [event.site] : []));
  expect(sites.map((site) => disassembleStatement(acpi, site))).toContain('Return (VAL + 0x10)');
  expect(disassembleMethod(acpi, 'DEV.GET')).toContain('Return (VAL + 0x10)');
  expect(acpi.tables.find('PTCH')).toMatchObject({ loaded: false, checksumValid: true });
  expect(acpi.diagnostics).toEqual([]);
  undo();
  expect(acpi.evaluate('MAIN')).toBe(0n);
});

test('given before the boot, it is what module-level code calls', () => {
  const acpi = new Acpi();
  acpi.tables.install(machine);
  acpi.replaceMethod('DEV.GET', patch);
  acpi.replaceMethod('NONE.GET', patch);
  acpi.loadTables();
  acpi.initialize();
  expect(acpi.evaluate('SEEN')).toBe(0x12n);
  expect(acpi.diagnostics).toMatchObject([{ code: 'AE_NOT_FOUND', path: '\\NONE.GET' }]);
});

test('a snapshot undoes it, also for a table that loads again, and another brings it back', () => {
  const acpi = boot(machine);
  const before = acpi.snapshot();
  acpi.replaceMethod('DEV.GET', patch);
  const after = acpi.snapshot();
  acpi.restore(before);
  expect(acpi.evaluate('MAIN')).toBe(0n);
  expect(acpi.tables.find('PTCH')).toBeUndefined();
  acpi.tables.unload('SSDT');
  acpi.tables.load('SSDT');
  expect(acpi.evaluate('MAIN')).toBe(0n);
  acpi.restore(after);
  expect(acpi.evaluate('MAIN')).toBe(0x12n);
});

test('a failure names the patch, and can be explained', () => {
  const acpi = boot(machine);
  acpi.replaceMethod('DEV.GET', asl`External (GONE, IntObj) Method (GET) { Return (GONE) }`);
  const errors = [];
  acpi.onException((error) => void errors.push(error));
  expect(() => acpi.evaluate('MAIN')).toThrow(/in \\DEV.GET at PTCH\+/);
  expect(() => acpi.explain(errors[0])).not.toThrow();
});

test('a patch that does not fit is refused, and changes nothing', () => {
  const acpi = boot(machine);
  expect(() => acpi.replaceMethod('DEV.GET', asl`Method (GET, 1) { Return (Arg0) }`)).toThrow(
    'takes 0 arguments, but its replacement takes 1',
  );
  expect(() => acpi.replaceMethod('MAIN', patch)).toThrow('declares no method MAIN');
  expect(() => acpi.replaceMethod('VAL', asl`Method (VAL) {}`)).toThrow('not a method');
  expect(() => acpi.replaceMethod('GET', patch)).toThrow('does not exist');
  expect(() => acpi.replaceMethod('MAIN', 'Method (MAIN) {}')).toThrow('the bytes of a compiled table');
  expect(acpi.tables.list()).toHaveLength(1);
});
