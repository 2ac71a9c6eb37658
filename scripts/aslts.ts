// Runs compiled cases of ACPICA's ASLTS suite, and prints the suite's own verdicts (docs/reference/conformance.md).
import { parseArgs } from 'node:util';
import { printable } from '../src/core/text.js';
import { AmlError } from '../src/index.js';
import { readInput } from '../src/node/index.js';
import { bootLikeAcpiexec } from './aslts/host.js';

function refuse(problem: string): never {
  console.error(
    `${problem}\nusage: npm run -s aslts -- [--load-handle] [--threads N] [--verbose] FILE.aml...`,
  );
  process.exit(2);
}

function readCommandLine() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        'load-handle': { type: 'boolean', default: false },
        threads: { type: 'string', default: '1' },
        verbose: { type: 'boolean', default: false },
      },
    });
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const { values: flags, positionals: files } = readCommandLine();
if (files.length === 0) refuse('no file was given');
if (!/^[1-9]\d{0,2}$/.test(flags.threads)) refuse('--threads needs a number from 1 to 999');

async function runCase(file: string): Promise<void> {
  const acpi = bootLikeAcpiexec(readInput(file), {
    loadHandle: flags['load-handle'],
    onDebug(value) {
      if (typeof value === 'string' && value.startsWith(':STST:')) console.log(printable(value));
      else if (flags.verbose) console.log(' ', value);
    },
    onException: (error) => flags.verbose && console.log(`  ! ${error.message}`),
  });
  const threads = Number(flags.threads);
  if (threads === 1) {
    acpi.evaluate('\\MN00');
    return;
  }
  // As acpiexec's "threads" command does: each gets the count, an ID and its index.
  const runs = Array.from({ length: threads }, (_, index) =>
    acpi.evaluateAsync('\\MAIN', threads, index + 1, index),
  );
  await Promise.all(runs);
}

for (const file of files) {
  console.log(`== ${printable(file)}`);
  try {
    await runCase(file);
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    console.error(`${printable(file)}: ${error.message}`);
    process.exitCode = 1;
  }
}
