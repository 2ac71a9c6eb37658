import { isPciSpace } from '../../../../core/spaces.js';
import type { RegisterLocation } from '../../../../index.js';
import { parseSpace, SHORT_SPACE_NAMES } from '../../../text/spaces.js';
import { badWord, readInteger, readPciAddress } from '../../options/values.js';
import { printResult } from '../../actions/eval.js';
import type { CommandCall, ReplCommand } from '../command.js';
import type { Session } from '../session.js';

const WIDTHS = [8, 16, 32, 64] as const;

const SHARED = {
  options: {
    pci: { value: '[SEG:]BUS:DEV.FN', summary: 'the PCI function, as lspci writes it; default 00:00.0' },
  },
  details: `SPACE is ${SHORT_SPACE_NAMES}, an ASL keyword or a number.\nWIDTH is 8 (default), 16, 32 or 64 bits.`,
};

const read: ReplCommand<{ pci?: string }> = {
  ...SHARED,
  name: 'read',
  usage: 'SPACE ADDRESS [WIDTH]',
  summary: 'read the simulated hardware',
  examples: ['read ec 0x02 16', 'read pci 0xF4 --pci 00:02.0'],
  completion: ['spaces'],
  async run(session, call) {
    const { text, words, signal } = call;
    const value = await session.acpi.hardware.readAsync(locate(session, call, words[2]), { signal });
    printResult(session.out, text, '', value);
  },
};

const write: ReplCommand<{ pci?: string }> = {
  ...SHARED,
  name: 'write',
  usage: 'SPACE ADDRESS VALUE [WIDTH]',
  summary: 'write the simulated hardware',
  examples: ['write ec 0x02 330 16', 'write io 0x80 0x55'],
  completion: ['spaces'],
  async run(session, call) {
    const { text, words, signal } = call;
    const value = readInteger('the value', words[2] ?? '');
    await session.acpi.hardware.writeAsync(locate(session, call, words[3]), value, { signal });
    if (session.out.json) printResult(session.out, text, '', undefined);
  },
};

export const HARDWARE_COMMANDS = [read, write];

function locate(
  { scope }: Session,
  { words, options }: CommandCall<{ pci?: string }>,
  bits = '8',
): RegisterLocation {
  const [spaceWord = '', address = ''] = words;
  const space = parseSpace(spaceWord);
  const width = WIDTHS.find((known) => String(known) === bits);
  if (!width) throw badWord('the width', '8, 16, 32 or 64', bits);
  const pci = options.pci;
  if (pci !== undefined && !isPciSpace(space))
    throw badWord('with --pci, the space', 'pci or PciBarTarget', spaceWord);
  return {
    space,
    address: readInteger('the address', address),
    width,
    pci: pci === undefined ? undefined : readPciAddress(pci),
    scope: scope.path,
  };
}
