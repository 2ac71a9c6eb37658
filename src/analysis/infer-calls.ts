import { AmlError } from '../core/error.js';
import { DEFAULT_LIMITS } from '../core/limits.js';
import { decodeStatement, type DecodedStatement } from '../parser/decode.js';
import { ARG_COUNT, OPCODES } from '../parser/opcodes.js';
import { Reader } from '../parser/reader.js';
import type { Term } from '../parser/term.js';
import type { NameEntry } from './names.js';
import { isConstant, isNullTarget, isPureOperator } from './terms.js';

/** Only this many of a statement's unknown names are tried as methods, which keeps the work linear. */
const MAX_CANDIDATES = 32;

/** Code from `start` to `end`, and the scope that it runs in. */
export interface CodeRange {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly scope: NameEntry;
}

interface Attempt {
  readonly result: DecodedStatement | AmlError;
  /** The names with no known declaration, any of which may be a method call. */
  readonly unknown: readonly NameEntry[];
  /** The methods of other tables that the statement calls. */
  readonly foreign: readonly NameEntry[];
}

/**
 * Decodes the first statement. AML does not mark calls, so an unknown name may be a method. If the statement
 * is implausible as it stands, this guesses the smallest argument count that makes it plausible.
 */
export function decodeInferringCalls(code: CodeRange): DecodedStatement | AmlError {
  const first = attempt(code);
  const failed = first.result instanceof AmlError;
  if (!failed && first.unknown.length === 0) return first.result;
  // Firmware also calls other tables' methods with the wrong count, so those are tried too if nothing parses.
  const candidates = [...new Set([...first.unknown, ...(failed ? first.foreign : [])])];
  if (candidates.length === 0 || isPlausible(code, first.result)) return first.result;

  for (const entry of candidates.slice(0, MAX_CANDIDATES)) {
    for (let count = 0; count <= ARG_COUNT; count++) {
      const { result } = attempt(code, { entry, count });
      if (!isPlausible(code, result)) continue;
      entry.guess = count;
      return result;
    }
  }
  if (failed || candidates.length <= MAX_CANDIDATES) return first.result;
  return new AmlError('AE_LIMIT', 'too many of its names are unknown to tell which of them are calls');
}

/** Decodes the first statement with the argument counts guessed so far. `trial` overrides one name's count. */
export function attempt(
  { bytes, start, end, scope }: CodeRange,
  trial?: { entry: NameEntry; count: number },
): Attempt {
  const unknown: NameEntry[] = [];
  const foreign: NameEntry[] = [];
  try {
    const result = decodeStatement(
      new Reader(bytes, start, end),
      (name, offset) => {
        const entry = scope.find(name);
        if (entry === trial?.entry) return trial.count;
        const { meaning } = entry;
        if (meaning?.argumentCount !== undefined && !entry.declared) foreign.push(entry);
        if (meaning) return meaning.argumentCount;
        unknown.push(entry);
        // A name that stands as a statement can only be a call.
        return entry.guess ?? (offset === start ? 0 : undefined);
      },
      DEFAULT_LIMITS,
    );
    return { result, unknown, foreign };
  } catch (error) {
    if (error instanceof AmlError) return { result: error, unknown, foreign };
    throw error;
  }
}

/**
 * Checks a guessed argument count. If it is too low, the remaining arguments are misread as targets or left
 * over as statements.
 */
function isPlausible(code: CodeRange, result: Attempt['result']): boolean {
  if (result instanceof AmlError || result.terms.some(isBadTarget)) return false;
  const { root } = result;
  const rest =
    root.opcode.list === 'body'
      ? { start: root.listStart, end: root.end }
      : { start: root.end, end: code.end };
  if (rest.start >= rest.end) return true;
  const next = attempt({ ...code, ...rest }).result;
  return next instanceof AmlError || !isLeftOver(next.root);
}

function isBadTarget(term: Term): boolean {
  if (term.role !== 'target' && term.role !== 'object') return false;
  return !isNullTarget(term) && (isConstant(term) || term.opcode.list !== undefined);
}

function isLeftOver(term: Term): boolean {
  const { opcode, operands } = term;
  if (!opcode.hasValue || opcode === OPCODES.Call) return false;
  return operands.length === 0 || isConstant(term) || opcode.list !== undefined || isPureOperator(term);
}
