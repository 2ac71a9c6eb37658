import { isBytes } from '../core/arguments.js';
import { hex } from '../core/text.js';
import { formatAccess } from '../events/regions/format-access.js';
import { spaceName } from '../hardware/spaces.js';
import { AmlError, type Access, type AmlArgument, type StatusCode } from '../index.js';
import { canonicalPath } from '../namespace/namespace.js';
import type { Recording } from './recording.js';

/** What is given must match. `field` may be the end of a path, such as `BUSY` or `EC0.BUSY`. */
export interface ExpectedAccess {
  readonly write?: boolean;
  readonly field?: string;
  readonly space?: number;
  readonly address?: number | bigint;
  readonly width?: number;
  /** The whole access unit, with the neighbours' bits. */
  readonly value?: number | bigint | undefined;
}

export function read(field: string, value?: number | bigint): ExpectedAccess {
  return { write: false, field, value };
}

export function write(field: string, value?: number | bigint): ExpectedAccess {
  return { write: true, field, value };
}

/** vitest shows `actual` and `expected` as a diff. */
interface Verdict {
  readonly pass: boolean;
  readonly message: () => string;
  readonly actual: unknown;
  readonly expected: unknown;
}

export const matchers = {
  toHaveAccesses(received: unknown, wanted: readonly ExpectedAccess[]): Verdict {
    const { accesses, transcript } = recordingOf(received);
    return verdict('the accesses', transcript, align(accesses, wanted));
  },

  toHaveNotified(received: unknown, path: string, value?: number): Verdict {
    const heard = recordingOf(received).notifications;
    const lines = heard.map((notification) => `${notification.path} ${hex(notification.value)}`);
    const found = heard.some((one) => endsWithPath(one.path, path) && (value ?? one.value) === one.value);
    return verdict(
      'the notifications',
      lines,
      found ? lines : [...lines, `${path} ${value === undefined ? '(any value)' : hex(value)}`],
    );
  },

  toEqualAml(received: unknown, wanted: AmlArgument | undefined): Verdict {
    if (isRecording(received) && received.error) throw received.error;
    return verdict(
      'the value',
      comparable(isRecording(received) ? received.result : received),
      comparable(wanted),
    );
  },

  toFailWith(received: unknown, code: StatusCode): Verdict {
    const error =
      typeof received === 'function' ? failureOf(received as () => unknown) : recordingOf(received).error;
    return verdict('the failure', error?.code === code ? code : (error?.message ?? 'no failure'), code);
  },
};

function verdict(subject: string, actual: unknown, expected: unknown): Verdict {
  const pass = JSON.stringify(actual) === JSON.stringify(expected);
  return {
    pass,
    actual,
    expected,
    message: () => (pass ? `expected ${subject} to differ` : `expected ${subject} to match`),
  };
}

/** An expectation that is met is shown as its access, so that only real differences stand out. */
function align(accesses: readonly Access[], wanted: readonly ExpectedAccess[]): string[] {
  let next = 0;
  return wanted.map((expectation) => {
    const index = accesses.findIndex((access, at) => at >= next && meets(access, expectation));
    const access = accesses[index];
    if (!access) return describe(expectation);
    next = index + 1;
    return formatAccess(access);
  });
}

function meets(access: Access, { write, field, space, address, width, value }: ExpectedAccess): boolean {
  return (
    (write ?? access.write) === access.write &&
    (field === undefined || endsWithPath(access.field ?? '', field)) &&
    (space ?? access.space) === access.space &&
    (width ?? access.width) === access.width &&
    BigInt(address ?? access.address) === access.address &&
    BigInt(value ?? access.value) === access.value
  );
}

function describe({ write, field, space, address, width, value }: ExpectedAccess): string {
  const given = <T>(part: T | undefined, show: (part: T) => string) =>
    part === undefined ? [] : [show(part)];
  const place = [
    ...given(space, spaceName),
    ...given(address, hex),
    ...given(width, (bits) => `${bits} bits`),
  ];
  const what = [
    write === undefined ? 'access' : write ? 'write' : 'read',
    ...given(field, String),
    ...given(value, (v) => `= ${hex(v)}`),
  ];
  return what.join(' ') + (place.length > 0 ? ` (${place.join(' ')})` : '');
}

function endsWithPath(path: string, end: string): boolean {
  const whole = canonicalPath(end);
  return path === whole || (!end.startsWith('\\') && path.endsWith(`.${whole.slice(1)}`));
}

/** Numbers and bigints become the same text, and no two AML types look alike. */
function comparable(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'bigint') return `${value} (${hex(value)})`;
  if (typeof value === 'string') return { string: value };
  if (isBytes(value)) return { buffer: Array.from(value, (byte) => hex(byte, 2)) };
  if (Array.isArray(value)) return value.map(comparable);
  return typeof value === 'object' && value !== null && 'path' in value
    ? { path: canonicalPath(value.path) }
    : value;
}

function isRecording(value: unknown): value is Recording {
  return typeof value === 'object' && value !== null && 'transcript' in value;
}

function recordingOf(value: unknown): Recording {
  if (isRecording(value)) return value;
  throw new AmlError('AE_BAD_PARAMETER', 'this matcher needs what machine.record gives');
}

function failureOf(action: () => unknown): AmlError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof AmlError) return error;
    throw error;
  }
}
