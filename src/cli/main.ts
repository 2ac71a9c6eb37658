#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { AmlError, boot } from '../index.js';
import { readInput } from '../node/index.js';
import { parseExpression } from './expression.js';
import { formatValue } from './format.js';
import { jsonLine, valueToJson } from './json.js';

const EVALUATION_FAILED = 1;
const UNUSABLE = 2;

function evaluate(
  files: string[],
  { expression: texts, json, dialect }: { expression: string[]; json?: true; dialect: 'acpica' | 'windows' },
): void {
  const expressions = texts.map((text) => ({ text, ...parseExpression(text) }));
  const acpi = boot(readInput(files), { dialect });
  for (const { message } of acpi.diagnostics) console.error(`warning: ${message}`);
  for (const { text, path, args } of expressions) {
    try {
      const result = acpi.evaluate(path, ...args);
      console.log(json ? jsonLine({ expression: text, result: valueToJson(result) }) : formatValue(result));
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      const { code, message } = error;
      if (json) console.log(jsonLine({ expression: text, error: { code, message } }));
      else console.error(`error: ${message}`);
      process.exitCode = EVALUATION_FAILED;
    }
  }
}

const program = new Command('acpi-aml').description('Run the AML in ACPI tables').exitOverride();
program
  .command('eval')
  .description('boot the tables, and evaluate names and methods')
  .argument('<file...>', 'tables, folders of tables, or acpidump text')
  .requiredOption(
    '-e, --expression <expression>',
    'PATH or PATH(ARG, ...); may repeat',
    (text, all?: string[]) => [...(all ?? []), text],
  )
  .option('--json', 'print one JSON object a line')
  .addOption(
    new Option('--dialect <name>', 'whose behaviour to follow')
      .choices(['acpica', 'windows'])
      .default('acpica'),
  )
  .action(evaluate);

try {
  program.parse();
} catch (error) {
  if (error instanceof AmlError) console.error(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  if (!(error instanceof CommanderError && error.exitCode === 0)) process.exitCode = UNUSABLE;
}
