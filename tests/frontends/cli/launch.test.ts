import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CLI, folderWith, run } from './support.js';
import module from 'node:module';

const EVAL = ['eval', '--sample', '-e', '_TZ.TZ0._TMP'];
const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

/** The source files in the chunks that an entry point imports statically. The bundler names each in a comment. */
function sourcesLoadedBy(entry: string): string[] {
  const files = new Set([join('dist', entry)]);
  const sources = [];
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    for (const [, path] of text.matchAll(/^(?:import|import .* from|\} from) "(\..*)";$/gm))
      files.add(join(file, '..', path));
    for (const [, path] of text.matchAll(/^\/\/ .*?((?:src|node_modules)\/\S+)$/gm)) sources.push(path);
  }
  return sources;
}

test('a stack trace of the command has the names of the source, and lines that can be looked up', () => {
  const fault =
    'Set.prototype.add = new Proxy(Set.prototype.add, { apply(add, set, [item]) { if (item !== "Windows 2015") return add.call(set, item); throw new Error("planted"); } });';
  const preload = join(folderWith({ 'fault.mjs': fault }), 'fault.mjs');
  const { stderr } = node('--stack-trace-limit=50', '--import', pathToFileURL(preload).href, CLI, ...EVAL);
  expect(stderr).toContain('Error: planted');
  expect(stderr).toMatch(/at startMachine \(/);
  const [, url, line] = /at (?:async )?runProgram \((file:.*):(\d+):\d+\)/.exec(stderr);
  expect(readFileSync(new URL(url), 'utf8').split('\n')[line - 1]).toContain('await program.parseAsync(');
});

test('a stack trace of the library has the names of the source', () => {
  const program = `
    import { boot } from 'acpi-aml';
    import { readInput, sampleMachine } from 'acpi-aml/node';
    boot(readInput(sampleMachine())).evaluate('NONE');`;
  const { stderr } = node('--input-type=module', '-e', program);
  expect(stderr).toMatch(/at Namespace\.resolve \([^]*\n +at Acpi\.evaluate \(/);
});

test.runIf('enableCompileCache' in module)("the command uses Node's compile cache", () => {
  const folder = folderWith();
  const env = { TMPDIR: folder, TEMP: folder };
  const first = run(EVAL, { env });
  expect(readdirSync(folder, { recursive: true }).length).toBeGreaterThan(2);
  expect(run(EVAL, { env })).toEqual(first);
});

test('the library loads nothing of the command, and the command loads the engine only on demand', () => {
  const library = sourcesLoadedBy('index.js');
  expect(library).toContain('src/machine/acpi.ts');
  expect(library.filter((path) => /^src\/(frontends|node)\/|commander/.test(path))).toEqual([]);
  const command = sourcesLoadedBy('main.js');
  expect(command).toContain('src/frontends/cli/program.ts');
  expect(command.filter((path) => /^src\/(machine|interpreter|frontends\/cli\/repl)\//.test(path))).toEqual(
    [],
  );
});

test('each bundled package ships with its licence', () => {
  const packages = sourcesLoadedBy('main.js').flatMap((path) => /(?<=^node_modules\/)[^/]+/.exec(path) ?? []);
  const licenses = readFileSync('dist/licenses.txt', 'utf8');
  expect(packages).toContain('commander');
  for (const name of packages) {
    expect(licenses).toContain(readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim());
  }
});
