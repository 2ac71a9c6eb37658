import { badArgument, checkChoice, checkKeys, checkNumber, isBytes, isPromise } from '../core/arguments.js';
import { MAX_UINT32 } from '../core/integer.js';
import { canonicalPath } from '../core/name.js';
import { STATUS_NUMBERS } from '../core/status.js';
import { hex } from '../core/text.js';
import { AmlError, type Acpi, type AmlArgument, type NodeInfo, type StatusCode } from '../index.js';
import { formatFinding, isAtLeast, SEVERITIES } from '../tools/check/finding.js';
import { check, type CheckOptions, type Severity } from '../tools/check/index.js';
import { align, checkExpected, type Expectation, type ExpectedAccess } from './expected-access.js';
import { formatFieldAccess } from './field-accesses.js';
import { endsWith, findByEnd, notFound } from './paths.js';
import { machineOf, type Recording } from './recording.js';

export interface AmlMatchers {
  /** The recording holds exactly these accesses, in this order. A value is that of the whole access unit. */
  toHaveAccesses(accesses: readonly ExpectedAccess[]): void;
  /** The recording holds these accesses in this order, and any others. */
  toContainAccesses(accesses: readonly ExpectedAccess[]): void;
  /** Exactly these fields were read and written, in this order. A value is the field's own. */
  toHaveFieldAccesses(accesses: readonly ExpectedAccess[]): void;
  /** These fields were read and written in this order, among any others. A value is the field's own. */
  toContainFieldAccesses(accesses: readonly ExpectedAccess[]): void;
  toHaveNotified(path: string, value?: number): void;
  /** The value, or the recording's result, equals `value`. Integers may be written as numbers. */
  toEqualAml(value: AmlArgument | undefined): void;
  /** A recording, or a function, fails with this code. */
  toFailWith(code: StatusCode): void;
  /** `check` finds nothing in the machine's tables that is as bad as `failOn`, whose default is `'warning'`. */
  toHaveNoFindings(options?: CheckOptions & { readonly failOn?: Severity }): void;
}

/** vitest shows `actual` and `expected` as a diff. */
export interface MatcherResult {
  readonly pass: boolean;
  readonly message: () => string;
  readonly actual: unknown;
  readonly expected: unknown;
}

/** A matcher throws on invalid arguments instead of failing, because a failure would pass under `not`. */
export const matchers = {
  toHaveAccesses(received: unknown, wanted: readonly ExpectedAccess[]): MatcherResult {
    const { accesses, transcript, error } = recordingOf(received);
    const expected = align(accesses, transcript, checkExpected(wanted, false), false);
    return matcherResult('the accesses', transcript, expected, error);
  },

  toContainAccesses(received: unknown, wanted: readonly ExpectedAccess[]): MatcherResult {
    const recording = recordingOf(received);
    const { accesses, transcript, error } = recording;
    const expectations = checkSome(checkFields(recording, checkExpected(wanted, false)));
    return matcherResult('the accesses', transcript, align(accesses, transcript, expectations, true), error);
  },

  toHaveFieldAccesses(received: unknown, wanted: readonly ExpectedAccess[]): MatcherResult {
    return matchFields(recordingOf(received), checkExpected(wanted, true), false);
  },

  toContainFieldAccesses(received: unknown, wanted: readonly ExpectedAccess[]): MatcherResult {
    return matchFields(recordingOf(received), checkSome(checkExpected(wanted, true)), true);
  },

  toHaveNotified(received: unknown, path: string, given?: number): MatcherResult {
    const recording = recordingOf(received);
    const { notifications, error } = recording;
    const value = given === undefined ? given : checkNumber('the value', given, MAX_UINT32);
    const isNamed = endsWith(path);
    // An object that was notified may have been unloaded since. Any other must exist, and may be an alias.
    const objects = notifications.some((one) => isNamed(one.path)) ? [] : lookUp(recording, path);
    const isTarget = (notified: string) => isNamed(notified) || objects.some((one) => one.path === notified);
    const lines = notifications.map((notification) => `${notification.path} ${hex(notification.value)}`);
    const found = notifications.some((one) => isTarget(one.path) && (value ?? one.value) === one.value);
    return matcherResult(
      'the notifications',
      lines,
      found ? lines : [...lines, `${path} ${value === undefined ? '(any value)' : hex(value)}`],
      error,
    );
  },

  toEqualAml(received: unknown, wanted: AmlArgument | undefined): MatcherResult {
    if (isRecording(received) && received.error) throw received.error;
    return matcherResult(
      'the value',
      comparable('the value', isRecording(received) ? received.result : received),
      comparable('the expected value', wanted),
    );
  },

  toFailWith(received: unknown, code: StatusCode): MatcherResult {
    if (typeof code !== 'string' || !Object.hasOwn(STATUS_NUMBERS, code))
      throw badArgument('the code', 'a status such as "AE_TYPE"', code);
    const error =
      typeof received === 'function' ? failureOf(received as () => unknown) : recordingOf(received).error;
    return matcherResult('the failure', error?.code === code ? code : (error?.message ?? 'no failure'), code);
  },

  toHaveNoFindings(
    received: unknown,
    options: CheckOptions & { readonly failOn?: Severity } = {},
  ): MatcherResult {
    checkKeys('the options', options, ['failOn', 'disable', 'baseline', 'onProgress']);
    const { failOn = 'warning', ...settings } = options;
    checkChoice('failOn', failOn, SEVERITIES);
    const findings = check(received as Acpi, settings).filter(({ severity }) => isAtLeast(severity, failOn));
    const lines = findings.map((finding) => formatFinding(finding));
    const pass = lines.length === 0;
    const message = () =>
      pass ? 'expected a finding' : ['expected no findings, but got:', ...lines].join('\n');
    return { pass, actual: lines, expected: [], message };
  },
};

