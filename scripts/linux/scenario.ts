import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Boots a guest in the empty folder, and compares what Linux did with what the engine says. */
export type Scenario = (folder: string) => Verdict | Promise<Verdict>;

export interface Verdict {
  readonly summary: string;
  readonly failures: readonly string[];
}

const COMMAND = fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url));

/** Runs the built command with `--json`, and gives its records. The exit status 1 only tells of faults. */
export function runCommand<Output>(...args: string[]): Output[] {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args, '--json'], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0 && status !== 1) throw new Error(`acpi-aml ${args.join(' ')} failed:\n${stderr}`);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
