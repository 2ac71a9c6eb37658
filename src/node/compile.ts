import { resolve } from 'node:path';
import { badArgument, checkKeys, checkObject } from '../core/arguments.js';
import { AmlError } from '../core/error.js';
import { canonicalPath } from '../core/name.js';
import { printable } from '../core/text.js';
import type { SourceTable } from '../machine/instruments/supplies.js';
import { argumentCountIn, asTable, isWholeTable, surround, type AslSource } from './asl-source.js';
import { cached } from './compile-cache.js';
import { preprocess } from './cpp.js';
import { ALLOW_UNDECLARED, IASL, runIasl } from './iasl.js';
import { findTool } from './tools.js';

export interface CompileOptions {
  /** The compiler. Default: the environment's `IASL`, else `iasl` on the `PATH`. */
  readonly iasl?: string | undefined;
  /**
   * The compiler's flags. The default, `['-oa']`, turns off optimisation, so that the code under test is the
   * code that was written.
   */
  readonly flags?: readonly string[] | undefined;
  /** Where compiled tables are kept, or `false` for nowhere. Default: `acpi-aml` in the user's cache folder. */
  readonly cache?: string | false | undefined;
  /** The scope that a fragment belongs in. With one, the fragment may use names that it does not declare. */
  readonly scope?: string | undefined;
  /** Runs the C preprocessor first: `true` for `cpp`, or a command. Default: only iasl's own runs. */
  readonly cpp?: boolean | string | undefined;
  /** Macros, as in `{ CELLS: 3, 'CONFIG(x)': 'CONFIG_##x' }`. `true` is 1 and `false` is 0. */
  readonly defines?: Readonly<Record<string, string | number | bigint | boolean>> | undefined;
  /** More folders in which included files are looked for. */
  readonly includePaths?: readonly string[] | undefined;
}

const OPTION_KEYS = ['iasl', 'flags', 'cache', 'scope', 'cpp', 'defines', 'includePaths'];
const MACRO = /^[A-Za-z_]\w*(\([\w ,.]*\))?$/;

const SOURCES = new WeakMap<Uint8Array, SourceTable>();

/** Gives what is known of a table's source, such as its scope, if these very bytes were compiled here. */
export function sourceOf(table: Uint8Array): SourceTable | undefined {
  return SOURCES.get(table);
}

/** Compiles a whole table, or a fragment as an SSDT. */
export function compile(written: AslSource, options: CompileOptions = {}): Uint8Array {
  const table = compileFragmentOrTable(written, options);
  if (options.scope !== undefined && !table.isFragment) {
    const file = printable(written.places[0]?.file ?? 'the ASL');
    throw new AmlError('AE_BAD_PARAMETER', `${file} is a whole table, and only a fragment takes a scope`);
  }
  return table.data;
}

/** Like `compile`, but a whole table ignores the option `scope`. */
export function compileFragmentOrTable(
  written: AslSource,
  options: CompileOptions,
): { data: Uint8Array; isFragment: boolean } {
  checkOptions(options);
  const { cpp, scope, defines = {} } = options;
  const compiler = findTool(IASL, options.iasl);
  const includePaths = (options.includePaths ?? []).map((path) => resolve(path));
  const defined = surround(written, Object.entries(defines).map(toDirective));
  const expanded = cpp ? preprocess(defined, cpp, includePaths) : defined;
  const isFragment = !isWholeTable(expanded);
  const source = isFragment ? asTable(expanded, scope) : expanded;
  const flags = [
    ...includePaths.flatMap((path) => ['-I', path]),
    ...(isFragment && scope !== undefined ? ALLOW_UNDECLARED : []),
    ...(options.flags ?? ['-oa']),
  ];
  const data = cached(options.cache, { compiler, flags, source }, () => runIasl(compiler, flags, source));
  const argumentCount = (name: string) => argumentCountIn(source, name);
  SOURCES.set(data, { bytes: data, scope: isFragment ? scope : undefined, argumentCount });
  return { data, isFragment };
}

function toDirective([name, value]: [string, string | number | bigint | boolean]): string {
  return Buffer.from(`#define ${name} ${typeof value === 'boolean' ? Number(value) : value}`).toString(
    'latin1',
  );
}

function checkOptions(options: CompileOptions): void {
  checkKeys('the compiler options', options, OPTION_KEYS);
  const { iasl, flags = [], cache, scope, cpp, defines = {}, includePaths = [] } = options;
  if (iasl !== undefined && !isValidArgument(iasl)) throw badArgument('iasl', 'a command or a path', iasl);
  if (!Array.isArray(flags)) throw badArgument('flags', 'an array of strings', flags);
  for (const flag of flags)
    if (!isValidArgument(flag)) throw badArgument('a flag', 'a string such as "-oa"', flag);
  if (cache !== undefined && cache !== false && !isValidArgument(cache))
    throw badArgument('cache', 'the path of a folder, or false', cache);
  if (scope !== undefined) canonicalPath(scope);
  if (cpp !== undefined && typeof cpp !== 'boolean' && !isValidArgument(cpp))
    throw badArgument('cpp', 'true, false or a command', cpp);
  if (!Array.isArray(includePaths) || !includePaths.every(isValidArgument))
    throw badArgument('includePaths', 'an array of folders', includePaths);
  checkObject('defines', defines);
  for (const [name, value] of Object.entries(defines)) {
    if (!MACRO.test(name)) throw badArgument("a macro's name", 'like CELLS or CONFIG(x)', name);
    if (
      !['string', 'number', 'bigint', 'boolean'].includes(typeof value) ||
      /[\r\n\0]|\\$/.test(String(value))
    )
      throw badArgument(`the macro ${name}`, 'one line of text, a number or a boolean', value);
  }
}

/** Whether the operating system accepts the value as a path or a command-line argument. */
function isValidArgument(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && !value.includes('\0');
}
