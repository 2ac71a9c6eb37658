import { ROOT } from '../../../core/paths.js';
import { printable } from '../../../core/text.js';
import { Acpi, AmlError, type TableSource } from '../../../index.js';
import { isAslFile, readAslFile } from '../../../node/asl-source.js';
import { compileFragmentOrTable, type CompileOptions } from '../../../node/compile.js';
import { ALLOW_FIRMWARE_FAULTS, type CompilerWarning } from '../../../node/iasl.js';
import { readInput } from '../../../node/index.js';
import { compileMethod } from '../../../node/method.js';
import { printWarning, type Output } from '../../text/output.js';
import type { MachineFlags } from './flags.js';

/** Like `readInput`, but compiles the files that hold ASL. */
export function readFiles(paths: readonly string[], options: MachineFlags, out: Output): TableSource[] {
  if (paths.length === 0) return [];
  const firstAsl = paths.findIndex(isAslFile);
  const name = paths[firstAsl];
  if (name === undefined) return readInput(paths, options.limit);
  const settings = { ...compileOptions(options, out), scope: options.scope ?? ROOT };
  const earlier = readFiles(paths.slice(0, firstAsl), options, out);
  const { data, isEmpty } = compileFragmentOrTable(readAslFile(name), settings);
  if (isEmpty)
    printWarning(out, `${name} compiles to nothing; if a condition leaves its code out, define the macro`);
  return [...earlier, { name, data }, ...readFiles(paths.slice(firstAsl + 1), options, out)];
}

/** Reads the one table in a file of ASL or AML. The ASL may keep the faults of the firmware that it came from. */
export function readTable(path: string, options: MachineFlags, out: Output): Uint8Array {
  if (path === '-')
    throw new AmlError('AE_BAD_PARAMETER', 'a replacement must be a file, not standard input');
  const iaslFlag = [...ALLOW_FIRMWARE_FAULTS, ...(options.iaslFlag ?? [])];
  const [only, ...others] = readFiles([path], { ...options, iaslFlag }, out);
  if (!only || others.length > 0 || typeof only.data === 'string')
    throw new AmlError('AE_BAD_PARAMETER', `${printable(path)}: a replacement must be one file`);
  // The calls that take the bytes do not know the file's name, so a file without tables is refused here.
  new Acpi({ limits: options.limit }).tables.install(only);
  return only.data;
}

/** Reads the patch for the method at `target`. ASL is compiled in that method's scope. */
export function readMethod(
  acpi: Acpi,
  target: string,
  path: string,
  options: MachineFlags,
  out: Output,
): Uint8Array {
  if (!isAslFile(path)) return readTable(path, options, out);
  return compileMethod(acpi, target, readAslFile(path), compileOptions(options, out));
}

function compileOptions(flags: MachineFlags, out: Output): CompileOptions {
  const { define = [], pcd = [], include, forceInclude, cpp, edk2, iaslFlag, iaslWarnings } = flags;
  const warn = ({ file, line, id, message }: CompilerWarning) =>
    printWarning(out, `${file}:${line}: ${message} (iasl ${id})`);
  return {
    ...{ cpp, edk2, forceInclude, includePaths: include, flags: iaslFlag },
    defines: valuesByName(define),
    pcds: valuesByName(pcd),
    onWarning: iaslWarnings ? warn : undefined,
  };
}

function valuesByName(assignments: readonly string[]): Record<string, string> {
  const entries = assignments.map((text) => {
    const [name = '', value = '1'] = text.split(/=(.*)/s);
    return [name, value] as const;
  });
  return Object.fromEntries(entries);
}
