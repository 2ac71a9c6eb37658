// Keeps the AML of the tests' inline ASL, so that they run without iasl. CONTRIBUTING.md describes its use.
// It runs iasl itself, so that a change to the product's flags or cache leaves the copies as they are.
import { spawnSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `npm run fixtures` names an empty folder here, and so learns which copies the tests use. */
export const COPIES = process.env.COMPILED_ASL ?? fileURLToPath(new URL('compiled/', import.meta.url));

export const isInstalled = (command) => !spawnSync(command, ['-v'], { input: '' }).error;

/** Gives the AML of a whole table. With `force`, iasl's errors are overruled. */
export function compiledCopy(source, force) {
  // Without -oa, constant folding would do the interpreter's work.
  const flags = force ? ['-oa', '-f'] : ['-oa'];
  const hash = createHash('sha256').update(JSON.stringify([flags, source]));
  const path = join(COPIES, `${hash.digest('hex').slice(0, 16)}.aml`);
  if (!existsSync(path)) {
    // The rename keeps a parallel test from reading half a table.
    const partial = `${path}.${randomUUID()}`;
    writeFileSync(partial, compile(source, flags));
    renameSync(partial, path);
  }
  return new Uint8Array(readFileSync(path));
}

function compile(source, flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'inline-asl-'));
  try {
    writeFileSync(join(cwd, 'test.asl'), source);
    const run = spawnSync('iasl', ['-vs', ...flags, '-p', 'test', 'test.asl'], { cwd, encoding: 'utf8' });
    if (run.error)
      throw new Error(
        'This ASL has no compiled copy, and iasl was not found. Install it (the package acpica-tools), ' +
          `run the test again, and commit the new file in tests/support/compiled/.\n${source}`,
      );
    if (run.signal || !existsSync(join(cwd, 'test.aml')))
      throw new Error(`iasl failed\n${run.stderr}${run.stdout}`);
    return readFileSync(join(cwd, 'test.aml'));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
