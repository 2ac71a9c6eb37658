import { describe, expect, it } from 'vitest';
import { Space } from '../../../src/index.js';
import {
  arg,
  device,
  method,
  name,
  op,
  pkg,
  ret,
  scope,
  string,
  table,
  type Term,
} from '../../support/aml.js';
import { failure } from '../../support/tables.js';
import { codeOf, fadt, gate, Rig, say, settle, ssdt } from '../rig.js';

const saying = (...names: string[]) => names.map((who) => method(who, 0, say(who)));
const gpes = (...body: Term[]) => scope('\\_GPE', body);
const DSDT = table(gpes(saying('_L01', '_E02', '_L09')));

function onChipset(dsdt = DSDT, fields = {}) {
  const rig = new Rig();
  const ports = rig.installChipset();
  rig.boot(dsdt, fadt(fields));
  return { rig, ports, events: rig.acpi.events };
}

describe('initialisation', () => {
  it('enters ACPI mode, clears each status, and enables the GPEs that have a method', () => {
    const { rig } = onChipset(DSDT, { smiCommand: 0xb2, acpiEnable: 0xa0 });
    expect(rig.take()).toEqual([
      ...['R16 0x404=0x0', 'W8 0xB2=0xA0'],
      ...['W16 0x402=0x20', 'W16 0x400=0xFFFF'],
      ...['W8 0x422=0x0', 'W8 0x420=0xFF', 'W8 0x423=0x0', 'W8 0x421=0xFF'],
      ...['W8 0x422=0x6', 'W8 0x423=0x2'],
    ]);
  });

  it('does not tell onAccess of those registers', () => {
    const rig = new Rig().watchAccesses().boot(DSDT, fadt());
    rig.acpi.raiseGpe(1);
    expect(rig.take()).toEqual(['_L01']);
    expect(rig.acpi.hardware.read({ space: Space.SystemIO, address: 0x422 })).toBe(6n);
  });

  it('uses a FADT that came after a handler, and enables a GPE whose method the handler replaces', () => {
    const rig = new Rig();
    const stop = rig.acpi.events.on(1, () => rig.log.push('handler'));
    rig.installChipset();
    rig.boot(DSDT, fadt());
    const around = (middle: string) => ['W8 0x422=0x4', middle, 'W8 0x420=0x2', 'W8 0x422=0x6'];
    expect(rig.during(() => rig.acpi.raiseGpe(1))).toEqual(around('handler'));
    stop();
    expect(rig.during(() => rig.acpi.raiseGpe(1))).toEqual(around('_L01'));
  });

  it('knows every method although the registers have no handler yet', () => {
    const rig = new Rig({ simulate: false }).boot(DSDT, fadt());
    expect(rig.take()).toEqual(['diagnostic AE_NOT_EXIST', 'diagnostic AE_NOT_EXIST']);
    rig.installChipset();
    expect(rig.during(() => rig.acpi.raiseGpe(9))).toEqual([
      'W8 0x423=0x0',
      '_L09',
      'W8 0x421=0x2',
      'W8 0x423=0x2',
    ]);
  });
});

