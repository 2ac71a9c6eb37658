// The binary MOF has no published specification. docs/reference/wmi.md gives the layout that is read here.
import { checkUint8Array } from '../../core/arguments.js';
import { readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { hex, plural } from '../../core/text.js';
import { expandDoubleSpace } from './double-space.js';
import { layOut, type MofLayout, type MofMember } from './members.js';

export interface MofMethod {
  readonly name: string;
  /** The qualifier `WmiMethodId`, which `WMxx` takes as its second argument. */
  readonly id?: number;
  readonly description?: string;
  /** The parameters in the buffer that `WMxx` takes as its third argument. */
  readonly inputs: MofMember[];
  /** The parameters in its result. */
  readonly outputs: MofMember[];
  /** Why its parameters could not be read. Both lists are then empty. */
  readonly unread?: string;
}

export interface MofClass {
  readonly name: string;
  /** In lower case and without braces. A class that only serves as a type or a base may have none. */
  readonly guid?: string;
  readonly description?: string;
  readonly methods: MofMethod[];
  /** The items of its data block or event, with those that it inherits. */
  readonly members: MofMember[];
  /** Why its members could not be read. The list is then empty. */
  readonly unread?: string;
}

const SIGNATURE = 0x424d4f46; // "FOMB"
const HEADER_SIZE = 16;
const MOST_BYTES = 8 * 2 ** 20;
const ABSENT = 0xffff_ffff;
const CLASS = 0;
/** Values have the type numbers of OLE's VARIANT. */
const TYPE = { sint32: 3, string: 8, uint32: 19 };
const ARRAY_FLAG = 0x2000;
/** The size of what comes before a property's name, or before an object's lists. */
const RECORD_HEADER = 20;

type Values = Map<string, string | number | undefined>;

interface MofProperty {
  readonly member: MofMember;
  readonly qualifiers: Values;
  /** The size of its record. */
  readonly bytes: number;
}

const malformed = (reason: string) => new AmlError('AE_BAD_DATA', `the MOF ${reason}`);

/** A part of the MOF, which no read can leave. */
class MofSpan {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly start = 0,
    readonly size = bytes.length,
  ) {}

  uint32(offset: number): number {
    this.need(offset + 4);
    return readUint(this.bytes, this.start + offset, 4);
  }

  /** UTF-16 text, up to a zero or the end of the span. */
  text(offset: number): string {
    this.need(offset);
    let text = '';
    for (let at = offset; at + 2 <= this.size; at += 2) {
      const unit = readUint(this.bytes, this.start + at, 2);
      if (unit === 0) break;
      text += String.fromCharCode(unit);
    }
    return text;
  }

  /** The record at an offset. Each starts with its own size. */
  record(offset: number): MofSpan {
    const size = this.uint32(offset);
    this.need(offset + size);
    const record = new MofSpan(this.bytes, this.start + offset, size);
    // This also keeps a record of no size from being read without end.
    record.need(8);
    return record;
  }

  /** The records that follow a count. They cannot overlap, so the work is in proportion to the size. */
  items(countOffset = 4, firstOffset = countOffset + 4): MofSpan[] {
    const items: MofSpan[] = [];
    for (let left = this.uint32(countOffset), at = firstOffset; left > 0; left--) {
      const item = this.record(at);
      items.push(item);
      at += item.size;
    }
    return items;
  }

  private need(size: number): void {
    if (size <= this.size) return;
    throw malformed(`has a record of ${plural(this.size, 'byte')} at ${hex(this.start)} that needs ${size}`);
  }
}

/** The bytes that MOFs may still expand to. Those of one machine share it, since a table can name very many. */
export class MofBudget {
  private left = MOST_BYTES;
  private leftToRepeat = MOST_BYTES;

  spend(size: number): void {
    if (size > this.left)
      throw malformed(`would expand to ${plural(size, 'byte')}, and the limit is ${MOST_BYTES} for all MOFs`);
    this.left -= size;
  }

