import { badArgument } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { canonicalPath } from '../../core/name.js';
import { ROOT } from '../../core/paths.js';
import type { StatusCode } from '../../core/status.js';
import { hex, plural } from '../../core/text.js';
import type { FaultCause, HiddenName } from './cause.js';
import type { Kernel } from '../kernel/kernel.js';

const MAX_NOTES = 2;
const MAX_FIELDS_NAMED = 3;

/** What is known of the cause of a fault, beyond its own message. */
export interface Explanation {
  /** The fields that the fault hinges on and whose real values are unknown. */
  readonly dependsOn: readonly string[];
  /** For the user. It is empty when there is nothing to add. */
  readonly text: string;
  /** The declarations that would have given the missing name, had their conditions held. */
  readonly hidden?: readonly HiddenName[];
}

/** Explains an error, or why there is no object at a path. */
export function explainToHost(kernel: Kernel, subject: AmlError | string): Explanation {
  if (typeof subject !== 'string' && !(subject instanceof AmlError))
    throw badArgument('the error', 'an AmlError or a path', subject);
  const fault =
    typeof subject === 'string'
      ? { code: 'AE_NOT_FOUND' as const, path: canonicalPath(subject), callChain: [] }
      : subject;
  const { code, path, callChain } = fault;
  const isAsked = code === 'AE_NOT_FOUND' && callChain.length === 0 && path?.startsWith(ROOT);
  const cause = isAsked && path ? kernel.causes.ofAbsent(path) : kernel.causes.of(fault);
  return { ...explain(kernel, code, cause), ...(cause.hidden.length > 0 && { hidden: cause.hidden }) };
}

/** A fault that depends on unknown values may not be the firmware's, so the text says so and how to give the values. */
export function explain(
  { unknowns, options }: Kernel,
  code: StatusCode,
  { dependsOn, notes }: FaultCause,
): Explanation {
  // A timeout's own message already names the register and the remedy.
  if (code === 'AE_AML_LOOP_TIMEOUT') return { dependsOn, text: '' };
  const reasons = notes.slice(0, MAX_NOTES);
  if (notes.length > MAX_NOTES) reasons.push(plural(notes.length - MAX_NOTES, 'more reason'));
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
