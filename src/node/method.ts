import { unlessAmlError } from '../core/error.js';
import { canonicalPath, parseName } from '../core/name.js';
import { ancestry, lastName, parentOf, ROOT, searchPaths } from '../core/paths.js';
import { disassembleMethod, type Acpi } from '../index.js';
import { findDeclared, type DeclaredObject } from '../tools/patch/declared.js';
import { asTable, COMMENT_OR_STRING, isWholeTable, surround, type AslSource } from './asl-source.js';
import { compile, type CompileOptions } from './compile.js';
import { ALLOW_FIRMWARE_FAULTS } from './iasl.js';

/** A table may declare a method by a path, which would lead elsewhere from the method's own scope. */
const DECLARED_PATH = /^(\s*Method\s*\(\s*)[\\^]*(?:\w+\.)*(\w+)/i;
/** A word that may be a name, and the parenthesis that would make it a call. */
const WORD = /(?<![\w.])((?:\\|\^*)[A-Za-z_][\w.]*)(\s*\()?/g;
/** Scopes that iasl accepts only with their type. */
const SCOPE_TYPES: Readonly<Record<string, string>> = {
  Device: 'DeviceObj',
  Processor: 'ProcessorObj',
  PowerResource: 'PowerResObj',
  ThermalZone: 'ThermalZoneObj',
};

/** Compiles the patch for the method at `given`, in its scope. A whole table is compiled as it is. */
export function compileMethod(
  acpi: Acpi,
  given: string,
  source: AslSource,
  options: CompileOptions = {},
): Uint8Array {
  if (isWholeTable(source)) return compile(source, options);
  const path = acpi.namespace.get(given)?.target ?? canonicalPath(given);
  const lines = source.lines.map((line) =>
    line.replace(DECLARED_PATH, (whole, start: string, name: string) =>
      padded(name.toUpperCase()) === padded(lastName(path)) ? start + name : whole,
    ),
  );
  const opening = [...externalsFor(acpi, path, lines.join('\n')), `Scope (${padded(parentOf(path))}) {`];
  const flags = [...ALLOW_FIRMWARE_FAULTS, ...(options.flags ?? [])];
  return compile(asTable(surround({ ...source, lines }, opening, ['}'])), { ...options, flags });
}

/**
 * Gives the `External` lines with which `text`, the ASL of the method at `path`, compiles apart from its table.
 * A name that neither a table declares nor the present method uses gets none, so the compiler reports a typo.
 */
function externalsFor(acpi: Acpi, path: string, text: string): string[] {
  const externals = new Map<string, string>();
  const declare = (name: string, type: string) => {
    const isOwn = name === path || name.startsWith(`${path}.`);
    if (!isOwn && name !== ROOT && !externals.has(name)) externals.set(name, type);
  };
  const declareNode = (node: DeclaredObject & { readonly target?: string }) => {
    // The predefined objects belong to no table, and iasl knows them.
    if (node.table === undefined && /^\\_\w+$/.test(node.path)) return;
    declare(node.path, typeOf((node.target === undefined ? node : acpi.namespace.get(node.target)) ?? node));
  };
  for (const scope of ancestry(parentOf(path))) {
    const node = acpi.namespace.get(scope) ?? findDeclared(acpi, scope);
    if (node) declareNode(node);
  }

  const present = wordsOf(presentText(acpi, path));
  const words = wordsOf(text);
  // A missing method may be tested for by its path, and then called by its name alone.
  const isCalled = (word: string) => words.get(word) === true || words.get(lastName(word)) === true;
  for (const word of words.keys()) {
    const name = parseName(word.toUpperCase());
    const candidates = name ? searchPaths(name, path) : [];
    // The real machine may take a branch, or load a table, that this boot did not.
    const node =
      candidates.map((candidate) => acpi.namespace.get(candidate)).find(Boolean) ??
      (word === word.toUpperCase()
        ? candidates.map((candidate) => findDeclared(acpi, candidate)).find(Boolean)
        : undefined);
    const outermost = candidates.at(-1);
    if (node) declareNode(node);
    else if (outermost !== undefined && present.has(word) && word === word.toUpperCase())
      declare(outermost, isCalled(word) ? 'MethodObj' : 'UnknownObj');
  }
  return Array.from(externals, ([name, type]) => `External (${padded(name)}, ${type})`);
}

/** Pads each segment, so that a name such as `IO` is not read as a keyword. */
function padded(path: string): string {
  return path.replace(/\w+/g, (segment) => segment.padEnd(4, '_'));
}

/** Maps each word to whether it is ever called. */
function wordsOf(text: string): Map<string, boolean> {
  const words = new Map<string, boolean>();
  for (const [, word = '', call] of text.replace(COMMENT_OR_STRING, ' ').matchAll(WORD))
    words.set(word, call !== undefined || words.get(word) === true);
  return words;
}

function typeOf({ type, method }: DeclaredObject): string {
  if (!method) return SCOPE_TYPES[type] ?? 'UnknownObj';
  // iasl counts an empty list of parameters as one.
  if (method.argumentCount === 0) return 'MethodObj';
  return `MethodObj, UnknownObj, {${Array(method.argumentCount).fill('UnknownObj').join(', ')}}`;
}

/** A mocked method has no text. */
function presentText(acpi: Acpi, path: string): string {
  return unlessAmlError(() => disassembleMethod(acpi, path)) ?? '';
}
