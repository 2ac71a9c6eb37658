interface CountedLine {
  readonly line: number;
  readonly runs: number;
}

/** One table's counts, by the lines of its disassembly. */
export interface TableCoverage {
  /** The name of the table's disassembly file, without the extension. */
  readonly name: string;
  readonly text: string;
  readonly methods: readonly (CountedLine & { readonly path: string })[];
  readonly statements: readonly CountedLine[];
  /** How often each predicate was true, and how often false. */
  readonly branches: readonly { readonly line: number; readonly outcomes: readonly number[] }[];
}

export interface CoverageRatio {
  readonly hit: number;
  readonly total: number;
}

/** Tells how many of the methods, statements and branches of these tables have run. */
export function ratiosOf(tables: readonly TableCoverage[]) {
  return {
    methods: ratioOf(tables.flatMap(({ methods }) => methods.map(({ runs }) => runs))),
    statements: ratioOf(tables.flatMap(({ statements }) => statements.map(({ runs }) => runs))),
    branches: ratioOf(tables.flatMap(({ branches }) => branches.flatMap(({ outcomes }) => outcomes))),
  };
}

function ratioOf(counts: readonly number[]): CoverageRatio {
  return { hit: counts.filter(Boolean).length, total: counts.length };
}

/** One record of a trace file, as geninfo(1) describes it. */
export function lcovRecord(file: string, table: TableCoverage): string {
  const { methods, statements, branches } = table;
  const ratios = ratiosOf([table]);
  const totals = (kind: string, { total, hit }: CoverageRatio) => `${kind}F:${total}\n${kind}H:${hit}`;
  const lines = new Map(
    [...methods, ...statements].sort((a, b) => a.line - b.line).map(({ line, runs }) => [line, runs]),
  );
  // lcov 2 refuses a line that ran while none of its branches did, so a predicate that always failed has not run.
  for (const { line, outcomes } of branches) if (!outcomes.some(Boolean)) lines.set(line, 0);
  const functions = withUniqueNames(methods);
  return [
    'TN:',
    `SF:${file}`,
    ...functions.map(({ line, path }) => `FN:${line},${path}`),
    ...functions.map(({ runs, path }) => `FNDA:${runs},${path}`),
    totals('FN', ratios.methods),
    ...branches.flatMap(({ line, outcomes }) =>
      outcomes.map((runs, outcome) => `BRDA:${line},0,${outcome},${outcomes.some(Boolean) ? runs : '-'}`),
    ),
    totals('BR', ratios.branches),
    ...[...lines].map(([line, runs]) => `DA:${line},${runs}`),
    totals('L', ratioOf([...lines.values()])),
    'end_of_record\n',
  ].join('\n');
}

/** lcov 2 refuses two functions of one name, so each later declaration of a path gets its line as a suffix. */
function withUniqueNames(methods: TableCoverage['methods']): TableCoverage['methods'] {
  const seen = new Set<string>();
  return methods.map((method) => {
    if (seen.has(method.path)) return { ...method, path: `${method.path}@${method.line}` };
    seen.add(method.path);
    return method;
  });
}
