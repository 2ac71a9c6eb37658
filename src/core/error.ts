import type { SourceLine, SourceMap } from './source-map.js';
import { STATUS_NUMBERS, type StatusCode } from './status.js';
import { hex, printable } from './text.js';
import type { AmlValue } from './values.js';

/** One level of the AML call chain. */
export interface CallSite {
  /** The running method, or the open scope for code outside any method. */
  readonly path: string;
  /** The table that holds the code, such as `DSDT` or `SSDT2`. */
  readonly table: string;
  /** Where the running statement starts, in bytes from the start of the table. */
  readonly offset: number;
  /** Where the user wrote that statement, if the table's source is known. */
  readonly source?: SourceLine;
}

/** An argument or a local, as it was when an error arose. */
export interface FrameVariable {
  /** Such as `Arg0` or `Local3`. */
  readonly name: string;
  /** A copy. A field is given by its path, and is not read. */
  readonly value: AmlValue | undefined;
  /** Set when the value was so large that only its start was copied. */
  readonly truncated?: true;
}

/** Reports any failure, whether of the firmware, of the host's handlers (see `cause`) or of the input. */
export class AmlError extends Error {
  override readonly name = 'AmlError';
  /** ACPICA's name for the failure. */
  readonly code: StatusCode;
  /** The message without the code and the place. */
  declare readonly reason: string;
  /** The object at fault, where there is one. For a name that does not exist, it is the path that was sought. */
  declare readonly path?: string;
  /** The AML call chain, innermost call first. It is empty when no AML was running. */
  callChain: readonly CallSite[] = [];
  /** The arguments and the set locals of each entry of `callChain`, up to the innermost 16. */
  declare variables: readonly (readonly FrameVariable[])[];

  constructor(code: StatusCode, reason: string, options?: { cause?: unknown; path?: string | undefined }) {
    super(`${code}: ${reason}`, options);
    this.code = code;
    if (options?.path !== undefined) this.path = options.path;
    Object.defineProperty(this, 'reason', { value: reason, writable: true, configurable: true });
    // They are not enumerable, since `JSON.stringify` would throw on the integers among them.
    Object.defineProperty(this, 'variables', { value: [], writable: true, configurable: true });
  }

  /** ACPICA's number for `code`. */
  get status(): number {
    return STATUS_NUMBERS[this.code];
  }
}

/** Adds the outer levels of the call chain. The innermost level also goes into the message. */
export function locate(error: AmlError, callChain: readonly CallSite[]): void {
  const [site] = callChain;
  // Node writes out `stack` when it is first read, so it will show the longer message. Reading it here is slow.
  if (site && error.callChain.length === 0) error.message += ` (in ${site.path} at ${formatSite(site)})`;
  error.callChain = [...error.callChain, ...callChain];
}

const remarks = new WeakMap<AmlError, string>();

/** Adds a clause to the end of the message. */
export function addRemark(error: AmlError, remark: string): void {
  error.message += `; ${remark}`;
  remarks.set(error, `${remarks.get(error) ?? ''}; ${remark}`);
}

export function reasonWithRemarks(error: AmlError): string {
  return error.reason + (remarks.get(error) ?? '');
}

const culprits = new WeakMap<AmlError, string>();

/**
 * Wraps whatever the host's own code threw, so that callers see one kind of error.
 * `served` is the path of the object that the host was answering for.
 */
export function hostFailure(who: string, cause: unknown, served?: string): AmlError {
  const code = cause instanceof AmlError ? cause.code : 'AE_ERROR';
  // When a handler re-enters itself, the reason names it already.
  const isNamed = cause instanceof AmlError && culprits.get(cause) === who;
  const reason = (isNamed ? '' : `${who} failed: `) + describeCause(cause);
  const path = (cause instanceof AmlError ? cause.path : undefined) ?? served;
  const error = new AmlError(code, reason, { cause, path });
  culprits.set(error, who);
  return error;
}

function describeCause(cause: unknown): string {
  if (cause instanceof AmlError) return cause.reason;
  // An error from another realm, as from Node's own modules under Jest, is no `instanceof Error`.
  const message = typeof cause === 'object' && cause !== null && 'message' in cause ? cause.message : cause;
  return typeof message === 'string' ? printable(message) : `it threw a value of type ${typeof cause}`;
}

/** Calls the host's own code. */
export function callHost<T>(who: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw hostFailure(who, error);
  }
}

/** Gives `undefined` if `action` fails with an `AmlError`. Any other error passes through. */
export function unlessAmlError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof AmlError) return undefined;
    throw error;
  }
}

/** A fault that was recorded without stopping execution. */
export interface Diagnostic {
  readonly code: StatusCode;
  readonly message: string;
  /** The object at fault, as in `AmlError`. */
  readonly path?: string;
  /** The AML call chain, innermost call first. It is empty when no AML was running. */
  readonly callChain: readonly CallSite[];
  readonly phase: Phase;
  /** The fields that the fault hinges on and whose real values are unknown. The real machine may not have it. */
  readonly dependsOn?: readonly string[];
}

/** Records a fault and goes on. `consequence` says what was done about it, such as "statement skipped". */
export type FaultReporter = (error: AmlError, consequence?: string) => void;

export const STATEMENT_SKIPPED = 'statement skipped';

/** The stage of the machine's life: reading its tables, loading them, initialising its devices, and all after that. */
export type Phase = 'install' | 'load' | 'initialize' | 'run';

/** Makes the site of the statement at `offset` in a table. */
export function siteIn(
  { label, map }: { readonly label: string; readonly map?: SourceMap | undefined },
  path: string,
  offset: number,
): CallSite {
  const source = map?.lineAt(offset);
  return source ? { path, table: label, offset, source } : { path, table: label, offset };
}

/** Gives a place for people: `ec.asl:12` where the source is known, and else `DSDT+0x1A2`. */
export function formatSite(site: Omit<CallSite, 'path'>): string {
  return site.source ? `${printable(site.source.file)}:${site.source.line}` : siteKey(site);
}

/** Gives a place such as `DSDT+0x1A2`. Unlike a line, it tells any two statements apart. */
export function siteKey({ table, offset }: Pick<CallSite, 'table' | 'offset'>): string {
  return `${table}+${hex(offset)}`;
}
