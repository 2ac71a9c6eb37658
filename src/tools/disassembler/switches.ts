import type { NameEntry } from '../../analysis/names.js';
import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { constantValue, isConstant } from '../../analysis/terms.js';
import { OPCODES, SERIALIZED, type Opcode, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';

// AML has no Switch. A compiler declares a temporary at the start of the method, and writes
// `While (One) { _T_0 = value  If (_T_0 == 1) {...} ElseIf ... Else {...}  Break }` (ACPI 6.5, 19.6.138).

const TEMPORARY = /^_T_[0-9A-Z]$/;
const [MATCH_ALWAYS, MATCH_EQUAL] = [0, 1];
/** The values for which a compiler makes the temporary a String or a Buffer. For all others it is Zero. */
const TYPED_VALUES: Readonly<Partial<Record<OpName, OpName>>> = {
  String: 'String',
  ToString: 'String',
  ToHexString: 'String',
  ToDecimalString: 'String',
  Buffer: 'Buffer',
  ToBuffer: 'Buffer',
};

export interface Case {
  /** The `If`, or for `Default` the `Else`. */
  readonly statement: Statement;
  /** `Default` has none. */
  readonly value?: Term;
}

export interface Switch {
  readonly temporary: NameEntry;
  readonly store: Statement;
  readonly cases: readonly Case[];
  /** The final `Break`. */
  readonly exit: Statement;
}

/** Finds the loops that compile back from a `Switch`, and the declarations that they make needless. */
export class Switches {
  readonly loops = new Map<Statement, Switch>();
  readonly temporaries = new Set<Statement>();

  constructor(statements: readonly Statement[]) {
    const bodies = new Map<NameEntry, Statement[]>();
    for (const statement of statements)
      if (is(statement, OPCODES.Name) && TEMPORARY.test(statement.inner.name))
        bodies.set(statement.scope, []);
    for (const statement of statements) bodies.get(statement.scope)?.push(statement);
    // iasl makes a method with a Switch serialized, which would change any other method.
    for (const method of statements)
      if (is(method, OPCODES.Method) && bodies.has(method.inner) && method.root.immediate(1) & SERIALIZED)
        this.rebuild(
          method,
          (bodies.get(method.inner) ?? []).filter((inner) => inner !== method),
        );
  }

  /** Takes all of a method's loops or none, since a compiler would reuse the name of a temporary that stays. */
  private rebuild(method: Statement, code: readonly Statement[]): void {
    const declarations = code.filter((each) => is(each, OPCODES.Name) && TEMPORARY.test(each.inner.name));
    if (declarations.length === 0) return;
    const loops = code.flatMap((loop) => {
      const found = asSwitch(loop);
      return found ? [[loop, found] as const] : [];
    });
    const names = code.flatMap(({ terms, scope }) =>
      terms.flatMap((term) => (term.opcode === OPCODES.NamePath ? scope.find(term.name) : [])),
    );
    const isNeedless = (declaration: Statement) => {
      const { root, inner } = declaration;
      const found = loops.find(([, { temporary }]) => temporary === inner)?.[1];
      if (!found || !method.body.includes(declaration)) return false;
      const type = TYPED_VALUES[found.store.root.operand(0).opcode.name];
      const initial = root.operand(1);
      if (type ? initial.opcode.name !== type : constantValue(initial) !== 0) return false;
      // Nothing but the declaration, the store and the cases may use it.
      return (
        names.filter((named) => named === inner).length ===
        2 + found.cases.filter(({ value }) => value).length
      );
    };
    if (loops.length !== declarations.length || !declarations.every(isNeedless)) return;
    if (code.some((each) => is(each, OPCODES.Continue) && loops.some(([loop]) => loop === loopAround(each))))
      return;
    for (const declaration of declarations) this.temporaries.add(declaration);
    for (const [loop, found] of loops) this.loops.set(loop, found);
  }
}

export function is(entry: StatementOrGap | undefined, opcode: Opcode): boolean {
  return statementOf(entry, opcode) !== undefined;
}

function statementOf(entry: StatementOrGap | undefined, opcode: Opcode): Statement | undefined {
  return entry && 'opcode' in entry && entry.opcode === opcode ? entry : undefined;
}

function loopAround({ parent }: Statement): Statement | undefined {
  let block = parent;
  while (block && !is(block, OPCODES.While)) block = block.parent;
  return block;
}

function asSwitch(loop: Statement): Switch | undefined {
  const { opcode, body, scope } = loop;
  if (opcode !== OPCODES.While || constantValue(loop.root.operand(0)) !== 1) return undefined;
  const store = statementOf(body[0], OPCODES.Store);
  const exit = statementOf(body.at(-1), OPCODES.Break);
  if (!store || !exit || store.root.operand(1).opcode !== OPCODES.NamePath) return undefined;
  const temporary = scope.find(store.root.operand(1).name);
  if (!TEMPORARY.test(temporary.name)) return undefined;

  const isTemporary = (term: Term) => term.opcode === OPCODES.NamePath && scope.find(term.name) === temporary;
  const cases: Case[] = [];
  let otherwise: Statement | undefined;
  for (let rest: readonly StatementOrGap[] = body.slice(1, -1); ; rest = otherwise.body) {
    const test = statementOf(rest[0], OPCODES.If);
    const next = statementOf(rest[1], OPCODES.Else);
    const value = test && rest.length === (next ? 2 : 1) && caseValue(test.root.operand(0), isTemporary);
    if (!value) break;
    cases.push({ statement: test, value });
    otherwise = next;
    if (!otherwise) break;
  }
  if (cases.length === 0 || hasDuplicates(cases)) return undefined;
  if (otherwise) cases.push({ statement: otherwise });
  return { temporary, store, cases, exit };
}

/** Reads `_T_0 == value`, or `Match (package, MEQ, _T_0, MTR, Zero, Zero) != Ones`. */
function caseValue(test: Term, isTemporary: (term: Term) => boolean): Term | undefined {
  if (test.opcode === OPCODES.LEqual) {
    const value = test.operand(1);
    return isTemporary(test.operand(0)) && (isConstant(value) || value.opcode === OPCODES.Buffer)
      ? value
      : undefined;
  }
  if (test.opcode !== OPCODES.LNot || test.operand(0).opcode !== OPCODES.LEqual) return undefined;
  const [match, ones] = test.operand(0).operands;
  if (match?.opcode !== OPCODES.Match || ones?.opcode !== OPCODES.Ones) return undefined;
  const isLookup =
    match.operand(0).opcode === OPCODES.Package &&
    match.immediate(1) === MATCH_EQUAL &&
    isTemporary(match.operand(2)) &&
    match.immediate(3) === MATCH_ALWAYS &&
    [4, 5].every((index) => constantValue(match.operand(index)) === 0);
  return isLookup ? match.operand(0) : undefined;
}

/** Older compilers let two cases have one value, which iasl now refuses. */
function hasDuplicates(cases: readonly Case[]): boolean {
  const values = cases.flatMap(({ value }) =>
    value?.opcode === OPCODES.String ? value.operand(0).text : ((value && constantValue(value)) ?? []),
  );
  return new Set(values).size < values.length;
}
