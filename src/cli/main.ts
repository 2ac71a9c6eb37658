#!/usr/bin/env node
import { devicesCommand } from './commands/devices.js';
import { disassembleCommand } from './commands/disassemble.js';
import { evalCommand } from './commands/eval.js';
import { fieldsCommand } from './commands/fields.js';
import { namespaceCommand } from './commands/namespace.js';
import { tablesCommand } from './commands/tables.js';
import { runProgram } from './program.js';

const COMMANDS = [
  evalCommand,
  tablesCommand,
  namespaceCommand,
  devicesCommand,
  fieldsCommand,
  disassembleCommand,
];

process.exitCode = await runProgram(COMMANDS, process.argv.slice(2));
