import { parentOf, ROOT } from '../../core/paths.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { inspect } from '../check/check.js';
import type { Finding } from '../check/finding.js';
import { diffMachines, type ObjectChange } from '../diff/index.js';
import type { Patch } from './patch.js';

/** What a patch does to a machine. */
export interface PatchReview {
  readonly changes: ObjectChange[];
  /** The paths that exist after only one of the two boots. Those within another of them are left out. */
  readonly goneNames: string[];
  readonly newNames: string[];
  /** The findings of `check`, one for each place, that only the machine before or after the patch has. */
  readonly goneFindings: Finding[];
  readonly newFindings: Finding[];
  /** Whether a new finding is a certain error. */
  readonly hasNewError: boolean;
}

/** Compares and checks the two machines of a patch. */
export function reviewPatch(patch: Patch): PatchReview {
  return runSteps(reviewing(patch));
}

/** Like `reviewPatch`, but in steps. */
export function* reviewing({ before, after }: Patch): Steps<PatchReview> {
  const changes = diffMachines(before, after);
  const { findings: old } = yield* inspect(before, {});
  const { findings: present } = yield* inspect(after, {});
  const newFindings = without(present, old);
  const hasNewError = newFindings.some(({ severity, certain }) => severity === 'error' && certain);
  const names = { goneNames: namesOnlyIn(before, after), newNames: namesOnlyIn(after, before) };
  return { changes, ...names, goneFindings: without(old, present), newFindings, hasNewError };
}

function namesOnlyIn(acpi: Acpi, other: Acpi): string[] {
  const pathsOf = ({ namespace }: Acpi) => Array.from(namespace.walk(), ({ path }) => path);
  const shared = new Set([ROOT, ...pathsOf(other)]);
  return pathsOf(acpi).filter((path) => !shared.has(path) && shared.has(parentOf(path)));
}

/** Each of the `others` cancels one finding. Offsets and messages do not count, since a patch moves code. */
function without(findings: readonly Finding[], others: readonly Finding[]): Finding[] {
  const keyOf = ({ rule, path, site, code, severity, certain }: Finding) =>
    JSON.stringify([rule, path, site?.path, code, severity, certain]);
  const left = others.map(keyOf);
  return findings.filter((finding) => {
    const index = left.indexOf(keyOf(finding));
    if (index >= 0) left.splice(index, 1);
    return index < 0;
  });
}
