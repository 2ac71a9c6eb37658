import { fileURLToPath } from 'node:url';
import { compiledCopy, isInstalled } from './compiled.js';

/** Only a test of compiling itself may depend on these, as in `test.runIf(HAS_IASL)`. */
export const HAS_IASL = isInstalled(process.env.IASL ?? 'iasl');
export const HAS_CPP = isInstalled(process.env.ACPI_AML_CPP ?? 'cpp');

/** Options for the product's `compileAsl`, for a test that needs the product to have seen the source. */
export const FROM_COPIES = {
  iasl: fileURLToPath(new URL('stand-in-iasl.js', import.meta.url)),
  cache: false,
} as const;

/** Gives the AML of a table, or of a fragment as an SSDT. With `force`, iasl's errors are overruled. */
export function compiled(source: string, { force = false } = {}): Uint8Array {
  const isWhole = /\bDefinitionBlock\s*\(/.test(source);
  return compiledCopy(
    isWhole ? source : `DefinitionBlock ("", "SSDT", 2, "TEST", "INLINE", 1) {\n${source}\n}`,
    force,
  );
}

/** Like `compiled`, as a tag. Backslashes stand as they are. */
export function asl(strings: TemplateStringsArray, ...values: unknown[]): Uint8Array {
  return compiled(String.raw(strings, ...values));
}
