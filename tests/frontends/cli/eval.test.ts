import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { CLI, folderWith, PLAIN_ENV, records, run } from './support.js';
import * as aml from '../../support/aml.js';

const { arg, buffer, call, method, name, op, ret, scope, store, string, table, whileLoop } = aml;
const expressions = (...texts) => texts.flatMap((text) => ['-e', text]);
const onSample = (...args) => run(['eval', '--sample', ...args]);
const onTable = (body, ...args) => run(['eval', ...args, '-'], { input: table(body) });

describe('eval', () => {
  test('prints results as ASL, decoded where the name gives a meaning', () => {
    const { status, stdout } = onSample(
      ...expressions('_tz.c2dk(25)', '_S5', '_SB.PCI0._HID', '_SB.PCI0._PRT', '_SB.EC0._CRS'),
    );
    expect(status).toBe(0);
    expect(stdout.split('\n').slice(0, 7)).toEqual([
      '0xBA6',
      'Package (4) { 0x7, 0x7, 0x0, 0x0 }',
      'EisaId ("PNP0A08")',
      'device 0x02 INTA -> GSI 11',
      'device 0x1F INTB -> GSI 10',
      'ResourceTemplate () {',
      expect.stringMatching(/^ {2}IO \(Decode16, 0x0*62/),
    ]);
  });

  test('with --json keeps events out of standard output, and goes on after a failure', () => {
    const { status, stdout, stderr } = onSample(
      '--json',
      '--trace',
      ...expressions('NONE', '_GPE._L17', '_REV'),
    );
    expect(status).toBe(1);
    expect(records(stdout)).toEqual([
      { expression: 'NONE', error: { code: 'AE_NOT_FOUND', message: 'AE_NOT_FOUND: \\NONE does not exist' } },
      { expression: '_GPE._L17', result: null },
      { expression: '_REV', result: { type: 'Integer', value: '0x2' } },
    ]);
    expect(stderr).toContain('Notify (\\_SB.BAT0, 0x80)');
    expect(stderr).toContain('-> \\_GPE._L17 ()');
  });

  test('shows the call chain and the statement that failed', () => {
    const body = [method('INNR', 1, ret(op('Mod', 1, arg(0), 0))), method('OUTR', 0, ret(call('INNR', 0)))];
    const { status, stderr } = onTable(body, '-e', 'OUTR');
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /AE_AML_DIVIDE_BY_ZERO.*\n {2}in \\INNR at DSDT\+0x2B\n.*% Arg0.*\n {8}Arg0 = 0x0\n {2}in \\OUTR/,
    );
  });

  test('suggests a name that is misspelled or lies deeper', () => {
    const { stderr } = onSample(...expressions('_SB.BTA0._STA', 'LID0._LID'));
    expect(stderr).toContain('Did you mean \\_SB.BAT0._STA?');
    expect(stderr).toContain('Did you mean \\_SB.LID0._LID?');
  });

  test('escapes text from firmware', () => {
    const body = method('MAIN', 0, store(string('\x1B[2J'), op('Debug')), ret(string('\x07')));
    expect(onTable(body, '-e', 'MAIN').stdout).toBe('Debug = "\\x1B[2J"\n"\\x07"\n');
  });
});

describe('machine options', () => {
  test('none swallows the file that follows it', () => {
    const options = [
      ...[
        '--fill=1',
        '--preset=NUM=2',
        '--osi=Linux',
        '--drop-osi=Windows*',
        '--dialect=windows',
        '--strict',
      ],
      ...['--module-level-code=deferred', '--limit=steps=9999', '--trace', '--trace-method=_OSI'],
      ...['--trace-statements', '--trace-once', '--trace-boot', '--verbose', '--json', '--expression=_REV'],
    ];
    const file = 'dist/sample/dsdt.aml';
    const args = options.flatMap((option) => [...option.replace('=', '\n').split('\n'), file]);
    const { status, stderr } = run(['eval', ...args]);
    expect(status).toBe(0);
    expect(stderr.match(/^warning: AE_ALREADY_EXISTS/gm)).toHaveLength(options.length - 1);
  });

  test('--fill, --preset, --osi and --drop-osi, also before the command', () => {
    const { stdout } = run([
      ...['--fill', '0x11', 'eval', '--sample', '--preset', '_SB.BAT0.DCAP=7', '--osi', 'Linux'],
      ...['--drop-osi', 'Windows 201*'],
      ...expressions('TOLM', '_SB.BAT0.DCAP', '_OSI("Linux")', 'OSYS'),
    ]);
    expect(stdout).toBe('0x11111111\n0x7\n0xFFFFFFFFFFFFFFFF\n0x7D9\n');
  });

  test('--strict and --dialect', () => {
    const body = method('MAIN', 0, ret(op('Add', aml.local(0), 1, 0)));
    const statuses = [[], ['--strict'], ['--dialect', 'windows']].map(
      (flags) => onTable(body, '-e', 'MAIN', ...flags).status,
    );
    expect(statuses).toEqual([0, 1, 1]);
  });

  test('--limit', () => {
    const { stderr } = onTable(method('SPIN', 0, whileLoop(1)), '-e', 'SPIN', '--limit', 'loop-time=1');
    expect(stderr).toContain('limits.loopTime is 1');
  });

  test('tracing leaves out the boot unless asked', () => {
    const tmp = expressions('_TZ.TZ0._TMP');
    expect(onSample('--trace', ...tmp).stdout).toMatch(
      /^-> \\_TZ.TZ0._TMP \(\)\n {2}read {2}\\_SB.EC0.TEMP = 0x0 \(EmbeddedControl 0x2, 8 bits\)/,
    );
    expect(onSample('--trace-boot', ...tmp).stdout).toMatch(/^-> \\_SB._INI \(\)/m);
    const { stdout } = onSample(
      '--trace-method',
      '_TZ.C2DK',
      '--trace-once',
      '--trace-statements',
      ...tmp,
      ...tmp,
    );
    expect(stdout).toMatch(
      /^-> \\_TZ.C2DK \(0x19\)\n {2}SSDT1\+0x\w+ {2}Return .*\n<- \\_TZ.C2DK = 0xBA6\n0xBA6\n0xBA6\n$/,
    );
  });

  test.each([
    ['NONE', 'NONE does not exist'],
    ['OSYS', '\\OSYS is not a method'],
  ])('--trace-method %s gives a warning', (path, message) => {
    expect(onSample('--trace-method', path, '-e', '_REV').stderr).toContain(`warning: ${message}`);
  });

  test('many warnings are summed up unless --verbose', () => {
    const body = Array.from({ length: 8 }, (_, index) => scope(`\\NO${index}`));
    const lines = (...flags) =>
      onTable(body, '-e', '_REV', ...flags)
        .stderr.trimEnd()
        .split('\n');
    expect(lines().slice(5)).toEqual(['warning: 3 more warnings (3 AE_NOT_FOUND); --verbose prints all']);
    expect(lines('--verbose')).toHaveLength(8);
  });
});

