import { append } from '../../core/collections.js';
import { decodeEisaId } from '../../core/identifiers.js';
import { toSegment } from '../../core/name.js';
import { carriesRequests, isPciSpace, Space } from '../../core/spaces.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import type { NameEntry } from '../names.js';
import { methodOf } from '../program.js';
import type { Statement } from '../statements.js';
import { single, type Mentions } from './mentions.js';
import { BUFFER_FIELD_WIDTHS, isBufferField } from './operands.js';

/** The bits of one declaration of a field. */
export interface FieldExtent {
  readonly name: NameEntry;
  /** Two places can share bits only if this is the same. */
  readonly storage: string;
  /** In bits from the start of the storage. */
  readonly start: bigint;
  readonly length: bigint;
  /** The value that selects a `BankField`, if it is a constant. */
  readonly bank?: bigint | undefined;
  readonly region?: RegionPlace;
}

export interface RegionPlace {
  readonly name: NameEntry;
  readonly space: number;
  readonly address: Sum;
}

/** A constant, plus an unknown that `base` names. The base of a plain constant is empty. */
interface Sum {
  readonly base: string;
  readonly offset: bigint;
}

/** The devices that decide the PCI function of a region (ACPI 6.5, 6.1.1). */
export interface PciPath {
  readonly root: NameEntry | undefined;
  /** The devices below the root bridge that have an `_ADR`, outermost first. */
  readonly devices: readonly NameEntry[];
}

/** Real addresses are sums of a few terms. This bounds the work on any others. */
const MAX_DEPTH = 6;
const ROOT_BRIDGE_IDS = ['PNP0A03', 'PNP0A08'];
const FOLDS: Readonly<Partial<Record<OpName, (left: bigint, right: bigint) => bigint>>> = {
  Subtract: (left, right) => left - right,
  Multiply: (left, right) => left * right,
  And: (left, right) => left & right,
  Or: (left, right) => left | right,
  ShiftLeft: (left, right) => (right < 64n ? left << right : 0n),
};

/**
 * Works out where each field lies, from the declarations alone. The addresses of a run are not used, since
 * regions whose base is read from unknown hardware would all seem to lie at 0.
 */
export class FieldMap {
  private readonly places: FieldExtent[] = [];
  private readonly added = new Set<Statement>();
  private readonly byName = new Map<NameEntry, FieldExtent[]>();
  private readonly byStorage = new Map<string, FieldExtent[]>();
  private readonly values = new Map<NameEntry, Sum>();

  constructor(private readonly mentions: Mentions) {}

  /** Lists the places of all the field units. */
  fieldUnits(): readonly FieldExtent[] {
    if (this.places.length === 0)
      for (const statement of this.mentions.spellings.allFieldLists()) this.addStatement(statement);
    return this.places;
  }

  /** Lists the other fields that share a bit with this one. */
  overlapping(name: NameEntry): Set<NameEntry> {
    for (const declaration of this.mentions.declarationsOf(name)) {
      if (declaration.root.opcode.list === 'fields') this.fieldUnits();
      else if (isBufferField(declaration))
        for (const statement of this.neighboursOf(declaration).filter(isBufferField))
          this.addStatement(statement);
    }
    const others = (this.byName.get(name) ?? []).flatMap((place) =>
      (this.byStorage.get(place.storage) ?? []).filter(
        (other) =>
          other.name !== name &&
          (other.bank ?? place.bank) === (place.bank ?? other.bank) &&
          overlaps(place, other),
      ),
    );
    return new Set(others.map((other) => other.name));
  }

  /** Gives the value of a name that holds one constant and is never written, or of a method that only returns one. */
  constantOf(name: NameEntry): bigint | undefined {
    const { base, offset } = this.valueOf(name, 0);
    return base === '' ? offset : undefined;
  }

  /** Gives the child of a device, if some table declares it. */
  childOf(device: NameEntry, name: string): NameEntry | undefined {
    const child = device.at(single(toSegment(name)));
    return this.mentions.declarationsOf(child).length > 0 ? child : undefined;
  }

  pciPathOf(region: NameEntry): PciPath {
    const devices: NameEntry[] = [];
    for (const scope of region.ancestry()) {
      if (this.isRootBridge(scope)) return { root: scope, devices };
      if (this.childOf(scope, '_ADR')) devices.unshift(scope);
    }
    return { root: undefined, devices };
  }

  /** Lists the statements that may create a field in the same buffer. */
  private neighboursOf(declaration: Statement): readonly Statement[] {
    const source = declaration.root.operand(0);
    if (source.opcode !== OPCODES.NamePath) return this.mentions.program.statementsOf(methodOf(declaration));
    return this.mentions
      .resolve(source.name, declaration)
      .flatMap((buffer) => this.mentions.of(buffer).map(({ statement }) => statement));
  }

  private addStatement(statement: Statement): void {
    if (this.added.has(statement)) return;
    this.added.add(statement);
    if (isBufferField(statement)) this.addBufferField(statement);
    else this.addFieldList(statement);
  }

  private isRootBridge(device: NameEntry): boolean {
    return ['_HID', '_CID']
      .flatMap((name) => this.childOf(device, name) ?? [])
      .flatMap((id) => this.mentions.declarationsOf(id))
      .flatMap((declaration) => [declaration, ...declaration.body])
      .flatMap((entry) => ('terms' in entry ? entry.terms : []))
      .some(({ opcode, operands: [operand] }) => {
        if (!operand) return false;
        return ROOT_BRIDGE_IDS.includes(
          opcode === OPCODES.DWordConst ? decodeEisaId(Number(operand.value)) : operand.text,
        );
      });
  }

