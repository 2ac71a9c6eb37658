import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bytesOf, codeOf, COMMENT_OR_STRING, type AslSource } from './asl-source.js';
import { refusal, runTool, type Tool } from './tools.js';

export const IASL: Tool = {
  title: 'the ASL compiler',
  command: 'iasl',
  variable: 'IASL',
  install:
    'install it with "apt-get install acpica-tools", "dnf install acpica-tools" or "brew install acpica"',
};

/** Turns off iasl's errors for undeclared names and scopes, and its type checks, which such names fail. */
export const ALLOW_UNDECLARED = ['-ot', ...['6084', '6085', '6088', '6161'].flatMap((id) => ['-vw', id])];

/** Turns off iasl's errors for faults that real firmware has and runs with, so that its text compiles again. */
export const ALLOW_FIRMWARE_FAULTS = [
  // Unset variables, methods that return nothing, unused results and operands of the wrong type.
  ...['6006', '6066', '6080', '6114', '6058'],
  // Predefined names with the wrong type, malformed IDs, and devices that lack one.
  ...['6105', '6167', '6033', '6035', '6136', '6141'],
  // Objects that exist only while another method runs.
  '6163',
].flatMap((id) => ['-vw', id]);

/** A word in capitals that is too long for a name. Only one keyword has an underscore. */
const MACRO = /\b(?=\w{5})[A-Z][A-Z\d]*_[A-Z\d_]+\b(?<!PCI_CONFIG)/;

/** iasl 20200925 closes a file twice after `#includebuffer`, and that aborts about one run in five. */
const MAX_TRIES = 12;

/** What iasl said of source that it compiled. */
export interface CompilerWarning {
  readonly file: string;
  readonly line: number;
  /** iasl's number for the message, which its flag `-vw` takes. */
  readonly id: number;
  readonly message: string;
}

/** With `-vi`, iasl writes `FILE(LINE) : KIND ID - TEXT`. */
const MESSAGE = /^(.+)\((\d+)\) : (error|warning) +(\d+) - *(.*)$/gm;

/** Source that iasl refuses is tried again unoptimised, since folding a constant can fail, as for `1 / 0`. */
export function runIasl(
  compiler: string,
  flags: readonly string[],
  source: AslSource,
  onWarning?: (warning: CompilerWarning) => void,
): Uint8Array {
  const scratch = mkdtempSync(join(tmpdir(), 'acpi-aml-'));
  try {
    const [input, output] = [join(scratch, 'input.asl'), join(scratch, 'output.aml')];
    writeFileSync(input, bytesOf(source));
    const attempt = (...more: string[]) => {
      const args = ['-vs', '-vi', '-I', source.folder, ...flags, ...more, '-p', output, input];
      let run = runTool(IASL, compiler, args);
      for (let tries = 1; run.signal === 'SIGABRT' && tries < MAX_TRIES; tries++)
        run = runTool(IASL, compiler, args);
      const { stdout, stderr, signal } = run;
      const log = `${stderr.toString()}${stdout.toString()}${signal ? `\niasl was ended by ${signal}` : ''}`;
      return { log, compiled: !signal && existsSync(output) && statSync(output).size > 0 };
    };
    const { log, compiled } = attempt();
    if (!compiled && (flags.includes('-oa') || !attempt('-oa').compiled))
      throw refusal(describeErrors(log, input, source));
    const data = new Uint8Array(readFileSync(output));
    for (const { file, line, id, message, isError } of messagesIn(log, input, source)) {
      const outcome = isError && !compiled ? '; plain iasl refuses this, so it is compiled with -oa' : '';
      onWarning?.({ file, line, id, message: message + outcome });
    }
    return data;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Gives iasl's errors and warnings at the user's lines. Some versions write each one twice. */
function messagesIn(log: string, input: string, { lines, places }: AslSource) {
  const distinct = new Map(Array.from(log.matchAll(MESSAGE), (match) => [match[0], match]));
  return Array.from(distinct.values(), ([, file = '', given, kind, id, message = '']) => {
    // iasl's preprocessor has already counted the next line when it reports an error.
    const line = Number(given) - Number(message.includes('(Preprocessor)'));
    const index = Math.max(Math.min(line, lines.length) - 1, 0);
    const place = file === input ? places[index] : undefined;
    const text = place && Buffer.from(lines[index] ?? '', 'latin1').toString();
    return { file, line, ...place, text, id: Number(id), message: message.trim(), isError: kind === 'error' };
  });
}

function describeErrors(log: string, input: string, source: AslSource): string[] {
  const errors = messagesIn(log, input, source)
    .filter(({ isError }) => isError)
    .map(({ file, line, message, text }) => {
      if (text === undefined) return `${file}:${line}: ${message}`;
      const macro = message.includes('syntax error')
        ? MACRO.exec(text.replace(COMMENT_OR_STRING, ' '))
        : null;
      const hint = macro ? `; if ${macro[0]} is a macro, define it` : '';
      return `${file}:${line}: ${message}${hint}\n    ${text.trim()}`;
    });
  if (errors.length > 0) return [...new Set(errors)].flatMap((error) => error.split('\n'));
  // iasl takes text with such a character for a binary file, and names no line.
  const index = codeOf(source)
    .split('\n')
    .findIndex((line) => /[^\t\f\v -~]/.test(line));
  const odd = source.places[index];
  if (odd) return [`${odd.file}:${odd.line}: a character is not printable ASCII, such as a no-break space`];
  return log
    .replaceAll(input, source.places[0]?.file ?? 'the ASL')
    .trim()
    .split('\n');
}

/** Gives what iasl's own preprocessor makes of the source. Its `#line` markers name the source itself `""`. */
export function runPreprocessor(compiler: string, flags: readonly string[], source: AslSource): string {
  const scratch = mkdtempSync(join(tmpdir(), 'acpi-aml-'));
  try {
    const [input, output] = [join(scratch, 'input.asl'), join(scratch, 'output.pre')];
    writeFileSync(input, bytesOf(source));
    // Only the file that `-bf` keeps has the markers. The exit status of `-P` means nothing.
    const args = ['-I', source.folder, ...flags, '-P', '-bf', '-p', output, input];
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      if (runTool(IASL, compiler, args).signal) continue;
      if (!existsSync(output)) break;
      return readFileSync(output, 'latin1').replace(
        /^(#line \d+ ").*[\\/]acpi-aml-\w+[\\/]input\.asl"/gm,
        '$1"',
      );
    }
    return '';
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
