import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeContents } from '../../../src/frontends/explorer/contents.js';
import { boot } from '../../../src/index.js';
import { folderWith, run } from '../cli/support.js';
import { name, table } from '../../support/aml.js';
import { buildDump, buildTable } from '../../support/tables.js';

const KEY = 'AAAAA-BBBBB-CCCCC-DDDDD-EEEEE';
const MSDM = buildTable('MSDM', Buffer.from(KEY));
const SLIC = buildTable('SLIC', Buffer.from(`marker ${KEY}`));
const DSDT = table(name('ONE', 1));
const ssdt = (id) => table(name(id, 1), { signature: 'SSDT', oemTableId: id });

function explore(folder, ...args) {
  const output = join(folder, 'page.html');
  expect(run(['explore', ...args, '--output', output])).toMatchObject({ status: 0 });
  const page = readFileSync(output, 'utf8');
  return { page, ...decodeContents(/id="contents">(.*?)<\/script>/s.exec(page)[1]) };
}

test.each([
  ['a dump', (tables) => `user@host:/home/user$ sudo acpidump\n${buildDump(tables)}`],
  ['joined tables', (tables) => Buffer.concat(tables)],
])('a page made from %s has the same tables in the same order, but no licence and no path', (_, format) => {
  const input = format([ssdt('AAAA'), MSDM, ssdt('BBBB'), DSDT, SLIC, ssdt('CCCC')]);
  const folder = folderWith({ input, image: Buffer.concat([DSDT, MSDM]) });
  const { page, launch } = explore(
    folder,
    join(folder, 'input'),
    '--memory',
    `0x1000=${join(folder, 'image')}`,
  );

  const acpi = boot(launch.sources);
  const placesIn = ({ tables }) => tables.list().map(({ label, order, dynamic }) => [label, order, dynamic]);
  expect(placesIn(acpi)).toEqual(placesIn(boot(input)));
  for (const label of ['SSDT1', 'SSDT2', 'SSDT3'])
    expect(acpi.tables.read(label)).toEqual(boot(input).tables.read(label));
  expect(['MSDM', 'SLIC'].map((label) => acpi.tables.find(label).length)).toEqual([36, 36]);
  const held = [page, gunzipSync(launch.sources[0].data), Buffer.from(launch.options.state.memory[0].data)];
  for (const secret of [KEY, folder, '/home/user', process.cwd()]) expect(held.join()).not.toContain(secret);
});

test("the machine's flags go into the page, and guessing is on unless it is turned off", () => {
  const folder = folderWith();
  expect(explore(folder).launch).toMatchObject({ sources: [], options: { guess: true } });
  const flags = ['--no-guess', '--fill', '1', '--preset', 'OSYS=2015', '--mock', '_SB.EC0.TEMP=7'];
  expect(explore(folder, '--sample', ...flags).launch).toMatchObject({
    options: { guess: false, fill: 1, presets: { OSYS: 2015n } },
    mocks: [{ path: '_SB.EC0.TEMP', value: 7n }],
  });
});

test.each([
  [['--sample', '--trace-boot'], '--trace-boot cannot go into a page'],

  [['notes.txt'], 'AE_NO_ACPI_TABLES: notes.txt'],
])('%j is refused, and nothing is written', (args, message) => {
  const cwd = folderWith({ 'notes.txt': 'hello' });
  const { status, stderr } = run(['explore', ...args, '-o', 'page.html'], { cwd });
  expect([status, existsSync(join(cwd, 'page.html'))]).toEqual([2, false]);
  expect(stderr).toContain(message);
});

test('another file is overwritten only with --force', () => {
  const cwd = folderWith({ 'page.html': 'mine' });
  expect(run(['explore', '-o', 'page.html'], { cwd }).stderr).toContain('AE_ALREADY_EXISTS');
  expect(readFileSync(join(cwd, 'page.html'), 'utf8')).toBe('mine');
  expect(explore(cwd, '--force').sample).toHaveLength(2);
});
