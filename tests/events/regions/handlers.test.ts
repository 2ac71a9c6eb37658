import { describe, expect, it } from 'vitest';
import { Space } from '../../../src/index.js';
import { buffer, device, field, method, name, region, ret, scope, string, table } from '../../support/aml.js';
import { failure } from '../../support/tables.js';
import { codeOf, gate, reg, Rig, say, settle, ssdt } from '../rig.js';

const EC = Space.EmbeddedControl;
const ecRegion = (offset = 0) => [region('RAM', 'EmbeddedControl', offset, 4), field('RAM', [['VAL', 8]])];
const NESTED = table([
  device('OUT', ecRegion(0), device('IN', ecRegion(0x10))),
  device('FAR', ecRegion(0x20)),
]);
const CONTROLLER = table(device('EC', ecRegion(), reg('EC')));

describe('changes of handler that overlap', () => {
  /** The `_REG (0)` of its region waits for the handler until `slow` opens. */
  function withSlowReg(scope: string) {
    const rig = new Rig().boot(table(device('EC', ecRegion(), method('_REG', 2, ret('VAL')))));
    const { regions } = rig.acpi;
    const slow = gate<number>();
    let waits = false;
    regions.install(EC, { read: () => (waits ? slow.promise : 0) }, { scope });
    waits = true;
    return { acpi: rig.acpi, regions, slow };
  }

  it('remove a handler although one for another space came meanwhile', async () => {
    const { acpi, regions, slow } = withSlowReg('EC');
    const removal = regions.removeAsync(EC, { scope: 'EC' });
    regions.install(Space.SystemCMOS, { read: () => 0 }, { scope: 'EC' });
    slow.open(7);
    await removal;
    expect(await acpi.evaluateAsync('EC.VAL')).toBe(0n);
  });

  it('do not replace a handler that came meanwhile', async () => {
    const { acpi, regions, slow } = withSlowReg('\\');
    const late = regions.installAsync(EC, { read: () => 1 }, { scope: 'EC' });
    regions.install(EC, { read: () => 2 }, { scope: 'EC' });
    slow.open(7);
    await expect(late).rejects.toThrow('AE_ALREADY_EXISTS');
    expect(acpi.evaluate('EC.VAL')).toBe(2n);
  });

  it('do not take the default away in place of a handler that went meanwhile', async () => {
    const { acpi, regions, slow } = withSlowReg('\\');
    const late = regions.removeAsync(EC);
    regions.remove(EC);
    slow.open(7);
    await expect(late).rejects.toThrow('AE_NOT_EXIST');
    expect(acpi.evaluate('EC.VAL')).toBe(0n);
  });
});

