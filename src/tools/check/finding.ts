import { formatSite, type CallSite, type Phase } from '../../core/error.js';
import type { StatusCode } from '../../core/status.js';
import { printable } from '../../core/text.js';
import type { Witness } from '../../machine/search/witness.js';

/** Worst first. */
export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

const PHASES: readonly Phase[] = ['install', 'load', 'initialize', 'run'];

/** One thing that is wrong with a machine's tables, or may be. */
export interface Finding {
  /** The stable name of the rule that found it. */
  readonly rule: string;
  readonly severity: Severity;
  /** Whether it needs no unknown value, and no usual earlier call avoids it. */
  readonly certain: boolean;
  /** When the machine would meet it. */
  readonly phase: Phase;
  /** The object at fault. For a name that does not exist, it is the path that the code means. */
  readonly path: string;
  readonly message: string;
  /** The status that an operating system would report. */
  readonly code?: StatusCode;
  /** The statement at fault. */
  readonly site?: CallSite;
  /** The fields that it hinges on and whose real values are unknown. */
  readonly dependsOn?: readonly string[];
  /** Findings of one rule that have the same cause have the same text here. */
  readonly cause?: string;
  /** A run that shows it. Each error and warning that has a `code` has one. */
  readonly witness?: Witness;
  /** The further places with the same fault. The other members tell only of the first. */
  readonly others?: readonly FindingPlace[];
}

export interface FindingPlace {
  readonly path: string;
  readonly site?: CallSite;
}

/** Orders findings from the worst to the mildest. Within a severity, the certain ones come first, and then the earlier. */
export function compareFindings(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    Number(b.certain) - Number(a.certain) ||
    PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase)
  );
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(threshold);
}

/** Gives the form that compilers use, and so editors and CI know: `file:line: severity: message [rule]`. */
export function formatFinding(
  { site, severity, message, certain, rule }: Finding,
  paint = (label: string) => label,
): string {
  const place = site ? `${printable(formatSite(site))}: ` : '';
  return `${place}${paint(`${severity}:`)} ${printable(message)}${certain ? '' : ' (possible)'} [${rule}]`;
}
