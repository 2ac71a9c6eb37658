// What the command puts into a page. This is the only file that the command and the page share.
import { bytesToText, textToBytes } from '../../core/bytes.js';
import type { AcpiOptions, AmlArgument, TableSource } from '../../index.js';

/** These tables hold a Windows product key and an OEM's activation data. */
export const LICENCE_TABLES: readonly string[] = ['MSDM', 'SLIC'];

/** Everything that a boot needs. It holds no functions, so that it can be sent to a worker. */
export interface PageLaunch {
  readonly title: string;
  readonly sources: readonly TableSource[];
  readonly options: AcpiOptions;
  readonly mocks: readonly { readonly path: string; readonly value: AmlArgument }[];
  /** The presets that a search in the page has added to those of `options`. */
  readonly applied?: AcpiOptions['presets'];
}

export interface Contents {
  /** With no sources, the page asks for files, and boots them with these options. */
  readonly launch: PageLaunch;
  readonly sample: readonly TableSource[];
}

/** Gives JSON that can stand inside a script element, since it has no `<`. */
export function encodeContents(contents: Contents): string {
  const json = JSON.stringify(contents, function (this: Record<string, unknown>, key, value: unknown) {
    // A Node `Buffer` has been through its own `toJSON` by now.
    const original = this[key];
    if (original instanceof Uint8Array) return { $bytes: btoa(bytesToText(original)) };
    return typeof value === 'bigint' ? { $integer: String(value) } : value;
  });
  return json.replaceAll('<', '\\u003c');
}

export function decodeContents(json: string): Contents {
  return JSON.parse(json, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null) return value;
    if ('$bytes' in value) return textToBytes(atob(String(value.$bytes)));
    return '$integer' in value ? BigInt(String(value.$integer)) : value;
  }) as Contents;
}
