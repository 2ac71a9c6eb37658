import { printable } from '../../core/text.js';
import type { ObjectChange } from '../../tools/diff/index.js';
import type { Colors } from './output.js';

const KINDS = ['added', 'removed', 'changed', 'moved'] as const;

/** Gives each change with its diff, and then the counts. Objects that only moved are shown on request. */
export function formatChanges(
  changes: readonly ObjectChange[],
  colors: Colors,
  { moved = false, brief = false }: { readonly moved?: boolean; readonly brief?: boolean } = {},
): string[] {
  if (changes.length === 0) return ['No object differs.'];
  const styles: Partial<Record<string, Colors['dim']>> = {
    '+': colors.green,
    '-': colors.red,
    '@': colors.dim,
  };
  const lines: string[] = [];
  for (const { change, path, type, oldTables, newTables, diff } of changes) {
    if (change === 'moved' && !moved) continue;
    const tables = [...new Set([oldTables.join(', '), newTables.join(', ')])].filter(Boolean).join(' -> ');
    lines.push(
      `${colors.bold(`${change} ${printable(path)}`)} ${colors.dim(`(${type}, ${printable(tables)})`)}`,
    );
    if (brief) continue;
    // The first hunk needs no heading if it starts where the object does.
    for (const line of diff.replace(/^@@ -[01],.*\n/, '').split('\n'))
      lines.push(`  ${(styles[line.charAt(0)] ?? String)(printable(line))}`.trimEnd());
  }
  const count = (kind: string) => changes.filter(({ change }) => change === kind).length;
  const counts = KINDS.filter(count).map((kind) => `${count(kind)} ${kind}`);
  const hint = count('moved') > 0 && !moved ? ' (only an address differs; --moved shows them)' : '';
  return [...lines, ...(lines.length > 0 ? [''] : []), counts.join(', ') + hint];
}
