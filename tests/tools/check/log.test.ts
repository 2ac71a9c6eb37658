import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkLog } from '../../../src/tools/check/index.js';
import { hexDigits } from '../../../src/core/text.js';
import { showLog } from '../../../src/frontends/text/log.js';
import { NO_COLORS as colors } from '../../../src/frontends/text/output.js';
import { machineOf } from './helpers.js';

const acpi = machineOf(`
  External (GONE, IntObj)
  Name (PKG, Package () { 1, 2 })
  Scope (_SB) {
    OperationRegion (ERAM, EmbeddedControl, 0, 1)
    Field (ERAM, ByteAcc, NoLock, Preserve) { TEMP, 8 }
    Method (INNR) { Return (GONE) }
    Method (OUTR) { Return (INNR ()) }
    Method (PICK, 1) { Local0 = DerefOf (PKG [0])  Return (DerefOf (PKG [Arg0])) }
    Method (OVER, 1) { If (Arg0) { PKG [3] = 0 }  Return (DerefOf (PKG [2])) }
    Method (WMAA, 1, Serialized) { CreateDWordField (Arg0, 4, CMD)  Return (CMD) }
    Method (READ) { Noop  Return (TEMP) }
  }`);

const NEW = String.raw`ACPI BIOS Error (bug): Could not resolve symbol [\_SB.INNR.GONE], AE_NOT_FOUND (20230628/psargs-332)
No Local Variables are initialized for Method [INNR]
ACPI Error: Aborting method \_SB.INNR due to previous error (AE_NOT_FOUND) (20230628/psparse-529)
ACPI Error: Aborting method \_SB.OUTR due to previous error (AE_NOT_FOUND) (20230628/psparse-529)`;
const OLD = String.raw`ACPI Error: [GONE] Namespace lookup failure, AE_NOT_FOUND (20160930/psargs-359)
ACPI Error: Method parse/execution failed [\_SB_.INNR] (Node ffff88015a0ec640), AE_NOT_FOUND (20160930/psparse-543)
ACPI Error: Method parse/execution failed \_SB.OUTR, AE_NOT_FOUND (20170831/psparse-550)
ACPI Exception: AE_NOT_FOUND, Evaluating OUTR (20160930/battery-500)`;
const OLDEST = String.raw`ACPI Error (psargs-0355): [GONE] Namespace lookup failure, AE_NOT_FOUND
ACPI Error (psparse-0537): Method parse/execution failed [\_SB_.INNR] (Node f7c4a078), AE_NOT_FOUND
ACPI Error (psparse-0537): Method parse/execution failed [\_SB_.OUTR] (Node f7c4a090), AE_NOT_FOUND`;
const EARLY = String.raw`    ACPI-0362: *** Error: Looking up [GONE] in namespace, AE_NOT_FOUND
search_node c11fc800 start_node c11fc800 return_node 00000000
    ACPI-1138: *** Error: Method execution failed [\_SB_.INNR] (Node c14d2940), AE_NOT_FOUND
    ACPI-1138: *** Error: Method execution failed [\_SB_.OUTR] (Node c14d2980), AE_NOT_FOUND`;
const CHAIN = {
  code: 'AE_NOT_FOUND',
  methods: ['\\_SB.INNR', '\\_SB.OUTR'],
  sites: [{ path: '\\_SB.INNR' }],
};

const prefixed = (prefix) => (log) => log.replace(/^/gm, prefix);
const FORMS = {
  bare: (log) => log,
  dmesg: prefixed('[    1.234567] '),
  colours: prefixed('\x1b[32m[Thu May 14 08:22:45 2015] \x1b[0m\x1b[31m'),
  syslog: prefixed('Sep 28 00:15:41 host kernel: [    4.182598] '),
  quoted: (log) => prefixed('> > ')(log.replace(/(.{30,50}) /g, '$1\n')),
  flattened: (log) => log.replaceAll('\n', ' '),
  mail: (log) => prefixed('[    1.234567] ')(log).replace(/.{75}/g, '$&=\r\n'),
  markdown: (log) => log.replaceAll('\\_', '_'),
  json: (log) => log.replace(/.+/g, (MESSAGE) => JSON.stringify({ MESSAGE })),
  freebsd: (log) => log.replaceAll('\\', '\\134').replaceAll('Node ', 'Node 0x'),
  kmsg: (log) => prefixed('3,412,1234567,-;')(log.replaceAll('\\', '\\x5c')),
  macos: (log) =>
    prefixed(
      '2022-01-10 14:40:53.707209+0800 0x6f       Default     0x0                  0      0    kernel: (AppleACPIPlatform) ',
    )(log.replace(/(?<=Error:|\]) | (?=\(2\d{7})/g, '\n').replace(/.+/g, '$&\n$&')),
  utf16: (log) => Buffer.from(`\ufeff${log}`, 'utf16le'),
};

