import { describe, expect, it } from 'vitest';
import { Acpi, boot, LINUX_OSI, Space } from '../../../src/index.js';
import { Kernel } from '../../../src/machine/kernel/kernel.js';
import { folderWith, run } from '../../frontends/cli/support.js';
import { device, field, ifThen, name, region, string, table } from '../../support/aml.js';

const digits = (value, width = 2, radix = 16) => value.toString(radix).padStart(width, '0');
const pairs = (bytes) => Array.from(bytes, (byte) => digits(byte));
const words = (bytes, swap) =>
  pairs(bytes)
    .join('')
    .replace(/(..)(..)/g, swap ? '$2$1 ' : '$1$2 ')
    .trim();
const spaced = (bytes) => pairs(bytes).join(' ');

function dump(bytes, format, squeeze = false) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.slice(at, at + 16);
    const repeats = squeeze && at > 0 && row.join() === bytes.slice(at - 16, at).join();
    if (!repeats) lines.push(format(at, row));
    else if (lines.at(-1) !== '*') lines.push('*');
  }
  return lines.join('\n') + '\n';
}

const EC = Uint8Array.from({ length: 256 }, (_, i) => (i < 32 ? i * 7 : i < 160 ? 0x55 : i < 176 ? i : 0));
const EC_FORMS = {
  binary: EC,
  'hexdump -C':
    dump(EC, (at, row) => `${digits(at, 8)}  ${spaced(row)}  |ab cd|..>.......|`, true) + '00000100',
  hexdump: dump(EC, (at, row) => `${digits(at, 7)} ${words(row, true)}`, true) + '0000100',
  xxd: dump(EC, (at, row) => `${digits(at, 8)}: ${words(row, false)}  abcd ef01 ......`),
  'xxd -p': pairs(EC).join('').replace(/.{60}/g, '$&\n'),
  'od -tx1': dump(EC, (at, row) => `${digits(at, 7, 8)} ${spaced(row)}`, true) + '0000400',
  'od -Ad -tx1z': dump(EC, (at, row) => `${digits(at, 7, 10)} ${spaced(row)}  >..<`, true) + '0000256',
  'od -An -v -tx1': dump(EC, (_, row) => ` ${spaced(row)}`),
  ec_probe:
    `   | ${spaced(Array(16).keys())}\n---|----\n` +
    dump(EC, (at, row) => `${digits(at)} | \x1b[1;31m${spaced(row)}\x1b[0m`),
  ectool: '$ sudo ectool\nEC RAM:\n\n' + dump(EC, (at, row) => `${digits(at)}: ${spaced(row)} `),
};

describe('an embedded controller', () => {
  const read = (data) =>
    new Acpi({ fill: 0xee, state: { ec: { data, name: 'ec.txt' } } }).hardware
      .open({ space: Space.EmbeddedControl, address: 0, length: 256 })
      .readBytes(0, 256);

  it.each(Object.entries(EC_FORMS))('is read from %s', (_, data) => expect(read(data)).toEqual(EC));

  it('is read from UTF-16 with Windows line ends', () => {
    expect(read(Buffer.from('\ufeff' + EC_FORMS.xxd.replaceAll('\n', '\r\n'), 'utf16le'))).toEqual(EC);
  });

  it('is read from a hex dump that is itself 256 bytes long', () => {
    const text = `00000000  ${spaced(Array(16).fill(9))}\n*\n00000100`.padEnd(256);
    expect(read(Buffer.from(text))).toEqual(new Uint8Array(256).fill(9));
  });

  it.each([
    ['', 'ec.txt: it is empty'],
    ['00000000: 4241 4443  ABCD', 'line 1: the characters show that the words are little-endian'],
    [EC.subarray(1), 'ec.txt: it has 255 bytes'],
    [EC_FORMS.xxd.replace(/^00000020.*\n/m, ''), 'line 3: the offset is 00000030, but 32 bytes came before'],
    [EC_FORMS.xxd.replace(/^000000f0.*\n/m, ''), 'line 15: the dump ends at 0xF0'],
    [EC_FORMS.xxd.repeat(2), 'line 17: the offset is 00000000'],
    [EC_FORMS.ectool.replace('07', 'O7'), 'line 4: "O7" is not 2 hex digits'],
    ['00000000: 150e0700 312a231c 4d463f38 69625b54', 'line 1: "150e0700" is not a byte or a 16-bit word'],
  ])('refuses bad input %#', (data, message) => expect(() => read(data)).toThrow(message));
});

