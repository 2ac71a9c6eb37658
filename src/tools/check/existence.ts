import { keyOfTest, type Condition } from '../../analysis/conditions.js';
import { truthOf, type Truth } from '../../analysis/evaluate.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { declaredName } from '../../analysis/terms.js';
import type { NamePath } from '../../core/name.js';
import type { Outlook } from '../../machine/faults/absences.js';
import { isInDoubt } from '../../machine/faults/diagnostics.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { RuleContext } from './context.js';

/** Real firmware declares a name a few times at most, and nests its blocks a few deep. The rest is unknown. */
const MAX_DECLARATIONS = 16;
const MAX_DEPTH = 64;

/** What it takes, besides booting, for some code outside methods to run or for a name to exist. */
export interface Need {
  /** The conditions that the tables do not decide. */
  readonly conditions: readonly Condition[];
  /** The labels of the tables that AML must have loaded. */
  readonly tables: readonly string[];
  /** Set if a limit was reached, so that more may be needed. */
  readonly isUnknown?: boolean | undefined;
}

export const NOTHING: Need = { conditions: [], tables: [] };
const UNKNOWN: Need = { ...NOTHING, isUnknown: true };
const ALWAYS: readonly Need[] = [NOTHING];

export function isNothing({ conditions, tables, isUnknown }: Need): boolean {
  return conditions.length + tables.length === 0 && !isUnknown;
}

/** Tells which names a real machine has: always, never, or only under conditions that a dump leaves open. */
export class Existence implements Outlook {
  private readonly ofEntries = new Map<NameEntry, readonly Need[]>();
  private readonly ofStatements = new Map<Statement, Need | undefined>();
  private readonly outcomes = new Map<Statement, Truth>();
  private readonly keys = new Map<Statement, string>();
  /** The statements that fail on every machine. */
  private readonly failures = new Set<Statement>();
  private readonly bootTables: readonly string[];
  private depth = 0;

  constructor(private readonly context: RuleContext) {
    const { machine, program, diagnostics } = context;
    this.bootTables = machine.bootTables;
    for (const diagnostic of diagnostics) {
      const site = diagnostic.phase === 'load' ? diagnostic.callChain.at(-1) : undefined;
      const statement = site && program.statementAt(site);
      // A list of fields goes on after a faulty one.
      if (statement && statement.root.opcode.list !== 'fields' && !isInDoubt(diagnostic))
        this.failures.add(statement);
    }
  }

  /** Lists the ways in which a name can be found from a scope. `before` leaves out what is declared after it. */
  ofName(name: NamePath, scope: NameEntry, before?: Statement): readonly Need[] {
    const usual = this.of(scope.find(name), before);
    return usual.some(isNothing) ? ALWAYS : scope.places(name).flatMap((at) => this.of(at, before));
  }

  /** Lists the ways in which an object comes to exist. There are none if it never does. */
  of(entry: NameEntry, before?: Statement): readonly Need[] {
    if (before) return this.find(entry, before);
    let needs = this.ofEntries.get(entry);
    if (!needs) {
      // A declaration that needs itself is taken to succeed.
      this.ofEntries.set(entry, ALWAYS);
      this.ofEntries.set(entry, (needs = this.find(entry, undefined)));
    }
    return needs;
  }

  /** Gives what a statement outside methods needs in order to be reached. It is `undefined` if it never is. */
  toReach(statement: Statement): Need | undefined {
    const { parent } = statement;
    if (parent) return this.toEnter(parent);
    const { label } = this.context.program.tableOf(statement);
    return this.bootTables.includes(label) ? NOTHING : { conditions: [], tables: [label] };
  }

  /** Gives what a statement outside methods needs in order to declare its names, or to run its body. */
  toEnter(statement: Statement): Need | undefined {
    if (this.ofStatements.has(statement)) return this.ofStatements.get(statement);
    if (this.depth > MAX_DEPTH) return UNKNOWN;
    this.ofStatements.set(statement, NOTHING);
    this.depth++;
    const need = join(this.toReach(statement), () => this.ownNeed(statement));
    this.depth--;
    this.ofStatements.set(statement, need);
    return need;
  }

  /** Whether one statement outside methods runs before another. The order in which AML loads tables is unknown. */
  precedes(first: Statement, second: Statement): boolean {
    const { program } = this.context;
    const [a, b] = [program.tableOf(first).label, program.tableOf(second).label];
    if (a === b) return first.root.offset < second.root.offset;
    const [i, j] = [this.bootTables.indexOf(a), this.bootTables.indexOf(b)];
    return j < 0 || (i >= 0 && i < j);
  }

