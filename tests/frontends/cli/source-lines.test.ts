import { describe, expect, test } from 'vitest';
import { findFile } from '../../../src/tools/disassembler/file-names.js';
import { HAS_IASL } from '../../support/asl.js';
import { sourceProject } from '../../support/source-project.js';
import { folderWith, records, run } from './support.js';

const script = (...lines: string[]) => run(['main.asl'], { cwd: sourceProject(), input: lines.join('\n') });

describe.runIf(HAS_IASL)('lines of the source', () => {
  test('the REPL stops in each copy of an included file, and shows its comments', () => {
    const { stdout, stderr } = script(
      'break twice.asl:2',
      'MAIN(0)',
      'bt',
      'c',
      'up',
      'tbreak 15',
      'c',
      'list',
    );
    expect(stderr).toBe('');
    expect(stdout).toContain('Breakpoint 1 at parts/twice.asl:4\nBreakpoint 2 at parts/twice.asl:4\n');
    expect(stdout).toMatch(/^=> 4 +SUM \+= Arg0 \/\/ Keep the \\x1B\[1mtotal\.$/im);
    expect(stdout).toContain('#0  \\ONE1.BUMP (0x1) at parts/twice.asl:4\n#1  \\MAIN (0x0) at main.asl:12\n');
    expect(stdout).toContain('Breakpoint 2\n\\TWO2.BUMP (0x2) at parts/twice.asl:4\n');
    expect(stdout).toContain('Breakpoint 3\n\\MAIN (0x0) at main.asl:18\n');
    expect(stdout).toMatch(/^ +11 +\/\/ Both devices count\.$/m);
  });

  test('list shows the source of a method, and TABLE:LINE the disassembly', () => {
    expect(script('list MAIN').stdout).toMatch(/^ +9 +Method \(MAIN, 1\)\n.*\n.*Both devices/);
    expect(script('list DSDT:8').stdout).toContain('Method (BUMP, 1, NotSerialized)');
  });

  test('a Switch and a For take one breakpoint each, and a second copy in a method its own', () => {
    const cwd = folderWith({
      'add.asl': 'Local1++\nLocal1 += 2\n',
      'loops.asl': `Method (FOO, 1, Serialized) {
        Switch (ToInteger (Arg0)) {
          Case (1) { Local1 = 1 } }
        For (Local0 = 0, Local0 < 2, Local0++) {
          Include ("add.asl")
          Include ("add.asl")
        }
      }`,
    });
    const { stdout } = run(['loops.asl'], { cwd, input: 'b loops.asl:2\nb loops.asl:4\nb add.asl:1' });
    expect(stdout.match(/\S+:\d+/g)).toEqual(['loops.asl:2', 'loops.asl:4', 'add.asl:1', 'add.asl:1']);
  });

  test('a place that does not exist is named', () => {
    expect(script('break wice.asl:4').stderr).toMatch(
      /no source file or table wice.asl; the files are .*twice/,
    );
    expect(script('break main.asl:99').stderr).toContain('there is no statement at main.asl:99');
  });

  test('an error in JSON has its call chain, with lines', () => {
    const cwd = folderWith({ 'a.asl': 'Method (A, 1) {\nReturn (1 / Arg0) }\nMethod (B) { A (0) }' });
    expect(
      records(run(['eval', 'a.asl', '--json', '-e', 'B'], { cwd }).stdout)[0].error.callChain,
    ).toMatchObject([
      { path: '\\A', source: { file: 'a.asl', line: 2 } },
      { path: '\\B', source: { file: 'a.asl', line: 3 } },
    ]);
  });

  test('solve reaches a line', () => {
    const { stdout } = run(['solve', 'examples/source-lines/dsdt.asl', '--reach', 'fan.asl:18', '--json']);
    expect(records(stdout)[0].witness.args).toContain('\\_SB.FAN0.STAL=0x1');
  });
});

test('a file is found by the end of its path', () => {
  const files = ['dsdt.asl', 'a/ec.asl', '../b/ec.asl', 'a/dsdt.asl'];
  expect(findFile(files, 'dsdt.asl')).toBe('dsdt.asl');
  expect(findFile(files, './a/ec.asl')).toBe('a/ec.asl');
  expect(findFile(files, '/home/b/ec.asl')).toBe('../b/ec.asl');
  expect(findFile(files, 'c.asl')).toBeUndefined();
  expect(() => findFile(files, 'ec.asl')).toThrow('ec.asl may mean a/ec.asl or ../b/ec.asl');
});
