// Damages an archive of upgrades, before or after its packing, and gives it after the tables of an input.
import assert from 'node:assert/strict';
import { intToBytes, textToBytes } from '../../src/core/bytes.js';
import { Acpi } from '../../src/machine/acpi.js';
import { readCpio, writeCpio } from '../../src/tables/files/cpio.js';
import { raiseRevision } from '../../src/tables/layouts/header.js';
import { buildUpgrade } from '../../src/tables/upgrade/archive.js';
import { buildTable } from '../../tests/support/tables.js';
import type { Input } from './inputs.js';
import { mutateBytes } from './mutate.js';
import type { Random } from './random.js';

export function installDamagedArchive(random: Random, { files }: Input): void {
  const acpi = new Acpi();
  const changed = acpi.tables
    .install(files)
    .filter(() => random.oneIn(2))
    .map(({ index }) => [index, raiseRevision(acpi.tables.read(index))] as const);
  const added = random.some(2, () => buildTable(random.pick(['SSDT', 'DSDT', 'APIC']), [random.below(256)]));
  const built = buildUpgrade(Acpi.partsOf(acpi).kernel.tables, new Map(changed), added);

  const damage = (bytes: Uint8Array, odds: number) =>
    random.oneIn(odds) ? mutateBytes(random, bytes) : bytes;
  const archive = writeCpio(
    readCpio(built.archive, 'the archive')
      .filter(({ bytes }) => bytes.length > 0)
      .map(({ name, bytes }) => ({ name, bytes: damage(bytes, 3) })),
  );
  // Sizes are what a reader trusts, so a field of a header gets another number.
  if (random.oneIn(3)) {
    const text = Buffer.from(archive).toString('latin1');
    const header = random.pick([...text.matchAll(/070701/g)]).index;
    const digits = Buffer.from(intToBytes(random.integer(), 4).reverse()).toString('hex');
    archive.set(textToBytes(digits), header + 6 + 8 * random.pick([1, 6, 11]));
  }
  acpi.tables.install(damage(archive, 3));
  for (const { message } of acpi.diagnostics) assert(!/\p{Cc}/u.test(message));
}
