import { describe, expect, it } from 'vitest';
import { Muting } from '../../src/core/listeners.js';
import { DEFAULT_LIMITS } from '../../src/core/limits.js';
import { runSteps } from '../../src/core/steps.js';
import { TableManager } from '../../src/tables/manager.js';
import { Mapper } from '../../src/tables/mapper.js';
import {
  buildFacs,
  buildRsdp,
  buildTable,
  collectReports,
  failure,
  join,
  peeked,
  setUpManager,
} from '../support/tables.js';

const DSDT = buildTable('DSDT', [1]);
const SSDT = buildTable('SSDT', [1, 2]);
const OTHER = buildTable('SSDT', [2, 1]);
const AT = 0x1000n;
const MAP = 'map 0x1000 38';
const UNMAP = 'unmap 0x1000 38';

describe('installing', () => {
  it('describes a table in a frozen record', () => {
    const info = setUpManager().install(DSDT, 'dsdt.dat').info();
    expect(info).toEqual({
      index: 0,
      label: 'DSDT',
      order: 'given',
      dynamic: false,
      signature: 'DSDT',
      length: 37,
      revision: 2,
      oemId: 'OEM',
      oemTableId: 'TABLE',
      oemRevision: 7,
      creatorId: 'TEST',
      creatorRevision: 9,
      address: undefined,
      origin: 'buffer',
      source: 'dsdt.dat',
      state: 'installed',
      loaded: false,
      autoload: true,
      holdsAml: true,
      overridden: false,
      checksumValid: true,
      useCount: 0,
    });
    expect(Object.isFrozen(info)).toBe(true);
  });

  it('never reuses a label or an index', () => {
    const { manager, install, reports } = setUpManager();
    manager.uninstall(install(SSDT));
    for (const bytes of [SSDT, buildFacs(), buildRsdp({ xsdt: 1n })]) install(bytes);
    for (const signature of ['OEM_', 'OEM\x1b']) install(buildTable(signature));
    expect(manager.all.map(({ index, label }) => `${index} ${label}`)).toEqual([
      '1 SSDT2',
      '2 FACS',
      '3 RSDP',
      '4 OEM_',
      '5 OEM_2',
    ]);
    expect(failure(() => manager.byIndex(0))).toBe('AE_NOT_FOUND: no table has the index 0');
    expect(reports).toEqual([]);
  });

  it('is not affected when the host reuses its buffer', () => {
    const { manager, install } = setUpManager();
    const buffer = Buffer.from(SSDT);
    const table = install(buffer);
    buffer.fill(0);
    expect(manager.markLoaded(table)).toEqual(SSDT);
  });

  it('tells duplicates by their whole content', () => {
    const { manager, install, reports } = setUpManager();
    const first = manager.install({ bytes: SSDT, source: 'a', load: false });
    expect(first?.autoload).toBe(false);
    expect(install(SSDT, 'b')).toBe(first);
    expect(first?.autoload).toBe(true);
    expect(install(OTHER)).not.toBe(first);
    expect(reports).toEqual([
      'AE_ALREADY_EXISTS: the SSDT from b is the same as SSDT1 from a; installed once',
    ]);
  });

  it('refuses a second, different DSDT', () => {
    const { install } = setUpManager();
    expect(install(DSDT, 'a.dat')).toBe(install(DSDT));
    expect(failure(() => install(buildTable('DSDT'), 'b.dat'))).toBe(
      'AE_ALREADY_EXISTS: there are two different DSDTs, one from a.dat and one from b.dat; a machine has only one, so leave the other out',
    );
  });

  it('reports a wrong checksum once', () => {
    const { manager, installAt, reports } = setUpManager();
    const table = installAt(AT, SSDT.with(37, 0));
    manager.markLoaded(table);
    expect(table.checksumValid).toBe(false);
    expect(reports).toEqual(['AE_BAD_CHECKSUM: SSDT1 at 0x1000 has a wrong checksum; used anyway']);
  });

  it('finds tables as LoadTable does', () => {
    const { manager, install } = setUpManager();
    const first = install(buildTable('OEM1', [], { oemId: 'Intel ' }));
    const second = install(buildTable('OEM1', [], { oemId: 'Intel', oemTableId: 'EIGHT678' }));
    expect(manager.find('OEM1')).toBe(first);
    expect(manager.find('OEM1', 'Intel')).toBe(second);
    expect(manager.find('OEM1', '', 'EIGHT678')).toBe(second);
    expect(manager.find('OEM1', 'Int')).toBeUndefined();
    expect(failure(() => manager.find('oem'))).toBe('AE_BAD_SIGNATURE: "oem" is not a table signature');
    expect(failure(() => manager.find('OEM1', 'SEVEN67'))).toContain('AE_AML_STRING_LIMIT');
  });
});

