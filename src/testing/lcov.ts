/** A method, a statement or a predicate. */
export interface CountedCode {
  readonly kind: 'method' | 'statement' | 'branch';
  readonly line: number;
  /** The method that it is, or that holds it. */
  readonly path: string;
  /** How often it ran. A predicate has two counts: how often it was true, and how often false. */
  readonly runs: readonly number[];
}

export interface CoverageRatio {
  readonly hit: number;
  readonly total: number;
}

/** Tells how many of the methods, statements and branches have run. */
export function ratiosOf(code: readonly CountedCode[]) {
  const ratio = (kind: CountedCode['kind']) => ratioOf(ofKind(code, kind).flatMap(({ runs }) => runs));
  return { methods: ratio('method'), statements: ratio('statement'), branches: ratio('branch') };
}

export function ratioOf(counts: readonly number[]): CoverageRatio {
  return { hit: counts.filter(Boolean).length, total: counts.length };
}

export function ofKind<T extends CountedCode>(code: readonly T[], kind: CountedCode['kind']): T[] {
  return code.filter((each) => each.kind === kind);
}

/** How often each line ran, in their order. A line with several statements has the count of the busiest. */
export function runsByLine(code: readonly CountedCode[]): Map<number, number> {
  const lines = new Map<number, number>();
  for (const { line, runs } of code.toSorted((a, b) => a.line - b.line))
    lines.set(line, Math.max(lines.get(line) ?? 0, ...runs));
  // lcov 2 refuses a line that ran while none of its branches did, so a predicate that always failed has not run.
  const branches = ofKind(code, 'branch');
  const decided = new Set(branches.filter(({ runs }) => runs.some(Boolean)).map(({ line }) => line));
  for (const { line } of branches) if (!decided.has(line)) lines.set(line, 0);
  return lines;
}

/** One record of a trace file, as geninfo(1) describes it. */
export function lcovRecord(file: string, code: readonly CountedCode[]): string {
  const ratios = ratiosOf(code);
  const totals = (kind: string, { total, hit }: CoverageRatio) => `${kind}F:${total}\n${kind}H:${hit}`;
  const lines = runsByLine(code);
  const functions = withUniqueNames(ofKind(code, 'method'));
  const nextBlock = counter();
  return [
    'TN:',
    `SF:${file}`,
    ...functions.map(({ line, path }) => `FN:${line},${path}`),
    ...functions.map(({ runs, path }) => `FNDA:${runs[0] ?? 0},${path}`),
    totals('FN', ratios.methods),
    ...ofKind(code, 'branch').flatMap(({ line, runs }) => {
      const block = nextBlock(String(line));
      return runs.map(
        (count, outcome) => `BRDA:${line},${block},${outcome},${runs.some(Boolean) ? count : '-'}`,
      );
    }),
    totals('BR', ratios.branches),
    ...[...lines].map(([line, runs]) => `DA:${line},${runs}`),
    totals('L', ratioOf([...lines.values()])),
    'end_of_record\n',
  ].join('\n');
}

/** Makes a function that tells how often it was given the same key before. */
export function counter(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => {
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    return count;
  };
}

/** lcov 2 refuses two functions of one name, so each later declaration of a path gets its line as a suffix. */
function withUniqueNames(methods: readonly CountedCode[]): CountedCode[] {
  const timesSeen = counter();
  return methods.map((method) =>
    timesSeen(method.path) > 0 ? { ...method, path: `${method.path}@${method.line}` } : method,
  );
}
