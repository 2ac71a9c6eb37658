import { conditionsOf } from '../../../analysis/conditions.js';
import { truthOf, type Facts } from '../../../analysis/evaluate.js';
import type { NameEntry } from '../../../analysis/names.js';
import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { declaredName, probedBy } from '../../../analysis/terms.js';
import { append } from '../../../core/collections.js';
import type { CallSite } from '../../../core/error.js';
import { parseName, type NamePath } from '../../../core/name.js';
import { lastName, parentOf } from '../../../core/paths.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { Term } from '../../../parser/term.js';
import type { RuleContext } from '../context.js';
import { isNothing, type Need } from '../existence.js';
import { walkMethod } from '../reach.js';
import { family } from '../rule.js';

/** A name that more objects than this have, such as `_STA`, says nothing of which one was meant. */
const MAX_NAMESAKES = 2;

type MissingNamesContext = RuleContext<'name-not-found' | 'name-conditional' | 'element-not-found'>;

export const missingNames = family({
  rules: {
    'name-not-found': { severity: 'error', summary: 'code uses a name that does not exist' },
    'name-conditional': {
      severity: 'note',
      summary: 'code uses a name that exists only under a condition, or once AML has loaded a table',
    },
    'element-not-found': { severity: 'warning', summary: 'a package names an object that does not exist' },
  },

  analyse(context) {
    const search = new NameSearch(context);
    for (const { code, path, callChain, phase, dependsOn } of context.diagnostics) {
      const [site] = callChain;
      if (code !== 'AE_NOT_FOUND' || path === undefined || !site || !parseName(path)) continue;
      const severity = dependsOn ? 'warning' : 'error';
      context.report('name-not-found', { ...search.describe(path, site), site, phase, dependsOn, severity });
    }
    for (const statement of context.statements) search.inspect(statement);
  },

  /** A run can show that a statement is reached where the analysis could not. */
  observe(run, context) {
    const { code, path, callChain: [site] = [] } = run.error ?? {};
    if (code !== 'AE_NOT_FOUND' || !site || run.args.length + run.dependsOn.length > 0) return;
    const meant = path && pathMeant(path, context.program.statementAt(site));
    const found = context
      .findingsAt(site)
      .find((other) => other.rule === 'name-not-found' && other.path === meant);
    const root = context.declarationOf(run.path);
    if (found && !found.dependsOn && root && context.reach.isSurelyCalled(root))
      context.report('name-not-found', { ...found, severity: 'error', certain: true });
  },
});

/** Looks for uses of names that may not exist, and says why each is missing. */
class NameSearch {
  private namesakes: Map<string, NameEntry[]> | undefined;

  constructor(private readonly context: MissingNamesContext) {}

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
  describe(path: string, site: CallSite, verdict = 'is not found') {
    const { existence, program } = this.context;
    const statement = program.statementAt(site);
    const entry = this.context.program.entryAt(path);
    const isSearched = entry && statement?.scope === entry.parent;
    const name = parseName(isSearched ? lastName(path) : path);
    const places = name ? (statement?.scope ?? program.root).places(name) : [];
    const { cause, detail } =
      existence.explain(places, statement) ?? this.explainUndeclared(path, isSearched);
    const subject = isSearched ? lastName(path) : path;
    const message = `${subject} ${verdict}: ${detail}`;
    return { path: pathMeant(path, statement), code: 'AE_NOT_FOUND', cause, message } as const;
  }

  private explainUndeclared(path: string, isSearched = false): { cause: string; detail: string } {
    const scopes = isSearched ? [] : (this.context.program.entryAt(parentOf(path))?.ancestry() ?? []);
    const missing = scopes.findLast(({ declared, live }) => !declared && !live);
    const others = this.namesakesOf(missing?.name ?? lastName(path));
    if (others.length === 0 || others.length > MAX_NAMESAKES)
      return { cause: 'no table declares the name', detail: `no table declares ${missing?.path ?? 'it'}` };
    const detail = `the tables have only ${others.map((other) => other.path).join(' and ')}`;
    return { cause: 'the name is declared in another scope', detail };
  }

  private namesakesOf(name: string): readonly NameEntry[] {
    if (!this.namesakes) {
      this.namesakes = new Map();
      for (const info of this.context.acpi.namespace.walk()) {
        const entry = this.context.program.entryAt(info.path);
        if (entry) append(this.namesakes, info.name, entry);
      }
    }
    return this.namesakes.get(name) ?? [];
  }

  private inspectUse(statement: Statement, term: Term, name: NamePath): void {
    const { context } = this;
    const { existence, reach, program } = context;
    const { root, scope } = statement;
    const method = methodOf(statement);
    // The operands of a declaration may be resolved after the load.
    const isAtLoad = !method && (term.role === 'name' || !declaredName(root));
    const needs = existence.ofName(name, scope, isAtLoad ? statement : undefined);
    if (needs.some(isNothing) || name.segments.length === 0) return;

    const own = needOf(statement, context);
    if (!own || reach.inMethod(statement) === false) return;
    if (isGuarded(statement, own, needs, context)) return;
    const site = program.siteOf(statement);
    const { path } = scope.at(name);
    const meant = pathMeant(path, statement);
    if (context.findingsAt(site).some((other) => other.path === meant && other.code === 'AE_NOT_FOUND'))
      return;

    const truth = reach.of(statement);
    const tests = [own, ...needs].flatMap(({ conditions }) => conditions.map(({ test }) => test));
    const described = this.describe(path, site, needs.length > 0 ? 'may be missing' : undefined);
    const isElement = term.role === 'element';
    const fault = {
      ...described,
      statement,
      phase: isAtLoad && own.tables.length === 0 ? 'load' : 'run',
      dependsOn: [...context.unknownsOf(tests), ...reach.unknownsOnRoute(statement)],
    } as const;
    if (needs.length > 0) context.report('name-conditional', { ...fault, certain: false });
    else if (truth === false) {
      const message = `${described.message}; no predefined method leads here`;
      context.report(isElement ? 'element-not-found' : 'name-not-found', {
        ...fault,
        message,
        certain: false,
        severity: 'note',
      });
    } else if (isElement) context.report('element-not-found', { ...fault, certain: truth === true });
    else if (method) {
      const severity = truth ? 'error' : 'warning';
      context.report('name-not-found', { ...fault, certain: truth === true, severity });
    } else context.report('name-not-found', { ...fault, certain: false, severity: 'note' });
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

/** Whether the statement cannot be reached while the name is missing, along with all that comes and goes with it. */
function isGuarded(
  statement: Statement,
  own: Need,
  needs: readonly Need[],
  context: MissingNamesContext,
): boolean {
  const { existence, reach, program } = context;
  const given = { ...own, conditions: [...own.conditions, ...conditionsOf(statement)] };
  if (needs.some((need) => existence.implies(given, need))) return true;
  const goesWithIt = (other: Need) => needs.some((need) => existence.implies(other, need));
  const facts: Facts = (term, scope) => {
    const probed = probedBy(term);
    if (!probed) return reach.facts(term, scope);
    return existence.ofName(probed, scope).every(goesWithIt) ? false : undefined;
  };
  if (own.conditions.some(({ test, holds }) => truthOf(test, program.integers, facts) === !holds))
    return true;
  const method = needs.length > 0 ? methodOf(statement) : undefined;
  if (!method || !program.statementsOf(method).some(({ terms }) => terms.some(probedBy))) return false;
  return walkMethod(method, program.integers, facts).get(statement) === false;
}
