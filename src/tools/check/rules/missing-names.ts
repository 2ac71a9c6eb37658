import { conditionsOf, formatCondition } from '../../../analysis/conditions.js';
import { truthOf, type Facts } from '../../../analysis/evaluate.js';
import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { declaredName, probedBy } from '../../../analysis/terms.js';
import { formatSite, type CallSite } from '../../../core/error.js';
import { parseName, type NamePath } from '../../../core/name.js';
import { lastName } from '../../../core/paths.js';
import type { Absence } from '../../../machine/faults/absences.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { Term } from '../../../parser/term.js';
import type { RuleContext } from '../context.js';
import { isNothing, type Need } from '../existence.js';
import { walkMethod } from '../method-walk.js';
import { family } from '../rule.js';

/** Findings with the same heading are shown together. */
const HEADINGS: Readonly<Record<Absence['kind'], string>> = {
  undeclared: 'no table declares the name',
  elsewhere: 'the name is declared in another scope',
  temporary: 'the name exists only while a method runs',
  table: 'only a table that AML loads declares the name',
  late: 'the name is declared too late',
  condition: 'the name is declared only if',
  never: 'the declaration of the name never runs',
  failed: 'the declaration of the name is skipped because of another fault',
  skipped: 'the declaration of the name may not run',
};

type MissingNamesContext = RuleContext<'name-not-found' | 'name-conditional' | 'element-not-found'>;

export const missingNames = family({
  rules: {
    'name-not-found': { severity: 'error', summary: 'code uses a name that does not exist' },
    'name-conditional': {
      severity: 'note',
      summary: 'code uses a name that exists only under a condition, or once AML has loaded a table',
    },
    // The package is made with an empty element, so no run fails here.
    'element-not-found': { severity: 'note', summary: 'a package names an object that does not exist' },
  },

  analyse(context) {
    const search = new NameSearch(context);
    for (const diagnostic of context.diagnostics) {
      const { code, path, callChain } = diagnostic;
      const [site] = callChain;
      if (code !== 'AE_NOT_FOUND' || path === undefined || !site || !parseName(path)) continue;
      context.report('name-not-found', {
        ...search.describe(path, site, diagnostic.phase === 'load'),
        diagnostic,
      });
    }
    for (const statement of context.statements) search.inspect(statement);
  },
});

/** Looks for uses of names that may not exist, and says why each is missing. */
class NameSearch {
  private readonly lackingTables: string | undefined;

  constructor(private readonly context: MissingNamesContext) {
    this.lackingTables = describeLackingTables(context);
  }

  inspect(statement: Statement): void {
    const { root, terms } = statement;
    if (root.opcode === OPCODES.External) return;
    const declared = declaredName(root);
    for (const term of terms) {
      if (term.opcode !== OPCODES.NamePath) continue;
      if (term.parent?.opcode === OPCODES.CondRefOf && term.role === 'simple') continue;
      const { name } = term;
      // A declaration needs its scope, which is not searched for.
      if (term !== declared) this.inspectUse(statement, term, name);
      else if (name.segments.length > 1) this.inspectUse(statement, term, scopeOf(statement) ?? name);
    }
  }

  /** Describes the fault of code at `site` that looked for `path` and did not find it. */
  describe(path: string, site: CallSite, isAtLoad: boolean, verdict = 'is not found') {
    const { existence, program, kernel } = this.context;
    const { kind, condition, notes } = kernel.causes.absences.reasonFor(path, site, existence);
    const statement = program.statementAt(site);
    const subject = statement?.scope === program.entryAt(path)?.parent ? lastName(path) : path;
    // No other table can help code that runs while the DSDT loads.
    const mayBeInSsdt = !isAtLoad && (kind === 'undeclared' || kind === 'elsewhere');
    return {
      doubt: mayBeInSsdt ? this.lackingTables : undefined,
      path: pathMeant(path, statement),
      code: 'AE_NOT_FOUND',
      cause: condition ? `${HEADINGS[kind]} ${formatCondition(condition)}` : HEADINGS[kind],
      message: `${subject} ${verdict}: ${notes.join()}`,
    } as const;
  }

  /** A name that a method declares in one branch does not exist in the other. */
  private inspectOwnName(statement: Statement, name: NamePath): void {
    const { declarations = [], path } = statement.scope.find(name);
    const [first] = declarations;
    if (!first || methodOf(first) !== methodOf(statement)) return;
    const own = conditionsOf(statement);
    const isExcluded = (declaration: Statement) =>
      conditionsOf(declaration).some(({ test, holds }) =>
        own.some((other) => other.test === test && other.holds !== holds),
      );
    if (!declarations.every(isExcluded)) return;
    const where = formatSite(this.context.program.siteOf(first));
    this.context.report('name-not-found', {
      path,
      code: 'AE_NOT_FOUND',
      message: `${lastName(path)} is not found: it is declared only in another branch, at ${where}`,
      cause: 'a method declares the name only in another branch',
      statement,
    });
  }

