// Bundles the library and the command into dist/, and copies the compiled tables that ship with them.
// One file loads several times faster than a hundred, and esbuild inlines the enums and constants.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const LIBRARY = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  pfru: 'src/pfru/index.ts',
  apei: 'src/apei/index.ts',
  testing: 'src/testing/index.ts',
  vitest: 'src/testing/vitest.ts',
};
const root = fileURLToPath(new URL('..', import.meta.url));
const common = {
  absWorkingDir: root,
  bundle: true,
  target: 'es2022',
  minifySyntax: true,
  logLevel: 'warning',
};
const forNode = { ...common, platform: 'node', format: 'cjs' };

/** Commander loads this slow module for a feature that the command does not use. */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child-process', namespace: 'lazy' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

/**
 * Moves a chunk's body into a function. V8 takes a module's top-level functions and classes for variables,
 * and a function's own for constants, which makes operators on data about a sixth faster.
 */
function enclosed(chunk) {
  const [, imports, body, names] = /^((?:import [^;]*;\n)*)(.*)\nexport (\{[\w\s,]*\});\n$/s.exec(chunk);
  return `${imports}const ${names} = (() => {${body}\nreturn ${names};\n})();\nexport ${names};\n`;
}

process.chdir(root);
const stale = process.argv.includes('--clean') ? ['dist'] : ['dist/chunks', 'dist/command.cache'];
for (const path of stale) rmSync(path, { recursive: true, force: true });

const { metafile } = await build({
  ...common,
  metafile: true,
  entryPoints: LIBRARY,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  packages: 'external',
});
for (const [file, { inputs }] of Object.entries(metafile.outputs)) {
  if ('src/interpreter/dispatch.ts' in inputs) writeFileSync(file, enclosed(readFileSync(file, 'utf8')));
}
for (const table of ['dsdt', 'ssdt']) cpSync(`asl-fixtures/sample/${table}.aml`, `dist/sample/${table}.aml`);

await build({
  ...forNode,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/command.cjs',
  plugins: [lazyChildProcess],
  // The launcher reads it as Latin-1, and calls it.
  banner: { js: '(function (require, __filename) {' },
  footer: { js: '})' },
  charset: 'ascii',
  legalComments: 'none',
  // Every start reads and copies the whole text. The library keeps its names, for stack traces.
  minifyWhitespace: true,
  minifyIdentifiers: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
});
await build({ ...forNode, entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.cjs' });
chmodSync('dist/cli.cjs', 0o755);
// Commander is in the bundle, so the package needs nothing else installed.
cpSync('node_modules/commander/LICENSE', 'dist/commander.license.txt');

execFileSync(
  process.execPath,
  ['dist/cli.cjs', 'eval', '--sample', '-e', '_SB.BAT0._BST', '-e', '_SB.PCI0._CRS'],
  {
    env: { ...process.env, ACPI_AML_WRITE_CODE_CACHE: '1' },
  },
);
