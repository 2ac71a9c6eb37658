// Absolute paths as text, in the form that the public interface gives them.
import { formatSegment, isSearched, type NamePath } from './name.js';

export const ROOT = '\\';

export function childOf(scope: string, name: string): string {
  return scope === ROOT ? ROOT + name : `${scope}.${name}`;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('.'), ROOT.length));
}

export function lastName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('.'), 0) + 1);
}

/** Lists `path` itself, and then each scope above it up to the root. */
export function ancestry(path: string): string[] {
  const paths = [path];
  for (let scope = path; scope.length > ROOT.length; paths.push(scope)) scope = parentOf(scope);
  return paths;
}

/** Lists the paths that a name may mean in `scope`, in the order of the search (ACPI 6.5, 5.3). */
export function searchPaths(name: NamePath, scope: string): string[] {
  const scopes = name.absolute ? [ROOT] : ancestry(scope).slice(name.parents);
  const names = name.segments.map(formatSegment);
  return (isSearched(name) ? scopes : scopes.slice(0, 1)).map((start) => names.reduce(childOf, start));
}