  private inspectUse(statement: Statement, term: Term, name: NamePath): void {
    const { context } = this;
    const { existence, guards, program } = context;
    const { root, scope } = statement;
    const method = methodOf(statement);
    // The operands of a declaration may be resolved after the load.
    const isAtLoad = !method && (term.role === 'name' || !declaredName(root));
    const needs = existence.ofName(name, scope, isAtLoad ? statement : undefined);
    if (method && term.role !== 'element') this.inspectOwnName(statement, name);
    if (needs.some(isNothing) || name.segments.length === 0) return;

    const own = needOf(statement, context);
    if (!own || guards.isDead(statement)) return;
    if (isGuarded(statement, own, needs, context)) return;
    const site = program.siteOf(statement);
    const { path } = scope.at(name);
    const meant = pathMeant(path, statement);
    if (context.proposalsAt(site).some((other) => other.path === meant && other.code === 'AE_NOT_FOUND'))
      return;

    const tests = [own, ...needs].flatMap(({ conditions }) => conditions.map(({ test }) => test));
    const rule = term.role === 'element' ? 'element-not-found' : 'name-not-found';
    context.report(needs.length > 0 ? 'name-conditional' : rule, {
      ...this.describe(path, site, isAtLoad, needs.length > 0 ? 'may be missing' : undefined),
      statement,
      phase: isAtLoad && own.tables.length === 0 ? 'load' : 'run',
      dependsOn: context.unknownsOf(tests),
      // The boot did not meet this one, and settings that break a load are seldom those of a real machine.
      ...(!method && { severity: 'note' }),
    });
  }
}

/**
 * An error gives a one-segment name the path at which the search began, inside the method. The object is the
 * one that the disassembly and the references show: that of a declaration or an `External`, or else in the root.
 */
function pathMeant(sought: string, statement: Statement | undefined): string {
  if (!statement) return sought;
  const { root, terms, scope } = statement;
  const use = terms.find(
    (term) =>
      term.opcode === OPCODES.NamePath && term !== declaredName(root) && scope.at(term.name).path === sought,
  );
  return use ? scope.find(use.name).path : sought;
}

/** Says why the machine may have had more tables than were given, if it may. */
function describeLackingTables(context: MissingNamesContext): string | undefined {
  if (isDsdtAlone(context)) return 'only the DSDT is given, so a missing SSDT may declare it';
  // A dump that has any of the tables that AML loads has all that the machine did load.
  const lacksLoaded =
    context.kernel.tables.all.every(({ dynamic }) => !dynamic) &&
    context.statements.some(({ terms }) => terms.some(({ opcode }) => opcode === OPCODES.Load));
  return lacksLoaded ? 'the code loads tables that are not given, and one of them may declare it' : undefined;
}

/** Whether only a DSDT is given and it seems to need an SSDT: it uses a missing method, or several missing names. */
function isDsdtAlone({ kernel, statements }: MissingNamesContext): boolean {
  if (kernel.tables.all.some(({ signature }) => signature !== 'DSDT')) return false;
  const names = statements.flatMap(({ terms, scope }) =>
    terms.flatMap(({ opcode, name }) => (opcode === OPCODES.NamePath ? scope.find(name) : [])),
  );
  const missing = [...new Set(names)].filter(({ declarations, live }) => !declarations && !live);
  return missing.length > 1 || missing.some(({ meaning }) => meaning?.argumentCount !== undefined);
}

function scopeOf({ inner }: Statement): NamePath | undefined {
  return inner.parent && parseName(inner.parent.path);
}

/** Gives what the statement, or its outermost method, needs in order to be there. */
function needOf(statement: Statement, { existence }: MissingNamesContext): Need | undefined {
  let method = methodOf(statement);
  if (!method) return existence.toReach(statement);
  for (let outer = methodOf(method); outer; outer = methodOf(outer)) method = outer;
  return existence.toEnter(method);
}

/** Whether the statement is unreachable when the name is missing. The guard may test another name that implies it. */
function isGuarded(
  statement: Statement,
  own: Need,
  needs: readonly Need[],
  context: MissingNamesContext,
): boolean {
  const { existence, guards, program } = context;
  const given = { ...own, conditions: [...own.conditions, ...conditionsOf(statement)] };
  if (needs.some((need) => existence.implies(given, need))) return true;
  const goesWithIt = (other: Need) => needs.some((need) => existence.implies(other, need));
  const facts: Facts = (term, scope) => {
    const probed = probedBy(term);
    if (!probed) return guards.facts(term, scope);
    return existence.ofName(probed, scope).every(goesWithIt) ? false : undefined;
  };
  if (own.conditions.some(({ test, holds }) => truthOf(test, program.integers, facts) === !holds))
    return true;
  const method = needs.length > 0 ? methodOf(statement) : undefined;
  if (!method || !program.statementsOf(method).some(({ terms }) => terms.some(probedBy))) return false;
  return walkMethod(method, program.integers, facts).dead.has(statement);
}
