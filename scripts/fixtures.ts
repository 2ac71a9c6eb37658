// Compiles asl-fixtures/**/*.asl, or with --check compares the committed AML with its source.
// The compiled copies of the tests' inline ASL go by the name `inline`.
//
//   npm run fixtures -- [--check] [NAME_PREFIX...]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { EMBEDDED, SAMPLE, fixturePath, listFiles, readHeader, readSource } from '../asl-fixtures/catalog.js';
import type { Header } from '../asl-fixtures/catalog.js';
import { COPIES, isInstalled } from '../tests/support/compiled.js';

const CHECKSUM_OFFSET = 9;
const COMPILER_ID_OFFSET = 28;
const HEADER_SIZE = 36;
const COUNTER = '$N';
const INLINE = 'inline';

const INSTALL_IASL = `iasl was not found. Install ACPICA's compiler:
  Debian, Ubuntu   sudo apt-get install acpica-tools
  Fedora           sudo dnf install acpica-tools
  macOS            brew install acpica`;

function expandRepeats(source: string, count: number | undefined): string {
  if (count === undefined) return source;
  const copies = (line: string) => Array.from({ length: count }, (_, n) => line.replaceAll(COUNTER, `${n}`));
  return source
    .split('\n')
    .flatMap((line) => (line.includes(COUNTER) && !line.startsWith('//') ? copies(line) : line))
    .join('\n');
}

function runIasl(name: string, header: Header, scratch: string): Buffer {
  const stem = name.replaceAll('/', '-');
  writeFileSync(join(scratch, `${stem}.asl`), expandRepeats(readSource(name), header.repeat));

  // Without -oa, constant folding would do the interpreter's work. The sample is held to no warnings.
  const flags = ['-oa', '-vs', SAMPLE.includes(name) ? '-we' : '-ve', ...header.iaslFlags];
  const run = spawnSync('iasl', [...flags, '-p', stem, `${stem}.asl`], { cwd: scratch, encoding: 'utf8' });
  if (run.error) throw run.error;

  // With -f, iasl writes the table and still reports failure.
  const output = join(scratch, `${stem}.aml`);
  const accepted = run.status === 0 || (run.signal === null && header.iaslFlags.includes('-f'));
  if (!accepted || !existsSync(output)) throw new Error(`iasl failed\n${run.stderr}${run.stdout}`);
  return readFileSync(output);
}

function byteSum(table: Buffer): number {
  return table.reduce((sum, byte) => (sum + byte) & 0xff, 0);
}

function compile(name: string, scratch: string): Buffer {
  const header = readHeader(name);
  const table = runIasl(name, header, scratch);
  for (const { from, to } of header.patches) {
    const at = table.indexOf(from);
    if (at < 0 || at !== table.lastIndexOf(from)) {
      throw new Error(`the patch's bytes ${from.toString('hex')} occur ${at < 0 ? 'nowhere' : 'twice'}`);
    }
    to.copy(table, at);
  }
  table[CHECKSUM_OFFSET] = 0;
  table[CHECKSUM_OFFSET] = (header.badChecksum ? 1 : 0) - byteSum(table);
  return table;
}

/** Another build of iasl signs the header differently, which changes the checksum byte but not the sum. */
function sameTable(left: Buffer, right: Buffer): boolean {
  const unsigned = (table: Buffer) =>
    Buffer.concat([
      table.subarray(0, CHECKSUM_OFFSET),
      table.subarray(CHECKSUM_OFFSET + 1, COMPILER_ID_OFFSET),
      table.subarray(HEADER_SIZE),
    ]);
  return byteSum(left) === byteSum(right) && unsigned(left).equals(unsigned(right));
}

function update(path: string, table: Buffer, check: boolean): void {
  const exists = existsSync(path);
  if (exists && sameTable(readFileSync(path), table)) return;
  if (check)
    throw new Error(`the AML ${exists ? 'differs from its source' : 'is missing'}; run "npm run fixtures"`);
  writeFileSync(path, table);
  console.log(`wrote ${relative('.', path)}`);
}

/** Made from the committed AML, so that another build of iasl leaves the module as it is. */
function embed(name: string, module: string, check: boolean): void {
  const digits = readFileSync(fixturePath(name, '.aml'), 'hex');
  const text = [
    `// Written by "npm run fixtures" from asl-fixtures/${name}.asl. Do not edit.`,
    'export const TABLE_HEX: string = [',
    ...(digits.match(/.{1,96}/g) ?? []).map((line) => `  '${line}',`),
    "].join('');\n",
  ].join('\n');
  const path = new URL(`../${module}`, import.meta.url);
  if (existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r', '') === text) return;
  if (check) throw new Error(`${module} differs from the AML; run "npm run fixtures"`);
  writeFileSync(path, text);
  console.log(`wrote ${module}`);
}

/** Has the tests compile their ASL into the empty folder `fresh`, and compares the copies with that. */
function updateInline(check: boolean, fresh: string): string[] {
  const vitest = ['node_modules/vitest/vitest.mjs', 'related', '--run', 'tests/support/asl.ts'];
  const env = { ...process.env, COMPILED_ASL: fresh };
  const tests = spawnSync(process.execPath, vitest, { env, encoding: 'utf8' });
  // A test that fails may stop before it asks for its ASL, and its copy would then look unused.
  if (tests.status !== 0) return [`${tests.stdout}${tests.stderr}The tests with inline ASL must pass first.`];

  const used = readdirSync(fresh);
  const problems = [];
  for (const name of new Set([...used, ...readdirSync(COPIES)])) {
    const path = relative('.', join(COPIES, name));
    try {
      if (used.includes(name)) update(path, readFileSync(join(fresh, name)), check);
      else if (check) throw new Error('no test uses it; run "npm run fixtures"');
      else rmSync(path);
    } catch (error) {
      problems.push(`${path}: ${(error as Error).message}`);
    }
  }
  return problems;
}

/** Gives the problems found. */
function run(check: boolean, prefixes: string[]): string[] {
  if (!isInstalled('iasl')) return [INSTALL_IASL];

  const chosen = (name: string) => prefixes.length === 0 || prefixes.some((text) => name.startsWith(text));
  const sources = listFiles('.asl').filter(chosen);
  const problems = listFiles('.aml')
    .filter((name) => chosen(name) && !sources.includes(name))
    .map((name) => `${name}.aml has no source; delete it`);
  if (sources.length === 0 && !chosen(INLINE))
    problems.push(`no fixture's name starts with ${prefixes.join(' or ')}`);

  const scratch = mkdtempSync(join(tmpdir(), 'asl-fixtures-'));
  for (const name of sources) {
    try {
      update(fixturePath(name, '.aml'), compile(name, scratch), check);
      const module = EMBEDDED[name];
      if (module) embed(name, module, check);
    } catch (error) {
      problems.push(`${name}: ${(error as Error).message}`);
    }
  }
  if (chosen(INLINE)) problems.push(...updateInline(check, mkdtempSync(join(scratch, INLINE))));
  rmSync(scratch, { recursive: true });

  if (problems.length === 0) console.log('The AML matches its source.');
  return problems;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { check: { type: 'boolean', default: false } },
});
const problems = run(values.check, positionals);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
