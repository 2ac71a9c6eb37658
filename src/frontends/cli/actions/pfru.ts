import { checkChoice } from '../../../core/arguments.js';
import { quote } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import { bootQuietly } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import type { PfruAction, PfruOptions } from '../commands/drivers.js';
import { flagOf } from '../options/spec.js';
import type { CommandCall } from '../repl/command.js';
import type { Session } from '../repl/session.js';
import { ensurePlatform, reportFailure, runAction } from './pfru-operations.js';

/** A staged capsule would not outlive the process, so only the REPL stages and activates. */
const SHELL_ACTIONS = ['query', 'capsule', 'update', 'log'] as const;
const PREFIX = 'acpi-aml pfru';
const START_OPTIONS = ['log', 'type', 'level'] as const;
/** Each action takes these, beside `device` and `revision`. */
const OPTIONS = {
  query: [],
  capsule: ['kind', 'runtimeVersion', 'svn', 'platformId', 'headerVersion', 'force'],
  stage: START_OPTIONS,
  activate: START_OPTIONS,
  update: START_OPTIONS,
  log: ['type', 'level'],
} as const;

export async function fromShell(
  [word, ...files]: readonly string[],
  options: PfruOptions & MachineFlags,
  out: Output,
): Promise<number> {
  const action = SHELL_ACTIONS.find((name) => name === word);
  if (!action) {
    const given = word === undefined ? '' : `, not ${quote(word)}`;
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `pfru takes query, capsule, update or log${given}; try "acpi-aml pfru query"`,
    );
  }
  const file = takesCapsule(action) ? files.shift() : undefined;
  checkRequest(action, file, options, PREFIX);

  const acpi = bootQuietly(files, { ...options, sample: options.sample ?? files.length === 0 }, out);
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
}

export async function fromRepl(
  { acpi, out }: Session,
  { words: [word, file], options, signal }: CommandCall<PfruOptions>,
): Promise<void> {
  const action = checkChoice('the action', word, Object.keys(OPTIONS) as PfruAction[]);
  checkRequest(action, file, options, 'pfru');
  await ensurePlatform({ acpi, out, signal });
  await runAction({ acpi, out, signal, prefix: 'pfru' }, action, file, options);
}

function takesCapsule(action: PfruAction): boolean {
  return action === 'capsule' || action === 'stage' || action === 'update';
}

/** Rejects the options that the action does not take, which would otherwise be silently ignored. */
function checkRequest(
  action: PfruAction,
  file: string | undefined,
  options: PfruOptions,
  prefix: string,
): void {
  const misuse = (reason: string) => new AmlError('AE_BAD_PARAMETER', `"${prefix} ${action}" ${reason}`);
  if (!takesCapsule(action) && file !== undefined) throw misuse('takes no capsule');
  if (takesCapsule(action) && file === undefined) {
    const example = `"${prefix} capsule new.cap"`;
    throw misuse(
      action === 'capsule'
        ? `needs a file to write, as in ${example}`
        : `needs a capsule; ${example} makes one`,
    );
  }
  const own: readonly string[] = OPTIONS[action];
  const stray = Object.values(OPTIONS)
    .flat()
    .find((name) => options[name] !== undefined && !own.includes(name));
  if (stray) throw misuse(`takes no ${flagOf(stray)}`);
  if (action !== 'log' && options.type !== undefined && !options.log)
    throw misuse('takes --type only with --log');
}
