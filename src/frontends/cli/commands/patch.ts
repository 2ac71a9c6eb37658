import { AmlError } from '../../../core/error.js';
import type { AmlArgument } from '../../../index.js';
import { parseValue } from '../../text/expression.js';
import { collect } from '../options/spec.js';
import type { CommandSpec } from './spec.js';

export interface PatchFlags {
  readonly set?: readonly { readonly set: string; readonly value: AmlArgument }[];
  readonly remove?: readonly string[];
  readonly add?: readonly string[];
  readonly output?: string;
  readonly force?: boolean;
}

export const patchCommand: CommandSpec<PatchFlags> = {
  name: 'patch',
  summary: 'change objects in the tables, and write them for a real boot',
  details:
    '--replace METHOD=FILE is a change too, and each change may repeat. A path means all its declarations;\n' +
    'PATH@TABLE or PATH@TABLE+OFFSET chooses among them.',
  examples: [
    'acpidump.txt --set SS3=1 --output acpi.cpio',
    'acpidump.txt --replace _SB.LID0._LID=lid.asl --output acpi.cpio',
    '--sample --remove _SB.BAT0 --output patched',
  ],
  failure: 'the patch brings a new certain error',
  options: {
    set: { value: 'name=value', summary: 'give a Name another value', parse: addSetting },
    remove: { value: 'path', summary: 'remove an object, with all that is in it', parse: collect },
    add: { value: 'file', summary: 'add a table, in ASL or AML', parse: collect },
    output: {
      short: 'o',
      value: 'out',
      required: true,
      summary: "FILE.cpio for Linux's initrd, or a folder for the changed tables",
    },
    force: { summary: 'write it even with a new certain error' },
  },
  load: () => import('../actions/patch.js'),
};

function addSetting(text: string, earlier: PatchFlags['set'] = []): PatchFlags['set'] {
  const [name = '', value] = text.split(/=(.*)/s);
  if (!value) throw new AmlError('AE_BAD_PARAMETER', 'write it like SS3=1');
  return [...earlier, { set: name.trim(), value: parseValue(value.trim()) }];
}
