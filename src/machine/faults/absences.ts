import {
  conditionsOf,
  describeCondition,
  formatConditions,
  type Condition,
} from '../../analysis/conditions.js';
import type { Truth } from '../../analysis/evaluate.js';
import type { NameEntry } from '../../analysis/names.js';
import { methodOf, type Program } from '../../analysis/program.js';
import { declaredBy, type Statement } from '../../analysis/statements.js';
import { formatSite, type CallSite } from '../../core/error.js';
import { parseName } from '../../core/name.js';
import type { Kernel } from '../kernel/kernel.js';
import {
  MAX_DECLARATIONS,
  NO_CAUSE,
  TOO_MANY_DECLARATIONS,
  type FaultCause,
  type HiddenName,
} from './cause.js';

const NAMESAKES_SHOWN = 2;

/** One reason why a name is missing, or may be. `notes` holds one clause, which explains it to the user. */
export interface Absence extends FaultCause {
  readonly kind:
    | 'undeclared'
    | 'elsewhere'
    | 'temporary'
    | 'table'
    | 'late'
    | 'condition'
    | 'never'
    | 'failed'
    | 'skipped';
  /** The condition that the note gives. */
  readonly condition?: Condition;
}

/** What holds on every machine with these tables, in place of what happened on this one. */
export interface Outlook {
  /** Gives what a declaration needs in order to run, or `undefined` if it never does. */
  toEnter(
    declaration: Statement,
  ): { conditions: readonly Condition[]; tables: readonly string[] } | undefined;
  outcomeOf(test: Statement): Truth;
  precedes(first: Statement, second: Statement): boolean;
}

/** Says why a name is missing: for a fault, a finding, a kernel's message, or a path that a user gave. */
export class Absences {
  /** The statements that failed during a load. What they would have declared is missing for the same cause. */
  readonly skipped = new WeakMap<Statement, FaultCause>();

  constructor(private readonly kernel: Kernel) {}

  private get program(): Program {
    return this.kernel.moment.analysis().program;
  }

  /** Says what kept each declaration of a missing name from running. An empty chain means that the host asked. */
  causesOf(path: string, callChain: readonly CallSite[]): FaultCause[] {
    const { program } = this;
    const places = this.placesOf(path, callChain[0]).filter((place) => this.isMissing(place));
    // A longer path may break off at any scope.
    const scopes = (places[0]?.ancestry() ?? []).filter((scope) => this.isMissing(scope));
    const name = [...places, ...scopes].find((each) => lasting(program.declarationsOf(each)).length > 0);
    if (!name) return callChain.length > 0 ? [] : this.ofTemporary(places[0]);
    const declarations = lasting(program.declarationsOf(name));
    const outermost = callChain.at(-1);
    const use = outermost && program.statementAt(outermost);
    const subject = places.includes(name) ? 'it' : name.path;
    const absences = declarations
      .slice(0, MAX_DECLARATIONS)
      .map((declaration) => this.ofDeclaration(name, declaration, { subject, use }))
      .filter(({ kind }) => kind !== 'skipped');
    return declarations.length > MAX_DECLARATIONS ? [TOO_MANY_DECLARATIONS, ...absences] : absences;
  }

  /** Gives the one best reason for which code at `site` does not find a name, even if this machine has it. */
  reasonFor(path: string, site: CallSite | undefined, outlook?: Outlook): Absence {
    const { program } = this;
    const places = this.placesOf(path, site);
    const all = places.flatMap((name) =>
      program.declarationsOf(name).map((declaration) => ({ name, declaration })),
    );
    const outer = all.filter(({ declaration }) => !methodOf(declaration));
    const best = outer.find(({ declaration }) => outlook?.toEnter(declaration)) ?? outer[0] ?? all[0];
    if (!best) return this.ofUndeclared(places);
    return this.ofDeclaration(best.name, best.declaration, {
      use: site && program.statementAt(site),
      outlook,
    });
  }

  /** Lists the declarations whose names are missing since their conditions did not hold. */
  hiddenNames(): HiddenName[] {
    return this.program
      .statementsOf(undefined)
      .filter((statement) => conditionsOf(statement).length > 0)
      .flatMap((declaration) =>
        declaredBy(declaration)
          .filter((name) => this.isMissing(name))
          .map((name) => this.ofDeclaration(name, declaration, {})),
      )
      .flatMap(({ kind, hidden }) => (kind === 'failed' ? [] : hidden));
  }

  /** Lists the paths that an error may mean. For a name that was searched for, it gives only the first path tried. */
  private placesOf(path: string, site: CallSite | undefined): NameEntry[] {
    const entry = this.program.entryAt(path);
    const name = entry && parseName(entry.name);
    if (!entry?.parent || !name || !site) return entry ? [entry] : [];
    const isSearched =
      entry.parent.path === site.path || entry.parent === this.program.statementAt(site)?.scope;
    return isSearched ? entry.parent.places(name) : [entry];
  }

