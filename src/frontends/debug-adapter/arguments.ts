import { badArgument } from '../../core/arguments.js';
import { AmlError } from '../../index.js';

/** An error for a request that is well formed, but cannot be carried out. */
export function refusal(reason: string): AmlError {
  return new AmlError('AE_BAD_PARAMETER', reason);
}

/** What to tell the user. The status code is left out where it says nothing about the firmware. */
export function messageOf(error: unknown): string {
  if (error instanceof AmlError && error.code === 'AE_BAD_PARAMETER') return error.reason;
  return error instanceof Error ? error.message : String(error);
}

/** An object from the editor, whose members are checked as they are read. Some editors send `null` for none. */
export class RequestArguments {
  readonly #members: ReadonlyMap<string, unknown>;

  constructor(name: string, given: unknown) {
    const value = given ?? {};
    // Lua has one empty table, which Neovim sends as an array.
    if (typeof value !== 'object' || (Array.isArray(value) && value.length > 0))
      throw badArgument(name, 'an object', value);
    this.#members = new Map(Object.entries(value).filter(([, member]) => member !== null));
  }

  keys(): string[] {
    return [...this.#members.keys()];
  }

  has(key: string): boolean {
    return this.#members.has(key);
  }

  get(key: string): unknown {
    return this.#members.get(key);
  }

  string(key: string, fallback?: string): string {
    const value = this.get(key) ?? fallback;
    if (typeof value === 'string') return value;
    throw badArgument(key, 'a string', value);
  }

  count(key: string, fallback?: number): number {
    const value = this.get(key) ?? fallback;
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    throw badArgument(key, 'a whole number from 0', value);
  }

  boolean(key: string, fallback = false): boolean {
    const value = this.get(key) ?? fallback;
    if (typeof value === 'boolean') return value;
    throw badArgument(key, 'true or false', value);
  }

  object(key: string): RequestArguments {
    return new RequestArguments(key, this.get(key));
  }

  objects(key: string): RequestArguments[] {
    return this.#array(key, 'an array').map((item) => new RequestArguments(`each of ${key}`, item));
  }

  strings(key: string): string[] {
    const items = this.#array(key, 'an array of strings');
    if (items.every((item) => typeof item === 'string')) return items;
    throw badArgument(key, 'an array of strings', items);
  }

  #array(key: string, wanted: string): unknown[] {
    const value = this.get(key) ?? [];
    if (Array.isArray(value)) return value as unknown[];
    throw badArgument(key, wanted, value);
  }
}
