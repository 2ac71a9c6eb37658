import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import {
  arg,
  call,
  field,
  ifThen,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  table,
} from '../../support/aml.js';
import { bootSample } from '../../support/fixtures.js';

const code = table([
  region('PORT', 'SystemIO', 0x80, 1),
  field('PORT', [['POST', 8]]),
  name('LIST', pkg('POST')),
  method('LEAF', 1, store(arg(0), 'POST'), ret(op('Divide', 6, arg(0), 0, 0))),
  method('MAIN', 1, ifThen(arg(0), call('LEAF', 1)), ret(call('LEAF', arg(0)))),
  method('NAMS', 0, ret('LIST')),
]);

function record(acpi, options?) {
  const lines: string[] = [];
  const stop = acpi.trace((event) => {
    const detail =
      event.args ?? event.result ?? event.error?.code ?? event.access?.field ?? event.taken ?? '';
    lines.push(
      `${event.depth} ${event.kind} ${event.path ?? event.site?.path ?? ''} ${detail}`
        .replace(/ +/g, ' ')
        .trim(),
    );
  }, options);
  return { lines, stop };
}

describe('a trace', () => {
  test('tells of calls, results and accesses, until it is stopped', () => {
    const acpi = boot(code);
    const { lines, stop } = record(acpi);
    acpi.evaluate('MAIN', 2);
    stop();
    acpi.evaluate('MAIN', 2);
    expect(lines).toEqual([
      '0 call \\MAIN 2',
      ...['1 call \\LEAF 1', '2 access \\POST', '1 return \\LEAF 6'],
      ...['1 call \\LEAF 2', '2 access \\POST', '1 return \\LEAF 3'],
      '0 return \\MAIN 3',
    ]);
  });

  test('of one method, once', () => {
    const acpi = boot(code);
    const { lines } = record(acpi, { method: 'leaf', once: true });
    acpi.evaluate('MAIN', 2);
    expect(lines).toEqual(['0 call \\LEAF 1', '1 access \\POST', '0 return \\LEAF 6']);
  });

  test('tells of statements, branches and failures, also in code that has run before', () => {
    const acpi = boot(code);
    acpi.evaluate('MAIN', 1);
    const { lines } = record(acpi, { statements: true });
    expect(() => acpi.evaluate('MAIN', 0)).toThrow('DIVIDE_BY_ZERO');
    expect(lines).toEqual([
      ...['0 call \\MAIN 0', '1 statement \\MAIN', '1 branch \\MAIN false', '1 statement \\MAIN'],
      ...['1 call \\LEAF 0', '2 statement \\LEAF', '2 access \\POST', '2 statement \\LEAF'],
      ...['1 error \\LEAF AE_AML_DIVIDE_BY_ZERO', '0 error \\MAIN AE_AML_DIVIDE_BY_ZERO'],
    ]);
  });

  test("sees the boot and the host's methods", () => {
    const calls: unknown[] = [];
    bootSample({
      trace: { method: '_SB._INI' },
      onTrace: (e) => e.kind === 'call' && calls.push([e.path, ...e.args]),
    });
    expect(calls).toEqual([['\\_SB._INI'], ['\\_OSI', 'Windows 2009'], ['\\_OSI', 'Windows 2015']]);
  });

  test('places a promised access in its call', async () => {
    const acpi = boot(code);
    acpi.regions.install(1, { write: () => Promise.resolve() });
    const { lines } = record(acpi, { method: 'LEAF' });
    await acpi.evaluateAsync('LEAF', 3);
    expect(lines).toEqual(['0 call \\LEAF 3', '1 access \\POST', '0 return \\LEAF 2']);
  });

  test('changes neither the accesses nor the clock', () => {
    const run = (traced: boolean) => {
      let accesses = 0;
      const acpi = boot(code, {
        onAccess: () => accesses++,
        ...(traced && { onTrace: () => 0, trace: { statements: true } }),
      });
      return [acpi.evaluate('MAIN', 2), acpi.evaluate('NAMS'), accesses, acpi.now()];
    };
    expect(run(true)).toEqual(run(false));
  });

  test('ends with a diagnostic when its listener throws', () => {
    const acpi = boot(code);
    acpi.trace(() => JSON.parse('{'));
    expect(acpi.evaluate('MAIN', 2)).toBe(3n);
    expect(acpi.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('the trace was stopped'),
    ]);
  });
});

test('notify reaches the listeners, for a device only', () => {
  const heard: unknown[] = [];
  const acpi = bootSample({ onNotify: (notification) => heard.push(notification) });
  acpi.notify('_sb.bat0', 0x80);
  expect(heard).toEqual([{ path: '\\_SB.BAT0', value: 0x80 }]);
  expect(() => acpi.notify('_S5', 1)).toThrow('needs a Device, Processor or ThermalZone, not a Package');
});