  /** Repeated members have a limit of their own, so that they never keep a later MOF from being read. */
  repeat(size: number): void {
    if (size > this.leftToRepeat)
      throw malformed(`repeats too many members, and the limit is ${MOST_BYTES} bytes for all MOFs`);
    this.leftToRepeat -= size;
  }
}

/** Decodes the classes of a binary MOF, as a WMI device's `WQxx` gives it. */
export function decodeMof(bytes: Uint8Array): MofClass[] {
  checkUint8Array('a binary MOF', bytes);
  return readMof(bytes, new MofBudget());
}

export function readMof(bytes: Uint8Array, budget: MofBudget): MofClass[] {
  const root = new MofSpan(expand(bytes, budget));
  if (root.uint32(0) !== SIGNATURE) throw malformed('does not start with "FOMB" once it is expanded');
  const reader = new ClassReader(budget);
  // The other objects are instances of classes.
  return root.items(16).flatMap((object) => (object.uint32(16) === CLASS ? [reader.readClass(object)] : []));
}

function expand(bytes: Uint8Array, budget: MofBudget): Uint8Array {
  if (bytes.length < HEADER_SIZE) throw malformed(`has only ${plural(bytes.length, 'byte')}`);
  const header = new MofSpan(bytes);
  if (header.uint32(0) !== SIGNATURE) throw malformed('does not start with "FOMB"');
  const [version, compressedSize, size] = [header.uint32(4), header.uint32(8), header.uint32(12)];
  if (version !== 1) throw malformed(`has version ${version}, and only version 1 is known`);
  budget.spend(size);
  return expandDoubleSpace(bytes.subarray(HEADER_SIZE, HEADER_SIZE + compressedSize), size);
}

/** Reads the classes of one MOF in order. A class is declared before those that embed it or derive from it. */
class ClassReader {
  private readonly classes = new Map<string, MofLayout & { properties: MofProperty[]; bytes: number }>();
  private readonly unread = new Set<string>();

  constructor(private readonly budget: MofBudget) {}

  readClass(object: MofSpan): MofClass {
    const qualifiers = readQualifiers(object, object.uint32(8) === 0 ? undefined : RECORD_HEADER);
    const records = propertiesOf(object);
    const values = new Map(records.map((record) => readValue(record, RECORD_HEADER)));
    const name = textOf(values, '__class');
    if (name === undefined) throw malformed('has a class without a name');
    const data = orUnread(() => this.readMembers(name, textOf(values, '__superclass'), records), {
      members: [],
    });
    if (data.unread) this.unread.add(name.toLowerCase());
    const methodOffset = RECORD_HEADER + object.uint32(12);
    const methods = methodOffset === object.size ? [] : object.record(methodOffset).items();
    return {
      name,
      guid: textOf(qualifiers, 'guid')
        ?.replace(/[{}\s]/g, '')
        .toLowerCase(),
      description: textOf(qualifiers, 'description'),
      methods: methods.map((method) => this.readMethod(method)),
      ...data,
    };
  }

  private readMembers(name: string, baseName: string | undefined, records: readonly MofSpan[]) {
    if (baseName !== undefined && this.unread.has(baseName.toLowerCase()))
      throw malformed(`derives it from ${baseName}, whose members were not read`);
    const base = this.use(baseName);
    const properties = inOrder([...(base?.properties ?? []), ...records.map(readProperty)], 'wmidataid');
    const layout = this.place(properties);
    const bytes = properties.reduce(
      (sum, { member, bytes }) => sum + bytes + (this.classes.get(member.type.toLowerCase())?.bytes ?? 0),
      0,
    );
    this.classes.set(name.toLowerCase(), { ...layout, properties, bytes });
    return { members: layout.members };
  }

