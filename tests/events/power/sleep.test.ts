import { describe, expect, it } from 'vitest';
import { hex } from '../../../src/core/text.js';
import { Space } from '../../../src/index.js';
import {
  arg,
  device,
  field,
  ifThen,
  method,
  name,
  op,
  pkg,
  region,
  scope,
  table,
} from '../../support/aml.js';
import { codeOf, fadt, Rig, say } from '../rig.js';

const told = (who, count = 1) =>
  method(who, count, say(who, ...Array.from({ length: count }, (_, index) => arg(index))));
const STATES = [
  name('_S0', pkg(0, 0)),
  name('_S3', pkg(5, 6)),
  name('_S4', pkg(0x0102)),
  name('_S5', pkg(7, 7)),
];
const DSDT = table([
  ...STATES,
  ...['_TTS', '_PTS', '_WAK'].map((who) => told(who)),
  scope('\\_SI', [told('_SST')]),
  scope('\\_GPE', [told('_L01', 0)]),
  device('LID', [name('_PRW', pkg(9, 3)), told('_PSW')]),
  device('XHC', [name('_PRW', pkg(10, 4)), told('_DSW', 3), told('_PSW')]),
]);

/** A FADT with generic addresses at the given offsets, and other bytes. */
function fadtWith(flags, registers, bytes = {}) {
  const data = fadt({ flags });
  const view = new DataView(data.buffer, data.byteOffset);
  for (const [offset, space, address] of registers) {
    data.set([space, 8], offset);
    view.setBigUint64(offset + 4, address, true);
  }
  Object.assign(data, bytes);
  data[9] -= data.reduce((sum, byte) => sum + byte, 0);
  return data;
}

function onChipset(facp = fadt({ smiCommand: 0xb2, acpiEnable: 0xa0 }), dsdt = DSDT) {
  const rig = new Rig();
  const ports = rig.installChipset();
  rig.boot(dsdt, facp);
  ports.set(0x404, 1);
  const during = (action) =>
    rig.during(action).map((line) => line.replace(/ (0x)?0*([\dA-F]+)(?= |$)/g, ' $2'));
  return { rig, ports, acpi: rig.acpi, during };
}

const GPES_OFF = ['W8 0x422=0x0', 'W8 0x423=0x0'];
const SILENCE = [...GPES_OFF, 'W16 0x400=0xFFFF', 'W8 0x420=0xFF', 'W8 0x421=0xFF'];
const methodsOf = (lines) => lines.filter((line) => !/^[RW]\d/.test(line));

