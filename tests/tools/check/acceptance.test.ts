import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { setMap, SourceMap } from '../../../src/core/source-map.js';
import { boot } from '../../../src/index.js';
import { expectAml } from '../../../src/testing/index.js';
import '../../../src/testing/vitest.js';
import { Baseline, check } from '../../../src/tools/check/index.js';
import * as aml from '../../support/aml.js';

const HEADER_SIZE = 36;
const uses = (method, name = 'GONE') => aml.method(method, 0, aml.ret(name));
const machine = (...terms) => boot([aml.table(terms)]);
const stored = (acpi) => Baseline.parse(Baseline.of(check(acpi)).toString());
const brief = (findings) => findings.map(({ rule, severity, site }) => [rule, severity, site?.path]);

describe('a baseline', () => {
  const old = [uses('\\_GPE._L01'), uses('\\_GPE._L02')];
  const baseline = stored(machine(...old));

  test('accepts each place of a finding, wherever the code has moved', () => {
    expect(check(machine(...old))[0].others).toHaveLength(1);
    expect(check(machine(aml.name('MORE', 1), ...old.toReversed()), { baseline })).toEqual([]);
    expect(String(stored(machine(...old.toReversed())))).toBe(String(baseline));
  });

  test('lets a new place of an old fault through, with a witness of its own', () => {
    const findings = check(machine(...old, uses('\\_GPE._L03')), { baseline });
    expect(brief(findings)).toEqual([['name-not-found', 'error', '\\_GPE._L03']]);
    expect(findings[0].witness.args.join(' ')).toContain('_L03');
  });

  test('does not blame a new place that nothing reaches for the old one', () => {
    const findings = check(machine(...old, uses('IDLE')), { baseline });
    expect(brief(findings)).toEqual([['name-not-found', 'note', '\\IDLE']]);
  });

  test('counts the places in one scope', () => {
    const scopes = (count) => machine(...Array.from({ length: count }, () => aml.scope('\\NONE')));
    const two = stored(scopes(2));
    expect(check(scopes(2), { baseline: two })).toEqual([]);
    expect(check(scopes(3), { baseline: two })).toMatchObject([{ severity: 'error', others: [{}, {}] }]);
    expect(check(scopes(1), { baseline: two })[0].message).toMatch(/counts 2 places, but needs only 1/);
  });

  test('lets a finding through that has become worse', () => {
    const callsIdle = aml.method('\\_GPE._L01', 0, aml.ret('\\IDLE'));
    const findings = check(machine(uses('IDLE'), callsIdle), { baseline: stored(machine(uses('IDLE'))) });
    expect(brief(findings)).toEqual([['name-not-found', 'error', '\\IDLE']]);
  });

  test('reports a fault that an accepted one hid, once that is mended', () => {
    const handler = (...names) =>
      machine(aml.method('\\_GPE._L01', 0, ...names.map((name) => aml.store(name, aml.local(0)))));
    const options = { baseline: stored(handler('GONE')) };
    const errorsIn = (acpi) => check(acpi, options).filter(({ severity }) => severity !== 'note');
    expect(errorsIn(handler('GONE', 'LOST'))).toEqual([]);
    expect(errorsIn(handler('LOST'))).toMatchObject([{ path: '\\LOST' }]);
  });

  test('tells of an entry that is not needed, unless its rule is off', () => {
    const findings = check(machine(old[0]), { baseline });
    expect(brief(findings)).toEqual([['unused-baseline-entry', 'note', undefined]]);
    expect(findings[0].message).toMatch(/_L02 is no longer needed/);
    expect(String(Baseline.of(findings))).toBe(String(Baseline.of([])));
    expect(check(machine(old[0]), { baseline, disable: ['name-not-found'] })).toEqual([]);
  });

  const text = String(baseline);
  test.each([
    ['', /is not a baseline/],
    [text.slice(0, -9), /is damaged: it is not valid JSON/],
    [text.replace('  "accepted"', '<<<<<<< HEAD\n$&'), /merge conflict/],
    [text.replace('"version": 1', '"version": 2'), /has version 2.*upgrade/],
    [text.replace('"version": 1,', ''), /no valid "version"/],
    [text.replace('"accepted"', '"excepted"'), /no list "accepted"/],
    [text.replace('"accepted": [', '$&null,'), /entry 1 has no valid "rule"/],
    [text.replace('"count":1', '"count":0'), /entry 1 has no valid "count"/],
    [text.replace('"in"', '"inn"'), /entry 1 has the unknown member "inn"/],
  ])('refuses damage %#', (damaged, message) => expect(() => Baseline.parse(damaged)).toThrow(message));

  test.each(['utf8', 'utf16le'])('opens as Windows saves it in %s', (encoding) => {
    const saved = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding);
    expect(String(Baseline.parse(saved))).toBe(text);
  });

  test('of version 1 is written as it was', () => {
    const sample = readFileSync(new URL('../../compatibility/data/baseline-1.json', import.meta.url), 'utf8');
    expect(String(Baseline.parse(sample))).toBe(sample);
  });

  test('must have been parsed', () => {
    expect(() => check(machine(), { baseline: 'baseline.json' })).toThrow(/Baseline.parse/);
  });
});

