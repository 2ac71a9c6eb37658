import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { device, method, table } from './support/aml.js';
import * as apei from '../src/drivers/apei/index.js';
import * as main from '../src/index.js';
import * as node from '../src/node/index.js';
import * as pfru from '../src/drivers/pfru/index.js';
import * as testing from '../src/testing/index.js';

const { Acpi, AmlError, boot } = main;
const DOCS = new URL('../docs/reference/', import.meta.url);
const pages = (...names: string[]) =>
  names.map((name) => readFileSync(new URL(name, DOCS), 'utf8')).join('\n');
const machine = () => boot(table(device('DEV', method('_DSM', 4))));

function membersOf(object: object) {
  const names = [...Object.keys(object), ...Object.getOwnPropertyNames(Object.getPrototypeOf(object))];
  return names.filter((name) => name !== 'constructor');
}

function undocumented(names: string[], text: string) {
  return names.filter((name) => !new RegExp(`[\`. ]${name.replace(/Async$/, '')}[\`(.,]`).test(text));
}

describe('the docs name', () => {
  test('all of the main entry, on its own page', () => {
    const acpi = machine();
    const names = [
      ...Object.keys(main),
      ...Object.keys(node),
      ...membersOf(acpi),
      ...membersOf(acpi.namespace),
    ];
    expect(undocumented(names, pages('api.md'))).toEqual([]);
  });

  test('all of the views and the other entries', () => {
    const { tables, regions, events, hardware } = machine();
    const names = [
      ...[tables, regions, events, hardware].flatMap(membersOf),
      ...[apei, pfru, testing].flatMap(Object.keys),
    ];
    expect(undocumented(names, pages(...readdirSync(DOCS).filter((name) => name.endsWith('.md'))))).toEqual(
      [],
    );
  });
});

describe('any arguments give a result or an AmlError', () => {
  const odd = (acpi: unknown) => [
    undefined,
    null,
    -1,
    2n ** 64n,
    'DEV',
    Symbol('odd'),
    [],
    {},
    Uint8Array.of(1),
    acpi,
  ];

  async function expectNoOtherError(call: (acpi: main.Acpi, args: unknown[]) => unknown) {
    const acpi = machine();
    for (const first of odd(acpi)) {
      for (const second of odd(acpi)) {
        for (const third of [undefined, null, 'DEV']) {
          const args = [first, second, third];
          const failure = await Promise.resolve()
            .then(() => call(acpi, args))
            .then(
              () => undefined,
              (error) => error,
            );
          if (failure) expect(failure, args.map((arg) => typeof arg).join()).toBeInstanceOf(AmlError);
        }
      }
    }
    expect(acpi.namespace.has('DEV')).toBe(true);
  }

  const functions = Object.entries({ ...main, ...apei, ...pfru }).filter(
    ([name, value]) => typeof value === 'function' && /^[a-z]/.test(name),
  );
  test.each(functions)('%s', (_, call) => expectNoOtherError((_, args) => call(...args)));
  test('new Acpi', () => expectNoOtherError((_, args) => new Acpi(...args)));
  test.each(
    membersOf(machine()).filter((name) => name in Acpi.prototype && typeof machine()[name] === 'function'),
  )('acpi.%s', (name) => expectNoOtherError((acpi, args) => acpi[name](...args)));
  test.each(membersOf(machine().namespace))('acpi.namespace.%s', (name) =>
    expectNoOtherError((acpi, args) => acpi.namespace[name](...args)?.next?.()),
  );
});
