import { conditionsOf, formatConditions, keyOf, type Condition } from '../../../analysis/conditions.js';
import { truthOf, type Facts } from '../../../analysis/evaluate.js';
import type { NameEntry } from '../../../analysis/names.js';
import { methodOf } from '../../../analysis/program.js';
import { declaredBy, type Statement } from '../../../analysis/statements.js';
import { integerOf, probedBy } from '../../../analysis/terms.js';
import { formatSite } from '../../../core/error.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { RuleContext } from '../context.js';
import { family } from '../rule.js';

const code = 'AE_ALREADY_EXISTS';
/** A declaration is compared with this many earlier ones. */
const MAX_EARLIER = 32;

type DuplicatesContext = RuleContext<'name-duplicate'>;

export const duplicateNames = family({
  rules: { 'name-duplicate': { severity: 'error', summary: 'a name is declared twice' } },

  analyse(context) {
    for (const diagnostic of context.diagnostics) {
      const {
        path,
        callChain: [site],
      } = diagnostic;
      if (diagnostic.code !== code || path === undefined || !site) continue;
      const first = context.declarationOf(path);
      const words = describe(path, first, site.table, context);
      context.report('name-duplicate', { ...words, path, code, diagnostic });
    }
    // What a second `Device` holds is skipped with it, and is not declared twice.
    const skipped = new Set<Statement | undefined>();
    for (const statement of context.statements) {
      const { root, parent } = statement;
      if (skipped.has(parent)) {
        skipped.add(statement);
        continue;
      }
      for (const entry of declaredBy(statement)) {
        if (methodOf(statement)) inspectInMethod(entry, statement, context);
        else if (inspectAtLoad(entry, statement, context) && root.opcode !== OPCODES.Method)
          skipped.add(statement);
      }
    }
  },
});

function describe(path: string, first: Statement | undefined, table: string, { program }: DuplicatesContext) {
  if (!first) return { message: `${path} already exists` };
  const site = program.siteOf(first);
  return {
    message: `${path} is already declared at ${formatSite(site)}`,
    cause: site.table === table ? `${table} declares names twice` : `${table} repeats names of ${site.table}`,
  };
}

/** Finds the clashes that the boot did not meet, since it took other branches or did not load the table. */
function inspectAtLoad(entry: NameEntry, statement: Statement, context: DuplicatesContext): boolean {
  const { program, existence } = context;
  const declarations = program.declarationsOf(entry);
  const own = declarations.length > 1 ? existence.toReach(statement) : undefined;
  if (!own) return false;
  const site = program.siteOf(statement);
  if (context.proposalsAt(site).some((other) => other.path === entry.path && other.code === code))
    return true;
  const isProbed: Facts = (term, scope) => {
    const probed = probedBy(term);
    return (probed && entry.ancestry().includes(scope.find(probed))) === true || undefined;
  };
  if (own.conditions.some(({ test, holds }) => truthOf(test, program.integers, isProbed) === !holds))
    return false;

  for (const first of rivalsOf(entry, statement, context)) {
    const need = methodOf(first) ? undefined : existence.toEnter(first);
    if (!need || exclude(need.conditions, own.conditions)) continue;
    const { message, cause } = describe(entry.path, first, site.table, context);
    const tables = [...new Set([...need.tables, ...own.tables])];
    const conditions = [...need.conditions, ...own.conditions];
    const ifs = [formatConditions(conditions), ...tables.map((table) => `AML loads ${table}`)].filter(
      Boolean,
    );
    context.report('name-duplicate', {
      path: entry.path,
      code,
      message: ifs.length > 0 ? `${message}, if ${ifs.join(' and ')}` : message,
      cause,
      statement,
      phase: tables.length > 0 ? 'run' : 'load',
      dependsOn: context.unknownsOf(conditions.map(({ test }) => test)),
      severity: 'note',
    });
    return true;
  }
  return false;
}

/** Lists the earlier declarations of a name. */
function rivalsOf(entry: NameEntry, statement: Statement, context: DuplicatesContext): Statement[] {
  const declarations = context.program.declarationsOf(entry).slice(0, MAX_EARLIER + 1);
  const index = declarations.indexOf(statement);
  if (index < 0) context.giveUp(statement, `${entry.name} is declared too often to compare each pair`);
  return declarations.slice(0, index < 0 ? MAX_EARLIER : index);
}

function inspectInMethod(entry: NameEntry, statement: Statement, context: DuplicatesContext): void {
  const { existence } = context;
  const method = methodOf(statement);
  const conditions = conditionsOf(statement);
  const first = rivalsOf(entry, statement, context).find((other) =>
    methodOf(other)
      ? methodOf(other) === method && other.root.offset < statement.root.offset && leadsTo(other, statement)
      : existence.toEnter(other),
  );
  const loop = conditions.findLast(({ test }) => test.root.opcode === OPCODES.While)?.test;
  if (!(first ?? (loop && !leavesBefore(statement, loop.parent)))) return;
  context.report('name-duplicate', {
    ...(first
      ? { ...describe(entry.path, first, '', context), cause: 'a method declares a name that exists' }
      : { message: `${entry.path} is declared again if its loop repeats`, cause: 'a loop declares a name' }),
    path: entry.path,
    code,
    statement,
    dependsOn: first && context.unknownsBefore(first),
  });
}

/** Whether one call of a method can run both statements. */
function leadsTo(first: Statement, second: Statement): boolean {
  let common = second.parent;
  while (common && common.root.offset > first.root.offset) common = common.parent;
  return !exclude(conditionsOf(first), conditionsOf(second)) && !leavesBefore(first, common);
}

/** Whether a block around the statement, and within `outer`, ends in a jump. A `Switch` is such a loop. */
function leavesBefore(statement: Statement, outer: Statement | undefined): boolean {
  for (let block = statement.parent; block && block !== outer; block = block.parent) {
    const last = block.body.at(-1);
    const opcode = last && 'root' in last ? last.root.opcode : undefined;
    if (opcode === OPCODES.Return || opcode === OPCODES.Break) return true;
  }
  return false;
}

/** Whether two sets of conditions cannot both be met: they test one thing for different values. */
function exclude(some: readonly Condition[], others: readonly Condition[]): boolean {
  const tests = others.flatMap(comparisonsOf);
  return some
    .flatMap(comparisonsOf)
    .some((a) =>
      tests.some(
        (b) =>
          a.subject === b.subject && (a.value === b.value ? a.isEqual !== b.isEqual : a.isEqual && b.isEqual),
      ),
    );
}

/** Lists the comparisons with a constant that a condition implies. Any other predicate is compared with zero. */
function comparisonsOf({ test, holds }: Condition) {
  const comparisons = [];
  const pending = [{ term: test.root.operand(0), holds }];
  for (const { term, holds } of pending) {
    const { opcode, operands } = term;
    const value = opcode === OPCODES.LEqual ? integerOf(term.operand(1)) : undefined;
    if (opcode === OPCODES.LNot) pending.push({ term: term.operand(0), holds: !holds });
    else if (opcode === (holds ? OPCODES.LAnd : OPCODES.LOr))
      pending.push(...operands.map((operand) => ({ term: operand, holds })));
    else {
      const subject = keyOf(value === undefined ? term : term.operand(0), test);
      comparisons.push({ subject, value: value ?? 0, isEqual: value === undefined ? !holds : holds });
    }
  }
  return comparisons;
}
