import { badArgument, checkChoice, checkKeys, checkNumber, checkObject } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { parseFormula, type Formula } from '../../core/expression-parser.js';
import { MAX_UINT32 } from '../../core/integer.js';
import { canonicalPath, parseHostPath } from '../../core/name.js';
import { checkPci, isPciSpace, spaceName } from '../../core/spaces.js';
import { STATUS_NUMBERS } from '../../core/status.js';
import { preview } from '../../interpreter/access/preview.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import { AmlPackage, type Value } from '../../namespace/data.js';
import { followAlias } from '../../namespace/namespace.js';
import { Node } from '../../namespace/node.js';
import { BufferField } from '../../namespace/objects.js';
import { OPCODES } from '../../parser/opcodes.js';
import { compute, integer } from './expression.js';
import type { Point, ObjectUse } from './run.js';
import type { Breakpoint, BreakpointRequest, DebugStop } from './types.js';
import { FrameVariables } from './variables.js';

/** What a breakpoint found at a point. */
export type Hit = Pick<DebugStop, 'use' | 'access'>;
export type Matcher = (point: Point) => Hit[];

const KEYS = {
  method: ['path'],
  statement: ['table', 'offset'],
  BreakPoint: [],
  name: ['path', 'on'],
  address: ['space', 'address', 'length', 'pci', 'on'],
  error: ['code'],
} as const;

interface ArmedBreakpoint {
  readonly breakpoint: Breakpoint;
  readonly matches: Matcher;
  readonly condition: Formula | undefined;
}

export class BreakpointSet {
  private readonly entries = new Map<number, ArmedBreakpoint>();
  private count = 0;

  constructor(private readonly kernel: Kernel) {}

  list(): Breakpoint[] {
    return [...this.entries.values()].map(({ breakpoint }) => breakpoint);
  }

  add(given: BreakpointRequest): Breakpoint {
    checkObject('a breakpoint', given);
    checkChoice('the kind of a breakpoint', given.kind, Object.keys(KEYS));
    checkKeys('the breakpoint', given, ['kind', 'condition', 'label', ...KEYS[given.kind]]);
    const request = 'path' in given ? { ...given, path: canonicalPath(given.path) } : given;
    const matches = matcherFor(this.kernel, request);
    const condition = request.condition === undefined ? undefined : parseFormula(request.condition);
    const breakpoint = Object.freeze({ ...request, id: ++this.count });
    this.entries.set(breakpoint.id, { breakpoint, matches, condition });
    return breakpoint;
  }

  remove(id: number): boolean {
    return this.entries.delete(id);
  }

  /** Finds the breakpoints that stop at a point. One whose condition fails stops too, with a warning. */
  at(point: Point): (Hit & Pick<DebugStop, 'breakpoints' | 'warnings'>) | undefined {
    let found: ReturnType<BreakpointSet['at']>;
    for (const entry of this.entries.values()) {
      const warnings: string[] = [];
      const hit = entry.matches(point).find((each) => this.holds(entry, point, each, warnings));
      if (!hit) continue;
      found = {
        ...hit,
        ...found,
        breakpoints: [...(found?.breakpoints ?? []), entry.breakpoint],
        warnings: [...(found?.warnings ?? []), ...warnings],
      };
    }
    return found;
  }

  private holds(
    { breakpoint, condition }: ArmedBreakpoint,
    point: Point,
    hit: Hit,
    warnings: string[],
  ): boolean {
    if (!condition) return true;
    const variables = new FrameVariables(this.kernel, point.frame);
    const value = (hit.use ?? hit.access)?.value;
    const look = (name: string) =>
      value !== undefined && /^value$/i.test(name) ? value : variables.look(name);
    try {
      return integer(compute(condition, { bits: variables.bits, look })) !== 0n;
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      warnings.push(
        `the condition of breakpoint ${breakpoint.label ?? breakpoint.id} failed: ${error.reason}`,
      );
      return true;
    }
  }
}

