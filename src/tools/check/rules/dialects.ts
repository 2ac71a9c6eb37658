import { compareBytes } from '../../../core/bytes.js';
import { hex, plural, quote } from '../../../core/text.js';
import type { AmlValue } from '../../../interpreter/values/host-values.js';
import { family } from '../rule.js';
import type { CheckRun } from '../runs.js';

type DialectResult = AmlValue | null | undefined;

export const dialects = family({
  rules: {
    'dialect-difference': {
      severity: 'note',
      summary: 'a method gives one result under ACPICA and another under the model of Windows',
    },
  },

  conclude(runs, context) {
    // Data is the same in both, and made-up arguments would show differences that no driver meets.
    const compared = runs.filter(
      ({ path, args }) => args.length === 0 && context.acpi.namespace.get(path)?.type === 'Method',
    );
    if (compared.length === 0) return;
    const isWindows = context.kernel.options.dialect === 'windows';
    const other = context.bootCopy({ dialect: isWindows ? 'acpica' : 'windows' });
    for (const run of compared) {
      if (!other.acpi.namespace.has(run.path)) continue;
      const again = other.run(run);
      const [acpica, windows] = isWindows ? [again, run] : [run, again];
      const difference = differenceOf(acpica, windows);
      if (difference === undefined) continue;
      const error = acpica.error ?? windows.error;
      context.report('dialect-difference', {
        path: run.path,
        message: `${run.path} ${difference}`,
        site: error?.callChain[0],
        run,
        dependsOn: again.dependsOn,
      });
    }
  },
});

function differenceOf(acpica: CheckRun, windows: CheckRun): string | undefined {
  if (acpica.error && windows.error) return undefined;
  if (acpica.error) return `fails only under ACPICA: ${acpica.error.reason}`;
  if (windows.error) return `fails only in the Windows dialect: ${windows.error.reason}`;
  // ACPICA gives the last value of a method that has no Return, which is no result that anyone asked for.
  return windows.result === undefined ? undefined : compare(acpica.result, windows.result, '');
}

function compare(a: DialectResult, b: DialectResult, place: string): string | undefined {
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length)
    return a.map((element, i) => compare(element, b[i], `${place}[${i}]`)).find((text) => text !== undefined);
  // The Windows dialect holds a name in a package as a String.
  if (a === b || isReference(a) || (a === null && typeof b === 'string')) return undefined;
  if (a instanceof Uint8Array && b instanceof Uint8Array && a.length === b.length) {
    if (compareBytes(a, b) === 0) return undefined;
    const i = a.findIndex((byte, at) => byte !== b[at]);
    return compare(BigInt(a[i] ?? 0), BigInt(b[i] ?? 0), `${place}[${i}]`);
  }
  return `gives ${describe(a)}${place && ` at ${place}`} under ACPICA, and ${describe(b)} in the Windows dialect`;
}

function isReference(value: DialectResult): boolean {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array)
  );
}

function describe(value: DialectResult): string {
  if (typeof value === 'bigint') return hex(value);
  if (typeof value === 'string') return quote(value.slice(0, 40));
  if (value instanceof Uint8Array) return `a Buffer of ${plural(value.length, 'byte')}`;
  if (Array.isArray(value)) return `a Package of ${plural(value.length, 'element')}`;
  return value ? 'a reference' : 'nothing';
}
