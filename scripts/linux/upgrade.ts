// Dumps a guest's tables, patches them, and boots the archive. Linux must do with each file what the engine does.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { boot, type Acpi } from '../../src/index.js';
import { readInput } from '../../src/node/index.js';
import { busybox } from './debian.js';
import { bootLinux, compileTable } from './guest.js';
import { runCommand, type Verdict } from './scenario.js';

const LIST_UIDS =
  'for device in /sys/bus/acpi/devices/TEST*; do echo "$(cat $device/path) $(cat $device/uid)"; done > uids.txt';
const DEVICES = ['FRST', 'METH', 'NAME', 'GONE', 'MORE', 'SAME'];
const BEFORE = { FRST: 4, METH: 1, NAME: 2, GONE: 3, SAME: 5 };
const AFTER = { FRST: 4, METH: 100, NAME: 70000, MORE: 6, SAME: 5 };

export function upgrade(folder: string): Verdict {
  const write = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const table = (id: string, device: string, uid: number) => {
    const body = `Device (\\_SB.${device}) { Name (_HID, "TEST0004") Name (_UID, ${uid}) }`;
    const source = `DefinitionBlock ("", "SSDT", 2, "TEST", "${id}", 1) { ${body} }`;
    return compileTable(write(`${device}${uid}.asl`, source), folder);
  };
  // The first table has the IDs of the patched one, so it would take that one's file.
  const patched = compileTable(fileURLToPath(new URL('upgrade.asl', import.meta.url)), folder);
  const tables = [table('TWIN', 'FRST', 4), patched, table('SAME', 'SAME', 5)];
  const before = bootGuest(join(folder, 'before'), tables);

  const archive = join(folder, 'patch.cpio');
  const changes = [
    ['--replace', `\\_SB.METH._UID=${write('uid.asl', 'Method (_UID) { Local0 = 99 Return (Local0 + 1) }')}`],
    ['--set', '\\_SB.NAME._UID=70000'],
    ['--remove', '\\_SB.GONE'],
    ['--add', table('MORE', 'MORE', 6)],
    // This is in QEMU's DSDT.
    ['--set', '\\_SB.PCI0._UID=7'],
  ];
  runCommand('patch', before.dump, ...changes.flat(), '--output', archive);
  // This table's OEM revision is not raised.
  const archives = [archive, packByHand(folder, table('SAME', 'SAME', 50))];
  const after = bootGuest(
    join(folder, 'after'),
    tables,
    Buffer.concat(archives.map((path) => readFileSync(path))),
  );

  const predicted = boot(readInput([before.dump, ...archives]));
  const failures: string[] = [];
  const compare = (what: string, found: unknown, wanted: unknown) => {
    if (!isDeepStrictEqual(found, wanted))
      failures.push(`${what}: ${JSON.stringify(found)}, where ${JSON.stringify(wanted)} is due`);
  };
  compare('Linux before', before.uids, BEFORE);
  compare('Linux after', after.uids, AFTER);
  compare('the engine after', uidsOf(predicted), AFTER);
  compare("the engine's tables", definitionBlocks(predicted), definitionBlocks(boot(readInput(after.dump))));
  const refused = predicted.diagnostics.filter(({ phase }) => phase === 'install').map(({ code }) => code);
  compare('the files that the engine refuses', refused, ['AE_BAD_HEADER']);
  compare('Linux saw the ignored file', /found in initrd \[\S+same\.aml\]/.test(after.log), true);
  const count = (action: string) => after.log.split(`Table Upgrade: ${action}`).length - 1;
  return { summary: `Linux replaced ${count('override')} tables, and added ${count('install')}`, failures };
}

function bootGuest(folder: string, tables: readonly string[], earlyArchive?: Uint8Array) {
  mkdirSync(folder);
  const { dump, log } = bootLinux({ folder, tables, earlyArchive, script: LIST_UIDS });
  const lines = readFileSync(join(folder, 'uids.txt'), 'utf8').matchAll(/(\w{4}) (\d+)$/gm);
  const uids = Object.fromEntries([...lines].map(([, name, uid]) => [name, Number(uid)]));
  return { dump, log: readFileSync(log, 'utf8'), uids };
}

function packByHand(folder: string, table: string): string {
  const [file, archive] = ['kernel/firmware/acpi/same.aml', join(folder, 'by-hand.cpio')];
  mkdirSync(join(folder, 'kernel/firmware/acpi'), { recursive: true });
  writeFileSync(join(folder, file), readFileSync(table));
  const options = { cwd: folder, input: file, stdio: 'pipe' } as const;
  writeFileSync(archive, execFileSync(busybox(), ['cpio', '-o', '-H', 'newc'], options));
  return archive;
}

function uidsOf(acpi: Acpi): Record<string, number> {
  const present = DEVICES.filter((name) => acpi.namespace.has(`\\_SB.${name}`));
  return Object.fromEntries(present.map((name) => [name, Number(acpi.evaluate(`\\_SB.${name}._UID`))]));
}

/** Each table's label with its bytes. */
function definitionBlocks({ tables }: Acpi): Record<string, string> {
  const loaded = tables.list().filter(({ loaded }) => loaded);
  return Object.fromEntries(
    loaded.map(({ label }) => [label, Buffer.from(tables.read(label)).toString('base64')]),
  );
}