describe('output', () => {
  test('is not cut off at exit', () => {
    const { stdout } = onTable(name('BIG', buffer([], 1 << 20)), '-e', 'BIG', '--json');
    expect(records(stdout)[0].result.value).toHaveLength(2 << 20);
  });

  test.each([
    ['deep', aml.nest(3000, 1, (inner) => aml.pkg(inner))],
    ['large', aml.pkg(buffer([], 9 << 20), buffer([], 9 << 20))],
  ])('of too %s a value is an error, and Debug and traces cut it short', (_, value) => {
    const body = [name('HUGE', value), method('MAIN', 0, store('HUGE', op('Debug')), ret('HUGE'))];
    expect(onTable(body, '-e', 'MAIN', '--trace')).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^Debug = Package .*\.\.\.\n<- \\MAIN = Package .*\.\.\.$/m),
      stderr: expect.stringMatching(/^error: AE_LIMIT: the value is too large to print.*\n$/),
    });
    expect(records(onTable(body, '--json', ...expressions('HUGE', '_REV')).stdout)).toMatchObject([
      { error: { code: 'AE_LIMIT' } },
      { result: { value: '0x2' } },
    ]);
  });

  test('a closed pipe quietly ends an endless trace', async () => {
    const args = [CLI, 'eval', '-', '-e', 'SPIN', '--trace-statements'];
    const child = spawn(process.execPath, args, { env: PLAIN_ENV });
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    child.stdin.end(table(method('SPIN', 0, whileLoop(1, store(1, aml.local(0))))));
    const [status] = await once(child, 'close');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  });

  test('has colour in a pipe only when forced, and never in JSON', () => {
    const args = ['eval', '--sample', '-e', '_GPE._L17'];
    const env = { FORCE_COLOR: '1' };
    expect(run(args, { env: { CI: 'true' } }).stdout).not.toContain('\x1B');
    expect(run(args, { env }).stdout).toContain('\x1B[');
    expect(run([...args, '--json'], { env }).stdout).not.toContain('\x1B');
  });
});

test('a trace has one line for the accesses of a wide field, and --json keeps each', () => {
  const body = [
    aml.region('MAIL', 0, 0x7000, 0x1000),
    aml.field('MAIL', [['BODY', 32768]], { access: 'Byte' }),
    method('SEND', 0, store(1, 'BODY')),
  ];
  const accesses = (text) => text.match(/write \\BODY.*/g);
  expect(accesses(onTable(body, '--trace', '-e', 'SEND').stdout)).toEqual([
    'write \\BODY (SystemMemory 0x7000 to 0x7FFF, 4096 accesses of 8 bits)',
  ]);
  expect(accesses(onTable(body, '--trace', '--json', '-e', 'SEND').stderr)).toHaveLength(4096);
});

test("a table's file stands beside a label that its name does not tell", () => {
  const ssdt = (...body) => table(body, { signature: 'SSDT' });
  const files = {
    'DSDT.aml': table([]),
    'SSDT1.aml': ssdt(name('ONE', 1)),
    'SSDT-1.aml': ssdt(method('FAIL', 0, ret('GONE'))),
  };
  const cwd = folderWith(files);
  const on = (...args) => run([...args, ...Object.keys(files)], { cwd });
  expect(on('tables').stdout).toMatch(/^SSDT1 .* yes\nSSDT2 .* SSDT-1\.aml$/m);
  const place = /SSDT2\+0x\w+ \(SSDT-1\.aml\)/;
  expect(on('eval', '-e', 'FAIL').stderr).toMatch(place);
  expect(on('check', '--all').stdout).toMatch(place);
});
