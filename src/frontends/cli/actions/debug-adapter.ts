import { Command } from 'commander';
import { serve } from '../../debug-adapter/server.js';
import type { MachineRequest } from '../../debug-adapter/launch.js';
import { AmlError, type Acpi } from '../../../index.js';
import type { Output } from '../../text/output.js';
import { startMachine } from '../boot/machine.js';
import { addMachineFlags, type MachineFlags } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';

export async function fromShell(files: readonly string[], options: MachineFlags): Promise<number> {
  await serve(process.stdin, process.stdout, (request, out) =>
    open({ ...request, files: [...files, ...request.files] }, options, out),
  );
  // AML may still be running, and nobody is left to see it.
  return process.exit(EXIT.success);
}

function open({ files, flags, boot }: MachineRequest, defaults: MachineFlags, out: Output): Acpi {
  const options = parseFlags(flags, defaults);
  const paths = [...files, options.ec, options.lspci, ...(options.memory ?? []).map(({ path }) => path)];
  if (paths.includes('-') || paths.includes('/dev/stdin'))
    throw new AmlError('AE_BAD_PARAMETER', 'standard input carries the protocol, so it cannot be a file');
  if (boot) return startMachine(files, options, out).acpi;
  if (options.mock ?? options.script ?? options.query)
    throw new AmlError(
      'AE_BAD_PARAMETER',
      '--mock, --script and --query cannot go with debugBoot; use presets',
    );
  return startMachine(files, options, out, () => undefined).acpi;
}

/** Adds the flags of a launch to those that the adapter was started with. */
function parseFlags(flags: readonly string[], defaults: MachineFlags): MachineFlags {
  const command = addMachineFlags(new Command().helpOption(false)).configureOutput({
    outputError(text) {
      throw new AmlError('AE_BAD_PARAMETER', text.replace(/^error: /, '').trim());
    },
  });
  for (const [key, value] of Object.entries(defaults)) command.setOptionValue(key, value);
  const [stray] = command.parse(flags, { from: 'user' }).args;
  if (stray !== undefined)
    throw new AmlError('AE_BAD_PARAMETER', `'${stray}' is not a flag; files go in files`);
  return command.opts();
}
