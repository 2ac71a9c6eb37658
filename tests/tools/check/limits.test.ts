import { describe, expect, test } from 'vitest';
import { boot, findReferences } from '../../../src/index.js';
import { check } from '../../../src/tools/check/index.js';
import * as aml from '../../support/aml.js';
import { findingsOf, machineOf } from './helpers.js';

const SETTING =
  'OperationRegion (NVS, SystemMemory, 0x1000, 1) Field (NVS, ByteAcc, NoLock, Preserve) { FLAG, 8 }';
const repeat = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join('\n');

describe('size changes no answer', () => {
  test('a package that its method fills is not empty, however many methods use its name', () => {
    const others = repeat(
      101,
      (i) => `Method (M${i}, 0, Serialized) { Name (RBUF, 0) RBUF = 1 Return (RBUF) }`,
    );
    const wake = `Device (DEV) { Name (_ADR, 0)
      Method (_PRW, 0, Serialized) { Name (RBUF, Package (2) {}) RBUF [0] = 9 RBUF [1] = 3 Return (RBUF) } }`;
    expect(check(machineOf(others + wake))).toEqual([]);
  });

  test('every delay of an event counts', () => {
    const code = 'Method (\\_GPE._L01) { For (Local0 = 0, Local0 < 1200, Local0++) { Sleep (1) } }';
    expect(findingsOf('event-long-delay', code)).toMatchObject([
      { message: expect.stringContaining('1200 ms') },
    ]);
  });
});

describe('reaching a limit means unknown', () => {
  test('a name whose last of many declarations runs is not called missing', () => {
    const code = `${SETTING} ${repeat(40, () => 'If (Zero) { Name (SOME, 1) }')} If (FLAG) { Name (SOME, 1) }
      Method (_PSC) { Return (SOME) }`;
    const acpi = machineOf(code);
    expect(check(acpi).filter(({ certain }) => certain)).toEqual([]);
    expect(acpi.explain('SOME').text).toContain('declared too often');
  });

  test('arguments that were not tried are reported', () => {
    const interrupts = repeat(
      60,
      (i) => `Interrupt (ResourceConsumer, Edge, ActiveHigh, Exclusive) { ${i} }`,
    );
    const code = `Device (GED) { Name (_CRS, ResourceTemplate () { ${interrupts} }) Method (_EVT, 1) {} }`;
    expect(findingsOf('not-checked', code)).toMatchObject([{ path: '\\GED._EVT', severity: 'note' }]);
  });

  test('a value with too many sources may depend on any field', () => {
    const stores = Array.from({ length: 5100 }, () => aml.store(0, aml.local(0)));
    const field = [aml.region('NVS', 0, 0x1000, 1), aml.field('NVS', [['FLAG', 8]])];
    const body = [
      ...stores,
      aml.store('FLAG', aml.local(0)),
      aml.ifThen(aml.op('LNot', aml.local(0)), aml.ret('GONE')),
    ];
    const [diagnostic] = boot(aml.table([...field, aml.method('\\_SB._INI', 0, ...body)])).diagnostics;
    expect(diagnostic.dependsOn).toEqual(['\\FLAG']);
  });

  test('tables that are too large to read are refused, and not searched in part', () => {
    const acpi = boot(aml.table([aml.name('BIG', aml.buffer(new Uint8Array(4 << 20)))]));
    expect(() => findReferences(acpi, 'BIG')).toThrow('DSDT cannot be analysed');
    expect(acpi.explain('NONE').text).toContain('too large to analyse');
  });
});

test('a name that other scopes declare under conditions is not said to be in no table', () => {
  const devices = repeat(3, (i) => `Device (DEV${i}) { Name (_ADR, 0) If (FLAG) { Name (GONE, 1) } }`);
  const code = `${SETTING} External (\\GONE, IntObj) ${devices} Method (_PSC) { Return (GONE) }`;
  expect(findingsOf('name-not-found', code)[0].message).toBe(
    'GONE is not found: the tables have only \\DEV0.GONE, \\DEV1.GONE and 1 more, under conditions',
  );
});

test('a mutex may be released through its alias', () => {
  const code = 'Mutex (MUT, 0) Alias (MUT, ALT) Method (_PTS, 1) { Acquire (MUT, 0xFFFF) Release (ALT) }';
  expect(findingsOf('mutex-left-held', code)).toEqual([]);
});
