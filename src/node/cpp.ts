import { resolve } from 'node:path';
import { bytesOf, type AslSource, type AslLine } from './asl-source.js';
import { findTool, refusal, runTool, type Tool } from './tools.js';

const CPP: Tool = {
  title: 'the C preprocessor',
  command: 'cpp',
  variable: 'ACPI_AML_CPP',
  install: 'install it with "apt-get install cpp" or "dnf install cpp"',
};
/** ASL is not C, and the host's own macros and headers are no part of the firmware. */
const FLAGS = ['-E', '-x', 'assembler-with-cpp', '-undef', '-nostdinc'];
const INPUT = '<stdin>';
const LINE_MARKER = /^# (\d+) "((?:\\.|[^"\\])*)"/;

/** Runs the C preprocessor, and keeps the place that each line came from. `command` is `true` for the usual one. */
export function preprocess(
  source: AslSource,
  command: string | true,
  includePaths: readonly string[],
): AslSource {
  const { folder } = source;
  const path = findTool(CPP, command === true ? undefined : command);
  const { status, stdout, stderr } = runTool(
    CPP,
    path,
    [...FLAGS, ...includePaths.map((path) => `-I${path}`), '-'],
    {
      input: bytesOf(source),
      cwd: folder,
      env: { ...process.env, LC_ALL: 'C' },
    },
  );
  if (status !== 0) throw refusal(describeErrors(stderr.toString(), source));

  const lines: string[] = [];
  const places: AslLine[] = [];
  let [file, number] = [INPUT, 1];
  for (const line of stdout.toString('latin1').split(/\r?\n/)) {
    const [, next, name] = LINE_MARKER.exec(line) ?? [];
    if (name !== undefined) {
      file = Buffer.from(name.replace(/\\(.)/g, '$1'), 'latin1').toString();
      number = Number(next);
      continue;
    }
    if (line.trim() !== '') {
      lines.push(line);
      places.push(placeOf(source, file, number));
    }
    number++;
  }
  return { lines, places, folder };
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
