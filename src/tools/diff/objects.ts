import { conditionsOf } from '../../analysis/conditions.js';
import type { Program } from '../../analysis/program.js';
import { declaredBy, type Statement, type StatementOrGap } from '../../analysis/statements.js';
import { declaredName, declaresName } from '../../analysis/terms.js';
import { flatten } from '../../analysis/visit.js';
import { append } from '../../core/collections.js';
import { Space } from '../../core/spaces.js';
import { hex } from '../../core/text.js';
import { Acpi } from '../../machine/acpi.js';
import type { FieldElement } from '../../parser/field-list.js';
import { OPCODES } from '../../parser/opcodes.js';
import { formatStatement, type TermOverride } from '../disassembler/expression.js';
import { formatFieldList } from '../disassembler/fields.js';
import { byteRows } from '../disassembler/layout.js';
import { Printer } from '../disassembler/printer.js';
import { hideAddresses } from './addresses.js';

/** One declaration of an object, or one statement of module-level code. */
interface Piece {
  readonly table: string;
  readonly print: (override: TermOverride, hidesAddresses: boolean) => string;
}

/** All that the tables say of one path, without its children. */
export class DeclaredObject {
  readonly pieces: Piece[] = [];

  constructor(
    private readonly program: Program,
    readonly path: string,
    readonly type: string,
  ) {}

  get tables(): string[] {
    return [...new Set(this.pieces.map(({ table }) => table))];
  }

  text(): string {
    return this.print(ownName, false);
  }

  withoutAddresses(): string {
    return this.print(
      (term, context) => ownName(term, context) ?? hideAddresses(this.program, term, context),
      true,
    );
  }

  /** The tables' texts are sorted, since two dumps may hold the same tables in another order. */
  private print(override: TermOverride, hidesAddresses: boolean): string {
    const texts = new Map<string, string[]>();
    for (const { table, print } of this.pieces) append(texts, table, print(override, hidesAddresses));
    return Array.from(texts.values(), (each) => each.join('\n'))
      .sort()
      .join('\n');
  }
}

/** A declaration shows only its last segment, so that the `Scope` which it is written in does not count. */
const ownName: TermOverride = (term, { scope }) =>
  term.parent && declaredName(term.parent) === term ? scope.at(term.name).name : undefined;

/** The keys sort as the paths do, with a scope's module-level code after the scope's own declaration. */
export function listObjects(acpi: Acpi): Map<string, DeclaredObject> {
  const program = Acpi.partsOf(acpi).references.get().program.requireWhole();
  const objects = new Map<string, DeclaredObject>();
  for (const { label: table, bytes, entries } of program.tables.values()) {
    const add = (path: string, type: string, print: Piece['print']) => {
      const key = type === 'code' ? `${path} code` : path;
      const object = objects.get(key) ?? new DeclaredObject(program, path, type);
      objects.set(key, object);
      object.pieces.push({ table, print });
    };
    const pending = entries.map((entry) => ({ entry, path: program.root.path })).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { entry, path } = next;
      if ('error' in entry) {
        const rows = byteRows(bytes.subarray(entry.start, entry.end));
        add(path, 'code', () => ['Not AML:', ...rows].map((row) => `// ${row}`).join('\n'));
        continue;
      }
      for (const [name, type, print] of piecesOf(program, entry))
        add(name, type, (override, hides) =>
          [...conditionLines(entry, override), print(override, hides)].join('\n'),
        );
      if (!holdsObjects(entry)) continue;
      for (const inner of entry.body.toReversed()) pending.push({ entry: inner, path: entry.inner.path });
    }
  }
  return objects;
}

type NamedPiece = [path: string, type: string, print: Piece['print']];

function piecesOf(program: Program, statement: Statement): NamedPiece[] {
  const { opcode, inner } = statement;
  if (opcode.list === 'fields') return fieldUnits(program, statement);
  if (holdsObjects(statement))
    return declaresName(opcode)
      ? [[inner.path, opcode.name, (override) => heading(statement, override)]]
      : [];
  const print = (override: TermOverride) => {
    program.withBodies([statement]);
    const code = program.codeOf(statement);
    const printer = new Printer(code.bytes, [code], { override });
    printer.print(0);
    return printer.listing().text.trimEnd();
  };
  return opcode === OPCODES.External
    ? []
    : [[inner.path, declaresName(opcode) ? opcode.name : 'code', print]];
}

/** Whether the statement's body is split among objects. An `If` and its `Else` go the same way. */
function holdsObjects(statement: Statement): boolean {
  const { opcode, test } = statement;
  if (opcode.list !== 'body' || opcode === OPCODES.Method) return false;
  const blocks: StatementOrGap[] = test ? [test, statement] : [statement];
  return flatten(blocks).some(
    (each) =>
      each.opcode === OPCODES.Scope || each.opcode === OPCODES.External || declaredBy(each).length > 0,
  );
}

function heading(statement: Statement, override: TermOverride): string {
  const { bytes, scope } = statement;
  return formatStatement(statement, { bytes, scope, level: 0, override });
}

/** Leaves out the conditions around an enclosing object, which that object shows. */
function conditionLines(statement: Statement, override: TermOverride): string[] {
  let owner = statement.parent;
  while (owner && !declaresName(owner.opcode)) owner = owner.parent;
  return conditionsOf(statement)
    .filter(({ test }) => test.start > (owner?.start ?? 0))
    .map(({ test, holds }) => `// ${holds ? 'In' : 'In the Else of'} ${heading(test, override)}`)
    .map((line) => line.replace(/\n */g, ' '));
}

/**
 * Shows each unit as if its list held no other, so that a new neighbour does not change it. In memory, a unit
 * has only moved if it keeps its distance from the one before it, as when a structure gains a member.
 */
function fieldUnits(program: Program, statement: Statement): NamedPiece[] {
  const { root, scope, opcode } = statement;
  const [region] = program.declarationsOf(scope.find(root.operand(0).name));
  const isMemory =
    opcode === OPCODES.Field &&
    region?.opcode === OPCODES.OperationRegion &&
    region.root.immediate(1) === Space.SystemMemory;
  const settings = new Map<string, FieldElement>();
  const units: NamedPiece[] = [];
  let previous = { name: '', end: 0 };
  let position = 0;
  for (const element of root.fields) {
    if (element.kind !== 'bits') {
      settings.set(element.kind, element);
      continue;
    }
    const start = position;
    position += element.bits;
    if (element.name === undefined) continue;
    const { name, path } = scope.child(element.name);
    const before = formatFieldList([...settings.values()], 0, scope);
    const after = [...(start % 8 ? [`, ${start % 8}`] : []), name, element.bits];
    const distance = `${previous.name} + ${start - previous.end}`;
    previous = { name, end: position };
    const print: Piece['print'] = (override, hidesAddresses) => {
      const offset = hidesAddresses && isMemory ? distance : hex(start >> 3, 2);
      return `${heading(statement, override)} { ${[...before, `Offset (${offset})`, ...after].join(', ')} }`;
    };
    units.push([path, opcode.name, print]);
  }
  return units;
}
