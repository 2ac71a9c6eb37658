// Writes each TypeScript block of the README and the docs to a file in the given folder, named by its place.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const root = new URL('..', import.meta.url);
const [folder] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });

for (const page of ['README.md', ...readdirSync(new URL('docs', root)).map((name) => `docs/${name}`)]) {
  const text = readFileSync(new URL(page, root), 'utf8');
  for (const { 1: code, index } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
    const line = text.slice(0, index).split('\n').length;
    const ending = code.includes("from 'vitest'") ? '.test.ts' : '.ts';
    writeFileSync(join(folder, `${basename(page, '.md')}-${line}${ending}`), code);
  }
}
