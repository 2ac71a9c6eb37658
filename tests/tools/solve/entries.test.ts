import { expect, test } from 'vitest';
import { decodeUuid } from '../../../src/index.js';
import { EntryCalls } from '../../../src/tools/solve/entries.js';
import { machineOf } from '../check/helpers.js';

const pin = (trigger, number) =>
  `GpioInt (${trigger}, ActiveHigh, Exclusive, PullUp, 0, "\\\\GPIO") { ${number} }`;
const block = (id, instances, flags) => `${'1, '.repeat(16)} ${id}, ${instances}, ${flags},`;

const acpi = machineOf(`
  Name (USED, 0)
  Scope (\\_SB) { Method (_OSC, 4) { Return (Arg3) } }
  Device (PCI0) { Name (_HID, EisaId ("PNP0A08")) Method (_OSC, 4) { Return (Arg3) } }
  Device (CPU0) { Name (_HID, "ACPI0007") Method (_OSC, 4) { Return (Arg3) } Method (_PSS) { Return (0) } }
  Device (GPIO) {
    Method (_AEI) { USED++ Return (ResourceTemplate () { ${pin('Edge', 2)} ${pin('Level', 3)} ${pin('Edge', 300)} }) }
    Method (_E02) {}
    Method (_EVT, 1) {}
  }
  Device (LCD) { Name (_BCL, Package () { 80, 50, 10, 50, 80 }) Method (_BCM, 1) {} }
  Device (IDE) { Method (_STM, 3) {} Device (DRV0) { Method (_GTF) { Return (Buffer (7) {}) } } }
  Device (WMI) {
    Name (_WDG, Buffer () { ${block('0x41, 0x41', 2, 2)} ${block('0xD0, 0', 1, 8)} })
    Method (WMAA, 3) {}
    Method (WMZZ, 3) {}
    Method (_WED, 1) { Return (0) }
  }`);
const entries = new EntryCalls(acpi);
const choices = (path, count = 1) =>
  entries.of(path, count).map(({ args: [first] }) => first.among ?? [first.value]);

test.each([
  ['\\_SB._OSC', ['0811b06e 8', '23a0d13a 12', 'ed855e0c 12']],
  ['\\PCI0._OSC', ['33db4d5b 12']],
  ['\\CPU0._OSC', ['4077a616 8']],
])('%s gets the UUIDs and the buffer sizes of its kind of device', (path, expected) => {
  const forms = entries.of(path, 4).map(({ args }) => args.map(({ value }) => value));
  expect(forms.map(([uuid, , , words]) => `${decodeUuid(uuid).slice(0, 8)} ${words.length}`)).toEqual(
    expected,
  );
  for (const [, , count, words] of forms) expect(Number(count) * 4).toBe(words.length);
});

test('_EVT gets the pins that have no method of their own, and the machine is left as it was', () => {
  expect(choices('\\GPIO._EVT')).toEqual([[3n, 300n]]);
  expect(acpi.evaluate('\\USED')).toBe(0n);
});

test('_BCM gets the levels of _BCL', () => {
  expect(choices('\\LCD._BCM')).toEqual([[10n, 50n, 80n]]);
});

test('WMI methods are called as _WDG describes them', () => {
  expect(choices('\\WMI.WMAA', 3)).toEqual([[0n, 1n]]);
  expect(choices('\\WMI._WED')).toEqual([[0xd0n]]);
  expect(choices('\\WMI.WMZZ', 3)).toEqual([]);
});

test('the usual earlier calls are those that the machine has', () => {
  expect(entries.before('\\IDE.DRV0._GTF')).toEqual(['\\IDE._STM']);
  expect(entries.before('\\CPU0._PSS')).toEqual(['\\CPU0._OSC']);
});
