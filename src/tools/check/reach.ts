import type { NameEntry } from '../../analysis/names.js';
import { methodOf } from '../../analysis/program.js';
import type { StatementOrGap, Statement } from '../../analysis/statements.js';
import { isWritten } from '../../analysis/terms.js';
import { toSegment } from '../../core/name.js';
import { predefinedName } from '../../namespace/predefined-names.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { RuleContext } from './context.js';
import { isNothing, MAX_DECLARATIONS } from './existence.js';
import { and, integerOf, not, TRUE, truthOf, type Facts, type Truth } from './truth.js';

/** Blocks that are nested deeper than this count as possibly reached. A long `Switch` nests once for each case. */
const MAX_DEPTH = 500;

/** The methods that the WMI driver calls. */
const WMI_METHOD = /^W[CEMQS]\w\w$/;
const STATUS = { absolute: false, parents: 0, segments: [toSegment('_STA')] };

/** How an operating system comes to run a method. */
interface CallRoute {
  /** Whether no open question stands in the way. */
  readonly isSure: boolean;
  /** The statement that calls it. The operating system's own call has none. */
  readonly call?: Statement;
}

/** Tells which statements can run, from the calls between methods and the tests that the tables decide. */
export class Reach implements Facts {
  private readonly written = new Set<NameEntry>();
  private readonly bodies = new Map<Statement, ReadonlyMap<Statement, Truth>>();
  private readonly routes = new Map<Statement, CallRoute>();

  constructor(private readonly context: RuleContext) {
    const { statements, program, existence } = context;
    for (const { terms, scope } of statements) {
      for (const term of terms) {
        // A reference lets any code write to the name.
        const escapes =
          term.role === 'simple' || term.role === 'element' || term.parent?.opcode === OPCODES.Alias;
        if (term.opcode === OPCODES.NamePath && (escapes || isWritten(term)))
          this.written.add(scope.find(term.name));
      }
    }
    const pending: Statement[] = [];
    const arrive = (method: Statement, { isSure, call }: CallRoute) => {
      const need = methodOf(method) ? { conditions: [], tables: [] } : existence.toEnter(method);
      const route = { isSure: isSure && need?.conditions.length === 0, call };
      const known = this.routes.get(method);
      if (!need || (known && (known.isSure || !route.isSure))) return;
      this.routes.set(method, route);
      pending.push(method);
    };
    const follow = (call: Statement) => {
      const truth = this.of(call);
      if (truth === false) return;
      for (const callee of this.calleesOf(call)) arrive(callee, { isSure: truth === true, call });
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
    if (!truths) this.bodies.set(method, (truths = walkMethod(method, this)));
    return truths.get(statement);
  }

  /** Whether a method tests a `Name` that code writes, such as the capabilities that `_PDC` stores. */
  testsState(method: Statement): boolean {
    const { program } = this.context;
    const isState = (entry: NameEntry) =>
      this.written.has(entry) &&
      program.declarationsOf(entry).some((each) => each.root.opcode === OPCODES.Name && !methodOf(each));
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

  exists({ name }: Term, scope: NameEntry): Truth {
    const needs = this.context.existence.ofName(name, scope);
    return needs.length === 0 ? false : needs.some(isNothing) || undefined;
  }

  valueOf(term: Term, scope: NameEntry): bigint | undefined {
    const entry = scope.find((term.operands[0] ?? term).name);
    const feature = entry.path === '\\_OSI' ? term.operands[1] : undefined;
    if (feature?.opcode !== OPCODES.String) return this.constantAt(entry);
    return this.context.acpi.osi.has(feature.operand(0).text) ? TRUE : 0n;
  }

  /** Gives the value of a `Name` that nothing writes, or of a method that does nothing but return a constant. */
  private constantAt(entry: NameEntry): bigint | undefined {
    const { program, kernel } = this.context;
    const [declaration, ...others] = program.declarationsOf(entry);
    if (!declaration || others.length > 0 || kernel.unknowns.presets.has(entry.path)) return undefined;
    const { root } = declaration;
    if (root.opcode === OPCODES.Name) return this.written.has(entry) ? undefined : integerOf(root.operand(1));
    const first = root.opcode === OPCODES.Method ? program.statementsOf(declaration)[0]?.root : undefined;
    return first?.opcode === OPCODES.Return ? integerOf(first.operand(0)) : undefined;
  }

  /** An operating system leaves the methods of an absent device alone, apart from its `_STA`. */
  private isPresent(method: NameEntry): Truth {
    const isOn = (status: NameEntry) => ((this.constantAt(status) ?? 0n) & 1n) === 1n;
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
      .map((scope) => scope.at(STATUS));
    return statuses.filter((status) => status !== method && status.declared);
  }

  private calleesOf({ terms, scope }: Statement): Statement[] {
    return terms.flatMap((term) => {
      const isProbe = term.parent?.opcode === OPCODES.CondRefOf;
      const mayCall =
        term.role === 'callee' || term.role === 'element' || (term.role === 'simple' && !isProbe);
      return mayCall && term.opcode === OPCODES.NamePath ? this.methodsAt(scope.find(term.name)) : [];
    });
  }

  /** An alias is followed. */
  private methodsAt(entry: NameEntry): Statement[] {
    const { program } = this.context;
    return program
      .declarationsOf(entry)
      .slice(0, MAX_DECLARATIONS)
      .flatMap((declaration) => {
        const { root, scope } = declaration;
        return root.opcode === OPCODES.Alias
          ? program.declarationsOf(scope.find(root.operand(0).name)).slice(0, MAX_DECLARATIONS)
          : declaration;
      })
      .filter(({ root }) => root.opcode === OPCODES.Method);
  }
}

/** Tells for each statement of a method whether a call reaches it, given some facts. */
export function walkMethod(method: Statement, facts: Facts): Map<Statement, Truth> {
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
        const truth = truthOf(entry, facts);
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
