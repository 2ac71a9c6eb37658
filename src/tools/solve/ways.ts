import { conditionsOf, negate, type Condition } from '../../analysis/conditions.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf } from '../../analysis/program.js';
import type { ReferenceIndex } from '../../analysis/references/index.js';
import type { Statement } from '../../analysis/statements.js';
import { OPCODES } from '../../parser/opcodes.js';
import { isEntryName } from './entries.js';

/** Thousands of call chains can lead to a shared method, such as one that reads a GPIO pin. The shortest are enough. */
const MAX_CHAINS = 400;

/** A chain of calls that leads to a statement. */
export interface Way {
  /** What an operating system evaluates. Without it, the chain starts as a table loads. */
  readonly entry: NameEntry | undefined;
  /** The calls, outermost first, and then the statement itself. */
  readonly statements: readonly Statement[];
}

export interface Ways {
  /** Nearest first. */
  readonly ways: readonly Way[];
  /** Whether there can be no others. */
  readonly isComplete: boolean;
}

/** Finds how an operating system comes to run a statement. It keeps what it learns, for the next statement. */
export class WayFinder {
  private readonly callers = new Map<
    NameEntry,
    { calls: Statement[]; names: NameEntry[]; escapes: boolean }
  >();

  constructor(readonly index: ReferenceIndex) {}

  to(statement: Statement): Ways {
    const ways: Way[] = [];
    const chains = [{ first: statement, statements: [statement] }];
    let isComplete = true;
    // The loop also visits what it adds.
    for (const { first, statements } of chains) {
      const method = methodOf(first);
      if (!method) {
        ways.push({ entry: undefined, statements });
        continue;
      }
      const { calls, names, escapes } = this.usesOf(method.inner);
      for (const entry of names) if (isEntryName(entry.name)) ways.push({ entry, statements });
      // A vendor's driver may call any method of its device, as Linux's wireless and thermal drivers do.
      const isForDriver =
        calls.length === 0 && !names.some(({ name }) => isEntryName(name)) && isInDevice(method);
      if (escapes || isForDriver) isComplete = false;
      for (const call of calls) {
        if (chains.length >= MAX_CHAINS || statements.includes(call)) isComplete = false;
        else chains.push({ first: call, statements: [call, ...statements] });
      }
    }
    return { ways, isComplete };
  }

  /** Lists what must hold for each statement to run: the tests around it, and those that let its method exist. */
  conditionsAlong(statements: readonly Statement[]): Condition[] {
    return statements.flatMap((statement) => {
      const method = methodOf(statement);
      const around = conditionsOf(statement);
      if (!method) return around;
      const exits = this.index.program
        .statementsOf(method)
        .filter(({ opcode, start }) => opcode === OPCODES.Return && start < statement.start);
      // An earlier `Return` under one further test is passed only if that test goes the other way.
      const passed = exits.flatMap((exit) => {
        const own = conditionsOf(exit).filter(
          ({ test, holds }) => !around.some((other) => other.test === test && other.holds === holds),
        );
        return own.length === 1 && !around.some(({ test }) => test === own[0]?.test) ? own.map(negate) : [];
      });
      return [...this.toExist(method), ...[...around, ...passed].sort((a, b) => a.test.start - b.test.start)];
    });
  }

  /** A method in a `Scope` also needs the device that the scope opens. */
  toExist(method: Statement): Condition[] {
    const scopes = method.inner.ancestry().slice(1).reverse();
    const owners = scopes.map((scope) => this.index.program.declarationsOf(scope));
    return [...owners.filter(({ length }) => length === 1).flat(), method].flatMap((each) =>
      conditionsOf(each),
    );
  }

  /** Lists the statements of methods that store to a name, directly or through a field of its buffer. */
  writersOf(name: NameEntry): Statement[] {
    return this.index
      .to(name)
      .flatMap(({ kind, site }) => (kind === 'write' ? (this.index.program.statementAt(site) ?? []) : []))
      .filter((statement) => methodOf(statement));
  }

  private usesOf(method: NameEntry) {
    let uses = this.callers.get(method);
    if (uses) return uses;
    this.callers.set(method, (uses = { calls: [], names: [method], escapes: false }));
    for (const { kind, site } of this.index.to(method)) {
      const statement = this.index.program.statementAt(site);
      if (!statement || kind === 'declare' || statement.opcode === OPCODES.External) continue;
      if (kind === 'call') uses.calls.push(statement);
      else if (statement.opcode === OPCODES.Alias) uses.names.push(statement.inner);
      else if (!onlyProbes(statement)) uses.escapes = true;
    }
    return uses;
  }
}

/** Any other use of a method's name may make a reference, through which code can call it. */
function onlyProbes({ terms }: Statement): boolean {
  const probes = terms.filter(({ opcode }) => opcode === OPCODES.CondRefOf);
  return probes.length > 0 && probes.every((probe) => probe.operand(1).opcode === OPCODES.Zero);
}

function isInDevice({ inner }: Statement): boolean {
  return inner.parent?.declarations?.some(({ opcode }) => opcode === OPCODES.Device) === true;
}
