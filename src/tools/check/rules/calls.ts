import { attempt } from '../../../analysis/infer-calls.js';
import type { NameEntry } from '../../../analysis/names.js';
import { methodOf } from '../../../analysis/program.js';
import type { Statement, Undecoded } from '../../../analysis/statements.js';
import { isConstant } from '../../../analysis/terms.js';
import { AmlError, formatSite, siteIn } from '../../../core/error.js';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import { plural } from '../../../core/text.js';
import { decodeStatement } from '../../../parser/decode.js';
import { ARG_COUNT, OPCODES } from '../../../parser/opcodes.js';
import { Reader } from '../../../parser/reader.js';
import type { RuleContext } from '../context.js';
import type { RuleFault } from '../proposal.js';
import { family } from '../rule.js';

/** The types of an `External`, by their numbers (ACPI 6.5, 19.6.97). Code reads all kinds of data alike. */
// prettier-ignore
const EXTERNAL_KINDS = [
  undefined, 'data', 'data', 'data', 'data', 'data', 'a device', 'an event', 'a method', 'a mutex', 'a region',
  'a device', 'a device', 'a device', 'data',
];

const DECLARED_KINDS: Readonly<Record<string, string>> = {
  Device: 'a device',
  Processor: 'a device',
  PowerResource: 'a device',
  ThermalZone: 'a device',
  Event: 'an event',
  Method: 'a method',
  Mutex: 'a mutex',
  OperationRegion: 'a region',
  DataTableRegion: 'a region',
};

/** How many calls are tried as the cause of bytes that are not AML. After that, no cause is reported. */
const MAX_CALLEES = 8;

type Calls = RuleContext<'argument-count' | 'external-mismatch' | 'undecodable'>;

/** AML does not mark where a call's arguments end, so a wrong count shows only in what it does to the code around. */
export const calls = family({
  rules: {
    'argument-count': {
      severity: 'error',
      summary: 'a call has more or fewer arguments than its method takes',
    },
    'external-mismatch': { severity: 'warning', summary: 'an External disagrees with the definition' },
    undecodable: { severity: 'error', summary: 'a method holds bytes that are not AML' },
  },

  analyse(context) {
    for (const statement of context.statements) {
      if (statement.root.opcode === OPCODES.External) inspectExternal(statement, context);
    }
    for (const block of context.statements) {
      if (block.root.opcode !== OPCODES.Method && !methodOf(block)) continue;
      for (const [index, entry] of block.body.entries()) {
        const previous = block.body[index - 1] ?? block;
        if ('error' in entry) inspectUndecoded(entry, block, context);
        else if (isLeftOver(entry) && 'root' in previous) inspectSurplus(previous, context);
      }
    }
  },
});

function inspectExternal(statement: Statement, context: Calls): void {
  const { program } = context;
  const { root, scope } = statement;
  const entry = scope.at(root.operand(0).name);
  const kind = EXTERNAL_KINDS[root.immediate(1)];
  const count = kind === 'a method' ? root.immediate(2) & ARG_COUNT : 0;
  const definition = context.declarationOf(entry.path);
  if (!kind || !definition || definition.root.opcode === OPCODES.Alias) return;
  const defined = DECLARED_KINDS[definition.root.opcode.name] ?? 'data';
  const wanted = defined === 'a method' ? definition.root.immediate(1) & ARG_COUNT : 0;
  // A method without arguments is used just as data is.
  const isValue = (what: string) => what === 'data' || what === 'a method';
  if (count === wanted && (kind === defined || (isValue(kind) && isValue(defined)))) return;

  const table = program.tableOf(statement);
  // A compiler takes the count from the calls, and gives 0 to a method that is only tested for.
  const uses =
    count === wanted
      ? []
      : program
          .usesOf(entry)
          .filter(
            (use) =>
              !use.uncertain &&
              program.tableOf(use.statement) === table &&
              (use.term.role === 'callee' || use.term.role === 'term'),
          );
  if (kind === defined && count === 0 && uses.length === 0) return;
  const say = (what: string, n: number) =>
    what === 'a method' ? `${what} of ${plural(n, 'argument')}` : what;
  const where = formatSite(program.siteOf(definition));
  context.report('external-mismatch', {
    path: entry.path,
    message: `${table.label} takes ${entry.path} for ${say(kind, count)}, but ${where} declares ${say(defined, wanted)}`,
    site: program.siteOf(statement),
    phase: 'load',
    dependsOn: context.unknownsBefore(definition),
    severity: count === wanted ? 'note' : 'warning',
  });
  for (const use of uses)
    reportCount(entry, String(count), wanted, whenReached(use.statement, context), context);
}