describe('sleep and wake', () => {
  it('enters S3 with only the wake GPEs enabled, and comes back', () => {
    const { acpi, ports, during } = onChipset();
    expect(during(() => acpi.sleep(3, { wakeDevices: ['\\XHC', '\\LID'] }))).toEqual([
      ...['_TTS 3', '_PSW 1', '_DSW 1 3 3', '_PTS 3', '_SST 3'],
      ...SILENCE,
      ...['W16 0x402=0x20', 'W8 0x422=0x0', 'W8 0x423=0x6'],
      ...['R16 0x404=0x1', 'W16 0x404=0x1401', 'W16 0x404=0x3401'],
    ]);
    expect(acpi.sleepState).toBe(3);
    ports.set(0x404, 0x1400);
    expect(during(() => acpi.wake())).toEqual([
      ...['R16 0x404=0x1400', 'W16 0x404=0x1401', 'R16 0x404=0x1401', 'W16 0x404=0x1', 'W16 0x400=0x100'],
      ...[...GPES_OFF, '_PSW 0', '_DSW 0 0 0'],
      ...['_SST 2', 'W16 0x402=0x20', 'W8 0x422=0x2', 'W8 0x423=0x0'],
      ...['_WAK 3', 'W16 0x400=0x8000', 'W16 0x400=0x100', 'W16 0x400=0x200', '_SST 1', '_TTS 0'],
    ]);
    expect([acpi.sleepState, acpi.events.list().some(({ armed }) => armed)]).toEqual([0, false]);
  });

  it('gives PM1a and PM1b their own types, also from one packed integer', () => {
    const { acpi, during } = onChipset(fadt({ pm1bControl: 0x504 }));
    const lines = during(() => acpi.sleep(4));
    expect(methodsOf(lines)).toEqual(['_TTS 4', '_PTS 4', '_SST 4']);
    expect(lines.slice(-4)).toEqual([
      'W16 0x404=0x801',
      'W16 0x504=0x400',
      'W16 0x404=0x2801',
      'W16 0x504=0x2400',
    ]);
  });

  it('uses the sleep registers of a hardware-reduced machine', () => {
    const { acpi, during } = onChipset(
      fadtWith(1 << 20, [
        [244, 1, 0x600n],
        [256, 1, 0x601n],
      ]),
    );
    expect(during(() => acpi.sleep(3))).toEqual([
      '_TTS 3',
      '_PTS 3',
      '_SST 3',
      'W8 0x601=0x80',
      'W8 0x600=0x34',
    ]);
    expect(during(() => acpi.wake())).toEqual([
      'W8 0x600=0x20',
      '_SST 2',
      '_WAK 3',
      'W8 0x601=0x80',
      '_SST 1',
      '_TTS 0',
    ]);
  });

  it('does not wake from S5, but a snapshot goes back', () => {
    const { acpi } = new Rig().boot(DSDT, fadt());
    const before = acpi.snapshot();
    acpi.sleep(5);
    expect(acpi.hardware.read({ space: Space.SystemIO, address: 0x405 })).toBe(0x3cn);
    expect(() => acpi.wake()).toThrow('does not wake from S5');
    acpi.restore(before);
    expect(acpi.sleepState).toBe(0);
  });

  it('refuses before the firmware hears of it', () => {
    const { acpi, during } = onChipset();
    const lines = during(() => {
      expect(() => acpi.sleep(1)).toThrow('the machine has no S1');
      expect(codeOf(() => acpi.sleep(6))).toBe('AE_BAD_PARAMETER');
      expect(() => acpi.sleep(4, { wakeDevices: ['\\LID'] })).toThrow('its _PRW goes down to S3');
      expect(() => acpi.sleep(3, { wakeDevices: ['\\_SB'] })).toThrow('no usable _PRW');
      expect(() => acpi.wake()).toThrow('not asleep');
      expect(() => acpi.resetSystem()).toThrow('no reset register');
    });
    expect(lines).toEqual([]);
  });

  it('runs the methods, and writes no register, without a FADT', () => {
    const rig = new Rig();
    rig.installChipset();
    const { acpi } = rig.boot(DSDT);
    const called = (action) => rig.during(action).map((line) => line.split(' ')[0]);
    expect(called(() => acpi.sleep(3, { wakeDevices: ['\\LID'] }))).toEqual(['_TTS', '_PSW', '_PTS', '_SST']);
    expect(acpi.sleepState).toBe(3);
    expect(called(() => acpi.wake())).toEqual(['_PSW', '_SST', '_WAK', '_SST', '_TTS']);
  });

  it('names the setting that a missing state depends on', () => {
    const dsdt = table([region('NVS', 0, 0x1000, 1), field('NVS', [['SS3', 8]]), ifThen('SS3', STATES)]);
    expect(() => onChipset(fadt(), dsdt).acpi.sleep(3)).toThrow(
      'the real machine may have S3, so give \\SS3 with a preset',
    );
    const { acpi } = new Rig({ presets: { '\\SS3': 1 } }).boot(dsdt, fadt());
    acpi.sleep(3);
    expect(acpi.sleepState).toBe(3);
  });

  it('reports the same writes on simulated registers as real ones get', () => {
    const { acpi, during } = onChipset();
    const cycle = (machine) => [machine.sleep(3, { wakeDevices: ['\\LID'] }), machine.wake()];
    const simulated = new Rig().boot(DSDT, fadt({ smiCommand: 0xb2, acpiEnable: 0xa0 })).acpi;
    const heard = [];
    simulated.events.onRegisterAccess(({ write, width, address, value }) =>
      heard.push(`${write ? 'W' : 'R'}${width} ${hex(address)}=${hex(value)}`),
    );
    cycle(simulated);
    expect(heard).toEqual(during(() => cycle(acpi)).filter((line) => /^[RW]\d/.test(line)));
  });

  it.each([
    [op('Mod', 1, 0), ['diagnostic AE_AML_DIVIDE_BY_ZERO']],
    [op('Increment', 'NONE'), ['diagnostic AE_NOT_FOUND', '_SST 3']],
  ])('sleeps after a failing _PTS, with _SST only if a name was missing (%#)', (fault, calls) => {
    const dsdt = table([...STATES, method('_PTS', 1, fault), scope('\\_SI', [told('_SST')])]);
    const { acpi, during } = onChipset(fadt(), dsdt);
    const lines = during(() => acpi.sleep(3));
    expect([methodsOf(lines), lines.at(-1)]).toEqual([calls, 'W16 0x404=0x3401']);
  });

  it.each(['power-button', 'sleep-button'])(
    'keeps the %s enabled, and forgets its waking press',
    (button) => {
      const { acpi, ports } = onChipset();
      const bit = button === 'power-button' ? 0x100 : 0x200;
      acpi.events.on(button, () => undefined);
      acpi.events.enable(button);
      acpi.sleep(3);
      expect(ports.get(0x402)).toBe(0x20 | bit);
      ports.set(0x400, 0x8000 | bit);
      acpi.wake();
      expect([ports.get(0x402), acpi.events.handleSci()]).toEqual([0x20 | bit, []]);
    },
  );

  it('asks the firmware for ACPI mode after S4', () => {
    const { acpi, ports, during } = onChipset();
    acpi.sleep(4);
    ports.set(0x404, 0);
    expect(during(() => acpi.wake()).slice(0, 2)).toEqual(['R16 0x404=0x0', 'W8 0xB2=0xA0']);
  });

  it('waits for asynchronous registers, and wakes after a sleep that failed', async () => {
    const rig = new Rig().boot(DSDT, fadt());
    const { acpi } = rig;
    acpi.regions.install(Space.SystemIO, {
      read: async () => 1,
      write: async ({ value }) => {
        if (value === 0x3401n) throw new Error('no power');
      },
    });
    const sleeping = acpi.sleepAsync(3);
    await expect(acpi.wakeAsync()).rejects.toThrow('already changing');
    await expect(sleeping).rejects.toThrow('no power');
    await acpi.wakeAsync();
    expect(
      rig
        .take()
        .map((line) => line.slice(0, 4))
        .join(' '),
    ).toBe('_TTS _PTS _SST _SST _WAK _SST _TTS');
  });
});

describe('reset', () => {
  it('writes the value to a port', () => {
    const { acpi, during } = onChipset(fadtWith(1 << 10, [[116, 1, 0xcf9n]], { 128: 6 }));
    expect(during(() => acpi.resetSystem())).toEqual(['W8 0xCF9=0x6']);
  });

  it('finds a register in PCI configuration space', async () => {
    const { acpi } = onChipset(fadtWith(1 << 10, [[116, 2, 0x1f_0003_0044n]], { 128: 6 }));
    const writes = [];
    acpi.regions.install(Space.PCI_Config, {
      read: () => 0,
      write: async ({ pci, address, value }) => void writes.push([pci, address, value]),
    });
    await acpi.resetSystemAsync();
    expect(writes).toEqual([[{ segment: 0, bus: 0, device: 0x1f, function: 3 }, 0x44n, 6n]]);
  });
});
