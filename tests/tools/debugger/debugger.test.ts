import { describe, expect, test } from 'vitest';
import { Acpi, boot, Debugger, disassembleStatement, disassembleTable, Space } from '../../../src/index.js';
import { loadMachine } from '../../../src/testing/index.js';
import {
  arg,
  buffer,
  call,
  field,
  local,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  table,
  whileLoop,
} from '../../support/aml.js';
import { compiled } from '../../support/asl.js';

const code = table([
  region('PORT', 'SystemIO', 0x80, 2),
  field('PORT', [
    ['POST', 8],
    ['NEXT', 8],
  ]),
  name('CNT', 0),
  name('PKG', pkg(1, pkg(2))),
  name('BUF', buffer([1, 2])),
  op('CreateByteField', 'BUF', 1, 'BYT'),
  op('Mutex', 'MTX', 0),
  method('LEAF', 1, store(arg(0), 'POST'), op('Increment', 'CNT'), ret(op('Add', arg(0), 1, 0))),
  method(
    'MAIN',
    0,
    store(5, local(0)),
    store(call('LEAF', local(0)), local(1)),
    store(call('LEAF', 7), local(2)),
    ret(local(1)),
  ),
  method('FAIL', 0, store(9, local(3)), op('Divide', 1, 'CNT', 0, 0)),
  method(
    'OWN',
    0,
    region('MINE', 'SystemIO', 0x90, 1),
    field('MINE', [['BITS', 8]]),
    name('TMP', 1),
    store(3, 'BITS'),
    store(2, 'TMP'),
    op('BreakPoint'),
    ret('TMP'),
  ),
  method(
    'PART',
    0,
    store(4, op('Index', op('DerefOf', op('Index', 'PKG', 1, 0)), 0, 0)),
    store(5, 'BYT'),
    store(6, op('Index', 'BUF', 0, 0)),
  ),
  method('SPIN', 0, op('Acquire', 'MTX', 0xffff), whileLoop(1, op('Increment', 'CNT'))),
  method(
    'NAP',
    0,
    op('Acquire', 'MTX', 0xffff),
    op('Sleep', 10),
    op('Release', 'MTX'),
    op('Notify', '\\_SB', 1),
    ret(op('Timer')),
  ),
]);

function setUp(options?) {
  const acpi = boot(code, options);
  const debug = new Debugger(acpi);
  return {
    acpi,
    debug,
    run: (path, stopOnEntry = false) => debug.start(() => acpi.evaluateAsync(path), { stopOnEntry }),
    text: (stop) => disassembleStatement(acpi, stop.site),
    top: () => debug.threads()[0].frames[0],
  };
}

