// The layout of _WDG and the names of its methods are as in Linux's Documentation/wmi/acpi-interface.rst.
import type { Acpi } from '../../machine/acpi.js';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { evaluating } from '../steps.js';
import { bytesToText } from '../../core/bytes.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { readGuid } from '../../core/identifiers.js';
import { isFault, runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import { hexDigits, plural } from '../../core/text.js';
import { wrongType } from '../wrong-type.js';
import { MofBudget, readMof, type MofClass } from './mof.js';

const BLOCK_SIZE = 20;
/** This is more than the names and notification values that one device can tell apart. */
const MOST_BLOCKS = 4096;
const FLAGS = ['expensive', 'methods', 'string', 'event'] as const;
const MOF_GUID = '05901221-d566-11d1-b2f0-00a0c9062910';

/** An ACPI object through which the operating system uses a block. */
export interface WmiMethod {
  readonly name: string;
  readonly role: 'call' | 'query' | 'set' | 'collect' | 'enable' | 'eventData';
  /** Whether the block is of no use without it. */
  readonly required: boolean;
  readonly exists: boolean;
}

/** One entry of a `_WDG`. */
export interface WmiBlock {
  readonly device: string;
  readonly guid: string;
  /** `mof` is the data block that holds a binary MOF. */
  readonly kind: 'data' | 'methods' | 'event' | 'mof';
  readonly flags: (typeof FLAGS)[number][];
  readonly instances: number;
  /** The last two characters of its methods' names. An event has none. */
  readonly objectId?: string;
  /** The value of the `Notify` that raises an event. */
  readonly notifyId?: number;
  readonly methods: WmiMethod[];
  /** The class that has this GUID in the device's MOF, or else one that another device's MOF has to spare. */
  readonly class?: MofClass;
}

export interface WmiDevice {
  readonly path: string;
  readonly blocks: WmiBlock[];
  /** All the classes of the device's own MOF. */
  readonly classes: MofClass[];
  /** One message for each `_WDG` or MOF that could not be read. */
  readonly errors: string[];
}

/** Every device that has a `_WDG`, present or not. Only `_WDG` and the MOF's `WQxx` are evaluated. */
export function listWmi(acpi: Acpi): WmiDevice[] {
  return runSteps(readDevices(acpi));
}

export async function listWmiAsync(acpi: Acpi, options: Cancellable = {}): Promise<WmiDevice[]> {
  return runStepsAsync(readDevices(acpi), signalOf(options));
}

function* readDevices(acpi: Acpi): Steps<WmiDevice[]> {
  checkAcpi(acpi);
  const budget = new MofBudget();
  const devices: WmiDevice[] = [];
  for (const { path, type } of [...acpi.namespace.walk()]) {
    if (type === 'Device' && acpi.namespace.has(`${path}._WDG`))
      devices.push(yield* readDevice(acpi, path, budget));
  }
  const anywhere = byGuid(devices.flatMap(spareClasses));
  return devices.map((device) => {
    const own = byGuid(device.classes);
    const classOf = (guid: string) => own.get(guid) ?? anywhere.get(guid);
    return { ...device, blocks: device.blocks.map((block) => ({ ...block, class: classOf(block.guid) })) };
  });
}

/** Unrelated vendors reuse GUIDs, so a class that describes a block of its own device describes no other. */
function spareClasses({ blocks, classes }: WmiDevice): MofClass[] {
  const used = new Set<string | undefined>(blocks.map(({ guid }) => guid));
  return classes.filter(({ guid }) => !used.has(guid));
}

/** Of the classes that share a GUID, the first is kept. */
function byGuid(classes: readonly MofClass[]): Map<string | undefined, MofClass> {
  return new Map([...classes].reverse().map((each) => [each.guid, each]));
}

function* readDevice(acpi: Acpi, path: string, budget: MofBudget): Steps<WmiDevice> {
  const errors: string[] = [];
  function* read<T>(name: string, decode: (bytes: Uint8Array) => T[]): Steps<T[]> {
    try {
      return decode(yield* evaluateBuffer(acpi, `${path}.${name}`));
    } catch (error) {
      if (!isFault(error)) throw error;
      errors.push(`${name}: ${error.message}`);
      return [];
    }
  }
  const blocks = yield* read('_WDG', (bytes) => {
    const [count, rest] = [Math.floor(bytes.length / BLOCK_SIZE), bytes.length % BLOCK_SIZE];
    if (count > MOST_BLOCKS)
      throw new AmlError('AE_BAD_DATA', `it has ${count} blocks, and the limit is ${MOST_BLOCKS}`);
    if (rest > 0) errors.push(`_WDG: it ends with ${plural(rest, 'byte')} of a block of ${BLOCK_SIZE}`);
    return decodeBlocks(acpi, path, bytes);
  });
  const queries = blocks
    .flatMap(({ kind, methods }) => (kind === 'mof' ? methods : []))
    .flatMap(({ name, role, exists }) => (role === 'query' && exists ? [name] : []));
  const classes: MofClass[][] = [];
  for (const name of new Set(queries)) classes.push(yield* read(name, (bytes) => readMof(bytes, budget)));
  return { path, blocks, classes: classes.flat(), errors };
}

/** A `WQxx` may be a plain name, or a method with or without an argument for the instance. */
function* evaluateBuffer(acpi: Acpi, path: string): Steps<Uint8Array> {
  const count = getFollowingAlias(acpi.namespace, path)?.method?.argumentCount ?? 0;
  const value = yield* evaluating(acpi, path, ...new Array<number>(count).fill(0));
  if (!(value instanceof Uint8Array)) throw wrongType('the value', 'a Buffer', value);
  return value;
}

/** Decodes the whole blocks in the result of a `_WDG`. */
export function decodeBlocks(acpi: Acpi, device: string, bytes: Uint8Array): WmiBlock[] {
  const length = Math.min(Math.floor(bytes.length / BLOCK_SIZE), MOST_BLOCKS);
  return Array.from({ length }, (_, at) => decodeBlock(acpi, device, bytes.subarray(at * BLOCK_SIZE)));
}

function decodeBlock(acpi: Acpi, device: string, bytes: Uint8Array): WmiBlock {
  const guid = readGuid(bytes, 0);
  const [notifyId = 0, , instances = 0, bits = 0] = bytes.subarray(16, BLOCK_SIZE);
  const flags = FLAGS.filter((_, bit) => (bits >> bit) & 1);
  const method = (name: string, role: WmiMethod['role'], required = false): WmiMethod => {
    const exists = /^\w{1,4}$/.test(name) && acpi.namespace.has(`${device}.${name}`);
    return { name, role, required, exists };
  };
  if (flags.includes('event')) {
    const methods = [method(`WE${hexDigits(notifyId, 2)}`, 'enable'), method('_WED', 'eventData')];
    return { device, guid, kind: 'event', flags, instances, notifyId, methods };
  }
  const objectId = bytesToText(bytes, 16, 18).replace(/\0.*/s, '');
  // ACPICA puts a name in upper case before it looks for it.
  const id = objectId.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  const collect = method(`WC${id}`, 'collect');
  if (flags.includes('methods')) {
    const methods = [method(`WM${id}`, 'call', true), collect];
    return { device, guid, kind: 'methods', flags, instances, objectId, methods };
  }
  const methods = [method(`WQ${id}`, 'query', true), method(`WS${id}`, 'set'), collect];
  return { device, guid, kind: guid === MOF_GUID ? 'mof' : 'data', flags, instances, objectId, methods };
}
