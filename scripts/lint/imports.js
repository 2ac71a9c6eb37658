// An ESLint rule that holds each import in src/ against layers.js.
import { posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BEHIND_THE_INTERFACE, INNER_LAYERS, INTERFACE, LAYERS, PACKAGES, USE_NODE } from './layers.js';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));

const entryOf = (layers, file) => layers.flat().find((entry) => file.startsWith(entry));
const rowOf = (layers, entry) => layers.findIndex((row) => row.includes(entry));
const allows = (table, file, target) =>
  Object.entries(table).some(
    ([entry, targets]) =>
      file.startsWith(entry) &&
      targets.some((allowed) => target === allowed || (allowed.endsWith('/') && target.startsWith(allowed))),
  );

/** Says what is wrong with an import in `file`, if anything is. */
export function importFault(file, specifier, typesOnly) {
  if (specifier.startsWith('node:'))
    return entryOf(USE_NODE, file) ? undefined : `Only ${USE_NODE.join(', ')} may use Node.`;
  if (!specifier.startsWith('.'))
    return allows(PACKAGES, file, specifier) ? undefined : `${specifier} is not among this file's packages.`;

  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  const [from, to] = [file, target].map((path) => entryOf(LAYERS, path));
  if (to === from && INNER_LAYERS[from] && !typesOnly) {
    const inner = INNER_LAYERS[from].map((row) => row.map((entry) => from + entry));
    return orderFault(inner, file, target);
  }
  const publicRow = rowOf(LAYERS, 'index.ts');
  const passesBy =
    rowOf(LAYERS, from) < publicRow && rowOf(LAYERS, to) > publicRow && !entryOf(INTERFACE, target);
  if (passesBy && !allows(BEHIND_THE_INTERFACE, file, target))
    return `${from} may not import ${target}: it must use the public interface, index.ts.`;
  return orderFault(LAYERS, file, target);
}

function orderFault(layers, file, target) {
  const [from, to] = [file, target].map((path) => entryOf(layers, path));
  if (!from || !to) return `${from ? target : file} has no place in scripts/lint/layers.js.`;
  const pointsDown = from === to || rowOf(layers, from) < rowOf(layers, to);
  return pointsDown ? undefined : `${from} may not import ${to}: imports point down (docs/architecture.md).`;
}

export const importsRule = {
  create(context) {
    const file = relative(SOURCE, context.filename).replaceAll(sep, '/');
    const check = ({ source, importKind, exportKind }) => {
      if (typeof source?.value !== 'string') return;
      const message = importFault(file, source.value, (importKind ?? exportKind) === 'type');
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
