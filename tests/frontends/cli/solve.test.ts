import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { asl } from '../../support/asl.js';
import { CLI, folderWith, PLAIN_ENV, records, run } from './support.js';

const dsdt = asl`DefinitionBlock ("", "DSDT", 2, "TEST", "SOLVE", 1) {
  OperationRegion (NVS, SystemMemory, 0x1000, 8)
  Field (NVS, ByteAcc, NoLock, Preserve) { S3EN, 8, TPTY, 8, BUS, 8, MODE, 8, OSYS, 16 }
  Name (SS4, Zero)
  Name (COPY, Zero)
  If (S3EN == 5) { Name (_S3, Package () { 5, 0 }) }
  If (SS4) { Name (_S4, Package () { 6, 0 }) }
  Method (\_SB._INI) {
    OSYS = 2009
    If (_OSI ("Test's OS")) { OSYS = 2030 }
    COPY = MODE
  }
  Device (PAD) {
    Name (_HID, "XXXX0000")
    Method (_INI) { If (TPTY == 2) { _HID = "ELAN0001" } }
    Method (_STA) {
      If (TPTY == 2 && (BUS & 0x0C) == 4) { Return (0x0F) }
      Return (0)
    }
  }
  Device (NEW) {
    Name (_ADR, 0)
    Method (_STA) {
      If (OSYS == 2030) { If (COPY == 7) { Return (0x0F) } }
      Return (0)
    }
  }
  Device (OFF) {
    Name (_ADR, 1)
    Method (_STA) { Return (0) }
  }
  Method (PICK, 1) {
    If (Arg0 == 3) { Return ("it's three") }
    If (MODE == 9) { Return (1 / (MODE - 9)) }
    Return (0)
  }
}`;

function machine() {
  const cwd = folderWith({ 'my dsdt.aml': dsdt });
  const command = (name, args) => run([name, 'my dsdt.aml', ...args], { cwd });
  return {
    cwd,
    command,
    solve: (...args) => records(command('solve', [...args, '--json']).stdout),
    replay: ({ args }) => records(command('eval', [...args, '--json']).stdout).at(-1),
  };
}

const integer = (value) => ({ type: 'Integer', value });

describe('a witness replays through eval', () => {
  test.each([
    [['--exists', '_S3'], 'found', { type: 'Package' }],
    [['--exists', '_S4'], 'constant', { type: 'Package' }],
    [['--present', 'PAD'], 'found', integer('0xF')],
    [['-e', 'PAD._HID', '--gives', '"ELAN0001"'], 'found', { value: 'ELAN0001' }],
    [['--reach', 'PAD._STA'], 'found', integer('0x0')],
    [['--present', 'NEW', '--osi', "Test's OS"], 'found', integer('0xF')],
    [['--present', 'PAD', '--preset', 'bus=0x14', '--guess'], 'found', integer('0xF')],
    [['--present', 'PAD', '--mock', 'TPTY=2', '--fill', '0xFF'], 'found', integer('0xF')],
  ])('%j', (args, outcome, result) => {
    const { solve, replay } = machine();
    const [answer, ...others] = solve(...args);
    expect([answer.outcome, others]).toEqual([outcome, []]);
    expect(replay(answer.witness).result).toMatchObject(result);
  });

  test('--reach takes a line of the disassembly', () => {
    const { command, solve, replay } = machine();
    const line = command('disassemble', [])
      .stdout.split('\n')
      .findIndex((text) => text.includes('Return (0x0F)'));
    const [{ outcome, witness }] = solve('--reach', `DSDT:${line + 1}`);
    expect([outcome, replay(witness).result]).toEqual(['found', integer('0xF')]);
  });

  test('each case of --cover gives what eval gives', () => {
    const { solve, replay } = machine();
    const cases = solve('--cover', 'PICK');
    expect(cases.map(({ result, error }) => error?.code ?? result.value).sort()).toEqual([
      '0x0',
      'AE_AML_DIVIDE_BY_ZERO',
      "it's three",
    ]);
    for (const { witness, ...outcome } of cases) expect(replay(witness)).toMatchObject(outcome);
  });

  test('the printed command can be pasted into a shell', () => {
    const { cwd, command } = machine();
    const { stdout, status } = command('solve', ['--present', 'NEW', '--osi', "Test's OS"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/\\MODE = 0x7\n.*COPY == 0x07/)]);
    const line = /acpi-aml (eval .*)/.exec(stdout)[1];
    const pasted = ['-c', `"$0" "$1" ${line}`, process.execPath, CLI];
    expect(execFileSync('sh', pasted, { cwd, env: PLAIN_ENV, encoding: 'utf8' })).toBe('0xF\n');
  });

  test('the REPL gives its own changes to the witness', () => {
    const { cwd, replay } = machine();
    const input = `osi add "Test's OS"\nmock TPTY 1\ncd NEW\nsolve --present NEW\n`;
    const { witness } = records(run(['my dsdt.aml', '--json'], { cwd, input }).stdout).at(-1);
    expect(witness.args.slice(0, 4)).toEqual(['--osi', "Test's OS", '--mock', '\\TPTY=1']);
    expect(replay(witness).result).toEqual(integer('0xF'));
  });
});