export function matcherFor(kernel: Kernel, request: BreakpointRequest): Matcher {
  const when =
    (test: (point: Point) => boolean | undefined): Matcher =>
    (point) =>
      test(point) ? [{}] : [];
  switch (request.kind) {
    case 'method': {
      const find = finder(kernel, request.path);
      return when(
        ({ statement, frame }) =>
          statement &&
          statement.previous === undefined &&
          frame.method !== undefined &&
          frame.method.node === find(),
      );
    }
    case 'statement': {
      if (typeof request.table !== 'string')
        throw badArgument('the table', 'a label such as DSDT', request.table);
      const table = request.table.toUpperCase();
      const offset = checkNumber('the offset', request.offset, MAX_UINT32);
      return when(
        ({ statement, site }) => statement && site.offset === offset && site.table.toUpperCase() === table,
      );
    }
    case 'BreakPoint':
      return when(
        ({ statement, frame }) => statement && frame.current.statement.first?.opcode === OPCODES.BreakPoint,
      );
    case 'error': {
      const { code } = request;
      if (code !== undefined && (typeof code !== 'string' || !Object.hasOwn(STATUS_NUMBERS, code)))
        throw badArgument('the code', 'a status such as AE_NOT_FOUND', code);
      return when(({ error }) => error && (code ?? error.code) === error.code);
    }
    case 'name':
      return nameMatcher(kernel, request);
    case 'address':
      return addressMatcher(request);
  }
}

function nameMatcher(kernel: Kernel, { path, on }: BreakpointRequest & { kind: 'name' }): Matcher {
  const find = finder(kernel, path);
  const wanted = direction(on);
  return ({ uses }) => {
    const node = uses.length > 0 && find();
    if (!node) return [];
    return uses
      .filter((use) => wanted(use) && touches(use, node))
      .map(({ write, value }) => ({
        use: { path: node.path, write, value: preview(kernel.interpreter.namespace, value) },
      }));
  };
}

function addressMatcher({
  space,
  address,
  length = 1,
  pci,
  on,
}: BreakpointRequest & { kind: 'address' }): Matcher {
  checkNumber('the space', space, 0xff);
  if (typeof address !== 'bigint' || address < 0n)
    checkNumber('the address', address, Number.MAX_SAFE_INTEGER);
  if (checkNumber('the length', length, Number.MAX_SAFE_INTEGER) === 0)
    throw badArgument('the length', 'at least 1', 0);
  if (pci !== undefined) {
    checkPci(pci);
    if (!isPciSpace(space))
      throw new AmlError('AE_BAD_PARAMETER', `an address in ${spaceName(space)} has no PCI function`);
  }
  const parts = Object.entries(pci ?? {}) as [keyof NonNullable<typeof pci>, number][];
  const [start, end] = [BigInt(address), BigInt(address) + BigInt(length)];
  const wanted = direction(on);
  return ({ accesses }) =>
    accesses
      .filter((access) => access.space === space && wanted(access))
      // The width of a bus transfer is that of its message, and not a range of addresses.
      .filter(({ address: at, width, request }) => at < end && at + BigInt(request ? 1 : width / 8) > start)
      .filter((access) => parts.every(([part, value]) => access.pci?.[part] === value))
      .map((access) => ({ access }));
}

function direction(on = 'write'): (use: { readonly write: boolean }) => boolean {
  checkChoice('on', on, ['read', 'write', 'access']);
  return ({ write }) => on === 'access' || write === (on === 'write');
}

/** The name is looked up each time, since it may not exist yet, or may belong to a method. */
function finder({ interpreter: { namespace } }: Kernel, path: string): () => Node | undefined {
  const name = parseHostPath(path);
  return () => {
    const node = namespace.findDeclared(namespace.root, { ...name, absolute: true });
    return node && followAlias(node);
  };
}

/** A name is also written by a store to one of its elements, or to a field of its buffer. */
function touches({ target, write }: ObjectUse, node: Node): boolean {
  if (target === node) return true;
  if (!write) return false;
  if (!(target instanceof Node)) return holds(node.object, target);
  return target.object instanceof BufferField && holds(node.object, target.object.buffer);
}

function holds(object: Value, part: Value): boolean {
  const reached = new Set<unknown>([object]);
  for (const item of reached)
    if (item instanceof AmlPackage) for (const element of item.elements) reached.add(element);
  return reached.has(part);
}
