import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AmlError, encodeUuid } from '../../../src/index.js';
import { decodeCapsule } from '../../../src/drivers/pfru/index.js';
import { capsule, failureOf, OTHER_GUID, PLATFORM_ID } from './support.js';

const uint32 = fc.integer({ min: 0, max: 0xffff_ffff });
const fields = fc.record({
  kind: fc.constantFrom('code-injection' as const, 'driver-update' as const),
  runtimeVersion: uint32,
  firmwareVersion: uint32,
  svn: uint32,
  monotonicCount: fc.bigInt(0n, 2n ** 64n - 1n),
  data: fc.uint8Array({ maxLength: 40 }),
});
const headerVersions = fc.constantFrom(1 as const, 2 as const, 3 as const);
const capsules = fc
  .tuple(fields, headerVersions)
  .map(([given, headerVersion]) => capsule({ ...given, headerVersion }));

function patched(bytes: Uint8Array, ...changes: [offset: number, value: number][]) {
  const copy = Buffer.from(bytes);
  for (const [offset, value] of changes) copy.writeUInt32LE(value, offset);
  return copy;
}

test('what is built is parsed back', () => {
  fc.assert(
    fc.property(fields, headerVersions, (given, headerVersion) => {
      const sign = (data: Uint8Array) => data.slice();
      const [image] = decodeCapsule(capsule({ ...given, headerVersion, sign })).images;
      expect(image).toMatchObject({ headerVersion, update: { ...given, platformId: PLATFORM_ID } });
      expect(image?.update?.signature).toEqual(image?.update?.signedData);
    }),
  );
});

test.each([
  [1, 76],
  [2, 84],
  [3, 92],
] as const)('header version %i puts the authentication block at %i', (headerVersion, start) => {
  const bytes = Buffer.from(capsule({ headerVersion, svn: 5, sign: () => new Uint8Array(3) }));
  const payload = start + 8 + 27;
  expect([44, start + 8, start + 12, payload + 16, payload + 36].map((at) => bytes.readUInt32LE(at))).toEqual(
    [headerVersion, 27, 0x0ef1_0200, 11, 5],
  );
  expect([...bytes.subarray(payload + 20, payload + 36)]).toEqual([...encodeUuid(PLATFORM_ID)]);
});

test('the offset list is followed past embedded drivers to every image', () => {
  const [first, second] = [capsule().subarray(44), capsule({ runtimeVersion: 12 }).subarray(44)];
  const bytes = Buffer.concat([capsule().subarray(0, 36), Buffer.alloc(24 + 5), first, second]);
  const parsed = decodeCapsule(
    patched(bytes, [24, bytes.length], [32, 0x2_0001], [36, 32], [44, 37], [52, 37 + first.length]),
  );
  expect(parsed.embeddedDrivers).toBe(1);
  expect(parsed.images.map(({ update }) => update?.runtimeVersion)).toEqual([11, 12]);
});

test('only code injection may lack the SVN', () => {
  expect(decodeCapsule(patched(capsule(), [124, 36])).images[0]?.update?.svn).toBeUndefined();
  expect(() => decodeCapsule(patched(capsule({ kind: 'driver-update' }), [124, 36]))).toThrow('at least 40');
});

test('an image of another type is not looked into', () => {
  expect(decodeCapsule(capsule({ type: OTHER_GUID })).images).toMatchObject([
    { type: OTHER_GUID, update: undefined },
  ]);
});

test.each([
  [0, 0, 'its GUID is'],
  [16, 27, 'the header size is 27'],
  [16, 999, 'the capsule body'],
  [24, 155, 'it states 155 bytes, but has 156'],
  [28, 2, "the management header's version is 2"],
  [32, 0, 'the payload count is 0'],
  [32, 0xffff_ffff, 'the offset list'],
  [36, 8, 'the offset of item 0 is 8'],
  [40, 0xffff_ffff, 'item 0'],
  [44, 4, "the image header's version is 4"],
  [68, 0xffff_ffff, 'the image (4294967295 bytes at 0x54)'],
  [72, 1, 'the vendor code'],
  [92, 23, 'the certificate length is 23'],
  [92, 0xffff_fff8, 'the certificate ('],
  [96, 0, "the certificate's revision and type"],
  [124, 41, 'the payload header (41 bytes'],
])('offset %i set to %i: %s', (offset, value, message) => {
  expect(failureOf(() => decodeCapsule(patched(capsule(), [offset, value]))).message).toContain(message);
});

test('a cut capsule is an error, even with its total size mended', () => {
  fc.assert(
    fc.property(capsules, fc.nat(), (bytes, at) => {
      const cut = bytes.subarray(0, at % bytes.length);
      for (const each of cut.length < 28 ? [cut] : [cut, patched(cut, [24, cut.length])])
        expect(failureOf(() => decodeCapsule(each)).message).toMatch(
          /^AE_BAD_DATA: the capsule is malformed: /,
        );
    }),
  );
});

test('a damaged capsule parses or is a clear error', () => {
  fc.assert(
    fc.property(
      capsules,
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }),
      (bytes, damage) => {
        for (const [at, value] of damage) bytes[at % bytes.length] = value;
        try {
          return decodeCapsule(bytes).images.length > 0;
        } catch (error) {
          return error instanceof AmlError && error.reason.startsWith('the capsule is malformed: ');
        }
      },
    ),
    { numRuns: 1000 },
  );
});

test.each([
  { runtimeVersion: -1 },
  { svn: 2 ** 32 },
  { platformId: 'x' },
  { kind: 'x' },
  { headerVersion: 4 },
  { data: 'x' },
  { sign: () => 1 },
  { version: 1 },
])('the builder refuses %o', (options) =>
  expect(failureOf(() => capsule(options as never)).code).toBe('AE_BAD_PARAMETER'),
);

test.each([
  ['code-injection', 'SCI1'],
  ['driver-update', 'PFRU'],
])('the payload of a %s capsule starts with %s', (kind, signature) => {
  const { signedData } = decodeCapsule(capsule({ kind })).images[0].update;
  expect(Buffer.from(signedData).toString('latin1', 0, 4)).toBe(signature);
});

test('a code injection whose payload starts with PFRU still parses', () => {
  const bytes = Buffer.from(capsule({ kind: 'code-injection', runtimeVersion: 7 }));
  bytes.write('PFRU', bytes.indexOf('SCI1'));
  expect(decodeCapsule(bytes).images[0].update).toMatchObject({ kind: 'code-injection', runtimeVersion: 7 });
});
