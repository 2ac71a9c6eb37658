// Disassembles each fixture, compiles the text with iasl, and checks the fixture's expectations on the result.
//
//   npx tsx scripts/round-trip.ts [NAME_PREFIX...]
import { deepStrictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fixtureTables, listFixtures, readHeader, tableNames } from '../asl-fixtures/catalog.js';
import type { Effects } from '../asl-fixtures/catalog.js';
import { hex } from '../src/core/text.js';
import { Acpi, AmlError, boot, disassembleTable } from '../src/index.js';
import { formatAccess } from '../tests/support/fixtures.js';

/** The fixtures that ASL cannot express, and why. One that passes after all is an error. */
const EXEMPT: Readonly<Record<string, string>> = {
  'faulty/excess-elements': "iasl raises a package's count to the number of its elements",
  'faulty/bad-names': 'the text has the repaired names, which raise no diagnostic',
};

function recompile(acpi: Acpi, index: number, name: string, scratch: string): Uint8Array {
  const { text, problems } = disassembleTable(acpi, index);
  deepStrictEqual(problems, []);
  const stem = name.replaceAll('/', '-');
  writeFileSync(join(scratch, `${stem}.asl`), text);

  // A table whose own source needs -f, being wrong on purpose, needs it again.
  const { iaslFlags, patches, badChecksum } = readHeader(name);
  const flags = patches.length > 0 ? ['-f', ...iaslFlags] : iaslFlags;
  const run = spawnSync('iasl', ['-oa', '-vs', '-ve', ...flags, '-p', stem, `${stem}.asl`], {
    cwd: scratch,
    encoding: 'utf8',
  });
  const output = join(scratch, `${stem}.aml`);
  const accepted = run.status === 0 || (run.signal === null && flags.includes('-f'));
  if (!accepted || !existsSync(output)) throw new Error(`iasl failed\n${run.stderr}${run.stdout}`);

  const table = new Uint8Array(readFileSync(output));
  // The checksum is not part of the text.
  if (badChecksum) table[9] = (table[9] ?? 0) + 1;
  return table;
}

function checkExpectations(name: string, tables: Uint8Array[], dialect?: 'windows'): void {
  const header = readHeader(name);
  const seen = { accesses: [] as string[], notifications: [] as string[], reports: [] as string[] };
  const check = (step: string, actual: unknown, wanted: unknown) =>
    deepStrictEqual({ [step]: actual }, { [step]: wanted });
  const checkEffects = (step: string, wanted: Effects) => {
    for (const kind of ['accesses', 'notifications', 'reports'] as const) {
      const actual = seen[kind].splice(0);
      if (wanted[kind]) check(`${kind} of ${step}`, actual, wanted[kind]);
    }
  };

  const acpi = boot(tables, {
    ...header.options,
    ...(dialect && { dialect }),
    onAccess: (access) => seen.accesses.push(formatAccess(access)),
    onDiagnostic: ({ code }) => seen.reports.push(code),
  });
  acpi.onNotify(({ path, value }) => seen.notifications.push(`${path}=${hex(value)}`));
  check('diagnostics', seen.reports, header.diagnostics);
  checkEffects('boot', header.boot);

  for (const expectation of header.expectations) {
    const wanted = (dialect && expectation.windows) ?? expectation;
    let outcome;
    try {
      outcome = { value: acpi.evaluate(expectation.path, ...expectation.args) };
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      outcome = { error: error.code };
    }
    check(expectation.text, outcome, wanted.outcome);
    checkEffects(expectation.text, wanted);
  }
}

function roundTrip(name: string, scratch: string): void {
  const { options, expectations } = readHeader(name);
  const acpi = new Acpi(options);
  const indexes = fixtureTables(name).map((bytes) => acpi.tables.install(bytes)[0]?.index ?? -1);
  acpi.loadTables();
  const tables = tableNames(name).map((table, at) => recompile(acpi, indexes[at] ?? -1, table, scratch));
  checkExpectations(name, tables);
  if (expectations.some(({ windows }) => windows)) checkExpectations(name, tables, 'windows');
}

/** Gives the problems found. */
function run(prefixes: string[]): string[] {
  if (spawnSync('iasl', ['-v']).error) return ['iasl was not found. On Debian it is in acpica-tools.'];
  const names = listFixtures().filter(
    (name) => prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix)),
  );
  if (names.length === 0) return [`no fixture's name starts with ${prefixes.join(' or ')}`];

  const problems: string[] = [];
  let passed = 0;
  const scratch = mkdtempSync(join(tmpdir(), 'round-trip-'));
  for (const name of names) {
    try {
      roundTrip(name, scratch);
      passed++;
      if (EXEMPT[name]) problems.push(`${name} passes; take it off the list of exemptions`);
    } catch (error) {
      if (EXEMPT[name]) console.log(`${name} is exempt: ${EXEMPT[name]}`);
      else problems.push(`${name}: ${(error as Error).message}`);
    }
  }
  rmSync(scratch, { recursive: true });
  console.log(`${passed} of ${names.length} fixtures give the same results after the round trip.`);
  return problems;
}

const problems = run(process.argv.slice(2));
for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
