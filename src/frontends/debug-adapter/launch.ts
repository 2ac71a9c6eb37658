import { badArgument } from '../../core/arguments.js';
import { parseHostPath } from '../../core/name.js';
import type { Acpi } from '../../index.js';
import { parseExpression, type Expression } from '../text/expression.js';
import type { Output } from '../text/output.js';
import { refusal, type RequestArguments } from './arguments.js';

export interface MachineRequest {
  readonly files: readonly string[];
  /** The machine's options, as the command line writes them. */
  readonly flags: readonly string[];
  /** If false, the tables are installed but not loaded. */
  readonly boot: boolean;
}

/** Makes a machine that prints its warnings, `Debug` and `Notify` to `out`. */
export type OpenMachine = (request: MachineRequest, out: Output) => Acpi;

export interface AdapterLaunch {
  readonly machine: MachineRequest;
  readonly expression: Expression | undefined;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
}

/** Members with other names are passed over, since editors add their own. */
export function readLaunch(args: RequestArguments): AdapterLaunch {
  const files = args.strings('files');
  const debugBoot = args.boolean('debugBoot');
  const expression = args.has('expression') ? parseExpression(args.string('expression')) : undefined;
  if (expression) parseHostPath(expression.path);
  else if (!debugBoot)
    throw refusal('there is nothing to run; give an expression such as _SB.LID0._LID, or set debugBoot');
  const presets = args.object('presets');
  const flags = [
    ...['sample', 'guess'].filter((name) => args.boolean(name)).map((name) => `--${name}`),
    ...presets.keys().map((path) => `--preset=${path}=${presetText(path, presets.get(path))}`),
    ...args.strings('flags'),
  ];
  return {
    machine: { files, flags, boot: !debugBoot },
    expression,
    stopOnEntry: args.boolean('stopOnEntry'),
    noDebug: args.boolean('noDebug'),
  };
}

function presetText(path: string, value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return String(value);
  throw badArgument(`the preset of ${path}`, 'a whole number, or a string that holds a value in ASL', value);
}