function listed(address, values, size = 256) {
  const bytes = Object.assign(new Uint8Array(size), values);
  return `${address} Bridge: Example\n\tFlags: fast devsel\n${dump(bytes, (at, row) => `${digits(at)}: ${spaced(row)}`)}\n`;
}
const LSPCI =
  listed('00:00.0', { 0: 1 }) + listed('00:1c.0', { 0x0e: 0x81, 0x19: 3 }) + listed('03:00.0', { 0: 0xde });
const identified = (path, address, ...body) =>
  device(path, name('_ADR', address), region('CFG', 'PCI_Config', 0, 4), field('CFG', [['ID', 8]]), ...body);
const MACHINE = table([
  region('GNVS', 'SystemMemory', 0x7000_0000, 2),
  field('GNVS', [
    ['LOW', 4],
    ['HIGH', 4],
  ]),
  ifThen('LOW', name('SEEN', 1)),
  region('ERAM', 'EmbeddedControl', 0, 2),
  field('ERAM', [8, ['TEMP', 8]]),
  device(
    'PCI0',
    name('_HID', string('PNP0A08')),
    identified('RP01', 0x1c_0000, identified('GPU', 0)),
    identified('RP02', 0x1c_0001),
  ),
]);

describe('lspci text', () => {
  it('leads a region through a bridge, and shows absent functions as all ones', () => {
    const acpi = boot(MACHINE, { state: { lspci: LSPCI } });
    expect(['PCI0.RP01.GPU.ID', 'PCI0.RP02.ID'].map((path) => acpi.evaluate(path))).toEqual([0xden, 0xffn]);
  });

  it('counts as known only what it shows', () => {
    const known = (lspci, bus, device, address) =>
      new Kernel({ state: { lspci } }).hardware.suppliedBits(
        Space.PCI_Config,
        { segment: 0, bus, device, function: 0 },
        address,
      );
    expect([
      known(LSPCI, 3, 0, 255),
      known(LSPCI, 3, 0, 256),
      known(LSPCI, 0, 5, 0),
      known(LSPCI, 4, 0, 0),
    ]).toEqual([0xff, 0, 0xff, 0]);
    expect(known(listed('00:1c.0', {}), 0, 5, 0)).toBe(0);
  });

  it('warns of a function that lspci could not read, and does not take it as absent', () => {
    const lspci = `00:1c.1 Bridge: Example\nWARNING: Cannot show hex-dump of the config space\n\n${LSPCI}`;
    const heard = [];
    const acpi = boot(MACHINE, { fill: 7, state: { lspci }, onDiagnostic: (each) => heard.push(each) });
    expect(['PCI0.RP01.GPU.ID', 'PCI0.RP02.ID'].map((path) => acpi.evaluate(path))).toEqual([0xden, 7n]);
    expect(acpi.diagnostics).toMatchObject([
      { message: expect.stringContaining('line 1: lspci could not read 00:1c.1') },
    ]);
    expect(heard).toEqual(acpi.diagnostics);
  });

  it('takes domains, and short and extended spaces', () => {
    const lspci = listed('0001:02:03.4', { 0xfff: 9 }, 4096) + listed('10000:e0:06.0', {}, 64);
    const pci = { segment: 1, bus: 2, device: 3, function: 4 };
    expect(
      new Acpi({ state: { lspci } }).hardware.read({ space: Space.PCI_Config, pci, address: 0xfff }),
    ).toBe(9n);
  });

  it.each([
    ['', 'state.lspci: it lists no PCI function'],
    ['00:00.0 Host bridge', 'line 1: 00:00.0 has 0 bytes'],
    [LSPCI + LSPCI, 'line 58: 00:00.0 is also on line 1'],
    [LSPCI.replace(/^10:.*\n/m, ''), 'line 4: the offset is 20'],
    [LSPCI.slice(0, -5), 'line 56: the row has 15 bytes'],
    [LSPCI.replace('00: 01', '00: ??'), 'line 3: "??" is not a byte'],
    [LSPCI.replace('03:00.0', '00:1c.0/00.0'), 'without -P'],
    [LSPCI.replace(/.*/, ''), 'line 3: these bytes follow no address'],
  ])('refuses bad input %#', (lspci, message) =>
    expect(() => new Acpi({ state: { lspci } })).toThrow(message),
  );
});

