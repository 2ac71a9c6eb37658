import { expect, test } from 'vitest';
import { check } from '../../../src/tools/check/index.js';
import { locate } from '../../../src/frontends/explorer/worker/locate.js';
import { Listings } from '../../../src/tools/disassembler/listings.js';
import { boot } from '../../../src/index.js';
import { device, method, name, ret, table } from '../../support/aml.js';

test('the finding of a missing one-segment name leads to that name in the listing', () => {
  const acpi = boot(table([device('DEV', name('_ADR', 0), method('_STA', 0, ret('GONE')))]));
  const [{ path, site }] = check(acpi).filter(({ rule }) => rule === 'name-not-found');
  const listings = new Listings(acpi);
  const { line, column } = locate(acpi, listings, { ...site, path });
  const lines = listings.get('DSDT').text.split('\n');
  expect(lines[line - 1].slice(column - 1)).toBe('GONE)');
});
