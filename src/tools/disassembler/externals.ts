import type { NameEntry } from '../../analysis/names.js';
import type { StatementOrGap } from '../../analysis/statements.js';
import { flatten } from '../../analysis/visit.js';
import type { NodeType } from '../../machine/views/namespace-view.js';
import { toSegment, type NamePath } from '../../core/name.js';
import { plural } from '../../core/text.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { MarkName } from './name-spans.js';

/** In the order of `ObjectType`'s numbers, which `External` uses too. */
const OBJECT_TYPES: readonly (readonly [keyword: string, type?: NodeType])[] = [
  ['UnknownObj'],
  ['IntObj', 'Integer'],
  ['StrObj', 'String'],
  ['BuffObj', 'Buffer'],
  ['PkgObj', 'Package'],
  ['FieldUnitObj', 'FieldUnit'],
  ['DeviceObj', 'Device'],
  ['EventObj', 'Event'],
  ['MethodObj', 'Method'],
  ['MutexObj', 'Mutex'],
  ['OpRegionObj', 'OperationRegion'],
  ['PowerResObj', 'PowerResource'],
  ['ProcessorObj', 'Processor'],
  ['ThermalZoneObj', 'ThermalZone'],
  ['BuffFieldObj', 'BufferField'],
  ['DDBHandleObj'],
];

/** iasl knows these without an `External` (ACPI 6.5, 5.3.1 and 5.7). */
const PREDEFINED = ['', '_GPE', '_PR', '_SB', '_SI', '_TZ', '_GL', '_OS', '_OSI', '_REV'].map(
  (name) => `\\${name}`,
);

/** The names that the code uses and does not declare, each with whether it is ever called. */
export function findUndeclared(entries: readonly StatementOrGap[]): Map<NameEntry, boolean> {
  const undeclared = new Map<NameEntry, boolean>();
  const use = (named: NameEntry, called = false) => {
    if (!named.declared) undeclared.set(named, called || undeclared.get(named) === true);
  };
  const useName = (scope: NameEntry, name: NamePath, called: boolean) => {
    const named = scope.find(name);
    // A declaration such as `Name (\DEV0.NUM, 1)` needs the scope that it goes into.
    use(named.declared && named.parent ? named.parent : named, called && !named.declared);
  };
  for (const statement of flatten(entries)) {
    if (statement.opcode === OPCODES.External) continue;
    const { scope } = statement;
    const { root, terms } = statement.peek();
    for (const element of root.fields) {
      if (element.kind === 'connection' && !(element.resource instanceof Uint8Array))
        useName(scope, element.resource, false);
    }
    for (const { opcode, name, role } of terms)
      if (opcode === OPCODES.NamePath) useName(scope, name, role === 'callee');
  }
  return undeclared;
}

/** The `External` lines for what the code uses, and for what the table's own `External` opcodes name. */
export function formatExternals(
  entries: readonly StatementOrGap[],
  stated: Iterable<NameEntry>,
  mark?: MarkName,
): string[] {
  const undeclared = findUndeclared(entries);
  // iasl refuses an `External` below a method. The method's own search also finds one that is beside it.
  for (const [named, called] of undeclared) {
    const beside = isMethod(named.parent) && named.parent?.parent?.child(toSegment(named.name));
    if (!beside) continue;
    undeclared.delete(named);
    beside.external ??= named.external;
    beside.guess ??= named.guess;
    if (!beside.declared) undeclared.set(beside, called || undeclared.get(beside) === true);
  }
  for (const named of stated)
    if (!named.declared && !undeclared.has(named) && !named.ancestry().slice(1).some(isMethod))
      undeclared.set(named, false);
  return [...undeclared]
    .filter(([{ path }]) => !PREDEFINED.includes(path))
    .sort(([left], [right]) => (left.path < right.path ? -1 : 1))
    .map(([named, called]) => formatExternal(named, called, mark));
}

function isMethod(named: NameEntry | undefined): boolean {
  return named?.meaning?.argumentCount !== undefined;
}

function formatExternal(named: NameEntry, called: boolean, mark?: MarkName): string {
  const { meaning, live, external, guess } = named;
  const path = mark?.(named.path, named, false) ?? named.path;
  const count = meaning?.argumentCount ?? (called ? (guess ?? 0) : undefined);
  if (count !== undefined)
    return `External (${path}, MethodObj) // ${plural(count, 'argument')}${meaning ? '' : ', guessed'}`;
  const row = live
    ? OBJECT_TYPES.find(([, type]) => type === live.type)
    : OBJECT_TYPES[external?.objectType ?? 0];
  return `External (${path}, ${row?.[0] ?? 'UnknownObj'})`;
}
