// The habits of acpiexec that ASLTS relies on, built from the public interface.
import { Acpi, Space } from '../../src/index.js';
import type { AcpiOptions, AmlError, RegionRequest, TableInput } from '../../src/index.js';
import { readHeader } from '../../src/tables/layouts/header.js';
import { table } from '../../tests/support/aml.js';

const THREAD_ID = 1;
/** Linux's default timer slack, in milliseconds. */
const OVERSLEEP = 0.05;
const FIRST_DATA_BYTE = 0xa0;

export function bootLikeAcpiexec(input: TableInput, options: AcpiOptions): Acpi {
  const acpi = new Acpi({ ...options, strict: true, fatal: 'continue', limits: { steps: Infinity } });
  acpi.onException(errorMethodCaller(acpi));
  // acpiexec waits with usleep, which oversleeps, and the suite's Stall checks count on that.
  acpi.onDelay(() => acpi.advance(OVERSLEEP));
  for (const space of [Space.SMBus, Space.GenericSerialBus, Space.IPMI, Space.PCC]) {
    acpi.regions.install(space, { transfer: answerWithPattern });
  }
  acpi.tables.install(input);
  acpi.tables.install(ownTablesOfAcpiexec(acpi.tables.read(0)));
  acpi.loadTables();
  acpi.initialize();
  return acpi;
}

/**
 * acpiexec installs some tables of its own. The cases that depend on the contents of one carry a copy to
 * compare with, and that is installed here. For the other checks, an empty table of each signature will do.
 */
function ownTablesOfAcpiexec(code: Uint8Array): Uint8Array[] {
  const text = Buffer.from(code).toString('latin1');
  const copies = [/SSDT[^]{12}ssdt1\0/, /OEM1[^]{12}Many\0/].flatMap((header) => {
    const start = text.search(header);
    return start < 0 ? [] : [code.subarray(start, start + readHeader(code.subarray(start)).length)];
  });
  return [
    ...copies,
    ...['SSDT', 'OEM1', 'TEST', 'BAD!', 'FACP'].map((signature) => table([], { signature })),
  ];
}

/** The suite counts exceptions in `\_ERR`, which returns 0 to go on. */
function errorMethodCaller(acpi: Acpi) {
  let inside = false;
  return ({ status, code }: AmlError) => {
    if (inside || !acpi.namespace.has('\\_ERR')) return undefined;
    inside = true;
    try {
      return acpi.evaluate('\\_ERR', status, code, THREAD_ID) === 0n ? 'resume' : undefined;
    } finally {
      inside = false;
    }
  };
}

function answerWithPattern(request: RegionRequest): void {
  const { buffer } = request;
  if (request.kind === 'pcc') {
    buffer.forEach((_, index) => (buffer[index] = index));
  } else if (request.kind === 'ipmi') {
    buffer.forEach((_, index) => (buffer[index] = index));
    buffer.set([0, buffer.length - 2, 0, 0]);
  } else if (request.kind === 'smbus' || request.kind === 'serial-bus') {
    const length = Math.min(DATA_LENGTHS[request.protocol] ?? 0xff, buffer.length - 2);
    for (let i = 0; i < length; i++) buffer[2 + i] = FIRST_DATA_BYTE + i;
    buffer.set([0, length === 0xff ? 0x20 : length]);
  }
}

const DATA_LENGTHS: Partial<Record<string, number>> = {
  quick: 0,
  'send-receive': 1,
  byte: 1,
  word: 2,
  'process-call': 2,
};