describe('handlers', () => {
  it('are refused where no region can be, and may serve one region alone', () => {
    const { acpi } = new Rig().boot(NESTED);
    const install = (scope: string) => acpi.regions.install(EC, { read: () => 9 }, { scope });
    expect(failure(() => install('FAR.VAL'))).toBe(
      'AE_BAD_PARAMETER: \\FAR.VAL is not a region and cannot contain one, so a handler there would serve nothing',
    );
    install('OUT.RAM');
    expect([acpi.evaluate('OUT.VAL'), acpi.evaluate('OUT.IN.VAL')]).toEqual([9n, 0n]);
  });

  it('serve a region from the nearest scope up the tree, with a context for each region', () => {
    const rig = new Rig().boot(NESTED);
    rig.acpi.regions.install(EC, rig.handler('root'));
    rig.acpi.regions.install(EC, rig.handler('out'), { scope: 'OUT' });
    rig.acpi.write('OUT.IN.VAL', 7);
    for (const path of ['OUT.VAL', 'FAR.VAL', 'OUT.IN.VAL']) rig.acpi.evaluate(path);
    expect(rig.take()).toEqual([
      'out activate \\OUT.IN.RAM 0x10 4',
      'out#1 W8 EmbeddedControl 0x10=0x7',
      'out activate \\OUT.RAM 0x0 4',
      'out#2 R8 EmbeddedControl 0x0=0x0',
      'root activate \\FAR.RAM 0x20 4',
      'root#1 R8 EmbeddedControl 0x20=0x0',
      'out#1 R8 EmbeddedControl 0x10=0x7',
    ]);
  });

  it('take over, and give back, only the regions that they are nearest to', () => {
    const rig = new Rig().boot(NESTED);
    const { regions } = rig.acpi;
    const touch = () => ['OUT.VAL', 'OUT.IN.VAL'].forEach((path) => rig.acpi.evaluate(path));
    regions.install(EC, rig.handler('root'));
    touch();
    expect(rig.during(() => regions.install(EC, rig.handler('in'), { scope: 'OUT.IN' }))).toEqual([
      'root#2 deactivate \\OUT.IN.RAM',
    ]);
    touch();
    expect(rig.during(() => regions.remove(EC))).toEqual(['root#1 deactivate \\OUT.RAM']);
    expect(rig.during(touch)).toEqual(['in#1 R8 EmbeddedControl 0x10=0x0']);
    expect(rig.during(() => regions.remove(EC, { scope: 'OUT.IN' }))).toEqual([
      'in#1 deactivate \\OUT.IN.RAM',
    ]);
  });

  it('serve module-level code', () => {
    const rig = new Rig();
    rig.acpi.regions.install(EC, rig.handler('ec'));
    expect(rig.load(table([ecRegion(), say('read', 'VAL')])).take()).toEqual([
      'ec activate \\RAM 0x0 4',
      'ec#1 R8 EmbeddedControl 0x0=0x0',
      'read 0x0',
    ]);
  });

  it("deactivate a method's region when the method ends", () => {
    const rig = new Rig().boot(table(method('MAIN', 0, ecRegion(), ret('VAL'))));
    rig.acpi.regions.install(EC, rig.handler('ec'));
    expect(rig.during(() => rig.acpi.evaluate('MAIN'))).toEqual([
      'ec activate \\MAIN.RAM 0x0 4',
      'ec#1 R8 EmbeddedControl 0x0=0x0',
      'ec#1 deactivate \\MAIN.RAM',
    ]);
  });

  it('are AE_NOT_EXIST when there is none', () => {
    const bare = new Rig({ simulate: false }).boot(CONTROLLER);
    expect(bare.take()).toEqual([]);
    const removed = new Rig().boot(CONTROLLER);
    removed.acpi.regions.remove(EC);
    for (const { acpi } of [bare, removed]) {
      expect(failure(() => acpi.evaluate('EC.VAL'))).toBe(
        'AE_NOT_EXIST: no EmbeddedControl handler serves \\EC.RAM',
      );
      expect(codeOf(() => acpi.regions.remove(EC))).toBe('AE_NOT_EXIST');
    }
  });

  it('are one to a space and scope', () => {
    const rig = new Rig().boot(CONTROLLER);
    expect(codeOf(() => rig.acpi.regions.remove(EC, { scope: 'EC' }))).toBe('AE_NOT_EXIST');
    rig.acpi.regions.install(EC, rig.handler('a'));
    expect(codeOf(() => rig.acpi.regions.install(EC, rig.handler('b')))).toBe('AE_ALREADY_EXISTS');
  });

  it('have a read cut to its width, and must give an integer', () => {
    const { acpi } = new Rig().boot(CONTROLLER);
    const answers = [0x1234, -1, undefined, 1.5];
    acpi.regions.install(EC, { read: () => answers.shift() });
    expect([acpi.evaluate('EC.VAL'), acpi.evaluate('EC.VAL')]).toEqual([0x34n, 0xffn]);
    expect(failure(() => acpi.evaluate('EC.VAL'))).toMatch(/^AE_BAD_VALUE.*gave undefined/);
    expect(failure(() => acpi.evaluate('EC.VAL'))).toMatch(/^AE_BAD_VALUE.*gave 1.5/);
    expect(failure(() => acpi.write('EC.VAL', 1))).toMatch(/^AE_NOT_EXIST.*has no write method/);
  });

  it('are activated again after a failed activation, and a failed deactivation is a diagnostic', () => {
    const rig = new Rig().boot(NESTED);
    let ready = false;
    const fail = () => {
      throw new Error('no power');
    };
    rig.acpi.regions.install(EC, { activate: () => ready || fail(), deactivate: fail, read: () => 5 });
    expect(failure(() => rig.acpi.evaluate('FAR.VAL'))).toBe(
      'AE_ERROR: the EmbeddedControl handler of \\FAR.RAM failed: no power',
    );
    ready = true;
    expect(rig.acpi.evaluate('FAR.VAL')).toBe(5n);
    expect(rig.during(() => rig.acpi.regions.remove(EC))).toEqual(['diagnostic AE_ERROR']);
  });

  it('activate a region once for threads that come together', async () => {
    const rig = new Rig().boot(NESTED);
    const slow = gate<number>();
    rig.acpi.regions.install(EC, {
      ...rig.handler('ec'),
      activate: () => (rig.log.push('activate'), slow.promise),
    });
    const reads = [rig.acpi.evaluateAsync('FAR.VAL'), rig.acpi.evaluateAsync('FAR.VAL')];
    slow.open(9);
    await Promise.all(reads);
    expect(rig.take()).toEqual([
      'activate',
      'ec#9 R8 EmbeddedControl 0x20=0x0',
      'ec#9 R8 EmbeddedControl 0x20=0x0',
    ]);
  });

  it('undo an activation that was cancelled', async () => {
    const rig = new Rig().boot(NESTED);
    const slow = gate<number>();
    const abort = new AbortController();
    rig.acpi.regions.install(EC, { ...rig.handler('ec'), activate: () => slow.promise });
    const read = rig.acpi.evaluateAsync('FAR.VAL', { signal: abort.signal });
    abort.abort();
    await expect(read).rejects.toMatchObject({ code: 'AE_ABORT_METHOD' });
    slow.open(9);
    await settle();
    expect(rig.take()).toEqual(['ec#9 deactivate \\FAR.RAM']);
  });
});

