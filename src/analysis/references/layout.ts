import { append } from '../../core/collections.js';
import { AmlError } from '../../core/error.js';
import { decodeEisaId } from '../../core/identifiers.js';
import { toSegment } from '../../core/name.js';
import { carriesRequests, isPciSpace, Space } from '../../core/spaces.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { keyOf } from '../conditions.js';
import { Constants } from '../constants.js';
import type { NameEntry } from '../names.js';
import { methodOf } from '../program.js';
import type { Statement } from '../statements.js';
import { BUFFER_FIELDS, termsOf } from '../terms.js';
import type { Mentions } from './mentions.js';
import { isBufferField } from './operands.js';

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

/** Each field has a place for each declaration of its region. Real firmware has a few of those at most. */
const MAX_REGIONS = 256;
const ROOT_BRIDGE_IDS = ['PNP0A03', 'PNP0A08'];

/**
 * Works out where each field lies, from the declarations alone. The addresses of a run are not used, since
 * regions whose base is read from unknown hardware would all seem to lie at 0.
 */
export class FieldMap {
  private readonly places: FieldExtent[] = [];
  private readonly added = new Set<Statement>();
  private readonly byName = new Map<NameEntry, FieldExtent[]>();
  private readonly byStorage = new Map<string, FieldExtent[]>();
  private hasAllUnits = false;
  private readonly constants: Constants;

  constructor(private readonly mentions: Mentions) {
    this.constants = new Constants(mentions.program);
  }

  /** Lists the places of all the field units. */
  fieldUnits(): readonly FieldExtent[] {
    if (!this.hasAllUnits)
      for (const statement of this.mentions.spellings.allFieldLists()) this.addStatement(statement);
    this.hasAllUnits = true;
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
    const value = this.constants.of(name);
    return value === undefined ? undefined : BigInt(value);
  }

  /** Gives the child of a device, if some table declares it. */
  childOf(device: NameEntry, name: string): NameEntry | undefined {
    const child = device.child(toSegment(name));
    return this.mentions.declarationsOf(child).length > 0 ? child : undefined;
  }

  pciPathOf(region: NameEntry): PciPath {
    const devices: NameEntry[] = [];
    for (const scope of region.ancestry()) {
      if (this.hasId(scope, ROOT_BRIDGE_IDS)) return { root: scope, devices };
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
    if (isBufferField(statement)) this.addBufferField(statement);
    else this.addFieldList(statement);
    this.added.add(statement);
  }

  hasId(device: NameEntry, ids: readonly string[]): boolean {
    return ['_HID', '_CID']
      .flatMap((name) => this.childOf(device, name) ?? [])
      .flatMap((id) => this.mentions.declarationsOf(id))
      .flatMap((declaration) => [declaration, ...declaration.body])
      .flatMap((entry) => ('terms' in entry ? entry.terms : []))
      .some(({ opcode, operands: [operand] }) => {
        if (!operand) return false;
        return ids.includes(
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
          const name = scope.child(element.name);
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
    const declarations = this.mentions.declarationsOf(name);
    if (declarations.length > MAX_REGIONS)
      throw new AmlError('AE_LIMIT', `${name.path} is declared too often to tell where its fields lie`);
    const regions = declarations.flatMap((declaration) => {
      if (declaration.root.opcode !== OPCODES.OperationRegion) return [];
      const space = declaration.root.immediate(1);
      const address = this.addressOf(declaration);
      const region = { name, space, address };
      return { storage: `${space} ${this.ownerOf(region, statement)} ${address.base}`, region };
    });
    return regions.length > 0 ? regions : [{ storage: name.path }];
  }

  /** Names what the addresses of a region are relative to. Memory, ports and the like belong to the machine. */
  private ownerOf({ name, space }: RegionPlace, fieldList: Statement): string {
    if (isPciSpace(space)) {
      const { root, devices } = this.pciPathOf(name);
      const steps = devices.map((device) => this.constantOf(device.child(toSegment('_ADR'))) ?? device.path);
      return [root?.path, ...steps].join();
    }
    // On a bus, each field list can have a connection of its own.
    if (carriesRequests(space)) return `${name.path} ${fieldList.root.offset}`;
    return space <= Space.SystemCMOS ? '' : name.path;
  }

  private addBufferField(statement: Statement): void {
    const { root, inner: name } = statement;
    const source = root.operand(0);
    const [buffer] = source.opcode === OPCODES.NamePath ? this.mentions.resolve(source.name, statement) : [];
    const [step = 1, width] = BUFFER_FIELDS[root.opcode.name] ?? [];
    const index = this.constant(root.operand(1), statement);
    const length = width ? BigInt(width) : this.constant(root.operand(2), statement);
    // An argument is taken to hold one buffer throughout its method. A local often does not.
    const storage =
      source.opcode === OPCODES.Arg ? `${statement.scope.path} Arg${source.value}` : buffer?.path;
    if (storage !== undefined && index !== undefined && length !== undefined)
      this.add({ name, storage, start: index * BigInt(step), length });
  }

  private add(place: FieldExtent): void {
    append(this.byName, place.name, place);
    append(this.byStorage, place.storage, place);
  }

  private constant(term: Term, statement: Statement): bigint | undefined {
    const value = this.constants.within(term, statement);
    return value === undefined ? undefined : BigInt(value);
  }

  /** Splits a region's address into the constants that it adds up, and the rest. */
  private addressOf(region: Statement): Sum {
    let [base, offset] = ['', 0n];
    const addends = [region.root.operand(2)];
    // The loop also visits what it adds.
    for (const term of addends) {
      if (term.opcode === OPCODES.Add) {
        addends.push(term.operand(0), term.operand(1));
        continue;
      }
      const value = this.constant(term, region);
      if (value !== undefined) offset += value;
      else if (termsOf(term).every(isSameEverywhere)) base += keyOf(term, region);
      else return { base: region.inner.path, offset: 0n };
    }
    return { base, offset };
  }
}

/** A variable, or a call with arguments, can differ from one run of a statement to the next. */
function isSameEverywhere({ opcode, operands }: Term): boolean {
  if (opcode === OPCODES.Call) return operands.length === 1;
  const { kind } = opcode;
  return (
    kind === 'constant' ||
    kind === 'arithmetic' ||
    opcode === OPCODES.NamePath ||
    opcode === OPCODES.Immediate
  );
}

type BitExtent = Pick<FieldExtent, 'start' | 'length'>;

export function overlaps(a: BitExtent, b: BitExtent): boolean {
  return a.length > 0n && b.length > 0n && a.start < b.start + b.length && b.start < a.start + a.length;
}
