#!/usr/bin/env node
// Starts the command from V8's code cache, which saves about half of its start-up. Node 20 has no
// built-in way to do that. Another version of V8 refuses the cache, and compiles the source as usual.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_SIZE = 4;
const filename = join(__dirname, 'command.cjs');
const cacheFile = join(__dirname, 'command.cache');
const source = readFileSync(filename);

const script = new Script(source.toString('latin1'), {
  filename: 'acpi-aml/dist/command.cjs',
  cachedData: readCache(),
});
// The build sets this for one typical run, so that the cache holds the functions that such a run needs.
if (process.env.ACPI_AML_WRITE_CODE_CACHE) process.on('exit', () => writeCache(script.createCachedData()));

const main = script.runInThisContext() as (load: NodeJS.Require, filename: string) => void;
main(createRequire(filename), filename);

/** V8 crashes on a damaged cache, and takes a stale one for any source of the same length. */
function checksum(code: Buffer): number {
  return crc32(code, crc32(source));
}

function readCache(): Buffer | undefined {
  try {
    const bytes = readFileSync(cacheFile);
    const code = bytes.subarray(0, -CHECKSUM_SIZE);
    return bytes.readUInt32LE(code.length) === checksum(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(code: Buffer): void {
  const bytes = Buffer.concat([code], code.length + CHECKSUM_SIZE);
  bytes.writeUInt32LE(checksum(code), code.length);
  writeFileSync(cacheFile, bytes);
}
