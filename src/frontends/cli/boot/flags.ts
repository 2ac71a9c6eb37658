import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import type { AmlArgument, Limits } from '../../../index.js';
import { isInteger, parseValue, parseValues } from '../../text/expression.js';
import { asUsage, parsePath } from '../options/shell.js';
import { collect } from '../options/spec.js';
import type { Change } from './changes.js';

/** The flags that every command takes. */
export interface MachineFlags {
  readonly sample?: boolean;
  readonly fill?: number;
  readonly preset?: Readonly<Record<string, AmlArgument>>;
  readonly mock?: readonly Change[];
  readonly script?: readonly Change[];
  readonly replace?: readonly Change[];
  readonly query?: readonly number[];
  readonly define?: readonly string[];
  readonly include?: readonly string[];
  readonly scope?: string;
  readonly cpp?: boolean;
  readonly edk2?: boolean;
  readonly pcd?: readonly string[];
  readonly forceInclude?: readonly string[];
  readonly iaslWarnings?: boolean;
  readonly iaslFlag?: readonly string[];
  readonly memory?: readonly { readonly address: bigint; readonly path: string }[];
  readonly ec?: string;
  readonly lspci?: string;
  readonly osiSet?: 'default' | 'linux';
  readonly osi?: readonly string[];
  readonly dropOsi?: readonly string[];
  readonly dialect?: 'acpica' | 'windows';
  readonly keepOrder?: boolean;
  readonly loadDynamic?: boolean;
  readonly guess?: boolean;
  readonly strict?: boolean;
  readonly repair?: boolean;
  readonly earlyEcReg?: boolean;
  readonly linuxHandlers?: boolean;
  readonly moduleLevelCode?: 'in-place' | 'deferred';
  readonly limit?: Partial<Limits>;
  readonly trace?: boolean;
  readonly traceMethod?: string;
  readonly traceStatements?: boolean;
  readonly traceOnce?: boolean;
  readonly traceBoot?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

const LIMIT_NAMES = Object.keys(DEFAULT_LIMITS);

/** Each option takes exactly one value or none, so that none can swallow a file. */
export function addMachineFlags(command: Command): Command {
  return command
    .argument('[file...]', 'tables, folders, acpidump text or ASL; - is standard input')
    .option('--json', 'print one JSON object a line')
    .option('-v, --verbose', 'print every warning')
    .optionsGroup('Machine:')
    .option('--sample', 'use the sample laptop, with any files added to it')
    .option('--fill <byte>', 'what unwritten hardware reads as (default: 0)', (text) =>
      parseNumber(text, 0xff),
    )
    .option('--preset <path=value>', 'set a name or field as it is created; may repeat', addPreset)
    .option('--memory <address=file>', 'put a saved memory image at an address; may repeat', addImage)
    .option('--ec <file>', "the embedded controller's 256 bytes, in binary or as a hex dump", onlyOnce)
    .option('--lspci <file>', 'PCI configuration space, as "lspci -xxx" prints it', onlyOnce)
    .addOption(
      new Option('--osi-set <name>', 'the strings that _OSI starts with').choices(['default', 'linux']),
    )
    .option('--guess', 'choose values for unknown settings, and let polled registers answer')
    .option('--osi <string>', 'make _OSI answer true to this; may repeat', collect)
    .option('--drop-osi <string>', 'make _OSI answer false to this; a final * matches any ending', collect)
    .addOption(new Option('--dialect <name>', 'whose behaviour to follow').choices(['acpica', 'windows']))
    .option('--keep-order', 'boot every table of a dump in the order given')
    .option('--load-dynamic', 'also boot the tables of a dump that AML would load')
    .option('--early-ec-reg', "with an ECDT, run the controller's _REG before any _INI")
    .option('--linux-handlers', 'give a region its handler only from the time that Linux has one')
    .option('--strict', 'turn slack mode off')
    .option('--repair', 'repair the results of predefined names, as Linux does')
    .addOption(
      new Option('--module-level-code <when>', 'when code outside methods runs').choices([
        'in-place',
        'deferred',
      ]),
    )
    .option('--limit <name=n>', `change one of ${LIMIT_NAMES.join(', ')}`, addLimit)
    .optionsGroup('Changes (each may repeat):')
    .option('--mock <path=value>', 'make a name, field or method give a value', addChange('mock'))
    .option(
      '--script <path=values>',
      'make each read give the next value, as in BUSY=1,1,0',
      addChange('script'),
    )
    .option(
      '--replace <target=file>',
      'boot with a patched method or table, in ASL or AML',
      addChange('replace'),
    )
    .option('--query <number>', 'run an embedded controller query after the boot', addQuery)
    .optionsGroup('Compiling .asl, .asi and .dsl files:')
    .option('-D, --define <name[=value]>', 'define a macro; may repeat', collect)
    .option('-I, --include <folder>', 'look for included files here too; may repeat', collect)
    .option('--scope <path>', 'where a file without a DefinitionBlock goes (default: the root)', parsePath)
    .option('--cpp', 'run the C preprocessor first')
    .option('--force-include <file>', 'include this header before the source; may repeat', collect)
    .option('--edk2', "prepare the source as EDK2's build does")
    .option('--pcd <name=value>', 'with --edk2, give a PCD its value; may repeat', addPcd)
    .option('--iasl-warnings', "print iasl's warnings")
    .option('--iasl-flag <flag>', 'give iasl a flag, as in --iasl-flag=-f; may repeat', collect)
    .optionsGroup('Tracing (each implies --trace):')
    .option('--trace', 'print calls, results and region accesses after the boot')
    .option('--trace-method <path>', 'only this method, and what it calls', parsePath)
    .option('--trace-statements', 'also each statement')
    .option('--trace-once', 'only the first call')
    .option('--trace-boot', 'also while loading and initialising');
}

function parseNumber(text: string, max = Number.MAX_SAFE_INTEGER): number {
  if (isInteger(text) && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${max}, in decimal or as 0x1F.`);
}

function addPreset(text: string, earlier: MachineFlags['preset']): MachineFlags['preset'] {
  const [path, value] = splitAssignment(text, 'OSYS=2015');
  return { ...earlier, [parsePath(path)]: asUsage(() => parseValue(value)) };
}

function addPcd(text: string, earlier: readonly string[] = []): string[] {
  const example = 'PcdSerialRegisterBase=0x9000000';
  const [name, value] = splitAssignment(text, example);
  if (value === '') throw new InvalidArgumentError(`Write it like ${example}.`);
  return [...earlier, `${name}=${value}`];
}

function addChange(kind: Change['kind']) {
  return (text: string, earlier: readonly Change[] = []): Change[] => [...earlier, parseChange(kind, text)];
}

function parseChange(kind: Change['kind'], text: string): Change {
  const example = { mock: '_SB.EC0.LIDC=1', script: '_SB.EC0.BUSY=1,1,0', replace: 'DSDT=dsdt.asl' }[kind];
  const [target, given] = splitAssignment(text, example);
  if (target === '' || given === '') throw new InvalidArgumentError(`Write it like ${example}.`);
  if (kind === 'replace') return { kind, target, given };
  parsePath(target);
  return kind === 'mock'
    ? { kind, target, given, value: asUsage(() => parseValue(given)) }
    : { kind, target, given, values: asUsage(() => parseValues(given)) };
}

function addQuery(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, parseNumber(text, 0xff)];
}

function addImage(text: string, earlier: MachineFlags['memory'] = []): MachineFlags['memory'] {
  const example = '0x7AB4E000=settings.bin';
  const [address, path] = splitAssignment(text, example);
  // Hex digits without 0x, as in /proc/iomem, could pass for a decimal address.
  if (!/^(?:0x[\da-f]{1,16}|0)$/i.test(address) || path === '')
    throw new InvalidArgumentError(`Write it like ${example}, with 0x before the address.`);
  return [...earlier, { address: BigInt(address), path }];
}

function onlyOnce(path: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Give this option once.');
  return path;
}

function addLimit(text: string, earlier: MachineFlags['limit']): MachineFlags['limit'] {
  const [given, value] = splitAssignment(text, 'loopTime=1000');
  const name = LIMIT_NAMES.find((limit) => limit.toLowerCase() === given.replaceAll('-', '').toLowerCase());
  if (!name) throw new InvalidArgumentError(`The limits are ${LIMIT_NAMES.join(', ')}.`);
  return { ...earlier, [name]: parseNumber(value) };
}

function splitAssignment(text: string, example: string): [string, string] {
  const equals = text.indexOf('=');
  if (equals < 0) throw new InvalidArgumentError(`Write it like ${example}.`);
  return [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
}
