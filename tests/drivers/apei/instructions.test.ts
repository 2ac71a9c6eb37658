import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ERST } from '../../../src/drivers/apei/instructions/actions.js';
import { ActionInterpreter } from '../../../src/drivers/apei/instructions/interpreter.js';
import { decodeActionTable } from '../../../src/drivers/apei/instructions/table.js';
import { runSteps } from '../../../src/core/steps.js';
import { Acpi, AmlError } from '../../../src/index.js';
import {
  actionTable,
  EINJ_STYLES,
  entry,
  ERST_STYLES,
  get,
  is,
  mem,
  peek,
  poke,
  pokeAll,
  port,
  put,
  set,
  watch,
  without,
} from './action-tables.js';
import * as apei from '../../../src/drivers/apei/index.js';

const [A, B, C] = [mem(0x100, 64), mem(0x108, 64), mem(0x110, 64)];
const ONES = 2n ** 64n - 1n;
const op = (instruction, register = mem(0), value = 0n) => entry(0, instruction, register, { value });

function load(entries, contents = []) {
  const acpi = new Acpi();
  const seen = watch(acpi);
  contents.forEach((value, i) => poke(acpi, [A, B, C][i], value));
  const table = decodeActionTable('ERST', actionTable('ERST', entries));
  const interpreter = runSteps(ActionInterpreter.open(acpi, ERST, table, 1));
  const actions = {
    begin: () => interpreter.begin(),
    run: (action, input?) => runSteps(interpreter.run(action, input)),
    runOptional: (action) => runSteps(interpreter.runOptional(action)),
    poll: (action, busy) => runSteps(interpreter.poll(action, busy)),
  };
  return { acpi, seen, actions };
}

