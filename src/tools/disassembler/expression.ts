import { formatExpression } from '../../analysis/expression.js';
import type { NameEntry } from '../../analysis/names.js';
import { declaredName } from '../../analysis/terms.js';
import { spaceName } from '../../core/spaces.js';
import type { DecodedStatement } from '../../parser/decode.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { asEisaId, formatBuffer } from './data.js';
import type { DescriptorNames } from './descriptors.js';
import { formatFieldFlags } from './fields.js';
import { aslName, braces, keyword } from './layout.js';
import type { MarkName } from './name-spans.js';

const MATCH_OPERATORS = ['MTR', 'MEQ', 'MLE', 'MLT', 'MGE', 'MGT'];

/** Gives a text to stand for a term, or `undefined` for its usual one. */
export type TermOverride = (term: Term, context: FormatContext) => string | undefined;

export interface FormatContext {
  /** The whole table. */
  readonly bytes: Uint8Array;
  readonly scope: NameEntry;
  /** The statement's indentation. */
  readonly level: number;
  readonly descriptors?: DescriptorNames;
  readonly mark?: MarkName | undefined;
  readonly override?: TermOverride | undefined;
}

/** Formats a statement without its body or field list. Only buffers and packages make it span lines. */
export function formatStatement(
  { root, terms }: Pick<DecodedStatement, 'root' | 'terms'>,
  context: FormatContext,
): string {
  const { bytes, scope, level, descriptors } = context;
  const levels = terms.some(({ role }) => role === 'element') ? levelsOf(terms, level) : undefined;
  const levelOf = (term: Term) => levels?.get(term) ?? level;

  return formatExpression(root, terms, (term, operands) => {
    const first = operands[0] ?? '';
    const tag = context.override?.(term, context) ?? descriptors?.tagFor(term);
    if (tag !== undefined) return tag;
    switch (term.opcode.name) {
      case 'Immediate':
        return formatImmediate(term);
      case 'NamePath':
        return formatNameTerm(term, context);
      case 'DWordConst':
        return asEisaId(term, scope);
      case 'Buffer': {
        const lines = descriptors?.asBytes(term);
        if (lines) return `Buffer (${first})${braces(lines, levelOf(term), '')}`;
        return formatBuffer(term, first, bytes, levelOf(term), descriptors?.namesIn(term) ?? []);
      }
      case 'Package':
      case 'VarPackage':
        return `Package (${first})${braces(operands.slice(1), levelOf(term))}`;
      default:
        return undefined;
    }
  });
}

/** Each package indents its elements one level further. */
function levelsOf(terms: readonly Term[], level: number): Map<Term | undefined, number> {
  const levels = new Map<Term | undefined, number>();
  for (const term of terms.toReversed()) {
    const own = (levels.get(term.parent) ?? level) + (term.role === 'element' ? 1 : 0);
    if (own !== level) levels.set(term, own);
  }
  return levels;
}

function formatNameTerm(term: Term, { scope, mark }: FormatContext): string {
  const plain = aslName(term.name);
  if (plain !== undefined && !mark) return plain;
  const declares = term.parent !== undefined && declaredName(term.parent) === term;
  const named = declares ? scope.at(term.name) : scope.find(term.name);
  const text = plain ?? named.path;
  return mark?.(text, named, declares) ?? text;
}

function formatImmediate(term: Term): string | undefined {
  const value = Number(term.value);
  const owner = term.parent?.opcode;
  if (owner?.list === 'fields') return formatFieldFlags(value);
  if (owner === OPCODES.Method) return formatMethodFlags(value);
  if (owner === OPCODES.OperationRegion) return spaceName(value);
  return owner === OPCODES.Match ? keyword(MATCH_OPERATORS, value) : undefined;
}

/** ACPI 6.5, 20.2.5.2. */
function formatMethodFlags(flags: number): string {
  const syncLevel = flags >> 4;
  return `${flags & 7}, ${flags & 8 ? 'Serialized' : 'NotSerialized'}${syncLevel ? `, ${syncLevel}` : ''}`;
}
