import { describe, expect, it } from 'vitest';
import { hex } from '../../../src/core/text.js';
import { boot, Space } from '../../../src/index.js';
import {
  field,
  local,
  method,
  op,
  region,
  ret,
  store,
  table,
  whileLoop,
  type Term,
} from '../../support/aml.js';
import { failure, MemoryImage } from '../../support/tables.js';

function bootWith(body: Term, memory = new MemoryImage()) {
  return { acpi: boot(table(body), { memory }), memory };
}
const skip = (bytes: number) => bytes * 8;

describe('memory windows', () => {
  it('make 2 maps for 10,000 accesses that alternate between two pages', () => {
    const { acpi, memory } = bootWith([
      region('MEM', 'SystemMemory', 0x1000, 0x10_0000),
      field('MEM', [['NEAR', 8], skip(0x8_0000), ['FAR', 8]]),
      method(
        'MAIN',
        0,
        store(0, local(0)),
        whileLoop(
          op('LLess', local(0), 5000),
          store(local(0), 'NEAR'),
          store(local(0), 'FAR'),
          op('Increment', local(0)),
        ),
      ),
    ]);
    expect(memory.transcript()).toEqual([]);
    let accesses = 0;
    acpi.onAccess(() => accesses++);
    acpi.evaluate('MAIN');
    expect([accesses, memory.bytes[0x8_1001]]).toEqual([10_000, 4999 & 0xff]);
    expect(memory.transcript()).toEqual(['map 0x1000 4096', 'map 0x81000 4096']);
    acpi.tables.unload('DSDT');
    expect(memory.transcript()).toEqual(['unmap 0x1000 4096', 'unmap 0x81000 4096']);
  });

  it('cost a 4 GiB region only the pages touched', () => {
    const calls: string[] = [];
    const memory = {
      map: (address, length) => (calls.push(`map ${hex(address)} ${length}`), new Uint8Array(length)),
      unmap: (address, length) => calls.push(`unmap ${hex(address)} ${length}`),
    };
    // One element of a field list skips less than 32 MiB.
    const toLastPage = [...Array(255).fill(skip(2 ** 24)), skip(2 ** 24 - 2)];
    const acpi = boot(
      table([
        region('ALL', 'SystemMemory', 2 ** 32, 2 ** 32),
        field('ALL', [['LOW', 8], ...toLastPage, ['HIGH', 8]]),
      ]),
      { memory },
    );
    acpi.write('HIGH', 7);
    expect([acpi.evaluate('LOW'), acpi.evaluate('HIGH')]).toEqual([0n, 7n]);
    acpi.regions.remove(Space.SystemMemory);
    expect(calls).toEqual([
      'map 0x1FFFFF000 4096',
      'map 0x100000000 4096',
      'unmap 0x1FFFFF000 4096',
      'unmap 0x100000000 4096',
    ]);
  });

  it("end with the page and the region, but cover an access across a page's end", () => {
    const { acpi, memory } = bootWith([
      region('MEM', 'SystemMemory', 0x1ffa, 12),
      field(
        'MEM',
        [
          ['A', 32],
          ['B', 32],
          ['C', 32],
        ],
        { access: 'DWord' },
      ),
    ]);
    memory.place(0x1ffen, [1, 2, 3, 4]);
    expect(['A', 'B', 'C', 'B', 'A'].map((path) => acpi.evaluate(path))).toEqual([
      0n,
      0x04030201n,
      0n,
      0x04030201n,
      0n,
    ]);
    expect(memory.transcript()).toEqual(['map 0x1FFA 6', 'map 0x1FFE 4', 'map 0x2000 6']);
  });

  it("let overlapping regions, and the host, see each other's writes", () => {
    const { acpi, memory } = bootWith([
      region('ONE', 'SystemMemory', 0x1000, 8),
      region('TWO', 'SystemMemory', 0x1004, 8),
      field('ONE', [skip(4), ['A', 8]]),
      field('TWO', [['B', 8]]),
    ]);
    expect(acpi.evaluate('B')).toBe(0n);
    acpi.write('A', 0x42);
    expect([acpi.evaluate('B'), memory.bytes[0x1004]]).toEqual([0x42n, 0x42]);
    memory.place(0x1004n, [9]);
    expect(acpi.evaluate('A')).toBe(9n);
    expect(memory.transcript()).toEqual(['map 0x1004 8', 'map 0x1000 8']);
  });

  it.each([
    ['returns', ret('VAL'), undefined],
    ['fails', ret('NONE'), expect.stringContaining('AE_NOT_FOUND')],
  ])('are unmapped once when the method that has the region %s', (_, last, outcome) => {
    const { acpi, memory } = bootWith(
      method(
        'MAIN',
        0,
        region('MEM', 'SystemMemory', 0x3000, 4),
        field('MEM', [['VAL', 8]]),
        store(1, 'VAL'),
        last,
      ),
    );
    for (let call = 0; call < 2; call++) {
      expect(failure(() => acpi.evaluate('MAIN'))).toEqual(outcome);
      expect(memory.transcript()).toEqual(['map 0x3000 4', 'unmap 0x3000 4']);
    }
  });

  it('name a map that fails, and never unmap it', () => {
    const { acpi, memory } = bootWith([
      region('MEM', 'SystemMemory', 0x100_0000, 4),
      field('MEM', [['VAL', 8]]),
    ]);
    expect(failure(() => acpi.evaluate('VAL'))).toBe(
      'AE_ERROR: memory.map(0x1000000, 4) failed: no memory there',
    );
    acpi.tables.unload('DSDT');
    expect([memory.transcript(), acpi.diagnostics]).toEqual([[], []]);
  });

  it('are all unmapped although one unmap fails', () => {
    const { acpi, memory } = bootWith([
      region('MEM', 'SystemMemory', 0, 0x2000),
      field('MEM', [['A', 8], skip(0x1000), ['B', 8]]),
    ]);
    ['A', 'B'].forEach((path) => acpi.evaluate(path));
    memory.mapped.shift();
    acpi.tables.unload('DSDT');
    expect(memory.mapped).toEqual([]);
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual([
      'AE_ERROR: memory.unmap(0x0, 4096) failed: not mapped; ignored',
    ]);
  });
});
