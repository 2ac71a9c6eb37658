import { canonicalPath } from '../../../core/name.js';
import { AmlError, type Acpi, type AmlArgument } from '../../../index.js';
import { printWarning, type Output } from '../../text/output.js';
import type { Reading } from '../../../testing/behaviour.js';
import { HardwareScripts } from '../../../testing/scripts.js';
import type { MachineFlags } from './flags.js';
import { readMethod } from './files.js';

/** What the user puts in the place of an object or table. `given` is the values as typed, or the file. */
export type Change = { readonly target: string; readonly given: string } & (
  | { readonly kind: 'mock'; readonly value: AmlArgument }
  | { readonly kind: 'script'; readonly values: readonly AmlArgument[] }
  | { readonly kind: 'replace' }
);

/** One machine's mocks, scripts and replacements. A target has one at most, and a later one takes its place. */
export class Changes {
  readonly #active = new Map<string, { readonly change: Change; readonly undo?: () => void }>();
  readonly #scripts: HardwareScripts;

  constructor(
    private readonly acpi: Acpi,
    private readonly options: MachineFlags,
    private readonly out: Output,
  ) {
    this.#scripts = new HardwareScripts(acpi);
  }

  list(): Change[] {
    return Array.from(this.#active.values(), ({ change }) => change);
  }

  /** `names` is the machine whose names a replacement is compiled against. It differs before the boot. */
  apply(change: Change, names = this.acpi): void {
    const node = names.namespace.get(change.target);
    const target = node?.target ?? canonicalPath(change.target);
    // The earlier change goes only once this one has worked.
    const undo = this.#install({ ...change, target }, names);
    if (!node && change.kind === 'mock')
      printWarning(this.out, `${target} did not exist, so the mock adds it`);
    this.remove(target);
    this.#active.set(target, { change: { ...change, target }, undo });
  }

  /** Notes a table's replacement, which only another boot can undo. */
  note(change: Change): void {
    this.#active.set(change.target, { change });
  }

  remove(target: string): void {
    this.#active.get(target)?.undo?.();
    this.#active.delete(target);
  }

  #install(change: Change, names: Acpi): () => void {
    const { acpi } = this;
    const { target } = change;
    if (change.kind === 'mock') return acpi.mock(target, change.value);
    const node = names.namespace.get(target);
    if (!node) throw new AmlError('AE_NOT_FOUND', `${target} does not exist`, { path: target });
    if (change.kind === 'replace') {
      if (!node.method) throw new AmlError('AE_TYPE', `${target} is not a method: its type is ${node.type}`);
      return acpi.replaceMethod(target, readMethod(names, target, change.given, this.options, this.out));
    }
    // A field's script checks its values itself.
    if (node.field) return this.#scripts.add(target, change.values as Reading);
    const rest = [...change.values];
    return acpi.mock(target, () => (rest.length > 1 ? rest.shift() : rest[0]));
  }
}
