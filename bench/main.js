// Measures the built package, beside Debian's acpiexec where that is installed (docs/performance.md).
import { parseArgs } from 'node:util';
import { benchBoot } from './boot.js';
import { benchGrowth } from './growth.js';
import { benchWorkloads } from './workloads.js';

const PARTS = { workloads: benchWorkloads, boot: benchBoot, growth: benchGrowth };

const { values, positionals: dumps } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, runs: { type: 'string', default: '3' } },
});
const runs = Number(values.runs);
if (!(Number.isInteger(runs) && runs > 0) || (values.only && !Object.hasOwn(PARTS, values.only))) {
  console.error(`usage: npm run bench -- [--only ${Object.keys(PARTS).join('|')}] [--runs N] [DUMP...]`);
  process.exit(2);
}
for (const [name, bench] of Object.entries(PARTS)) if ((values.only ?? name) === name) bench({ runs, dumps });
