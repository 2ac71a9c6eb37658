import { AmlError, type Acpi, type AmlValue } from '../../../index.js';
import { printError } from '../../text/errors.js';
import { errorToJson, jsonLine, valueToJson } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import { formatResult } from '../../text/values.js';
import { startMachine } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import type { MachineFlags } from '../boot/flags.js';
import type { EvalFlags, TypedExpression } from '../commands/eval.js';

export function fromShell(files: readonly string[], options: EvalFlags & MachineFlags, out: Output): number {
  const { acpi } = startMachine(files, options, out);
  for (const request of options.expression) {
    // The exit code is set now, because a closed pipe can end the process before this function returns.
    if (!evaluate(acpi, out, request)) process.exitCode = EXIT.evaluationFailed;
  }
  return Number(process.exitCode ?? EXIT.success);
}

function evaluate(acpi: Acpi, out: Output, { text: expression, path, args }: TypedExpression): boolean {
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
  if (!out.json) return printError(out, acpi, error);
  const explanation = acpi.explain(error);
  const { callChain } = error;
  const failure = { ...errorToJson(error), ...(callChain.length > 0 && { callChain }) };
  out.print(jsonLine({ expression, error: failure, ...(explanation.text && { explanation }) }));
}