  private readMethod(method: MofSpan): MofMethod {
    const { member, qualifiers } = readProperty(method);
    return {
      name: member.name,
      id: numberOf(qualifiers, 'wmimethodid'),
      description: member.description,
      ...orUnread(() => this.readParameters(method), { inputs: [], outputs: [] }),
    };
  }

  /** A method's value is an array of objects, whose properties are its parameters. */
  private readParameters(method: MofSpan) {
    const offset = method.uint32(12);
    const objects = offset === ABSENT ? [] : method.record(RECORD_HEADER + offset).items(8, 16);
    const parameters = objects.flatMap(propertiesOf).map(readProperty);
    const going = (direction: string) => {
      const some = parameters.filter((parameter) => parameter.qualifiers.has(direction));
      return this.place(inOrder(some, 'id')).members;
    };
    return { inputs: going('in'), outputs: going('out') };
  }

  private place(properties: readonly MofProperty[]) {
    const members = properties.map(({ member }) => member);
    for (const { type } of members) this.use(type);
    return layOut(members, this.classes);
  }

  /** Each use of a class repeats its members, so it counts as expansion. */
  private use(name = '') {
    const found = this.classes.get(name.toLowerCase());
    this.budget.repeat(found?.bytes ?? 0);
    return found;
  }
}

/** A fault in members or parameters costs only their list, since names and IDs are of use without it. */
function orUnread<T extends object>(read: () => T, empty: T): T & { unread?: string } {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    return { ...empty, unread: error.reason };
  }
}

function propertiesOf(object: MofSpan): MofSpan[] {
  return object.record(RECORD_HEADER + object.uint32(8)).items();
}

function readProperty(record: MofSpan): MofProperty {
  const offset = record.uint32(16);
  const qualifiers = readQualifiers(record, offset === ABSENT ? undefined : RECORD_HEADER + offset);
  const lengthFrom = textOf(qualifiers, 'wmisizeis');
  const array = lengthFrom === undefined ? { length: numberOf(qualifiers, 'max') } : { lengthFrom };
  const member = {
    name: record.text(RECORD_HEADER),
    type: textOf(qualifiers, 'cimtype')?.replace(/^object:/i, '') ?? 'unknown',
    array: record.uint32(4) & ARRAY_FLAG ? array : undefined,
    description: textOf(qualifiers, 'description'),
  };
  return { member, qualifiers, bytes: record.size };
}

/** Sorts by a qualifier. A property without it, such as `InstanceName`, is not in the buffer. The last of a name wins. */
function inOrder(properties: readonly MofProperty[], qualifier: string): MofProperty[] {
  const rank = ({ qualifiers }: MofProperty) => numberOf(qualifiers, qualifier) ?? 0;
  const ranked = properties.filter(({ qualifiers }) => qualifiers.has(qualifier));
  const byName = new Map(ranked.map((property) => [property.member.name.toLowerCase(), property]));
  return [...byName.values()].sort((a, b) => rank(a) - rank(b));
}

function readQualifiers(owner: MofSpan, offset: number | undefined): Values {
  const qualifiers = offset === undefined ? [] : owner.record(offset).items();
  return new Map(qualifiers.map((qualifier) => readValue(qualifier, 16)));
}

/** Reads a qualifier or a property, whose name is at `start`. MOF ignores the letter case of names. */
function readValue(item: MofSpan, start: number): [name: string, value: string | number | undefined] {
  const name = item.text(start).toLowerCase();
  const [type, offset] = [item.uint32(4), item.uint32(12)];
  if (offset === ABSENT) return [name, undefined];
  if (type === TYPE.string) return [name, item.text(start + offset)];
  return [name, type === TYPE.sint32 || type === TYPE.uint32 ? item.uint32(start + offset) : undefined];
}

function textOf(values: Values, name: string): string | undefined {
  const value = values.get(name);
  return typeof value === 'string' ? value : undefined;
}

function numberOf(values: Values, name: string): number | undefined {
  const value = values.get(name);
  return typeof value === 'number' ? value : undefined;
}
