import { formatCondition } from '../../../analysis/conditions.js';
import { methodOf } from '../../../analysis/program.js';
import type { Statement } from '../../../analysis/statements.js';
import { declaredName } from '../../../analysis/terms.js';
import { append } from '../../../core/collections.js';
import type { NamePath } from '../../../core/name.js';
import { childOf, lastName, parentOf } from '../../../core/paths.js';
import { plural } from '../../../core/text.js';
import { decodeIds } from '../../../events/devices.js';
import { reviewResult } from '../../../interpreter/results/review.js';
import type { Flaw } from '../../../interpreter/results/subject.js';
import type { HostValue } from '../../../interpreter/values/host-values.js';
import { predefinedName } from '../../../namespace/predefined-names.js';
import type { Signature } from '../../../namespace/signature.js';
import { OPCODES } from '../../../parser/opcodes.js';
import type { RuleContext } from '../context.js';
import { unmetDemands } from '../driver-demands.js';
import { literalOf } from '../literals.js';
import { family } from '../rule.js';
import type { CheckRun } from '../runs.js';

const RULES = {
  'predefined-arguments': {
    severity: 'warning',
    summary: 'a predefined name does not take the arguments that the specification gives it',
  },
  'missing-result': {
    severity: 'warning',
    summary: 'a predefined method returns no value where one is required',
  },
  'result-type': { severity: 'warning', summary: 'a predefined name gives a value of the wrong type' },
  'result-shape': {
    severity: 'warning',
    summary: 'a predefined name gives a package with too few or the wrong elements',
  },
  'result-value': {
    severity: 'warning',
    summary: 'a predefined name gives a value that the specification rules out',
  },
  'repaired-result': {
    severity: 'note',
    summary: 'a predefined name gives a wrong result that Linux repairs',
  },
} as const;

type PredefinedRule = keyof typeof RULES;

const RULE_OF: Readonly<Record<Flaw['kind'], PredefinedRule>> = {
  missing: 'missing-result',
  type: 'result-type',
  shape: 'result-shape',
  value: 'result-value',
};

const MOST_FLAWS = 3;

/** A flaw, with the `Return` that spells it out, the run that showed it, or both. */
interface Sighting {
  readonly path: string;
  readonly flaw: Flaw;
  readonly statement?: Statement;
  readonly run?: CheckRun;
}

export const predefined = family<PredefinedRule>({
  rules: RULES,

  analyse(context) {
    for (const { statement, signature } of declarations(context))
      checkArguments(statement, signature, context);
  },

  conclude(runs, context) {
    const sightings = new Map<string, Sighting[]>();
    for (const { statement, signature } of declarations(context)) {
      if (statement.root.opcode !== OPCODES.Method || !signature.result) continue;
      const { path } = statement.inner;
      const returns = context.program
        .statementsOf(statement)
        .filter(({ root }) => root.opcode === OPCODES.Return);
      if (signature.isResultRequired) checkEnd(statement, returns, runs, context);
      for (const each of returns)
        for (const flaw of plainFlaws(path, each, context))
          append(sightings, `${path} ${flaw.text}`, { path, flaw, statement: each });
    }
    for (const run of runs) {
      const { path } = run;
      for (const flaw of flawsOfRun(run, context)) {
        const key = `${path} ${flaw.text}`;
        const [first, another] = sightings.get(key) ?? [];
        // If several statements spell the flaw out, the run does not tell which of them it reached.
        if (!another) sightings.set(key, [{ ...first, path, flaw, run: first?.run ?? run }]);
      }
    }
    for (const sighting of [...sightings.values()].flat()) report(sighting, context);
  },
});

/** Lists the declarations of predefined names in every branch, apart from a method's temporary names. */
function declarations({
  statements,
}: RuleContext<PredefinedRule>): { statement: Statement; signature: Signature }[] {
  return statements.flatMap((statement) => {
    const signature = declaredName(statement.root) && predefinedName(statement.inner.name);
    return signature && !methodOf(statement) ? { statement, signature } : [];
  });
}

function checkArguments(
  statement: Statement,
  signature: Signature,
  context: RuleContext<PredefinedRule>,
): void {
  const { root, inner } = statement;
  const {
    requiredArguments: least,
    arguments: { length: most },
  } = signature;
  const complain = (text: string) =>
    context.report('predefined-arguments', {
      path: inner.path,
      message: `${inner.path} ${text}`,
      statement,
      phase: 'run',
    });
  if (root.opcode === OPCODES.Method) {
    const count = root.immediate(1) & 7;
    if (count < least || count > most)
      complain(
        `takes ${plural(count, 'argument')}, but the specification gives it ${least === most ? most : `${least} to ${most}`}`,
      );
  } else if (root.opcode === OPCODES.Name && (least > 0 || !signature.result)) {
    complain(`is a Name, but must be a method with ${plural(least, 'argument')}`);
  }
}

