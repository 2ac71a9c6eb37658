import { AmlError } from '../../../../index.js';
import { printTrace } from '../../../text/trace.js';
import type { ReplCommand } from '../command.js';

const trace: ReplCommand<{ statements?: boolean; once?: boolean }> = {
  name: 'trace',
  usage: '[METHOD|on|off]',
  worksWhileStopped: true,
  options: {
    statements: { summary: 'show each statement too' },
    once: { summary: 'stop after the first call' },
  },
  summary: 'show calls, results, region accesses and delays as they happen',
  details: 'Without a method it traces them all. Each "trace" replaces the one before.',
  examples: ['trace', 'trace \\_SB.BAT0._BST --statements --once', 'trace off'],
  completion: [[() => ['on', 'off'], 'methods']],
  run(session, { words: [target = 'on'], options }): void {
    const { acpi, out, scope } = session;
    const node = target === 'on' || target === 'off' ? undefined : scope.resolve(target);
    if (node && !node.method)
      throw new AmlError('AE_TYPE', `${node.path} is not a method: its type is ${node.type}`);
    session.stopTrace?.();
    session.stopTrace = undefined;
    if (target === 'off') return session.report('Tracing is off', { tracing: false });
    session.stopTrace = printTrace(out, acpi, {
      ...(node && { method: node.path }),
      once: options.once,
      statements: options.statements,
    });
    session.report(`Tracing ${node?.path ?? 'all methods'}`, { tracing: node?.path ?? true });
  },
};

const diagnostics: ReplCommand = {
  name: 'diagnostics',
  usage: '',
  worksWhileStopped: true,
  summary: 'list the faults that were stepped over so far',
  run(session) {
    const faults = session.acpi.diagnostics;
    if (faults.length === 0) session.out.warn('No fault has been stepped over.');
    for (const { code, message, callChain } of faults) session.report(message, { code, message, callChain });
  },
};

export const TRACING_COMMANDS = [trace, diagnostics];
