import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { lazily, noting, runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { readingBootErrors, type BootErrors } from './bert.js';
import { decodeHest, type Hest } from './hest/table.js';
import { describeEinj, describeErst, type ActionTableDescription } from './instructions/describe.js';
import { announcing, type OscAnswer } from './osc.js';

const SIGNATURES = ['ERST', 'EINJ', 'BERT', 'HEST'] as const;

export interface InterfaceFault {
  readonly where: (typeof SIGNATURES)[number] | '_OSC';
  readonly message: string;
}

/** A part is `null` if the machine lacks it, or if it could not be read; then `faults` says why. */
export interface ErrorInterfaces {
  /** The APEI tables that the machine has. */
  readonly tables: readonly (typeof SIGNATURES)[number][];
  readonly erst: ActionTableDescription | null;
  readonly einj: ActionTableDescription | null;
  readonly bert: BootErrors | null;
  readonly hest: Hest | null;
  /** The answer of `_OSC`, which is queried only if the machine has an APEI table. */
  readonly osc: OscAnswer | null;
  /** The faults of all the parts above. */
  readonly faults: readonly InterfaceFault[];
}

/** Reads the four tables and the boot error region, and queries `_OSC`. Firmware's faults are never thrown. */
export function describeErrorInterfaces(acpi: Acpi): ErrorInterfaces {
  return runSteps(describing(acpi));
}

export async function describeErrorInterfacesAsync(
  acpi: Acpi,
  options: Cancellable = {},
): Promise<ErrorInterfaces> {
  return runStepsAsync(describing(acpi), signalOf(options));
}

function* describing(acpi: Acpi): Steps<ErrorInterfaces> {
  checkAcpi(acpi);
  const installed = acpi.tables.list();
  const tables = SIGNATURES.filter((signature) => installed.some((table) => table.signature === signature));
  const faults: InterfaceFault[] = [];

  function* attempt<Part>(where: InterfaceFault['where'], read: Steps<Part>): Steps<Part | null> {
    return (yield* noting(read, (fault) => faults.push({ where, message: fault.reason }))) ?? null;
  }

  function* describe<Part extends { faults: readonly string[] }>(
    where: (typeof SIGNATURES)[number],
    read: Steps<Part>,
  ): Steps<Part | null> {
    const [table, ...others] = installed.filter(({ signature }) => signature === where);
    if (!table) return null;
    if (others.length > 0)
      faults.push({ where, message: `the machine has ${others.length + 1} of them; the first is used` });
    if (!table.checksumValid) faults.push({ where, message: 'the checksum is wrong' });
    const part = yield* attempt(where, read);
    for (const message of part?.faults ?? []) faults.push({ where, message });
    return part;
  }

  const decoding = <Part>(signature: string, decode: (bytes: Uint8Array) => Part) =>
    lazily(() => decode(acpi.tables.read(signature)));

  return {
    tables,
    erst: yield* describe('ERST', decoding('ERST', describeErst)),
    einj: yield* describe('EINJ', decoding('EINJ', describeEinj)),
    bert: yield* describe('BERT', readingBootErrors(acpi, {})),
    hest: yield* describe('HEST', decoding('HEST', decodeHest)),
    osc: tables.length > 0 ? yield* attempt('_OSC', announcing(acpi)) : null,
    faults,
  };
}
