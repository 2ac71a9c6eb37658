import { resolve } from 'node:path';
import { mapTables } from '../analysis/source/align.js';
import { countArguments } from '../analysis/source/written.js';
import { badArgument, checkChoice, checkKeys, checkObject } from '../core/arguments.js';
import { AmlError } from '../core/error.js';
import { canonicalPath } from '../core/name.js';
import { setMap } from '../core/source-map.js';
import { printable } from '../core/text.js';
import type { SourceTable } from '../machine/instruments/supplies.js';
import { HEADER_SIZE } from '../tables/layouts/header.js';
import { asTable, isWholeTable, surround, type AslSource } from './asl-source.js';
import { cached } from './compile-cache.js';
import { runCpp } from './cpp.js';
import { pcdDirectives, preprocessEdk2 } from './edk2.js';
import { ALLOW_UNDECLARED, IASL, runIasl, type CompilerWarning } from './iasl.js';
import { refuseMalformed } from './malformed.js';
import { readSourceText } from './source-text.js';
import { findTool, isFile } from './tools.js';

export interface CompileOptions {
  /** The compiler. Default: the environment's `IASL`, else `iasl` on the `PATH`. */
  readonly iasl?: string | undefined;
  /** The compiler's flags. Default: none, so that the bytes under test are those of a plain build. */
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
  /** Headers to include before the source. Each is a path, or a name to look for as `#include` does. */
  readonly forceInclude?: readonly string[] | undefined;
  /** Prepares the source as EDK2's build does, with the C preprocessor. */
  readonly edk2?: boolean | undefined;
  /** With `edk2`, the values of PCDs, as in `{ PcdSerialRegisterBase: 0x9000000 }`. */
  readonly pcds?: Readonly<Record<string, string | number | bigint | boolean>> | undefined;
  /** Gets each of the compiler's warnings. With it, the source is compiled every time. */
  readonly onWarning?: ((warning: CompilerWarning) => void) | undefined;
}

const OPTION_KEYS = [
  ...['iasl', 'flags', 'cache', 'scope', 'cpp', 'defines', 'includePaths'],
  ...['forceInclude', 'edk2', 'pcds', 'onWarning'],
];
const PCD = /^(\w+\.)?[A-Za-z_]\w*$/;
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
): { data: Uint8Array; isFragment: boolean; isEmpty: boolean } {
  checkOptions(options);
  const { scope, onWarning } = options;
  const compiler = findTool(IASL, options.iasl);
  const includePaths = (options.includePaths ?? []).map((path) => resolve(path));
  const expanded = prepare(written, options, includePaths);
  const isFragment = !isWholeTable(expanded);
  const source = isFragment ? asTable(expanded, scope) : expanded;
  const flags = [
    ...includePaths.flatMap((path) => ['-I', path]),
    ...(isFragment && scope !== undefined ? ALLOW_UNDECLARED : []),
    ...(options.flags ?? []),
  ];
  const { tokens, texts } = readSourceText(written, source, { ...options, flags });
  const cache = onWarning ? false : options.cache;
  const data = cached(cache, { compiler, flags, source }, () => runIasl(compiler, flags, source, onWarning));
  refuseMalformed(data, { tokens, texts });
  let counts: Map<string, number> | undefined;
  const argumentCount = (name: string) => (counts ??= countArguments(tokens)).get(name);
  SOURCES.set(data, { bytes: data, scope: isFragment ? scope : undefined, argumentCount });
  setMap(data, mapTables(data, tokens, texts, isFragment && scope !== undefined ? argumentCount : undefined));
  return { data, isFragment, isEmpty: isFragment && data.length === HEADER_SIZE };
}

/** Adds the macros and forced headers, and runs the C preprocessor if the options ask for it. */
function prepare(written: AslSource, options: CompileOptions, includePaths: readonly string[]): AslSource {
  const { cpp = false, edk2, defines = {}, pcds = {}, forceInclude = [] } = options;
  const macros = macroTexts(defines).map(([name, value]) => `#define ${name} ${value}`);
  const headers = forceInclude.map((path) => `#include "${isFile(path) ? resolve(path) : path}"`);
  // The PCDs stand on both sides of the headers, which may use them but must not overrule them.
  const values = edk2 ? pcdDirectives(macroTexts(pcds)) : [];
  const directives = [...macros, ...values, ...headers, ...values];
  const source = surround(
    written,
    directives.map((line) => Buffer.from(line).toString('latin1')),
  );
  if (edk2) return preprocessEdk2(source, cpp || true, includePaths);
  return cpp ? runCpp(source, cpp, includePaths).output : source;
}

function macroTexts(macros: NonNullable<CompileOptions['defines']>): [string, string][] {
  return Object.entries(macros).map(([name, value]) => [
    name,
    String(typeof value === 'boolean' ? Number(value) : value),
  ]);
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
  const { forceInclude = [], edk2 = false, pcds = {}, onWarning } = options;
  if (
    !Array.isArray(forceInclude) ||
    !forceInclude.every(isValidArgument) ||
    /["\r\n]/.test(forceInclude.join())
  )
    throw badArgument('forceInclude', 'an array of files, without quotes or line breaks', forceInclude);
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw badArgument('onWarning', 'a function', onWarning);
  checkChoice('edk2', edk2, [true, false]);
  checkMacros('defines', defines, { noun: 'macro', form: MACRO, example: 'CELLS or CONFIG(x)' });
  checkMacros('pcds', pcds, { noun: 'PCD', form: PCD, example: 'PcdBase or gTokenSpaceGuid.PcdBase' });
  if (!edk2 && Object.keys(pcds).length > 0)
    throw new AmlError('AE_BAD_PARAMETER', 'a PCD needs --edk2, or the option edk2');
}

function checkMacros(
  option: string,
  macros: unknown,
  { noun, form, example }: { noun: string; form: RegExp; example: string },
): void {
  checkObject(option, macros);
  for (const [name, value] of Object.entries(macros)) {
    if (!form.test(name)) throw badArgument(`a ${noun}'s name`, `like ${example}`, name);
    if (
      !['string', 'number', 'bigint', 'boolean'].includes(typeof value) ||
      /[\r\n\0]|\\$/.test(String(value))
    )
      throw badArgument(`the ${noun} ${name}`, 'one line of text, a number or a boolean', value);
  }
}

/** Whether the operating system accepts the value as a path or a command-line argument. */
function isValidArgument(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && !value.includes('\0');
}
