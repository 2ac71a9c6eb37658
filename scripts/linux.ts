// Lets a real Linux kernel judge the engine. Each scenario boots Debian's kernel in QEMU.
//
//   npm run linux -- [SCENARIO...]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { busybox, kernelImage } from './linux/debian.js';
import { faults, sound } from './linux/findings.js';
import type { Scenario } from './linux/scenario.js';
import { suspend } from './linux/suspend.js';
import { upgrade } from './linux/upgrade.js';

const SCENARIOS: Readonly<Record<string, Scenario>> = { faults, sound, upgrade, suspend };

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(SCENARIOS, name));
if (unknown !== undefined) {
  console.error(`there is no scenario ${unknown}; choose from ${Object.keys(SCENARIOS).join(', ')}`);
  process.exit(2);
}

try {
  kernelImage();
  busybox();
} catch (error) {
  console.error(`${(error as Error).message.trim()}\nThis needs Debian on x86-64, after apt-get update.`);
  process.exit(2);
}

for (const [name, scenario] of Object.entries(SCENARIOS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const folder = mkdtempSync(join(tmpdir(), `acpi-aml-linux-${name}-`));
  const { summary, failures } = await scenario(folder);
  console.log(`${failures.length > 0 ? 'FAIL' : 'ok'} ${name}: ${summary}`);
  for (const failure of failures) console.log(`  ${failure}`);
  if (failures.length === 0) rmSync(folder, { recursive: true });
  else {
    console.log(`  The guest's files are in ${folder}`);
    process.exitCode = 1;
  }
}
