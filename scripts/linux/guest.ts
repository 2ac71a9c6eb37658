// Boots Debian's kernel in QEMU, with no network device and no disk, and brings back its tables and its log.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { busybox, kernelImage } from './debian.js';

export interface Guest {
  /** An empty folder for the guest's files. */
  readonly folder: string;
  /** AML files that the firmware adds to the tables of QEMU's `q35` machine. */
  readonly tables?: readonly string[];
  /** An uncompressed cpio archive that goes in front of the initrd, where Linux looks for table upgrades. */
  readonly earlyArchive?: Uint8Array;
  readonly kernelArguments?: readonly string[];
  readonly qemuArguments?: readonly string[];
  /** Commands for BusyBox's shell, which run after the boot. Files that they write come back in `folder`. */
  readonly script?: string;
}

/** The paths of what `acpidump` and `dmesg` printed in the guest, after its script. */
export interface GuestFiles {
  readonly dump: string;
  readonly log: string;
}

/** A boot takes seconds. This only ends a guest that hangs, so it leaves room for a very busy host. */
const TIMEOUT_MILLISECONDS = 15 * 60_000;

/** The results leave as a tar archive through the second serial port, so that no kernel message gets among them. */
const INIT = `#!/bin/busybox sh
set -e
/bin/busybox mkdir -p /dev /proc /sys /out
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
cd /out
sh -e /script
acpidump > acpidump.txt
dmesg > dmesg.txt
stty -F /dev/ttyS1 raw 115200
tar cz . > /dev/ttyS1
poweroff -f
`;

export function bootLinux(guest: Guest): GuestFiles {
  const { folder, tables = [], kernelArguments = [], qemuArguments = [] } = guest;
  writeFileSync(join(folder, 'initrd'), Buffer.concat([guest.earlyArchive ?? Buffer.of(), initrd(guest)]));
  // A busy host makes the kernel's test of the timer fail. A panic ends QEMU, as a failure of /init does.
  const commandLine = ['console=ttyS0', 'quiet', 'no_timer_check', 'panic=-1', ...kernelArguments];
  const qemu = [
    ['qemu-system-x86_64', '-machine', 'q35', '-accel', 'tcg', '-m', '256', '-no-reboot'],
    ['-nodefaults', '-no-user-config', '-nic', 'none', '-display', 'none'],
    ['-serial', 'file:console.txt', '-serial', 'file:results.tgz'],
    ['-kernel', kernelImage(), '-initrd', 'initrd', '-append', commandLine.join(' ')],
    ...tables.map((file) => ['-acpitable', `file=${file}`]),
    qemuArguments,
  ].flat();
  // With `setpriv`, QEMU ends when this process does, however that comes about.
  const { error, status, stderr } = spawnSync('setpriv', ['--pdeathsig', 'KILL', ...qemu], {
    cwd: folder,
    encoding: 'utf8',
    timeout: TIMEOUT_MILLISECONDS,
    killSignal: 'SIGKILL',
  });
  if (error || status !== 0) throw new Error(`QEMU failed: ${error?.message ?? stderr}`);

  spawnSync('tar', ['xzf', 'results.tgz'], { cwd: folder });
  const files = { dump: join(folder, 'acpidump.txt'), log: join(folder, 'dmesg.txt') };
  if (existsSync(files.dump) && existsSync(files.log)) return files;
  throw new Error(`the guest did not finish:\n${readFileSync(join(folder, 'console.txt'), 'utf8')}`);
}

/** Compiles a table into `folder`, and gives the path of its AML. iasl's errors are overruled, and nothing is folded. */
export function compileTable(source: string, folder: string): string {
  const stem = join(folder, basename(source, '.asl'));
  execFileSync('iasl', ['-f', '-oa', '-p', stem, source], { stdio: 'pipe' });
  return `${stem}.aml`;
}

function initrd({ folder, script = '' }: Guest): Buffer {
  const root = join(folder, 'root');
  mkdirSync(join(root, 'bin'), { recursive: true });
  const acpidump = execFileSync('sh', ['-c', 'command -v acpidump'], { encoding: 'utf8' }).trim();
  const libraries = execFileSync('ldd', [acpidump], { encoding: 'utf8' }).match(/\/\S+/g) ?? [];
  const copy = (from: string, to: string) => cpSync(from, join(root, to), { dereference: true });
  copy(busybox(), 'bin/busybox');
  copy(acpidump, 'bin/acpidump');
  for (const library of libraries) copy(library, library);
  writeFileSync(join(root, 'init'), INIT, { mode: 0o755 });
  writeFileSync(join(root, 'script'), script);
  return execFileSync(join(root, 'bin/busybox'), ['cpio', '-o', '-H', 'newc'], {
    cwd: root,
    input: readdirSync(root, { recursive: true }).sort().join('\n'),
    stdio: 'pipe',
    maxBuffer: Infinity,
  });
}
