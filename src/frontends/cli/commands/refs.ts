import { Option } from 'commander';
import { canonicalPath } from '../../../core/name.js';
import { AmlError, Space, type Acpi, type ReferenceAddress, type ReferenceOptions } from '../../../index.js';
import { showReferences } from '../../text/listings/references.js';
import { printWarning, type Output } from '../../text/output.js';
import { parseSpace, SHORT_SPACE_NAMES } from '../../text/spaces.js';
import { readInteger, readPciAddress } from '../options/values.js';
import type { Change } from '../boot/changes.js';
import { parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

/** An address as it was typed. */
interface AddressWords {
  readonly space?: string | undefined;
  readonly address?: string | undefined;
  readonly length?: string | undefined;
  readonly pci?: string | undefined;
}

interface RefsOptions extends AddressWords, ReferenceOptions {
  readonly path?: string;
}

export const refsCommand: CommandSpec<RefsOptions> = {
  name: 'refs',
  summary: 'find who declares and uses a name or a register',
  examples: [
    `--sample --path '\\_TZ.C2DK' --callers`,
    '--sample --space ec --address 0x02',
    'acpidump.txt --pci 00:02.0 --address 0xFC --json',
  ],
  addOptions: (command) =>
    command
      .addOption(
        new Option('-p, --path <path>', 'this name, which need not exist')
          .argParser(parsePath)
          .conflicts(['space', 'address', 'length', 'pci']),
      )
      .option('-s, --space <space>', `the address is in ${SHORT_SPACE_NAMES}, or any space by name or ID`)
      .option('--address <address>', 'the fields at this address')
      .option('--length <bytes>', 'how many bytes from the address (default: 1)')
      .option('--pci <function>', 'the address is a register of this function, as lspci writes it')
      .option('--direct', 'only the statements that spell the name')
      .option('--callers', 'add the callers of callers, up to an event or a predefined method'),
  run(files, options, out) {
    const { path, direct, callers } = options;
    const target = path ?? readAddress(options);
    return listing((acpi) => {
      warnOfReplacedMethods(acpi, out, options.replace ?? []);
      showReferences(acpi, out, target, { direct, callers });
    })(files, options, out);
  },
};

/** The references come from the tables, where a replaced method still has its old code. */
export function warnOfReplacedMethods(acpi: Acpi, out: Output, changes: readonly Change[]): void {
  for (const { kind, target } of changes)
    if (kind === 'replace' && !acpi.tables.find(target))
      printWarning(
        out,
        `refs reads the original code of ${canonicalPath(target)}, not its replacement; replace the table to search that`,
      );
}

export function readAddress({ space, address, length, pci }: AddressWords): ReferenceAddress {
  if (address === undefined || (space ?? pci) === undefined)
    throw new AmlError('AE_BAD_PARAMETER', 'give --path, or --address with --space or --pci');
  return {
    space: space === undefined ? Space.PCI_Config : parseSpace(space),
    address: readInteger('the address', address),
    length: length === undefined ? undefined : Number(readInteger('the length', length)),
    pci: pci === undefined ? undefined : readPciAddress(pci),
  };
}
