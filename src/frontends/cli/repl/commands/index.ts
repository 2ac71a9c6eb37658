import type { ReplCommand } from '../command.js';
import { BREAKPOINT_COMMANDS } from '../debug/breakpoints.js';
import { LOOKING_COMMANDS } from '../debug/looking.js';
import { RUNNING_COMMANDS } from '../debug/running.js';
import { cd, find, ls } from './browse.js';
import { changes, mock, osi, reboot, replace, script, undo } from './changes.js';
import { power } from './device-power.js';
import { gpe, notify, query } from './events.js';
import { read, write } from './hardware.js';
import { exit, help } from './help.js';
import { SHARED_COMMANDS } from './shared.js';
import { reset, sleep, wake } from './sleep.js';
import { load, unload } from './tables.js';
import { diagnostics, trace } from './watch.js';

/** These run no AML on the present machine, so they also work while the debugger holds it stopped. */
const RUN_NO_AML = [cd, ls, find, changes, reboot, trace, diagnostics, help, exit];

const DEBUGGER = [...BREAKPOINT_COMMANDS, ...RUNNING_COMMANDS, ...LOOKING_COMMANDS];

/** Dispatch, completion and `help` all come from this table, and `help` keeps its order. */
export const COMMANDS: readonly ReplCommand[] = [
  cd,
  ls,
  find,
  ...SHARED_COMMANDS,
  load,
  unload,
  read,
  write,
  mock,
  script,
  replace,
  changes,
  undo,
  osi,
  reboot,
  notify,
  gpe,
  query,
  power,
  sleep,
  wake,
  reset,
  trace,
  diagnostics,
  ...DEBUGGER.map((command) => ({ ...command, debugs: true })),
  help,
  exit,
].map((command: ReplCommand) => ({
  ...command,
  worksWhileStopped: command.worksWhileStopped ?? command.debugs ?? RUN_NO_AML.includes(command),
}));
