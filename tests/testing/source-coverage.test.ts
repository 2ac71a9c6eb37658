import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileAsl, Coverage, loadMachine } from '../../src/testing/index.js';
import { folderWith } from '../frontends/cli/support.js';
import { HAS_IASL } from '../support/asl.js';
import { sourceProject } from '../support/source-project.js';

test.runIf(HAS_IASL)('coverage is of the source files, added up over their builds', () => {
  const folder = realpathSync(sourceProject());
  const [main, twice] = [join(folder, 'main.asl'), join(folder, 'parts/twice.asl')];
  const coverage = new Coverage();
  loadMachine(main, { coverage }).evaluate('MAIN', 1);
  loadMachine(main, { coverage, compiler: { defines: { EXTRA: 1 } } }).evaluate('MAIN', 0);

  expect(coverage.files()).toEqual([
    { file: twice, lines: { hit: 4, total: 5 }, missed: [7] },
    { file: main, lines: { hit: 6, total: 6 }, missed: [] },
  ]);
  expect(coverage.toString()).toContain(`80%  4 of 5 in ${twice}\nnever run: ${twice}:7\n`);
  const lcov = readFileSync(coverage.write(join(folder, 'coverage')), 'utf8');
  expect(lcov.match(/^SF:.*/gm)).toEqual([`SF:${twice}`, `SF:${main}`]);
  expect(lcov).toContain('FN:2,\\ONE1.BUMP\nFN:2,\\TWO2.BUMP\n');
  expect(lcov).toContain('BRDA:14,0,0,1\nBRDA:14,0,1,1\nBRDA:14,1,0,0\nBRDA:14,1,1,1\n');
  expect(lcov).toContain('DA:9,2\nDA:12,2\nDA:13,2\nDA:14,2\nDA:16,1\nDA:18,2\n');
});

test.runIf(HAS_IASL)('ASL that is in no file is counted by its disassembly', () => {
  const coverage = new Coverage();
  loadMachine(compileAsl('Method (FOO) { Return (1) }'), { coverage }).evaluate('FOO');
  expect(coverage.files()).toEqual([]);
  expect(readFileSync(coverage.write(folderWith()), 'utf8')).toMatch(/^SF:.*\.dsl\nFN:\d+,\\FOO\nFNDA:1,/m);
});
