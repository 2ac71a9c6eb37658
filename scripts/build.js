// Bundles the library and the command into dist/, and copies the compiled tables that ship with them.
// They share their chunks, and what is reached only through `import()` is loaded only when it is needed.
// Only the explorer's page is minified, so a stack trace has the names of the source.
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildExplorer } from './build-explorer.js';

const ENTRY_POINTS = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  pfru: 'src/drivers/pfru/index.ts',
  apei: 'src/drivers/apei/index.ts',
  check: 'src/tools/check/index.ts',
  solve: 'src/tools/solve/index.ts',
  diff: 'src/tools/diff/index.ts',
  patch: 'src/tools/patch/index.ts',
  testing: 'src/testing/index.ts',
  vitest: 'src/testing/vitest.ts',
  main: 'src/frontends/cli/main.ts',
};
const root = fileURLToPath(new URL('..', import.meta.url));
const common = { absWorkingDir: root, target: 'es2022', logLevel: 'warning' };

/** An ES module has no `require`, so a bundled CommonJS package gets Node's modules through `import`. */
const nodeModules = {
  name: 'node-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (!isBuiltin(path)) return undefined;
      return kind === 'require-call'
        ? { path: path.replace(/^(node:)?/, 'node:'), namespace: 'required' }
        : { path, external: true, sideEffects: false };
    });
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `import builtin from '${path}'; module.exports = builtin;`,
    }));
  },
};

/** The licence of each package that has code in the bundle. `licenses/NAME.txt` adds what a package omits. */
function licenses(metafiles) {
  const files = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const own = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    const paths = [own && join(folder, own), `scripts/licenses/${name}.txt`].filter(existsSync);
    if (paths.length === 0) throw new Error(`${name} is bundled, so it needs scripts/licenses/${name}.txt`);
    const texts = paths.map((path) => readFileSync(path, 'utf8').trim());
    return `${[`${name} ${version}: ${license}`, ...texts].join('\n\n')}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

process.chdir(root);
rmSync(process.argv.includes('--clean') ? 'dist' : 'dist/chunks', { recursive: true, force: true });
mkdirSync('dist', { recursive: true });

const explorer = buildExplorer(common, licenses);
const { metafile } = await build({
  ...common,
  entryPoints: ENTRY_POINTS,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['module', 'main'],
  external: ['vitest'],
  plugins: [nodeModules],
  metafile: true,
});
writeFileSync('dist/licenses.txt', licenses([metafile, ...(await explorer)]));

await build({
  ...common,
  entryPoints: ['src/frontends/cli/launch.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
});
chmodSync('dist/cli.cjs', 0o755);

for (const table of ['dsdt', 'ssdt']) cpSync(`asl-fixtures/sample/${table}.aml`, `dist/sample/${table}.aml`);
