// Takes the guest's kernel and shell from Debian's packages, without installing them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** It is outside the checkout, so that `npm ci` leaves it alone and all checkouts share it. */
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'acpi-aml');

/** The image of the kernel that Debian ships at present. */
export function kernelImage(): string {
  const name = /^Depends: (linux-image-\S+)/m.exec(describe('linux-image-amd64'))?.[1];
  if (!name) throw new Error('linux-image-amd64 does not depend on a kernel');
  return cachedFile(name, /^boot\/vmlinuz-/);
}

export function busybox(): string {
  return cachedFile('busybox-static', /^(?:usr\/)?bin\/busybox$/);
}

function describe(name: string): string {
  const text = run('apt-cache', ['show', '--no-all-versions', name]);
  if (!/^Version: /m.test(text)) throw new Error(`apt does not know ${name}`);
  return text;
}

function cachedFile(name: string, wanted: RegExp): string {
  const file = join(CACHE, `${name}_${/^Version: (\S+)/m.exec(describe(name))?.[1]}`);
  if (existsSync(file)) return file;
  console.log(`downloading ${name} into ${CACHE}`);
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, 'download-'));
  try {
    run('apt-get', ['download', name], scratch);
    run('dpkg-deb', ['-x', ...readdirSync(scratch), '.'], scratch);
    const found = readdirSync(scratch, { recursive: true, encoding: 'utf8' }).find((path) =>
      wanted.test(path),
    );
    if (!found) throw new Error(`${name} has no file that matches ${wanted}`);
    // The file appears whole or not at all, even to a run that goes on beside this one.
    renameSync(join(scratch, found), file);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return file;
}

function run(command: string, args: string[], cwd?: string): string {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}
