// Bundles the explorer into one HTML file. The `explore` command adds a machine to it.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

async function bundle(entry, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [`src/frontends/explorer/${entry}`],
    outdir: 'dist',
    bundle: true,
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return { text: outputFiles[0].text, metafile };
}

/** Gives the metafiles of the page's code. `licenses` turns such a list into the text of the licences. */
export async function buildExplorer(common, licenses) {
  const [worker, style] = await Promise.all([
    bundle('worker/main.ts', common),
    bundle('page/styles/index.css', common),
  ]);
  const page = await bundle('page/main.tsx', {
    ...common,
    define: { WORKER_SOURCE: JSON.stringify(worker.text) },
  });
  // The HTML parser gives these a meaning inside a script element.
  if (/<!--|<\/script/i.test(page.text))
    throw new Error("the explorer's code cannot stand in a script element");

  const metafiles = [worker.metafile, page.metafile];
  const notices = `acpi-aml\n\n${readFileSync('LICENSE', 'utf8')}\n${licenses(metafiles)}`;
  const parts = {
    hash: createHash('sha256').update(page.text).digest('base64'),
    style: `<style>${style.text}</style>`,
    licenses: notices.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
    script: `<script>${page.text}</script>`,
  };
  const template = readFileSync('src/frontends/explorer/template.html', 'utf8');
  writeFileSync(
    'dist/explorer.html',
    template.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]),
  );
  return metafiles;
}
