import { conditionsOf } from '../../analysis/conditions.js';
import { distanceTo } from '../../analysis/distance.js';
import { findLoadSites, type LoadSite } from '../../analysis/load-sites.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program, type NameUse } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { isConstant, isWritten } from '../../analysis/terms.js';
import type { Kernel } from '../kernel/kernel.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { Table } from '../../tables/table.js';
import { candidatesFor } from './candidates.js';
import type { Guess } from './guesses.js';
import type { GuessedSettings, TrialLoad } from './trial.js';

/** These bound the search by work. Real firmware stays well within each. */
const MAX_LOADS = 64;
const MAX_FIELDS = 8;
const MAX_CALLERS = 4;
const MAX_CALL_DEPTH = 2;
const MAX_MOVES = 16;
const MAX_TERMS = 2_000_000;

/** A field that is tested on the way to a `Load`. */
interface Setting {
  readonly bitLength: number;
  readonly test: Statement;
  readonly constants: Set<bigint>;
  readonly initial: bigint;
  value: bigint;
}

/** Counts the tests that keep a statement from being reached, with the settings' present values. */
type Distance = () => number;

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
      return statement ? [{ ran, distance: guards.before(statement) }] : [];
    });
  if (!loads.some(({ ran }) => ran)) return new Map();

  // One step towards a table of the dump outweighs all the other loads.
  const cost = () =>
    loads.reduce(
      (sum, { ran, distance }) => sum + (ran ? distance() * MAX_LOADS : Number(distance() === 0)),
      0,
    );
  for (let moves = 0; moves < MAX_MOVES; moves++) {
    const move = bestMove(guards, cost);
    if (!move) break;
    move.setting.value = move.value;
    undoNeedlessBits(move.setting, cost);
  }

  const changes = new Map<string, Guess>();
  for (const [{ path }, setting] of guards.settings) {
    const { value, initial, test } = setting;
    if (value !== initial) changes.set(path, { kind: 'setting', path, value, site: program.siteOf(test) });
  }
  return changes;
}

function isSetToConstant({ term }: NameUse): boolean {
  return isWritten(term) && term.parent?.opcode === OPCODES.Store && isConstant(term.parent.operand(0));
}

function fits({ length, loadAddress }: Table, site: LoadSite): boolean {
  return length === site.length && (!loadAddress || loadAddress === (site.address ?? loadAddress));
}

/** Finds the change of one setting that lowers the cost most. */
function bestMove(guards: Guards, cost: () => number): { setting: Setting; value: bigint } | undefined {
  let best;
  let lowest = cost();
  for (const setting of guards.settings.values()) {
    const { bitLength, constants, initial, value: current } = setting;
    const bits = Array.from({ length: bitLength }, (_, bit) => 1n << BigInt(bit));
    // Another bit may pass the same test as one chosen earlier, without opening the way to a missing table.
    const bases = [current, ...bits.filter((bit) => bit & (current ^ initial)).map((bit) => current ^ bit)];
    const flips = bases.flatMap((base) => bits.map((bit) => base ^ bit));
    const others = candidatesFor(bitLength, constants, current);
    for (const value of new Set([...flips, ...others.map((other) => other | current), ...others])) {
      setting.value = value;
      const tried = cost();
      if (tried < lowest) [best, lowest] = [{ setting, value }, tried];
    }
    setting.value = current;
  }
  return best;
}

/** A setting's other bits steer other code, of which the dump's tables tell nothing. */
function undoNeedlessBits(setting: Setting, cost: () => number): void {
  for (let bit = setting.bitLength - 1; bit >= 0; bit--) {
    const { value, initial } = setting;
    const changed = (value ^ initial) & (1n << BigInt(bit));
    if (changed === 0n) continue;
    const before = cost();
    setting.value = value ^ changed;
    if (before === Infinity || cost() > before) setting.value = value;
  }
}

/** The conditions on the way to some statements, and the settings that they test. */
class Guards {
  readonly settings = new Map<NameEntry, Setting>();
  private termsEvaluated = 0;
  private readonly operands = new Map<Term, Setting>();
  private readonly seen = new Set<NameEntry>();
  private readonly usesSettings = new Map<Statement, boolean>();

  constructor(
    private readonly program: Program,
    private readonly trial: TrialLoad,
    private readonly charge: (terms: number) => void,
  ) {}

  before(statement: Statement, depth = 0): Distance {
    const conditions = conditionsOf(statement).filter(({ test }) => this.testsSetting(test));
    const method = methodOf(statement)?.inner;
    // The OS itself calls the methods with reserved names.
    const calls =
      method && !method.name.startsWith('_') && depth < MAX_CALL_DEPTH ? this.program.usesOf(method) : [];
    const callers = calls
      .filter(({ term }) => term.role === 'callee')
      .slice(0, MAX_CALLERS)
      .map((call) => this.before(call.statement, depth + 1));
    return () => {
      // With the work used up, every value costs the same, and so the search ends.
      if (this.termsEvaluated > MAX_TERMS) return Infinity;
      this.termsEvaluated++;
      let distance = callers.length > 0 ? Math.min(...callers.map((caller) => caller())) : 0;
      for (const { test, holds } of conditions) {
        this.termsEvaluated += test.terms.length;
        this.charge(test.terms.length);
        distance += distanceTo(test.root.operand(0), holds, (name) => this.operands.get(name)?.value);
      }
      return distance;
    };
  }

  private testsSetting(test: Statement): boolean {
    const known = this.usesSettings.get(test);
    if (known !== undefined) return known;
    const used = new Set<Setting>();
    for (const term of test.terms.filter(({ opcode }) => opcode === OPCODES.NamePath)) {
      const setting = this.settingAt(test.scope.find(term.name), test);
      if (!setting) continue;
      this.operands.set(term, setting);
      used.add(setting);
    }
    for (const term of test.terms.filter(({ opcode }) => opcode.kind === 'constant'))
      for (const { constants } of used) constants.add(BigInt((term.operands[0] ?? term).value));
    this.usesSettings.set(test, used.size > 0);
    return used.size > 0;
  }

  /** A field that AML sets to a constant is one of its variables, such as the version of the OS, and no setting. */
  private settingAt(name: NameEntry, test: Statement): Setting | undefined {
    if (this.seen.has(name) || this.settings.size === MAX_FIELDS) return this.settings.get(name);
    this.seen.add(name);
    const field = this.trial.setting(name);
    if (!field || this.program.usesOf(name).some(isSetToConstant)) return undefined;
    const value = this.trial.settings.get(name.path)?.value ?? field.value ?? 0n;
    this.settings.set(name, {
      bitLength: field.bitLength,
      test,
      constants: new Set(),
      initial: value,
      value,
    });
    return this.settings.get(name);
  }
}
