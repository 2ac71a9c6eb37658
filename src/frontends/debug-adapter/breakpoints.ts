import type { DebugProtocol } from '@vscode/debugprotocol';
import type { BreakpointRequest, DebugStop } from '../../index.js';
import { messageOf } from './arguments.js';
import type { SendEvent, Debuggee } from './debuggee.js';

/** Where a breakpoint goes in one machine, and what the editor is told about it. */
export type PlacedBreakpoint = {
  readonly requests: readonly BreakpointRequest[];
} & Partial<DebugProtocol.Breakpoint>;

/** Places one of the editor's breakpoints, or throws the reason why it cannot be placed. */
export type BreakpointPlacer = (target: Debuggee) => PlacedBreakpoint;

interface EditorBreakpoint {
  /** A default has none, since the editor does not know of it. */
  readonly id?: number;
  readonly place: BreakpointPlacer;
  /** Its IDs in the debugger, once it has been placed. */
  placed?: readonly number[] | undefined;
}

/** The editor's breakpoints. They may come before the launch, and they outlive a restart. */
export class EditorBreakpoints {
  /** The editor replaces a whole group at a time: those of one source, or of one other kind. */
  readonly #groups = new Map<string, EditorBreakpoint[]>();
  #target: Debuggee | undefined;
  #lastId = 0;

  constructor(private readonly send: SendEvent) {}

  /** Gives a group a breakpoint that holds until the editor replaces the group. */
  setDefault(group: string, place: BreakpointPlacer): void {
    this.#groups.set(group, [{ place }]);
  }

  replace(group: string, places: readonly BreakpointPlacer[]): DebugProtocol.Breakpoint[] {
    for (const { placed } of this.#groups.get(group) ?? [])
      for (const id of placed ?? []) this.#target?.debug.removeBreakpoint(id);
    const entries = places.map((place) => ({ id: ++this.#lastId, place }));
    this.#groups.set(group, entries);
    return entries.map((entry) => this.#place(entry));
  }

  attach(target: Debuggee): void {
    this.#target = target;
    for (const entry of this.#entries()) this.#announce(this.#place(entry));
    // A breakpoint may have been waiting for a table that AML loads.
    target.acpi.tables.onChange(({ kind }) => {
      if (kind === 'uninstall' || kind === 'unload' || target !== this.#target) return;
      const waiting = this.#entries().filter(({ placed }) => placed === undefined);
      for (const result of waiting.map((entry) => this.#place(entry)))
        if (result.verified) this.#announce(result);
    });
  }

  idsHit({ breakpoints }: DebugStop): number[] {
    return this.#entries()
      .filter(({ placed }) => breakpoints.some(({ id }) => placed?.includes(id)))
      .flatMap(({ id }) => id ?? []);
  }

  #entries(): EditorBreakpoint[] {
    return [...this.#groups.values()].flat();
  }

  #announce(breakpoint: DebugProtocol.Breakpoint): void {
    if (breakpoint.id !== undefined) this.send('breakpoint', { reason: 'changed', breakpoint });
  }

  #place(entry: EditorBreakpoint): DebugProtocol.Breakpoint {
    const [target, id] = [this.#target, entry.id];
    entry.placed = undefined;
    if (!target) return { id, verified: false, reason: 'pending', message: 'no machine is launched yet' };
    if (target.launch.noDebug) return { id, verified: false, message: 'this run is without debugging' };
    try {
      const { requests, ...shown } = entry.place(target);
      entry.placed = requests.map((request) => target.debug.addBreakpoint(request).id);
      return { id, verified: true, ...shown };
    } catch (error) {
      return { id, verified: false, reason: 'failed', message: messageOf(error) };
    }
  }
}
