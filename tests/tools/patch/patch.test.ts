import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { withHeader } from '../../../src/tables/layouts/header.js';
import { patch, patchToArchive, reviewPatch } from '../../../src/tools/patch/index.js';
import {
  buffer,
  call,
  device,
  encode,
  field,
  ifElse,
  ifThen,
  method,
  name,
  op,
  raw,
  region,
  ret,
  scope,
  table,
} from '../../support/aml.js';
import { failure } from '../../support/tables.js';

const ssdt = (body) => table(body, { signature: 'SSDT' });
const noops = (count) => new Uint8Array(count).fill(0xa3);
const bodyOf = (bytes) => Buffer.from(bytes.subarray(36)).toString('hex');

// Sizes lie around those at which a PkgLength needs another byte.
const size = fc.oneof(fc.nat(70), fc.integer({ min: 4020, max: 4100 }));
const BLOCKS = {
  scope: (body) => scope('\\_SB', body),
  device: (body, depth) => device(`DEV${depth}`, body),
  if: (body) => ifThen(1, body),
  else: (body) => ifElse(0, [], body),
};
const blocks = fc.array(fc.tuple(fc.constantFrom(...Object.keys(BLOCKS)), fc.nat(30)), { maxLength: 5 });

test('a spliced table has the bytes of one that was built with the new objects', () => {
  fc.assert(
    fc.property(blocks, size, size, size, (around, old, more, length) => {
      const build = (count, data) =>
        table(
          around.reduce(
            (body, [kind, padding], depth) =>
              BLOCKS[kind]([noops(padding), body, name(`END${depth}`, depth)], depth),
            encode([method('\\MTH', 0, noops(count), ret(count)), name('\\BUF', buffer(data))]),
          ),
        );
      const data = new Uint8Array(length + 1).fill(7);
      const replacement = ssdt(method('MTH', 0, noops(old + more), ret(old + more)));
      const changes = [
        { replace: 'MTH', with: replacement },
        { set: 'BUF', value: data },
      ];
      const grown = patch(boot(build(old, [])), changes);
      expect(bodyOf(grown.tables[0].bytes)).toBe(bodyOf(build(old + more, data)));
      expect(grown.after.diagnostics).toEqual([]);

      const shrunk = patch(grown.after, [
        { replace: 'MTH', with: ssdt(method('MTH', 0, ret(5))) },
        { remove: 'BUF' },
      ]);
      const paths = (acpi) => Array.from(acpi.namespace.walk(), ({ path }) => path);
      expect(paths(shrunk.after)).toEqual(paths(grown.after).filter((path) => path !== '\\BUF'));
      expect(shrunk.after.evaluate('MTH')).toBe(5n);
      expect(shrunk.after.diagnostics).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test('an Integer that fits changes only itself, the checksum and the OEM revision', () => {
  const original = table([name('SS3', raw(0x0b, 0, 0)), ifThen(call('SS3'), name('_S3', 3))]);
  const acpi = boot(original);
  const result = patch(acpi, [{ set: 'ss3', value: 1 }]);
  const { tables, after } = result;
  expect(reviewPatch(result)).toMatchObject({ newNames: ['\\_S3'], goneNames: [] });
  expect([...original.keys()].filter((i) => original[i] !== tables[0].bytes[i])).toEqual([9, 24, 42]);
  expect([acpi.namespace.has('_S3'), after.namespace.has('_S3')]).toEqual([false, true]);
});

test.each([
  [2n ** 40n],
  ['text'],
  [[1n, ['a', Uint8Array.of(1)], { path: '\\_SB' }, { path: '\\_SB.DEV' }, { path: '\\_SB.DEV.SUB' }]],
  [Array(300).fill(2n)],
])('a Name takes value %#', (value) => {
  const acpi = boot(table([device('\\_SB.DEV', device('SUB')), name('VAL', 0)]));
  expect(patch(acpi, [{ set: 'VAL', value }]).after.evaluate('VAL')).toEqual(value);
});

test('a path means each branch, and a place chooses one', () => {
  const acpi = boot([table(name('SEL', 0)), ssdt(ifElse(call('SEL'), name('VAL', 1), name('VAL', 2)))]);
  const { places, tables } = patch(acpi, [{ set: 'VAL', value: 9 }]);
  expect(places.map(({ condition }) => condition)).toEqual(['SEL', 'SEL is false']);
  expect(tables.map(({ label }) => label)).toEqual(['SSDT1']);
  const one = { set: `VAL@SSDT1+${places[0].site.offset}`, value: 9 };
  expect(patch(acpi, [one]).after.evaluate('VAL')).toBe(2n);
  expect(patch(acpi, [one, { set: 'SEL', value: 1 }]).after.evaluate('VAL')).toBe(9n);
});

test('a device goes with the scopes that open it, and a field unit leaves a gap', () => {
  const units = [
    region('REG', 'SystemIO', 0x80, 2),
    field('REG', [
      ['ONE', 8],
      ['TWO', 8],
    ]),
  ];
  const acpi = boot([table([device('DEV'), units]), ssdt(scope('DEV', name('VAL', 1)))]);
  const { after } = patch(acpi, [{ remove: 'DEV' }, { remove: 'ONE' }]);
  expect(after.diagnostics).toEqual([]);
  expect(['DEV', 'ONE'].filter((path) => after.namespace.has(path))).toEqual([]);
  expect(after.namespace.get('TWO').field).toEqual(acpi.namespace.get('TWO').field);
});

test('a replacement keeps the path by which its table declares the method', () => {
  const acpi = boot(
    table([device('DEV', name('VAL', 4)), method('DEV.GET', 0, ret(0)), op('Alias', 'DEV.GET', 'ALS')]),
  );
  const { after } = patch(acpi, [{ replace: 'ALS', with: ssdt(method('GET', 0, ret(call('^VAL')))) }]);
  expect(after.evaluate('DEV.GET')).toBe(4n);
});

test.each([
  ['AE_NOT_FOUND', [{ remove: 'NONE' }]],
  ['AE_TYPE', [{ set: 'DEV.GET', value: 1 }]],
  ['AE_BAD_PARAMETER', [{ remove: '_SB' }]],
  ['AE_BAD_PARAMETER', [{ remove: 'DEV@SSDT9' }]],
  ['AE_BAD_PARAMETER', [{ remove: 'DEV' }, { set: 'DEV.VAL', value: 1 }]],
  ['AE_BAD_PARAMETER', [{ set: 'DEV.VAL', value: 'a\0b' }]],
  ['AE_BAD_PARAMETER', [{ set: 'DEV.VAL' }]],
  ['AE_BAD_PARAMETER', [{ replace: 'DEV.GET', with: ssdt(method('GET', 2)) }]],
  ['AE_BAD_PARAMETER', [{ add: table(name('NEW', 1)) }]],
])('refuses with %s (%#)', (code, changes) => {
  const acpi = boot(table(device('DEV', name('VAL', 4), method('GET', 0))));
  expect(failure(() => patch(acpi, changes))).toContain(code);
});

test('the review tells a new error from one that only moved, and from one that is gone', () => {
  const acpi = boot(
    table([name('PAD', 1), name('VAL', 1), name('COPY', 1), scope('\\NONE'), op('Alias', 'VAL', 'ALS')]),
  );
  const review = (change) => reviewPatch(patch(acpi, [change]));
  expect(review({ remove: 'PAD' })).toMatchObject({ goneFindings: [], newFindings: [], hasNewError: false });
  expect(review({ remove: 'NONE' }).goneFindings).toMatchObject([{ path: '\\NONE' }]);
  expect(review({ remove: 'VAL' }).hasNewError).toBe(true);
});

test('the archive upgrades the dump', () => {
  const dsdt = table(name('VAL', 1));
  const archive = patchToArchive(
    patch(boot(dsdt), [{ set: 'VAL', value: 2 }, { add: ssdt(name('NEW', 3)) }]),
  );
  const acpi = boot([dsdt, archive]);
  expect([acpi.evaluate('VAL'), acpi.evaluate('NEW')]).toEqual([2n, 3n]);
});

test.each([
  ['one whole table', table(name('VAL', 2)).subarray(0, -1)],
  ['one whole table', encode([table(name('VAL', 2)), ssdt([])])],
  ['has the signature', ssdt(name('VAL', 2))],
])('a table is not replaced by bytes that only a new header would make fit (%#)', (reason, bytes) => {
  expect(failure(() => patch(boot(table(name('VAL', 1))), [{ replace: 'DSDT', with: bytes }]))).toContain(
    reason,
  );
});

test.each([
  ['is not above', withHeader(table(name('VAL', 1)), 0xffff_ffff), { set: 'VAL', value: 2 }],
  ['keeps the firmware', table([]), { replace: 'DSDT', with: table([], { oemTableId: 'OTHER' }) }],
  ['takes no table', table([]), { add: table([], { signature: 'ABCD' }) }],
])('there is no archive where Linux would refuse: %s', (reason, dsdt, change) => {
  const result = patch(boot(dsdt), [change]);
  expect(failure(() => patchToArchive(result))).toContain(reason);
});
