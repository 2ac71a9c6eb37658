// One mistake often shows in many places, since firmware repeats its code for each port.
import { methodOf, type Program } from '../../analysis/program.js';
import { bytesToText } from '../../core/bytes.js';
import { append } from '../../core/collections.js';
import { lastName } from '../../core/paths.js';
import type { RuleContext } from './context.js';
import { compareFindings, type Finding } from './finding.js';
import type { Proposal } from './proposal.js';

export function groupByCause({ proposals, program }: RuleContext): Proposal[][] {
  const groups = new Map<string, Proposal[]>();
  for (const proposal of proposals) {
    const { rule, code, path, phase, cause } = proposal;
    const isOfName = code === 'AE_NOT_FOUND' || code === 'AE_ALREADY_EXISTS' || code === 'AE_NOT_EXIST';
    const origin = isOfName ? '' : templateOf(proposal, program);
    append(groups, [rule, code, phase === 'load', lastName(path), cause, origin].join(), proposal);
  }
  return [...groups.values()];
}

/** Copies of a method differ in the digits of their names, as with `RP01` and `RP02`. */
function templateOf({ site, message }: Proposal, program: Program): string {
  const statement = site && program.statementAt(site);
  if (!statement) return message;
  const { bytes, start, end } = methodOf(statement) ?? statement;
  return `${site.offset - start} ${bytesToText(bytes.subarray(start, end)).replaceAll(/\d/g, '0')}`;
}

/** Gives the worst finding of a group, with the places of the others. */
export function mergeGroup(group: readonly Finding[]): Finding[] {
  const [first, ...rest] = group.toSorted(
    (a, b) => compareFindings(a, b) || Number(!a.witness) - Number(!b.witness),
  );
  if (!first) return [];
  const others = rest.map(({ path, site }) => ({ path, ...(site && { site }) }));
  return [others.length > 0 ? { ...first, others } : first];
}
