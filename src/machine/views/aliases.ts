import type { NamespaceView, NodeInfo } from './namespace-view.js';

/** Like `namespace.get`, but an alias gives the object that it stands for. */
export function getFollowingAlias(namespace: NamespaceView, path: string): NodeInfo | undefined {
  const node = namespace.get(path);
  return node?.target === undefined ? node : namespace.get(node.target);
}
