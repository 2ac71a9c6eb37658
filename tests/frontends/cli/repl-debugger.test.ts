import { describe, expect, test } from 'vitest';
import { method, name, op, ret, string, table } from '../../support/aml.js';
import { folderWith, records, run } from './support.js';

const script = (lines: string[], ...flags: string[]) =>
  run(['--sample', ...flags], { input: lines.join('\n') });

describe("the REPL's debugger", () => {
  test('stops, shows frames, and runs on with a changed argument', () => {
    const lines = [
      'tbreak _tz.c2dk if Arg0 == 25',
      '_tz.tz0._tmp',
      'bt',
      'print (Arg0 + 1) * 2',
      'up',
      'info locals',
      'down',
      'Arg0 = 30',
      'c',
      '_tz.tz0._tmp',
    ];
    const { status, stdout, stderr } = script(lines);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^Breakpoint 1\n\\_TZ.C2DK \(0x19\) at SSDT1\+0x82\n.*\n.*\n=> \d+ +Return/m);
    expect(stdout).toMatch(/^#1 {2}\\_TZ.TZ0._TMP \(\) at .*\n0x34\n/m);
    expect(stdout).toContain('\nLocal0 = 0x0\n');
    expect(stdout).toMatch(/\n0xBD8\n0xBA6\n$/);
  });

  test.each([
    ['STR', '"\\x41\\101\\t\\_SB"'],
    ['BUF', 'Buffer {1, 2}'],
    ['BUF', 'ToUUID ("33db4d5b-1ff7-401c-9657-7441c03dd766")'],
    ['PKG', 'Package {010, "\\x41", Buffer (2) {1}, MAIN}'],
  ])('reads %s = %s at a stop as it does when running', (target, value) => {
    const names = [
      name('STR', string('text')),
      name('BUF', op('Buffer', 16)),
      name('PKG', op('Package', 1, 0)),
    ];
    const folder = folderWith({ DSDT: table([...names, method('MAIN', 0, ret(1))]) });
    const lastLine = (...lines: string[]) => {
      const { stdout, stderr } = run([folder, '--json'], { input: lines.join('\n') });
      expect(stderr).toBe('');
      return records(stdout).at(-1).result;
    };
    const running = lastLine(`${target} = ${value}`, target);
    expect(running).not.toEqual(lastLine(target));
    expect(lastLine('start MAIN', `${target} = ${value}`, target)).toEqual(running);
  });

  test('takes typed values in variables and in operators', () => {
    const { stdout, stderr } = script([
      'break _tz.c2dk if "\\x41" == Buffer {0x41}',
      '_tz.tz0._tmp',
      'set Local1 = Buffer {1, 2}',
      'print SizeOf (Local1) + Local1[1] + Package {5, 6}[1] + 0x10000000000000000',
    ]);
    expect(stderr).toBe('');
    expect(stdout).toMatch(/\n0xA\n$/);
  });

  test('stops in a method for a breakpoint on its heading', () => {
    const [{ table, lines }] = records(script(['list _tz.c2dk'], '--json').stdout);
    expect(lines[0].text).toMatch(/^Method \(C2DK/);
    const { stdout } = script(
      [`break ${table}:1`, `break ${table}:${lines[0].line}`, '_tz.tz0._tmp'],
      '--json',
    );
    expect(records(stdout)).toMatchObject([
      { breakpoint: 1, offset: 0x73 },
      { breakpoint: 2 },
      { stopped: 'breakpoint', site: { path: '\\_TZ.C2DK' }, line: lines[0].line + 2 },
    ]);
  });

  test('watches, and goes back from the end, in JSON', () => {
    const lines = [
      'rwatch ec 2 2',
      'run _tz.tz0._tmp',
      'continue',
      'reverse-continue',
      'reverse-next',
      'print Local0',
      'kill',
    ];
    expect(records(script(lines, '--json').stdout)).toMatchObject([
      { breakpoint: 1, kind: 'address' },
      { stopped: 'breakpoint', breakpoints: [1], access: { field: '\\_SB.EC0.TEMP' } },
      { result: { value: '0xBA6' } },
      { stopped: 'breakpoint', breakpoints: [1] },
      { site: { path: '\\_TZ.TZ0._TMP' } },
      { result: null },
      { killed: true },
    ]);
  });

  test('stops in the boot and in a query, and keeps the mocks', () => {
    const lines = [
      'mock _sb.ec0.lidc 1',
      'b _sb.ec0._reg',
      'b _sb.ec0._q12',
      'run --boot',
      'rs',
      'd 1',
      'c',
      'query 0x12',
      'c',
      '_sb.lid0._lid',
    ];
    const all = records(script(lines, '--json').stdout);
    expect(all.filter(({ stopped }) => stopped === 'breakpoint').map(({ site }) => site.path)).toEqual([
      '\\_SB.EC0._REG',
      '\\_SB.EC0._Q12',
    ]);
    expect(all.slice(-2)).toMatchObject([{ query: 0x12 }, { result: { value: '0x0' } }]);
  });

  test('refuses what cannot be done, and stays where it is', () => {
    const lines = [
      'next',
      'start _tz.c2dk (1)',
      'read ec 2',
      'up',
      'break dsdt+0xFFFFF',
      'delete 7',
      'watch _rev --pci 0:2.0',
      'set Arg0',
      'c',
    ];
    const all = records(script(lines, '--json').stdout);
    expect(all.map(({ error }) => error?.code)).toEqual([
      'AE_ACCESS',
      undefined,
      'AE_ACCESS',
      'AE_NOT_FOUND',
      'AE_NOT_FOUND',
      'AE_NOT_FOUND',
      'AE_BAD_PARAMETER',
      'AE_BAD_PARAMETER',
      undefined,
    ]);
    expect(all.at(-1).result.value).toBe('0xAB6');
  });

  test('hides no name', () => {
    const cwd = folderWith({ 'dsdt.aml': table([name('LIST', 1), name('C', 2)]) });
    expect(run(['dsdt.aml'], { cwd, input: 'list\nc' }).stdout).toBe('0x1\n0x2\n');
  });
});

describe('a method with a BreakPoint', () => {
  const dsdt = table([
    method('FIVE', 0, op('Return', 5)),
    method('MAIN', 0, op('BreakPoint'), op('Return', 'FIVE')),
  ]);
  const debug = (...lines: string[]) =>
    run(['dsdt.aml', '--json'], { cwd: folderWith({ 'dsdt.aml': dsdt }), input: lines.join('\n') });

  test('stops there only under the debugger, unless a condition says otherwise', () => {
    const { stdout } = debug('main', 'run main', 'c', 'break BreakPoint if 0', 'main', 'delete', 'run');
    const [five, stop] = [{ result: { value: '0x5' } }, { stopped: 'breakpoint', breakpoints: [] }];
    expect(records(stdout)).toMatchObject([five, stop, five, { breakpoint: 1 }, five, { deleted: 1 }, stop]);
  });

  test('shows what finish returned, and names a breakpoint by its number', () => {
    const { stdout, stderr } = debug('break five if NONE', 'main', 'c', 'finish');
    expect(records(stdout).slice(-2)).toMatchObject([
      { returned: '\\FIVE', result: { value: '0x5' } },
      { expression: 'main' },
    ]);
    expect(stderr).toContain('the condition of breakpoint 1 failed');
  });

  test('keeps that number in a warning after a reboot', () => {
    const { stderr } = debug('break main', 'break five if NONE', 'delete 1', 'reboot', 'main', 'c');
    expect(stderr).toContain('the condition of breakpoint 2 failed');
  });
});