describe('a memory image', () => {
  const image = { address: 0x7000_0000, data: Uint8Array.of(0x21) };

  it('is seen by module-level code, under the presets', () => {
    const acpi = boot(MACHINE, { state: { memory: [image] }, presets: { HIGH: 7 } });
    expect(['SEEN', 'LOW', 'HIGH'].map((path) => acpi.evaluate(path))).toEqual([1n, 1n, 7n]);
  });

  it.each([
    [{ data: new Uint8Array() }, 'is empty'],
    [{ data: Buffer.from(EC_FORMS.xxd) }, 'it is a hex dump'],
    [{ data: 'settings.bin' }, 'must be a Uint8Array'],
    [{ address: 2n ** 64n - 1n, data: EC }, 'past the end of memory'],
  ])('refuses bad input %#', (change, message) => {
    expect(() => new Acpi({ state: { memory: [{ ...image, ...change }] } })).toThrow(message);
  });

  it("is refused beside the host's memory", () => {
    const memory = { map: () => EC, unmap: () => undefined };
    expect(() => new Acpi({ memory, state: { memory: [image] } })).toThrow('would hide state.memory');
  });
});

it("answers Linux's _OSI strings only when asked to", () => {
  const ask = (osi, feature) => new Acpi({ osi }).evaluate('\\_OSI', feature) !== 0n;
  expect(ask(undefined, 'Processor Aggregator Device')).toBe(false);
  expect(
    ['Processor Aggregator Device', 'Windows 2015', 'Linux'].map((feature) => ask(LINUX_OSI, feature)),
  ).toEqual([true, true, false]);
});

it('takes all of it from the command line', () => {
  const cwd = folderWith({ 'dsdt.aml': MACHINE, nvs: Uint8Array.of(0x1f, 0x8b), ec: EC, pci: LSPCI });
  const flags = '--memory 0x70000000=nvs --ec ec --lspci pci --osi-set linux'.split(' ');
  const asked = ['LOW', 'TEMP', 'PCI0.RP01.GPU.ID', '_OSI("Module Device")'].flatMap((text) => ['-e', text]);
  const { stdout } = run(['eval', 'dsdt.aml', ...flags, ...asked], { cwd });
  expect(stdout).toMatch(/0x0*F\b[^]*\b(0x0*)?7\b[^]*0xDE\b[^]*0xFFFFFFFF/);
  expect(run(['eval', 'dsdt.aml', '--memory', '70000000=nvs', '-e', 'LOW'], { cwd }).stderr).toContain(
    'with 0x before',
  );
});

it('prints the warning about an unread function on the command line', () => {
  const pci = `${LSPCI}00:1c.1 Bridge\nWARNING: Cannot show hex-dump of the config space\n`;
  const cwd = folderWith({ 'dsdt.aml': MACHINE, pci });
  const { status, stderr } = run(['eval', 'dsdt.aml', '--lspci', 'pci', '-e', 'LOW'], { cwd });
  expect([status, stderr.match(/lspci could not read 00:1c\.1/g)?.length]).toEqual([0, 1]);
});
