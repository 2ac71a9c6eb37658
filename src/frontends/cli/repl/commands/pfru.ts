import { checkChoice } from '../../../../core/arguments.js';
import { MAX_UINT32 } from '../../../../core/integer.js';
import { readInteger } from '../../options/values.js';
import { checkRequest, CHOICES, type PfruOptions } from '../../commands/pfru-request.js';
import type { ReplCommand } from '../command.js';
import { files, scopes } from '../completion.js';

const ACTIONS = ['query', 'capsule', 'stage', 'activate', 'update', 'log'] as const;

export const pfru: ReplCommand = {
  name: 'pfru',
  usage: 'ACTION [CAPSULE]',
  summary: 'update firmware at run time, and read its log',
  details:
    `The actions are ${ACTIONS.join(', ')}. "capsule" writes a test capsule, and "update" is\n` +
    '"stage" and "activate" in one. A machine without an INTC1080 device gets the simulated platform.\n' +
    'Try "pfru capsule new.cap", then "pfru stage new.cap", then "pfru activate".',
  options: {
    device: { value: 'PATH', summary: 'which device', completion: scopes },
    revision: { value: 'N', summary: 'of the _DSM: 1 or 2' },
    kind: {
      value: 'KIND',
      summary: 'capsule: code-injection or driver-update',
      completion: () => CHOICES.kind,
    },
    'runtime-version': { value: 'N', summary: "capsule: by default one more than the firmware's" },
    svn: { value: 'N', summary: 'capsule: the security version number' },
    'platform-id': { value: 'GUID', summary: "capsule: by default the firmware's" },
    'header-version': { value: 'N', summary: 'capsule: 1, 2 or 3' },
    force: { summary: 'capsule: replace the file' },
    log: { summary: 'stage, activate, update: print the log afterwards' },
    type: { value: 'TYPE', summary: 'which log: execution or history', completion: () => CHOICES.type },
    level: {
      value: 'LEVEL',
      summary: 'set the log level: error, warning, info or verbose',
      completion: () => CHOICES.level,
    },
  },
  examples: ['pfru query', 'pfru log --level verbose'],
  completion: [() => ACTIONS, files],
  async run({ acpi, out, scope }, { words: [word, file], options: given, signal }) {
    const action = checkChoice('the action', word, ACTIONS);
    const number = (name: string) => {
      const text = given.get(name);
      return text === undefined ? text : Number(readInteger(`--${name}`, text, BigInt(MAX_UINT32)));
    };
    const device = given.get('device');
    const options = {
      device: device === undefined ? device : scope.resolve(device).path,
      revision: number('revision'),
      kind: given.get('kind'),
      runtimeVersion: number('runtime-version'),
      svn: number('svn'),
      platformId: given.get('platform-id'),
      headerVersion: number('header-version'),
      force: given.has('force') || undefined,
      log: given.has('log') || undefined,
      type: given.get('type'),
      level: given.get('level'),
    } as PfruOptions;
    const { ensurePlatform, runAction } = await import('../../actions/pfru.js');
    checkRequest(action, file, options, 'pfru');
    await ensurePlatform({ acpi, out, signal });
    await runAction({ acpi, out, signal, prefix: 'pfru' }, action, file, options);
  },
};
