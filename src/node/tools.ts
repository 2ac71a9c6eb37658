import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { AmlError } from '../core/error.js';
import { printable } from '../core/text.js';
import { errorCode } from './read.js';

/** Some source makes a tool loop for ever. The largest real tables need a few seconds and a few MiB. */
const TIMEOUT_MS = 60_000;
const MAX_OUTPUT = 256 * 2 ** 20;

/** A program that the user installs. */
export interface Tool {
  readonly title: string;
  readonly command: string;
  /** The environment variable that names another command. */
  readonly variable: string;
  readonly install: string;
}

/** A variable that is empty counts as not set. */
function fromEnvironment(name: string): string | undefined {
  const value = process.env[name];
  return value === '' ? undefined : value;
}

/** The folder for this package in the user's cache. It need not exist. */
export function cacheFolder(): string {
  return join(fromEnvironment('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'acpi-aml');
}

export function findTool(tool: Tool, given: string | undefined): string {
  const command = given ?? fromEnvironment(tool.variable) ?? tool.command;
  const folders = /[\\/]/.test(command) ? [''] : (process.env.PATH ?? '').split(delimiter);
  const found = folders
    .flatMap((folder) => ['', '.exe'].map((ending) => resolve(folder, command + ending)))
    .find(isFile);
  if (found) return found;
  throw new AmlError(
    'AE_NOT_FOUND',
    `${tool.title} "${printable(command)}" was not found; ${tool.install}, or set ${tool.variable}`,
  );
}

export function runTool(tool: Tool, path: string, args: readonly string[], options: SpawnSyncOptions = {}) {
  const settings = { timeout: TIMEOUT_MS, maxBuffer: MAX_OUTPUT, ...options };
  const result = spawnSync(path, args, { ...settings, encoding: 'buffer', killSignal: 'SIGKILL' });
  const { error } = result;
  // A program that stops early leaves its input unread, and its own message says why.
  if (!error || errorCode(error) === 'EPIPE') return result;
  const stopped = (reason: string) =>
    new AmlError(
      'AE_LIMIT',
      `${tool.title} was stopped ${reason}; look for a comment that is not closed, or an include or a macro without end`,
    );
  if (errorCode(error) === 'ETIMEDOUT') throw stopped(`after ${settings.timeout / 1000} s`);
  if (errorCode(error) === 'ENOBUFS') throw stopped('for too much output');
  throw new AmlError('AE_ERROR', `${printable(path)} cannot be run (${errorCode(error)}); ${tool.install}`, {
    cause: error,
  });
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The error for source that a tool refused, with what it said. */
export function refusal(lines: readonly string[]): AmlError {
  const text = lines.map((line) => printable(line.replaceAll('\t', ' '))).join('\n');
  return new AmlError('AE_BAD_DATA', `the ASL does not compile:\n${text}`);
}
