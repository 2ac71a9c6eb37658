import type { StatusCode } from '../../core/status.js';
import { hex } from '../../core/text.js';
import type { FaultCause } from './causes.js';
import type { Kernel } from '../kernel/kernel.js';

const MAX_NOTES = 2;
const MAX_FIELDS_NAMED = 3;

/** What is known of the cause of a fault, beyond its own message. */
export interface Explanation {
  /** The fields that the fault hinges on and whose real values are unknown. */
  readonly dependsOn: readonly string[];
  /** For the user. It is empty when there is nothing to add. */
  readonly text: string;
}

/** Words a fault that hinges on unknown values as a doubt with its remedy, and not as the firmware's fault. */
export function explain(
  { unknowns, options }: Kernel,
  code: StatusCode,
  { dependsOn, notes }: FaultCause,
): Explanation {
  // A timeout's own message already names the register and the remedy.
  if (code === 'AE_AML_LOOP_TIMEOUT') return { dependsOn, text: '' };
  const reasons = notes.slice(0, MAX_NOTES);
  if (dependsOn.length === 0) return { dependsOn, text: reasons.join(', and ') };

  const named = dependsOn.slice(0, MAX_FIELDS_NAMED).map((path) => {
    const value = unknowns.peek(path);
    return value === undefined ? path : `${path} (${hex(value)} here)`;
  });
  const more = dependsOn.length - named.length;
  const fields = named.join(', ') + (more > 0 ? ` and ${more} more` : '');
  const them = dependsOn.length > 1 ? 'them' : 'it';
  const remedy = `give ${them} with a preset${options.guess ? '' : ', or turn on guess (--guess)'}`;
  const doubt = [...reasons, `the tables do not hold the value of ${fields}`].join(', and ');
  return { dependsOn, text: `the real machine may not have this fault: ${doubt}; ${remedy}` };
}