describe('the life cycle', () => {
  it('maps a physical table exactly while it is validated', () => {
    const { manager, memory, installAt } = setUpManager();
    const table = installAt(AT, SSDT);
    expect(memory.transcript()).toEqual([...peeked(AT, 36), MAP, UNMAP]);
    const steps = [
      ['validate', 'validated', [MAP]],
      ['validate', 'validated', []],
      ['invalidate', 'installed', [UNMAP]],
      ['invalidate', 'installed', []],
      ['get', 'validated', [MAP]],
      ['markLoaded', 'validated', []],
      ['put', 'validated', []],
      ['markUnloaded', 'installed', [UNMAP]],
      ['validate', 'validated', [MAP]],
      ['uninstall', 'installed', [UNMAP]],
    ] as const;
    for (const [step, state, calls] of steps) {
      manager[step](table);
      expect([step, table.state, memory.transcript()]).toEqual([step, state, calls]);
    }
  });

  it('says why a step is out of order', () => {
    const { manager, install } = setUpManager();
    const table = install(SSDT);
    const data = install(buildTable('APIC'));
    expect(failure(() => manager.markLoaded(data))).toBe(
      'AE_BAD_SIGNATURE: APIC is a data table and holds no AML',
    );
    expect(failure(() => manager.markUnloaded(table))).toBe('AE_NOT_EXIST: SSDT1 is not loaded');
    manager.markLoaded(table);
    expect(failure(() => manager.markLoaded(table))).toBe('AE_ALREADY_EXISTS: SSDT1 is already loaded');
    expect(failure(() => manager.put(table))).toBe(
      'AE_NOT_ACQUIRED: SSDT1 is put more often than it was got',
    );
    expect(failure(() => manager.uninstall(table))).toBe(
      'AE_ACCESS: SSDT1 cannot be uninstalled while it is loaded; unload it first',
    );
    manager.get(data);
    expect(failure(() => manager.invalidate(data))).toBe(
      'AE_ACCESS: APIC cannot be invalidated while it has 1 user; put it first',
    );
    manager.put(data);
    manager.uninstall(data);
    expect(failure(() => manager.get(data))).toBe('AE_NOT_FOUND: APIC is not installed');
  });

  it('verifies physical memory again at each validation', () => {
    const { manager, memory, installAt, reports } = setUpManager();
    const table = installAt(AT, SSDT);
    memory.place(AT + 37n, [0]);
    manager.validate(table);
    manager.invalidate(table);
    expect(reports).toEqual([expect.stringContaining('AE_BAD_CHECKSUM')]);
    memory.place(AT, DSDT);
    expect(failure(() => manager.get(table))).toBe(
      'AE_BAD_HEADER: SSDT1 at 0x1000 has been overwritten since it was installed',
    );
    expect(memory.mapped).toEqual([]);
  });

  it.each(['physical', 'buffer'])('notices a changed DSDT header once, in a %s table', (origin) => {
    const { manager, install, installAt, reports } = setUpManager();
    const table = origin === 'buffer' ? install(DSDT) : installAt(AT, DSDT);
    manager.markLoaded(table);
    manager.checkDsdt();
    expect(reports).toEqual([]);
    manager.get(table)[4] = 0;
    manager.checkDsdt();
    manager.checkDsdt();
    expect(reports).toEqual([expect.stringMatching(/^AE_BAD_HEADER: the header of the DSDT .* has changed/)]);
  });

  it('tells listeners, even after one has thrown', () => {
    const { manager, install, reports } = setUpManager();
    const events: string[] = [];
    const stop = manager.listeners.add(() => {
      stop();
      throw new Error('oops');
    });
    manager.listeners.add(({ kind, table }) => events.push(`${kind} ${table.label} ${table.loaded}`));
    const table = install(SSDT);
    manager.markLoaded(table);
    manager.markUnloaded(table);
    manager.uninstall(table);
    expect(events).toEqual([
      'install SSDT1 false',
      'load SSDT1 true',
      'unload SSDT1 false',
      'uninstall SSDT1 false',
    ]);
    expect(reports).toEqual(['AE_ERROR: a listener for the install of SSDT1 failed: oops; ignored']);
  });

  it('checks what the host maps', () => {
    const options = { limits: DEFAULT_LIMITS, report: collectReports().report };
    expect(
      failure(() =>
        runSteps(new TableManager({ ...options, muting: new Muting() }).discover(new Mapper(undefined))),
      ),
    ).toContain('need the memory option');
    for (const [answer, given] of [
      [undefined, 'undefined'],
      [new Uint8Array(3), '3 bytes'],
    ] as const) {
      let unmaps = 0;
      const memory = { map: () => answer as Uint8Array, unmap: () => unmaps++ };
      expect(
        failure(() =>
          runSteps(
            new TableManager({ ...options, memory, muting: new Muting() }).installAt(new Mapper(memory), AT),
          ),
        ),
      ).toBe(`AE_BAD_ADDRESS: memory.map(0x1000, 36) returned ${given}, not a Uint8Array of 36 bytes`);
      expect(unmaps).toBe(1);
    }
  });
});

