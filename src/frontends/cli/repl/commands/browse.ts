import { showNamespace } from '../../../text/listings/namespace.js';
import type { ReplCommand } from '../command.js';
import { paths, scopes } from '../completion.js';

export const cd: ReplCommand = {
  name: 'cd',
  usage: '[PATH]',
  summary: 'change the current scope',
  details: 'Without a path it goes to the root. ^ or .. is the scope above.',
  examples: ['cd \\_SB.PCI0', 'cd ^'],
  completion: [scopes],
  run: ({ scope }, { words: [path = '\\'] }) => scope.enter(path),
};

export const ls: ReplCommand = {
  name: 'ls',
  usage: '[PATH]',
  summary: 'list the names in a scope, without running anything',
  completion: [paths],
  run: (session, { words: [path = session.scope.path], signal }) =>
    session.perform(showNamespace, { path: session.scope.resolve(path).path, depth: 1 }, signal),
};

export const find: ReplCommand = {
  name: 'find',
  usage: 'PATTERN',
  summary: 'search the whole namespace for a name',
  details:
    '* and ? are wildcards; without them, any part may match. With a . or \\, whole paths are searched.',
  examples: ['find _BST', 'find _Q*', 'find *.EC0.*'],
  run: (session, { words: [pattern], signal }) => session.perform(showNamespace, { pattern }, signal),
};
