import { badArgument, checkChoice, checkFunction, checkKeys, checkUint64 } from '../core/arguments.js';
import { hex, plural } from '../core/text.js';
import { formatAccess } from '../events/regions/format-access.js';
import { carriesRequests } from '../hardware/requests.js';
import { AmlError, Space, type Access, type Acpi, type PciAddress, type RegisterLocation } from '../index.js';
import { checkSpace } from '../facade/regions-view.js';

type Integer = number | bigint;

/** What a register reads as: always the same, one after another (the last stays), or what a function gives. */
export type Reading = Integer | readonly Integer[] | (() => Integer);

export interface Behaviour {
  /** Without it, reads give what the hardware holds. */
  readonly read?: Reading;
  /** Called with the field's or register's new value, after each write to it. */
  readonly onWrite?: (value: bigint) => unknown;
}

/** A field's path, or a register. */
export type ScriptTarget = string | Omit<RegisterLocation, 'scope'>;

/** Some bits of an address space, and what they do. */
interface Script {
  readonly field: string | undefined;
  /** Whether an access is in the same space, and on the same device. */
  readonly shares: (access: Access) => boolean;
  readonly firstBit: bigint;
  readonly bitLength: bigint;
  readonly next: (() => bigint) | undefined;
  readonly onWrite: Behaviour['onWrite'];
  /** Kept for the further accesses of a field that takes several. */
  reading: bigint | undefined;
  /** Whether only a neighbour has seen `reading` so far, so that the field's own next read gets it too. */
  peeked: boolean;
  written: bigint;
}

/** Lays scripted bits over whatever hardware an instance has. */
export class HardwareScripts {
  /** Whether an access that no script covers fails. */
  strict = false;
  private scripts: readonly Script[] = [];
  /** Paths of the fields that are served whole, since they have no bits at an address. */
  private readonly whole = new Set<{ readonly path: string }>();
  private stop: (() => void) | undefined = undefined;

  constructor(private readonly acpi: Acpi) {}

  add(target: ScriptTarget, given: Reading | Behaviour): () => void {
    const behaviour = toBehaviour(given);
    const place = typeof target === 'string' ? this.locateField(target) : locateRegister(target);
    const name = place.field ?? 'the register';
    const next = behaviour.read === undefined ? undefined : toSource(behaviour.read, name, place.bitLength);
    this.listen();
    if (!place.shares) return this.serveWhole(name, next, behaviour);
    const script = {
      ...place,
      shares: place.shares,
      next,
      onWrite: behaviour.onWrite,
      reading: undefined,
      peeked: false,
      written: 0n,
    };
    this.scripts = [...this.scripts, script];
    return () => {
      this.scripts = this.scripts.filter((other) => other !== script);
    };
  }

  listen(): void {
    this.stop ??= this.acpi.hardware.intercept((access) => this.serve(access));
  }

  clear(): void {
    this.stop?.();
    this.stop = undefined;
    this.strict = false;
    this.scripts = [];
    this.whole.clear();
  }

  private serve(access: Access): bigint | undefined {
    const scripts = this.scripts.filter((script) => overlaps(script, access));
    if (this.strict && !scripts.some((script) => isMeant(script, access)) && !this.isWhole(access.field)) {
      throw new AmlError('AE_ACCESS', `the test did not provide for this access: ${formatAccess(access)}`);
    }
    let { value } = access;
    for (const script of scripts) {
      if (!access.write) value = overlay(script, access, value);
      else if (isMeant(script, access)) noteWrite(script, access);
    }
    return value;
  }

  private isWhole(field: string | undefined): boolean {
    return [...this.whole].some(({ path }) => path === field);
  }

  private serveWhole(path: string, next: Script['next'], { onWrite }: Behaviour): () => void {
    const entry = { path };
    let held = 0n;
    const write = (value: unknown) => onWrite?.((held = asInteger(value)));
    const undo =
      (next ?? onWrite) ? this.acpi.mock(path, next ?? (() => held), { onWrite: write }) : undefined;
    this.whole.add(entry);
    return () => {
      undo?.();
      this.whole.delete(entry);
    };
  }

