import { apeiCommand } from './commands/apei.js';
import { checkCommand } from './commands/check.js';
import { debugAdapterCommand } from './commands/debug-adapter.js';
import { devicesCommand } from './commands/devices.js';
import { disassembleCommand } from './commands/disassemble.js';
import { evalCommand } from './commands/eval.js';
import { exploreCommand } from './commands/explore.js';
import { fieldsCommand } from './commands/fields.js';
import { namespaceCommand } from './commands/namespace.js';
import { pfruCommand } from './commands/pfru.js';
import { refsCommand } from './commands/refs.js';
import { tablesCommand } from './commands/tables.js';
import { wmiCommand } from './commands/wmi.js';
import { runProgram } from './program.js';

const COMMANDS = [
  evalCommand,
  checkCommand,
  tablesCommand,
  namespaceCommand,
  devicesCommand,
  wmiCommand,
  fieldsCommand,
  refsCommand,
  disassembleCommand,
  exploreCommand,
  debugAdapterCommand,
  pfruCommand,
  apeiCommand,
];

void runProgram(COMMANDS, process.argv.slice(2)).then((status) => (process.exitCode = status));
