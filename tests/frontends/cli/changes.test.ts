import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { method, name, op, ret, store, string, table } from '../../support/aml.js';
import { asl, compiled, HAS_IASL } from '../../support/asl.js';
import { folderWith, records, run } from './support.js';

const MACHINE = String.raw`DefinitionBlock ("", "DSDT", 2, "TEST", "MACHINE", 1) {
  External (\_SB.EC.GONE, MethodObj)
  Name (SEEN, 0)
  Name (LNX, 0)
  Device (\_SB.EC) {
    Name (_HID, EisaId ("PNP0C09"))
    Name (BASE, 4)
    OperationRegion (RAM, EmbeddedControl, 0, 1)
    Field (RAM, ByteAcc, NoLock, Preserve) { BUSY, 1 }
    Field (RAM, ByteAcc, NoLock, Preserve) { ALL, 8 }
    Method (PLUS, 2) { Return (Arg0 + Arg1) }
    Method (_Q12) { Notify (\_SB.EC, 0x80) }
    Method (_Q13) { Local0 = 0  Local0 = 1 / Local0 }
  }
  Scope (\_SB) { Method (EC.GET) { If (CondRefOf (\_SB.EC.GONE)) { _Q12 () Return (GONE ()) } Return (PLUS (^BASE, 0x10)) } }
  Method (\_SB._INI) { LNX = _OSI ("Linux") & 1 }
  SEEN = \_SB.EC.GET ()
}`;

const values = (stdout) => records(stdout).flatMap(({ result }) => result?.value ?? []);
const evaluating = (...paths) => paths.flatMap((path) => ['-e', path]);

test.runIf(HAS_IASL)('ASL is compiled, with a fragment, a macro and an include', () => {
  const cwd = folderWith({
    'dsdt.asl': MACHINE,
    'more.asl': '#include "n.h"\nMethod (MORE) { Return (PLUS (FIRST, SECOND)) }',
    'inc/n.h': '#define SECOND 2\n',
  });
  const args = 'eval dsdt.asl more.asl --scope _SB.EC -D FIRST=5 -I inc -e _SB.EC.MORE';
  expect(run(args.split(' '), { cwd }).stdout).toBe('0x7\n');
});

test('--mock, --script and --query', () => {
  const cwd = folderWith({ 'dsdt.aml': compiled(MACHINE) });
  const { status, stdout, stderr } = run(
    [
      ...'eval dsdt.aml --json --query 0x12 --query 0x13'.split(' '),
      ...'--mock _OSI=1 --mock NEW="a" --script _SB.EC.BUSY=1,0,1 --script SEEN=7,8'.split(' '),
      ...evaluating('LNX', 'NEW', '_SB.EC.BUSY', '_SB.EC.BUSY', '_SB.EC.ALL'),
      ...evaluating('SEEN', 'SEEN', 'SEEN'),
    ],
    { cwd },
  );
  expect(values(stdout)).toEqual(['0x1', 'a', '0x1', '0x0', '0x1', '0x7', '0x8', '0x8']);
  expect(stderr).toMatch(/NEW did not exist[^]*Notify \(\\_SB.EC, 0x80\)[^]*AE_AML_DIVIDE_BY_ZERO/);
  expect(status).toBe(1);
});

test.runIf(HAS_IASL)(
  'a replacement may keep the faults of real firmware, and what disassemble rebuilds',
  () => {
    const main = `Method (MAIN, 1, Serialized) {
    Name (BUF, ResourceTemplate () { IO (Decode16, 0, 0, 0, 0, _Y00) })
    CreateWordField (BUF, _Y00._MIN, BASE)
    Switch (ToInteger (Arg0)) { Case (1) { BASE = 0x60 } }
    Return (BASE)
  }`;
    const dsdt = (body) => `DefinitionBlock ("", "DSDT", 2, "TEST", "TEST", 1) { ${body} }`;
    const cwd = folderWith({
      'dsdt.asl': dsdt(main),
      'main.asl': main.replace('0x60', '0x61'),
      'new.asl': dsdt(`${main.replace('0x60', '0x62')} Device (WMI) { Name (_HID, "pnp0c14") }`),
    });
    const result = (change) =>
      run(['eval', 'dsdt.asl', '--replace', change, '-e', 'MAIN(1)'], { cwd }).stdout;
    expect([result('MAIN=main.asl'), result('DSDT=new.asl')]).toEqual(['0x61\n', '0x62\n']);
  },
);

test.runIf(HAS_IASL)(
  'what disassemble prints can be edited and given back, as a method or as the DSDT',
  () => {
    const cwd = folderWith({ 'dsdt.asl': MACHINE });
    const edit = (file, args, from, to) =>
      writeFileSync(
        join(cwd, file),
        run(['disassemble', 'dsdt.asl', ...args], { cwd }).stdout.replace(from, to),
      );
    edit('get.asl', ['-m', '_SB.EC.GET'], '0x10', '0x20');
    edit('new.asl', [], 'BASE, 0x04', 'BASE, 0x05');
    const flags = ['--replace', '_sb.ec.get=get.asl', '--replace', 'dsdt=new.asl', '--json'];
    const input = 'SEEN\ndisassemble _SB.EC.GET\nundo DSDT\nSEEN\nundo _SB.EC.GET\n_SB.EC.GET';
    const { stdout, stderr } = run(['dsdt.asl', ...flags], { cwd, input });
    expect(stderr).toBe('');
    expect(values(stdout)).toEqual(['0x25', '0x24', '0x14']);
    expect(records(stdout)[1].text).toContain('0x20');
  },
);