describe('at run time', () => {
  it('reloads into the same slot, in the same memory', () => {
    const { manager, reports } = setUpManager();
    const table = manager.installAtRunTime(join(SSDT, [0xff]));
    const used = manager.bytesUsed;
    for (let i = 0; i < 1000; i++) {
      manager.markLoaded(manager.installAtRunTime(SSDT));
      manager.markUnloaded(table);
    }
    expect([manager.all.length, manager.bytesUsed, reports]).toEqual([1, used, []]);
    expect(table).toMatchObject({ origin: 'copy', autoload: false });
    manager.uninstall(table);
    expect(manager.bytesUsed).toBe(0);
  });

  it.each([
    [SSDT.subarray(0, 35), "AE_INVALID_TABLE_LENGTH: the table to load has 35 of its header's 36 bytes"],
    [
      new Uint8Array(36),
      'AE_INVALID_TABLE_LENGTH: the table to load: \\x00\\x00\\x00\\x00 gives its length as 0',
    ],
    [SSDT.subarray(0, 37), 'AE_AML_BUFFER_LIMIT: the table to load has 37 of its 38 bytes'],
    [buildTable('ss t'), 'AE_BAD_SIGNATURE'],
    [buildTable('FACP'), 'AE_BAD_SIGNATURE: the table to load has the signature "FACP", so it holds no AML'],
  ])('refuses bad table %#', (bytes, message) => {
    const { manager } = setUpManager();
    expect(failure(() => manager.installAtRunTime(bytes))).toContain(message);
    expect(manager.all).toEqual([]);
  });

  it('counts copies against limits.totalMemory', () => {
    const { manager } = setUpManager({ limits: { totalMemory: 2000 } });
    manager.installAtRunTime(SSDT);
    expect(failure(() => manager.installAtRunTime(OTHER))).toBe(
      'AE_NO_MEMORY: the tables loaded at run time take too much memory; limits.totalMemory is 2000',
    );
  });
});

describe('overrides', () => {
  it('replaces an installed table in its slot', () => {
    const { manager, memory, install } = setUpManager();
    const table = install(OTHER);
    memory.place(AT, SSDT);
    manager.override(table, AT);
    expect(memory.transcript()).toEqual([...peeked(AT, 36), MAP, UNMAP]);
    expect(table).toMatchObject({ label: 'SSDT1', origin: 'physical', overridden: true, autoload: true });
    expect(manager.installAtRunTime(SSDT)).toBe(table);
    expect(install(OTHER).label).toBe('SSDT2');
    expect(failure(() => manager.override(table, OTHER))).toContain('is already installed, as SSDT2');
    expect(failure(() => manager.override(table, DSDT))).toContain('by a table with the signature "DSDT"');
    manager.validate(table);
    expect(failure(() => manager.override(table, SSDT))).toContain('while validated; invalidate it first');
  });

  it('asks the host at every install', () => {
    const answers = [OTHER, OTHER, AT, undefined, null, null, 5 as never];
    const { manager, memory, install, reports } = setUpManager({
      override: (_, bytes) => {
        bytes.fill(0);
        return answers.shift();
      },
    });
    memory.place(AT, DSDT);
    const replaced = install(SSDT);
    expect(manager.get(replaced)).toEqual(OTHER);
    expect(manager.installAtRunTime(SSDT)).toBe(replaced);
    expect(install(buildTable('DSDT'))).toMatchObject({ origin: 'physical', address: AT, overridden: true });
    expect(manager.get(install(SSDT))).toEqual(SSDT);
    expect(runSteps(manager.installAt(new Mapper(memory), AT))).toBeUndefined();
    expect(reports).toEqual(['AE_ACCESS: the override refused the DSDT at 0x1000; table skipped']);
    expect(failure(() => manager.installAtRunTime(SSDT))).toBe(
      'AE_ACCESS: the override refused the SSDT from Load',
    );
    expect(failure(() => install(SSDT))).toContain('must be a Uint8Array or a bigint address, not a number');
  });

  it('wraps what the host throws', () => {
    const { install } = setUpManager({
      override: () => {
        throw new Error('oops');
      },
    });
    expect(failure(() => install(DSDT))).toBe('AE_ERROR: the override of DSDT failed: oops');
  });
});

describe('snapshots', () => {
  it('maps and unmaps only what differs', () => {
    const { manager, memory, installAt } = setUpManager();
    const table = installAt(AT, SSDT);
    manager.markLoaded(table);
    const restore = manager.save();
    memory.transcript();
    restore();
    expect(memory.transcript()).toEqual([]);
    manager.markUnloaded(table);
    manager.get(installAt(0x2000n, OTHER));
    memory.transcript();
    restore();
    expect(memory.transcript()).toEqual(['unmap 0x2000 38', MAP]);
    expect(manager.all).toEqual([table]);
    expect(table.loaded).toBe(true);
  });

  it('undoes writes to a table, in the views already handed out', () => {
    const { manager, install } = setUpManager();
    const table = install(buildFacs());
    const beforeGet = manager.save();
    const facs = manager.get(table);
    facs[16] = 1;
    const afterGet = manager.save();
    facs[16] = 2;
    beforeGet();
    expect(facs[16]).toBe(0);
    afterGet();
    expect(facs[16]).toBe(1);
  });
});
