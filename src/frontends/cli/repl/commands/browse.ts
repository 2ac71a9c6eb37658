import { showNamespace } from '../../../text/listings/namespace.js';
import type { ReplCommand } from '../command.js';

export const BROWSING_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'cd',
    usage: '[PATH]',
    worksWhileStopped: true,
    summary: 'change the current scope',
    details: 'Without a path it goes to the root. ^ or .. is the scope above.',
    examples: ['cd \\_SB.PCI0', 'cd ^'],
    completion: ['scopes'],
    run: ({ scope }, { words: [path = '\\'] }) => scope.enter(path),
  },
  {
    name: 'ls',
    usage: '[PATH]',
    worksWhileStopped: true,
    summary: 'list the names in a scope, without running anything',
    completion: ['paths'],
    run: (session, { words: [path = session.scope.path], signal }) =>
      session.perform(showNamespace, { path: session.scope.resolve(path).path, depth: 1 }, signal),
  },
  {
    name: 'find',
    usage: 'PATTERN',
    worksWhileStopped: true,
    summary: 'search the whole namespace for a name',
    details:
      '* and ? are wildcards; without them, any part may match. With a . or \\, whole paths are searched.',
    examples: ['find _BST', 'find _Q*', 'find *.EC0.*'],
    run: (session, { words: [pattern], signal }) => session.perform(showNamespace, { pattern }, signal),
  },
];
