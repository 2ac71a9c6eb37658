// The stored list of accepted findings. docs/reference/check.md describes its format.
import { badArgument, checkArray, isBytes } from '../../core/arguments.js';
import { bytesToText } from '../../core/bytes.js';
import { append } from '../../core/collections.js';
import { AmlError } from '../../core/error.js';
import { narrowText } from '../../core/saved-text.js';
import { plural, printable } from '../../core/text.js';
import { isAtLeast, SEVERITIES, type Finding, type Severity } from './finding.js';

const FORMAT = 'acpi-aml-baseline';
const VERSION = 1;

/** It has no offset, line, message or table label, since an unrelated edit changes those. */
interface BaselineEntry {
  readonly rule: string;
  readonly path: string;
  /** The method or scope of the statement. */
  readonly in?: string | undefined;
  readonly code?: string | undefined;
  /** The worst that is accepted. */
  readonly severity: Severity;
  readonly count: number;
}

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const MEMBERS: Readonly<Record<keyof BaselineEntry, (value: unknown) => boolean>> = {
  rule: isText,
  path: (value) => typeof value === 'string',
  in: (value) => value === undefined || isText(value),
  code: (value) => value === undefined || isText(value),
  severity: (value) => SEVERITIES.some((severity) => severity === value),
  count: (value) => Number.isSafeInteger(value) && Number(value) > 0,
};

/** Findings that are known and accepted, so that `check` reports only the others. */
export class Baseline {
  private readonly entries = new Map<string, BaselineEntry>();

  private constructor(entries: readonly BaselineEntry[]) {
    for (const entry of entries) {
      const { severity, count } = this.entries.get(keyOf(entry)) ?? { ...entry, count: 0 };
      const worst = isAtLeast(severity, entry.severity) ? severity : entry.severity;
      this.entries.set(keyOf(entry), { ...entry, severity: worst, count: count + entry.count });
    }
  }

  /** Accepts these findings, each in all its places. */
  static of(findings: readonly Finding[]): Baseline {
    checkArray('the findings', findings);
    const faults = findings.filter(({ rule }) => rule !== 'unused-baseline-entry');
    return new Baseline(
      faults.flatMap((first) => [first, ...(first.others ?? [])].map((place) => entryOf(first, place))),
    );
  }

  /** Reads the contents of a baseline file. `name` is what an error calls it. */
  static parse(contents: string | Uint8Array, name = 'the baseline'): Baseline {
    if (typeof contents !== 'string' && !isBytes(contents))
      throw badArgument('the contents', 'a string or a Uint8Array', contents);
    const refuse = (reason: string) => new AmlError('AE_BAD_DATA', printable(`${name} ${reason}`));
    const text = typeof contents === 'string' ? contents : bytesToText(narrowText(contents));
    if (!text.includes(FORMAT)) throw refuse(`is not a baseline: it lacks "format": "${FORMAT}"`);
    if (/^<{7} /m.test(text)) throw refuse('is damaged: it has an unresolved merge conflict');
    let file: { format?: unknown; version?: unknown; accepted?: unknown };
    try {
      // What a byte-order mark has become by now depends on the encoding.
      file = JSON.parse(text.replace(/^(\ufeff|\xef\xbb\xbf|\xff)/, '')) as typeof file;
    } catch (error) {
      throw refuse(`is damaged: it is not valid JSON (${(error as Error).message})`);
    }
    const { format, version, accepted } = file;
    if (format !== FORMAT) throw refuse(`is not a baseline: its "format" is not "${FORMAT}"`);
    if (typeof version === 'number' && version > VERSION)
      throw refuse(`has version ${version}, but this acpi-aml reads only version ${VERSION}; upgrade it`);
    if (version !== VERSION) throw refuse('is damaged: it has no valid "version"');
    if (!Array.isArray(accepted)) throw refuse('is damaged: it has no list "accepted"');
    for (const [index, item] of accepted.entries()) {
      const entry = Object(item) as Record<string, unknown>;
      const [bad] = Object.entries(MEMBERS).find(([key, isValid]) => !isValid(entry[key])) ?? [];
      if (bad) throw refuse(`is damaged: entry ${index + 1} has no valid "${bad}"`);
      const extra = Object.keys(entry).find((key) => !Object.hasOwn(MEMBERS, key));
      if (extra !== undefined)
        throw refuse(`is damaged: entry ${index + 1} has the unknown member "${extra}"`);
    }
    return new Baseline(accepted as BaselineEntry[]);
  }

  /** Gives the file's text. It has one entry a line, in a fixed order, so that its diffs are small. */
  toString(): string {
    const lines = [...this.entries.keys()]
      .sort()
      .map((key) => `\n    ${JSON.stringify(this.entries.get(key), Object.keys(MEMBERS))}`);
    return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "accepted": [${lines.join(',')}\n  ]\n}\n`;
  }

  /**
   * Takes one finding for each place. Where an entry has more places than it counts, nothing tells which is the
   * new one, so it accepts none.
   * @internal
   */
  review(
    findings: readonly Finding[],
    isOff: (rule: string) => boolean,
  ): [accepted: Finding[], unused: Finding[]] {
    const found = new Map<string, Finding[]>();
    for (const finding of findings) append(found, keyOf(entryOf(finding, finding)), finding);
    const [accepted, unused]: [Finding[], Finding[]] = [[], []];
    for (const [key, entry] of this.entries) {
      const places = found.get(key) ?? [];
      if (places.length <= entry.count)
        accepted.push(...places.filter(({ severity }) => isAtLeast(entry.severity, severity)));
      if (places.length < entry.count && !isOff(entry.rule)) unused.push(unusedEntry(entry, places.length));
    }
    return [accepted, unused];
  }
}

function entryOf(
  { rule, code, severity }: Finding,
  { path, site }: Pick<Finding, 'path' | 'site'>,
): BaselineEntry {
  return { rule, path, in: site?.path, code, severity, count: 1 };
}

function keyOf(entry: BaselineEntry): string {
  return JSON.stringify([entry.rule, entry.path, entry.in, entry.code]);
}

function unusedEntry({ rule, path, in: scope = path, count }: BaselineEntry, left: number): Finding {
  const subject = `the baseline's entry for ${rule} of ${path}${scope === path ? '' : ` in ${scope}`}`;
  const state =
    left === 0 ? 'is no longer needed' : `counts ${plural(count, 'place')}, but needs only ${left}`;
  const message = `${subject} ${state}`;
  return { rule: 'unused-baseline-entry', severity: 'note', certain: true, phase: 'install', path, message };
}
