import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { formatSite } from '../../../core/error.js';
import { plural, printable } from '../../../core/text.js';
import { AmlError, type Acpi } from '../../../index.js';
import { copyMachine } from '../../../machine/copy.js';
import { bootWith } from '../../../machine/start.js';
import { listFolder } from '../../../node/folder.js';
import { realPath } from '../../../node/real-path.js';
import { writeTogether } from '../../../node/write.js';
import { formatFinding, type Finding } from '../../../tools/check/finding.js';
import { pathOfTarget } from '../../../tools/patch/edits.js';
import {
  patch,
  patchToArchive,
  type Patch,
  type PatchChange,
  type PatchReview,
} from '../../../tools/patch/index.js';
import { reviewing } from '../../../tools/patch/review.js';
import { formatChanges } from '../../text/changes.js';
import { jsonLine } from '../../text/json.js';
import { printEvent, printWarning, WARNINGS_SHOWN, type Output } from '../../text/output.js';
import { readMethod, readTable } from '../boot/files.js';
import type { MachineFlags } from '../boot/flags.js';
import { bootQuietly } from '../boot/machine.js';
import { refuseFlags, refusingTraces, type Refusals } from '../boot/refusals.js';
import type { PatchFlags } from '../commands/patch.js';
import { EXIT } from '../terminal/output.js';
import { runWithProgress } from '../terminal/progress.js';

type Flags = PatchFlags & MachineFlags;

const REFUSED: Refusals = {
  mock: 'use --set for a Name, or --replace for a method',
  script: 'use --replace for the method that reads it',
  query: 'give it to eval, with the patched tables',
  ...refusingTraces('give it to eval, with the patched tables'),
};

export async function fromShell(files: readonly string[], flags: Flags, out: Output): Promise<number> {
  const { output = '', replace = [], add = [] } = flags;
  refuseFlags(flags, REFUSED, 'cannot go into a table');
  if (output === '' || output === '-')
    throw new AmlError('AE_BAD_PARAMETER', '--output needs the name of a .cpio file or a folder');
  const acpi = bootQuietly(files, { ...flags, replace: [] }, out, () => undefined);
  const result = patch(acpi, readChanges(acpi, flags, out));
  const isArchive = /\.cpio$/i.test(output);
  const written: [string, Uint8Array][] = isArchive
    ? [[output, patchToArchive(result)]]
    : result.tables.map(({ label, bytes }) => [join(output, fileName(label)), bytes]);
  const inputs = [...files, ...add, ...replace.map(({ given }) => given)].flatMap(withContents);
  for (const [file] of written) refuseInput(file, inputs);
  if (flags.preset) printWarning(out, 'a preset holds only for the trial boots; --set changes a table');

  const review = await runWithProgress((show) => {
    show('Checking the machine with and without the patch');
    return reviewing(result);
  }, undefined);
  const isStopped = review.hasNewError && !flags.force;
  // The files come first, since a reader that closes the pipe ends the process while it prints.
  if (isStopped) process.exitCode = EXIT.evaluationFailed;
  else writeTogether(written);
  const names = isStopped ? [] : written.map(([file]) => file);
  if (out.json) out.print(jsonLine({ places: result.places, ...review, written: names }));
  else showReview(out, result, review, flags.verbose ? Infinity : WARNINGS_SHOWN);
  if (isStopped) {
    const remedy = 'mend it, or add --force';
    out.warn(
      `${out.colors.red('error:')} the patch brings a new certain error, so nothing was written; ${remedy}`,
    );
    return EXIT.evaluationFailed;
  }
  printEvent(out, `\nWrote ${printable(names.join(', '))}.`);
  for (const line of isArchive ? archiveSteps(printable(basename(output))) : FOLDER_STEPS)
    printEvent(out, line);
  printWarning(out, STALE_WARNING);
  return EXIT.success;
}

