#!/usr/bin/env node
// Starts the command from V8's code cache, which saves about half of its start-up. Node 20 has no
// built-in way to do that. Another version of V8 refuses the cache, and compiles the source as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.cjs');
const cache = join(__dirname, 'command.cache');

const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// The build sets this for one typical run, so that the cache holds the functions that such a run needs.
if (process.env.ACPI_AML_WRITE_CODE_CACHE)
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));

const main = script.runInThisContext() as (load: NodeJS.Require, filename: string) => void;
main(createRequire(filename), filename);
