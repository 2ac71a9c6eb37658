// Runs a table of programs on each interpreter, and gives what they did in one notation.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hex, hexDigits, quote } from '../../src/core/text.js';
import { boot, type AmlValue } from '../../src/index.js';
import { START } from './program.js';

/** One program's values and its failure, if any, in order. */
export type Transcript = string[];

/** acpiexec shows only the start of a long buffer, after its length. */
const SHOWN_BYTES = 256;

export function runOurs(table: Uint8Array): Transcript[] {
  const lines: string[] = [];
  boot(table, {
    onDebug: (value) => lines.push(...describe(value)),
    onException: ({ code }) => lines.push(code),
  });
  return splitByProgram(lines);
}

export function runAcpiexec(command: string, table: Uint8Array): Transcript[] {
  const folder = mkdtempSync(join(tmpdir(), 'differential-'));
  try {
    const file = join(folder, 'programs.aml');
    writeFileSync(file, table);
    const run = spawnSync(command, ['-es', '-dt', '-b', 'quit', file], {
      encoding: 'latin1',
      maxBuffer: Infinity,
      timeout: 120_000,
    });
    if (run.error) throw new Error(`cannot run ${command} (Debian: acpica-tools): ${run.error.message}`);
    return splitByProgram(readLog(run.stdout));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function describe(value: AmlValue | undefined): string[] {
  if (typeof value === 'bigint') return [hex(value)];
  // acpiexec shows a string up to its first NUL, and a lone newline as a blank line.
  if (typeof value === 'string') return value === '\n' ? [] : [quote(value.split('\0')[0] ?? '')];
  if (value instanceof Uint8Array) return [describeBuffer(value.length, [...value])];
  return Array.isArray(value) ? value.flatMap(describe) : [JSON.stringify(value ?? null)];
}

function describeBuffer(length: number, bytes: readonly number[]): string {
  const digits = bytes.slice(0, SHOWN_BYTES).map((byte) => hexDigits(byte, 2));
  return `Buffer (${length}) {${digits.join(' ')}}`;
}

function readLog(log: string): string[] {
  const entries = log.split(
    /(?=ACPI Debug:|ACPI Error:|ACPI Warning:|Firmware (?:Error|Warning)|Failed at AML)/,
  );
  return entries.flatMap((entry) => {
    const [, code] = /^ACPI Error: (AE_\w+), during \S+ execution/.exec(entry) ?? [];
    const [, shown] = /^ACPI Debug: +(?:\(\d+\) )?([^]*)/.exec(entry) ?? [];
    return code ?? (shown === undefined ? [] : readValue(shown));
  });
}

function readValue(shown: string): string[] {
  if (shown.startsWith('Package')) return [];
  if (shown.startsWith('"')) return [quote(shown.slice(1, shown.lastIndexOf('"\n')))];
  const [digits] = /^0x\w+/.exec(shown) ?? [];
  if (digits) return [hex(BigInt(digits))];
  const [, length] = /^Buffer +\[(\w+)\]/.exec(shown) ?? [];
  if (!length) return [shown.trim()];
  const bytes = shown.match(/(?<=^ +\w{4}: (?:\w\w )*)\w\w(?= )/gm) ?? [];
  return [
    describeBuffer(
      Number(length),
      bytes.map((byte) => parseInt(byte, 16)),
    ),
  ];
}

function splitByProgram(lines: readonly string[]): Transcript[] {
  const transcripts: Transcript[] = [];
  for (const line of lines) {
    if (line === quote(START)) transcripts.push([]);
    else transcripts.at(-1)?.push(line);
  }
  return transcripts;
}
