import { describe, expect, test } from 'vitest';
import { printFailure } from '../../../src/frontends/cli/actions/eval.js';
import { Scope } from '../../../src/frontends/cli/repl/scope.js';
import { describeError } from '../../../src/frontends/text/errors.js';
import { showNamespace } from '../../../src/frontends/text/listings/namespace.js';
import { showReferences } from '../../../src/frontends/text/listings/references.js';
import { NO_COLORS } from '../../../src/frontends/text/output.js';
import { findHiddenNames } from '../../../src/index.js';
import { machineOf } from '../../tools/check/helpers.js';

const CODE = `
  OperationRegion (SETS, SystemMemory, 0x7F000000, 1)
  Field (SETS, ByteAcc, NoLock, Preserve) { DEEP, 8 }
  If (DEEP) { Name (_S3, Package () { 3, 3, 0, 0 }) }
  Method (PEEK, 0, Serialized) { Name (OWN, 1) Return (\\_S3) }`;
const HIDDEN = { path: '\\_S3', condition: 'DEEP', dependsOn: ['\\DEEP'], site: { table: 'DSDT' } };

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('it did not fail');
}

function printed(json, show) {
  const lines = [];
  const add = (line) => lines.push(json ? JSON.parse(line) : line);
  show({ print: add, warn: add, colors: NO_COLORS, json });
  return json ? lines : lines.join('\n');
}

describe('a name that a setting hides', () => {
  const acpi = machineOf(CODE);
  const error = errorOf(() => acpi.evaluate('_S3'));

  test('has the same explanation for the host as for a method', () => {
    const explanation = acpi.explain(errorOf(() => acpi.evaluate('PEEK')));
    expect(explanation).toMatchObject({ dependsOn: ['\\DEEP'], hidden: [HIDDEN] });
    expect([acpi.explain(error), acpi.explain('_S3')]).toEqual([explanation, explanation]);
  });

  test('is listed only while it is missing', () => {
    expect(findHiddenNames(acpi)).toMatchObject([HIDDEN]);
    const set = machineOf(CODE, { presets: { DEEP: 1 } });
    expect([findHiddenNames(set), set.explain('_S3')]).toEqual([[], { dependsOn: [], text: '' }]);
  });

  test.each([
    ['eval', (out) => printFailure(out, acpi, '_S3', error), { explanation: { hidden: [HIDDEN] } }],
    ['refs', (out) => showReferences(acpi, out, '_S3'), { kind: 'declare', condition: 'DEEP' }],
    ['namespace', (out) => showNamespace(acpi, out), { path: '\\', hidden: [HIDDEN] }],
  ])('has its condition in %s', (_, show, record) => {
    expect(printed(false, show)).toContain('only if DEEP');
    expect(printed(true, show)[0]).toMatchObject(record);
  });

  test('has its condition in the REPL, from any scope', () => {
    const failure = errorOf(() => new Scope(acpi, '\\_SB').resolve('_S3'));
    expect(describeError(failure, acpi)).toContain('only if DEEP');
  });
});

test("a method's own name is said to go with it", () => {
  expect(machineOf(CODE).explain('PEEK.OWN').text).toBe('it exists only while \\PEEK runs');
});
