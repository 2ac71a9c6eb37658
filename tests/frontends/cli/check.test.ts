import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, records, run } from './support.js';
import * as aml from '../../support/aml.js';

const scopes = Array.from({ length: 30 }, (_, index) => aml.scope(`\\D${index}`));
const dsdt = () => join(folderWith({ 'dsdt.aml': aml.table(scopes) }), 'dsdt.aml');

test('a certain error gives status 1, and the text groups its findings', () => {
  const { status, stdout } = run(['check', dsdt()]);
  expect(status).toBe(1);
  expect(stdout).toContain('error at load: no table declares the name [name-not-found, 3 of 30]');
  expect(stdout).toContain('DSDT+0x24 in \\: Scope (\\D0)');
  expect(stdout).toContain('30 errors (30 certain), 0 warnings and 0 notes. --all prints every finding.');
});

test('--json prints every finding', () => {
  const findings = records(run(['check', dsdt(), '--json']).stdout);
  expect(findings).toHaveLength(30);
  expect(findings[0]).toMatchObject({ rule: 'name-not-found', certain: true, phase: 'load', path: '\\D0' });
});

test('the REPL turns rules off, and suggests a misspelt one', () => {
  const { stdout, stderr } = run([dsdt()], {
    input: 'check --disable name-not-found\ncheck --disable run-falt\n',
  });
  expect(stdout).toContain('Nothing is found to be wrong.');
  expect(stderr).toMatch(/there is no rule "run-falt".*run-fault/);
});

test("a dump's dynamic tables are run, and their faults are not those of the load", () => {
  const body = [
    aml.scope('\\CPU0', aml.name('PERF', 0), aml.method('_PCT', 0, aml.ret('PERF'))),
    aml.scope('\\CPU1'),
  ];
  const folder = folderWith({
    DSDT: aml.table([aml.device('CPU0', aml.name('_ADR', 0))]),
    'dynamic/SSDT1': aml.table(body, { signature: 'SSDT' }),
  });
  const { status, stdout } = run(['check', folder, '--json']);
  expect(status).toBe(0);
  expect(records(stdout)).toMatchObject([
    { rule: 'result-type', path: '\\CPU0._PCT', certain: true },
    { rule: 'name-not-found', path: '\\CPU1', certain: false, phase: 'run' },
  ]);
});

test('--log ties an error to its statement, and gives status 1 only if the log has one', () => {
  const log =
    '[    0.2] ACPI BIOS Error (bug): Could not resolve symbol [\\D7], AE_NOT_FOUND (20230628/dswload2-162)\n';
  const faulty = run(['check', dsdt(), '--log', join(folderWith({ dmesg: log }), 'dmesg')]);
  expect(faulty.status).toBe(1);
  expect(faulty.stdout).toContain('Scope (\\D7)');
  const piped = run(['check', dsdt(), '--log', '-', '--json'], { input: log });
  expect(records(piped.stdout)).toMatchObject([{ line: 1, tie: 'finding' }]);
  expect(run(['check', dsdt(), '--log', '-'], { input: 'ACPI: Interpreter enabled\n' }).status).toBe(0);
});

test('a preset that has no effect is reported, and is no fault of the firmware', () => {
  const presets = ['NOPE=1', '_SB.EC0.BUSY=9'].flatMap((preset) => ['--preset', preset]);
  const { status, stdout, stderr } = run(['check', '--sample', '--json', ...presets]);
  expect(stderr).toContain('the preset \\NOPE matches no object');
  expect(stderr).toContain('the preset was not applied');
  expect([status, stdout]).toEqual([0, '']);
});

test("a witness replays through eval, with the flags that check's boot honours", () => {
  const setting = [aml.region('NVS', 0, 0x1000, 1), aml.field('NVS', [['FLAG', 8]])];
  const table = aml.table([...setting, aml.method('\\_GPE._L01', 0, aml.ifThen('FLAG', aml.ret('GONE')))]);
  const file = join(folderWith({ 'dsdt.aml': table }), 'dsdt.aml');
  const [{ witness }] = records(run(['check', file, '--json', '--keep-order', '--repair']).stdout);
  expect(witness.args).toEqual(['--keep-order', '--preset', '\\FLAG=0x1', '-e', '\\_GPE._L01']);
  expect(run(['eval', file, ...witness.args]).stderr).toContain('AE_NOT_FOUND');
  expect(run(['check', file]).stdout).toContain(`To see it: acpi-aml eval ${file} --preset '\\FLAG=0x1'`);
});

test('a certain error gives status 1 though the reader has closed the pipe', async () => {
  const child = spawn(process.execPath, [CLI, 'check', dsdt()], { stdio: ['ignore', 'pipe', 'ignore'] });
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([1, null]);
});
