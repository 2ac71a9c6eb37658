import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AmlError, boot } from '../../../src/index.js';
import { device, field, method, name, op, pkg, region, ret, table } from '../../support/aml.js';
import { bootFixture, bootSample, formatAccess, listFixtures, readHeader } from '../../support/fixtures.js';

function outcome(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof AmlError) return error.code;
    throw error;
  }
}

/** Evaluates everything that can be, and tells all that could be seen of that. */
function observe(acpi) {
  const seen: unknown[] = [
    acpi.now(),
    acpi.tables.list(),
    acpi.events.list(),
    [...acpi.diagnostics],
    [...acpi.osi],
  ];
  const stop = acpi.onAccess((access) => seen.push(formatAccess(access)));
  for (const node of [...acpi.namespace.walk()]) {
    const args = Array(node.method?.argumentCount ?? 0).fill(1);
    seen.push(
      node,
      outcome(() => acpi.evaluate(node.path, ...args)),
      acpi.now(),
    );
  }
  stop();
  return seen;
}

const value = fc.oneof(fc.nat(300), fc.constantFrom('text', Uint8Array.of(1, 2, 3), [1, 'a']));
const step = fc.record({
  pick: fc.nat(),
  value,
  kind: fc.constantFrom('evaluate', 'evaluate', 'write', 'mock', 'gpe', 'unload'),
});

function take(acpi, { pick, value, kind }) {
  const nodes = [...acpi.namespace.walk()].filter(({ table }) => table);
  const node = nodes[pick % nodes.length] ?? { path: '\\NONE' };
  outcome(() => {
    if (kind === 'evaluate') acpi.evaluate(node.path, ...Array(node.method?.argumentCount ?? 0).fill(value));
    else if (kind === 'write') acpi.write(node.path, value);
    else if (kind === 'mock') acpi.mock(pick % 4 === 0 ? 'NEW' : node.path, value);
    else if (kind === 'gpe') acpi.raiseGpe(pick % 0x20);
    else acpi.tables.unload(pick % 2);
  });
}

describe('restore', () => {
  const limits = { loopTime: 20, steps: 300_000 };

  test.each([['sample'], ...listFixtures().map((fixture) => [fixture])])(
    'leaves %s as a fresh boot',
    (fixture) => {
      const start = () =>
        fixture === 'sample'
          ? bootSample({ limits })
          : bootFixture(fixture, { limits: { ...limits, ...readHeader(fixture).options.limits } });
      const fresh = observe(start());
      const acpi = start();
      const saved = acpi.snapshot();
      const check = (steps) => {
        for (const one of steps) take(acpi, one);
        acpi.restore(saved);
        expect(observe(acpi)).toEqual(fresh);
        acpi.restore(saved);
      };
      fc.assert(fc.property(fc.array(step, { maxLength: 12 }), check), {
        numRuns: fixture === 'sample' ? 60 : 3,
      });
    },
  );

  test('goes to any snapshot, in any order', () => {
    const acpi = boot(table(name('A', 0)));
    const first = acpi.snapshot();
    acpi.tables.load(table([device('DEV', name('B', 2))], { signature: 'SSDT' }));
    acpi.write('A', 1);
    const second = acpi.snapshot();
    const state = () => [acpi.evaluate('A'), acpi.namespace.has('DEV.B'), acpi.tables.list().length];
    for (let round = 0; round < 2; round++) {
      acpi.restore(first);
      expect(state()).toEqual([0n, false, 1]);
      acpi.restore(second);
      expect(state()).toEqual([1n, true, 2]);
    }
    acpi.tables.unload('SSDT1');
    expect(acpi.namespace.has('DEV')).toBe(false);
  });

  test('brings back the data under a mock', () => {
    const acpi = boot(
      table([name('LIST', pkg(1)), method('POKE', 0, op('Store', 9, op('Index', 'LIST', 0, 0)))]),
    );
    const undo = acpi.mock('LIST', [5]);
    const saved = acpi.snapshot();
    undo();
    acpi.evaluate('POKE');
    acpi.restore(saved);
    undo();
    expect(acpi.evaluate('LIST')).toEqual([1n]);
  });

  test('unbinds a name in a package', () => {
    const acpi = boot(table(name('LIST', pkg('LATE'))));
    const saved = acpi.snapshot();
    acpi.mock('LATE', 5);
    expect(acpi.evaluate('LIST')).toEqual([5n]);
    acpi.restore(saved);
    expect(acpi.evaluate('LIST')).toEqual([null]);
  });

  test('takes a later handler out, and deactivates its regions', () => {
    const acpi = boot(table([region('PORT', 'SystemIO', 0, 1), field('PORT', [['BYTE', 8]])]), { fill: 3 });
    const saved = acpi.snapshot();
    const gone: string[] = [];
    acpi.regions.install(1, { read: () => 9, deactivate: ({ path }) => gone.push(path) });
    expect(acpi.evaluate('BYTE')).toBe(9n);
    acpi.restore(saved);
    expect([acpi.evaluate('BYTE'), gone]).toEqual([3n, ['\\PORT']]);
  });

  test("refuses another instance's snapshot, and a busy instance", async () => {
    const acpi = boot(table(method('SLOW', 0, op('Sleep', 5), ret(1))));
    const saved = acpi.snapshot();
    for (const wrong of [bootSample().snapshot(), {}, undefined])
      expect(() => acpi.restore(wrong)).toThrow('the same instance');
    const running = acpi.evaluateAsync('SLOW');
    expect(() => acpi.restore(saved)).toThrow('while AML is running');
    expect(() => acpi.snapshot()).toThrow('while AML is running');
    expect(await running).toBe(1n);
  });
});
