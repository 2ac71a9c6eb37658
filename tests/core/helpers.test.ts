import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkChoice, checkKeys, checkNumber, checkUint64, isBytes } from '../../src/core/arguments.js';
import { AmlError, hostFailure } from '../../src/core/error.js';
import { decodeEisaId, decodeUuid, encodeUuid } from '../../src/core/identifiers.js';
import { Listeners } from '../../src/core/listeners.js';
import { printable, quote } from '../../src/core/text.js';
import { failure } from '../support/tables.js';

describe('identifiers', () => {
  test('an EISA ID has three letters and four digits', () => {
    expect([decodeEisaId(0x030ad041), decodeEisaId(0x090cd041n)]).toEqual(['PNP0A03', 'PNP0C09']);
  });

  test('a UUID has three little-endian groups', () => {
    const bytes = encodeUuid('33DB4D5B-1FF7-401C-9657-7441C03DD766');
    expect(Buffer.from(bytes).toString('hex')).toBe('5b4ddb33f71f1c4096577441c03dd766');
    fc.assert(fc.property(fc.uuid(), (text) => decodeUuid(encodeUuid(text)) === text));
    expect(failure(() => encodeUuid('33db4d5b'))).toMatch('a UUID must be written like');
    expect(failure(() => decodeUuid(bytes.subarray(1)))).toMatch('16 bytes, not 15');
  });

  test.each([
    [decodeEisaId, 1.5, 'an EISA ID must be an unsigned 64-bit integer, not 1.5'],
    [decodeEisaId, -1, 'an EISA ID must be an unsigned 64-bit integer, not -1'],
    [decodeEisaId, 'PNP0A03', 'an EISA ID must be an unsigned 64-bit integer, not "PNP0A03"'],
    [decodeUuid, null, 'a UUID must be a Uint8Array, not null'],
    [decodeUuid, '0123456789012345', 'a UUID must be a Uint8Array, not "0123456789012345"'],
    [encodeUuid, ['33db4d5b-1ff7-401c-9657-7441c03dd766'], 'not an Array'],
  ])('refuse what is none: %#', (convert, given, reason) => {
    expect(failure(() => convert(given as never))).toContain(reason);
  });
});

test('text cannot steer a terminal', () => {
  expect(printable('é\x1b[2J\x9b\u202e')).toBe('é\\x1B[2J\\x9B\\u{202E}');
  expect(quote('"a\\\n\xff')).toBe('"\\"a\\\\\\x0A\\xFF"');
});

describe('argument checks', () => {
  test.each([
    [() => checkNumber('n', 256, 0xff), 'n must be an integer from 0 to 0xFF, not 256'],
    [() => checkNumber('n', '1', 0xff), 'n must be an integer from 0 to 0xFF, not "1"'],
    [() => checkUint64('n', 2 ** 53), 'n must be an unsigned 64-bit integer, not 9007199254740992'],
    [() => checkUint64('n', -1n), 'n must be an unsigned 64-bit integer, not -1'],
    [() => checkChoice('c', [], ['a', 'b']), 'c must be "a" or "b", not an Array'],
    [() => checkKeys('o', null, []), 'o must be an object, not null'],
    [() => checkKeys('o', { b: 1 }, ['a']), 'o has no "b"; it takes a'],
  ])('say what was wanted and given: %#', (check, reason) => {
    expect(failure(check)).toBe(`AE_BAD_PARAMETER: ${reason}`);
  });

  test('know bytes from any realm', () => {
    const values = [runInNewContext('new Uint8Array(1)'), Buffer.of(1), new Int8Array(1), [1]];
    expect(values.map(isBytes)).toEqual([true, true, false, false]);
  });
});

test.each([
  [new Error('a\nb'), 'AE_ERROR: it failed: a\\x0Ab'],
  [runInNewContext('new Error("far")'), 'AE_ERROR: it failed: far'],
  [Object.assign(new Error(), { message: 5 }), 'AE_ERROR: it failed: it threw a value of type object'],
  [new AmlError('AE_TIME', 'slow'), 'AE_TIME: it failed: slow'],
  [Object.create(null), 'AE_ERROR: it failed: it threw a value of type object'],
])('a failure of the host keeps its cause: %#', (cause, message) => {
  const error = hostFailure('it', cause);
  expect(error.message).toBe(message);
  expect(error.cause).toBe(cause);
});

test('a listener is removed once, and a round under way is not disturbed', () => {
  const listeners = new Listeners<() => void>('never muted');
  const listener = () => undefined;
  const remove = listeners.add(listener);
  listeners.add(listener);
  const round = listeners.all;
  remove();
  remove();
  expect([round.length, listeners.all.length]).toEqual([2, 1]);
});
