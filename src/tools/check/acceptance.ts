// Takes out the findings that a comment or the baseline accepts.
import type { Steps } from '../../core/steps.js';
import type { Baseline } from './baseline.js';
import { reviewComments } from './comments.js';
import type { RuleContext } from './context.js';
import type { Finding } from './finding.js';
import { mergeGroup } from './groups.js';
import type { Proposal } from './proposal.js';

interface Review {
  readonly context: RuleContext;
  readonly baseline: Baseline | undefined;
  /** Tells of each rule whether it is on. */
  readonly rules: ReadonlyMap<string, boolean>;
  readonly judge: (groups: Proposal[][]) => Steps<Finding[][]>;
}

/** Gives what is left of each cause, and a finding for each comment or entry that is not needed. */
export function* withoutAccepted(groups: Finding[][], review: Review): Steps<Finding[][]> {
  const { context, baseline, rules } = review;
  const left = yield* apply(groups, reviewComments(context.acpi, groups, rules), review);
  if (!baseline) return left;
  const isOff = (rule: string) => rules.get(rule) === false;
  return yield* apply(left, baseline.review(left.flat(), isOff), review);
}

/**
 * The search stops at the first place that shows a cause, and leaves the others as notes. If that place is
 * accepted, the rest are judged again, or else a new fault could hide behind an old one.
 */
function* apply(
  groups: readonly Finding[][],
  [taken, unused]: [Finding[], Finding[]],
  { context, judge }: Review,
): Steps<Finding[][]> {
  const accepted = new Set(taken);
  const kept = unused.filter(({ rule }) => context.isOn(rule)).map((finding) => [finding]);
  const reopened: Proposal[][] = [];
  for (const group of groups) {
    const rest = group.filter((finding) => !accepted.has(finding));
    const [worst] = mergeGroup(group);
    if (!worst || rest.length === 0) continue;
    if (rest.some((finding) => isSame(finding, worst))) kept.push(rest);
    else reopened.push(context.proposals.filter((each) => rest.some((finding) => isSame(finding, each))));
  }
  return reopened.length > 0 ? [...kept, ...(yield* judge(reopened))] : kept;
}

function isSame(finding: Finding, other: Finding | Proposal): boolean {
  return finding.rule === other.rule && finding.path === other.path && finding.site === other.site;
}
