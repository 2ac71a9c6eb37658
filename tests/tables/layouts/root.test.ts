import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  buildFacs,
  buildFadt,
  buildRoot,
  buildRsdp,
  buildTable,
  failure,
  peeked,
  setUpManager,
} from '../../support/tables.js';

const [RSDT, XSDT, FADT, DSDT, FACS, SSDT] = [0x1000n, 0x2000n, 0x3000n, 0x4000n, 0x5000n, 0x6000n];
const RSDP = 0xf_0010n;
const LABELS = ['FACP', 'DSDT', 'FACS', 'SSDT1'];

function machine(options?: Parameters<typeof setUpManager>[0]) {
  const rig = setUpManager(options);
  rig.memory
    .place(RSDP, buildRsdp({ rsdt: RSDT, xsdt: XSDT }))
    .place(RSDT, buildRoot('RSDT', [FADT]))
    .place(XSDT, buildRoot('XSDT', [FADT, 0n, SSDT]))
    .place(FADT, buildFadt({ xDsdt: DSDT, facs: FACS, sciInterrupt: 9 }))
    .place(DSDT, buildTable('DSDT', [1]))
    .place(FACS, buildFacs())
    .place(SSDT, buildTable('SSDT', [1, 2]));
  return { ...rig, labels: () => rig.manager.all.map(({ label }) => label) };
}

const table = (address: bigint, length: number) => [...peeked(address, 36), ...peeked(address, length)];

it('scans for the RSDP and follows the XSDT, one mapping at a time', () => {
  const { discover, manager, memory, reports, labels } = machine();
  memory.place(0xe_0000n, buildRsdp({ rsdt: 1n }).with(8, 0));
  discover();
  expect(memory.transcript()).toEqual([
    ...peeked(0x40en, 2),
    ...peeked(0xe_0000n, 0x2_0000),
    ...table(XSDT, 60),
    ...table(FADT, 276),
    ...peeked(FADT, 276),
    ...table(DSDT, 37),
    ...table(FACS, 64),
    ...table(SSDT, 38),
  ]);
  expect(labels()).toEqual(LABELS);
  expect(manager.all.map(({ autoload }) => autoload)).toEqual([false, true, false, true]);
  expect(manager.fadt()?.sciInterrupt).toBe(9);
  expect([...memory.transcript(), ...reports]).toEqual([]);
});

it('looks in the EBDA first, and follows the RSDT of ACPI 1.0', () => {
  const { discover, memory, labels } = machine();
  memory.place(0x40en, [0xc0, 0x9f]).place(0x9_fc20n, buildRsdp({ rsdt: RSDT }));
  discover();
  expect(memory.transcript().slice(0, 8)).toEqual([
    ...peeked(0x40en, 2),
    ...peeked(0x9_fc00n, 1024),
    ...table(RSDT, 40),
  ]);
  expect(labels()).toEqual(['FACP', 'DSDT', 'FACS']);
});

it('takes the address of the RSDP', () => {
  const { discover, memory, labels } = machine();
  discover(RSDP);
  expect(memory.transcript().slice(0, 8)).toEqual([
    ...peeked(RSDP, 20),
    ...peeked(RSDP, 36),
    ...table(XSDT, 60),
  ]);
  expect(labels()).toEqual(LABELS);
});

it('falls back to the RSDT', () => {
  const { discover, memory, reports, labels } = machine();
  memory.place(XSDT, [0x1b]);
  discover(RSDP);
  expect(labels()).toEqual(['FACP', 'DSDT', 'FACS']);
  expect(reports).toEqual([
    'AE_BAD_SIGNATURE: physical memory at 0x2000: "\\x1BSDT" is not the signature of the XSDT; using the RSDT',
  ]);
});

it('skips faulty entries', () => {
  const { discover, memory, reports, labels } = machine();
  memory.place(XSDT, buildRoot('XSDT', [0x7000n, 1n << 40n, (1n << 64n) - 1n, FADT, SSDT, SSDT]));
  discover(RSDP);
  expect(labels()).toEqual(LABELS);
  expect(reports).toEqual([
    'AE_BAD_SIGNATURE: physical memory at 0x7000: "\\x00\\x00\\x00\\x00" is not the signature of a table; table skipped',
    'AE_ERROR: memory.map(0x10000000000, 36) failed: no memory there; table skipped',
    'AE_BAD_ADDRESS: 36 bytes at 0xFFFFFFFFFFFFFFFF pass the end of the address space; table skipped',
    'AE_ALREADY_EXISTS: the SSDT at 0x6000 is the same as SSDT1 at 0x6000; installed once',
  ]);
});

it('follows the FADT that overrides the one in memory', () => {
  const { discover, labels } = machine({
    override: ({ signature }) => (signature === 'FACP' ? buildFadt({ dsdt: DSDT }) : undefined),
  });
  discover();
  expect(labels()).toEqual(['FACP', 'DSDT', 'SSDT1']);
});

it('says when there is no RSDP', () => {
  const { discover } = setUpManager();
  expect(failure(() => discover())).toContain('AE_NOT_FOUND: there is no valid RSDP');
  expect(failure(() => discover(16n))).toContain('AE_BAD_SIGNATURE: there is no RSDP at 0x10');
  expect(failure(() => discover(16 as never))).toContain('must be a bigint that fits 64 bits, not a number');
});

it('throws nothing but AmlError for damaged memory, and leaves nothing mapped', () => {
  const edit = fc.tuple(fc.constantFrom(RSDP, RSDT, XSDT, FADT, DSDT, FACS), fc.bigInt(0n, 60n), fc.nat(255));
  fc.assert(
    fc.property(fc.array(edit), fc.boolean(), (edits, scan) => {
      const { discover, memory } = machine();
      for (const [base, offset, byte] of edits) memory.place(base + offset, [byte]);
      failure(() => discover(scan ? undefined : RSDP));
      expect(memory.mapped).toEqual([]);
    }),
  );
});