  private isMissing({ path }: NameEntry): boolean {
    return !this.kernel.moment.nodeAt(path);
  }

  private ofDeclaration(
    name: NameEntry,
    declaration: Statement,
    {
      subject = 'it',
      use,
      outlook,
    }: { subject?: string; use?: Statement | undefined; outlook?: Outlook | undefined },
  ): Absence {
    const { program } = this;
    const { moment, causes } = this.kernel;
    const method = methodOf(declaration);
    if (method) return absence('temporary', `${subject} exists only while ${method.inner.path} runs`);

    const site = program.siteOf(declaration);
    const need = outlook?.toEnter(declaration);
    const table = moment.table(site.table);
    if (need?.tables[0])
      return absence('table', `only ${need.tables[0]} declares ${subject}, which AML must load first`);
    if (!outlook && !table?.loaded)
      return absence(
        'table',
        `${site.table} declares ${subject}, but ${table?.autoload ? 'is loaded later' : 'is not loaded'}`,
      );

    const isAhead = (statement: Statement) => {
      if (!use || methodOf(use)) return false;
      return outlook
        ? outlook.precedes(use, statement)
        : use.bytes === statement.bytes && use.start < statement.start;
    };
    const outcomeOf = (test: Statement) =>
      outlook ? outlook.outcomeOf(test) : table?.branches?.get(test.start);
    const conditions = conditionsOf(declaration);
    const unmet = conditions.findIndex(({ test, holds }) => outcomeOf(test) === !holds);
    const condition = need?.conditions[0] ?? conditions[unmet];
    if (condition && !isAhead(condition.test)) {
      const note = `${subject} is declared only if ${describeCondition(condition, program)}`;
      if (need) return { ...absence('condition', note), condition };
      if (outlook)
        return absence('never', `${note}, which never holds with these tables and the values given`);
      const tests = conditions.slice(unmet).map(({ test }) => test);
      const dependsOn = causes.unknownsOf([condition.test]).length > 0 ? causes.unknownsOf(tests) : [];
      const hidden = [{ path: name.path, site, condition: formatConditions(conditions), dependsOn }];
      return { ...absence('condition', note), condition, dependsOn, remedies: [conditions], hidden };
    }
    if (isAhead(declaration))
      return absence('late', `${subject} is declared only further on, at ${formatSite(site)}`);

    for (let block: Statement | undefined = declaration; block; block = block.parent) {
      const cause = this.skipped.get(block);
      if (!cause) continue;
      const whose = subject === 'it' ? 'its declaration' : `the declaration of ${subject}`;
      const note = `${whose} was skipped with the statement at ${formatSite(program.siteOf(block))}, which failed`;
      return { ...cause, kind: 'failed', notes: [note] };
    }
    return absence(
      'skipped',
      `${subject} is declared at ${formatSite(site)}, but it is unknown whether that statement has run`,
    );
  }

  private ofTemporary(name: NameEntry | undefined): Absence[] {
    const [declaration] = name ? this.program.mentions.declarationsOf(name) : [];
    return name && declaration ? [this.ofDeclaration(name, declaration, {})] : [];
  }

  private ofUndeclared([name, searched]: readonly NameEntry[]): Absence {
    const scopes = searched ? [] : (name?.parent?.ancestry() ?? []);
    const scope = scopes.findLast(({ declared, live }) => !declared && !live);
    const missing = scope ?? name;
    const others = missing ? this.program.mentions.namesakesOf(missing) : [];
    // A reserved name that many objects have, such as `_STA`, says nothing of which one was meant.
    const isCommon = others.length > NAMESAKES_SHOWN && missing?.name.startsWith('_') === true;
    if (others.length === 0 || isCommon)
      return absence(
        'undeclared',
        `no table declares ${scope?.path ?? 'it'}${isCommon ? ' in that scope' : ''}`,
      );
    const paths = others.slice(0, NAMESAKES_SHOWN).map(({ path }) => path);
    const list =
      others.length > paths.length
        ? `${paths.join(', ')} and ${others.length - paths.length} more`
        : paths.join(' and ');
    const isConditional = others.every((other) =>
      this.program.declarationsOf(other).every((declaration) => conditionsOf(declaration).length > 0),
    );
    return absence('elsewhere', `the tables have only ${list}${isConditional ? ', under conditions' : ''}`);
  }
}

function absence(kind: Absence['kind'], note: string): Absence {
  return { ...NO_CAUSE, kind, notes: [note] };
}

/** A method's own names are left out, since they go when it returns. */
export function lasting(declarations: readonly Statement[]): Statement[] {
  return declarations.filter((declaration) => !methodOf(declaration));
}
