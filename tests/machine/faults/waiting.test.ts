import { expect, test, vi } from 'vitest';
import { Program } from '../../../src/analysis/program.js';
import { Space } from '../../../src/core/spaces.js';
import { boot } from '../../../src/index.js';
import { device, ifThen, scope, store } from '../../support/aml.js';
import { dsdt, equals, NEEDS_MODE, ssdt } from '../../support/settings.js';

/** A listener makes the machine explain each fault as it happens. */
const explainedAtOnce = (tables) => boot(tables, { onDiagnostic: () => undefined }).diagnostics;

test('a boot with a fault analyses its tables only once the diagnostics are read', () => {
  const add = vi.spyOn(Program.prototype, 'add');
  const acpi = boot(NEEDS_MODE);
  expect(add).not.toHaveBeenCalled();
  expect(JSON.parse(JSON.stringify(acpi.diagnostics))).toMatchObject([{ dependsOn: ['\\MODE'] }]);
  expect(add).toHaveBeenCalled();
  add.mockRestore();
});

test.each([
  ['a mock of the field', (acpi) => acpi.mock('MODE', 2)],
  ['a mock of the missing name', (acpi) => acpi.mock('USB', 1)],
  [
    'a handler',
    (acpi) => acpi.regions.install(Space.SystemMemory, { read: () => 2, write: () => undefined }),
  ],
  ['another table', (acpi) => acpi.tables.load(ssdt(device('USB')))],
  ['an unload', (acpi) => acpi.tables.unload('DSDT')],
])('a fault is explained as it was, after %s', (_, change) => {
  const acpi = boot(NEEDS_MODE);
  change(acpi);
  expect(acpi.diagnostics).toStrictEqual(explainedAtOnce(NEEDS_MODE));
});

test.each([1, 40])('the rest of the boot does not alter the explanations of %i faults', (count) => {
  const faults = Array.from({ length: count }, () => scope('\\USB'));
  const tables = [dsdt(ifThen(equals('MODE', 2), device('USB')), ...faults, store(2, 'MODE'), device('USB'))];
  const { diagnostics } = boot(tables);
  expect(diagnostics).toHaveLength(count);
  expect(diagnostics[0].message).toContain('\\MODE (0x0 here)');
  expect(diagnostics).toStrictEqual(explainedAtOnce(tables));
});

test('a list that was read earlier goes on growing', () => {
  const acpi = boot(NEEDS_MODE);
  const { diagnostics } = acpi;
  acpi.tables.load(ssdt(scope('\\NONE')));
  expect(diagnostics.map(({ path }) => path)).toEqual(['\\USB', '\\NONE']);
});