  /** Whether `wanted` is always met when `given` is. */
  implies(given: Need, wanted: Need): boolean {
    const isGiven = ({ test, holds }: Condition) =>
      given.conditions.some((other) => other.holds === holds && this.keyOf(other.test) === this.keyOf(test));
    return (
      !wanted.isUnknown &&
      wanted.tables.every((table) => given.tables.includes(table)) &&
      wanted.conditions.every(isGiven)
    );
  }

  private keyOf(test: Statement): string {
    let key = this.keys.get(test);
    if (key === undefined) this.keys.set(test, (key = keyOfTest(test)));
    return key;
  }

  private find(entry: NameEntry, before: Statement | undefined): readonly Need[] {
    const { program, kernel } = this.context;
    const all = program.declarationsOf(entry).slice(0, MAX_DECLARATIONS);
    // The host's names have no declaration, and neither has a path through an alias.
    if (all.length === 0 || entry.live) return (entry.live ?? kernel.nodeAt(entry.path)) ? ALWAYS : [];
    // A name that a method declares exists only during a call. That is not tracked, so it is assumed to exist.
    if (all.some(methodOf)) return ALWAYS;
    const earlier = before ? all.filter((declaration) => this.precedes(declaration, before)) : all;
    const needs = earlier.flatMap((declaration) => this.toEnter(declaration) ?? []);
    if (needs.some(isNothing)) return ALWAYS;
    return [...mergeBranches(needs), ...(program.declarationsOf(entry).length > all.length ? [UNKNOWN] : [])];
  }

  private ownNeed(statement: Statement): Need | undefined {
    if (this.failures.has(statement)) return undefined;
    const { root, scope, inner } = statement;
    const test = root.opcode === OPCODES.If || root.opcode === OPCODES.While ? statement : statement.test;
    if (test) {
      const holds = test === statement;
      const outcome = this.outcomeOf(test);
      if (outcome === undefined) return { conditions: [{ test, holds }], tables: [] };
      return outcome === holds ? NOTHING : undefined;
    }
    const usesName = root.opcode === OPCODES.Scope || root.opcode.list === 'fields';
    if (usesName) return this.ofName(root.operand(0).name, scope, statement)[0];
    return declaredName(root) && inner.parent && inner.parent !== scope
      ? this.of(inner.parent, statement)[0]
      : NOTHING;
  }

  /** The boot shows the outcome of a test that no unknown field goes into. */
  outcomeOf(test: Statement): Truth {
    if (this.outcomes.has(test)) return this.outcomes.get(test);
    const { program, kernel } = this.context;
    const { label } = program.tableOf(test);
    const source = [...kernel.loader.loaded.values()].find(({ table }) => table === label)?.source;
    const outcome =
      truthOf(test, program.integers) ??
      (this.context.unknownsOf([test]).length > 0 ? undefined : source?.branches?.get(test.root.offset));
    this.outcomes.set(test, outcome);
    return outcome;
  }
}

function join(first: Need | undefined, next: () => Need | undefined): Need | undefined {
  const second = first && next();
  if (!second) return undefined;
  if (isNothing(second)) return first;
  const isNew = ({ test, holds }: Condition) =>
    !first.conditions.some((other) => other.test === test && other.holds === holds);
  const conditions = [...first.conditions, ...second.conditions.filter(isNew)];
  return {
    conditions: conditions.slice(0, MAX_DEPTH),
    isUnknown: conditions.length > MAX_DEPTH || first.isUnknown === true || second.isUnknown,
    tables: [...new Set([...first.tables, ...second.tables])],
  };
}

/** A name that both branches of an `If` declare does not need its condition. */
function mergeBranches(needs: readonly Need[]): readonly Need[] {
  for (const need of needs) {
    const last = need.conditions.at(-1);
    const twin = needs.find(({ conditions }) => {
      const other = conditions.at(-1);
      return last && other?.test === last.test && other.holds !== last.holds;
    });
    if (!twin) continue;
    const rest = needs.filter((other) => other !== need && other !== twin);
    return mergeBranches([{ ...need, conditions: need.conditions.slice(0, -1) }, ...rest]);
  }
  return needs;
}
