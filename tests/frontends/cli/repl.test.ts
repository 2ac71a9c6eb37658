import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { COMMANDS } from '../../../src/frontends/cli/repl/commands/index.js';
import { fadt } from '../../events/rig.js';
import {
  arg,
  call,
  device,
  method,
  name,
  op,
  pkg,
  ret,
  scope,
  store,
  string,
  table,
  whileLoop,
} from '../../support/aml.js';
import { CLI, folderWith, PLAIN_ENV, run } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'acpi-aml-repl-'));
afterAll(() => rmSync(folder, { recursive: true }));

function ssdt(file, body) {
  const path = join(folder, file);
  writeFileSync(path, table(body, { signature: 'SSDT', oemTableId: file.slice(0, 8) }));
  return path;
}

const started = store(string('started'), op('Debug'));
const EXTRA = ssdt('more names.aml', [
  name('LOAD', 7),
  name('TEXT', string('')),
  method('ECHO', 1, ret(arg(0))),
  method('SPIN', 0, started, whileLoop(1)),
  method('INNR', 0, ret(op('Add', 'GONE', 1, 0))),
  method('OUTR', 0, ret(call('INNR'))),
  scope('\\_GPE', method('_L18', 0, call('\\SPIN')), method('_L19', 0, call('\\OUTR'))),
]);
const ENDLESS = ssdt('endless.aml', [started, whileLoop(1)]);
const MACHINE = [join(dirname(CLI), 'sample'), EXTRA];
/** Only Ctrl-C may end an endless loop, however late it comes. */
const NO_LIMITS = ['loopTime', 'steps'].flatMap((limit) => [
  '--limit',
  `${limit}=${Number.MAX_SAFE_INTEGER}`,
]);

function script(lines, args = MACHINE, env = {}) {
  const { status, stdout, stderr } = run(args, { input: lines.join('\n'), env, cwd: folderWith() });
  return { status, stdout, stderr, lines: stdout.split('\n').slice(0, -1) };
}

const json = (lines) => script(lines, [...MACHINE, '--json']).lines.map((line) => JSON.parse(line));

