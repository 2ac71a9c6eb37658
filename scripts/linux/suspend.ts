// Suspends a guest to RAM. The engine must call the firmware's methods as Linux did, and in the same order.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boot } from '../../src/index.js';
import { readInput } from '../../src/node/index.js';
import { bootLinux, compileTable, type GuestFiles } from './guest.js';
import type { Verdict } from './scenario.js';

const SUSPENDS = 3;
const SCRIPT = `dmesg -c > boot.txt\n${'echo mem > /sys/power/state\n'.repeat(SUSPENDS)}`;

export function suspend(folder: string): Verdict {
  const { dump, log } = suspendGuest(folder);
  const said: string[] = [];
  const acpi = boot(readInput(dump), { onDebug: (text) => said.push(String(text)) });
  const wakeDevices = acpi.events
    .findWakeDevices()
    .filter(({ deepestState }) => deepestState >= 3)
    .map(({ path }) => path);
  for (let count = 0; count < SUSPENDS; count++) {
    acpi.sleep(3, { wakeDevices });
    acpi.wake();
  }

  const messages = readFileSync(log, 'utf8');
  const [linux, engine] = [callsIn(messages), callsIn(said.join('\n'))];
  const resumes = messages.split('Low-level resume complete').length - 1;
  const failures = resumes === SUSPENDS ? [] : [`Linux came back from S3 ${resumes} times`];
  if (linux.length === 0 || linux.join() !== engine.join())
    failures.push(`Linux:      ${linux.join(', ')}`, `the engine: ${engine.join(', ')}`);
  return { summary: `${linux.length} calls in ${resumes} suspends`, failures };
}

/**
 * QEMU's monitor is told each second to wake the guest, which does nothing to one that runs. An RTC alarm fires
 * only once, and on a busy host that can be before the guest is asleep.
 */
function suspendGuest(folder: string): GuestFiles {
  const tables = [compileTable(fileURLToPath(new URL('suspend.asl', import.meta.url)), folder)];
  execFileSync('mkfifo', [join(folder, 'monitor.in')]);
  writeFileSync(join(folder, 'monitor.out'), '');
  const loop = 'while sleep 1; do echo system_wakeup; done > monitor.in';
  const waker = spawn('setpriv', ['--pdeathsig', 'KILL', 'sh', '-c', loop], { cwd: folder, stdio: 'ignore' });
  try {
    return bootLinux({
      folder,
      tables,
      kernelArguments: ['acpi.aml_debug_output=1', 'mem_sleep_default=deep'],
      // On q35, SeaBIOS does not restore the ACPI registers on waking, so only one suspend would be real.
      qemuArguments: ['-machine', 'pc', '-monitor', 'pipe:monitor'],
      script: SCRIPT,
    });
  } finally {
    waker.kill();
  }
}

function callsIn(text: string): string[] {
  return text.match(/(?<=\bcall )[\w.]+ \d+/g) ?? [];
}
