import { COMMAND_SPECS } from '../../commands/index.js';
import type { CommandSpec } from '../../commands/spec.js';
import type { ReplCommand } from '../command.js';
import { anyOf, COMPLETERS } from '../completion.js';

/** The commands that the command line has too. */
export const SHARED_COMMANDS = COMMAND_SPECS.filter(({ repl }) => repl).map(toReplCommand);

function toReplCommand(spec: CommandSpec): ReplCommand {
  const { name, summary, options, repl: { usage = '', completion = [], ...form } = {} } = spec;
  return {
    ...form,
    name,
    summary,
    usage,
    options,
    completion: completion.map((word) =>
      'choices' in word ? () => word.choices : anyOf(...word.map((kind) => COMPLETERS[kind])),
    ),
    async run(session, call) {
      const action = await spec.load();
      if (action.fromRepl) return action.fromRepl(session, call);
      const { scope } = session;
      const target = usage === '[PATH]' && { path: scope.resolve(call.words[0] ?? scope.path).path };
      await session.perform(
        (...args) => action.perform?.(...args),
        { ...call.options, ...target },
        call.signal,
      );
    },
  };
}
