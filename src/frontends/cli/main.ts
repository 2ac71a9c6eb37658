import { COMMAND_SPECS } from './commands/index.js';
import { runProgram } from './program.js';

void runProgram(COMMAND_SPECS, process.argv.slice(2)).then((status) => (process.exitCode = status));
