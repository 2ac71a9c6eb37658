import { resolve } from 'node:path';
import { bytesOf, type AslSource, type AslLine } from './asl-source.js';
import { findTool, refusal, runTool, type Tool } from './tools.js';

const CPP: Tool = {
  title: 'the C preprocessor',
  command: 'cpp',
  variable: 'ACPI_AML_CPP',
  install: 'install it with "apt-get install cpp" or "dnf install cpp"',
};
/** The host's own macros and headers are no part of the firmware. */
const FLAGS = ['-E', '-undef', '-nostdinc', '-Wundef'];
const INPUT = '<stdin>';
const LINE_MARKER = /^# (\d+) "((?:\\.|[^"\\])*)"(?: ([12])\b)?/;
/** GCC gives the line of a macro's definition, and the line that uses it in the last of the notes that follow. */
const UNDEFINED =
  /^(.+?):(\d+):(?:\d+:)? warning: \W+(\w+)\W+ is not defined.*((?:\n(?: .*|.*: note: .*))*)/gm;
const EXPANSION = /^(.+?):(\d+):(?:\d+:)? note: in expansion of macro/gm;

interface CppResult {
  readonly output: AslSource;
  /** Each name that an `#if` took for zero, because it is no macro. */
  readonly undefinedInConditions: readonly { readonly place: AslLine; readonly text: string }[];
}

/**
 * Runs the C preprocessor, and keeps the place that each line came from. `command` is `true` for the usual one.
 * With `asC`, the headers are read as C, and give only their macros.
 */
export function runCpp(
  source: AslSource,
  command: string | true,
  includePaths: readonly string[],
  { asC = false } = {},
): CppResult {
  const { folder } = source;
  const path = findTool(CPP, command === true ? undefined : command);
  const { status, stdout, stderr } = runTool(
    CPP,
    path,
    [...FLAGS, '-x', asC ? 'c' : 'assembler-with-cpp', ...includePaths.map((path) => `-I${path}`), '-'],
    {
      input: bytesOf(source),
      cwd: folder,
      env: { ...process.env, LC_ALL: 'C' },
    },
  );
  if (status !== 0) throw refusal(describeErrors(stderr.toString(), source));

  const lines: string[] = [];
  const places: AslLine[] = [];
  let [file, number, depth] = [INPUT, 1, 0];
  for (const line of stdout.toString('latin1').split(/\r?\n/)) {
    const [, next, name, flag] = LINE_MARKER.exec(line) ?? [];
    if (name !== undefined) {
      file = Buffer.from(name.replace(/\\(.)/g, '$1'), 'latin1').toString();
      number = Number(next);
      // The flag 1 marks the start of an included file, and 2 the return from one.
      if (flag !== undefined) depth += flag === '1' ? 1 : -1;
      continue;
    }
    if (line.trim() !== '' && !(asC && depth > 0)) {
      lines.push(line);
      places.push(placeOf(source, file, number));
    }
    number++;
  }
  const undefinedInConditions = Array.from(stderr.toString().matchAll(UNDEFINED), (warning) => {
    const [, name = '', line] = [...(warning[4] ?? '').matchAll(EXPANSION)].at(-1) ?? warning;
    return { place: placeOf(source, name, Number(line)), text: warning[3] ?? '' };
  });
  return { output: { lines, places, folder }, undefinedInConditions };
}

/** GCC and Clang write `FILE:LINE:COLUMN: error: TEXT`. */
function describeErrors(log: string, source: AslSource): string[] {
  const errors = [...log.matchAll(/^(.+?):(\d+):(?:\d+:)? (?:fatal )?error: (.*)$/gm)].flatMap(
    ([, name = '', number, message = '']) => {
      const { file, line } = placeOf(source, name, Number(number));
      const text = name === INPUT ? source.lines[Number(number) - 1] : undefined;
      const quoted = text === undefined ? [] : [`    ${Buffer.from(text, 'latin1').toString().trim()}`];
      return [`${file}:${line}: ${message}`, ...quoted];
    },
  );
  return errors.length > 0 ? errors : ['the C preprocessor failed', ...log.trim().split('\n')];
}

function placeOf({ places, folder }: AslSource, file: string, line: number): AslLine {
  const place = file === INPUT ? (places[line - 1] ?? places.at(-1)) : undefined;
  return place ?? { file: resolve(folder, file), line };
}
