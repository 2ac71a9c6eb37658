// Runs the commands in the `console` blocks of a folder's README.md, and checks that each prints the lines shown.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const page = readFileSync(join(folder, 'README.md'), 'utf8');
const blocks = [...page.matchAll(/^```console\n\$ (.*?)\n(.*?)\n```/gms)];
if (blocks.length === 0) throw new Error(`${folder}/README.md shows no command`);

for (const [, command, shown] of blocks) {
  const env = { ...process.env, NO_COLOR: '1' };
  const { stdout } = spawnSync(`(${command}) 2>&1`, { shell: true, cwd: folder, env, encoding: 'utf8' });
  const missing = shown.split('\n').filter((line) => line !== '...' && !stdout.includes(line.trim()));
  if (missing.length === 0) continue;
  console.error(`"${command}" did not print:\n${missing.join('\n')}\nIt printed:\n${stdout}`);
  process.exitCode = 1;
}
