// Prepares ASL as EDK2's build does. Its rule is "Acpi-Source-Language-File" in BaseTools/Conf/build_rule.template.
import { resolve } from 'node:path';
import { COMMENT_OR_STRING, readIncludedFile, type AslLine, type AslSource } from './asl-source.js';
import { runCpp } from './cpp.js';
import { isFile, refusal } from './tools.js';

const WIDTHS = ['8', '16', '32', '64', 'Bool'];
/** The macros that read a PCD lead to the names that AutoGen.h defines, so a build's own header can supply them. */
const PCD_READERS = [
  '#define FeaturePcdGet(Name) _PCD_GET_MODE_BOOL_##Name',
  ...WIDTHS.flatMap((width) => [
    `#define FixedPcdGet${width}(Name) _PCD_VALUE_##Name`,
    `#define PcdGet${width}(Name) _PCD_GET_MODE_${width.toUpperCase()}_##Name`,
  ]),
];
const PCD_PREFIXES = ['_PCD_VALUE_', ...WIDTHS.map((width) => `_PCD_GET_MODE_${width.toUpperCase()}_`)];
const PCD_MACRO = new RegExp(`\\b(?:${PCD_PREFIXES.join('|')})(\\w+)`, 'g');

const SKIPPED = COMMENT_OR_STRING.source;
/** Comments, strings and other directives match too, so that nothing inside them is taken for an include. */
const INCLUDE = new RegExp(
  [
    String.raw`^[ \t]*#[ \t]*include[ \t]*(?:"(?<near>[^"\n]+\.as[li])"|<(?<far>[^>\n]+\.as[li])>)`,
    String.raw`\bInclude\s*\(\s*"(?<operand>[^"\n]+)"\s*\)`,
    String.raw`^[ \t]*#(?:${SKIPPED}|\\\n|.)*`,
    SKIPPED,
  ].join('|'),
  'gim',
);
const SUFFIXED_INTEGER = new RegExp(String.raw`${SKIPPED}|\b(0x[\da-f]+|\d+)(?:ul{0,2}|ll?u?)\b`, 'gi');

/** Gives the directives that let source read these PCDs. A name may start with its token space. */
export function pcdDirectives(pcds: readonly (readonly [name: string, value: string])[]): string[] {
  const values = pcds.flatMap(([name, value]) => {
    const text = value.replace(/^true$/i, '1').replace(/^false$/i, '0');
    return PCD_PREFIXES.map((prefix) => `#define ${prefix}${name.replace(/^.*\./, '')} ${text}`);
  });
  return [...PCD_READERS, ...values];
}

export function preprocessEdk2(
  source: AslSource,
  command: string | true,
  includePaths: readonly string[],
): AslSource {
  const whole = expandIncludes(source, [source.folder, ...includePaths], []);
  const { output, undefinedInConditions } = runCpp(whole, command, includePaths, { asC: true });
  const uses = [
    ...undefinedInConditions,
    ...output.places.map((place, i) => ({
      place,
      text: output.lines[i]?.replace(COMMENT_OR_STRING, ' ') ?? '',
    })),
  ];
  const missing = new Map<string, AslLine>();
  for (const { place, text } of uses)
    for (const [, name = ''] of text.matchAll(PCD_MACRO)) if (!missing.has(name)) missing.set(name, place);
  if (missing.size > 0)
    throw refusal([
      ...Array.from(missing, ([name, { file, line }]) => `${file}:${line}: nothing supplies the PCD ${name}`),
      'give each with --pcd NAME=VALUE or the option pcds, or include the AutoGen.h of a build as a forced header',
    ]);
  const withoutSuffix = (whole: string, digits: string | undefined) => digits ?? whole;
  return { ...output, lines: output.lines.map((line) => line.replace(SUFFIXED_INTEGER, withoutSuffix)) };
}

/** Puts each included ASL file in the place of its include. `open` holds the files that are being expanded. */
function expandIncludes(source: AslSource, folders: readonly string[], open: readonly string[]): AslSource {
  const text = source.lines.join('\n');
  const parts: Pick<AslSource, 'lines' | 'places'>[] = [];
  let [offset, index] = [0, 0];
  /** Takes the text up to `end`. A line that is cut gives its place to both halves. */
  const takeUpTo = (end: number) => {
    const lines = text.slice(offset, end).split('\n');
    const places = source.places.slice(index, index + lines.length);
    [offset, index] = [end, index + lines.length - 1];
    return { lines, places };
  };
  for (const match of text.matchAll(INCLUDE)) {
    const { near, far, operand } = match.groups ?? {};
    const written = near ?? far ?? operand;
    if (written === undefined) continue;
    parts.push(takeUpTo(match.index));
    const places = takeUpTo(match.index + match[0].length).places.slice(0, 1);
    const name = Buffer.from(written, 'latin1').toString().replace(/\\+/g, '/');
    const searched = near === undefined ? folders : [source.folder, ...folders];
    const path = searched.map((folder) => resolve(folder, name)).find(isFile);
    // Only the preprocessor knows whether a condition leaves the include out, so it reports a missing file.
    if (path === undefined) parts.push({ lines: [`#error the file "${written}" is not found`], places });
    else if (!open.includes(path))
      parts.push(expandIncludes(readIncludedFile(path), folders, [...open, path]));
  }
  parts.push(takeUpTo(text.length));
  return {
    ...source,
    lines: parts.flatMap(({ lines }) => lines),
    places: parts.flatMap(({ places }) => places),
  };
}
