import { AmlError, type Acpi, type AmlValue } from '../../../index.js';
import { printError } from '../../text/errors.js';
import { parseExpression, type Expression } from '../../text/expression.js';
import { errorToJson, jsonLine, valueToJson } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import { formatResult } from '../../text/values.js';
import { bootMachine } from '../boot/machine.js';
import { asUsage, parsePath } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';
import type { CommandSpec } from './command.js';

interface Request extends Expression {
  readonly text: string;
}

export const evalCommand: CommandSpec<{ expression: readonly Request[] }> = {
  name: 'eval',
  summary: 'evaluate names and call methods',
  examples: [
    `--sample -e '\\_SB.PCI0._CRS'`,
    `--sample -e '_TZ.C2DK(25)' -e _TZ.TZ0._TMP --json`,
    `--sample --preset _SB.EC0.TEMP=330 --trace -e _TZ.TZ0._TMP`,
    `--sample --mock _SB.EC0.LIDC=1 --query 0x12 -e _SB.LID0._LID`,
    `acpidump.txt --replace _SB.LID0._LID=lid.asl -e _SB.LID0._LID`,
  ],
  addOptions: (command) =>
    command.requiredOption('-e, --expression <expression>', 'PATH or PATH(ARG, ...); may repeat', addRequest),
  run(files, options, out) {
    const acpi = bootMachine(files, options, out);
    for (const request of options.expression) {
      // The exit code is set now, because a closed pipe can end the process before this function returns.
      if (!evaluate(acpi, out, request)) process.exitCode = EXIT.evaluationFailed;
    }
    return Number(process.exitCode ?? EXIT.success);
  },
};

function addRequest(text: string, earlier: readonly Request[] = []): Request[] {
  const { path, args } = asUsage(() => parseExpression(text));
  return [...earlier, { text, path: parsePath(path), args }];
}

function evaluate(acpi: Acpi, out: Output, { text: expression, path, args }: Request): boolean {
  try {
    printResult(out, expression, path, acpi.evaluate(path, ...args));
    return true;
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    printFailure(out, acpi, expression, error);
    return false;
  }
}

export function printResult(
  out: Output,
  expression: string,
  path: string,
  result: AmlValue | undefined,
): void {
  out.print(out.json ? jsonLine({ expression, result: valueToJson(result) }) : formatResult(path, result));
}

export function printFailure(out: Output, acpi: Acpi, expression: string, error: AmlError): void {
  if (out.json) out.print(jsonLine({ expression, error: errorToJson(error) }));
  else printError(out, acpi, error);
}
