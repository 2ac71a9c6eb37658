// iasl accepts an expression as a resource descriptor's argument. It then writes zero for the argument, and adds
// bytes that no length counts, so that all the code after them is misread. A `Default` that comes first can spoil the lengths too.
import { splitStatements, type AslToken, type WrittenStatement } from '../analysis/source/written.js';
import type { SourceLine } from '../core/source-map.js';
import { HEADER_SIZE, readHeader } from '../tables/layouts/header.js';
import type { SourceText } from './source-text.js';
import { refusal } from './tools.js';

const OPERATOR =
  /^(?:[-+*/%&|~!<>=]|\^(?:\d\w*)?|Add|Subtract|Multiply|Divide|Mod|Shift(?:Left|Right)|N?And|[NX]?Or|Not)$/i;
const RULE = 'a resource descriptor takes plain numbers, not expressions';

/** Throws unless the lengths in the headers of iasl's output account for all of it. */
export function refuseMalformed(data: Uint8Array, { tokens, texts }: SourceText): void {
  let rest = data;
  while (rest.length >= HEADER_SIZE) {
    const { length } = readHeader(rest);
    if (length < HEADER_SIZE || length > rest.length) break;
    rest = rest.subarray(length);
  }
  if (rest.length === 0) return;
  // Some data tables have no such header.
  const block = tokens.find(({ text }) => text.toUpperCase() === 'DEFINITIONBLOCK');
  if (!block) return;
  const blame = (suspects: readonly { place: SourceLine }[], rule: string) =>
    suspects.map(({ place: { file, line } }) => {
      const text = texts.get(file)?.[line - 1] ?? '';
      return `${file}:${line}: iasl wrote a malformed table from this line: ${rule}\n    ${text.trim()}`;
    });
  const errors = blame(operatorsInDescriptors(tokens), RULE);
  if (errors.length === 0)
    errors.push(...blame(earlyDefaults(splitStatements(tokens)), 'put the Default after the last Case'));
  if (errors.length === 0)
    errors.push(`${block.place.file}: iasl wrote a malformed table: its header has the wrong length`);
  throw refusal([...new Set(errors)].flatMap((error) => error.split('\n')));
}

function earlyDefaults(statements: readonly WrittenStatement[]): WrittenStatement[] {
  return statements.flatMap((statement, i) =>
    statement.keyword === 'DEFAULT' && i === 0 && statements.length > 1
      ? statement
      : earlyDefaults(statement.body),
  );
}

function operatorsInDescriptors(tokens: readonly AslToken[]): AslToken[] {
  const found: AslToken[] = [];
  let closing: string | undefined;
  let depth = 0;
  for (const token of tokens) {
    const text = token.text.toUpperCase();
    if (closing === undefined) {
      if (text === 'RESOURCETEMPLATE') closing = '}';
      if (text === 'CONNECTION') closing = ')';
    } else if (text === '(' || text === '{') depth++;
    else if (text === ')' || text === '}') {
      if (--depth === 0 && text === closing) closing = undefined;
    } else if (OPERATOR.test(text)) found.push(token);
  }
  return found;
}
