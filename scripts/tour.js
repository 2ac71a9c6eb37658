// What `npm start` shows: the sample machine's devices, and a few of their methods.
import { execFileSync } from 'node:child_process';
import { boot } from '../dist/index.js';
import { readInput } from '../dist/node.js';

const SAMPLE = 'dist/sample';
const EXPRESSIONS = ['\\_S5', '\\_SB.BAT0._STA', '\\_SB.BAT0._BIF', '\\_TZ.TZ0._TMP'];

console.log('Devices of the sample machine:');
for (const { path, type } of boot(readInput(SAMPLE)).namespace.walk()) {
  if (type === 'Device' || type === 'ThermalZone') console.log(`  ${path}`);
}
for (const expression of EXPRESSIONS) {
  console.log(`\n$ acpi-aml eval ${SAMPLE} -e '${expression}'`);
  execFileSync(process.execPath, ['dist/cli.js', 'eval', SAMPLE, '-e', expression], { stdio: 'inherit' });
}
