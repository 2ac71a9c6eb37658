// What AML keeps alive in roundabout ways counts against `limits.totalMemory` too.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { boot, type AcpiOptions } from '../../src/index.js';
import * as aml from '../support/aml.js';
import {
  arg,
  buffer,
  call,
  local,
  method,
  name,
  op,
  pkg,
  ret,
  store,
  string,
  table,
} from '../support/aml.js';
import { failureOf, numbered, run, times } from './support.js';

const limits = { totalMemory: 1_000_000, steps: 50_000_000 };
const FULL = /^AE_NO_MEMORY: .*limits.totalMemory is 1000000/;
const BIG = buffer([], 100_000);
/** Keeps what twenty calls of `MAKE` give. */
const KEEP = [
  store(op('VarPackage', 20), local(0)),
  times(20, (i) => store('MAKE', op('Index', local(0), i))),
];

describe('counts', () => {
  test.each<[string, aml.Term, aml.Term, AcpiOptions?]>([
    [
      'a removed node, behind a reference to its child',
      method('MAKE', 0, name('BUF', BIG), name('BUF.NUM', 1), ret(op('RefOf', 'BUF.NUM'))),
      KEEP,
    ],
    [
      'the connection of a removed field',
      [
        aml.region('REG', 8, 0, 1),
        method(
          'MAKE',
          0,
          name('BUF', BIG),
          aml.field('REG', [aml.encode([aml.raw(2), 'BUF']), ['FLD', 1]]),
          ret(op('RefOf', 'FLD')),
        ),
      ],
      KEEP,
    ],
    [
      'a list made of the variables of ended methods',
      method('LINK', 1, ret(op('RefOf', arg(0)))),
      [store(0, local(0)), aml.whileLoop(1, op('CopyObject', call('LINK', local(0)), local(0)))],
      { dialect: 'windows' },
    ],
    [
      'the terms of one statement',
      [],
      op(
        'Package',
        1,
        times(3000, () => 0),
      ),
    ],
    [
      'the elements of a field list',
      aml.region('REG', 0, 0, 1),
      aml.field(
        'REG',
        times(8000, () => 1),
      ),
    ],
    ['decoded statements', [], times(3000, () => op('Noop'))],
    [
      'the registers of each call',
      method(
        'DOWN',
        0,
        op(
          'Package',
          1,
          times(500, () => string('')),
        ),
        'DOWN',
      ),
      'DOWN',
    ],
    ['queued notifications', [], aml.whileLoop(1, op('Notify', '_SB', 1)), { onNotify: () => undefined }],
    [
      'the regions that CopyObject displaces',
      [aml.region('REG', 1, 0, 1), name('COPY', 0), method('USE', 0, aml.field('COPY', [['FLD', 8]]), 'FLD')],
      aml.whileLoop(1, op('CopyObject', 'REG', 'COPY'), 'USE'),
    ],
    [
      'a package that doubles at each level, once it is copied out',
      [name(numbered(0), pkg(1)), times(40, (i) => name(numbered(i + 1), pkg(numbered(i), numbered(i))))],
      ret(numbered(40)),
    ],
    [
      'one string, each time that it is copied out',
      [name('STR', string('a'.repeat(100_000))), name('PKG', pkg(...times(20, () => 'STR')))],
      ret('PKG'),
    ],
  ])('%s', (_, declarations, body, options) => {
    expect(failureOf(() => run(body, { limits, ...options }, declarations))).toMatch(FULL);
  });

  test('the windows of a region, until it goes', () => {
    let mapped = 0;
    const page = new Uint8Array(4096);
    const memory = {
      map: (_: bigint, length: number) => (mapped++, page.subarray(0, length)),
      unmap: () => void mapped--,
    };
    const touch = (pages: number) => [
      aml.region('REG', 0, 0, pages * 4096),
      aml.field('REG', times(pages, (i) => [[numbered(i), 8] as const, 4095 * 8]).flat()),
      times(pages, numbered),
    ];
    const again = method(
      'MORE',
      0,
      aml.region('BIG', 0, 0, 1 << 24),
      aml.field('BIG', [['ALL', 1 << 27]], { access: 'QWord' }),
      store(0, 'ALL'),
    );
    const acpi = boot(table([again, method('FEW', 0, touch(100), ret(7))]), {
      memory,
      limits: { totalMemory: 400_000 },
    });
    expect(failureOf(() => acpi.evaluate('MORE'))).toMatch(/^AE_NO_MEMORY: .*limits.totalMemory/);
    expect(times(30, () => acpi.evaluate('FEW'))).toEqual(times(30, () => 7n));
    expect(mapped).toBe(0);
  });
});

describe('does not keep', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const MiB = 1 << 20;

  function liveBytes(): number {
    // Array buffers are freed behind the collection that finds them dead.
    times(2, collect);
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }

  const calls = times(64, (i) => store(numbered(i), op('Index', 'KEPT', i)));
  test.each<[string, aml.Term]>([
    [
      'a temporary object, in the cache of its name',
      [name('BUF', buffer([], MiB)), ret(op('SizeOf', 'BUF'))],
    ],
    ['a whole string, behind a part of it', ret(op('Mid', op('Concatenate', 'STR', 1), 1, 20))],
    ["a caller's data, behind a reference to a variable", [store(buffer([], MiB), local(0)), ret('LEAK')]],
  ])('%s', (_, body) => {
    const declarations = [
      name('KEPT', op('VarPackage', 64)),
      name('STR', string('a'.repeat(MiB))),
      method('LEAK', 0, ret(op('RefOf', local(1)))),
    ];
    const methods = [times(64, (i) => method(numbered(i), 0, body)), method('MAIN', 0, calls, ret(7))];
    const acpi = boot(table([declarations, methods]), { limits: { totalMemory: 8 * MiB } });
    const before = liveBytes();
    expect(acpi.evaluate('MAIN')).toBe(7n);
    expect(liveBytes() - before).toBeLessThan(16 * MiB);
    expect(acpi.namespace.has('KEPT')).toBe(true);
  });
});
