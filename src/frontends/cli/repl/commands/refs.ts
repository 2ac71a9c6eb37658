import { findReferences } from '../../../../index.js';
import { showReferences } from '../../../text/listings/references.js';
import { badWord } from '../../options/values.js';
import { readAddress, warnOfReplacedMethods } from '../../commands/refs.js';
import type { ReplCommand } from '../command.js';
import { anyOf, paths, spaces } from '../completion.js';
import type { Session } from '../session.js';
import { runStoppably } from '../stoppable.js';

export const refs: ReplCommand = {
  name: 'refs',
  usage: 'PATH|SPACE [ADDRESS]',
  options: {
    callers: { summary: 'add the callers of callers, up to an event or a predefined method' },
    direct: { summary: 'only the statements that spell the name' },
    length: { value: 'BYTES', summary: 'how many bytes from the address; default 1' },
    pci: { value: '[SEG:]BUS:DEV.FN', summary: 'only this PCI function, as lspci writes it' },
  },
  summary: 'find who declares and uses a name or a register',
  examples: ['refs \\_TZ.C2DK --callers', 'refs ec 0x02'],
  completion: [anyOf(paths, spaces)],
  run(session, { words: [first = '', address], options, signal }) {
    const [length, pci] = [options.get('length'), options.get('pci')];
    if (address === undefined && (length ?? pci) !== undefined)
      throw badWord('with --length or --pci, the target', 'a space and an address', first);
    warnOfReplacedMethods(session.acpi, session.out, session.changes.list());
    return runStoppably(session, signal, (out) => {
      const target =
        address === undefined ? pathOf(session, first) : readAddress({ space: first, address, length, pci });
      showReferences(session.acpi, out, target, {
        direct: options.has('direct'),
        callers: options.has('callers'),
      });
    });
  },
};

/** Searches as AML would, but also finds a name that only the tables' code knows. */
function pathOf({ acpi, scope }: Session, typed: string): string {
  const candidates = scope.candidates(typed);
  const isDeclared = (path: string) =>
    acpi.namespace.get(path) ??
    findReferences(acpi, path, { direct: true }).some(({ kind }) => kind === 'declare');
  const isUsed = (path: string) => findReferences(acpi, path, { direct: true }).length > 0;
  return candidates.find(isDeclared) ?? candidates.findLast(isUsed) ?? scope.resolve(typed).path;
}