  private addFieldList(statement: Statement): void {
    const { root, scope } = statement;
    const bank = root.opcode === OPCODES.BankField ? this.constant(root.operand(2), statement) : undefined;
    for (const { storage, region } of this.storagesOf(statement)) {
      let start = (region?.address.offset ?? 0n) * 8n;
      for (const element of root.fields) {
        if (element.kind !== 'bits') continue;
        const length = BigInt(element.bits);
        if (element.name !== undefined) {
          const name = scope.at(single(element.name));
          const place = { name, storage, start, length, bank, ...(region && { region }) };
          this.places.push(place);
          this.add(place);
        }
        start += length;
      }
    }
  }

  private storagesOf(statement: Statement): Pick<FieldExtent, 'storage' | 'region'>[] {
    const [name] = this.mentions.resolve(statement.root.operand(0).name, statement);
    if (!name) return [];
    if (statement.root.opcode === OPCODES.IndexField) {
      // Firmware often declares the same index register several times, under different names.
      const [register] = this.byName.get(name) ?? [];
      return [{ storage: `index ${register?.region ? `${register.storage} ${register.start}` : name.path}` }];
    }
    const regions = this.mentions.declarationsOf(name).flatMap((declaration) => {
      if (declaration.root.opcode !== OPCODES.OperationRegion) return [];
      const space = declaration.root.immediate(1);
      const address = this.fold(declaration.root.operand(2), declaration, 0) ?? unknown(name);
      const region = { name, space, address };
      return { storage: `${space} ${this.ownerOf(region, statement)} ${address.base}`, region };
    });
    return regions.length > 0 ? regions : [{ storage: name.path }];
  }

  /** Names what the addresses of a region are relative to. Memory, ports and the like belong to the machine. */
  private ownerOf({ name, space }: RegionPlace, fieldList: Statement): string {
    if (isPciSpace(space)) {
      const { root, devices } = this.pciPathOf(name);
      const steps = devices.map((device) => this.valueOf(device.at(single(toSegment('_ADR'))), 0));
      return [root?.path, ...steps.map(({ base, offset }) => `${base}+${offset}`)].join();
    }
    // On a bus, each field list can have a connection of its own.
    if (carriesRequests(space)) return `${name.path} ${fieldList.root.offset}`;
    return space <= Space.SystemCMOS ? '' : name.path;
  }

  private addBufferField(statement: Statement): void {
    const { root, inner: name } = statement;
    const source = root.operand(0);
    const [buffer] = source.opcode === OPCODES.NamePath ? this.mentions.resolve(source.name, statement) : [];
    const width = BUFFER_FIELD_WIDTHS[root.opcode.name] ?? 0;
    const index = this.constant(root.operand(1), statement);
    const length = width > 0 ? BigInt(width) : this.constant(root.operand(2), statement);
    // An argument is taken to hold one buffer throughout its method. A local often does not.
    const storage =
      source.opcode === OPCODES.Arg ? `${statement.scope.path} Arg${source.value}` : buffer?.path;
    if (storage !== undefined && index !== undefined && length !== undefined)
      this.add({ name, storage, start: width > 1 ? index * 8n : index, length });
  }

  private add(place: FieldExtent): void {
    append(this.byName, place.name, place);
    append(this.byStorage, place.storage, place);
  }

  private constant(term: Term, statement: Statement): bigint | undefined {
    const sum = this.fold(term, statement, 0);
    return sum?.base === '' ? sum.offset : undefined;
  }

  /** Gives `undefined` for a value that can differ from one run of the statement to the next. */
  private fold(term: Term, statement: Statement, depth: number): Sum | undefined {
    const { opcode, operands } = term;
    if (opcode.kind === 'constant')
      return { base: '', offset: BigInt.asUintN(64, BigInt((operands[0] ?? term).value)) };
    if (depth > MAX_DEPTH) return undefined;
    if (opcode === OPCODES.NamePath || (opcode === OPCODES.Call && operands.length === 1)) {
      const [name, other] = this.mentions.resolve((operands[0] ?? term).name, statement);
      return name && !other ? this.valueOf(name, depth + 1) : undefined;
    }
    const combine = FOLDS[opcode.name];
    if (!combine && opcode !== OPCODES.Add) return undefined;
    const [left, right] = operands.slice(0, 2).map((operand) => this.fold(operand, statement, depth + 1));
    if (!left || !right) return undefined;
    if (left.base === '' && right.base === '' && combine)
      return { base: '', offset: BigInt.asUintN(64, combine(left.offset, right.offset)) };
    if (!combine && (left.base === '' || right.base === ''))
      return { base: left.base + right.base, offset: left.offset + right.offset };
    return { base: `${opcode.name}(${left.base}+${left.offset},${right.base}+${right.offset})`, offset: 0n };
  }

  private valueOf(name: NameEntry, depth: number): Sum {
    let value = this.values.get(name);
    if (value) return value;
    // The entry also ends a circle of names.
    this.values.set(name, unknown(name));
    const [declaration, other] = this.mentions.declarationsOf(name);
    if (declaration && !other && !this.mentions.of(name).some(({ kind }) => kind === 'write')) {
      const { root, body } = declaration;
      const [first] = body;
      if (root.opcode === OPCODES.Name) value = this.fold(root.operand(1), declaration, depth);
      else if (first && 'root' in first && first.root.opcode === OPCODES.Return)
        value = this.fold(first.root.operand(0), first, depth);
    }
    if (value?.base !== '') return unknown(name);
    this.values.set(name, value);
    return value;
  }
}

type BitExtent = Pick<FieldExtent, 'start' | 'length'>;

export function overlaps(a: BitExtent, b: BitExtent): boolean {
  return a.length > 0n && b.length > 0n && a.start < b.start + b.length && b.start < a.start + a.length;
}

function unknown({ path }: NameEntry): Sum {
  return { base: path, offset: 0n };
}
