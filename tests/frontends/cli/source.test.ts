import { join } from 'node:path';
import { expect, test as anyTest, vi } from 'vitest';
import { HAS_CPP, HAS_IASL } from '../../support/asl.js';
import { Editor } from '../debug-adapter/client.js';
import { folderWith, records, run } from './support.js';

vi.setConfig({ testTimeout: 60_000 });
const test = anyTest.runIf(HAS_IASL && HAS_CPP);
const runIn = (cwd, ...args) => run(args, { cwd, env: { XDG_CACHE_HOME: cwd } });

const BOARD = {
  'First.h': '#define STEP 2U\ntypedef int T;',
  'Dsdt.asl': 'DefinitionBlock ("", "DSDT", 2, "TEST", "EDK2", 1) {\nInclude ("Part.asi") }',
  'Part.asi': '\nMethod (A) { Local0 = 1\n  Return (FixedPcdGet32 (PcdBase) + STEP) }',
};
const FLAGS = ['--edk2', '--pcd', 'PcdBase=5', '--force-include', 'First.h', '--iasl-warnings'];

test("a witness keeps the flags of the compiler, and a warning names the included file's line", () => {
  const folder = folderWith(BOARD);
  const solved = runIn(folder, 'solve', 'Dsdt.asl', ...FLAGS, '-e', 'A', '--gives', '7', '--json');
  const { args } = records(solved.stdout).find(({ witness }) => witness).witness;
  const { stdout, stderr } = runIn(folder, 'eval', 'Dsdt.asl', ...args);
  expect(stdout).toBe('0x7\n');
  expect(stderr).toMatch(/^warning: .*Part.asi:2: .*Local0.* \(iasl 3144\)\n$/);
});

test("the debug adapter's launch takes them", async () => {
  const folder = folderWith(BOARD);
  const editor = new Editor(folder);
  await editor.initializeRequest();
  const files = [join(folder, 'Dsdt.asl')];
  await editor.ask('launch', { files, flags: FLAGS, expression: 'A', stopOnEntry: true });
  await editor.go('configurationDone');
  expect((await editor.frames()).map(({ name }) => name)).toEqual(['\\A']);
});

test('an .asi file is a fragment, and one that compiles to nothing gets a warning', () => {
  const folder = folderWith({ 'a.ASI': 'Name (A, 3)', 'b.asi': '#ifdef ON\nName (B, 1)\n#endif' });
  const { stdout, stderr } = runIn(folder, 'eval', 'a.ASI', 'b.asi', '-e', 'A');
  expect(stdout).toBe('0x3\n');
  expect(stderr).toMatch(/^warning: b.asi compiles to nothing.*\n$/);
});

anyTest('an empty file does not pass a check', () => {
  const { status, stderr } = runIn(folderWith({ 'a.asl': '' }), 'check', 'a.asl');
  expect([status, stderr]).toEqual([2, expect.stringContaining('a.asl holds no ASL')]);
});
