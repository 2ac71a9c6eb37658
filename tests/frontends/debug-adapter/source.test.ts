import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RequestArguments } from '../../../src/frontends/debug-adapter/arguments.js';
import { readLaunch } from '../../../src/frontends/debug-adapter/launch.js';
import { HAS_IASL } from '../../support/asl.js';
import { sourceProject } from '../../support/source-project.js';
import { Editor } from './client.js';

test.runIf(HAS_IASL)(
  "stops in the user's files, at breakpoints that were set before the launch",
  async () => {
    const folder = sourceProject();
    const [main, twice, link] = ['main.asl', 'parts/twice.asl', 'link.asl'].map((name) => join(folder, name));
    symlinkSync(main, link);
    const editor = new Editor(folder);
    const breakAt = async (path, ...lines) =>
      (await editor.ask('setBreakpoints', { source: { path }, breakpoints: lines.map((line) => ({ line })) }))
        .breakpoints;
    await editor.initializeRequest();
    await breakAt(twice, 9);
    await editor.ask('launch', { files: [main], expression: 'MAIN(0)' });
    expect(await editor.go('configurationDone')).toBe('breakpoint: Return (SUM)');
    expect(await editor.frames()).toMatchObject([
      { name: '\\ONE1.BUMP', source: { path: twice }, line: 9 },
      { name: '\\MAIN', source: { path: main }, line: 12 },
    ]);
    await editor.go('continue');
    expect(await editor.value('SUM')).toBe('0x2');

    expect(await breakAt(link, 16, 3)).toMatchObject([
      { verified: true, line: 18 },
      { verified: false, message: expect.stringContaining('set debugBoot') },
    ]);
    expect(await editor.go('continue')).toBe('breakpoint: Return (Local0)');
    expect((await editor.ask('loadedSources')).sources.map(({ path }) => path)).toContain(twice);
    await editor.finish();
  },
);

test("VS Code's extension declares each launch argument that the adapter reads", () => {
  const [{ configurationAttributes }] = JSON.parse(readFileSync('editors/vscode/package.json', 'utf8'))
    .contributes.debuggers;
  const read = new Set();
  class Watched extends RequestArguments {
    get(key) {
      read.add(key);
      return super.get(key);
    }
  }
  readLaunch(new Watched('launch', { expression: 'MAIN' }));
  // The editor supplies this one itself.
  read.delete('noDebug');
  expect(new Set(Object.keys(configurationAttributes.launch.properties))).toEqual(read);
});
