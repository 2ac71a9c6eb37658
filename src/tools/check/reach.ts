import { Constants } from '../../analysis/constants.js';
import { and, not, truthOf, type Facts, type Truth } from '../../analysis/evaluate.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf } from '../../analysis/program.js';
import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { probedBy } from '../../analysis/terms.js';
import { toSegment } from '../../core/name.js';
import type { Integers } from '../../interpreter/values/integers.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { RuleContext } from './context.js';
import { isNothing, NOTHING } from './existence.js';

/** Blocks that are nested deeper than this count as possibly reached. A long `Switch` nests once for each case. */
const MAX_DEPTH = 500;

/** The methods that the WMI driver calls. */
const WMI_METHOD = /^W[CEMQS]\w\w$/;
const STATUS = toSegment('_STA');

/** How an operating system comes to run a method. */
interface CallRoute {
  /** Whether no open question stands in the way. */
  readonly isSure: boolean;
  /** The statement that calls it. The operating system's own call has none. */
  readonly call?: Statement;
}

/** Tells which statements can run, from the calls between methods and the tests that the tables decide. */
export class Reach {
  private readonly constants: Constants;
  private readonly bodies = new Map<Statement, ReadonlyMap<Statement, Truth>>();
  private readonly routes = new Map<Statement, CallRoute>();

  /** What holds on every run: which names exist, which are constant, and the answers of `_OSI`. */
  readonly facts: Facts = (term, scope) => {
    const { existence, acpi } = this.context;
    const probed = probedBy(term);
    if (probed) {
      const needs = existence.ofName(probed, scope);
      return needs.length === 0 ? false : needs.some(isNothing) || undefined;
    }
    const feature = term.opcode === OPCODES.Call ? term.operands[1] : undefined;
    if (feature?.opcode === OPCODES.String && scope.find(term.operand(0).name).path === '\\_OSI')
      return acpi.osi.has(feature.operand(0).text);
    return this.constants.named(term, scope);
  };

  constructor(private readonly context: RuleContext) {
    const { program, existence, kernel } = context;
    this.constants = new Constants(program, ({ path }) => kernel.unknowns.presets.has(path));
    const pending: Statement[] = [];
    const arrive = (method: Statement, { isSure, call }: CallRoute) => {
      const need = methodOf(method) ? NOTHING : existence.toEnter(method);
      const route = { isSure: isSure && need?.conditions.length === 0 && !need.isUnknown, call };
      const known = this.routes.get(method);
      if (!need || (known && (known.isSure || !route.isSure))) return;
      this.routes.set(method, route);
      pending.push(method);
    };
    /** Whether each name that has been followed was called for sure. */
    const called = new Map<NameEntry, boolean>();
    const follow = (call: Statement) => {
      const truth = this.of(call);
      if (truth === false) return;
      const isSure = truth === true;
      for (const callee of calleesOf(call)) {
        if (called.has(callee) && (called.get(callee) === true || !isSure)) continue;
        called.set(callee, isSure);
        for (const method of this.methodsAt(callee)) arrive(method, { isSure, call });
      }
    };
    for (const statement of program.statementsOf(undefined)) {
      const { root, inner } = statement;
      if (root.opcode !== OPCODES.Method && root.opcode !== OPCODES.Alias) follow(statement);
      else if (predefinedName(inner.name) ?? WMI_METHOD.test(inner.name)) {
        const isSure = this.isPresent(inner) === true;
        for (const method of this.methodsAt(inner)) arrive(method, { isSure });
      }
    }
    for (const method of pending) program.statementsOf(method).forEach(follow);
  }

  /** Whether a statement runs when the operating system evaluates what it may. */
  of(statement: Statement): Truth {
    const method = methodOf(statement);
    if (method) {
      const route = this.routes.get(method);
      return route ? and(route.isSure || undefined, this.inMethod(statement)) : false;
    }
    const need = this.context.existence.toReach(statement);
    return need ? isNothing(need) || undefined : false;
  }

  /** Whether an object is surely there, and the operating system surely evaluates it if it is a method. */
  isSurelyCalled(declaration: Statement): boolean {
    if (declaration.root.opcode !== OPCODES.Method) return this.of(declaration) === true;
    return this.routes.get(declaration)?.isSure === true;
  }

  /** Whether a statement runs once its method is called. */
  inMethod(statement: Statement): Truth {
    const method = methodOf(statement);
    if (!method) return true;
    let truths = this.bodies.get(method);
    if (!truths)
      this.bodies.set(method, (truths = walkMethod(method, this.context.program.integers, this.facts)));
    return truths.get(statement);
  }