describe('a comment', () => {
  /** Each line is its text, and then the terms that it compiles to. */
  function findingsIn(lines, options = {}, file = 'a.asl') {
    const table = aml.table(lines.flatMap(([, ...terms]) => terms));
    let end = HEADER_SIZE;
    const spans = lines.flatMap(([, ...terms], index) => {
      const start = end;
      end += aml.table(terms).length - HEADER_SIZE;
      return terms.length > 0 ? { start, file, line: index + 1 } : [];
    });
    setMap(table, new SourceMap(spans, new Map([[file, lines.map(([text]) => text)]])));
    return check(boot([table]), options);
  }
  const linesOf = (...args) => findingsIn(...args).map(({ rule, site }) => `${site.source.line} ${rule}`);
  const ACCEPT = '// acpi-aml-accept name-not-found: another table has it';
  const [first, second] = [uses('\\_GPE._L01'), uses('\\_GPE._L02')];

  test('accepts a finding on its line or the next, and no further', () => {
    expect(linesOf([[`code ${ACCEPT}`, first]])).toEqual([]);
    expect(linesOf([[ACCEPT], ['code', first]])).toEqual([]);
    expect(linesOf([['/* acpi-aml-accept name-not-found'], [' */'], ['code', first]])).toEqual([]);
    expect(linesOf([[ACCEPT], [''], ['code', first]])).toEqual(['3 name-not-found', '1 unused-comment']);
  });

  test('leaves the other places of the fault as bad as they are', () => {
    const findings = findingsIn([
      [`code ${ACCEPT}`, first],
      ['code', second],
    ]);
    expect(brief(findings)).toEqual([['name-not-found', 'error', '\\_GPE._L02']]);
  });

  test('accepts one finding only', () => {
    expect(linesOf([[ACCEPT, aml.scope('\\ONE'), aml.scope('\\TWO')]])).toEqual(['1 name-not-found']);
  });

  test('is none within a string', () => {
    expect(linesOf([[`Debug = "${ACCEPT}"`, first]])).toEqual(['1 name-not-found']);
  });

  test.each([
    ['// acpi-aml-accept', /names no rule$/],
    ['// acpi-aml-accept name-not-fuond', /names no rule.*name-not-found/],
    ['// acpi-aml-accept run-fault', /accepts nothing/],
  ])('%s is reported', (text, message) => {
    expect(findingsIn([[text, aml.name('FINE', 1)]])).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });

  test("is not reported if its rule is off, or it is in another machine's part of a test", () => {
    const lines = [[ACCEPT], [''], ['code', aml.name('FINE', 1)]];
    expect(linesOf(lines, { disable: ['name-not-found'] })).toEqual([]);
    expect(linesOf(lines, { disable: ['unused-comment'] })).toEqual([]);
    expect(linesOf(lines, {}, 'a.test.ts')).toEqual([]);
  });
});

test('toHaveNoFindings lists what is as bad as failOn', () => {
  const faulty = machine(uses('\\_GPE._L01'));
  expect(() => expect(faulty).toHaveNoFindings()).toThrow(/DSDT\+0x\w+: error: .*GONE.* \[name-not-found\]/);
  expect(faulty).toHaveNoFindings({ baseline: stored(faulty) });
  expectAml(machine(uses('IDLE'))).toHaveNoFindings();
  expect(machine(uses('IDLE'))).not.toHaveNoFindings({ failOn: 'note' });
  expect(() => expect(faulty).not.toHaveNoFindings({ failOn: 'errors' })).toThrow(/failOn must be/);
  expect(() => expect([]).not.toHaveNoFindings()).toThrow(/must be an Acpi/);
});
