import { describe, expect, test } from 'vitest';
import { check } from '../../../src/tools/check/index.js';
import { boot } from '../../../src/index.js';
import { findingsOf } from './helpers.js';
import * as aml from '../../support/aml.js';

const NVS =
  'OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc, NoLock, Preserve) { UNKN, 8 }';
const pathsOf = (rule, body) => findingsOf(rule, body).map(({ path }) => path);

describe('bounds', () => {
  test('a field or an index past a buffer, in code that never runs', () => {
    const body = `Name (BUF, Buffer (2) { 1, 2, 3, 4 })
      Method (M) { CreateWordField (BUF, 2, FITS)  CreateWordField (BUF, 3, OVER)  BUF [3] = 0  BUF [4] = 0 }`;
    expect(findingsOf('buffer-bounds', body)).toMatchObject([
      {
        path: '\\M.OVER',
        severity: 'note',
        message: 'OVER needs 5 bytes of \\BUF, which has 4 bytes; no predefined method leads here',
      },
      { path: '\\BUF', code: 'AE_AML_BUFFER_LIMIT' },
    ]);
  });

  test('a package that is stored to has no constant size', () => {
    const body = `Name (KEPT, Package () { 1 })  Name (GROW, Package () { 1 })
      Method (M) { GROW = Package () { 1, 2 }  Return (DerefOf (GROW [1]) + DerefOf (KEPT [1])) }`;
    expect(pathsOf('package-bounds', body)).toEqual(['\\KEPT']);
  });

  test('an index from an unknown field is only a note', () => {
    const body = `${NVS} Name (PKG, Package () { 1 })
      ThermalZone (TZ) { Method (_TMP) { Return (DerefOf (PKG [UNKN + 1])) } }`;
    expect(findingsOf('package-bounds', body)).toMatchObject([
      { severity: 'note', certain: false, dependsOn: ['\\UNKN'] },
    ]);
  });

  test('a region whose length is unknown gives only a note', () => {
    const body = `${NVS} OperationRegion (REG, SystemIO, 0x80, UNKN)
      Field (REG, ByteAcc, NoLock, Preserve) { DATA, 8 }  Device (A) { Method (_PS0) { DATA = 1 } }`;
    expect(findingsOf('region-bounds', body)).toMatchObject([
      { severity: 'note', certain: false, dependsOn: ['\\UNKN'] },
    ]);
  });

  test('a field counts if it is used, and an access of it starts past the region', () => {
    const body = `OperationRegion (REG, SystemIO, 0x80, 2)
      Field (REG, DWordAcc, NoLock, Preserve) { HANG, 32, OVER, 32, IDLE, 32 }
      Method (M) { Return (HANG + OVER) }`;
    expect(pathsOf('region-bounds', body)).toEqual(['\\OVER']);
  });
});

describe('a mutex', () => {
  test.each([
    [1, 'Acquire (MTX, 0xFFFF)'],
    [1, 'Acquire (MTX, 0xFFFF) If (Arg0) { Return (1) } Release (MTX)'],
    [1, 'If (!Acquire (MTX, 5)) { If (Arg0) { Release (MTX) } }'],
    [0, 'If (Acquire (MTX, 5)) { Return (1) } Release (MTX)'],
    [0, 'Local0 = Acquire (MTX, 5) If (Local0 == 0) { Release (MTX) }'],
    [0, 'If (Arg0) { Acquire (MTX, 0xFFFF) } Noop If (Arg0) { Release (MTX) }'],
    [0, 'If (Arg0) { Acquire (MTX, 0xFFFF) } Else { Release (MTX) }'],
    [0, 'Acquire (MTX, 0xFFFF) If (Arg0) { Release (MTX) Return (1) } Else { Release (MTX) }'],
    [0, 'Acquire (MTX, 0xFFFF) While (Arg0) { Break } Release (MTX)'],
  ])('is left held %i times by %s', (count, code) => {
    expect(findingsOf('mutex-left-held', `Mutex (MTX, 0) Method (M, 1) { ${code} }`)).toHaveLength(count);
  });

  test('that is handed between methods is judged by the run', () => {
    const body = `Mutex (MTX, 0) Method (TAKE) { Acquire (MTX, 0xFFFF) } Method (GIVE) { Release (MTX) }
      Device (A) { Method (_PS0) { TAKE () GIVE () } Method (_PS3) { TAKE () } }`;
    expect(findingsOf('mutex-left-held', body)).toMatchObject([
      { message: '\\MTX is still held when \\A._PS3 returns', certain: true },
    ]);
  });
});

