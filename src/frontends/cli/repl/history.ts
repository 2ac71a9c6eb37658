import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';

export const HISTORY_SIZE = 1000;

/**
 * Reads the history newest first, as readline expects. Failures are ignored, since history is only a
 * convenience.
 */
export function readHistory(): string[] {
  let lines: string[] = [];
  try {
    lines = readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean);
    if (lines.length > 2 * HISTORY_SIZE)
      writeFileSync(historyFile(), `${lines.slice(-HISTORY_SIZE).join('\n')}\n`);
  } catch {
    // The history file does not exist yet, or cannot be read.
  }
  return [...new Set(lines.reverse())].slice(0, HISTORY_SIZE);
}

/** Appends, so that REPLs which run side by side keep each other's lines. */
export function remember(line: string): void {
  if (line.trim() === '') return;
  try {
    mkdirSync(dirname(historyFile()), { recursive: true, mode: 0o700 });
    appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The line is still in this run's history.
  }
}

/** The XDG Base Directory Specification says to ignore a relative path. */
function historyFile(): string {
  const given = process.env['XDG_STATE_HOME'] ?? '';
  return join(isAbsolute(given) ? given : join(homedir(), '.local', 'state'), 'acpi-aml', 'history');
}