test.runIf(HAS_IASL)('the REPL compiles what it loads and replaces in its scope, and names a typo', () => {
  const cwd = folderWith({
    'dsdt.asl': MACHINE,
    'new.asl': MACHINE.replace('BASE, 4', 'BASE, 5'),
    'get.asl': 'Method (GET) { Return (BASE) }',
    'typo.asl': 'Method (GET) {\n  Return (BSAE)\n}',
    'more.asl': 'Name (MORE, 9)',
  });
  const input = `cd _sb.ec
    load more.asl
    \\_SB.EC.MORE
    replace get get.asl
    replace get typo.asl
    get
    replace DSDT new.asl
    seen`;
  const { stdout } = run(['dsdt.asl', '--json'], { cwd, input });
  expect(values(stdout)).toEqual(['0x9', '0x4', '0x5']);
  expect(records(stdout).flatMap(({ error }) => error?.message ?? [])).toEqual([
    expect.stringContaining('typo.asl:2'),
  ]);
});

test('the REPL mocks, scripts, replaces, queries and changes _OSI, and keeps that over a reboot', () => {
  const cwd = folderWith({
    'dsdt.aml': compiled(MACHINE),
    'new.aml': compiled(MACHINE.replace('BASE, 4', 'BASE, 5')),
    'get.aml': asl`External (\_SB.EC, DeviceObj) External (\_SB.EC.BASE, IntObj)
      Scope (\_SB.EC) { Method (GET) { Return (BASE) } }`,
  });
  const input = `cd _sb.ec
    mock base "a  b"
    base
    undo base
    script busy 1, 0
    busy
    busy
    replace get get.aml
    get
    osi add Linux
    osi drop "Windows 2O15"
    replace DSDT new.aml
    seen
    lnx
    busy
    replace DSDT none.asl
    changes
    query 0x12
    query 0x14
    script busy 2
    undo all`;
  const { stdout, stderr } = run(['dsdt.aml', '--json'], { cwd, input });
  expect(values(stdout)).toEqual(['a  b', '0x1', '0x0', '0x4', '0x5', '0x1', '0x1']);
  expect(records(stdout).flatMap(({ error }) => error?.message ?? [])).toEqual(
    ['matches none', 'none.asl', '_Q14', 'too few', 'has no mock'].map((text) =>
      expect.stringContaining(text),
    ),
  );
  expect(records(stdout).flatMap(({ given }) => given ?? [])).toEqual(['new.aml', 'get.aml', '1, 0']);
  expect(stderr).toBe('Notify (\\_SB.EC, 0x80)\n');
});

test("load does not run a vendor's data table, and runs a vendor's AML only when asked", () => {
  const data = table([[0x02, 0xff, 0x03, 0x04]], { signature: 'BATB' });
  const code = table([name('OEM', 1)], { signature: 'OEM1' });
  const cwd = folderWith({
    'all.dat': Buffer.concat([data, code, table([name('X', 1)], { signature: 'SSDT' })]),
  });
  const { stdout, stderr } = run(['--sample'], { cwd, input: 'load all.dat\nload OEM1\nload BATB' });
  expect(stdout.trimEnd().split('\n')).toEqual([
    'BATB is installed; it holds no AML',
    'OEM1 is installed; "load OEM1" runs it',
    'SSDT2 loaded, with 1 name',
    'OEM1 loaded, with 1 name',
  ]);
  expect(stderr).toMatch(/^error: AE_BAD_SIGNATURE: BATB is a data table/);
});

test("a listing shows the boot's Debug and Notify only on request, and an idle --drop-osi warns", () => {
  const input = table([store(string('hi'), op('Debug')), op('Notify', '\\_SB', 1), method('M', 0, ret(1))]);
  expect(run(['disassemble', '-', '--drop-osi', 'Windows 2O15'], { input }).stderr).toBe(
    'warning: --drop-osi "Windows 2O15" matches none of the default strings\n',
  );
  expect(run(['tables', '-'], { input }).stderr).toBe('');
  for (const flag of ['--verbose', '--trace-boot'])
    expect(run(['namespace', '-', flag], { input }).stderr).toMatch(/Debug = "hi"[^]*Notify/);
});

test('refs reads a replaced method, and an unusable replacement is named', () => {
  const cwd = folderWith({
    'old.aml': table([method('ONE', 0, ret(1))]),
    'new.aml': table([method('ONE', 0, ret('\\_REV'))]),
    'junk.bin': 'junk',
  });
  const use = 'Return (\\_REV)';
  expect(run(['refs', 'old.aml', '-p', '_rev', '--replace', 'one=new.aml'], { cwd }).stdout).toContain(use);
  const input = 'replace one new.aml\nrefs _rev\nreplace one junk.bin\nreplace dsdt junk.bin';
  const { stdout, stderr } = run(['old.aml'], { cwd, input });
  expect(stdout).toContain(use);
  expect(stderr.match(/junk.bin: it is neither/g)).toHaveLength(2);
});
