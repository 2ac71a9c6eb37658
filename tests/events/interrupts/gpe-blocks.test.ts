import { expect, test } from 'vitest';
import { intToBytes } from '../../../src/core/bytes.js';
import { buffer, device, method, name, pkg, scope, string, table } from '../../support/aml.js';
import { codeOf, fadt, Rig, say, ssdt } from '../rig.js';

const ID = name('_HID', string('ACPI0006'));
const IO = [0x47, 1, 0, 5, 0, 5, 1, 2];
const block = (descriptor = IO, ...body) =>
  device('BLK', ID, name('_CRS', buffer([...descriptor, 0x79, 0])), method('_L01', 0, say('BLK._L01')), body);
const own = scope('\\_GPE', method('_E01', 0, say('_GPE._E01')));

function onChipset(...tables: Uint8Array[]) {
  const rig = new Rig();
  const ports = rig.installChipset([0x400, 0x420, 0x421, 0x500]);
  rig.boot(fadt(), ...tables);
  return { rig, ports, events: rig.acpi.events };
}
const ofBlock = (log: string[]) => log.filter((line) => !/ 0x4\w\w=/.test(line));

test('a block is taken over at boot, and an SCI serves it after the FADT', async () => {
  const { rig, ports, events } = onChipset(table([block(), own]));
  expect(ofBlock(rig.take())).toEqual(['W8 0x501=0x0', 'W8 0x500=0xFF', 'W8 0x501=0x2']);
  ports.set(0x420, 2).set(0x500, 2);
  expect(await events.handleSciAsync()).toEqual([1, '\\BLK:1']);
  expect(ofBlock(rig.take())).toEqual([
    '_GPE._E01',
    'R8 0x500=0x2',
    'W8 0x501=0x0',
    'BLK._L01',
    'W8 0x500=0x2',
    'W8 0x501=0x2',
  ]);
  expect(events.list().map(({ source }) => source)).toEqual(['global-lock', 1, '\\BLK:1']);
  expect(() => events.raise('BLK:0x8')).toThrow('\\BLK has GPEs 0x00 to 0x07');
});

const words = (size: number, ...values: number[]) => values.flatMap((value) => [...intToBytes(value, size)]);
test.each([
  ['FixedIO', [0x4b, 0, 3, 2], 1],
  ['Memory32', [0x85, 17, 0, 1, ...words(4, 0x300, 0x300, 1, 2)], 0],
  ['Memory32Fixed', [0x86, 9, 0, 1, ...words(4, 0x300, 2)], 0],
  ['WordIO', [0x88, 13, 0, 1, 0, 0, ...words(2, 0, 0x300, 0x301, 0, 2)], 1],
  ['DWordMemory', [0x87, 23, 0, 0, 0, 0, ...words(4, 0, 0x300, 0x301, 0, 2)], 0],
  ['QWordMemory', [0x8a, 43, 0, 0, 0, 0, ...words(8, 0, 0x300, 0x301, 0, 2)], 0],
  ['ExtendedIO', [0x8b, 53, 0, 1, 0, 0, 1, 0, ...words(8, 0, 0x300, 0x301, 0, 2, 0)], 1],
])('the registers may be given by %s', (_, descriptor, space) => {
  const { acpi } = new Rig().boot(table(block([0x22, 0, 2, ...descriptor])));
  expect(Number(acpi.hardware.simulated.read({ space, address: 0x301n, width: 8 }))).toBe(2);
});

test('a _PRW may name a block, or the device that stands for the FADT', () => {
  const waking = (who: string, where: string) => device(who, name('_PRW', pkg(pkg(where, 2), 3)));
  const rig = new Rig().boot(table([block(), device('FIX', ID), waking('USB', 'BLK'), waking('LID', 'FIX')]));
  const { events } = rig.acpi;
  events.findWakeDevices();
  events.arm('BLK:2');
  events.arm('FIX:2');
  events.setSleeping(true);
  expect(rig.during(() => events.raise('BLK:2'))).toEqual(['notify \\USB 0x2']);
  expect(rig.during(() => events.raise(2))).toEqual(['notify \\LID 0x2']);
});

test('a block goes with its table, and comes back with a snapshot or a load', () => {
  const { rig, events } = onChipset(table(own), ssdt(block()));
  const snapshot = rig.acpi.snapshot();
  expect(rig.during(() => rig.acpi.tables.unload('SSDT'))).toEqual(['W8 0x501=0x0', 'W8 0x500=0xFF']);
  expect(events.list()).toHaveLength(2);
  rig.acpi.tables.load('SSDT');
  expect(rig.during(() => events.raise('BLK:1'))).toContain('BLK._L01');
  rig.acpi.restore(snapshot);
  expect(rig.during(() => events.raise('BLK:1'))).toContain('BLK._L01');
});

test.each([
  ['is absent', block(IO, name('_STA', 0)), []],
  ['has no range', block([]), ['diagnostic AE_BAD_VALUE']],
  ['has an odd length', block([0x4b, 0, 3, 3]), ['diagnostic AE_BAD_VALUE']],
])('a block that %s has no GPEs', (_, body, log) => {
  const rig = new Rig().boot(table(body));
  expect([rig.take(), codeOf(() => rig.acpi.events.raise('BLK:1'))]).toEqual([log, 'AE_NOT_EXIST']);
});

test('a device may wake the machine through a block', () => {
  const usb = device('USB', name('_PRW', pkg(pkg('BLK', 2), 3)));
  const { rig, ports } = onChipset(table([name('_S3', pkg(5, 5)), block(), usb]));
  rig.acpi.sleep(3, { wakeDevices: ['USB'] });
  expect(ports.get(0x501)).toBe(4);
  rig.acpi.wake();
  expect(ports.get(0x501)).toBe(2);
});

test('the scope _GPE may carry the ID, and still holds the methods of the FADT', () => {
  const rig = new Rig().boot(table([own, scope('\\_GPE', ID)]));
  expect(rig.during(() => rig.acpi.events.raise('\\_GPE:1'))).toEqual(['_GPE._E01']);
});
