import { AmlError } from '../../../core/error.js';
import { bootForNames } from '../../../machine/start.js';
import { diffMachines } from '../../../tools/diff/index.js';
import { formatChanges } from '../../text/changes.js';
import { jsonLine } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import { bootQuietly, needsWholeBoot } from '../boot/machine.js';
import type { DiffFlags } from '../commands/diff.js';
import { EXIT } from '../terminal/output.js';

export function fromShell(files: readonly string[], options: DiffFlags & MachineFlags, out: Output): number {
  const [older, newer, ...others] = files;
  if (older === undefined || newer === undefined || others.length > 0 || options.sample)
    throw new AmlError('AE_BAD_PARAMETER', 'give OLD and NEW, each as one file or one folder of tables');
  const read = (file: string, flags: MachineFlags) =>
    bootQuietly([file], flags, out, (acpi, boot, stopWarnings) => {
      if (needsWholeBoot(flags)) return boot();
      stopWarnings();
      bootForNames(acpi);
    });
  // A replacement in both would cancel out.
  const changes = diffMachines(read(older, { ...options, replace: [] }), read(newer, options));
  for (const line of out.json ? changes.map(jsonLine) : formatChanges(changes, out.colors, options))
    out.print(line);
  return changes.length > 0 ? EXIT.evaluationFailed : EXIT.success;
}