  /** Whether a method tests a `Name` that code writes, such as the capabilities that `_PDC` stores. */
  testsState(method: Statement): boolean {
    const { program } = this.context;
    const isState = (entry: NameEntry) =>
      program.declarationsOf(entry).some((each) => each.opcode === OPCODES.Name && !methodOf(each)) &&
      this.constants.mayChange(entry);
    return program
      .statementsOf(method)
      .filter(({ root }) => root.opcode === OPCODES.If)
      .some(({ terms, scope }) =>
        terms.some(({ opcode, name }) => opcode === OPCODES.NamePath && isState(scope.find(name))),
      );
  }

  /** Lists the unknown fields that decide whether the statement's method is called, along one chain of calls. */
  unknownsOnRoute(statement: Statement): string[] {
    const { context } = this;
    const unknowns: string[] = [];
    const seen = new Set<Statement>();
    for (let method = methodOf(statement); method && !seen.has(method);) {
      seen.add(method);
      const { call } = this.routes.get(method) ?? {};
      const tests = methodOf(method) ? [] : (context.existence.toEnter(method)?.conditions ?? []);
      unknowns.push(...context.unknownsOf(tests.map(({ test }) => test)));
      unknowns.push(
        ...(call ? context.unknownsBefore(call) : context.unknownsOf(this.statusCode(method.inner))),
      );
      method = call && methodOf(call);
    }
    return unknowns;
  }

  /** An operating system leaves the methods of an absent device alone, apart from its `_STA`. */
  private isPresent(method: NameEntry): Truth {
    const isOn = (status: NameEntry) => (BigInt(this.constants.of(status) ?? 0) & 1n) === 1n;
    return this.statusesAbove(method).every(isOn) || undefined;
  }

  private statusCode(method: NameEntry): Statement[] {
    const { program } = this.context;
    return this.statusesAbove(method)
      .flatMap((status) => this.methodsAt(status))
      .flatMap((status) => program.statementsOf(status))
      .filter(({ root }) => root.opcode === OPCODES.If || root.opcode === OPCODES.Return);
  }

  private statusesAbove(method: NameEntry): NameEntry[] {
    const statuses = method
      .ancestry()
      .slice(1)
      .map((scope) => scope.child(STATUS));
    return statuses.filter((status) => status !== method && status.declared);
  }

  /** An alias is followed. */
  private methodsAt(entry: NameEntry): Statement[] {
    const { program } = this.context;
    return [...new Set([entry, program.mentions.targetOf(entry)])]
      .flatMap((name) => program.declarationsOf(name))
      .filter(({ opcode }) => opcode === OPCODES.Method);
  }
}

function calleesOf({ terms, scope }: Statement): NameEntry[] {
  return terms.flatMap((term) => {
    const isProbe = term.parent?.opcode === OPCODES.CondRefOf;
    const mayCall = term.role === 'callee' || term.role === 'element' || (term.role === 'simple' && !isProbe);
    return mayCall && term.opcode === OPCODES.NamePath ? scope.find(term.name) : [];
  });
}

/** Tells for each statement of a method whether a call reaches it, given some facts. */
export function walkMethod(method: Statement, integers: Integers, facts: Facts): Map<Statement, Truth> {
  const truths = new Map<Statement, Truth>();

  /** Gives whether the code that enters the block also leaves it at its end. */
  function walk(entries: readonly StatementOrGap[], entered: Truth, depth: number): Truth {
    if (depth > MAX_DEPTH) return undefined;
    let passes: Truth = true;
    for (const [index, entry] of entries.entries()) {
      if ('error' in entry || entry.test) continue;
      const here = and(entered, passes);
      truths.set(entry, here);
      const { opcode } = entry.root;
      if (opcode === OPCODES.Return || opcode === OPCODES.Break || opcode === OPCODES.Continue)
        passes = false;
      else if (opcode === OPCODES.If || opcode === OPCODES.While) {
        const truth = truthOf(entry, integers, facts);
        const next = entries[index + 1];
        const otherwise = next && 'root' in next && next.test ? next.body : [];
        const a = walk(entry.body, and(here, truth), depth + 1);
        const b = walk(otherwise, and(here, not(truth)), depth + 1);
        const through = truth === false ? b : truth === true || a === b ? a : undefined;
        // A `Break` leaves only the loop.
        passes = and(passes, opcode === OPCODES.While && !through ? undefined : through);
      } else if (opcode !== OPCODES.Method) walk(entry.body, here, depth + 1);
    }
    return passes;
  }

  walk(method.body, true, 0);
  return truths;
}
