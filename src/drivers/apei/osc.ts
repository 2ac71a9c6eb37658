import { describeGiven, isBytes } from '../../core/arguments.js';
import { readUint } from '../../core/bytes.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { encodeUuid } from '../../core/identifiers.js';
import { runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { evaluating } from '../steps.js';
import { checkSize, namesOfBits } from './values.js';

const OSC = '\\_SB._OSC';
const APEI_UUID = 'ed855e0c-6c90-47bf-a62a-26de0fc5ad5c';
/** These three dwords are the ones that Linux sends: the query flag, APEI support, and no control bits. */
const CAPABILITIES = [1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];
const REFUSALS = { 1: 'failure', 2: 'unrecognised UUID', 3: 'unrecognised revision' };
/** The status bits that mean a refusal. Bit 4, "capabilities masked", is not one of them. */
const REFUSAL_BITS = 0b1110;

export interface OscAnswer {
  readonly status: 'accepted' | 'refused' | 'absent';
  /** Why the firmware refused. */
  readonly reasons: readonly string[];
}

/** Tells the firmware that the OS supports APEI, through `\_SB._OSC` (ACPI 6.5, 6.2.11). */
export function announceApei(acpi: Acpi): OscAnswer {
  return runSteps(announcing(acpi));
}

export async function announceApeiAsync(acpi: Acpi, options: Cancellable = {}): Promise<OscAnswer> {
  return runStepsAsync(announcing(acpi), signalOf(options));
}

export function* announcing(acpi: Acpi): Steps<OscAnswer> {
  checkAcpi(acpi);
  if (!acpi.namespace.has(OSC)) return { status: 'absent', reasons: [] };
  const result = yield* evaluating(
    acpi,
    OSC,
    encodeUuid(APEI_UUID),
    1,
    CAPABILITIES.length / 4,
    Uint8Array.from(CAPABILITIES),
  );
  if (!isBytes(result)) {
    const given =
      result === undefined ? 'nothing' : typeof result === 'bigint' ? 'an integer' : describeGiven(result);
    throw new AmlError('AE_TYPE', `${OSC} must return a buffer, but returned ${given}`, { path: OSC });
  }
  checkSize(`the result of ${OSC}`, result, CAPABILITIES.length);
  const reasons = namesOfBits(readUint(result, 0, 4) & REFUSAL_BITS, REFUSALS);
  return { status: reasons.length > 0 ? 'refused' : 'accepted', reasons };
}
