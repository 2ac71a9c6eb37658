import { AmlError } from '../../core/error.js';
import { Acpi } from '../../machine/acpi.js';
import { buildUpgrade } from '../../tables/upgrade/archive.js';
import type { Patch } from './patch.js';

/** Gives the cpio archive that goes before Linux's initrd. It refuses a patch that Linux would ignore or misapply. */
export function patchToArchive({ before, tables }: Patch): Uint8Array {
  const changed = tables.flatMap(({ original, bytes }) =>
    original ? [[original.index, bytes] as const] : [],
  );
  const added = tables.filter(({ original }) => !original).map(({ bytes }) => bytes);
  const { archive, outcomes } = buildUpgrade(Acpi.partsOf(before).kernel.tables, new Map(changed), added);
  const problems = outcomes.flatMap(({ file, problem }) =>
    problem ? [{ ...problem, name: file.name }] : [],
  );
  if (!problems[0]) return archive;
  const reasons = problems.map(({ name, reason }) => `${name}: ${reason}`).join('; ');
  throw new AmlError(problems[0].code, `Linux would not take this patch as it is meant: ${reasons}`);
}