function readChanges(acpi: Acpi, flags: Flags, out: Output): PatchChange[] {
  const { replace = [], set = [], remove = [], add = [] } = flags;
  if ([replace, set, remove, add].flat().length === 0)
    throw new AmlError(
      'AE_BAD_PARAMETER',
      'give a change: --replace METHOD=FILE, --set NAME=VALUE, --remove PATH or --add FILE',
    );
  // A method compiles against the names of a booted machine.
  const names = copyMachine(acpi, { ownAnalysis: true });
  if (replace.length > 0) bootWith(names);
  const read = (target: string, file: string) =>
    acpi.tables.find(target)
      ? readTable(file, flags, out)
      : readMethod(names, pathOfTarget(target), file, flags, out);
  return [
    ...replace.map(({ target, given }) => ({ replace: target, with: read(target, given) })),
    ...set,
    ...remove.map((path) => ({ remove: path })),
    ...add.map((file) => ({ add: readTable(file, flags, out) })),
  ];
}

/** Firmware could spell a signature like `../x`. */
function fileName(label: string): string {
  return `${label.toLowerCase().replace(/\W/g, '_')}.aml`;
}

/** A folder's files are inputs too, and links may lead to them or from them. */
function withContents(input: string): string[] {
  if (!statSync(input, { throwIfNoEntry: false })?.isDirectory()) return [input];
  return [input, ...listFolder(input).flatMap(({ path }) => [path, dirname(path)])];
}

/** A table that is written into a folder of inputs would become one of them. */
function refuseInput(file: string, inputs: readonly string[]): void {
  const own = [file, resolve(file), ...(file.endsWith('.aml') ? [dirname(file)] : [])].flatMap(
    (path) => realPath(path) ?? [],
  );
  const input = inputs.find((path) => own.includes(realPath(path) ?? ''));
  if (input === undefined) return;
  throw new AmlError(
    'AE_ACCESS',
    `${printable(input)} is an input, and is never changed; give another --output`,
  );
}

function showReview(out: Output, { places, tables }: Patch, review: PatchReview, most: number): void {
  for (const { path, site, condition } of places)
    out.print(printable(`${path} at ${formatSite(site)}${condition ? `, if ${condition}` : ''}`));
  for (const { label, bytes, original } of tables) {
    const size = plural(bytes.length, 'byte');
    out.print(
      original ? `${label} had ${original.length} and has ${size}` : `${label} is added, with ${size}`,
    );
  }
  for (const line of ['', ...formatChanges(review.changes, out.colors, { moved: true }), '']) out.print(line);
  const list = (heading: string, paths: readonly string[]) => {
    if (paths.length > 0) out.print(`${out.colors.bold(heading)} ${printable(paths.join(', '))}`);
  };
  list('Names gone:', review.goneNames);
  list('Names new:', review.newNames);
  const show = (heading: string, findings: readonly Finding[]) => {
    out.print(`${out.colors.bold(heading)} ${findings.length === 0 ? 'none' : findings.length}`);
    for (const finding of findings.slice(0, most)) out.print(`  ${formatFinding(finding)}`);
    if (findings.length > most) out.print(`  and ${findings.length - most} more, which --verbose shows`);
  };
  show('Findings gone:', review.goneFindings);
  show('Findings new:', review.newFindings);
}

function archiveSteps(name: string): string[] {
  return [
    'To boot it, copy it beside the kernel in /boot, and load it before the usual initrd:',
    `  GRUB          press e on the entry, and put ${name} first on its initrd line, with the same folder`,
    `  systemd-boot  in a copy of the entry, add "initrd /${name}" above the other initrd lines`,
    '"dmesg | grep \'Table Upgrade\'" shows that Linux took it. Under lockdown, as with Secure Boot, it does not.',
    'To go back, boot the usual entry. The firmware itself is not changed.',
  ];
}

const FOLDER_STEPS = [
  'To boot them, have your boot loader or hypervisor load them; for Linux, give --output a .cpio file.',
  'To go back, boot without them. The firmware itself is not changed.',
];

const STALE_WARNING =
  "tables hold addresses that change with the firmware's version, its settings and the memory fitted. " +
  'Before you change any of those, stop booting this patch; then make it again from a new dump.';