describe('GPEs', () => {
  it('clear a level after the method and an edge before it, and are masked meanwhile', () => {
    const { rig, ports, events } = onChipset();
    ports.set(0x420, 0b1110);
    expect(rig.during(() => expect(events.handleSci()).toEqual([1, 2]))).toEqual([
      ...['R16 0x400=0x0', 'R8 0x420=0xE'],
      ...['W8 0x422=0x4', '_L01', 'W8 0x420=0x2', 'W8 0x422=0x6'],
      ...['W8 0x422=0x2', 'W8 0x420=0x4', '_E02', 'W8 0x422=0x6'],
      'R8 0x421=0x0',
    ]);
    expect([events.handleSci(), events.isPending(1), events.isPending(3)]).toEqual([[], false, true]);
  });

  it('count from the base in the second block, which may be in memory', () => {
    const rig = new Rig();
    rig.installChipset();
    rig.boot(
      table(gpes(saying('_E21'))),
      fadt({ gpe1: 0x440, gpe1Length: 2, gpe1Base: 0x20, xGpe0Space: 0, xGpe0: 0x9000 }),
    );
    expect(rig.during(() => rig.acpi.raiseGpe(0x21))).toEqual([
      'W8 0x441=0x0',
      'W8 0x440=0x2',
      '_E21',
      'W8 0x441=0x2',
    ]);
    rig.acpi.events.enable(9);
    expect(rig.acpi.hardware.read({ space: Space.SystemMemory, address: 0x9003 })).toBe(2n);
    expect(failure(() => rig.acpi.raiseGpe(0x10))).toBe(
      'AE_NOT_EXIST: GPE 0x10 does not exist: the machine has GPEs 0x00 to 0x0F and 0x20 to 0x27',
    );
  });

  it.each([
    ['without a FADT', [DSDT]],
    ['on simulated registers', [DSDT, fadt()]],
  ])('stay pending while disabled, %s', (_, tables) => {
    const rig = new Rig({ fill: 0xff }).boot(...tables);
    const { events } = rig.acpi;
    events.disable(1);
    expect([events.isPending(1), events.raise(1), events.isPending(1), events.handleSci()]).toEqual([
      false,
      false,
      true,
      [],
    ]);
    events.enable(1);
    expect([events.handleSci(), events.isPending(1), rig.take()]).toEqual([[1], false, ['_L01']]);
  });

  it('do not exist on a hardware-reduced machine', () => {
    const { rig } = onChipset(DSDT, { flags: 1 << 20 });
    expect(rig.take()).toEqual([]);
    for (const source of [1, 'power-button'] as const)
      expect(failure(() => rig.acpi.events.raise(source))).toMatch(/^AE_NOT_EXIST.*hardware-reduced/);
  });

  it("run the host's handler with its own trigger", () => {
    const { rig, events } = onChipset();
    events.on(3, (source) => rig.log.push(`handler ${source}`), { trigger: 'level' });
    expect(codeOf(() => events.on(3, () => undefined))).toBe('AE_ALREADY_EXISTS');
    expect(rig.during(() => events.enable(3))).toEqual(['W8 0x422=0xE']);
    expect(rig.during(() => events.raise(3))).toEqual([
      'W8 0x422=0x6',
      'handler 3',
      'W8 0x420=0x8',
      'W8 0x422=0xE',
    ]);
    expect(events.list().map(({ source }) => source)).toEqual(['global-lock', 1, 2, 3, 9]);
    expect(events.list()[3]).toEqual({
      source: 3,
      enabled: true,
      armed: false,
      trigger: 'level',
      method: undefined,
      hasHandler: true,
      wakeDevices: [],
      count: 1,
    });
  });

  it('are disabled when nothing handles them', () => {
    const { rig, events } = onChipset();
    events.enable(3);
    expect(rig.during(() => events.raise(3))).toEqual([
      'W8 0x422=0x6',
      'W8 0x420=0x8',
      'diagnostic AE_NO_HANDLER',
      'W8 0x422=0x6',
    ]);
  });

  it('are cleared and enabled again after a method that fails', () => {
    const { rig, ports, events } = onChipset(table(gpes(method('_L01', 0, ret('NONE')))));
    const steps = ['W8 0x422=0x0', 'W8 0x420=0x2', 'W8 0x422=0x2'];
    expect(rig.during(() => expect(codeOf(() => events.raise(1))).toBe('AE_NOT_FOUND'))).toEqual(steps);
    ports.set(0x420, 2);
    expect(rig.during(() => events.handleSci())).toEqual([
      'R16 0x400=0x0',
      'R8 0x420=0x2',
      ...steps,
      'diagnostic AE_NOT_FOUND',
    ]);
  });

  it('are not handled once an earlier handler of the same SCI has disabled them', () => {
    const { ports, events } = onChipset();
    events.on(1, () => events.disable(2));
    ports.set(0x420, 0b110);
    expect([events.handleSci(), events.isPending(2)]).toEqual([[1], true]);
  });

  it('are handled once when two SCIs overlap', async () => {
    const { ports, events } = onChipset();
    const slow = gate();
    events.on(1, () => slow.promise);
    ports.set(0x420, 0b110);
    const first = events.handleSciAsync();
    expect(await events.handleSciAsync()).toEqual([2]);
    slow.open();
    expect(await first).toEqual([1]);
  });

  it('stay masked until a promise settles, and then run again if they fired meanwhile', async () => {
    const { rig, events } = onChipset();
    const slow = gate();
    events.on(2, () => (rig.log.push('handler'), slow.promise));
    rig.take();
    const first = events.raiseAsync(2);
    await Promise.all([events.raiseAsync(2), events.raiseAsync(2), settle()]);
    expect(rig.take()).toEqual(['W8 0x422=0x2', 'W8 0x420=0x4', 'handler']);
    slow.open();
    await first;
    expect(rig.take()).toEqual(['W8 0x420=0x4', 'handler', 'W8 0x422=0x6']);
  });

  it.each(['level', 'edge'] as const)('end when a %s handler keeps raising its own', async (trigger) => {
    const { events } = new Rig({ limits: { callDepth: 8 } }).boot(DSDT).acpi;
    let rounds = 0;
    const stop = events.on(1, () => ++rounds < 100 && events.raise(1), { trigger });
    const message =
      'AE_AML_METHOD_LIMIT: GPE 0x01 is raised again each time it is handled; limits.callDepth is 8';
    expect([failure(() => events.raise(1)), rounds]).toEqual([message, 8]);
    await expect(events.raiseAsync(1)).rejects.toThrow(message);
    stop();
    expect(events.raise(1)).toBe(true);
  });

  it('end when the Notify of their method keeps raising them', () => {
    const { acpi } = new Rig().boot(
      table([device('DEV'), gpes(method('_E01', 0, op('Notify', '\\DEV', 0x80), op('Sleep', 1)))]),
    );
    let rounds = 0;
    acpi.onNotify(() => ++rounds < 1000 && acpi.raiseGpe(1));
    expect(failure(() => acpi.raiseGpe(1))).toContain('GPE 0x01 is raised again each time it is handled');
  });

  it('stay pending when they fire again and are then disabled', () => {
    const { events } = new Rig().boot(DSDT).acpi;
    let rounds = 0;
    events.on(2, () => ++rounds === 1 && [events.raise(2), events.disable(2)]);
    expect([events.raise(2), rounds, events.isPending(2)]).toEqual([true, 1, true]);
  });

  it('do not exist in a block that is too short for a status and an enable register', () => {
    const { events } = onChipset(DSDT, { gpe0Length: 1 });
    expect(failure(() => events.raise(1))).toBe(
      'AE_NOT_EXIST: GPE 0x01 does not exist: the FADT has no GPE block',
    );
  });

  it('follow the methods of a table that comes and goes', () => {
    const { rig } = onChipset();
    expect(rig.during(() => rig.acpi.tables.load(ssdt(gpes(saying('_L04')))))).toEqual(['W8 0x422=0x16']);
    expect(rig.during(() => rig.acpi.tables.unload('SSDT'))).toEqual(['W8 0x422=0x6']);
  });
});

