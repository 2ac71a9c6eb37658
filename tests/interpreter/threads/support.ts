import { AmlError, boot, Space, type AcpiOptions, type RegionHandler } from '../../../src/index.js';
import { field, op, region, store, string, table, type Term } from '../../support/aml.js';

export const FOREVER = 0xffff;
export const SERIALIZED = 8;

export const say = (text: string) => store(string(text), op('Debug'));
export const sleep = (milliseconds: Term) => op('Sleep', milliseconds);
export const mutex = (path: string, level = 0) => op('Mutex', path, level);
export const acquire = (path: string, timeout = FOREVER) => op('Acquire', path, timeout);
export const release = (path: string) => op('Release', path);
export const wait = (path: string, timeout = FOREVER) => op('Wait', path, timeout);

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** Boots `body`, with a byte `PORT` in I/O space. `log` has what AML stores to `Debug`. */
export function machine(body: Term, options: AcpiOptions = {}) {
  const log: unknown[] = [];
  const port = [region('IO', 'SystemIO', 0x80, 4), field('IO', [['PORT', 8]])];
  const acpi = boot(table([port, body]), { ...options, onDebug: (value) => log.push(value) });
  const serve = (handler: RegionHandler<unknown>) => acpi.regions.install(Space.SystemIO, handler);
  /** Makes each read of `PORT` wait until the test answers it. */
  const holdReads = () => {
    const reads: { resolve: (value: number) => void; reject: (error: unknown) => void }[] = [];
    serve({ read: () => new Promise((resolve, reject) => reads.push({ resolve, reject })) });
    return reads;
  };
  return { acpi, log, serve, holdReads };
}

/** The `AmlError` of an action that must fail. */
export async function errorOf(action: Promise<unknown> | (() => unknown)): Promise<AmlError> {
  try {
    await (typeof action === 'function' ? action() : action);
  } catch (error) {
    if (error instanceof AmlError) return error;
    throw error;
  }
  throw new Error('it did not fail');
}

/** Makes each time slice end at once, as on a very slow machine. Gives the function that undoes that. */
export function slowMachine(): () => void {
  let now = performance.now();
  performance.now = () => (now += 20);
  return () => Reflect.deleteProperty(performance, 'now');
}
