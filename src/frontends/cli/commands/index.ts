import { apeiCommand } from './apei.js';
import { checkCommand } from './check.js';
import { debugAdapterCommand } from './debug-adapter.js';
import { disassembleCommand } from './disassemble.js';
import { evalCommand } from './eval.js';
import { exploreCommand } from './explore.js';
import { devicesCommand, fieldsCommand, namespaceCommand, wmiCommand } from './listings.js';
import { pfruCommand } from './pfru.js';
import { refsCommand } from './refs.js';
import type { CommandSpec } from './spec.js';
import { tablesCommand } from './tables.js';

/** The command line has all of these, and the REPL has those that declare a form for it. Help keeps this order. */
export const COMMAND_SPECS: readonly CommandSpec[] = [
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
