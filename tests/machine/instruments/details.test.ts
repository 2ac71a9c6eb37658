import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { formatTransfer } from '../../../src/tools/format-access.js';
import { arg, call, field, local, method, op, region, ret, store, table } from '../../support/aml.js';

const code = table([
  region('PORT', 'SystemIO', 0x80, 2),
  field('PORT', [
    ['LOW', 4],
    ['WIDE', 12],
  ]),
  method('LEAF', 2, store(7, local(3)), ret(op('Divide', 6, arg(0), 0, 0))),
  method('MAIN', 1, store(2, local(0)), ret(call('LEAF', 0, arg(0)))),
  method('SLOW', 0, store(0x123, 'WIDE'), op('Sleep', 1500), op('Stall', 20), ret('WIDE')),
]);

function failure(argument) {
  try {
    boot(code).evaluate('\\MAIN', argument);
  } catch (error) {
    return error;
  }
}

describe("an error's variables", () => {
  test('are the arguments and the set locals of each call', () => {
    expect(failure('text').variables).toEqual([
      [
        { name: 'Arg0', value: 0n },
        { name: 'Arg1', value: 'text' },
        { name: 'Local3', value: 7n },
      ],
      [
        { name: 'Arg0', value: 'text' },
        { name: 'Local0', value: 2n },
      ],
    ]);
  });

  test('mark a value that is cut, and keep the others', () => {
    const [[, large, after]] = failure(new Uint8Array(100_000)).variables;
    expect(large.truncated).toBe(true);
    expect(large.value.length).toBeLessThan(1024);
    expect(after).toEqual({ name: 'Local3', value: 7n });
  });

  test('stay out of JSON', () => {
    expect(JSON.stringify(failure(1))).not.toContain('Arg0');
  });
});

describe('a trace', () => {
  function record(options) {
    const acpi = boot(code);
    const events = [];
    acpi.trace((event) => events.push(event), options);
    acpi.evaluate('\\SLOW');
    return events;
  }

  test('with details has delays, values and times', () => {
    const events = record({ details: true }).filter(({ kind }) => kind !== 'access');
    expect(events).toMatchObject([
      { kind: 'call' },
      { kind: 'field', path: '\\WIDE', write: true, value: 0x123n },
      { kind: 'sleep', microseconds: 1_500_000 },
      { kind: 'stall', microseconds: 20 },
      { kind: 'field', path: '\\WIDE', write: false, value: 0x123n },
      { kind: 'return' },
    ]);
    expect(Math.round((events[3].time - events[2].time) / 1000)).toBe(1500);
  });

  test('without details has none of them', () => {
    const events = record({});
    expect(new Set(events.map(({ kind }) => kind))).toEqual(new Set(['call', 'access', 'return']));
    expect(events.some((event) => 'time' in event)).toBe(false);
  });

  test('shows what a process call sent, and its reply', () => {
    const buffer = Uint8Array.of(0, 2, 0xaa, 0xbb, 0);
    const request = { kind: 'smbus', slave: 0xb, command: 9, protocol: 'process-call', write: true, buffer };
    expect(formatTransfer({ request, field: '\\CALL', space: 4 }, Uint8Array.of(0, 0, 1, 2, 3))).toBe(
      'write \\CALL = [01 02] (SMBus process-call, device 0xB, command 0x9, status 0x0, reply [AA BB])',
    );
  });
});
