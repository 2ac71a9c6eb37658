import { COMMAND_SPECS } from '../../commands/index.js';
import type { CommandSpec } from '../../commands/spec.js';
import type { ReplCommand } from '../command.js';

/** The commands that the command line has too. */
export const SHARED_COMMANDS = COMMAND_SPECS.filter(({ repl }) => repl).map(toReplCommand);

function toReplCommand(spec: CommandSpec): ReplCommand {
  const { name, summary, options, repl: { usage = '', ...form } = {} } = spec;
  return {
    name,
    summary,
    ...form,
    usage,
    options,
    async run(session, call) {
      const action = await spec.load();
      if (action.fromRepl) return action.fromRepl(session, call);
      const { scope } = session;
      const { words, options, signal } = call;
      const target =
        usage === '[PATH]'
          ? { path: scope.resolve(words[0] ?? scope.path).path }
          : action.readWords?.(session, words, options);
      await session.perform((...args) => action.perform?.(...args), { ...options, ...target }, signal);
    },
  };
}
