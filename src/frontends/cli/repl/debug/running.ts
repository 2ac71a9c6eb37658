import { AmlError, type Debugger, type DebugOutcome } from '../../../../index.js';
import { readInteger } from '../../options/values.js';
import type { CommandCall, ReplCommand } from '../command.js';
import { evaluation } from '../evaluate.js';
import type { Session } from '../session.js';
import { pathOf } from './breakpoints.js';
import { notStopped } from './debugging.js';

const BOOT = '--boot';

function startCommand(name: string, summary: string, stopOnEntry: boolean): ReplCommand<{ boot?: boolean }> {
  return {
    name,
    aliases: stopOnEntry ? [] : ['r'],
    usage: '[CALL...]',
    options: { boot: { summary: 'boot again, as reboot does, under the debugger' } },
    summary,
    details: 'Without a call it repeats the last one. A run that is stopped is abandoned.',
    examples: [`${name} \\_TZ.C2DK (25)`, `${name} ${BOOT}`],
    completion: ['methods'],
    async run(session, call) {
      const { debugging } = session;
      const target = targetOf(session, call);
      const task = target === BOOT ? session.prepareBoot() : evaluation(session, target);
      debugging.lastTarget = target;
      await debugging.start(task, call.signal, stopOnEntry);
    },
  };
}

function targetOf({ debugging }: Session, { rest, words, options }: CommandCall<{ boot?: boolean }>): string {
  if (options.boot && words.length > 0)
    throw new AmlError('AE_BAD_PARAMETER', `give a call or ${BOOT}, not both`);
  const target = rest || debugging.lastTarget;
  if (target === undefined) throw new AmlError('AE_BAD_PARAMETER', `say what to run: a call, or ${BOOT}`);
  return target;
}

function stepCommand(
  name: string,
  shortForm: string,
  summary: string,
  step: (debug: Debugger) => Promise<DebugOutcome>,
): ReplCommand {
  return {
    name,
    aliases: [shortForm],
    usage: '[COUNT]',
    summary,
    async run({ debugging }, { words: [word = '1'], signal }) {
      let count = readInteger('the count', word);
      if (count === 0n) return;
      await debugging.move(async (debug) => {
        let outcome = await step(debug);
        const warnings = new Set(outcome.warnings);
        while (--count > 0 && outcome.kind === 'stopped' && outcome.reason === 'step' && !signal.aborted) {
          outcome = await step(debug);
          for (const warning of outcome.warnings) warnings.add(warning);
        }
        return { ...outcome, warnings: [...warnings] };
      }, signal);
    },
  };
}

export const RUNNING_COMMANDS: readonly ReplCommand[] = [
  startCommand('run', 'call a method, or boot, under the debugger', false),
  startCommand('start', 'like run, but stop at the first statement', true),
  {
    name: 'continue',
    aliases: ['c'],
    usage: '',
    summary: 'run on to the next breakpoint',
    run: ({ debugging }, { signal }) => debugging.move((debug) => debug.continue(), signal),
  },
  stepCommand('step', 's', 'run to the next statement, into calls', (debug) => debug.step('in')),
  stepCommand('next', 'n', 'run to the next statement, over calls', (debug) => debug.step('over')),
  stepCommand('finish', 'fin', 'run until the innermost method has returned', (debug) => debug.step('out')),
  stepCommand('reverse-step', 'rs', 'go back one statement, into calls', (debug) => debug.stepBack('in')),
  stepCommand('reverse-next', 'rn', 'go back one statement, over calls', (debug) => debug.stepBack('over')),
  stepCommand('reverse-finish', 'rfin', 'go back to the call of the innermost method', (debug) =>
    debug.stepBack('out'),
  ),
  {
    name: 'reverse-continue',
    aliases: ['rc'],
    usage: '[PATH]',
    summary: 'go back to the last breakpoint, or to the last write of a name',
    examples: ['reverse-continue', 'reverse-continue \\_SB.EC0.TEMP'],
    completion: ['paths'],
    run: (session, { words: [word], signal }) =>
      session.debugging.move(
        (debug) => (word === undefined ? debug.continueBack() : debug.backToWrite(pathOf(session, word))),
        signal,
      ),
  },
  {
    name: 'kill',
    usage: '',
    summary: 'abandon the stopped run; what it has written stays',
    async run(session) {
      if (!session.debugging.isStopped) throw notStopped();
      await session.debugging.debug.cancel();
      session.report('The run is abandoned', { killed: true });
    },
  },
];