describe('stepping', () => {
  test('goes in, over and out, and back in the same ways', async () => {
    const { debug, run, text } = setUp();
    expect(text(await run('MAIN', true))).toBe('Local0 = 0x05');
    expect(text(await debug.step('over'))).toBe('Local1 = LEAF (Local0)');
    expect(text(await debug.step('in'))).toBe('POST = Arg0');
    expect(text(await debug.step('out'))).toBe('Local2 = LEAF (0x07)');
    expect(text(await debug.step('over'))).toBe('Return (Local1)');
    expect(text(await debug.stepBack('in'))).toMatch(/^Return \(+Arg0/);
    expect(text(await debug.stepBack('over'))).toBe('CNT++');
    expect(text(await debug.stepBack('out'))).toBe('Local2 = LEAF (0x07)');
    expect(text(await debug.stepBack('over'))).toBe('Local1 = LEAF (Local0)');
    expect(await debug.continueBack()).toMatchObject({ reason: 'entry' });
    expect(await debug.continue()).toEqual({ kind: 'finished', result: 6n, warnings: [] });
    expect(text(await debug.stepBack())).toBe('Return (Local1)');
  });

  test('goes from one method of the boot to the next, and through module-level code', async () => {
    const acpi = new Acpi();
    acpi.tables.install(
      table([name('CNT', 0), store(1, 'CNT'), op('Scope', '\\_SB', method('_INI', 0, store(2, 'CNT')))]),
    );
    const debug = new Debugger(acpi);
    debug.addBreakpoint({ kind: 'name', path: 'CNT', condition: 'Value == 1' });
    expect(await debug.start(() => acpi.loadTablesAsync().then(() => acpi.initializeAsync()))).toMatchObject({
      site: { path: '\\' },
    });
    expect(await debug.step('out')).toMatchObject({ site: { path: '\\_SB._INI' } });
    expect(await debug.backToWrite('CNT')).toMatchObject({
      reason: 'write',
      use: { value: 1n },
      warnings: [],
    });
    await debug.continue();
    expect(acpi.evaluate('CNT')).toBe(2n);
  });
});

describe('stepping through what the source does not show', () => {
  test('a Switch takes one step for each line', async () => {
    const acpi = loadMachine(
      compiled(`DefinitionBlock ("", "DSDT", 2, "", "", 1) {
        Method (PICK, 1, Serialized) { Switch (ToInteger (Arg0)) { Case (1) { Local0 = 1 } Case (2) { Local0 = 2 } } Return (Local0) } }`),
    );
    const { text, statements } = disassembleTable(acpi, 'DSDT');
    const debug = new Debugger(acpi);
    const lines = [];
    let at = await debug.start(() => acpi.evaluateAsync('PICK', 2), { stopOnEntry: true });
    for (; at.kind === 'stopped'; at = await debug.step()) {
      const { line } = statements.find(({ offset }) => offset === at.site.offset);
      lines.push(text.split('\n')[line - 1].trim());
    }
    expect(lines).toEqual([
      '{',
      'Switch (ToInteger (Arg0))',
      'Case (0x01)',
      'Case (0x02)',
      'Local0 = 0x02',
      '}',
      'Return (Local0)',
    ]);
  });

  test('an _ADR that an access runs has the accessing method as its caller', async () => {
    const card = [
      method('_ADR', 0, ret(0x20000)),
      region('CFG', 'PCI_Config', 0, 4),
      field('CFG', [['VID', 8]]),
      method('READ', 0, ret('VID')),
    ];
    const acpi = boot(
      table(op('Device', 'PCI0', name('_HID', op('String', 'PNP0A03')), op('Device', 'CARD', card))),
    );
    const debug = new Debugger(acpi);
    await debug.start(() => acpi.evaluateAsync('PCI0.CARD.READ'), { stopOnEntry: true });
    await debug.step('in');
    expect(debug.threads()[0].frames.map(({ site }) => site.path)).toEqual([
      '\\PCI0.CARD._ADR',
      '\\PCI0.CARD.READ',
    ]);
    expect(await debug.stepBack('out')).toMatchObject({ site: { path: '\\PCI0.CARD.READ' }, warnings: [] });
  });
});

describe('breakpoints', () => {
  async function hits(path, request) {
    const { debug, run, text } = setUp();
    debug.addBreakpoint(request);
    const found = [];
    for (let at = await run(path); at.kind === 'stopped'; at = await debug.continue()) found.push(text(at));
    return found;
  }

  test.each([
    ['MAIN', { kind: 'method', path: 'leaf' }, ['POST = Arg0', 'POST = Arg0']],
    [
      'MAIN',
      { kind: 'method', path: 'LEAF', condition: 'Arg0 == 7 && CNT == 1 && POST == 5' },
      ['POST = Arg0'],
    ],
    ['MAIN', { kind: 'name', path: 'CNT' }, ['CNT++', 'CNT++']],
    ['MAIN', { kind: 'name', path: 'POST', condition: 'Value > 5' }, ['POST = Arg0']],
    ['MAIN', { kind: 'name', path: 'POST', on: 'read' }, []],
    [
      'MAIN',
      { kind: 'address', space: Space.SystemIO, address: 0x7f, length: 2 },
      ['POST = Arg0', 'POST = Arg0'],
    ],
    ['MAIN', { kind: 'address', space: Space.SystemIO, address: 0x81 }, []],
    ['OWN', { kind: 'name', path: 'OWN.BITS' }, ['BITS = 0x03']],
    ['OWN', { kind: 'name', path: 'OWN.TMP', on: 'access' }, ['TMP = 0x02', 'Return (TMP)']],
    ['OWN', { kind: 'BreakPoint' }, ['BreakPoint']],
    ['PART', { kind: 'name', path: 'PKG' }, [expect.stringContaining('= 0x04')]],
    ['PART', { kind: 'name', path: 'BUF' }, ['BYT = 0x05', expect.stringContaining('= 0x06')]],
    ['FAIL', { kind: 'error', code: 'AE_NOT_FOUND' }, []],
  ])('%s with %o', async (path, request, expected) => expect(await hits(path, request)).toEqual(expected));

  test('one on a statement can be added in running code', async () => {
    const { debug, run, top } = setUp();
    await run('MAIN', true);
    await debug.step();
    const { site } = await debug.step('in');
    debug.addBreakpoint({ kind: 'statement', table: site.table, offset: site.offset });
    expect(await debug.continue()).toMatchObject({ site, reason: 'breakpoint' });
    expect(top().args()).toEqual([{ name: 'Arg0', type: 'Integer', value: 7n }]);
  });

  test('an error stops before the frames unwind', async () => {
    const { debug, run, top } = setUp();
    debug.addBreakpoint({ kind: 'error' });
    expect(await run('FAIL')).toMatchObject({ error: { code: 'AE_AML_DIVIDE_BY_ZERO' } });
    expect(top().evaluate('Local3')).toBe(9n);
    expect(await debug.continue()).toMatchObject({
      kind: 'failed',
      error: { code: 'AE_AML_DIVIDE_BY_ZERO' },
    });
  });

  test('a condition that fails stops, and says why', async () => {
    const { debug, run } = setUp();
    debug.addBreakpoint({ kind: 'method', path: 'LEAF', condition: 'Local4' });
    expect((await run('MAIN')).warnings).toEqual([
      'the condition of breakpoint 1 failed: Local4 is read before it is set',
    ]);
  });

  test.each([
    undefined,
    { kind: 'line' },
    { kind: 'method' },
    { kind: 'method', path: 'LEAF', condition: 'Arg0 = 1' },
    { kind: 'method', path: 'LEAF', condition: '('.repeat(9999) },
    { kind: 'name', path: 'CNT', on: 'change' },
    { kind: 'address', space: 1, address: -1n },
    { kind: 'address', space: 2, address: 0, pci: { bus: '1' } },
    { kind: 'address', space: 1, address: 0, pci: { bus: 1 } },
    { kind: 'error', code: Object.create(null) },
    { kind: 'statement', table: 1, offset: 1 },
    { kind: 'error', code: 'oops' },
  ])('bad request %# is refused', (request) =>
    expect(() => setUp().debug.addBreakpoint(request)).toThrow(/^AE_BAD_/),
  );
});

describe('frames', () => {
  test('looking makes no access and takes no time', async () => {
    const accesses = [];
    const { acpi, debug, run, top } = setUp({ onAccess: (access) => accesses.push(access) });
    debug.addBreakpoint({ kind: 'BreakPoint' });
    await run('OWN');
    const before = [acpi.now(), accesses.length];
    expect(
      top()
        .names()
        .map(({ name, value }) => [name, value]),
    ).toEqual([
      ['MINE', { path: '\\OWN.MINE' }],
      ['BITS', 3n],
      ['TMP', 2n],
    ]);
    top().set('BITS', 8);
    top().set('TMP', '10');
    expect(top().evaluate('BITS + TMP')).toBe(0x18n);
    expect([acpi.now(), accesses.length]).toEqual(before);
  });

  test.each([
    ['1 + 2 * 3 << 1', 14n],
    ['~0 == Ones', 2n ** 64n - 1n],
    ['0 && NONE', 0n],
    ['DerefOf (PKG [1]) [0] + SizeOf (BUF) + ^BYT', 6n],
    ['!("a" < "b") | 010 % 5', 3n],
  ])('%s', async (expression, value) => {
    const { run, top } = setUp();
    await run('MAIN', true);
    expect(top().evaluate(expression)).toBe(value);
  });

  test('going back repeats the changes before that place, and drops those after it', async () => {
    const { debug, run, top } = setUp();
    await run('MAIN', true);
    await debug.step();
    const stale = top();
    stale.set('Local0', 0x20);
    await debug.step();
    expect(() => stale.locals()).toThrow('the run has gone on');
    await debug.step();
    top().set('Local1', 0);
    await debug.stepBack();
    await debug.step();
    await debug.continue();
    await debug.stepBack();
    expect(await debug.continue()).toMatchObject({ result: 0x21n });
  });
});

describe('the machine', () => {
  test('all threads stop, and the clock with them', async () => {
    const both = (acpi) =>
      Promise.all([acpi.evaluateAsync('NAP'), acpi.evaluateAsync('NAP'), acpi.evaluateAsync('MAIN')]);
    const { acpi, debug } = setUp();
    debug.addBreakpoint({ kind: 'method', path: 'LEAF', condition: 'Arg0 == 7' });
    await debug.start(() => both(acpi));
    const time = acpi.now();
    await new Promise((resume) => setTimeout(resume, 5));
    expect(acpi.now()).toBe(time);
    expect(await debug.stepBack()).toMatchObject({ thread: 3, warnings: [] });
    expect(debug.threads().map(({ id, waitingFor }) => [id, waitingFor])).toEqual([
      [3, undefined],
      [1, 'time to pass'],
      [2, 'mutex \\MTX'],
    ]);
    await debug.continue();
    expect((await debug.continue()).result).toEqual(await both(boot(code)));
  });

  test('refuses synchronous calls while stopped, and is usable after a cancel', async () => {
    const { acpi, debug, run } = setUp();
    const moving = run('SPIN');
    debug.pause();
    expect(await moving).toMatchObject({ reason: 'pause' });
    await debug.step();
    expect(() => acpi.evaluate('CNT')).toThrow('stopped in the debugger');
    const spinning = debug.continue();
    await new Promise((resume) => setTimeout(resume));
    await debug.cancel();
    expect(await spinning).toMatchObject({ kind: 'failed', error: { code: 'AE_ABORT_METHOD' } });
    expect(acpi.evaluate('NAP')).toBeGreaterThan(0n);
    expect(await run('MAIN')).toMatchObject({ result: 6n });
  });

  test('stops with asynchronous handlers, and says that it cannot rewind them', async () => {
    const { acpi, debug, run, top } = setUp();
    acpi.regions.install(Space.SystemIO, { read: async () => 1, write: async () => undefined });
    debug.addBreakpoint({ kind: 'name', path: 'POST' });
    expect(await run('MAIN')).toMatchObject({ use: { value: 5n } });
    expect(top().variable('POST').unavailable).toBe('it is not in simulated storage');
    await debug.continue();
    expect(await debug.continueBack()).toMatchObject({
      use: { value: 5n },
      warnings: [expect.stringContaining("the host's SystemIO handler")],
    });
  });

  test('a replay is unheard by traces and mocks, and repeats the answers of exception listeners', async () => {
    const { acpi, debug, run } = setUp();
    const heard = [];
    acpi.trace((event) => heard.push(event), { statements: true });
    acpi.onException(() => (heard.push('exception'), 'resume'));
    const mock = acpi.mock('LEAF', 1);
    await debug.start(() => acpi.evaluateAsync('FAIL').then(() => acpi.evaluateAsync('MAIN')));
    const count = heard.length;
    expect(await debug.stepBack()).toMatchObject({ site: { path: '\\MAIN' }, warnings: [] });
    expect([heard.length, mock.calls.length]).toEqual([count, 2]);
    await debug.cancel();
    await run('MAIN');
    acpi.write('CNT', 1);
    await expect(debug.stepBack()).rejects.toThrow('has been used since');
  });

  test('a task that settles during a stop ends when the run goes on', async () => {
    const { acpi, debug, top } = setUp();
    let giveUp;
    const timeout = new Promise((settle) => (giveUp = settle));
    await debug.start(() => Promise.race([acpi.evaluateAsync('SPIN').catch(() => 0), timeout]), {
      stopOnEntry: true,
    });
    giveUp('late');
    await new Promise((resume) => setTimeout(resume));
    expect(top().evaluate('CNT')).toBe(0n);
    await debug.cancel();
    expect(acpi.evaluate('MAIN')).toBe(6n);
  });

  test('a real clock stands still during a stop', async () => {
    const { acpi, debug, run } = setUp({ clock: 'real' });
    await run('MAIN', true);
    const time = acpi.now();
    await new Promise((resume) => setTimeout(resume, 2));
    expect(acpi.now()).toBe(time);
    expect((await debug.stepBack()).warnings).toEqual([expect.stringContaining('the real clock')]);
  });

  test('says when a replay takes another course', async () => {
    const { acpi, debug } = setUp();
    let runs = 0;
    await debug.start(() => acpi.evaluateAsync(runs++ ? 'OWN' : 'MAIN'));
    expect((await debug.stepBack()).warnings).toEqual([expect.stringContaining('another course')]);
  });

  test('says that a synchronous call cannot stop', async () => {
    const { acpi, debug } = setUp();
    const outcome = await debug.start(() => acpi.evaluate('MAIN'), { stopOnEntry: true });
    expect(outcome).toMatchObject({ result: 6n, warnings: [expect.stringContaining('synchronous')] });
  });
});