describe('wake GPEs', () => {
  const lid = device('LID', name('_PRW', pkg(3, 4, 'PWR')));
  const power = op('PowerResource', 'PWR', 4, 0);

  it('come from _PRW', () => {
    const { rig, events } = onChipset(
      table([
        power,
        lid,
        device('BLK'),
        device('USB', name('_PRW', pkg(pkg('BLK', 1), 3))),
        device('BAD', name('_PRW', 1)),
      ]),
    );
    rig.take();
    expect(events.findWakeDevices()).toEqual([
      { path: '\\LID', gpe: 3, deepestState: 4, powerResources: ['\\PWR'] },
      { path: '\\USB', gpe: 1, block: '\\BLK', deepestState: 3, powerResources: [] },
    ]);
    expect(rig.take()).toEqual(['diagnostic AE_AML_OPERAND_TYPE']);
  });

  it('are alone enabled during sleep, and notify their devices', () => {
    const { rig, events } = onChipset(table([power, lid, gpes(saying('_L01'))]));
    events.findWakeDevices();
    events.arm(3);
    expect(rig.during(() => events.setSleeping(true))).toEqual(['W16 0x402=0x20', 'W8 0x422=0x8']);
    expect(events.raise(1)).toBe(false);
    expect(rig.during(() => events.raise(3))).toEqual([
      'W8 0x422=0x0',
      'W8 0x420=0x8',
      'W8 0x422=0x8',
      'notify \\LID 0x2',
    ]);
    expect(rig.during(() => events.setSleeping(false))).toEqual(['W16 0x402=0x20', 'W8 0x422=0x2']);
  });

  it('forget a device that was unloaded, and do not fire for ever with nothing to run', () => {
    const rig = new Rig().boot(table(power), ssdt(lid));
    const { events } = rig.acpi;
    events.findWakeDevices();
    events.arm(3);
    events.setSleeping(true);
    rig.acpi.tables.unload('SSDT');
    expect([events.raise(3), events.raise(3), rig.take()]).toEqual([
      true,
      false,
      ['diagnostic AE_NO_HANDLER'],
    ]);
  });
});

