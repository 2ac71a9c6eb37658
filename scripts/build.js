// Bundles the entry points into dist/, and copies the compiled tables that ship with the package.
// One file loads several times faster than a hundred, and esbuild inlines the interpreter's enums.
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });
else rmSync('dist/chunks', { recursive: true, force: true });

await build({
  entryPoints: {
    index: 'src/index.ts',
    node: 'src/node/index.ts',
    pfru: 'src/pfru/index.ts',
    apei: 'src/apei/index.ts',
    testing: 'src/testing/index.ts',
    vitest: 'src/testing/vitest.ts',
    cli: 'src/cli/main.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  minifySyntax: true,
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);

for (const table of ['dsdt', 'ssdt']) cpSync(`asl-fixtures/sample/${table}.aml`, `dist/sample/${table}.aml`);
