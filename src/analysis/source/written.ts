// Splits ASL that has compiled into its statements. It needs no more of the grammar than where each one starts.
import type { SourceLine } from '../../core/source-map.js';

export interface AslToken {
  readonly text: string;
  readonly place: SourceLine;
}

/** A statement as the user wrote it. */
export interface WrittenStatement {
  /** Its first word, in capitals. */
  readonly keyword: string;
  readonly place: SourceLine;
  /** All but those of its body. */
  readonly tokens: AslToken[];
  readonly body: WrittenStatement[];
}

/** The statements whose braces hold more statements, and not data. */
const BLOCKS = new Set([
  ...[
    'DEFINITIONBLOCK',
    'SCOPE',
    'DEVICE',
    'PROCESSOR',
    'POWERRESOURCE',
    'THERMALZONE',
    'METHOD',
    'FUNCTION',
  ],
  ...['IF', 'ELSEIF', 'ELSE', 'WHILE', 'FOR', 'SWITCH', 'CASE', 'DEFAULT'],
]);

/** A comment, a string, a name or number, or a sign. */
const TOKEN = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\])*"?|(?:\\|\^*)\w[\w.]*|\+\+|--|\n|\S/g;
const COMMENT_OR_BREAK = /^(?:\/[/*]|\n)/;
const NAME = /^(?:\\|\^*[A-Za-z_])/;
const ENDS_OPERAND = /(?:[\w\\")\]}]|\+\+|--)$/;
const NESTING: Readonly<Record<string, number>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

/** `places` tells where each of `lines` came from. */
export function tokenize(lines: readonly string[], places: readonly SourceLine[]): AslToken[] {
  const tokens: AslToken[] = [];
  let index = 0;
  for (const [text] of lines.join('\n').matchAll(TOKEN)) {
    const place = places[index];
    if (place && !COMMENT_OR_BREAK.test(text)) tokens.push({ text, place });
    if (text.includes('\n')) index += text.split('\n').length - 1;
  }
  return tokens;
}

/** Nothing need stand between two statements, so one starts wherever a name follows a whole operand. */
export function splitStatements(tokens: readonly AslToken[]): WrittenStatement[] {
  const top: WrittenStatement[] = [];
  const open = [top];
  let current: WrittenStatement | undefined;
  let depth = 0;
  for (const token of tokens) {
    const { text, place } = token;
    const body = text === '{' && current && BLOCKS.has(current.keyword) ? current.body : undefined;
    if (depth === 0 && (body || text === '}' || text === ';' || text === ',')) {
      if (body) open.push(body);
      else if (text === '}') open.pop();
      current = undefined;
      continue;
    }
    if (
      !current ||
      (depth === 0 && NAME.test(text) && ENDS_OPERAND.test(current.tokens.at(-1)?.text ?? ''))
    ) {
      current = { keyword: text.toUpperCase(), place, tokens: [], body: [] };
      open.at(-1)?.push(current);
    }
    current.tokens.push(token);
    if (text.length === 1) depth += NESTING[text] ?? 0;
  }
  return top;
}

/** Counts the arguments in the first call of each name. The keys are last segments, without their padding. */
export function countArguments(tokens: readonly AslToken[]): Map<string, number> {
  const firstCalls = new Map<string, { count: number }>();
  const open: { count: number }[] = [];
  for (const [i, { text }] of tokens.entries()) {
    const innermost = open.at(-1);
    if (text === ',' && innermost) innermost.count++;
    else if (NESTING[text] === -1) open.pop();
    else if (NESTING[text] === 1) {
      const call = { count: tokens[i + 1]?.text === ')' ? 0 : 1 };
      open.push(call);
      const name = /(\w+?)_*$/.exec(tokens[i - 1]?.text ?? '')?.[1]?.toUpperCase();
      if (text === '(' && name !== undefined && !firstCalls.has(name)) firstCalls.set(name, call);
    }
  }
  return new Map(Array.from(firstCalls, ([name, { count }]) => [name, count]));
}
