import { Option } from 'commander';
import { MAX_UINT32 } from '../../../core/integer.js';
import { quote } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import { bootMachine } from '../boot/machine.js';
import { parseNumber, parsePath } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';
import { toStandardError, type CommandSpec } from './command.js';
import { checkRequest, CHOICES, takesCapsule, type PfruOptions } from './pfru-request.js';

const ACTIONS = ['query', 'capsule', 'update', 'log'] as const;
const PREFIX = 'acpi-aml pfru';
const version = (text: string) => parseNumber(text, MAX_UINT32);

export const pfruCommand: CommandSpec<PfruOptions> = {
  name: 'pfru',
  summary: 'update firmware at run time, by default on a simulated platform',
  examples: ['query --json', 'capsule new.cap', 'update new.cap --log', 'query acpidump.txt'],
  addOptions: (command) =>
    command
      .usage('query | capsule CAPSULE | update CAPSULE | log [options] [file...]')
      .addHelpText(
        'after',
        '\n"capsule" writes a test capsule that is one version ahead, and "update" applies it.',
      )
      .option('--device <path>', 'which device (default: all for query, else the first)', parsePath)
      .option('--revision <n>', 'of the _DSM: 1 (default) or 2', version)
      .optionsGroup('For capsule:')
      .addOption(new Option('--kind <kind>', 'default: code-injection').choices(CHOICES.kind))
      .option('--runtime-version <n>', "default: one more than the firmware's", version)
      .option('--svn <n>', "security version number (default: the firmware's)", version)
      .option('--platform-id <guid>', "default: the firmware's")
      .option('--header-version <n>', 'of the image header: 1, 2 (default) or 3', version)
      .option('--force', 'replace the file if it exists')
      .optionsGroup('For update and log:')
      .option('--log', 'update: print the log afterwards, even after a failure')
      .addOption(new Option('--type <type>', 'which log').choices(CHOICES.type))
      .addOption(new Option('--level <level>', 'set the level first').choices(CHOICES.level))
      .optionsGroup('Options:'),
  async run([word, ...files], options, out) {
    const action = ACTIONS.find((name) => name === word);
    if (!action) {
      const given = word === undefined ? '' : `, not ${quote(word)}`;
      throw new AmlError(
        'AE_BAD_PARAMETER',
        `pfru takes query, capsule, update or log${given}; try "acpi-aml pfru query"`,
      );
    }
    const file = takesCapsule(action) ? files.shift() : undefined;
    const { ensurePlatform, reportFailure, runAction } = await import('../actions/pfru.js');
    checkRequest(action, file, options, PREFIX);

    const acpi = bootMachine(
      files,
      { ...options, quiet: true, sample: options.sample ?? files.length === 0 },
      toStandardError(out),
    );
    const why = files.length === 0 && !options.sample ? 'no tables are given' : undefined;
    const context = {
      acpi,
      out,
      extraJsonFields: { simulated: await ensurePlatform({ acpi, out }, why) },
      prefix: PREFIX,
    };
    try {
      await runAction(context, action, file, options);
      return EXIT.success;
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      return reportFailure(context, error);
    }
  },
};
