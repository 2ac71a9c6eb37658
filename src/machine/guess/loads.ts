import { conditionsOf } from '../../analysis/conditions.js';
import { findLoadSites, type LoadSite } from '../../analysis/load-sites.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program, type NameUse } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { integerOf, isConstant, isWritten } from '../../analysis/terms.js';
import type { Kernel } from '../kernel/kernel.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { Table } from '../../tables/table.js';
import { INTEGER_OPERATORS } from '../search/operators.js';
import { Solver } from '../search/solver.js';
import { all, fromInput, isSymbolic, not, type Tracked } from '../search/symbolic.js';
import type { Guess } from './guesses.js';
import type { GuessedSettings, TrialLoad } from './trial.js';

/** These bound the search by work. Real firmware stays well within each. */
const MAX_LOADS = 64;
const MAX_CALLERS = 4;
const MAX_CALL_DEPTH = 2;
const MAX_CONDITIONS = 32;
const MAX_TERMS = 64;

/**
 * A dynamic table in a dump shows that its `Load` ran. This finds changes to the trial's settings that open the way
 * to those `Load` statements, and to as few others as it can. Tests of anything but a setting, such as the
 * capabilities that the OS passes, are left to the caller.
 */
export function settingsForLoads(kernel: Kernel, trial: TrialLoad): GuessedSettings {
  const dumped = kernel.tables.all.filter(({ dynamic }) => dynamic);
  if (dumped.length === 0) return new Map();
  const { program } = kernel.programs.get();
  const guards = new Guards(program, trial, kernel.programs.charge);
  const loads = [...program.tables.values()]
    .flatMap(({ label, bytes }) => findLoadSites(bytes).map((site) => ({ ...site, table: label })))
    .slice(0, MAX_LOADS)
    .flatMap((site) => {
      const statement = program.statementAt(site);
      const ran = dumped.some((table) => fits(table, site));
      return statement ? [{ ran, way: guards.wayTo(statement) }] : [];
    });
  if (!loads.some(({ ran }) => ran)) return new Map();

  // Each `Load` adds a constraint, unless that contradicts earlier ones. Those that ran on the machine come first.
  const solver = new Solver(() => true);
  let granted: Tracked = 1n;
  let values = new Map<string, bigint>();
  for (const { ran, way } of loads.sort((a, b) => Number(b.ran) - Number(a.ran))) {
    const test = all([granted, ran ? way : not(way)]);
    const solution = isSymbolic(test) ? solver.solve({ test, holds: true }, []) : 'none';
    if (typeof solution !== 'string') [granted, values] = [test, solution];
  }

  const changes = new Map<string, Guess>();
  for (const [{ path }, test] of guards.firstTests) {
    const value = values.get(path);
    if (value !== undefined) changes.set(path, { kind: 'setting', path, value, site: program.siteOf(test) });
  }
  return changes;
}

function isSetToConstant({ term }: NameUse): boolean {
  return isWritten(term) && term.parent?.opcode === OPCODES.Store && isConstant(term.parent.operand(0));
}

function fits({ length, loadAddress }: Table, site: LoadSite): boolean {
  return length === site.length && (!loadAddress || loadAddress === (site.address ?? loadAddress));
}

/** Turns the conditions on the way to a statement into a formula over the settings. */
class Guards {
  /** The statement in which each setting was first seen. */
  readonly firstTests = new Map<NameEntry, Statement>();
  private readonly settings = new Map<NameEntry, Tracked | undefined>();

  constructor(
    private readonly program: Program,
    private readonly trial: TrialLoad,
    private readonly charge: (terms: number) => void,
  ) {}

  wayTo(statement: Statement, depth = 0): Tracked {
    const conditions = conditionsOf(statement)
      .slice(0, MAX_CONDITIONS)
      .map(({ test, holds }) => {
        this.charge(test.terms.length);
        return test.terms.length > MAX_TERMS ? 1n : this.mayBe(holds, test.root.operand(0), test);
      });
    const method = methodOf(statement)?.inner;
    // The OS itself calls the methods with reserved names.
    const calls =
      method && !method.name.startsWith('_') && depth < MAX_CALL_DEPTH ? this.program.usesOf(method) : [];
    const callers = calls
      .filter(({ term }) => term.role === 'callee')
      .slice(0, MAX_CALLERS)
      .map((call) => this.wayTo(call.statement, depth + 1));
    return all([...conditions, callers.length > 0 ? any(callers) : 1n]);
  }

  /** A part of the predicate that only a run could tell counts as met. */
  private mayBe(holds: boolean, term: Term, test: Statement): Tracked {
    const { opcode, operands } = term;
    if (opcode === OPCODES.LNot) return this.mayBe(!holds, term.operand(0), test);
    if (opcode === OPCODES.LAnd || opcode === OPCODES.LOr) {
      const parts = operands.map((operand) => this.mayBe(holds, operand, test));
      return (opcode === OPCODES.LAnd) === holds ? all(parts) : any(parts);
    }
    const value = this.formulaOf(term, test);
    return value === undefined ? 1n : holds ? value : not(value);
  }

  private formulaOf(term: Term, test: Statement): Tracked | undefined {
    const { opcode, operands } = term;
    const constant = integerOf(term);
    if (constant !== undefined) return BigInt(constant);
    if (opcode === OPCODES.NamePath) return this.settingAt(test.scope.find(term.name), test);
    const operator = INTEGER_OPERATORS[opcode.name];
    if (!operator) return undefined;
    const parts = operands.filter(({ role }) => role !== 'target').map((part) => this.formulaOf(part, test));
    return parts.includes(undefined) ? undefined : operator(parts[0] ?? 0n, parts[1] ?? 0n, 64);
  }

  /** A field that AML sets to a constant is one of its variables, such as the version of the OS, and no setting. */
  private settingAt(name: NameEntry, test: Statement): Tracked | undefined {
    if (this.settings.has(name)) return this.settings.get(name);
    this.settings.set(name, undefined);
    const field = this.trial.setting(name);
    if (!field || this.program.usesOf(name).some(isSetToConstant)) return undefined;
    const value = this.trial.settings.get(name.path)?.value ?? field.value ?? 0n;
    this.firstTests.set(name, test);
    this.settings.set(name, fromInput({ key: name.path, kind: 'field', bits: field.bitLength, value }));
    return this.settings.get(name);
  }
}

function any(values: readonly Tracked[]): Tracked {
  return not(all(values.map(not)));
}