/** Surplus arguments end up as statements that do nothing. */
function isLeftOver({ root }: Statement): boolean {
  return isConstant(root) || root.opcode === OPCODES.Local || root.opcode === OPCODES.Arg;
}

function inspectSurplus(statement: Statement, context: Calls): void {
  const { terms, scope } = statement;
  const names = terms.filter(({ opcode }) => opcode === OPCODES.NamePath);
  const [callee, ...others] = names.filter(({ role }) => role === 'callee');
  if (
    !callee ||
    others.length > 0 ||
    names.some(({ name }) => context.existence.ofName(name, scope).length === 0)
  )
    return;
  const wanted = Number(callee.parent?.value);
  reportCount(scope.find(callee.name), 'more', wanted, whenReached(statement, context), context);
}

/** A call with too few arguments takes what follows it, which is often no operand. */
function inspectUndecoded({ error, start, end }: Undecoded, block: Statement, context: Calls): void {
  const { program } = context;
  const holder = program.codeOf(block);
  const table = program.tableOf(holder);
  const { bytes, label } = table;
  const code = { bytes, start, end: holder.end, scope: block.inner };
  const method = block.root.opcode === OPCODES.Method ? block : methodOf(block);
  const site = siteIn(table, (method ?? block).inner.path, start);
  // The bytes are no statement, so the search aims at the one before them.
  const before = block.body.findLast((entry): entry is Statement => 'root' in entry && entry.start < start);
  const fault: Partial<RuleFault> = {
    site,
    statement: before ?? (block === method ? undefined : block),
    shows: (run, during) =>
      run
        .faults(during)
        .some(({ callChain: [at] }) => at?.table === label && at.offset >= start && at.offset < end),
  };
  const named = new Set<NameEntry>();
  try {
    decodeStatement(
      new Reader(bytes, start, code.end),
      (name) => {
        const entry = code.scope.find(name);
        named.add(entry);
        return entry.meaning?.argumentCount;
      },
      DEFAULT_LIMITS,
    );
  } catch (failure) {
    if (!(failure instanceof AmlError)) throw failure;
  }
  for (const entry of [...named].filter(({ declared }) => declared?.argumentCount).slice(0, MAX_CALLEES)) {
    const wanted = entry.declared?.argumentCount ?? 0;
    for (let count = wanted - 1; count >= 0; count--) {
      if (!(attempt(code, { entry, count }).result instanceof AmlError))
        return reportCount(entry, 'fewer', wanted, fault, context);
    }
  }
  // The bytes may be valid AML that calls a missing method, whose argument count is unknown.
  if ([...named].some(({ declared, live }) => !declared && !live)) return;
  const message = `${site.path} cannot be decoded: ${error.reason}`;
  context.report('undecodable', { ...fault, path: site.path, code: error.code, message });
}

function whenReached(statement: Statement, { program }: Calls): Partial<RuleFault> {
  return { statement, shows: (run, during) => run.reached(program.siteOf(statement), during) };
}

function reportCount(
  { path }: NameEntry,
  given: string,
  wanted: number,
  fault: Partial<RuleFault>,
  context: Calls,
): void {
  const message = `${path} takes ${plural(wanted, 'argument')}, but the call has ${given}`;
  // An interpreter ignores surplus arguments.
  const isSurplus = given === 'more' || Number(given) > wanted;
  const severity = isSurplus ? 'warning' : 'error';
  context.report('argument-count', { ...fault, path, message, severity });
}