test('a goal without a witness has a reason, and status 1', () => {
  const { command } = machine();
  for (const args of [['OFF'], ['PAD', '--preset', 'TPTY=1']]) {
    const { status, stdout } = command('solve', ['--present', ...args, '--json']);
    expect([status, ...records(stdout)]).toEqual([1, { outcome: 'impossible', reason: expect.any(String) }]);
  }
});

test.each([
  [[], 'give a goal'],
  [['--exists', '_S3', '--present', 'PAD'], '--exists cannot go with --present'],
  [['-e', 'PICK(1)'], '-e and --gives go together'],
  [['--exists', '_S3', '--gives', '1'], '-e and --gives go together'],
  [['--exists', '_S3', '--script', 'BUS=1,2'], '--script cannot go into a search'],
  [['--exists', '_S3', '--query', '1'], '--query cannot go into a search'],
  [['--exists', '_S3', '--trace'], '--trace cannot go into a search'],
])('%j is refused', (args, message) => {
  expect(machine().command('solve', args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a missing sleep state gives its condition once', () => {
  const { stderr } = run(['my dsdt.aml'], { cwd: machine().cwd, input: 'sleep 3\n' });
  expect(stderr.match(/S3EN == 0x05/g)).toHaveLength(1);
});

describe('devices', () => {
  const doubts = (stdout) => Object.fromEntries(records(stdout).map((one) => [one.path, one.dependsOn]));

  test('a status depends on the unknown fields that its run used, also through a copy', () => {
    const { command } = machine();
    expect(doubts(command('devices', ['--json']).stdout)).toEqual({ '\\PAD': ['\\BUS', '\\TPTY'] });
    const given = ['--json', '--osi', "Test's OS", '--preset', 'TPTY=2'];
    expect(doubts(command('devices', given).stdout)).toEqual({ '\\PAD': ['\\BUS'], '\\NEW': ['\\MODE'] });
  });

  test('the text marks such a status, and points to solve', () => {
    const { stdout } = machine().command('devices', []);
    expect(stdout).toMatch(/PAD .* absent\? +BUS, TPTY\n.*NEW .* absent\n/);
    expect(stdout).toContain('solve --present');
  });

  test('--id finds an ID that _INI sets under some setting', () => {
    const { command, replay } = machine();
    const [device, ...others] = records(command('devices', ['--id', 'elan0001', '--json']).stdout);
    expect([device.path, device.hid, others]).toEqual(['\\PAD', 'XXXX0000', []]);
    expect(replay(device.witness).result.value).toBe('ELAN0001');
    expect(command('devices', ['--id', 'ELAN0001']).stdout).toMatch(/PAD has the ID ELAN0001 .*TPTY = 0x2/);
  });
});
