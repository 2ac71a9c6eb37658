import { describe, expect, test } from 'vitest';
import { SAMPLE, listFiles, parseHeader, tableNames } from '../asl-fixtures/catalog.js';
import type { Effects, Expectation } from '../asl-fixtures/catalog.js';
import type { Outcome } from '../asl-fixtures/notation.js';
import { hex } from '../src/core/text.js';
import { AmlError, type Acpi } from '../src/index.js';
import { bootFixture, bootSample, formatAccess, listFixtures, readHeader } from './support/fixtures.js';

function outcomeOf(acpi: Acpi, { path, args }: Expectation, wanted: Outcome): Outcome {
  try {
    return { value: acpi.evaluate(path, ...args) };
  } catch (error) {
    // An error that was not expected says more in full than its code would.
    if (error instanceof AmlError && 'error' in wanted) return { error: error.code };
    throw error;
  }
}

function checkFixture(name: string, dialect?: 'windows') {
  const header = readHeader(name);
  const seen = { accesses: [] as string[], notifications: [] as string[], reports: [] as string[] };
  const expectEffects = (step: string, wanted: Effects) => {
    for (const kind of ['accesses', 'notifications', 'reports'] as const) {
      const actual = seen[kind].splice(0);
      if (wanted[kind]) expect(actual, `${kind} of ${step}`).toEqual(wanted[kind]);
    }
  };

  const acpi = bootFixture(name, {
    ...(dialect && { dialect }),
    onAccess: (access) => seen.accesses.push(formatAccess(access)),
    onDiagnostic: ({ code }) => seen.reports.push(code),
  });
  acpi.onNotify(({ path, value }) => seen.notifications.push(`${path}=${hex(value)}`));
  const messages = acpi.diagnostics.map(({ message }) => message);
  expect(seen.reports, ['diagnostics', ...messages].join('\n')).toEqual(header.diagnostics);
  expectEffects('boot', header.boot);

  for (const expectation of header.expectations) {
    const wanted = (dialect && expectation.windows) ?? expectation;
    expect(outcomeOf(acpi, expectation, wanted.outcome), expectation.text).toEqual(wanted.outcome);
    expectEffects(expectation.text, wanted);
  }
}

describe('fixtures', () => {
  test.each(listFixtures())('%s', (name) => checkFixture(name));

  const differing = listFixtures().filter((name) =>
    readHeader(name).expectations.some(({ windows }) => windows),
  );
  test.each(differing)('%s, in the windows dialect', (name) => checkFixture(name, 'windows'));

  test('every ASL file is a fixture, a table that one loads, or the sample', () => {
    const used = new Set([...SAMPLE, ...listFixtures().flatMap(tableNames)]);
    expect([...used].sort()).toEqual(listFiles('.asl'));
  });
});

describe('fixture headers', () => {
  test('give calls, values and effects', () => {
    const header = parseHeader(
      [
        '// A description.',
        '// accesses: none',
        '// expect: \\MAIN(1, "a => b") => Package {0x1F, Buffer {1}, null, \\_SB.DEV0}',
        '// accesses: R8 SystemIO 0x80=0x0',
        '// accesses: W8 SystemIO 0x80=0x1',
      ].join('\n'),
    );
    expect(header.boot).toEqual({ accesses: [] });
    expect(header.expectations).toMatchObject([
      {
        path: '\\MAIN',
        args: [1n, 'a => b'],
        outcome: { value: [0x1fn, Uint8Array.of(1), null, { path: '\\_SB.DEV0' }] },
        accesses: ['R8 SystemIO 0x80=0x0', 'W8 SystemIO 0x80=0x1'],
      },
    ]);
  });

  test('give the effects below a result to that dialect alone', () => {
    const header = parseHeader(
      '// A description.\n// expect: \\MAIN => 1\n// reports: none\n// windows: 2\n// reports: AE_ERROR',
    );
    expect(header.expectations).toMatchObject([
      { outcome: { value: 1n }, reports: [], windows: { outcome: { value: 2n }, reports: ['AE_ERROR'] } },
    ]);
  });

  test.each([
    ['// windows: 1', 'needs its own "expect"'],
    ['// expects: \\MAIN => 1', ':2: unknown directive'],
    ['// options: {"strikt": true}', 'unknown option "strikt"'],
    ['// expect: \\MAIN', 'lacks " => "'],
    ['// expect: \\MAIN => 1 2', 'unexpected "2"'],
    ['// expect: \\MAIN => Buffer {256}', 'only bytes'],
    ['// accesses: R8 0x80', 'is not written like'],
    ['// patch: 01 => 01 02', 'must keep the length'],
    ['\n// expect: \\MAIN => 1', ':3: this directive is outside the header'],
  ])('reject %j', (line, message) => {
    expect(() => parseHeader(`// A description.\n${line}`)).toThrow(message);
  });
});

describe('the sample machine', () => {
  const UNKNOWN = 0xffff_ffffn;

  test('boots with no diagnostics', () => {
    expect(bootSample().diagnostics).toEqual([]);
  });

  test.each([
    ['\\_S5', [7n, 7n, 0n, 0n]],
    ['\\OSYS', 2015n],
    ['\\_SB.PCI0.GFX0._STA', 0x0fn],
    ['\\_SB.BAT0._STA', 0x1fn],
    ['\\_SB.BAT0._BST', [0n, UNKNOWN, UNKNOWN, UNKNOWN]],
    ['\\_SB.AC._PSR', 1n],
    ['\\_SB.LID0._LID', 1n],
    ['\\_TZ.TZ0._TMP', 2982n],
    ['\\_TZ.TZ0._PSV', 3582n],
    ['\\_TZ.TZ0._CRT', 3732n],
    ['\\_TZ.TZ0._AL0', [{ path: '\\_TZ.FAN0' }]],
  ])('answers %s on hardware that reads as zero', (path, value) => {
    expect(bootSample().evaluate(path)).toEqual(value);
  });

  test('reports a battery that is running out', () => {
    const registers = new Map([
      [0x00n, 0b10],
      [0x12n, 50],
      [0x14n, 200],
      [0x17n, 0x2c],
    ]);
    const acpi = bootSample({ fill: (_space, address) => registers.get(address) ?? 0 });
    expect(acpi.evaluate('\\_SB.BAT0._BST')).toEqual([5n, 50n, 200n, 0x2c00n]);
  });

  test('gives up on a controller that stays busy', () => {
    const accesses: string[] = [];
    const acpi = bootSample({ fill: 1, onAccess: (access) => accesses.push(formatAccess(access)) });
    accesses.length = 0;
    expect(acpi.evaluate('\\_SB.BAT0._BST')).toEqual([0n, UNKNOWN, UNKNOWN, UNKNOWN]);
    expect(accesses).toEqual(Array(10).fill('R8 EmbeddedControl 0x0=0x1'));
  });
});