describe('_REG', () => {
  it('has its place in the boot order', () => {
    const withRegion = (who: string, space) => device(who, region('RAM', space, 0, 1), reg(who));
    const rig = new Rig().boot(
      table([
        withRegion('OEM', 0x80),
        withRegion('EC', 'EmbeddedControl'),
        withRegion('MEM', 'SystemMemory'),
        withRegion('IO', 'SystemIO'),
        withRegion('PCI', 'PCI_Config'),
        device('DEV', method('_STA', 0, say('_STA'), ret(0xf)), method('_INI', 0, say('DEV._INI'))),
        scope('\\_SB', method('_INI', 0, say('_SB._INI'))),
        method('_INI', 0, say('_INI')),
      ]),
    );
    expect(rig.take()).toEqual([
      '_INI',
      '_SB._INI',
      'PCI._REG 0x2 0x1',
      '_STA',
      'DEV._INI',
      'EC._REG 0x3 0x1',
      'OEM._REG 0x80 0x1',
    ]);
  });

  it('runs on connect, and on disconnect while the handler still serves', () => {
    const rig = new Rig({ simulate: false }).boot(
      table(device('EC', ecRegion(), method('_REG', 2, say('_REG', 'VAL')))),
    );
    const read = ['ec#1 R8 EmbeddedControl 0x0=0x0', '_REG 0x0'];
    expect(rig.during(() => rig.acpi.regions.install(EC, rig.handler('ec')))).toEqual([
      'ec activate \\EC.RAM 0x0 4',
      ...read,
    ]);
    expect(rig.during(() => rig.acpi.regions.remove(EC))).toEqual([...read, 'ec#1 deactivate \\EC.RAM']);
  });

  it('runs for both sides of a change of handler', () => {
    const rig = new Rig().boot(CONTROLLER);
    const change = ['EC._REG 0x3 0x0', 'EC._REG 0x3 0x1'];
    expect(rig.during(() => rig.acpi.regions.install(EC, rig.handler('ec')))).toEqual(change);
    expect(rig.during(() => rig.acpi.regions.remove(EC))).toEqual(change);
  });

  it('can be a step of its own, and runs once', () => {
    const rig = new Rig({ simulate: false }).boot(CONTROLLER);
    const { regions } = rig.acpi;
    expect(rig.during(() => regions.runReg(EC))).toEqual([]);
    expect(rig.during(() => regions.install(EC, rig.handler('ec'), { runReg: false }))).toEqual([]);
    expect(rig.during(() => regions.runReg(EC, { scope: '_SB' }))).toEqual([]);
    expect(rig.during(() => regions.runReg(EC))).toEqual(['EC._REG 0x3 0x1']);
    expect(rig.during(() => regions.runReg(EC))).toEqual([]);
  });

  it('waits for initialize, unless it is asked for early', () => {
    for (const runReg of [undefined, true]) {
      const rig = new Rig().load(CONTROLLER);
      const early = rig.during(() => rig.acpi.regions.install(EC, rig.handler('ec'), { runReg }));
      const late = rig.during(() => rig.acpi.initialize());
      expect(runReg ? [early, late] : [late, early]).toEqual([['EC._REG 0x3 0x1'], []]);
    }
  });

  it('follows the load and unload of a table', () => {
    const rig = new Rig().boot(table([]));
    rig.acpi.regions.install(EC, rig.handler('ec'));
    expect(rig.during(() => rig.acpi.tables.load(ssdt(device('EC', ecRegion(), reg('EC')))))).toEqual([
      'EC._REG 0x3 0x1',
    ]);
    rig.acpi.evaluate('EC.VAL');
    expect(rig.during(() => rig.acpi.tables.unload('SSDT'))).toEqual([
      'EC._REG 0x3 0x0',
      'ec#1 deactivate \\EC.RAM',
    ]);
  });

  it("runs for a method's region that has one beside it", () => {
    const rig = new Rig().boot(table(method('MAIN', 0, reg('MAIN'), ecRegion(), say('end'))));
    expect(rig.during(() => rig.acpi.evaluate('MAIN'))).toEqual(['MAIN._REG 0x3 0x1', 'end']);
  });

  it('becomes a diagnostic when it fails', () => {
    const rig = new Rig().boot(
      table([device('BAD', ecRegion(), method('_REG', 2, ret('NONE'))), device('EC', ecRegion(), reg('EC'))]),
    );
    expect(rig.take()).toEqual(['diagnostic AE_NOT_FOUND', 'EC._REG 0x3 0x1']);
  });

  describe.each([
    { kind: 'an EC', space: EC, mark: name('_HID', string('PNP0C09')) },
    { kind: 'a GPIO controller', space: Space.GeneralPurposeIO, mark: name('_AEI', buffer([0x79, 0])) },
  ])('of $kind without a region', ({ space, mark }) => {
    const dsdt = table([device('DEV', mark, reg('DEV')), device('ELSE', reg('ELSE'))]);
    const told = (state: number, who = 'DEV') => [`${who}._REG 0x${space} 0x${state}`];

    it('does not run on simulated hardware, except on request', () => {
      const rig = new Rig().boot(dsdt);
      expect(rig.take()).toEqual([]);
      expect(rig.during(() => rig.acpi.regions.runReg(space))).toEqual(told(1));
    });

    it("runs for the host's handler, and not for the default that follows it", () => {
      const rig = new Rig();
      rig.acpi.regions.install(space, rig.handler('own'));
      expect(rig.boot(dsdt).take()).toEqual(told(1));
      expect(rig.during(() => rig.acpi.regions.remove(space))).toEqual(told(0));
    });

    it('runs for any device that the handler is installed on', () => {
      const rig = new Rig().boot(dsdt);
      expect(
        rig.during(() => rig.acpi.regions.install(space, rig.handler('own'), { scope: 'ELSE' })),
      ).toEqual(told(1, 'ELSE'));
    });
  });
});

describe('_INI', () => {
  it.each([
    [0x1, ['DEV', 'KID']],
    [0x8, ['KID']],
    [0x0, []],
  ])('under a _STA of %d runs for %j', (status, expected) => {
    const ini = (who: string) => method('_INI', 0, say(who));
    expect(
      new Rig()
        .boot(table(device('DEV', name('_STA', status), ini('DEV'), device('KID', ini('KID')))))
        .take(),
    ).toEqual(expected);
  });
});
