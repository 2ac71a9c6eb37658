// Measures the built package, beside Debian's acpiexec where that is installed (docs/performance.md).
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { AmlError } from 'acpi-aml';
import { benchBoot, readMachine } from './boot.js';
import { benchGrowth } from './growth.js';
import { benchWorkloads } from './workloads.js';

const PARTS = { workloads: benchWorkloads, boot: benchBoot, growth: benchGrowth };
const USAGE = `usage: npm run bench -- [--only ${Object.keys(PARTS).join('|')}] [--runs N] [DUMP...]`;

function refuse(problem) {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

function readCommandLine() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        only: { type: 'string' },
        runs: { type: 'string', default: '3' },
        help: { type: 'boolean' },
      },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals } = readCommandLine();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const runs = Number(values.runs);
if (!(Number.isInteger(runs) && runs > 0)) refuse('--runs needs a whole number above 0');
if (values.only !== undefined && !Object.hasOwn(PARTS, values.only)) refuse('--only names no part');
// npm runs a script in the package's root, wherever it was called.
const paths = positionals.map((path) => resolve(process.env.INIT_CWD ?? '.', path));

try {
  // A bad dump should not show only after minutes of workloads.
  const dumps = paths.map(readMachine);
  for (const [name, bench] of Object.entries(PARTS))
    if ((values.only ?? name) === name) bench({ runs, dumps });
} catch (error) {
  if (!(error instanceof AmlError)) throw error;
  refuse(error.message);
}
