import { expect, test } from 'vitest';
import { method, name, op, ret, scope, table, buffer, local } from '../../support/aml.js';
import { run } from './support.js';

test("disassemble prints the boot's faults only with --verbose, and the same listing", () => {
  const input = table([scope('\\NONE'), name('NUM', 7)]);
  const [brief, whole] = [[], ['--verbose']].map((flags) => run(['disassemble', '-', ...flags], { input }));
  expect(brief).toEqual({ status: 0, stdout: whole.stdout, stderr: '' });
  expect(whole.stdout).toContain('Name (NUM, 0x07)');
  expect(whole.stderr).toContain('\\NONE does not exist');
});

test('disassemble and check see a table that an _INI loads from a buffer', () => {
  const added = table([method('LATE', 0, ret('\\NONE'))], { signature: 'SSDT' });
  const input = table([name('BUF', buffer(added)), method('_INI', 0, op('Load', 'BUF', local(0)))]);
  expect(run(['disassemble', '-', '--all'], { input }).stdout).toContain('Method (LATE, 0');
  const [brief, whole] = [[], ['--verbose']].map((flags) =>
    run(['check', '-', '--all', ...flags], { input }),
  );
  expect(brief.stdout).toContain('LATE');
  expect(brief.stdout).toBe(whole.stdout);
});
