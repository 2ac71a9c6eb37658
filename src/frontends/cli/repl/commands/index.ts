import type { ReplCommand } from '../command.js';
import { BREAKPOINT_COMMANDS } from '../debug/breakpoints.js';
import { LOOKING_COMMANDS } from '../debug/looking.js';
import { RUNNING_COMMANDS } from '../debug/running.js';
import { BROWSING_COMMANDS } from './browse.js';
import { CHANGE_COMMANDS } from './changes.js';
import { power } from './device-power.js';
import { EVENT_COMMANDS } from './events.js';
import { HARDWARE_COMMANDS } from './hardware.js';
import { HELP_COMMANDS } from './help.js';
import { SHARED_COMMANDS } from './shared.js';
import { SLEEP_COMMANDS } from './sleep.js';
import { TABLE_COMMANDS } from './tables.js';
import { TRACING_COMMANDS } from './watch.js';

const DEBUGGER = [...BREAKPOINT_COMMANDS, ...RUNNING_COMMANDS, ...LOOKING_COMMANDS];

/** Dispatch, completion and `help` all come from this table, and `help` keeps its order. */
export const COMMANDS: readonly ReplCommand[] = [
  ...BROWSING_COMMANDS,
  ...SHARED_COMMANDS,
  ...TABLE_COMMANDS,
  ...HARDWARE_COMMANDS,
  ...CHANGE_COMMANDS,
  ...EVENT_COMMANDS,
  power,
  ...SLEEP_COMMANDS,
  ...TRACING_COMMANDS,
  ...DEBUGGER.map((command) => ({ ...command, debugs: true, worksWhileStopped: true })),
  ...HELP_COMMANDS,
];