describe('instructions', () => {
  it.each([
    ['READ_REGISTER', [get(0, A, { bitOffset: 4, bitWidth: 1, mask: 0xff })], [0xabcd], 0xbcn],
    ['READ_REGISTER_VALUE, equal', [is(0, A, 5)], [5], 1n],
    ['READ_REGISTER_VALUE, unequal', [is(0, A, 5)], [4], 0n],
    ['WRITE_REGISTER', [set(0, A, { mask: 0xf }), get(0, A)], [0xff00], 7n],
    [
      'preserve',
      [set(0, A, { mask: 0xf, bitOffset: 4, bitWidth: 4, preserve: true }), get(0, A)],
      [0xfff],
      0xf7fn,
    ],
    ['WRITE_REGISTER_VALUE', [put(0, A, 9), set(0, B), get(0, B)], [], 9n],
    ['NOOP', [op(4)], [], 0x77n],
    ['ADD', [op(5, A), op(6, B), op(8), op(7, C), get(0, C)], [ONES, 3], 2n],
    ['SUBTRACT', [op(5, A), op(6, B), op(9), op(7, C), get(0, C)], [2, 3], ONES],
    ['ADD_VALUE', [op(0xa, A, 5n), get(0, A)], [1], 6n],
    ['SUBTRACT_VALUE', [op(0xb, A, 2n), get(0, A)], [1], ONES],
    ['STALL_WHILE_TRUE, false', [op(0xd, A, 1n)], [0], 0x77n],
    ['SKIP_NEXT_IF_TRUE, false', [op(0xe, A, 1n), put(0, B, 2)], [0], 2n],
    [
      'a loop among other actions',
      [put(1, B, 9), op(0xa, B, 2n), put(1, B, 9), op(0xb, A, 1n), op(0xe, A), op(0xf), get(0, B)],
      [3],
      6n,
    ],
    ['GOTO past the end', [op(0xf, mem(0), ONES), put(0, A, 1)], [], 0x77n],
  ])('%s', (_, entries, contents, output) => {
    expect(load(entries, contents).actions.run(0, 0x77n)).toBe(output);
  });

  it('makes one transfer for each access, widening only aligned registers', () => {
    const narrow = { accessSize: 2 };
    const { actions, seen } = load([
      get(0, A, narrow),
      get(0, mem(0x201, 32), { bitWidth: 8 }),
      put(0, port(0xb2), 0x1ff, { mask: 0xfff, preserve: true }),
    ]);
    actions.run(0);
    expect(seen.log).toEqual(['r64 0x100', 'r32 0x201', 'r8 0xB2', 'w8 0xB2 0xFF']);
  });

  it('moves overlapping data, and unmaps it', () => {
    const { acpi, actions, seen } = load(
      [op(0x10, A), op(0x11, B), op(6, C), op(0x12, mem(0x118))],
      [0x500, 0x501, 3],
    );
    poke(acpi, mem(0x118), 1);
    pokeAll(acpi, 0x500, [1, 2, 3, 4, 5]);
    actions.run(0);
    expect(peek(acpi, mem(0x500, 64))).toBe(0x04_03_02_02_01n);
    expect(seen.open).toBe(1);
  });

  it('stalls for at most 50 microseconds', () => {
    const { acpi, actions } = load([op(0xc, mem(0), 20n), op(0xc, mem(0), ONES)]);
    const start = acpi.now();
    actions.run(0);
    expect(acpi.now() - start).toBeCloseTo(0.07);
  });

  it.each([
    [[op(0xf)], [], 'does not end within 100000 steps'],
    [[op(0xd, A)], [], 'still busy after 1 ms'],
    [[op(0x12, A)], [], 'base address of 0'],
    [[op(0x10, A), op(0x11, A), op(6, B), op(0x12, C)], [1, ONES], 'does not end within'],
    [[put(1, A, 0)], [], 'ERST action 0x0 (begin write) is missing'],
  ])('ends what cannot run (%#)', (entries, contents, message) => {
    expect(() => load(entries, contents).actions.run(0)).toThrow(message);
  });

  it('gives all repeats of a polled action one budget', () => {
    const { actions, seen } = load([
      put(0, A, 100),
      op(0xb, A, 1n),
      op(0xe, A),
      op(0xf, mem(0), 1n),
      put(0, B, 1),
    ]);
    expect(() => actions.poll(0, 1n)).toThrow('does not end within 100000 steps');
    expect(seen.log.length).toBeLessThan(110_000);
  });

  it('keeps variables for one operation', () => {
    const { acpi, actions } = load([op(5, A), entry(1, 7, B)], [4]);
    actions.run(0);
    actions.run(1);
    expect(peek(acpi, B)).toBe(4n);
    actions.begin();
    actions.run(1);
    expect(peek(acpi, B)).toBe(0n);
    expect(actions.runOptional(2)).toBeUndefined();
  });
});

