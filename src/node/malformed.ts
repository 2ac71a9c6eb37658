// iasl accepts an expression as a resource descriptor's argument. It then writes zero for the argument, and adds
// bytes that no length counts, so that all the code after them is misread.
import { HEADER_SIZE, readHeader } from '../tables/layouts/header.js';
import { codeOf, type AslSource } from './asl-source.js';
import { refusal } from './tools.js';

const DESCRIPTORS = /\b(?:ResourceTemplate\s*\(\s*\)\s*\{|Connection\s*\()/gi;
/** A bracket, or an operator in either syntax. A `^` is an operator only after an operand. */
const TOKEN =
  /[(){}]|[-+*/%&|~!<>=]|(?<=[\w)]\s*)\^|\b(?:Add|Subtract|Multiply|Divide|Mod|Shift(?:Left|Right)|N?And|[NX]?Or|Not)(?=\s*\()/gi;

/** Throws unless the lengths in the headers of iasl's output account for all of it. */
export function refuseMalformed(data: Uint8Array, source: AslSource): void {
  let rest = data;
  while (rest.length >= HEADER_SIZE) {
    const { length } = readHeader(rest);
    if (length < HEADER_SIZE || length > rest.length) break;
    rest = rest.subarray(length);
  }
  const code = codeOf(source);
  // Some data tables have no such header.
  if (rest.length === 0 || !/\bDefinitionBlock\b/i.test(code)) return;
  const remedy = 'a resource descriptor takes plain numbers, not expressions';
  const found = expressionLines(code).flatMap((index) => {
    const { file, line } = source.places[index] ?? { file: 'the ASL', line: index + 1 };
    const text = Buffer.from(source.lines[index] ?? '', 'latin1').toString();
    return [`${file}:${line}: iasl wrote a malformed table from this line: ${remedy}`, `    ${text.trim()}`];
  });
  if (found.length > 0) throw refusal(found);
  throw refusal([
    `${source.places[0]?.file ?? 'the ASL'}: iasl wrote a malformed table; ${remedy}`,
    'look for one in a macro or an included file',
  ]);
}

/** Gives the index of each line that has an operator inside a resource descriptor. */
function expressionLines(code: string): number[] {
  const indexes = new Set<number>();
  for (const opening of code.matchAll(DESCRIPTORS)) {
    const start = opening.index + opening[0].length;
    let depth = 1;
    for (const { 0: token, index } of code.slice(start).matchAll(TOKEN)) {
      if ('({'.includes(token)) depth++;
      else if (!')}'.includes(token)) indexes.add(code.slice(0, start + index).split('\n').length - 1);
      else if (--depth === 0) break;
    }
  }
  return [...indexes];
}
