import { expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { diffMachines } from '../../../src/tools/diff/index.js';
import { folderWith, run } from '../../frontends/cli/support.js';
import { method, name, ret, table } from '../../support/aml.js';
import { compiled } from '../../support/asl.js';

const block = (code, signature = 'DSDT') =>
  compiled(`DefinitionBlock ("", "${signature}", 2, "TEST", "DIFF", 1) { ${code} }`);
const changes = (before, after) => diffMachines(boot(block(before)), boot(block(after)));
const summary = (list) => list.map(({ change, path, type }) => `${change} ${path} ${type}`);
/** `[A|B]` is A in the old table and B in the new. */
const edited = (code) => changes(...['$1', '$2'].map((side) => code.replace(/\[([^[|]*)\|(.*?)\]/g, side)));

test('lists each object by itself, also in a branch that did not run', () => {
  const found = edited(`
    Name (FLAG, 0)
    OperationRegion (REGS, SystemIO, 0x80, 8)
    Field (REGS, ByteAcc, NoLock, Preserve) { SAME, 8, [|NEWF, 8,] Offset (4), KEPT, 3, WIDE, [1|2] }
    Device (DEV) { Name (_ADR, 0) [Name (GONE, 1)|] Method (GET) { Return ([1|2]) } }
    If (FLAG) { Name (HIDE, [3|4]) FLAG = [5|6] }
    If (FLAG == [7|8]) { Device (COND) { Name (_ADR, 1) } }`);
  expect(summary(found)).toEqual([
    'changed \\ code',
    'changed \\COND Device',
    'changed \\DEV.GET Method',
    'removed \\DEV.GONE Name',
    'changed \\HIDE Name',
    'added \\NEWF Field',
    'changed \\WIDE Field',
  ]);
  expect(found[4].diff).toBe('@@ -1,2 +1,2 @@\n // In If (FLAG)\n-Name (HIDE, 0x03)\n+Name (HIDE, 0x04)');
});

test('the table and the Scope that hold an object do not count', () => {
  const whole = boot(block('Scope (_SB) { Name (NUM, 5) } Name (REST, 1)'));
  const split = boot([block('Name (REST, 1)'), block('Name (\\_SB.NUM, 5)', 'SSDT')]);
  expect(diffMachines(whole, split)).toEqual([]);
});

test('folds addresses, and no other constant', () => {
  const found = edited(`
    Name (BASE, [0x7A000000|0x7B000000]) Name (SIZE, [0x10|0x20]) Name (NUM, [0x7A000000|0x7B000000])
    Name (OFFS, [0x10|0x20]) Name (LIST, Package () { [0x7A000000|0x7B000000], 4 })
    OperationRegion (R1, SystemMemory, BASE + OFFS, SIZE)
    OperationRegion (R2, SystemMemory, [0x7A000000|0x17B000000], 4)
    OperationRegion (R3, SystemMemory, [0x7A000000|0x7B000000], [4|8])
    OperationRegion (R4, PCI_Config, [0x40|0x44], 4)
    OperationRegion (R5, SystemMemory, [0|0x7B000000], 4)
    OperationRegion (R6, SystemMemory, DerefOf (LIST [0]), 4)
    Name (T1, ResourceTemplate () { Memory32Fixed (ReadWrite, [0xFED00000|0xFED10000], 0x100) })
    Name (T2, ResourceTemplate () { Memory32Fixed (ReadWrite, 0xFED00000, [0x100|0x200]) })`);
  const paths = (kind) => found.filter(({ change }) => change === kind).map(({ path }) => path.slice(1));
  expect(paths('moved')).toEqual(['BASE', 'LIST', 'R2', 'T1']);
  expect(paths('changed')).toEqual(['NUM', 'OFFS', 'R3', 'R4', 'R5', 'SIZE', 'T2']);
});

test('a field in memory that a new member pushes along has moved, and one that is placed anew has changed', () => {
  const found = edited(`
    OperationRegion (NVS, SystemMemory, 0x7A000000, 32)
    Field (NVS, ByteAcc, NoLock, Preserve) { [|NEWF, 8,] NEXT, 8, PUSH, 8, Offset ([8|16]), REG, 8 }`);
  expect(found.map(({ change, path }) => `${change} ${path.slice(1)}`)).toEqual([
    'added NEWF',
    'changed NEXT',
    'moved PUSH',
    'changed REG',
  ]);
});

test('the command gives one object a line, and its status says whether there is one', () => {
  const cwd = folderWith({
    'old.aml': table([method('GET', 0, ret(1))]),
    'new.aml': table([method('GET', 0, ret(1)), name('NUM', 2)]),
  });
  const { status, stdout } = run(['diff', 'old.aml', 'new.aml', '--json'], { cwd });
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { change: 'added', path: '\\NUM' }]);
  expect(run(['diff', 'old.aml', 'old.aml', '--json'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  expect(run(['diff', 'old.aml'], { cwd }).status).toBe(2);
});
