// Times each endless loop, or those that are named, under the default limits (docs/reference/limits.md).
import { AmlError, boot } from '../../src/index.js';
import { endless, WORKLOADS } from '../../tests/robustness/workloads.js';

const wanted = process.argv.slice(2);
for (const [name, workload] of Object.entries(WORKLOADS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const listeners = { onDebug: () => undefined, onNotify: () => undefined };
  const acpi = boot(endless(workload), { ...workload.options, ...listeners });
  const start = performance.now();
  try {
    acpi.evaluate('MAIN');
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    console.log(`${((performance.now() - start) / 1000).toFixed(1)} s  ${name}: ${error.code}`);
  }
}
