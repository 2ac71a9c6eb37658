// Damages a kernel log, and ties it to the tables of an input. That also applies every rule to them.
import assert from 'node:assert/strict';
import { checkLog } from '../../src/tools/check/index.js';
import { textToBytes } from '../../src/core/bytes.js';
import { boot } from '../../src/index.js';
import type { Input } from './inputs.js';
import { mutateBytes } from './mutate.js';
import type { Random } from './random.js';

const CODES = ['AE_NOT_FOUND', 'AE_ALREADY_EXISTS', 'AE_AML_BUFFER_LIMIT', 'AE_AML_PACKAGE_LIMIT', 'AE_TIME'];

export function checkDamagedLog(random: Random, { files }: Input): void {
  const acpi = boot(files, { limits: { steps: 20_000, totalMemory: 1 << 24 } });
  const paths = [...acpi.namespace.walk()].map(({ path }) => path);
  const code = random.pick(CODES);
  const forms = [
    (path: string) =>
      `ACPI BIOS Error (bug): Could not resolve symbol [${path}], ${code} (20230628/psargs-332)`,
    (path: string) => `[ 1.25] ACPI Error: Aborting method ${path} due to previous error (${code})`,
    (path: string) => `> ACPI Error (psparse-0537): Method parse/execution failed\n> [${path}], ${code}`,
    (path: string) => `ACPI Warning: ${path}: Return type mismatch (20230628/nspredef-260)`,
    (path: string) => `ACPI-0362: *** Error: Looking up [${path}] in namespace, ${code}`,
    (path: string) => `ACPI: ${path}: Excess arguments - Caller passed 2, method requires 0`,
    (path: string) => `ACPI Error: Return object type is incorrect ${path} due to previous error (AE_TYPE)`,
    (path: string) => `ACPI Warning: SystemIO range 0x80-0x8F conflicts with OpRegion 0x70-0xFF (${path})`,
    (path: string) => `kernel: (AppleACPIPlatform) ACPI Exception: ${code}, Evaluating ${path.slice(-4)}`,
    () => 'ACPI Warning: Time parameter 255 us > 100 us violating ACPI spec',
    () => `ACPI Exception: ${code}, Returned by Handler for [EmbeddedControl] [20080926]`,
    () => 'ACPI: DSDT 0x00000000683FF000 000124 (v02 TEST)',
  ];
  let log = textToBytes(random.some(12, () => random.pick(forms)(random.pick(paths))).join('\n'));
  for (let count = random.below(4); count > 0; count--) log = mutateBytes(random, log);
  for (const { text, cause } of checkLog(acpi, log).entries) assert(!/\p{Cc}/u.test(text + cause));
}