test('a method that declares names is Serialized', () => {
  const body =
    'Method (A) { Name (X, 0) Name (Y, 0) } Method (B, 0, Serialized) { Name (X, 0) } Method (C) {}';
  expect(pathsOf('method-not-serialized', body)).toEqual(['\\A']);
});

test('a GPE has one method', () => {
  const body = 'Scope (_GPE) { Method (_L01) {} Method (_E01) {} Method (_L02) {} Method (_E03) {} }';
  expect(pathsOf('gpe-both-triggers', body)).toEqual(['\\_GPE._L01']);
});

test('a long delay counts, but not the polling of unknown hardware', () => {
  const body = `${NVS} Method (IDLE) { Sleep (600) Sleep (600) }
    Scope (_GPE) {
      Method (_L01) { If (UNKN) { Sleep (2000) } }
      Method (_L02) { IDLE () }
      Method (_L03) { For (Local0 = 0, Local0 < 9, Local0++) { Local1 = UNKN  Sleep (200) } }
    }`;
  expect(pathsOf('event-long-delay', body).sort()).toEqual(['\\_GPE._L01', '\\_GPE._L02']);
});

test('IDs repeat only among devices that are present', () => {
  const device = (name, uid, status) =>
    `Device (${name}) { Name (_HID, "TEST0001") Name (_UID, ${uid}) Name (_STA, ${status}) }`;
  const body = device('A', 1, 15) + device('B', '"1"', 15) + device('C', 1, 0) + device('D', 2, 15);
  expect(findingsOf('duplicate-uid', body)).toMatchObject([{ path: '\\B', certain: true }]);
});

test('a resource template has an end tag, and ranges that add up', () => {
  const body = `Device (A) { Name (_CRS, Buffer () { 0x22, 1, 0 }) }
    Device (B) { Name (_CRS, ResourceTemplate () { WordBusNumber (, MinFixed, MaxFixed, , 0, 0, 9, 0, 5) }) }
    Device (C) { Name (_CRS, ResourceTemplate () { WordBusNumber (, MinFixed, MaxFixed, , 0, 0, 9, 0, 10) }) }`;
  expect(findingsOf('resource-template', body)).toMatchObject([
    { path: '\\A._CRS', code: 'AE_AML_NO_RESOURCE_END_TAG' },
  ]);
  expect(pathsOf('resource-range', body)).toEqual(['\\B._CRS']);
});

test('a table is dropped for a failed call, but not for a failed statement', () => {
  const dsdt = 'Name (NIL, 0) Method (FAIL) { Return (1 / NIL) }';
  const bodies = [dsdt, 'External (NIL, IntObj) NIL = 1 / NIL', 'External (FAIL, MethodObj) FAIL ()'];
  expect(findingsOf('table-dropped', bodies)).toMatchObject([
    { path: '\\FAIL', certain: true, phase: 'load', site: { table: 'SSDT2' } },
  ]);
});

test('a wrong checksum is a note', () => {
  const dsdt = aml.table(aml.encode([]));
  dsdt[9]++;
  expect(check(boot(dsdt))).toMatchObject([{ rule: 'table-checksum', severity: 'note' }]);
});

test('the dialects differ in a store to a String, but not in a name in a package', () => {
  const body = `Device (A) {
    Method (_DDN, 0, Serialized) { Name (TEXT, "ab")  TEXT = "abcd"  Return (TEXT) }
    Method (_DEP) { Return (Package () { A }) }
  }`;
  expect(findingsOf('dialect-difference', body)).toMatchObject([
    { message: '\\A._DDN gives "abcd" under ACPICA, and "ab" in the Windows dialect' },
  ]);
});
