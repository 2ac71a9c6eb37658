import type { ReplCommand } from '../command.js';
import { cd, devices, disassemble, fields, find, ls, namespace } from './browse.js';
import { gpe, notify } from './events.js';
import { read, write } from './hardware.js';
import { exit, help } from './help.js';
import { pfru } from './pfru.js';
import { load, tables, unload } from './tables.js';
import { diagnostics, trace } from './watch.js';

/** Dispatch, completion and `help` all come from this table, and `help` keeps its order. */
export const COMMANDS: readonly ReplCommand[] = [
  cd,
  ls,
  find,
  namespace,
  devices,
  fields,
  disassemble,
  tables,
  load,
  unload,
  read,
  write,
  notify,
  gpe,
  pfru,
  trace,
  diagnostics,
  help,
  exit,
];
