import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { AmlError } from '../core/error.js';
import { printable } from '../core/text.js';
import { errorCode } from './read.js';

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
  const result = spawnSync(path, args, { ...options, encoding: 'buffer', maxBuffer: Infinity });
  const { error } = result;
  // A program that stops early leaves its input unread, and its own message says why.
  if (!error || errorCode(error) === 'EPIPE') return result;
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
