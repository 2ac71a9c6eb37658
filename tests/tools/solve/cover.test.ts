import { expect, test } from 'vitest';
import { decodeUuid } from '../../../src/index.js';
import { cover, coverAsync } from '../../../src/tools/solve/index.js';
import { machineOf } from '../check/helpers.js';

const UUID = 'aaaaaaaa-0000-4000-8000-000000000000';
const acpi = machineOf(`
  OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc) { MODE, 8 }
  Name (FLAG, 0)
  Method (_PTS, 1) { FLAG = 1 }
  Method (FUNC, 2) {
    Switch (ToInteger (Arg0)) {
      Case (0) { Return (10) }
      Case (1) { If (MODE == 4) { Return (11) } Return (12) }
      Case (2) { If (DerefOf (Arg1 [0]) == 0x55) { Return (13) } Return (14) }
    }
    Return (15)
  }
  Device (DEV) { Method (_DSM, 4) { If (Arg0 == ToUUID ("${UUID}")) { Return (FUNC (Arg2, Arg3)) } Return (16) } }
  Method (DEAD, 1) { If (Arg0 > 5) { If (Arg0 < 3) { Return (1) } } If (FLAG) { Return (2) } Return (0) }
  Method (FAIL, 1) { If (Arg0 == 8) { Return (Arg0 / MODE) } Return (0) }
  Method (FLAT) { Return (7) }`);

test('a _DSM gets one case for each thing that it and its helper can do', () => {
  const { cases, missed } = cover(acpi, '\\DEV._DSM');
  expect(cases.map(({ result }) => Number(result)).sort()).toEqual([10, 11, 12, 13, 14, 15, 16]);
  expect(missed).toEqual([]);
  const set = cases.filter(({ witness }) => witness.values.length > 0);
  expect(set.map(({ result }) => result)).toEqual([11n]);
  expect(decodeUuid(set[0].witness.calls[0].args[0])).toBe(UUID);
});

test('a branch is impossible only if no other call could open it', () => {
  const { missed } = cover(acpi, '\\DEAD');
  expect(missed.map(({ branch, outcome }) => [branch.text, outcome])).toEqual([
    ['Arg0 < 0x03', 'impossible'],
    ['FLAG', 'unknown'],
  ]);
});

test('it ends when the budget is spent, and lists the branches that it left', () => {
  const tests = Array.from({ length: 40 }, (_, i) => `If (Arg0 == ${i + 1}) { Return (${i + 1}) }`);
  const many = machineOf(`Method (MANY, 1) { ${tests.join(' ')} Return (0) }`);
  const { cases, missed, untried } = cover(many, '\\MANY', { budget: { runs: 1 } });
  expect(untried.length).toBeGreaterThan(0);
  expect(cases.flatMap(({ branches }) => branches).length + missed.length + untried.length).toBe(80);
  expect(cover(many, '\\MANY').untried).toEqual([]);
});

test('a case that fails has its error', () => {
  const { cases } = cover(acpi, '\\FAIL');
  expect(cases.map(({ result, error }) => error?.code ?? result)).toEqual(['AE_AML_DIVIDE_BY_ZERO', 0n]);
});

test('a method without branches has one case', async () => {
  expect((await coverAsync(acpi, '\\FLAT')).cases.map(({ result }) => result)).toEqual([7n]);
});

test('it refuses what is no method, and can be stopped', async () => {
  expect(() => cover(acpi, '\\FLAG')).toThrow('\\FLAG is not a method');
  await expect(coverAsync(acpi, '\\FLAT', { signal: AbortSignal.abort() })).rejects.toThrow('cancelled');
});