function checkEnd(
  method: Statement,
  returns: readonly Statement[],
  runs: readonly CheckRun[],
  context: RuleContext<PredefinedRule>,
): void {
  const { path } = method.inner;
  const tests = context.guards.walkOf(method).openEnd;
  if (!tests) return;
  const last = tests.at(-1);
  const how =
    returns.length === 0
      ? 'has no Return'
      : `ends without Return${last ? ` when ${formatCondition(last)}` : ''}`;
  const message = `${path} must give a value but ${how}; Linux takes the last value that it works out, if any`;
  const { program } = context;
  const fault = { path, message, site: program.siteOf(method), phase: 'run' } as const;
  const [first] = program.statementsOf(method);
  if (!last || !first) return context.report('missing-result', { ...fault, statement: method });
  context.report('missing-result', {
    ...fault,
    statement: first,
    run: runs.find((each) => each.path === path && each.openMethod === path),
    dependsOn: context.unknownsOf(tests.map(({ test }) => test)),
    shows: (run, during) => {
      const isReached = (statement: Statement) => run.reached(program.siteOf(statement), during);
      return isReached(first) && !returns.some(isReached) && !run.calls.at(-1)?.error;
    },
  });
}

/** Gives the flaws of a literal that a `Return` gives, or of a `Name` that code only ever returns. */
function plainFlaws(
  path: string,
  statement: Statement,
  context: RuleContext<PredefinedRule>,
): readonly Flaw[] {
  const { program } = context;
  const literal = literalOf(statement.root.operand(0), statement, program);
  const flaws = literal ? flawsOf(path, literal.value, context) : [];
  if (flaws.length === 0 || !literal?.holder) return flaws;
  const isFixed = program
    .usesOf(literal.holder)
    .every(({ term }) => term.role === 'name' || term.parent?.opcode === OPCODES.Return);
  return isFixed ? flaws : [];
}

/** Without a Return, slack mode gives the last value that a method worked out, whose type means nothing. */
function flawsOfRun(
  { path, result, error, openMethod }: CheckRun,
  context: RuleContext<PredefinedRule>,
): readonly Flaw[] {
  // A predefined method that ends without `Return` has a finding of its own.
  if (error || (openMethod !== undefined && predefinedName(lastName(openMethod))?.result)) return [];
  const flaws = flawsOf(path, result, context);
  if (openMethod === undefined || flaws.length === 0) return flaws;
  return [{ kind: 'missing', text: `gives the result of ${openMethod}, which ends without Return` }];
}

function flawsOf(path: string, value: HostValue, context: RuleContext<PredefinedRule>): readonly Flaw[] {
  const { integers } = context.kernel.interpreter;
  // An object in a branch that did not run counts, since the code that names it may be in such a branch too.
  const find = (name: NamePath) => {
    const entry = context.program.entryAt(path)?.find(name);
    return entry && (entry.live ?? entry.declared) ? entry.path : undefined;
  };
  const name = lastName(path);
  const { flaws, repaired = null } = reviewResult({ name, integerBytes: integers.bytes, find }, value);
  const kindsOfOwner = () => {
    const { type = '' } = context.acpi.namespace.get(parentOf(path)) ?? {};
    const hid = childOf(parentOf(path), '_HID');
    const ids = context.acpi.namespace.has(hid) && context.machine.run({ path: hid, name: '_HID', args: [] });
    return [type, ...(ids ? decodeIds(ids.result) : [])];
  };
  return joined([...flaws, ...unmetDemands(name, repaired, kindsOfOwner)]);
}

/** A rule has one finding for a result, so that finding names the first few flaws that Linux does not repair. */
function joined(flaws: readonly Flaw[]): Flaw[] {
  const byKind = new Map<Flaw['kind'], string[]>();
  for (const { kind, text, remedy } of flaws) if (!remedy) append(byKind, kind, text);
  const left = [...byKind].map(([kind, texts]) => {
    const rest =
      texts.length > MOST_FLAWS ? [`has ${plural(texts.length - MOST_FLAWS, 'more such flaw')}`] : [];
    return { kind, text: [...texts.slice(0, MOST_FLAWS), ...rest].join(', and ') };
  });
  return [...left, ...flaws.filter(({ remedy }) => remedy)];
}

function report({ path, flaw, statement, run }: Sighting, context: RuleContext<PredefinedRule>): void {
  const { kind, text, remedy } = flaw;
  // A Return in a branch that no run took may be one that the machine never reaches.
  const isPlain = statement && context.finder.testsBefore(statement).length === 0;
  const isUnreached = statement && !isPlain && !run && context.unknownsBefore(statement).length === 0;
  // A wrong value that was computed from unknown fields may come from their simulated contents, so it is only a note.
  const isImplausible = kind === 'value' && !statement && Boolean(run?.dependsOn.length);
  context.report(remedy && kind !== 'missing' ? 'repaired-result' : RULE_OF[kind], {
    path,
    message: `${path} ${text}${remedy ? `; Linux ${remedy}` : ''}`,
    statement,
    run: isPlain ? undefined : run,
    severity: isUnreached || isImplausible ? 'note' : undefined,
  });
}