test.each(Object.keys(FORMS))('the messages of every age are read in the form %s', (form) => {
  for (const log of [NEW, OLD, OLDEST, EARLY])
    expect(checkLog(acpi, FORMS[form](log)).entries).toMatchObject([{ ...CHAIN, count: 1 }]);
});

test('a terminal may wrap a line at any column', () => {
  const property = fc.property(fc.integer({ min: 40, max: 110 }), (width) => {
    const log = FORMS.dmesg(NEW).replace(new RegExp(`.{${width}}`, 'g'), '$&\n');
    expect(checkLog(acpi, log).entries).toMatchObject([CHAIN]);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a fault that repeats is listed once', () => {
  expect(checkLog(acpi, `usb 1-1: new device\n${NEW}\n${NEW}`).entries).toMatchObject([
    { line: 2, count: 2 },
  ]);
});

const aborted = (method, code) =>
  `ACPI Error: Aborting method \\_SB.${method} due to previous error (${code}) (20230628/psparse-529)`;

test.each([
  [
    'AE_AML_PACKAGE_LIMIT, Index (0x000000002) is beyond end of object (length 0x2)',
    'OVER',
    'finding',
    'index 2',
  ],
  [
    'AE_AML_PACKAGE_LIMIT, Index (0x0000000FF) is beyond end of object (length 0x2)',
    'PICK',
    'statement',
    'index',
  ],
  [
    'AE_AML_BUFFER_LIMIT, Field [CMD_] at bit offset/length 32/32 exceeds size',
    'WMAA',
    'statement',
    'the caller',
  ],
  ['AE_TIME, Returned by Handler for [EmbeddedControl]', 'READ', 'statement', 'the driver'],
  ['AE_NO_MEMORY, Out of memory', 'READ', 'object', 'do not show'],
  ['AE_NO_MEMORY, Out of memory', 'NONE', 'none', 'no table in the dump declares'],
])('%s in %s is tied to a %s', (text, method, tie, cause) => {
  const log = `ACPI Error: ${text} (20230628/x-1)\n${aborted(method, text.split(',')[0])}`;
  const { entries } = checkLog(acpi, log);
  expect(entries).toMatchObject([{ tie, cause: expect.stringContaining(cause) }]);
  expect(entries[0].sites).toHaveLength(tie === 'none' ? 0 : 1);
});

test('methods that do not call each other are two faults', () => {
  const log = `${aborted('READ', 'AE_ERROR')}\n${aborted('OUTR', 'AE_ERROR')}`;
  expect(checkLog(acpi, log).entries).toHaveLength(2);
});

test('a call by another path is no link of a chain', () => {
  const machine = machineOf(`
    Scope (_SB) {
      Device (CPU0) { Method (CAPS) { Return (1) } }
      Device (CPU1) { Method (CAPS) { Return (^^CPU0.CAPS ()) } }
      Device (CPU2) { Method (CAPS) { Return (^^CPU0.CAPS ()) } }
    }`);
  const log = `${aborted('CPU1.CAPS', 'AE_ERROR')}\n${aborted('CPU2.CAPS', 'AE_ERROR')}`;
  expect(checkLog(machine, log).entries).toHaveLength(2);
});

test("the DSDT's length tells whose log it is", () => {
  const listing = (length) => `ACPI: DSDT 0x00000000683FF000 ${hexDigits(length, 6)} (v02 TEST   TABLE0)`;
  const { length } = acpi.tables.find('DSDT');
  expect(checkLog(acpi, listing(length))).toEqual({ entries: [], firmware: 'same', warnings: [] });
  expect(checkLog(acpi, listing(length + 1)).warnings).toEqual([expect.stringContaining('other firmware')]);
  expect(checkLog(acpi, NEW).firmware).toBe('unknown');
});

test('what is no log is refused', () => {
  expect(() => checkLog(acpi, ' \n')).toThrow('the log is empty');
  expect(() => checkLog(acpi, Uint8Array.of(0x1f, 0x8b, 8, 0, 1, 2, 3))).toThrow('not text');
  expect(() => checkLog(acpi, 5)).toThrow('a string or a Uint8Array');
});

test('the text gives the chain, the cause and the statement', () => {
  const lines = [];
  showLog(
    acpi,
    { print: (line) => lines.push(line), warn: () => {}, colors, json: false },
    checkLog(acpi, NEW),
    false,
    ({ args }) => `eval ${args.join(' ')}`,
  );
  expect(lines.join('\n')).toMatch(
    /^line 1: Could not.*\n.*INNR, called by .*OUTR\n {2}cause: .*\n.*Return \(GONE\)\n.*no setting changed.*\n +eval -e \\_SB.OUTR/,
  );
});
