// What can be asked of `pfru`, on the command line and in the REPL.
import { AmlError } from '../../../index.js';
import type { CapsuleOptions, LogLevel, LogType } from '../../../drivers/pfru/index.js';
import { IMAGE_TYPES, LOG_LEVELS, LOG_TYPES, namesOf } from '../../../drivers/pfru/protocol.js';

/** The library checks each value. */
export interface PfruOptions extends Partial<
  Pick<CapsuleOptions, 'kind' | 'runtimeVersion' | 'svn' | 'platformId' | 'headerVersion'>
> {
  readonly device?: string;
  readonly revision?: 1 | 2;
  readonly force?: boolean;
  readonly log?: boolean;
  readonly type?: LogType;
  readonly level?: LogLevel;
}

export const CHOICES = { kind: namesOf(IMAGE_TYPES), type: namesOf(LOG_TYPES), level: namesOf(LOG_LEVELS) };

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

export type PfruAction = keyof typeof OPTIONS;

export function takesCapsule(action: PfruAction): boolean {
  return action === 'capsule' || action === 'stage' || action === 'update';
}

/** Rejects the options that the action does not take, which would otherwise be silently ignored. */
export function checkRequest(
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
  if (stray) throw misuse(`takes no --${stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
  if (action !== 'log' && options.type !== undefined && !options.log)
    throw misuse('takes --type only with --log');
}
