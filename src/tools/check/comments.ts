// A comment in the source, such as `// acpi-aml-accept stall-too-long: the part needs it`, accepts a finding.
import { append } from '../../core/collections.js';
import type { CallSite } from '../../core/error.js';
import { ROOT } from '../../core/paths.js';
import { quote } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { didYouMean } from '../suggest.js';
import type { Finding } from './finding.js';

/** Strings are matched too, so that `//` inside a string does not start a comment. */
const TOKEN = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const DIRECTIVE = /^\/[/*][\s*/]*acpi-aml-accept(?![\w-])[\s:]*([\w-]*)/;
const TEST_FILE = /\.[cm]?[jt]sx?$/;

interface AcceptingComment {
  readonly rule: string;
  /** Its `source` is the line on which the comment ends. */
  readonly site: Required<CallSite>;
}

/** Takes the findings of each cause, one for each place. `rules` tells of each rule whether it is on. */
export function reviewComments(
  acpi: Acpi,
  groups: readonly (readonly Finding[])[],
  rules: ReadonlyMap<string, boolean>,
): [accepted: Finding[], unused: Finding[]] {
  const places = new Map<string, { finding: Finding; group: unknown }[]>();
  for (const group of groups)
    for (const finding of group) {
      const source = finding.site?.source;
      if (source) append(places, [finding.rule, source.file, source.line].join(), { finding, group });
    }
  const accepted = new Set<Finding>();
  // A line that is included in several scopes has its finding once in each.
  const accepts = ({ rule, site: { source } }: AcceptingComment, distance: number) => {
    const chosen = new Map<string | undefined, unknown>();
    for (const { finding, group } of places.get([rule, source.file, source.line + distance].join()) ?? []) {
      if (accepted.has(finding) || (chosen.get(finding.site?.path) ?? group) !== group) continue;
      chosen.set(finding.site?.path, group);
      accepted.add(finding);
    }
    return chosen.size > 0;
  };
  const unused = commentsIn(acpi)
    .filter((comment) => rules.get(comment.rule) !== false && !accepts(comment, 0))
    .filter((comment) => !accepts(comment, 1));
  return [[...accepted], unused.map((comment) => unusedComment(comment, [...rules.keys()]))];
}

function commentsIn(acpi: Acpi): AcceptingComment[] {
  // Several tables may include one file.
  const comments = new Map<string, AcceptingComment>();
  for (const { label: table } of acpi.tables.list()) {
    const map = acpi.tables.sourceMap(table);
    for (const file of map?.files ?? []) {
      const text = map?.textOf(file)?.join('\n') ?? '';
      for (const { 0: token, index } of text.matchAll(TOKEN)) {
        const rule = DIRECTIVE.exec(token)?.[1];
        if (rule === undefined) continue;
        const line = text.slice(0, index + token.length).split('\n').length;
        // A test's file also holds the ASL of other machines.
        if (TEST_FILE.test(file) && ![line, line + 1].some((at) => map?.rangesOf(file, at).length)) continue;
        comments.set(`${file} ${index}`, {
          rule,
          site: { path: ROOT, table, offset: 0, source: { file, line } },
        });
      }
    }
  }
  return [...comments.values()];
}

function unusedComment({ rule, site }: AcceptingComment, known: readonly string[]): Finding {
  const message = known.includes(rule)
    ? `the comment accepts nothing: no finding of ${rule} is left on this line or the next`
    : `the comment names no rule${rule && `: there is none called ${quote(rule)}${didYouMean(rule, known)}`}`;
  return {
    rule: 'unused-comment',
    severity: 'warning',
    certain: true,
    phase: 'install',
    path: ROOT,
    message,
    site,
  };
}