describe('describing a table', () => {
  it.each([12, 48])('collects resources, with a header length of %i', (length) => {
    expect(apei.describeErst(actionTable('ERST', ERST_STYLES.mailbox, length))).toMatchObject({
      entries: 15,
      complete: true,
      resources: { memory: [{ address: 0x1000n, length: 0x27 }], ports: [{ address: 0xb2n, length: 1 }] },
    });
  });

  it('names each bad entry and missing action', () => {
    const bad = [
      put(4, mem(0), 0),
      get(4, A, { accessSize: 0 }),
      get(4, mem(0x104, 64), { accessSize: 3 }),
      get(4, { ...A, space: 2 }),
      get(4, port(0xffff, 16)),
      entry(4, 5, A),
    ];
    expect(apei.describeEinj(actionTable('EINJ', [...bad, ...without(EINJ_STYLES.plain, 3)])).faults).toEqual(
      [
        'entry 0, of action 0x4 (end): its register has address 0',
        'entry 1, of action 0x4 (end): its register has access size 0, not 1 to 4',
        "entry 2, of action 0x4 (end): its register's 64 bits at bit 0 do not fit an access of 32 bits",
        'entry 3, of action 0x4 (end): its register is in space 0x2, not in memory or I/O',
        'entry 4, of action 0x4 (end): its register at 0xFFFF passes the end of the address space',
        'entry 5, of action 0x4 (end): EINJ has no instruction 0x5',
        'required action 0x3 (get error types) is missing',
      ],
    );
  });

  it('takes the other table for a fault, and throws for what is no table', () => {
    expect(apei.describeErst(actionTable('EINJ', [])).faults).toEqual([
      'the table\'s signature is "EINJ", not "ERST"',
    ]);
    expect(() => apei.describeErst(new Acpi())).toThrow('the ERST must be a Uint8Array');
  });

  const tables = fc.constantFrom(
    ...Object.values(ERST_STYLES).map((entries) => actionTable('ERST', entries)),
    ...Object.values(EINJ_STYLES).map((entries) => actionTable('EINJ', entries)),
  );

  it('refuses every cut table', () => {
    fc.assert(
      fc.property(tables, fc.nat(), (table, cut) => {
        const bytes = table.subarray(0, cut % table.length);
        const { faults } = (table[1] === 0x52 ? apei.describeErst : apei.describeEinj)(bytes);
        expect(faults).toEqual([expect.stringMatching(/^the E... (has|declares) \d+ byte/)]);
      }),
    );
  });

  it('works or gives an AmlError on a damaged table, and leaks no mapping', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(0x13), fc.nat(255))), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(tables, damage, fc.boolean(), (table, changes, simulate) => {
        const bytes = table.slice();
        for (const [at, byte] of changes) bytes[36 + (at % (bytes.length - 36))] = byte;
        const isErst = bytes[1] === 0x52;
        const { complete } = (isErst ? apei.describeErst : apei.describeEinj)(bytes);
        const acpi = new Acpi();
        acpi.tables.install(bytes);
        const seen = simulate ? undefined : watch(acpi);
        let client;
        try {
          if (simulate) (isErst ? apei.simulateErrorStore : apei.simulateInjector)(acpi);
          client = (isErst ? apei.openErrorStore : apei.openInjector)(acpi);
          if (isErst) client.write(apei.buildRecord({ id: 1n }));
          if (isErst) client.list();
          else client.inject({ type: 'memory-fatal' });
        } catch (error) {
          expect(error).toBeInstanceOf(AmlError);
          expect(error.cause).toBeUndefined();
        }
        if (!complete) expect(client).toBeUndefined();
        client?.close();
        if (seen) expect(seen.open).toBe(0);
      }),
      { numRuns: 300 },
    );
  });
});

describe('resource sets', () => {
  const ranges = fc.array(fc.record({ address: fc.bigInt(0n, 60n), length: fc.nat(12) }), { maxLength: 6 });
  const sets = fc.record({ memory: ranges, ports: ranges });
  const ALL = Array.from({ length: 80 }, (_, i) => BigInt(i));
  const has = (list, at) =>
    list.some(({ address, length }) => at >= address && at < address + BigInt(length));
  const runs = (test) => {
    const found = [];
    for (const address of ALL.filter(test)) {
      if (test(address - 1n)) found.at(-1).length++;
      else found.push({ address, length: 1 });
    }
    return found;
  };

  it('match a model of single addresses', () => {
    fc.assert(
      fc.property(sets, sets, (a, b) => {
        for (const key of ['memory', 'ports']) {
          expect(apei.mergeResources(a, b)[key]).toEqual(runs((at) => has(a[key], at) || has(b[key], at)));
          expect(apei.subtractResources(a, b)[key]).toEqual(
            runs((at) => has(a[key], at) && !has(b[key], at)),
          );
        }
      }),
    );
  });

  it('refuse what is not a set', () => {
    expect(() => apei.mergeResources({ memory: [] })).toThrow('ports must be an array');
    expect(() => apei.mergeResources({ memory: [{ address: 1, length: 1 }], ports: [] })).toThrow('a bigint');
  });
});