describe('a script', () => {
  test('traces a suspend with its register writes', () => {
    const states = [name('_S3', pkg(5, 5)), name('_S5', pkg(7, 7)), method('_PTS', 1), method('_WAK', 1)];
    const laptop = folderWith({ 'dsdt.aml': table(states), 'facp.aml': fadt() });
    const { lines, status } = script(['trace', 'sleep S3', 'wake', 'trace off', 'sleep 5'], [laptop]);
    expect(lines.filter((line) => /^->|PM1a_CNT|^The machine/.test(line))).toEqual([
      '-> \\_PTS (0x3)',
      'write PM1a_CNT_BLK = 0x1400 (SystemIO 0x404, 16 bits)',
      'write PM1a_CNT_BLK = 0x3400 (SystemIO 0x404, 16 bits)',
      'The machine is in S3; "wake" wakes it',
      'write PM1a_CNT_BLK = 0x1401 (SystemIO 0x404, 16 bits)',
      '-> \\_WAK (0x3)',
      'The machine is awake',
      'The machine is in S5; "reboot" starts it again',
    ]);
    expect(status).toBe(0);
  });

  test('finds names from the current scope, in any letter case', () => {
    const lines = [
      'cd _sb.bat0',
      'dcap',
      '^ec0.ecok',
      'osys',
      '\\_tz.c2dk (1)',
      'cd ..',
      'BAT0.LCAP',
      'cd',
      'LOAD',
    ];
    expect(script(lines)).toMatchObject({
      status: 0,
      lines: ['0xC350', '0x1', '0x7DF', '0xAB6', '0x9C4', '0x7'],
    });
  });

  test('writes values, and the value of another name', () => {
    const lines = ['cd _SB.EC0', 'temp = 300', '\\_TZ.TZ0._TMP', 'TEMP=^BAT0.LCAP', 'TEMP'];
    expect(script(lines).lines).toEqual(['0xBB8', '0x9C4']);
  });

  test('reaches a name that equals a command', () => {
    expect(script(['LOAD', 'load = 8', '\\load', 'load ()']).lines).toEqual(['0x7', '0x8', '0x8']);
  });

  test('skips comments, but not within strings, and takes CRLF', () => {
    const lines = ['# one\r', '\r', '  // two', 'TEXT = "a # \\" // b" # three\r', 'TEXT // four'];
    expect(script(lines)).toMatchObject({ status: 0, lines: ['"a # \\" // b"'] });
  });

  test('says what a device is and holds', () => {
    expect(script(['_SB.LID0']).stdout).toMatch(
      /^\\_SB.LID0 +Device\n +_HID +Integer .*PNP0C0D.*\n +_LID +Method/,
    );
  });

  test('describes an object that has no value', () => {
    expect(script(['_SB.EC0.ERAM']).stdout).toContain('EmbeddedControl 0x0, 256 bytes');
  });

  test('takes ? and quit', () => {
    expect(script(['? cd', 'quit', 'NONE'])).toMatchObject({ status: 0, stdout: script(['help cd']).stdout });
  });

  test('keeps every line, in order', () => {
    const numbers = Array.from({ length: 10_000 }, (_, index) => index);
    expect(script(numbers.map((number) => `ECHO (${number})`)).lines.map(Number)).toEqual(numbers);
  });

  test('goes on after a failure, and shows the call chain and the line', () => {
    const { status, lines, stderr } = script(['OUTR', 'LOAD']);
    expect({ status, lines }).toEqual({ status: 1, lines: ['0x7'] });
    expect(stderr).toMatch(/AE_NOT_FOUND[^]*\\INNR[^]*GONE \+ [^]*\\OUTR[^]*on line 1: OUTR/);
  });

  test('prints the lines of eval with --json', () => {
    expect(json(['LOAD = 1', 'LOAD', 'NONE'])).toEqual([
      { expression: 'LOAD = 1', result: null },
      { expression: 'LOAD', result: { type: 'Integer', value: '0x1' } },
      { expression: 'NONE', error: { code: 'AE_NOT_FOUND', message: expect.stringContaining('\\NONE') } },
    ]);
  });

  test('shares the hardware with AML', () => {
    const lines = [
      'write ec 2 330 16',
      '_SB.EC0.TEMP',
      '_SB.PCI0.GFX0.BKLT = 9',
      'read pci 0xF4 --pci 00:02.0',
    ];
    expect(script([...lines, 'read pci 0xF4']).lines).toEqual(['0x14A', '0x9', '0x0']);
  });

  test('loads and unloads, and leaves a scope that has gone', () => {
    const lines = ['cd _TZ.TZ0', 'unload ssdt1', 'ls', 'load SSDT1', 'TZ0._TC1', `load "${EXTRA}"`, 'LOAD'];
    expect(script(lines, ['--sample']).lines).toEqual([
      'SSDT1 unloaded',
      expect.stringMatching(/^\\_TZ +\w+$/),
      'SSDT1 loaded, with 18 names',
      '0x2',
      'SSDT2 loaded, with 8 names',
      '0x7',
    ]);
  });

  test('takes the short options of the command line, and checks their values', () => {
    const { stdout } = run(['namespace', '--sample', '-p', '_SB', '-d', '1']);
    expect(script(['namespace _SB -d 1'], ['--sample']).stdout).toBe(stdout);
    expect(script(['pfru log --level loud'], ['--sample']).stderr).toContain('--level must be');
  });

  test('finds names', () => {
    const paths = json(['find _q1?', 'find *.LID0._H*']).map(({ path }) => path);
    expect(paths).toEqual(['\\_SB.EC0._Q10', '\\_SB.EC0._Q11', '\\_SB.EC0._Q12', '\\_SB.LID0._HID']);
  });

  test('prints every fault of the devices with --verbose, given to the command or to the REPL', () => {
    const faulty = ssdt(
      'faulty.aml',
      Array.from({ length: 7 }, (_, index) => device(`DEV${index}`, method('_UID', 0))),
    );
    expect(script(['devices'], ['--sample', faulty]).stderr).toContain('2 more warnings; --verbose');
    expect(script(['devices --verbose'], ['--sample', faulty]).stderr).toContain('DEV6._UID');
    expect(script(['devices'], ['--sample', faulty, '--verbose']).stderr).toContain('DEV6._UID');
  });

  test('raises events', () => {
    const { status, stdout, stderr } = script(['gpe 0x17', 'cd _SB', 'notify lid0 0x81']);
    expect(status).toBe(0);
    expect(stdout).toContain('GPE 0x17 ran \\_GPE._L17');
    expect(stdout + stderr).toMatch(/BAT0.*0x80[^]*LID0.*0x81/);
  });

  test('turns a device off, and shows who holds its resource', () => {
    const file = ssdt('gpu.aml', [
      op('PowerResource', 'RAIL', 0, 0, method('_STA', 0, ret(1)), method('_ON', 0), method('_OFF', 0)),
      device('GPU', name('_ADR', 0), name('_PR0', pkg('RAIL')), name('_PR3', pkg('RAIL'))),
    ]);
    const input = ['power', 'power gpu d3cold --resources'].join('\n');
    const { stdout } = run([file], { input });
    expect(stdout.split('\n')).toEqual([
      '\\GPU  D0 (has D0 D3hot D3cold), holds \\RAIL',
      '\\GPU  D3cold (has D0 D3hot D3cold)',
      '\\RAIL  order 0, unused',
      '',
    ]);
  });

  test('traces until told to stop', () => {
    const { stdout, stderr } = script(['cd _TZ', 'trace c2dk', 'TZ0._CRT', 'trace off', 'TZ0._AC0']);
    expect(stdout + stderr).toMatch(/C2DK.*0x64/);
    expect(stdout + stderr).not.toMatch(/C2DK.*0x3C/);
  });

  test.each([
    ['devcies', 'did you mean devices?'],
    ['HELP', 'did you mean help?'],
    ['_SB.BAT0._BTS', 'did you mean \\_SB.BAT0._BST?'],
    ['_BIF', 'did you mean \\_SB.BAT0._BIF?'],
    ['_HID', '"find _HID" lists'],
    ['ECHO = 1', 'is a method; to call it'],
    ['read io 0 --pci 00:02.0', 'with --pci, the space must be'],
    ['ECHO 1', 'arguments go in parentheses'],
    ['^', 'leads above the root'],
    ['cd LOAD', 'is not a scope'],
    ['LOAD = ?', 'at column 8'],
    ['read ec', 'ADDRESS is missing'],
    ['read ec 0 12', 'the width must be'],
    ['read disk 0', 'not an address space'],
    ['read 0x20 0', 'not an address space'],
    ['write ec 0 256', 'fits 8 bits'],
    ['tables now', 'one word too many'],
    ['trace --onec', 'did you mean --once?'],
    ['trace LOAD', 'is not a method'],
    ['load -', 'neither a file nor an installed table'],
    ['gpe 0x20', 'is not enabled'],
    ['gpe 0x19', 'in \\_GPE._L19'],
  ])('explains what is wrong with %s', (line, message) => {
    expect(script([line])).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('runs the help and the examples of every command, as text and as JSON', () => {
    const stop = 'start \\_sb.pci0.gfx0._dsm (Buffer (16) {}, 1, 2, Package () {1})';
    const lines = COMMANDS.flatMap(({ name, debugs, examples = [] }) => [
      `help ${name}`,
      ...examples.flatMap((example) => (debugs ? ['reboot', stop, example] : example)),
    ]);
    const runnable = [
      'help',
      'tables',
      'gpe',
      'diagnostics',
      // These examples need a file, a sleep state or a GPE block that the sample lacks.
      ...lines.filter((line) => !/^(load|replace|sleep|gpe \d+) |\.asl:/.test(line)),
    ];
    expect(script(runnable).status).toBe(0);
    expect(json(runnable).filter(({ error }) => error)).toEqual([]);
  });

  test('is described in the manual', () => {
    const manual = readFileSync('docs/reference/repl.md', 'utf8');
    expect(COMMANDS.filter(({ name }) => !manual.includes(`\`${name}`))).toEqual([]);
  });

  test('ends after the tour when there is no input', () => {
    const { status, stdout } = script([], ['--sample', '--tour']);
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining('\\_SB.BAT0') });
  });

  test('keeps no history', () => {
    const state = folderWith();
    script(['LOAD'], MACHINE, { XDG_STATE_HOME: state });
    expect(readdirSync(state)).toEqual([]);
  });

  test('leaves at exit, though the pipe stays open', async () => {
    const child = spawn(process.execPath, [CLI, '--sample']);
    child.stdin.write('exit\nNONE\n');
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test('is quiet when its reader goes away', async () => {
    const child = spawn(process.execPath, [CLI, '--sample']);
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    child.stdout.once('data', () => child.stdout.destroy());
    child.stdin.end('namespace\n'.repeat(500));
    expect([await once(child, 'close'), errors]).toEqual([[0, null], '']);
  });
});

/** Node has no pseudo-terminal, but readline edits on any stream that claims to be one. */
async function terminal(state = folderWith(), files = []) {
  const claim = 'data:text/javascript,process.stdin.isTTY = process.stdout.isTTY = true';
  const child = spawn(process.execPath, ['--import', claim, CLI, ...MACHINE, ...files, ...NO_LIMITS], {
    env: { ...PLAIN_ENV, TERM: 'xterm', XDG_STATE_HOME: state },
    cwd: folderWith(),
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const display = new EventEmitter();
  let screen = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => display.emit('change', (screen += text)));
  async function see(text) {
    const shown = () => stripVTControlCharacters(screen);
    const changes = () => Promise.race([once(display, 'change').then(() => true), closed.then(() => false)]);
    while (!shown().includes(text) && (await changes()));
    expect(shown()).toContain(text);
  }
  await see('\\> ');
  return {
    see,
    interrupt: () => child.kill('SIGINT'),
    async type(keys, expected) {
      screen = '';
      child.stdin.write(keys);
      await see(expected);
    },
    async leave() {
      child.stdin.end('\x04');
      return (await closed)[0];
    },
  };
}

describe('a terminal', () => {
  test('completes commands, paths and options', async () => {
    const { type } = await terminal();
    await type('cd _sb.ba', 'ba');
    await type('\t', 'BAT0');
    await type('\r', '\\_SB.BAT0> ');
    await type('^ec0.eco', 'eco');
    await type('\t', 'ECOK');
    await type('\r', '0x1');
    await type('tra', 'tra');
    await type('\t', 'ce ');
    await type('--st', '--st');
    await type('\t', 'atements');
  });

  test.each(['SPIN', 'gpe 0x18', `load ${ENDLESS}`])('Ctrl-C stops %s, and not the REPL', async (line) => {
    const { type, see, leave } = await terminal();
    await type(`${line}\rLOAD = 1\r`, 'started');
    await type('\x03', 'AE_ABORT_METHOD');
    await see('\\> ');
    await type('LOAD\r', '0x7');
    expect(await leave()).toBe(0);
  });

  test.each([
    ['devices', device('SLOW', method('_STA', 0, call('\\SPIN'), ret(15)))],
    ['wmi', device('SLOW', name('_HID', string('PNP0C14')), method('_WDG', 0, call('\\SPIN')))],
  ])('Ctrl-C stops the AML that %s runs', async (line, body) => {
    const { type, leave } = await terminal();
    await type(`load ${ssdt('slow.aml', body)}\r`, 'loaded');
    await type(`${line}\r`, 'started');
    await type('\x03', 'AE_ABORT_METHOD');
    await type('LOAD\r', '0x7');
    expect(await leave()).toBe(0);
  });

  test('the signal of Ctrl-C stops a reboot, and the machine stays', async () => {
    const path = ssdt('changing.aml', name('KEPT', 9));
    const { type, see, interrupt, leave } = await terminal(folderWith(), [path]);
    writeFileSync(path, readFileSync(ENDLESS));
    await type('reboot\r', 'reboot');
    // The boot prints nothing to wait for, so the signal is repeated until it meets the command.
    const timer = setInterval(interrupt, 500);
    await see('AE_ABORT_METHOD').finally(() => clearInterval(timer));
    await type('KEPT\r', '0x9');
    await type('refs \\_TZ.C2DK\r', 'Declared');
    expect(await leave()).toBe(0);
  });

  test('Ctrl-C clears the line, or says how to leave', async () => {
    const { type } = await terminal();
    await type('NONE\x03LOAD\r', '0x7');
    await type('\x03', 'Ctrl-D');
  });

  test('keeps its history between runs', async () => {
    const state = folderWith();
    const first = await terminal(state);
    await first.type('ECHO (42)\r', '0x2A');
    await first.leave();
    await (await terminal(state)).type('\x1b[A\r', '0x2A');
  });

  test('works when the history cannot be kept', async () => {
    const { type, leave } = await terminal(EXTRA);
    await type('LOAD\r', '0x7');
    expect(await leave()).toBe(0);
  });
});
