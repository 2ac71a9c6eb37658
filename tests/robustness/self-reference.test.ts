import { describe, expect, test } from 'vitest';
import { boot, type AcpiOptions } from '../../src/index.js';
import * as aml from '../support/aml.js';
import { buffer, local, method, name, op, pkg, ret, store, string, table } from '../support/aml.js';
import { DIALECTS, failureOf } from './support.js';

const ssdt = (...body: aml.Term[]) => name('TBL', buffer(table(body, { signature: 'SSDT' })));

describe.each(DIALECTS)('%s', (dialect) => {
  const start = (body: aml.Term, options: AcpiOptions = {}) =>
    boot(table([body, method('NEXT', 0, ret(7))]), { dialect, ...options });

  /** Gives the failure of `MAIN`, having checked that it left the namespace as it was, and working. */
  function failure(body: aml.Term, options?: AcpiOptions): string {
    const acpi = start(body, options);
    const before = [...acpi.namespace.walk()];
    const message = failureOf(() => acpi.evaluate('MAIN'));
    expect([...acpi.namespace.walk()]).toEqual(before);
    expect(acpi.evaluate('NEXT')).toBe(7n);
    return message;
  }

  test.each<[string, aml.Term]>([
    ['names itself', name('MAIN', pkg('MAIN'))],
    ['names one that names it', [name('MAIN', pkg(1, 'BACK')), name('BACK', pkg('MAIN', 'MAIN'))]],
    [
      'holds a reference to its variable',
      method(
        'MAIN',
        0,
        store(pkg(0), local(0)),
        store(op('RefOf', local(0)), op('Index', local(0), 0)),
        aml.call('_OSI', local(0)),
      ),
    ],
  ])('a package that %s', (_, body) => {
    expect(failure(body)).toMatch(/^AE_STACK_OVERFLOW: .*contains itself; limits.nesting is 4096/);
  });

  test('an element that refers to itself', () => {
    const element = op('Index', 'PKG', 0);
    const body = [name('PKG', pkg(0)), method('MAIN', 0, store(element, element), ret('PKG'))];
    expect(failure(body)).toMatch(/^AE_AML_CIRCULAR_REFERENCE: a reference leads back to itself/);
  });

  test('a package that is stored into itself holds a copy', () => {
    const acpi = start([
      name('PKG', pkg(1, 2)),
      method('MAIN', 0, store('PKG', op('Index', 'PKG', 0)), ret('PKG')),
    ]);
    expect(acpi.evaluate('MAIN')).toEqual([[1n, 2n], 2n]);
  });

  test('a variable that refers to itself', () => {
    const body = method('MAIN', 0, store(op('RefOf', local(0)), local(0)), ret(op('SizeOf', local(0))));
    expect(failure(body)).toMatch(/^AE_AML_CIRCULAR_REFERENCE/);
  });

  test('aliases cannot form a loop', () => {
    const acpi = start([op('Alias', 'SELF', 'SELF'), op('Alias', 'ONE', 'TWO'), op('Alias', 'TWO', 'ONE')]);
    expect(acpi.diagnostics.map(({ code }) => code)).toEqual([
      'AE_NOT_FOUND',
      'AE_NOT_FOUND',
      'AE_NOT_FOUND',
    ]);
    expect(acpi.evaluate('NEXT')).toBe(7n);
  });

  test('an alias of the scope around it is not walked into', () => {
    const acpi = start(aml.device('DEV', name('NUM', 5), op('Alias', 'DEV', 'SELF')));
    expect(acpi.evaluate('DEV.SELF.SELF.SELF.NUM')).toBe(5n);
    expect([...acpi.namespace.walk('DEV')].map((node) => node.name)).toEqual(['DEV', 'NUM', 'SELF']);
  });

  test('a method that overwrites itself runs to its end', () => {
    const acpi = start(
      method('MAIN', 8, name('TEMP', 2), op('CopyObject', 5, 'MAIN'), ret(op('Add', 'MAIN', 'TEMP'))),
    );
    expect([acpi.evaluate('MAIN'), acpi.evaluate('MAIN')]).toEqual([7n, 5n]);
    expect(acpi.namespace.children('MAIN')).toEqual([]);
  });

  test('a method that unloads itself runs to its end', () => {
    const gone = method('GONE', 0, name('TEMP', 2), op('Unload', '\\HNDL'), ret(9));
    const acpi = start([name('HNDL', 0), ssdt(gone), method('LOAD', 0, op('Load', 'TBL', 'HNDL'))], {
      loadHandle: true,
    });
    for (let round = 0; round < 2; round++) {
      acpi.evaluate('LOAD');
      expect(acpi.evaluate('GONE')).toBe(9n);
      expect(acpi.namespace.has('GONE')).toBe(false);
    }
  });

  test.each<[string, aml.Term]>([
    ['direct', method('MAIN', 0, 'MAIN')],
    ['mutual and serialized', [method('MAIN', 8, 'BACK'), method('BACK', 8, 'MAIN')]],
    ['with a temporary object', [method('MAIN', 0, name('TEMP', 1), 'DOWN'), method('DOWN', 0, 'DOWN')]],
  ])('endless recursion, %s', (_, body) => {
    expect(failure(body)).toMatch(/^AE_AML_METHOD_LIMIT: .*limits.callDepth is 256/);
  });

  test.each<[string, aml.Term]>([
    ['Load', op('Load', 'TBL')],
    ['LoadTable', op('LoadTable', ...['SSDT', '', '', '', ''].map(string), 0)],
  ])('a table that loads itself with %s', (_, again) => {
    const acpi = start([ssdt(again), method('MAIN', 0, op('Load', 'TBL'), ret(9))]);
    expect(acpi.evaluate('MAIN')).toBe(9n);
    expect(acpi.diagnostics.map(({ code }) => code)).toEqual([
      dialect === 'acpica' ? 'AE_ALREADY_EXISTS' : 'AE_AML_METHOD_LIMIT',
    ]);
  });

  test('a table that loads a changed copy of itself, with a deep package at each level', () => {
    const revision = op('CreateDWordField', 'TBL', 24, 'REV');
    const deep = name('DEEP', aml.nest(4096, 1, pkg));
    const copy = aml.ifThen(op('LGreater', 'REV', 250), store('DEEP', local(0)));
    const acpi = start([
      deep,
      ssdt(op('Increment', 'REV'), copy, op('Load', 'TBL')),
      revision,
      method('MAIN', 0, op('Load', 'TBL'), ret('REV')),
    ]);
    expect(acpi.evaluate('MAIN')).toBe(256n);
    const codes = new Set(acpi.diagnostics.map(({ code }) => code));
    expect(codes).toEqual(new Set(['AE_BAD_CHECKSUM', 'AE_AML_METHOD_LIMIT']));
  });

  test('a table that loads itself twice ends with the step budget', () => {
    const twice = ssdt(op('Increment', 'REV'), op('Load', 'TBL'), op('Load', 'TBL'));
    const body = [twice, op('CreateDWordField', 'TBL', 24, 'REV'), method('MAIN', 0, op('Load', 'TBL'))];
    expect(failure(body, { limits: { steps: 2_000_000 } })).toMatch(/^AE_LIMIT: .*limits.steps/);
  });
});
