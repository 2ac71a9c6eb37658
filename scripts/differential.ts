// Runs random well-formed programs here and in acpiexec, and compares the results (docs/reference/conformance.md).
import { parseArgs } from 'node:util';
import { generateProgram, tableOf, widthOf } from './differential/program.js';
import { runAcpiexec, runOurs, type Transcript } from './differential/transcripts.js';

const USAGE = 'usage: npm run -s differential -- [--seed N] [--count N] [--acpiexec COMMAND]';
/** acpiexec idles for a second before it exits, so each run gets many programs. */
const PROGRAMS_PER_TABLE = 1000;
const MOST_SHOWN = 3;

function wholeNumber(name: string, text: string, least: number): number {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Error(`--${name} needs a whole number from ${least} to 999999999\n${USAGE}`);
}

function showDifference(seed: number, ours: Transcript, theirs: Transcript): void {
  console.log(`Seed ${seed} differs, with ${widthOf(seed)}-bit integers. Repeat: --seed ${seed} --count 1`);
  console.log(generateProgram(seed).asl);
  for (let line = 0; line < Math.max(ours.length, theirs.length); line++) {
    if (ours[line] === theirs[line]) continue;
    console.log(
      `output ${line + 1}\n  acpi-aml: ${ours[line] ?? 'none'}\n  acpiexec: ${theirs[line] ?? 'none'}\n`,
    );
    return;
  }
}

/** Gives the number of programs that differ. */
function compare(acpiexec: string, first: number, count: number): number {
  let [differing, failing] = [0, 0];
  for (let done = 0; done < count; done += 2 * PROGRAMS_PER_TABLE) {
    const batch = Array.from(
      { length: Math.min(count - done, 2 * PROGRAMS_PER_TABLE) },
      (_, i) => first + done + i,
    );
    for (const width of [64, 32] as const) {
      const seeds = batch.filter((seed) => widthOf(seed) === width);
      if (seeds.length === 0) continue;
      const table = tableOf(seeds, width);
      const [allOurs, allTheirs] = [runOurs(table), runAcpiexec(acpiexec, table)];
      if (allTheirs.length < seeds.length)
        throw new Error(`${acpiexec} stopped early, at seed ${seeds[Math.max(0, allTheirs.length - 1)]}`);
      for (const [slot, seed] of seeds.entries()) {
        const [ours = [], theirs = []] = [allOurs[slot], allTheirs[slot]];
        if (ours.some((line) => line.startsWith('AE_'))) failing++;
        if (ours.join('\n') !== theirs.join('\n') && ++differing <= MOST_SHOWN)
          showDifference(seed, ours, theirs);
      }
    }
  }
  console.log(`${count - differing} of ${count} programs agree. ${failing} of all end in an AML error.`);
  return differing;
}

try {
  const { values: flags } = parseArgs({
    options: {
      seed: { type: 'string', default: '1' },
      count: { type: 'string', default: '2000' },
      acpiexec: { type: 'string', default: 'acpiexec' },
    },
  });
  const [seed, count] = [wholeNumber('seed', flags.seed, 0), wholeNumber('count', flags.count, 1)];
  process.exitCode = compare(flags.acpiexec, seed, count) === 0 ? 0 : 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
