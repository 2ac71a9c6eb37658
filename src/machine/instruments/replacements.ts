import { NameEntry } from '../../analysis/names.js';
import type { ReplacedMethod } from '../../analysis/program.js';
import { ARGUMENT_COUNT_MASK, StatementReader } from '../../analysis/statements.js';
import { flatten } from '../../analysis/visit.js';
import { badArgument, isBytes } from '../../core/arguments.js';
import { textToBytes } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { canonicalPath } from '../../core/name.js';
import { lastName } from '../../core/paths.js';
import { plural } from '../../core/text.js';
import type { Kernel } from '../kernel/kernel.js';
import { describeType } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { Method } from '../../namespace/objects.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { HEADER_SIZE } from '../../tables/layouts/header.js';
import { readTables, type InputTable } from '../../tables/files/input.js';
import type { Mocks } from './mocks.js';

/** A patch is installed under a signature of its own, so that no boot loads it and the SSDTs keep their labels. */
const SIGNATURE = 'PTCH';
const CHECKSUM_OFFSET = 9;

interface Replacement extends ReplacedMethod {
  /** One function for each node that got the body. A table that loads again declares a new node. */
  readonly undo: (() => void)[];
}

/** Gives methods the code of other tables. A method keeps its node, so its names resolve as before. */
export class Replacements {
  /** It is replaced, never edited. */
  active: readonly Replacement[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly mocks: Mocks,
  ) {}

  add(written: string, table: Uint8Array): () => void {
    const { interpreter, tables, initialized } = this.kernel;
    // Until the boot has ended, a table may still declare the method.
    const node = initialized ? this.kernel.resolve(written) : interpreter.namespace.lookUp(written);
    const path = node?.path ?? canonicalPath(written);
    const { bytes, map } = this.readPatch(table);
    const declaration = findMethodIn(bytes, path);
    const flags = declaration.immediate(1);
    const fault = node && findMismatch(node, flags);
    if (fault) throw fault;

    const source = { label: tables.installAtRunTime(bytes, map).label, bytes, map };
    const body = { source, offset: declaration.offset, start: declaration.listStart, end: declaration.end };
    const replacement: Replacement = { path, flags, body, undo: [] };
    this.activate([...this.active, replacement]);
    if (node) this.apply(replacement, node);
    interpreter.onMethodDeclared ??= (declared) => this.applyAll(declared);
    return () => {
      this.activate(this.active.filter((other) => other !== replacement));
      for (const undo of replacement.undo) undo();
    };
  }

  /** Takes over the replacements of a machine whose tables, the patches among them, have been copied. */
  copyFrom(other: Replacements): void {
    this.activate(other.active.map((replacement) => ({ ...replacement, undo: [] })));
    if (this.active.length > 0) this.kernel.interpreter.onMethodDeclared ??= (node) => this.applyAll(node);
  }

  reportUnmatched(): void {
    for (const { path } of this.active) {
      if (this.kernel.nodeAt(path)) continue;
      this.kernel.diagnostics.reportMissing(path, `the replacement of ${path} matches no method`);
    }
  }

  save(): () => void {
    const { active } = this;
    return () => this.activate(active);
  }

  private activate(replacements: readonly Replacement[]): void {
    this.active = this.kernel.replaced = replacements;
  }

  private applyAll(node: Node): void {
    if (node.owner.temporary) return;
    for (const replacement of this.active) {
      if (replacement.path !== node.path) continue;
      const fault = findMismatch(node, replacement.flags);
      if (fault) this.kernel.diagnostics.report(fault, 'the method was not replaced');
      else this.apply(replacement, node);
    }
  }

  private apply({ flags, body, undo }: Replacement, node: Node): void {
    undo.push(this.mocks.cover(node, new Method(node, flags, body)));
  }

  private readPatch(table: Uint8Array): InputTable {
    if (!isBytes(table)) throw badArgument('the patch', 'the bytes of a compiled table', table);
    const [only, ...others] = readTables(table, this.kernel.limits, this.kernel.diagnostics.report);
    if (!only || others.length > 0)
      throw new AmlError('AE_BAD_PARAMETER', `the patch must be one table, not ${others.length + 1}`);
    const bytes = new Uint8Array(only.bytes);
    const sum = () => bytes.subarray(0, SIGNATURE.length).reduce((total, byte) => total + byte);
    const before = sum();
    bytes.set(textToBytes(SIGNATURE));
    bytes[CHECKSUM_OFFSET] = (bytes[CHECKSUM_OFFSET] ?? 0) + before - sum();
    return { ...only, bytes };
  }
}

/** Finds the method at `path`, or else the only one with its name. */
export function findMethodIn(bytes: Uint8Array, path: string): Term {
  const scope = new NameEntry({ get: () => undefined });
  const code = { bytes, start: HEADER_SIZE, end: bytes.length, scope };
  const named = flatten(new StatementReader().read(code, { methods: false })).filter(
    ({ root, inner }) => root.opcode === OPCODES.Method && inner.name === lastName(path),
  );
  const exact = named.filter(({ inner }) => inner.path === path);
  const [found, ...others] = exact.length > 0 ? exact : named;
  if (found && others.length === 0) return found.root;
  const reason = found
    ? `the patch has ${others.length + 1} methods that could replace ${path}; keep one`
    : `the patch declares no method ${lastName(path)}`;
  throw new AmlError(found ? 'AE_BAD_PARAMETER' : 'AE_NOT_FOUND', reason);
}

/** AML does not mark where a call's arguments end, so another count would make the callers unreadable. */
function findMismatch({ object, path }: Node, flags: number): AmlError | undefined {
  if (!(object instanceof Method))
    return new AmlError('AE_TYPE', `${path} is ${describeType(object)}, not a method`, { path });
  const count = flags & ARGUMENT_COUNT_MASK;
  if (count === object.argumentCount) return undefined;
  const reason = `${path} takes ${plural(object.argumentCount, 'argument')}, but its replacement takes ${count}`;
  return new AmlError('AE_BAD_PARAMETER', reason, { path });
}