  private locateField(path: string) {
    const { namespace } = this.acpi;
    const named = namespace.get(path);
    const node = named?.target === undefined ? named : namespace.get(named.target);
    if (!node) throw new AmlError('AE_NOT_FOUND', `${path} cannot be scripted: it does not exist`);
    const { field } = node;
    if (!field)
      throw new AmlError(
        'AE_TYPE',
        `${node.path} is no field but has the type ${node.type}; mock it instead`,
      );
    const region = field.region === undefined ? undefined : namespace.get(field.region)?.region;
    const bits = {
      field: node.path,
      firstBit: (region?.address ?? 0n) * 8n + BigInt(field.bitOffset),
      bitLength: BigInt(field.bitLength),
    };
    if (!region || field.bank || carriesRequests(region.space)) return { ...bits, shares: undefined };
    const shares = (access: Access) =>
      access.pci ? access.region === field.region : access.space === region.space;
    return { ...bits, shares };
  }
}

function locateRegister(target: Exclude<ScriptTarget, string>) {
  checkKeys('the register', target, ['space', 'address', 'width', 'pci']);
  const space = checkSpace(target.space);
  const pci = { segment: 0, bus: 0, device: 0, function: 0, ...target.pci };
  const inPci = space === Space.PCI_Config || space === Space.PciBarTarget;
  const isFunction = (other?: PciAddress) =>
    Object.entries(pci).every(([key, value]) => other?.[key as keyof PciAddress] === value);
  return {
    field: undefined,
    shares: (access: Access) => access.space === space && (!inPci || isFunction(access.pci)),
    firstBit: checkUint64('the address', target.address) * 8n,
    bitLength: BigInt(checkChoice('the width', target.width ?? 8, [8, 16, 32, 64])),
  };
}

function toBehaviour(given: Reading | Behaviour): Behaviour {
  if (typeof given !== 'object' || Array.isArray(given)) return { read: given as Reading };
  checkKeys('the script', given, ['read', 'onWrite']);
  const behaviour = given as Behaviour;
  if (behaviour.onWrite !== undefined) checkFunction('onWrite', behaviour.onWrite);
  return behaviour;
}

function toSource(reading: Reading, name: string, bitLength: bigint): () => bigint {
  const fit = (given: unknown) => {
    const value = typeof given === 'bigint' && given >= 0n ? given : checkUint64(`a value of ${name}`, given);
    if (value >> bitLength === 0n) return value;
    throw new AmlError('AE_BAD_VALUE', `${name} has ${plural(bitLength, 'bit')}, too few for ${hex(value)}`);
  };
  if (typeof reading === 'function') return () => fit(reading());
  const values = [reading].flat().map(fit);
  const last = values.at(-1);
  if (last === undefined) throw badArgument(`the values of ${name}`, 'at least one', reading);
  return () => values.shift() ?? last;
}

function asInteger(value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  const bytes =
    typeof value === 'string' ? Array.from(value, (c) => c.charCodeAt(0)) : [...(value as Uint8Array)];
  return bytes.reduceRight((total, byte) => (total << 8n) | BigInt(byte), 0n);
}

function overlaps({ shares, firstBit, bitLength }: Script, access: Access): boolean {
  const start = access.address * 8n;
  return shares(access) && start < firstBit + bitLength && firstBit < start + BigInt(access.width);
}

/** An access for a neighbour in the same byte sees a field's bits, but is not meant for the field. */
function isMeant({ field }: Script, access: Access): boolean {
  return field === undefined || field === access.field;
}

function overlay(script: Script, access: Access, value: bigint): bigint {
  if (!script.next) return value;
  const shift = script.firstBit - access.address * 8n;
  const startsRead = isMeant(script, access) && shift >= 0n;
  const reading = startsRead && !script.peeked ? script.next() : (script.reading ?? script.next());
  script.peeked = !startsRead && (script.peeked || script.reading === undefined);
  script.reading = reading;
  const mask = BigInt.asUintN(access.width, ((1n << script.bitLength) - 1n) << shift);
  return (value & ~mask) | ((reading << shift) & mask);
}

function noteWrite(script: Script, { address, width, value }: Access): void {
  const shift = address * 8n - script.firstBit;
  const mask = ((1n << BigInt(width)) - 1n) << shift;
  script.written = BigInt.asUintN(Number(script.bitLength), (script.written & ~mask) | (value << shift));
  if (script.field === undefined || shift + BigInt(width) >= script.bitLength)
    script.onWrite?.(script.written);
}
