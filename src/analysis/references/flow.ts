import { append } from '../../core/collections.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { methodOf } from '../program.js';
import type { Statement } from '../statements.js';
import { constantValue, isWritten } from '../terms.js';
import type { Mention, Mentions, ReferenceKind } from './mentions.js';
import { accessesOf, isBufferOfField, isIndexed, outermost } from './operands.js';

/** What a statement does to an object that it does not name. */
export interface Effect {
  readonly kind: ReferenceKind;
  readonly statement: Statement;
}

/** How a value leads to the object: it refers to it, it is the object itself, or it is a package that names it. */
type Indirection = 'reference' | 'object' | 'package';

interface Occurrence {
  readonly term: Term;
  readonly statement: Statement;
}

/**
 * Follows an object forwards from where it is named: through `RefOf`, variables, arguments, results and packages.
 * It ignores the order of statements, so it may find more than any run does.
 */
export class Flow {
  private readonly variables = new Map<Statement | undefined, Map<string, Occurrence[]>>();

  constructor(private readonly mentions: Mentions) {}

  /** `starts` are the mentions of one name. */
  effectsOf(starts: readonly Mention[]): Effect[] {
    const effects: Effect[] = [];
    const isShared = starts[0] && this.mentions.declarationsOf(starts[0].name).some(holdsBufferOrPackage);
    for (const hold of ['reference', 'object', 'package'] as const) {
      if (hold === 'object' && !isShared) continue;
      const pending = new Set<readonly Occurrence[]>([
        starts.flatMap((mention) => this.start(mention, hold)),
      ]);
      // A Set's iterator also visits what is added on the way, and each variable's list is added only once.
      for (const occurrences of pending) {
        for (const occurrence of occurrences) {
          for (const effect of this.effectsAt(occurrence, hold)) effects.push(effect);
          for (const next of this.destinations(occurrence, hold)) pending.add(next);
        }
      }
    }
    return effects;
  }

  private start({ term, statement, kind }: Mention, hold: Indirection): readonly Occurrence[] {
    const parent = term?.parent;
    if (!term || !parent) return [];
    if (hold === 'object')
      return kind === 'read' && parent.opcode === OPCODES.Call ? [{ term, statement }] : [];
    if (kind !== 'reference') return [];
    if (hold === 'package') return term.role === 'element' ? this.packagesOf(term, statement) : [];
    if (parent.opcode === OPCODES.RefOf) return [{ term: parent, statement }];
    return parent.opcode === OPCODES.CondRefOf ? this.occurrencesOf(parent.operand(1), statement) : [];
  }

  /** Finds the uses of the package that holds an element, less those that pick another element. */
  private packagesOf(element: Term, statement: Statement): Occurrence[] {
    let [inner, outer] = [element, element];
    while (outer.role === 'element' && outer.parent) [inner, outer] = [outer, outer.parent];
    if (statement.root.opcode !== OPCODES.Name) return [{ term: outer, statement }];
    const position = outer.operands.indexOf(inner) - 1;
    return this.mentions.of(statement.inner).flatMap(({ term, kind, statement: user }) => {
      if (!term?.parent || kind !== 'read') return [];
      const picked = isIndexed(term) ? constantValue(term.parent.operand(1)) : undefined;
      return (picked ?? position) === position ? { term, statement: user } : [];
    });
  }

  private effectsAt({ term, statement }: Occurrence, hold: Indirection): Effect[] {
    const here = (kinds: readonly ReferenceKind[]) => kinds.map((kind) => ({ kind, statement }));
    const outer = outermost(term);
    if (hold !== 'object' && outer.parent?.opcode === OPCODES.Notify && outer.parent.operands[0] === outer)
      return here(['notify']);
    if (hold === 'package') return [];
    if (isBufferOfField(outer))
      return this.mentions.of(statement.inner).filter(({ kind }) => kind === 'read' || kind === 'write');
    if (hold === 'object') return outer === term ? [] : here(accessesOf(term).filter((k) => k === 'write'));
    if (outer !== term) return here(accessesOf(term));
    // A store to an argument goes through the reference in it, and one to a local does not (ACPI 6.5, 19.3.5.8).
    if (isWritten(term)) return term.opcode === OPCODES.Local ? [] : here(accessesOf(term));
    return term.parent?.opcode.kind === 'arithmetic' || term.parent?.opcode.kind === 'conversion'
      ? here(['read'])
      : [];
  }

  /** Lists the occurrences of each variable or call that the value is handed to. */
  private destinations({ term, statement }: Occurrence, hold: Indirection): (readonly Occurrence[])[] {
    const value = hold === 'package' ? outermost(term) : term;
    const { parent } = value;
    if (parent?.opcode === OPCODES.Call) {
      const argument = `Arg${parent.operands.indexOf(value) - 1}`;
      return this.mentions
        .resolve(parent.operand(0).name, statement)
        .flatMap((callee) => this.mentions.declarationsOf(callee))
        .filter(({ root }) => root.opcode === OPCODES.Method)
        .map((method) => this.variablesOf(method).get(argument) ?? []);
    }
    // `Store` and `Return` copy a buffer or a package, so later changes miss the original.
    if (hold === 'object' || parent?.operands[0] !== value) return [];
    if (parent.opcode === OPCODES.Store || parent.opcode === OPCODES.CopyObject)
      return [this.occurrencesOf(parent.operand(1), statement)];
    const method = parent.opcode === OPCODES.Return ? methodOf(statement) : undefined;
    return method ? [this.variablesOf(method).get('Return') ?? []] : [];
  }

  private occurrencesOf(variable: Term, statement: Statement): readonly Occurrence[] {
    const key = keyOf(variable);
    return key === undefined ? [] : (this.variablesOf(methodOf(statement)).get(key) ?? []);
  }

  /** Gives the occurrences of a method's variables, and under `Return` the calls that get its result. */
  private variablesOf(method: Statement | undefined): Map<string, Occurrence[]> {
    let variables = this.variables.get(method);
    if (variables) return variables;
    this.variables.set(method, (variables = new Map<string, Occurrence[]>()));
    for (const statement of this.mentions.program.statementsOf(method)) {
      for (const term of statement.terms) {
        const key = keyOf(term);
        if (key !== undefined) append(variables, key, { term, statement });
      }
    }
    for (const { term, statement } of method ? this.mentions.of(method.inner) : [])
      if (term?.role === 'callee' && term.parent)
        append(variables, 'Return', { term: term.parent, statement });
    return variables;
  }
}

function keyOf({ opcode, value }: Term): string | undefined {
  return opcode === OPCODES.Local || opcode === OPCODES.Arg ? `${opcode.name}${value}` : undefined;
}

function holdsBufferOrPackage({ root }: Statement): boolean {
  return root.opcode === OPCODES.Name && root.operand(1).opcode.list !== undefined;
}
