import { AmlError, boot, type AcpiOptions } from '../../src/index.js';
import { method, table, type Term } from '../support/aml.js';

export const DIALECTS = ['acpica', 'windows'] as const;

export function numbered(index: number): string {
  return `N${index.toString(36).toUpperCase().padStart(3, '0')}`;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Evaluates `body` as a method, beside `declarations`. */
export function run(body: Term, options: AcpiOptions = {}, declarations: Term = []) {
  return boot(table([declarations, method('MAIN', 0, body)]), options).evaluate('MAIN');
}

/** The message of the `AmlError` that `action` must throw, and not for the JavaScript engine. */
export function failureOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof AmlError && !(error.cause instanceof RangeError)) return error.message;
    throw error;
  }
  throw new Error('nothing failed');
}
