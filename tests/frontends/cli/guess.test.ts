import { expect, test } from 'vitest';
import { compiled } from '../../support/asl.js';
import { folderWith, run } from './support.js';

const SOURCE = `DefinitionBlock ("", "DSDT", 2, "TEST", "GUESS", 1) {
  OperationRegion (NVS, SystemMemory, 0x1000, 2)
  Field (NVS, ByteAcc, NoLock, Preserve) { KIND, 8, BUSY, 8 }
  If (KIND == 3) { Device (PORT) { Name (_ADR, 0) } }
  Scope (PORT) { Name (SIZE, 7) }
  Method (POLL) { BUSY = 1  While (BUSY) { Sleep (10) }  Return (2) }
}`;

function evaluate(...flags: string[]) {
  const cwd = folderWith({ 'dsdt.aml': compiled(SOURCE) });
  return run(['eval', 'dsdt.aml', '-e', 'PORT.SIZE', '-e', 'POLL', ...flags], { cwd });
}

test('--guess prints each guess to standard error, a setting as a flag', () => {
  const { status, stdout, stderr } = evaluate('--guess');
  expect([status, stdout]).toEqual([0, '0x7\n0x2\n']);
  expect(stderr).toMatch(/^guess: --preset KIND=0x3 .*\nguess: the device set \\BUSY to 0x0 .*\n$/);
});

test('the flag can be kept, and a timeout names --guess', () => {
  const { status, stdout, stderr } = evaluate('--preset', 'KIND=0x3');
  expect([status, stdout]).toEqual([1, '0x7\n']);
  expect(stderr).toMatch(/AE_AML_LOOP_TIMEOUT[^]*--guess/);
});

test('--guess overrides neither a preset nor a script', () => {
  const { status, stdout, stderr } = evaluate('--guess', '--preset', 'KIND=1', '--script', 'BUSY=1');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).not.toMatch(/^guess:/m);
});
