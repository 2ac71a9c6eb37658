import { describe, expect, test } from 'vitest';
import { method, name, op, table } from '../../support/aml.js';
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
});
