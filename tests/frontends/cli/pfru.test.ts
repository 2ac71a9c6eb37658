import { expect, test } from 'vitest';
import { fixturePath } from '../../../asl-fixtures/catalog.js';
import { capsule } from '../../drivers/pfru/support.js';
import { folderWith, records, run } from './support.js';

const STANDALONE = fixturePath('pfru/standalone', '.aml');

test('query needs no arguments, and says that the platform is simulated', () => {
  const { status, stdout, stderr } = run(['pfru', 'query', '--json']);
  expect([status, records(stdout)]).toMatchObject([0, [{ simulated: true, codeRuntimeVersion: 1 }]]);
  expect(stderr).toBe('note: no tables are given, so this is the simulated platform\n');
  expect(run(['pfru', 'query', '--sample']).stderr).toContain('the machine has no INTC1080 device');
});

test('capsule names the next step, and update shows the change', () => {
  const cwd = folderWith();
  expect(run(['pfru', 'capsule', 'a.cap'], { cwd }).stdout).toContain('acpi-aml pfru update a.cap');
  expect(run(['pfru', 'update', 'a.cap', '--log'], { cwd }).stdout).toMatch(
    /version +1 -> 2[^]*info: activated/,
  );
  expect(run(['pfru', 'capsule', 'a.cap'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
});

test("given tables use the machine's own devices", () => {
  const cwd = folderWith({ 'a.cap': capsule() });
  const { stdout } = run(['pfru', 'update', 'a.cap', STANDALONE, '--json', '--log'], { cwd });
  expect(records(stdout)).toMatchObject([
    { simulated: false, before: { codeRuntimeVersion: 10 }, after: { codeRuntimeVersion: 11 } },
    { text: 'one, two, three\n' },
  ]);
});

test.each([
  [capsule({ runtimeVersion: 0 }), 1, { refusal: 'older' }],
  [capsule(), 1, { firmwareStatus: 6, extendedStatus: 3 }],
  [capsule().subarray(0, 50), 2, { code: 'AE_BAD_DATA' }],
])('failure %# is a JSON record and an exit status', (bytes, exit, error) => {
  const { status, stdout } = run(['pfru', 'update', 'a.cap', '--json'], {
    cwd: folderWith({ 'a.cap': bytes }),
  });
  expect([status, records(stdout)]).toMatchObject([exit, [{ error }]]);
});

test.each([
  [[], 'pfru takes query, capsule, update or log'],
  [['update'], '"acpi-aml pfru capsule new.cap" makes one'],
  [['query', '--svn', '1'], 'takes no --svn'],
  [['log', '--log'], 'takes no --log'],
  [['update', 'a.cap', '--type', 'history'], 'takes --type only with --log'],
  [['log', '--revision', '3'], 'the revision must be 1 or 2'],
])('pfru %j is bad usage', (args, message) => {
  expect(run(['pfru', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('the REPL stages and activates in two steps', () => {
  const input = [
    'capsule a.cap --kind driver-update --svn 4',
    'stage a.cap',
    'activate --log --type history',
    'log',
  ]
    .map((line) => `pfru ${line}\n`)
    .join('');
  const { stdout, stderr } = run(['--sample', '--json'], { input, cwd: folderWith() });
  expect(records(stdout)).toMatchObject([
    { file: 'a.cap' },
    { action: 'stage', after: { driverSvn: 1 } },
    { action: 'activate', after: { driverSvn: 4 } },
    { text: 'driver-update, runtime version 2, SVN 4\n' },
    { type: 'execution' },
  ]);
  expect(stderr.match(/simulated platform/g)).toHaveLength(1);
});
