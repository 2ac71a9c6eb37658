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
  ['a write to the field', (acpi) => acpi.write('MODE', 2)],
  ['a write to the table', (acpi) => acpi.tables.get('DSDT').fill(0xa3, 36)],
  [
    'a snapshot, a further fault and a restore',
    (acpi) => {
      const snapshot = acpi.snapshot();
      acpi.tables.load(ssdt(scope('\\NONE')));
      acpi.restore(snapshot);
    },
  ],
  [
    'an unload and an uninstall',
    (acpi) => {
      acpi.tables.unload('DSDT');
      acpi.tables.uninstall('DSDT');
    },
  ],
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

test('a table that the host already holds is explained as it was at the fault', () => {
  const [first, second] = NEEDS_MODE;
  const acpi = boot([first]);
  const bytes = acpi.tables.get('DSDT');
  acpi.tables.load(second);
  bytes.fill(0xa3, 36);
  expect(acpi.diagnostics).toMatchObject([{ dependsOn: ['\\MODE'] }]);
});

test('a listener that comes late hears only new faults, and the list keeps its order', () => {
  const acpi = boot(NEEDS_MODE);
  const heard = [];
  acpi.onDiagnostic(({ path }) => heard.push(path));
  acpi.tables.load(ssdt(scope('\\NONE')));
  expect(heard).toEqual(['\\NONE']);
  expect(acpi.diagnostics.map(({ path }) => path)).toEqual(['\\USB', '\\NONE']);
});