describe('fixed events', () => {
  it.each([
    ['timer', '0x1', '0x21'],
    ['power-button', '0x100', '0x120'],
    ['sleep-button', '0x200', '0x220'],
    ['rtc', '0x400', '0x420'],
  ] as const)('%s is bit %s', (source, bit, enabled) => {
    const { rig, ports, events } = onChipset(table([]));
    events.on(source, (fired) => rig.log.push(String(fired)));
    expect(rig.during(() => events.enable(source))).toEqual([`W16 0x402=${enabled}`]);
    ports.set(0x400, Number(bit));
    expect(rig.during(() => events.handleSci())).toEqual([`R16 0x400=${bit}`, `W16 0x400=${bit}`, source]);
  });

  it('treat PM1a and PM1b as one register, and are disabled when nothing handles them', () => {
    const { rig, ports, events } = onChipset(table([]), { pm1bEvent: 0x500 });
    events.enable('rtc');
    ports.set(0x500, 0x400);
    expect(rig.during(() => events.handleSci())).toEqual([
      ...['R16 0x400=0x0', 'R16 0x500=0x400', 'W16 0x400=0x400', 'W16 0x500=0x400'],
      ...['diagnostic AE_NO_HANDLER', 'W16 0x402=0x20', 'W16 0x502=0x20'],
    ]);
  });

  it("keep the global lock's event enabled when the host's handler goes", () => {
    const rig = new Rig();
    const { events } = rig.acpi;
    rig.load(table([]), fadt());
    const stop = events.on('global-lock', () => undefined);
    rig.acpi.initialize();
    stop();
    expect([events.raise('global-lock'), events.raise('global-lock'), rig.take()]).toEqual([true, true, []]);
  });
});

describe('the events of devices', () => {
  it('run _Qxx of an embedded controller', () => {
    const controller = (who: string, id: string) =>
      device(who, name('_HID', string(id)), method('_Q0A', 0, say(who)));
    const rig = new Rig().boot(
      table([controller('NOT', 'ACME0001'), controller('EC0', 'PNP0C09'), controller('EC1', 'PNP0C09')]),
    );
    const { events } = rig.acpi;
    expect([events.query(0x0a), events.query(0x0a, 'EC1'), events.query(0x0b)]).toEqual([true, true, false]);
    expect(rig.take()).toEqual(['EC0', 'EC1']);
  });

  it('run _Exx or _Lxx where there is one, and else _EVT', () => {
    const rig = new Rig().boot(
      table([device('GED', saying('_E05', '_L06'), method('_EVT', 1, say('_EVT', arg(0)))), device('MUTE')]),
    );
    for (const event of [5, 6, 7, 0x105]) rig.acpi.events.signal('GED', event);
    expect(rig.take()).toEqual(['_E05', '_L06', '_EVT 0x7', '_EVT 0x105']);
    expect(failure(() => rig.acpi.events.signal('MUTE', 5))).toBe(
      'AE_NOT_FOUND: \\MUTE has no _E05 or _L05 or _EVT',
    );
  });
});

describe('Notify', () => {
  const dsdt = table([
    device('ONE', name('VAL', 7)),
    device('TWO'),
    method('MAIN', 0, op('Notify', 'ONE', 0x80), op('Notify', 'TWO', 1), say('end')),
    method('FAIL', 0, op('Notify', 'ONE', 0x81), ret('NONE')),
  ]);

  it('is queued, and goes to global listeners and to those of the node', () => {
    const rig = new Rig().boot(dsdt);
    const stop = rig.acpi.onNotify('one', ({ path }) =>
      rig.log.push(`own ${rig.acpi.evaluate(`${path}.VAL`)}`),
    );
    expect(rig.during(() => rig.acpi.evaluate('MAIN'))).toEqual([
      'end',
      'notify \\ONE 0x80',
      'own 7',
      'notify \\TWO 0x1',
    ]);
    stop();
    expect(rig.during(() => rig.acpi.evaluate('MAIN'))).toEqual([
      'end',
      'notify \\ONE 0x80',
      'notify \\TWO 0x1',
    ]);
  });

  it('is delivered although the method fails', () => {
    const rig = new Rig().boot(dsdt);
    expect([codeOf(() => rig.acpi.evaluate('FAIL')), rig.take()]).toEqual([
      'AE_NOT_FOUND',
      ['notify \\ONE 0x81'],
    ]);
  });

  it('fails the evaluation when a listener throws, after the others have heard', () => {
    const rig = new Rig().boot(dsdt);
    rig.acpi.onNotify('ONE', () => {
      throw new Error('oops');
    });
    expect(failure(() => rig.acpi.evaluate('MAIN'))).toBe(
      'AE_ERROR: the Notify listener for \\ONE failed: oops',
    );
    expect(rig.take()).toEqual(['end', 'notify \\ONE 0x80', 'notify \\TWO 0x1']);
  });

  it('ends when a listener keeps causing it', () => {
    const { acpi } = new Rig().boot(dsdt);
    acpi.onNotify('TWO', () => acpi.evaluate('MAIN'));
    expect(failure(() => acpi.evaluate('MAIN'))).toMatch(/notifications keep causing each other/);
  });
});
