import type { AmlError } from '../../core/error.js';
import type { Limits } from '../../core/limits.js';
import type { PhysicalMemory, RemoteMemory } from '../../hardware/physical-memory.js';
import type { HardwareFill } from '../../hardware/simulated.js';
import type { DialectName } from '../../interpreter/dialect.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import type { KnownState } from '../../hardware/saved/known-state.js';
import type { TableOverride } from '../../tables/admission.js';

export interface FatalEvent {
  readonly type: number;
  readonly code: number;
  readonly argument: bigint;
}

/** A `Sleep` or `Stall` that is about to start. */
export interface Delay {
  readonly kind: 'sleep' | 'stall';
  readonly microseconds: number;
}

export type DelayListener = (delay: Delay) => unknown;
export type DebugListener = (value: AmlValue | undefined) => unknown;
/** Return `'resume'` to go on after the failed term, which then has no value. */
export type ExceptionListener = (error: AmlError) => unknown;
export type FatalListener = (fatal: FatalEvent) => unknown;

/** The options that shape the machine itself. */
export interface EngineOptions {
  /** What unwritten simulated hardware reads as. Default 0. */
  readonly fill?: HardwareFill;
  /** What was saved from the real machine. It is in the simulated hardware before the first table loads. */
  readonly state?: KnownState;
  /** The host's physical memory. It serves SystemMemory regions, and holds the tables that `discover` finds. */
  readonly memory?: PhysicalMemory | RemoteMemory;
  /** With `false`, a space has no handler until the host installs one. Default `true`. */
  readonly simulate?: boolean;
  /** Whose behaviour to follow where interpreters differ. Default `'acpica'`, as under Linux. */
  readonly dialect?: DialectName;
  /** Chooses values for unknown settings so that the tables fit together, and lets polled registers answer. */
  readonly guess?: boolean;
  /** Turns slack mode off. Default `false`. */
  readonly strict?: boolean;
  /** Makes `evaluate` give the results of predefined names as Linux hands them to its drivers. Default `false`. */
  readonly repair?: boolean;
  /** `'deferred'` runs module-level `If` and `While` after a table's declarations, as old kernels did. */
  readonly moduleLevelCode?: 'in-place' | 'deferred';
  /** With an ECDT, runs the embedded controller's `_REG` before any `_INI`, as old kernels did. Default `false`. */
  readonly earlyEcReg?: boolean;
  /** Gives a region its simulated handler only from the time that Linux has one. Default `false`. */
  readonly linuxHandlers?: boolean;
  /** What `_OSI` answers true to. Default `DEFAULT_OSI`. */
  readonly osi?: readonly string[] | ReadonlySet<string>;
  /** With `'real'`, `Sleep`, `Stall`, timeouts and `Timer` use real time. Default `'virtual'`. */
  readonly clock?: 'virtual' | 'real';
  readonly limits?: Partial<Limits>;
  /** Boots every table of a dump in the order in which it is printed. Default `false`. */
  readonly keepOrder?: boolean;
  /** Makes boot also load the tables of a dump that AML would load. Default `false`. */
  readonly loadDynamic?: boolean;
  /** Makes `Load` and `LoadTable` give a table handle, as before ACPI 6.4. Default `false`. */
  readonly loadHandle?: boolean;
  /** What AML does after `Fatal`. The default is the dialect's. */
  readonly fatal?: 'abort' | 'continue';
  /** This is called before each table is installed, including a table that `Load` installs. */
  readonly overrideTable?: TableOverride;
}
