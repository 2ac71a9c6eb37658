import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { constantValue } from '../../../analysis/terms.js';
import { childOf, parentOf } from '../../../core/paths.js';
import { OPCODES } from '../../../parser/opcodes.js';
import { family } from '../rule.js';

const EVENT_METHOD = /^_(?:[LEQ][\dA-F]{2}|EVT)$/;
/** A user notices a key or a lid that is answered this late. */
const LONG_MILLISECONDS = 1000;

export const events = family({
  rules: {
    'gpe-both-triggers': { severity: 'warning', summary: 'a GPE has both an _Lxx and an _Exx method' },
    'event-long-delay': {
      severity: 'note',
      summary: "an event's method waits for a second or more, and other events queue behind it",
    },
  },

  analyse(context) {
    const { namespace } = context.acpi;
    for (const { path, name, type } of namespace.walk()) {
      if (type !== 'Method' || !/^_L[\dA-F]{2}$/.test(name)) continue;
      const edge = childOf(parentOf(path), `_E${name.slice(2)}`);
      if (namespace.get(edge)?.type !== 'Method') continue;
      const other = context.declarationOf(edge);
      context.report('gpe-both-triggers', {
        path,
        message: `${path} and ${edge} serve the same event, and Linux runs only the one that it finds first`,
        dependsOn: other && context.unknownsBefore(other),
        phase: 'initialize',
      });
    }

    for (const statement of context.statements) {
      const milliseconds = statement.root.opcode === OPCODES.Sleep ? sleepOf(statement) : 0;
      const method = milliseconds >= LONG_MILLISECONDS ? methodOf(statement)?.inner : undefined;
      if (!method || !EVENT_METHOD.test(method.name)) continue;
      const message = `${method.path} sleeps for ${milliseconds} ms`;
      context.report('event-long-delay', { path: method.path, message, statement });
    }
  },

  observe(run, context) {
    const { path, name, delays, dependsOn } = run;
    if (!EVENT_METHOD.test(name) || delays.length === 0) return;
    // A delay that repeats may be polling hardware that would have answered, so it then counts once.
    const counted = delays.map(({ longest, total }) => (dependsOn.length === 0 ? total : longest));
    const milliseconds = Math.round(counted.reduce((sum, delay) => sum + delay, 0) / 1000);
    if (milliseconds < LONG_MILLISECONDS) return;
    if (context.proposals.some((found) => found.rule === 'event-long-delay' && found.path === path)) return;
    const { site } = delays.reduce((a, b) => (b.longest > a.longest ? b : a));
    context.report('event-long-delay', { path, message: `${path} waits for ${milliseconds} ms`, site, run });
  },
});

function sleepOf({ root }: Statement): number {
  return constantValue(root.operand(0)) ?? 0;
}