function matchFields(
  recording: Recording,
  wanted: readonly Expectation[],
  keepOthers: boolean,
): MatcherResult {
  const { fieldAccesses, error } = recording;
  const lines = fieldAccesses.map(formatFieldAccess);
  const expected = align(fieldAccesses, lines, checkFields(recording, wanted), keepOthers);
  return matcherResult('the field accesses', lines, expected, error);
}

function checkSome(wanted: readonly Expectation[]): readonly Expectation[] {
  if (wanted.length > 0) return wanted;
  throw new AmlError(
    'AE_BAD_PARAMETER',
    'every recording contains an empty list; expect at least one access',
  );
}

/** Refuses a field that no access could name, since `not` would always hold for it. Aliases are followed. */
function checkFields(recording: Recording, wanted: readonly Expectation[]): Expectation[] {
  const accessed = [...new Set(recording.accesses.map(({ field }) => field ?? ''))];
  return wanted.map((expectation) => {
    const { field } = expectation;
    if (field === undefined || accessed.some(endsWith(field))) return expectation;
    const objects = lookUp(recording, field);
    const fields = objects.filter((one) => one.field?.region !== undefined);
    const [first] = objects;
    if (fields.length > 0 || !first)
      return { ...expectation, field: fields.find(({ path }) => accessed.includes(path))?.path ?? field };
    const indexed = first.field?.indexed;
    const problem = indexed
      ? `is an index field, so its accesses are those of ${indexed.index} and ${indexed.data}`
      : `is not a field (its type is ${first.type})`;
    throw new AmlError('AE_TYPE', `${first.path} ${problem}`, { path: first.path });
  });
}

/** Gives the objects whose paths have this ending, and throws if the recording's machine has none. */
function lookUp(recording: Recording, end: string): NodeInfo[] {
  const machine = machineOf(recording);
  const objects = machine ? findByEnd(machine, end) : [];
  if (machine && objects.length === 0) throw notFound(machine, end);
  return objects;
}

function matcherResult(
  subject: string,
  actual: unknown,
  expected: unknown,
  failure?: AmlError,
): MatcherResult {
  const why = failure ? `; the call failed with ${failure.message}` : '';
  const pass = JSON.stringify(actual) === JSON.stringify(expected);
  return {
    pass,
    actual,
    expected,
    message: () => `expected ${subject} to ${pass ? 'differ' : 'match'}${why}`,
  };
}

/** Converts a value for comparison, so that a number equals its bigint and no two AML types look alike. */
function comparable(name: string, value: unknown): unknown {
  if (value === undefined) return 'nothing';
  if (value === null) return value;
  if (typeof value === 'number' || typeof value === 'bigint') return `${value} (${hex(value)})`;
  if (typeof value === 'string') return { string: value };
  if (isBytes(value)) return { buffer: Array.from(value, (byte) => hex(byte, 2)) };
  if (Array.isArray(value)) return value.map((element) => comparable(name, element));
  if (typeof value === 'object' && 'path' in value) return { path: canonicalPath(value.path) };
  throw badArgument(name, 'an integer, a string, a Uint8Array, an array or { path }', value);
}

function isRecording(value: unknown): value is Recording {
  return typeof value === 'object' && value !== null && 'transcript' in value;
}

function recordingOf(value: unknown): Recording {
  if (isRecording(value)) return value;
  throw badArgument('the subject of this matcher', 'what machine.record gives', value);
}

function failureOf(action: () => unknown): AmlError | undefined {
  try {
    if (!isPromise(action())) return undefined;
  } catch (error) {
    if (error instanceof AmlError) return error;
    throw error;
  }
  throw new AmlError('AE_SUPPORT', 'the function returned a promise; give toFailWith what recordAsync gives');
}
