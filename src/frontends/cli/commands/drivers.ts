import { MAX_UINT32 } from '../../../core/integer.js';
import type { CapsuleOptions, LogLevel, LogType } from '../../../drivers/pfru/index.js';
import { IMAGE_TYPES, LOG_LEVELS, LOG_TYPES, namesOf } from '../../../drivers/pfru/protocol.js';
import type { OptionSpec } from '../options/spec.js';
import { readInteger } from '../options/values.js';
import type { CommandSpec } from './spec.js';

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

const ACTIONS = ['query', 'capsule', 'stage', 'activate', 'update', 'log'] as const;
export type PfruAction = (typeof ACTIONS)[number];

const CAPSULE = { group: 'For capsule:' };
const LOG = { group: 'For update and log:' };

function number<Value extends number>(what: string, summary: string): OptionSpec<Value> {
  return {
    value: 'n',
    summary,
    parse: (text) => Number(readInteger(what, text, BigInt(MAX_UINT32))) as Value,
  };
}

export const pfruCommand: CommandSpec<PfruOptions> = {
  name: 'pfru',
  summary: 'update firmware at run time, by default on a simulated platform',
  examples: ['query --json', 'capsule new.cap', 'update new.cap --log', 'query acpidump.txt'],
  usage: 'query | capsule CAPSULE | update CAPSULE | log [options] [file...]',
  details: '"capsule" writes a test capsule that is one version ahead, and "update" applies it.',
  options: {
    device: {
      value: 'path',
      isPath: true,
      completion: 'scopes',
      summary: 'which device (default: all for query, else the first)',
    },
    revision: number('the revision', 'of the _DSM: 1 (default) or 2'),
    kind: { ...CAPSULE, value: 'kind', choices: namesOf(IMAGE_TYPES), summary: 'default: code-injection' },
    runtimeVersion: { ...CAPSULE, ...number('the version', "default: one more than the firmware's") },
    svn: { ...CAPSULE, ...number('the SVN', "security version number (default: the firmware's)") },
    platformId: { ...CAPSULE, value: 'guid', summary: "default: the firmware's" },
    headerVersion: { ...CAPSULE, ...number('the version', 'of the image header: 1, 2 (default) or 3') },
    force: { ...CAPSULE, summary: 'replace the file if it exists' },
    log: { ...LOG, summary: 'update: print the log afterwards, even after a failure' },
    type: { ...LOG, value: 'type', choices: namesOf(LOG_TYPES), summary: 'which log' },
    level: { ...LOG, value: 'level', choices: namesOf(LOG_LEVELS), summary: 'set the level first' },
  },
  repl: {
    usage: 'ACTION [CAPSULE]',
    details:
      `The actions are ${ACTIONS.join(', ')}. "capsule" writes a test capsule, and "update" is\n` +
      '"stage" and "activate" in one. A machine without an INTC1080 device gets the simulated platform.\n' +
      'Try "pfru capsule new.cap", then "pfru stage new.cap", then "pfru activate".',
    examples: ['pfru query', 'pfru log --level verbose'],
    completion: [() => ACTIONS, 'files'],
  },
  load: () => import('../actions/pfru.js'),
};

export const apeiCommand: CommandSpec<{ exercise?: boolean }> = {
  name: 'apei',
  summary: 'describe the error interfaces, and name their faults',
  examples: ['acpidump.txt', 'hest.dat erst.dat --json', 'acpidump.txt --exercise'],
  options: { exercise: { summary: 'store a record and inject an error, on simulated firmware' } },
  load: () => import('../actions/apei.js'),
};
