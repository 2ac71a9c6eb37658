import { signalOf, type Cancellable } from '../../../core/cancellation.js';
import { AmlError } from '../../../core/error.js';
import { runSteps, runStepsAsync, type Steps } from '../../../core/steps.js';
import { hex } from '../../../core/text.js';
import { Turns } from '../../../core/turns.js';
import type { Acpi } from '../../../machine/acpi.js';
import { openMemory, type OpenRange } from '../../steps.js';
import { Einj, EINJ } from '../instructions/actions.js';
import { parameterBlockOf, usableEntries } from '../instructions/checks.js';
import { ActionInterpreter } from '../instructions/interpreter.js';
import {
  BLOCK,
  ERROR_TYPES,
  InjectionStatus,
  statusShift,
  typeName,
  VENDOR_TYPE,
  VERSION_2,
  type ErrorTypeName,
} from './protocol.js';
import { encodeRequest, type InjectionRequest } from './request.js';
import { runTriggerTable } from './trigger.js';

/** How long the firmware may stay busy, in milliseconds. The value is Linux's. */
const TIMEOUT = 1000;

/** Maps the EINJ's registers and its parameter block. `close` releases them. */
export function openInjector(acpi: Acpi): Injector {
  return runSteps(open(acpi));
}

export async function openInjectorAsync(acpi: Acpi, options: Cancellable = {}): Promise<Injector> {
  return runStepsAsync(open(acpi), signalOf(options));
}

function* open(acpi: Acpi): Steps<Injector> {
  const entries = usableEntries(acpi, EINJ);
  const address = parameterBlockOf(entries);
  const actions = yield* ActionInterpreter.open(acpi, EINJ, entries, TIMEOUT);
  try {
    const block =
      address === undefined ? undefined : yield* openMemory(acpi, { address, length: BLOCK.size });
    return new Injector(acpi, actions, block, statusShift(entries));
  } catch (error) {
    actions.close();
    throw error;
  }
}

/** Asks the firmware to inject hardware errors, through the EINJ. */
export class Injector {
  /** Whether a request can name a processor, an address or a PCIe function. */
  readonly takesTargets: boolean;
  readonly #acpi: Acpi;
  readonly #actions: ActionInterpreter;
  readonly #block: OpenRange | undefined;
  readonly #statusShift: bigint;
  readonly #turns = new Turns('the EINJ');

  /** @internal */
  constructor(acpi: Acpi, actions: ActionInterpreter, block: OpenRange | undefined, shift: bigint) {
    this.takesTargets = block !== undefined;
    this.#acpi = acpi;
    this.#actions = actions;
    this.#block = block;
    this.#statusShift = shift;
  }

  /** The standard error types that the firmware offers. */
  types(): ErrorTypeName[] {
    return this.#turns.run(this.#types());
  }

  async typesAsync(options: Cancellable = {}): Promise<ErrorTypeName[]> {
    return this.#turns.runAsync(this.#types(), signalOf(options));
  }

  /** The offered types as the firmware's bit mask, including the vendor bit and bits that have no name. */
  typeBits(): number {
    return this.#turns.run(this.#typeBits());
  }

  async typeBitsAsync(options: Cancellable = {}): Promise<number> {
    return this.#turns.runAsync(this.#typeBits(), signalOf(options));
  }

  /** Injects one error. `triggered` says whether any instruction of a trigger table ran. */
  inject(request: InjectionRequest): { triggered: boolean } {
    return this.#turns.run(this.#inject(request));
  }

  async injectAsync(request: InjectionRequest, options: Cancellable = {}): Promise<{ triggered: boolean }> {
    return this.#turns.runAsync(this.#inject(request), signalOf(options));
  }

  close(): void {
    try {
      this.#block?.close();
    } finally {
      this.#actions.close();
    }
  }

  *#types(): Steps<ErrorTypeName[]> {
    const offered = yield* this.#typeBits();
    return ERROR_TYPES.filter((_, bit) => (offered >>> bit) & 1);
  }

  *#typeBits(): Steps<number> {
    this.#actions.begin();
    return Number(BigInt.asUintN(32, yield* this.#actions.run(Einj.GetErrorTypes)));
  }

  *#inject(request: InjectionRequest): Steps<{ triggered: boolean }> {
    const fields = encodeRequest(request);
    const name = typeName(fields.type) ?? `type ${hex(fields.type)}`;
    if (fields.type === VERSION_2)
      throw new AmlError(
        'AE_SUPPORT',
        `${name} is no error type: it announces EINJ version 2, which is not supported`,
      );
    if (fields.flags !== 0 && !this.takesTargets)
      throw new AmlError('AE_SUPPORT', 'the EINJ takes no target: it lacks "set error type with address"');
    if (fields.type < VENDOR_TYPE && ((yield* this.#typeBits()) & fields.type) === 0) {
      const offered = (yield* this.#types()).join(', ') || 'none';
      throw new AmlError('AE_SUPPORT', `the EINJ does not offer ${name}; it offers ${offered}`);
    }
    const actions = this.#actions;
    actions.begin();
    yield* actions.runOptional(Einj.Begin);
    yield* this.#setType(fields);
    yield* actions.run(Einj.Execute);
    yield* actions.poll(Einj.CheckBusy, 1n);
    // The firmware is no longer busy, so the end action must run even if a later step fails.
    try {
      this.#checkStatus(name, yield* actions.run(Einj.GetStatus));
      const table = yield* actions.run(Einj.GetTriggerTable);
      return { triggered: fields.trigger && (yield* runTriggerTable(this.#acpi, table, TIMEOUT)) };
    } finally {
      yield* actions.runOptional(Einj.End);
    }
  }

  *#setType(fields: ReturnType<typeof encodeRequest>): Steps<void> {
    const block = this.#block;
    if (!block) {
      yield* this.#actions.run(Einj.SetErrorType, BigInt(fields.type));
      return;
    }
    for (const key of ['type', 'flags', 'apicId'] as const) yield* block.write(BLOCK[key], 32, fields[key]);
    for (const key of ['address', 'addressMask'] as const) yield* block.write(BLOCK[key], 64, fields[key]);
    yield* block.write(BLOCK.pcie, 32, fields.pcie);
  }

  #checkStatus(name: string, result: bigint): void {
    if (result === 0n) return;
    const status = Number(result >> this.#statusShift);
    const invalid = status === InjectionStatus.InvalidAccess;
    throw new AmlError(
      invalid ? 'AE_ACCESS' : 'AE_IO_ERROR',
      `injecting ${name} failed: the firmware reports ${invalid ? 'an invalid access' : 'a failure'} (EINJ status ${status})`,
    );
  }
}
