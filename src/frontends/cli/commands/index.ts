import { checkCommand } from './check.js';
import { diffCommand } from './diff.js';
import { disassembleCommand } from './disassemble.js';
import { evalCommand } from './eval.js';
import { debugAdapterCommand, exploreCommand } from './frontends.js';
import { devicesCommand, fieldsCommand, namespaceCommand, tablesCommand, wmiCommand } from './listings.js';
import { apeiCommand, pfruCommand } from './drivers.js';
import { patchCommand } from './patch.js';
import { refsCommand } from './refs.js';
import { solveCommand } from './solve.js';
import type { CommandSpec } from './spec.js';

/** The command line has all of these, and the REPL has those that declare a form for it. Help keeps this order. */
export const COMMAND_SPECS: readonly CommandSpec[] = [
  evalCommand,
  checkCommand,
  solveCommand,
  patchCommand,
  tablesCommand,
  namespaceCommand,
  devicesCommand,
  wmiCommand,
  fieldsCommand,
  refsCommand,
  disassembleCommand,
  diffCommand,
  exploreCommand,
  debugAdapterCommand,
  pfruCommand,
  apeiCommand,
];
