import { expect, test } from 'vitest';
import { Acpi, boot, Space } from '../../src/index.js';
import { field, method, region, table } from '../support/aml.js';

const PORT = [region('IO', 'SystemIO', 0x80, 1), field('IO', [['VAL', 8]])];

test('a second initialisation is refused while the first one waits', async () => {
  const acpi = new Acpi();
  acpi.tables.install(table([PORT, method('_INI', 0, 'VAL')]));
  acpi.loadTables();
  let reads = 0;
  acpi.regions.install(Space.SystemIO, { read: async () => reads++ });
  const first = acpi.initializeAsync();
  await expect(acpi.initializeAsync()).rejects.toThrow('already being initialised');
  await first;
  expect(reads).toBe(1);
  expect(() => acpi.initialize()).toThrow('already initialised');
});

test('the clock cannot be advanced past what it counts exactly', () => {
  const acpi = new Acpi();
  acpi.advance(4e11);
  expect(acpi.now()).toBe(4e11);
  for (const time of [1e11, -1, NaN, Infinity]) expect(() => acpi.advance(time)).toThrow('AE_BAD_PARAMETER');
});

test('a handler that calls itself is named once', () => {
  const acpi = boot(table(PORT));
  acpi.regions.install(Space.SystemIO, { read: () => Number(acpi.evaluate('VAL')) });
  expect(() => acpi.evaluate('VAL')).toThrow(/^AE_\w+: the [^:]* failed: (?!.*failed)/);
});
