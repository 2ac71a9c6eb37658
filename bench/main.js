// Measures the built package, beside another build or Debian's acpiexec (docs/reference/performance.md).
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { AmlError } from 'acpi-aml';
import { sampleMachine } from 'acpi-aml/node';
import { benchBoot, readMachine } from './boot.js';
import { makeUpCalls, readCalls } from './calls.js';
import { benchCommands } from './commands.js';
import { benchGrowth } from './growth.js';
import { hasAcpiexec } from './measure.js';
import { benchFirstPass, benchMemory, benchWarmPass } from './passes.js';
import { benchWorkloads, WORKLOADS } from './workloads.js';

const PARTS = ['first', 'warm', 'memory', 'commands', 'workloads', 'acpiexec', 'boot', 'growth'];
const NAMES = WORKLOADS.map(({ name }) => name);
const USAGE = `usage: npm run bench -- [--only PART,...] [--runs N] [--against FOLDER] [--cpu] [--calls FILE]... [DUMP...]
parts: ${PARTS.join(' ')}, or a workload: ${NAMES.join(' ')}`;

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
        against: { type: 'string' },
        cpu: { type: 'boolean' },
        calls: { type: 'string', multiple: true, default: [] },
        help: { type: 'boolean' },
      },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

// npm runs a script in the package's root, wherever it was called.
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

function readCallsOrRefuse(file) {
  try {
    return readCalls(fromCaller(file));
  } catch (error) {
    return refuse(`cannot read the calls in ${file}: ${error.message}`);
  }
}

const { values, positionals } = readCommandLine();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const runs = Number(values.runs);
if (!(Number.isInteger(runs) && runs > 0)) refuse('--runs needs a whole number above 0');

const parts = new Set(
  values.only?.split(',') ?? PARTS.filter((part) => part !== 'acpiexec' || hasAcpiexec()),
);
for (const part of parts) if (![...PARTS, ...NAMES].includes(part)) refuse(`--only: "${part}" is not a part`);
const acpiexec = parts.has('acpiexec');
if (acpiexec && !hasAcpiexec()) refuse('acpiexec is not installed');
const named = WORKLOADS.filter(({ name }) => parts.has(name));
const workloads = parts.has('workloads') || (acpiexec && named.length === 0) ? WORKLOADS : named;

const builds = [fileURLToPath(new URL('..', import.meta.url))];
if (values.against !== undefined) {
  builds.push(fromCaller(values.against));
  if (!existsSync(join(builds[1], 'dist/index.js'))) refuse(`--against: ${builds[1]} has no build in dist/`);
}
if (values.calls.length > 0 && values.calls.length !== positionals.length)
  refuse('--calls must be given once for each dump');

try {
  // Bad input should not show only after minutes of measuring.
  const dumps = positionals.map(fromCaller).map(readMachine);
  const recorded = values.calls.map(readCallsOrRefuse);
  const options = { runs, builds, clock: values.cpu ? 'cpu' : 'wall' };
  const chosen = dumps.length > 0 ? dumps : [readMachine(sampleMachine())];
  if (['first', 'warm', 'memory'].some((part) => parts.has(part))) {
    const machines = chosen.map((machine, index) => ({
      ...machine,
      calls: recorded[index] ?? makeUpCalls(machine.tables),
    }));
    if (parts.has('first')) await benchFirstPass({ ...options, machines });
    if (parts.has('warm')) await benchWarmPass({ ...options, machines });
    if (parts.has('memory')) await benchMemory({ ...options, machines });
  }
  if (parts.has('commands')) await benchCommands({ ...options, machines: chosen });
  if (workloads.length > 0) await benchWorkloads({ ...options, workloads, acpiexec });
  if (parts.has('boot')) benchBoot({ runs, dumps });
  if (parts.has('growth')) benchGrowth({ runs });
} catch (error) {
  if (!(error instanceof AmlError)) throw error;
  refuse(error.message);
}
