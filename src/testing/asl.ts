import { badArgument, checkKeys } from '../core/arguments.js';
import { callerOf } from '../node/caller.js';
import { compile, readAslFile, type AslSource, type CompileOptions } from '../node/iasl.js';

/** Compiles inline ASL. Backslashes stand as they are, and a `DefinitionBlock` is added if there is none. */
export function asl(strings: TemplateStringsArray, ...values: (string | number | bigint)[]): Uint8Array {
  if (!Array.isArray((strings as Partial<TemplateStringsArray> | undefined)?.raw)) {
    throw badArgument('the text for asl', 'a template, as in asl`...`; compileAsl takes a string', strings);
  }
  return compile(inline(String.raw(strings, ...values), callerOf(asl)), {});
}

/** Like the `asl` tag, for ASL that is generated. Errors count lines from the start of `source`. */
export function compileAsl(source: string, options: CompileOptions = {}): Uint8Array {
  if (typeof source !== 'string') throw badArgument('the ASL', 'a string', source);
  return compile(
    inline(source, { ...callerOf(compileAsl), file: 'the ASL', firstLine: 1 }),
    checked(options),
  );
}

export function compileAslFile(path: string, options: CompileOptions = {}): Uint8Array {
  if (typeof path !== 'string') throw badArgument('the path', 'a string', path);
  return compile(readAslFile(path), checked(options));
}

function checked(options: CompileOptions): CompileOptions {
  checkKeys('the compiler options', options, ['iasl', 'flags', 'cache']);
  const { flags = [] } = options;
  if (!Array.isArray(flags)) throw badArgument('flags', 'an array of strings', flags);
  return options;
}

/** The opening adds no line, so that the compiler's line numbers stay right. */
function inline(text: string, place: Omit<AslSource, 'text'>): AslSource {
  const whole = /\bDefinitionBlock\s*\(/i.test(text);
  return {
    ...place,
    text: whole ? text : `DefinitionBlock ("", "SSDT", 2, "TEST", "INLINE", 1) { ${text}\n}`,
  };
}
