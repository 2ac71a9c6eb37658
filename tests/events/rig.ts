// A host that writes down everything that is asked of it, in one transcript.
import { hex } from '../../src/core/text.js';
import { Acpi, AmlError, Space, type AcpiOptions, type RegionHandler } from '../../src/index.js';
import { arg, method, op, store, string, table, type Term } from '../support/aml.js';
import { formatAccess } from '../support/fixtures.js';
import { buildFadt } from '../support/tables.js';

/** AML that puts a line in the transcript. Integers are added in hexadecimal. */
export const say = (text: string, ...values: Term[]) =>
  store(
    values.reduce(
      (line, value) => op('Concatenate', op('Concatenate', line, string(' ')), op('ToHexString', value)),
      string(text),
    ),
    op('Debug'),
  );

export const reg = (who: string) => method('_REG', 2, say(`${who}._REG`, arg(0), arg(1)));
export const ssdt = (body: Term, oemTableId = 'EXTRA') => table(body, { signature: 'SSDT', oemTableId });

export const FADT = {
  pm1aEvent: 0x400,
  pm1EventLength: 4,
  pm1aControl: 0x404,
  pm1ControlLength: 2,
  gpe0: 0x420,
  gpe0Length: 4,
};
export const fadt = (fields: Parameters<typeof buildFadt>[0] = {}) => buildFadt({ ...FADT, ...fields });

export class Rig {
  readonly acpi: Acpi;
  readonly log: string[] = [];

  constructor(options: AcpiOptions = {}) {
    this.acpi = new Acpi({
      onDebug: (text) => this.log.push(String(text)),
      onNotify: ({ path, value }) => this.log.push(`notify ${path} ${hex(value)}`),
      onDiagnostic: ({ code }) => this.log.push(`diagnostic ${code}`),
      ...options,
    });
  }

  load(...tables: Uint8Array[]): this {
    this.acpi.tables.install(tables);
    this.acpi.loadTables();
    return this;
  }

  boot(...tables: Uint8Array[]): this {
    this.load(...tables).acpi.initialize();
    return this;
  }

  watchAccesses(): this {
    this.acpi.onAccess((access) => this.log.push(formatAccess(access)));
    return this;
  }

  /** The transcript since it was last taken. */
  take(): string[] {
    return this.log.splice(0);
  }

  /** The transcript of `action` alone. */
  during(action: () => unknown): string[] {
    this.take();
    action();
    return this.take();
  }

  /** Plain storage. Each activation's context is its number. */
  handler(who: string): RegionHandler<number> {
    const { simulated } = this.acpi.hardware;
    let activations = 0;
    return {
      activate: ({ path, address, length }) => {
        this.log.push(`${who} activate ${path} ${hex(address)} ${length}`);
        return ++activations;
      },
      deactivate: ({ path }, context) => void this.log.push(`${who}#${context} deactivate ${path}`),
      read: (access, context) => {
        const value = simulated.read(access);
        this.log.push(`${who}#${context} ${formatAccess({ ...access, value })}`);
        return value;
      },
      write: (access, context) => {
        simulated.write(access);
        this.log.push(`${who}#${context} ${formatAccess(access)}`);
      },
    };
  }

  /** Ports whose status registers clear the bits that are written as 1. Gives their values, by port. */
  installChipset(statusPorts = [0x400, 0x420, 0x421]): Map<number, number> {
    const ports = new Map<number, number>();
    this.acpi.regions.install(Space.SystemIO, {
      read: ({ address, width }) => {
        const value = ports.get(Number(address)) ?? 0;
        this.log.push(`R${width} ${hex(address)}=${hex(value)}`);
        return value;
      },
      write: ({ address, width, value }) => {
        const [port, bits] = [Number(address), Number(value)];
        ports.set(port, statusPorts.includes(port) ? (ports.get(port) ?? 0) & ~bits : bits);
        this.log.push(`W${width} ${hex(address)}=${hex(value)}`);
      },
    });
    return ports;
  }
}

/** The code of the `AmlError` that `action` throws, if any. Any other error fails the test. */
export function codeOf(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof AmlError) return error.code;
    throw error;
  }
}

/** A promise that the test settles. */
export function gate<T = void>() {
  let open!: (value: T) => void;
  const promise = new Promise<T>((resolve) => (open = resolve));
  return { promise, open };
}

export const settle = () => new Promise((resolve) => setImmediate(resolve));
