import { MAX_UINT32 } from '../../../../core/integer.js';
import { hex } from '../../../../core/text.js';
import { AmlError, type Acpi } from '../../../../index.js';
import { readInteger } from '../../options/values.js';
import { noSuchQuery } from '../../boot/query.js';
import type { ReplCommand } from '../command.js';
import type { Session } from '../session.js';

export const EVENT_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'notify',
    usage: 'DEVICE VALUE',
    summary: 'send a notification, as Notify does',
    examples: ['notify \\_SB.BAT0 0x80'],
    completion: ['scopes'],
    run: ({ acpi, scope }, { words: [device = '', value = ''] }) =>
      acpi.notify(scope.resolve(device).path, Number(readInteger('the value', value, BigInt(MAX_UINT32)))),
  },
  {
    name: 'gpe',
    usage: '[NUMBER] [BLOCK]',
    summary: 'raise a general-purpose event, or list them',
    details: 'BLOCK is the GPE block device that the event belongs to, if any.',
    examples: ['gpe 0x17', 'gpe 2 \\_SB.GPE1'],
    completion: [({ acpi }) => knownGpes(acpi).map(({ number }) => hex(number, 2)), 'scopes'],
    run: (session, { words: [word, device], signal }) =>
      word === undefined ? listGpes(session) : raiseGpe(session, word, device, signal),
  },
  {
    name: 'query',
    usage: 'NUMBER [CONTROLLER]',
    summary: "run an embedded controller's query method",
    examples: ['query 0x12', 'query 0x12 \\_SB.EC0'],
    completion: [queryNumbers, 'scopes'],
    async run(session, { words: [word = '', device], signal }) {
      const number = Number(readInteger('the query', word, 0xffn));
      const controller = device === undefined ? undefined : session.scope.resolve(device).path;
      await session.debugging.perform(
        {
          run: (signal) => session.acpi.events.queryAsync(number, controller, { signal }),
          show(ran) {
            if (!ran) throw noSuchQuery(number, controller);
            session.report(`Query ${hex(number, 2)} ran`, { query: number });
          },
        },
        signal,
      );
    },
  },
];

function queryNumbers({ acpi }: Session): string[] {
  const names = Array.from(acpi.namespace.walk(), ({ name }) => name);
  return names.filter((name) => /^_Q[\dA-F]{2}$/.test(name)).map((name) => name.replace('_Q', '0x'));
}

async function raiseGpe(
  session: Session,
  word: string,
  device: string | undefined,
  signal: AbortSignal,
): Promise<void> {
  const { acpi } = session;
  const number = Number(readInteger('the GPE', word, BigInt(MAX_UINT32)));
  const block = device === undefined ? undefined : session.scope.resolve(device).path;
  const name = `GPE ${hex(number, 2)}${block === undefined ? '' : ` of ${block}`}`;
  await session.debugging.perform(
    {
      run: (signal) =>
        acpi.events.raiseAsync(block === undefined ? number : `${block}:${number}`, { signal }),
      show(ran) {
        if (!ran)
          throw new AmlError('AE_NO_HANDLER', `${name} is not enabled; "gpe" lists those that have a method`);
        const method = knownGpes(acpi).find(
          (known) => known.number === number && known.block === block,
        )?.method;
        session.report(`${name} ran ${method ?? 'its handler'}`, {
          gpe: number,
          block,
          method: method ?? null,
        });
      },
    },
    signal,
  );
}

function listGpes(session: Session): void {
  const gpes = knownGpes(session.acpi);
  if (gpes.length === 0) session.out.warn('No GPE has a method.');
  for (const { number, block, method, enabled, trigger, count } of gpes) {
    const text = `${hex(number, 2)}${block === undefined ? '' : ` ${block}`}  ${method}  ${trigger}, ${enabled ? 'enabled' : 'disabled'}, count ${count}`;
    session.report(text, { gpe: number, block, method, trigger, enabled, count });
  }
}

function knownGpes(acpi: Acpi) {
  return acpi.events.list().flatMap(({ source, method, ...rest }) => {
    const [block, number]: (string | undefined)[] =
      typeof source === 'number' ? [undefined, `${source}`] : source.split(':');
    return number !== undefined && method !== undefined
      ? { number: Number(number), block, method, ...rest }
      : [];
  });
}
