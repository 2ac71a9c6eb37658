import { printWarning } from '../../../text/output.js';
import { CHANGES_IGNORED } from '../../commands/check.js';
import type { ReplCommand } from '../command.js';
import { runStoppably } from '../stoppable.js';

export const check: ReplCommand = {
  name: 'check',
  usage: '',
  summary: 'find what is wrong with the tables, and why',
  details: 'It works on a fresh boot of the same tables, so this machine stays as it is.',
  options: {
    all: { summary: 'print every finding, notes too' },
    disable: { value: 'RULES', summary: 'turn rules off, with commas between them' },
    log: { value: 'FILE', summary: 'explain the ACPI errors in a kernel log' },
    rules: { summary: 'list the rules' },
  },
  examples: ['check', 'check --all --disable name-conditional'],
  async run(session, { options, signal }) {
    const { acpi, out, changes } = session;
    const { checkLogFile, checkWithProgress, readRuleNames, showFindings, showLog, showRules } =
      await import('../../actions/check.js');
    if (options.has('rules')) {
      showRules(out);
      return;
    }
    const disabled = options.get('disable');
    const disable = readRuleNames(disabled === undefined ? [] : [disabled]);
    if (changes.list().some(({ target }) => !acpi.tables.find(target))) printWarning(out, CHANGES_IGNORED);
    const log = options.get('log');
    await runStoppably(session, signal, (held) => {
      // Standard input is where the REPL's own lines come from, so `-` is an ordinary name here.
      if (log !== undefined)
        showLog(acpi, held, checkLogFile(acpi, log === '-' ? './-' : log, disable), options.has('all'));
      else showFindings(acpi, held, checkWithProgress(acpi, disable), options.has('all'));
    });
  },
};
