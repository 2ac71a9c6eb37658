// Compares the findings of `check` with the kernel's log, in both directions.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { Finding, LogEntry } from '../../src/tools/check/index.js';
import { bootLinux, compileTable } from './guest.js';
import { runCommand, type Verdict } from './scenario.js';

/** The log is read here without the product's own reader, which is on trial too. */
const OF_ACPICA = /ACPI (?:BIOS )?(?:Error|Exception|Warning)/;

/** The faults that a driver logs in words of its own, which name no object. */
const OF_DRIVERS = [
  { words: /can't evaluate _CRS/, path: '\\_SB.BADR._CRS' },
  { words: /Invalid critical threshold/, path: '\\_TZ.COLD._CRT' },
];

/** Linux runs all the code of faults.asl, so each certain error must be in its log. */
export function faults(folder: string): Verdict {
  const { source, lines, findings, entries } = bootAndCheck('faults.asl', folder);
  const failures = [];

  for (const { tie, text } of entries) if (tie !== 'finding') failures.push(`tied to no finding: ${text}`);
  for (const line of lines.filter((text) => OF_ACPICA.test(text))) {
    const path = /\\[\w.]+/.exec(line)?.[0];
    if (path && !entries.some(({ text, methods }) => text.includes(path) || methods.includes(path)))
      failures.push(`in no entry of --log: ${line}`);
  }
  const byDrivers = OF_DRIVERS.filter(({ words }) => lines.some((line) => words.test(line)));
  for (const { path } of byDrivers)
    if (!findings.some((finding) => finding.path === path)) failures.push(`logged, but no finding: ${path}`);

  const logged = findings.filter(
    (finding) =>
      byDrivers.some(({ path }) => path === finding.path) ||
      entries.some(
        (entry) =>
          entry.finding?.rule === finding.rule &&
          entry.sites.some((site) => isDeepStrictEqual(site, finding.site)),
      ),
  );
  for (const finding of findings) {
    if (finding.certain && finding.severity === 'error' && !logged.includes(finding))
      failures.push(`certain, but not in the log: ${finding.message}`);
  }

  // This catches a fault that both sides miss, and a message that is tied to the wrong device.
  const places = logged.flatMap(({ path, site }) => [path, site?.path ?? '']);
  for (const [, name = ''] of source.matchAll(/(?:Device|ThermalZone) \((?:\S+\.)?(\w+)\)/g)) {
    if (!places.some((path) => path.split('.').includes(name)))
      failures.push(`${name} has no fault that is both logged and found`);
  }
  return { summary: `${entries.length + byDrivers.length} faults in the log`, failures };
}

export function sound(folder: string): Verdict {
  const { lines, findings, entries } = bootAndCheck('sound.asl', folder);
  const complaints = [OF_ACPICA, ...OF_DRIVERS.map(({ words }) => words)];
  const failures = [
    ...lines.filter((line) => complaints.some((words) => words.test(line))).map((line) => `logged: ${line}`),
    ...entries.map(({ text }) => `an entry of --log: ${text}`),
    // QEMU's DSDT has warnings of its own.
    ...findings
      .filter(
        ({ severity, site }) => severity === 'error' || (severity === 'warning' && site?.table !== 'DSDT'),
      )
      .map(({ rule, message }) => `${rule}: ${message}`),
  ];
  return { summary: `${failures.length} complaints about the look-alikes`, failures };
}

function bootAndCheck(name: string, folder: string) {
  const file = fileURLToPath(new URL(name, import.meta.url));
  const { dump, log } = bootLinux({ folder, tables: [compileTable(file, folder)] });
  const text = readFileSync(log, 'utf8');
  if (!/ACPI: SSDT .* TEST /.test(text))
    throw new Error(`Linux did not list the table of ${name}; see ${log}`);
  return {
    source: readFileSync(file, 'utf8'),
    lines: text.split('\n'),
    findings: runCommand<Finding>('check', dump),
    entries: runCommand<LogEntry>('check', dump, '--log', log),
  };
}
