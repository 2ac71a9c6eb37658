import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import * as aml from '../../support/aml.js';
import { HAS_IASL } from '../../support/asl.js';
import { folderWith, run } from './support.js';

const require = createRequire(import.meta.url);
const table = (...names) => aml.table(names.map((name) => aml.scope(name)));

function validResults(stdout) {
  const ajv = new Ajv({ schemaId: 'auto', format: 'full' });
  ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
  const log = JSON.parse(stdout);
  ajv.validate(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), log);
  expect(ajv.errors).toBeNull();
  return log.runs[0].results;
}

test('--fail-on sets the mildest finding that fails, and a note that fails is printed', () => {
  const cwd = folderWith({
    'note.aml': aml.table([aml.method('IDLE', 0, aml.ret('GONE'))]),
    'warning.aml': aml.table([aml.device('DEV', aml.name('_ADR', 0), aml.method('_STA', 0))]),
  });
  const gate = (...args) => run(['check', ...args], { cwd });
  expect(gate('warning.aml').status).toBe(0);
  expect(gate('warning.aml', '--fail-on', 'warning').status).toBe(1);
  expect(gate('note.aml', '--fail-on', 'warning').status).toBe(0);
  expect(gate('note.aml', '--fail-on', 'note')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('GONE'),
  });
});

test('a baseline passes old faults, fails new ones, and tells of those that are gone', () => {
  const cwd = folderWith({
    'old.aml': table('\\A', '\\B'),
    'new.aml': table('\\B', '\\C'),
    'less.aml': table('\\B'),
  });
  const gate = (file) => run(['check', file, '--baseline', 'ci/base.json'], { cwd });
  expect(gate('old.aml')).toMatchObject({ status: 2, stderr: expect.stringContaining('no such file') });
  expect(run(['check', 'old.aml', '--write-baseline', 'ci/base.json'], { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, 'ci'))).toEqual(['base.json']);
  expect(gate('new.aml')).toMatchObject({ status: 1, stdout: expect.stringContaining('1 error') });
  expect(gate('less.aml')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('\\A in \\ is no longer needed'),
  });
});

test.each(['DefinitionBlock', '{ "format": "acpi-aml-baseline", "version": 2 }'])(
  '--write-baseline spares %s',
  (text) => {
    const cwd = folderWith({ 'dsdt.aml': table('\\A'), kept: text });
    const { status, stderr } = run(['check', 'dsdt.aml', '--write-baseline', 'kept'], { cwd });
    expect([status, readFileSync(join(cwd, 'kept'), 'utf8')]).toEqual([2, text]);
    expect(stderr).toContain('delete it first');
  },
);

test('SARIF of a table without source is valid, and names the input', () => {
  const cwd = folderWith({ 'my dsdt.aml': table('\\A', '\\A') });
  const { status, stdout } = run(['check', 'my dsdt.aml', '--format', 'sarif', '--trace-boot'], { cwd });
  expect(status).toBe(1);
  const locations = [{ physicalLocation: { artifactLocation: { uri: 'my%20dsdt.aml' } } }];
  expect(validResults(stdout)).toMatchObject([
    { ruleId: 'name-not-found', level: 'error', locations, relatedLocations: locations },
  ]);
});

test.runIf(HAS_IASL)('text and SARIF name the line of an included file, whose comments count', () => {
  const cwd = folderWith({
    'dsdt.asl':
      'DefinitionBlock ("", "DSDT", 2, "T", "T", 1) {\nExternal (GONE, IntObj)\nInclude ("gpe.asl")\n}\n',
    'gpe.asl': [
      'Method (\\_GPE._L01) { Debug = GONE } // acpi-aml-accept name-not-found',
      'Method (\\_GPE._L02) { Debug = GONE }',
      '// acpi-aml-accept run-fault',
      '',
    ].join('\n'),
  });
  const { stdout } = run(['check', 'dsdt.asl'], { cwd });
  expect(stdout.match(/^\S+:\d+: .*/gm)).toEqual([
    expect.stringMatching(/^gpe.asl:2: error: .*GONE.* \[name-not-found\]$/),
    expect.stringMatching(/^gpe.asl:3: warning: .* \[unused-comment\]$/),
  ]);
  const results = validResults(run(['check', 'dsdt.asl', '--format', 'sarif'], { cwd }).stdout);
  expect(results.map(({ locations }) => locations[0].physicalLocation)).toEqual(
    [2, 3].map((startLine) => ({ artifactLocation: { uri: 'gpe.asl' }, region: { startLine } })),
  );
});
