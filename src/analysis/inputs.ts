import { append } from '../core/collections.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { conditionsOf } from './conditions.js';
import type { NameEntry } from './names.js';
import { methodOf, type Program } from './program.js';
import { declaredBy, type Statement } from './statements.js';
import { declaredName, integerOf, isNullTarget, isWritten } from './terms.js';
import { flatten } from './visit.js';

/** Beyond this many statements a search gives up, and counts every field as an input. Real ones need hundreds. */
const MAX_STATEMENTS = 5000;

const EXITS = new Set([OPCODES.Break, OPCODES.Continue, OPCODES.Return]);

/** What the values in some code are computed from. */
export interface Inputs {
  /** Field units, nearest to the code first. */
  readonly fields: ReadonlySet<NameEntry>;
  /** All the named objects, including methods and those that are only tested for. */
  readonly names: ReadonlySet<NameEntry>;
  /** The integers that they may be compared or combined with. */
  readonly constants: ReadonlySet<bigint>;
}

/** A variable, such as `Local0`, or a named object. */
type StoreDestination = string | NameEntry;

/**
 * Follows values backwards: through variables, named data and the results of methods, and through the conditions
 * that choose among them. It ignores the order of statements, so it may find more inputs than one run has.
 */
export class InputFinder {
  /** For each method, and for the code that runs during the load, the statements that store to each target. */
  private readonly stores = new Map<Statement | undefined, Map<StoreDestination, Statement[]>>();
  private readonly returns = new Map<Statement, Statement[]>();
  private readonly found = new Map<Statement, Inputs>();

  /** `charge` is told how many terms a search looks at, and may throw to end it. */
  constructor(
    private readonly program: Program,
    private readonly charge: (terms: number) => void = () => undefined,
  ) {}

  /** Finds the inputs of the statement's own terms, such as the predicate of an `If`. */
  inputsOf(statement: Statement): Inputs {
    let inputs = this.found.get(statement);
    if (!inputs) this.found.set(statement, (inputs = this.search(statement)));
    this.charge(1 + inputs.fields.size);
    return inputs;
  }

  /** Lists the tests that decide whether a statement is reached: those around it, and those of earlier returns. */
  testsBefore(statement: Statement): Statement[] {
    const method = methodOf(statement);
    const earlier = method
      ? this.returnsOf(method).filter(({ root }) => root.offset < statement.root.offset)
      : [];
    return this.testsAround([statement, ...earlier]);
  }

  /** Lists the tests that decide whether a `While` ends, or cuts a round short. */
  exitsOf(loop: Statement): Statement[] {
    const exits = flatten(loop.body).filter(({ opcode }) => EXITS.has(opcode));
    return [loop, ...this.testsAround(exits).filter(({ root }) => root.offset > loop.root.offset)];
  }

  /** Lists the terms whose values or objects a statement takes, with the stores to each in the same method. */
  *readsOf(
    statement: Statement,
  ): Generator<{ term: Term; name: NameEntry | undefined; stores: Statement[] }> {
    for (const term of statement.terms) {
      const target = targetOf(term, statement);
      if (target === undefined || isOnlyStoredTo(term) || term === declaredName(statement.root)) continue;
      const stores = this.storesIn(methodOf(statement)).get(target) ?? [];
      yield { term, name: typeof target === 'string' ? undefined : target, stores };
    }
  }

  /** Lists the `Return` statements that give the name's value, if it is a method. */
  resultsOf(name: NameEntry): Statement[] {
    return this.program
      .declarationsOf(name)
      .filter(isMethod)
      .flatMap((method) => this.returnsOf(method));
  }

  private testsAround(statements: readonly Statement[]): Statement[] {
    const tests = new Set<Statement>();
    for (const statement of statements) {
      const conditions = conditionsOf(statement);
      this.charge(1 + conditions.length);
      for (const { test } of conditions) tests.add(test);
    }
    return [...tests];
  }

  private search(start: Statement): Inputs {
    const fields = new Set<NameEntry>();
    const names = new Set<NameEntry>();
    const constants = new Set<bigint>();
    const targets = new Set<NameEntry>();
    // A Set's iterator also visits what is added on the way.
    const pending = new Set([start]);
    const follow = (sources: readonly Statement[]) => {
      for (const source of sources) {
        if (pending.size > MAX_STATEMENTS) return;
        if (source.root.opcode !== OPCODES.Method && source.root.opcode.list !== 'fields')
          pending.add(source);
        const conditions = conditionsOf(source);
        this.charge(1 + conditions.length);
        for (const { test } of conditions) pending.add(test);
      }
    };
    for (const statement of pending) {
      this.charge(statement.terms.length);
      for (const term of statement.terms) {
        const constant = isNullTarget(term) ? undefined : integerOf(term);
        if (constant !== undefined) constants.add(BigInt(constant));
      }
      for (const { term, name: target, stores } of this.readsOf(statement)) {
        follow(stores);
        if (!target || targets.has(target)) continue;
        targets.add(target);
        names.add(target);
        follow(this.storesIn(undefined).get(target) ?? []);
        const declarations = this.program.declarationsOf(target);
        follow(declarations);
        // `CondRefOf` depends on whether the object exists, and not on its value.
        if (term.parent?.opcode === OPCODES.CondRefOf) targets.delete(target);
        else if (declarations.some(({ root }) => root.opcode.list === 'fields')) fields.add(target);
        else follow(this.resultsOf(target));
      }
    }
    if (pending.size > MAX_STATEMENTS) for (const field of this.allFields()) fields.add(field);
    return { fields, names, constants };
  }

  private allFields(): NameEntry[] {
    return this.program.mentions.spellings.allFieldLists().flatMap(declaredBy);
  }

  private returnsOf(method: Statement): Statement[] {
    let returns = this.returns.get(method);
    if (!returns) {
      returns = this.program.statementsOf(method).filter(({ root }) => root.opcode === OPCODES.Return);
      this.returns.set(method, returns);
    }
    return returns;
  }

  private storesIn(method: Statement | undefined): Map<StoreDestination, Statement[]> {
    let stores = this.stores.get(method);
    if (stores) return stores;
    stores = new Map<StoreDestination, Statement[]>();
    // The methods that module-level code calls also run during the load.
    const bodies = new Set([method]);
    for (const body of bodies) {
      for (const statement of body ? this.program.statementsOf(body) : this.program.executable) {
        this.charge(statement.terms.length);
        for (const term of statement.terms) {
          const isCall = !method && term.role === 'callee';
          const target = isCall || isWritten(term) ? targetOf(term, statement) : undefined;
          if (target === undefined || (typeof target === 'string' && body !== method)) continue;
          if (!isCall || typeof target === 'string') append(stores, target, statement);
          else for (const callee of this.program.declarationsOf(target).filter(isMethod)) bodies.add(callee);
        }
      }
    }
    this.stores.set(method, stores);
    return stores;
  }
}

function targetOf(term: Term, { scope }: Statement): StoreDestination | undefined {
  const { name } = term.opcode;
  if (name === 'Local' || name === 'Arg') return `${name}${term.value}`;
  return name === 'NamePath' ? scope.find(term.name) : undefined;
}

function isOnlyStoredTo(term: Term): boolean {
  return term.role === 'target' || (term.parent?.opcode === OPCODES.Store && term.role === 'object');
}

function isMethod({ root }: Statement): boolean {
  return root.opcode === OPCODES.Method;
}
