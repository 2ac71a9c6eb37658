// What `pfru` does, on the command line and in the REPL.
import { writeFileSync } from 'node:fs';
import { hex, hexDigits, plural, printable } from '../../../core/text.js';
import { AmlError, DEFAULT_LIMITS, findDevicesAsync, type Acpi } from '../../../index.js';
import { errorCode, onFile, readUpTo } from '../../../node/read.js';
import {
  buildCapsule,
  CapsuleRefusedError,
  findUpdatersAsync,
  openTelemetryAsync,
  openUpdaterAsync,
  PfruStatusError,
  simulatePlatform,
  type Updater,
  type Versions,
} from '../../../drivers/pfru/index.js';
import { TELEMETRY_DEVICE, UPDATE_DEVICE } from '../../../drivers/pfru/protocol.js';
import { printError } from '../../text/errors.js';
import { errorToJson, jsonLine } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import { EXIT } from '../terminal/output.js';
import type { PfruAction, PfruOptions } from '../commands/drivers.js';

interface PfruContext {
  readonly acpi: Acpi;
  readonly out: Output;
  /** What the user types before an action. */
  readonly prefix: string;
  /** Added to each JSON record. */
  readonly extraJsonFields?: object;
  readonly signal?: AbortSignal;
}

const VERSION_LABELS = [
  ['firmwareVersion', 'Firmware version'],
  ['codeRuntimeVersion', 'Code runtime version'],
  ['driverRuntimeVersion', 'Driver runtime version'],
  ['driverSvn', 'Driver SVN'],
] as const;
const LABEL_WIDTH = 24;

/** Adds the simulated platform to a machine that has no PFRU of its own. Gives whether it did. */
export async function ensurePlatform(
  { acpi, out, signal }: Pick<PfruContext, 'acpi' | 'out' | 'signal'>,
  why = `the machine has no ${UPDATE_DEVICE.hid} device`,
): Promise<boolean> {
  if ((await findDevicesAsync(acpi, [UPDATE_DEVICE.hid, TELEMETRY_DEVICE.hid], { signal })).length > 0)
    return false;
  simulatePlatform(acpi);
  out.warn(out.colors.dim(`note: ${why}, so this is the simulated platform`));
  return true;
}

export async function runAction(
  context: PfruContext,
  action: PfruAction,
  file: string | undefined,
  options: PfruOptions,
): Promise<void> {
  const { acpi, signal } = context;
  const { device: path, revision, level } = options;
  if (level !== undefined) {
    const telemetry = await openTelemetryAsync(acpi, {
      path: action === 'log' ? path : undefined,
      revision,
      signal,
    });
    await telemetry.setLevelAsync(level, { signal });
  }
  if (action === 'log') return showLog(context, options);

  const updater = await openUpdaterAsync(acpi, { path, revision, signal });
  if (action === 'query') {
    for (const each of path === undefined ? await findUpdatersAsync(acpi, { revision, signal }) : [updater])
      await query(context, each);
  } else if (action === 'capsule') {
    await makeCapsule(context, updater, file ?? '', options);
  } else {
    const capsule = file === undefined ? undefined : readCapsule(file);
    // The log is checked before the update, so that a failure to read it cannot hide the update's result.
    if (options.log)
      await (await openTelemetryAsync(acpi, { revision, signal })).infoAsync(options.type, { signal });
    try {
      await start(context, updater, action, capsule);
    } finally {
      if (options.log) await showLog(context, { ...options, device: undefined });
    }
  }
}

/**
 * Prints the error and gives the exit status. A refusal by the firmware or its rules counts as a failure, and
 * any other error as unusable input.
 */
export function reportFailure({ acpi, out, extraJsonFields }: PfruContext, error: AmlError): number {
  const detail =
    error instanceof PfruStatusError
      ? { firmwareStatus: error.firmwareStatus, extendedStatus: error.extendedStatus }
      : error instanceof CapsuleRefusedError && { refusal: error.refusal };
  if (out.json) out.print(jsonLine({ ...extraJsonFields, error: { ...errorToJson(error), ...detail } }));
  else printError(out, acpi, error);
  return detail || error.callChain.length > 0 ? EXIT.evaluationFailed : EXIT.unusable;
}

async function query(context: PfruContext, updater: Updater): Promise<void> {
  const { signal } = context;
  const { path: device, revision } = updater;
  const functions = await updater.functionsAsync({ signal });
  const capability = await updater.capabilityAsync({ signal });
  const buffer = await updater.bufferAsync({ signal });
  const oemData = Array.from(capability.oemData, (byte) => hexDigits(byte, 2)).join('');
  report(context, { device, revision, functions, ...capability, oemData, buffer }, [
    `${device}, revision ${revision}`,
    ...VERSION_LABELS.map(([key, label]) => row(label, capability[key])),
    row('Platform ID', capability.platformId),
    row('Code injection type', capability.codeType),
    row('Driver update type', capability.driverType),
    row('OEM ID', capability.oemId),
    row('OEM data', oemData || 'none'),
    row('Capability bitmap', hex(capability.bitmap)),
    row('Functions', functions.join(', ') || 'none listed'),
    row('Buffer', `${plural(buffer.length, 'byte')} at ${hex(buffer.address)}`),
  ]);
}

async function makeCapsule(
  context: PfruContext,
  updater: Updater,
  file: string,
  options: PfruOptions,
): Promise<void> {
  const { signal } = context;
  const running = await updater.capabilityAsync({ signal });
  const {
    kind = 'code-injection',
    svn = running.driverSvn,
    platformId = running.platformId,
    headerVersion,
  } = options;
  const runtimeVersion =
    options.runtimeVersion ??
    (kind === 'driver-update' ? running.driverRuntimeVersion : running.codeRuntimeVersion) + 1;
  const fields = { kind, runtimeVersion, svn, platformId, firmwareVersion: running.firmwareVersion };
  const bytes = buildCapsule({ ...fields, headerVersion });
  const name = printable(file);
  try {
    writeFileSync(file, bytes, { flag: options.force ? 'w' : 'wx' });
  } catch (cause) {
    const code = errorCode(cause);
    if (code === 'EEXIST') throw new AmlError('AE_ALREADY_EXISTS', `${name} exists; --force replaces it`);
    throw new AmlError('AE_IO_ERROR', `${name} cannot be written (${code})`, { cause });
  }
  report(context, { file, length: bytes.length, ...fields }, [
    `Wrote ${name}: ${kind}, runtime version ${runtimeVersion}, SVN ${svn}, unsigned, ${plural(bytes.length, 'byte')}`,
    `Apply it with: ${context.prefix} update ${name}`,
  ]);
}

function readCapsule(file: string): Uint8Array {
  const limit = DEFAULT_LIMITS.inputSize;
  const bytes = onFile(file, () => readUpTo(file, limit + 1));
  if (bytes.length > limit) throw new AmlError('AE_LIMIT', `${printable(file)} has more than ${limit} bytes`);
  return bytes;
}

async function start(
  context: PfruContext,
  updater: Updater,
  action: 'stage' | 'activate' | 'update',
  capsule?: Uint8Array,
): Promise<void> {
  const { signal } = context;
  const before = await versionsOf(updater, signal);
  const times = await (action === 'activate'
    ? updater.activateAsync({ signal })
    : updater[`${action}Async`](capsule, { signal }));
  const after = await versionsOf(updater, signal);
  const change = (key: keyof Versions) =>
    before[key] === after[key] ? after[key] : `${before[key]} -> ${after[key]}`;
  const { path: device } = updater;
  report(
    context,
    { device, action, before, after, ...times },
    action === 'stage'
      ? [`Staged on ${device}; "${context.prefix} activate" applies it`]
      : [
          `Updated ${device}`,
          ...VERSION_LABELS.map(([key, label]) => row(label, change(key))),
          row('Authentication', `${times.authenticationTime} ns`),
          row('Execution', `${times.executionTime} ns`),
        ],
  );
}

async function versionsOf(updater: Updater, signal: AbortSignal | undefined): Promise<Versions> {
  const { firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn } =
    await updater.capabilityAsync({ signal });
  return { firmwareVersion, codeRuntimeVersion, driverRuntimeVersion, driverSvn };
}

async function showLog(
  context: PfruContext,
  { device: path, revision, type = 'execution' }: PfruOptions,
): Promise<void> {
  const { signal } = context;
  const telemetry = await openTelemetryAsync(context.acpi, { path, revision, signal });
  const level = await telemetry.levelAsync({ signal });
  const log = await telemetry.readAsync(type, { signal });
  const counts = `${log.text.length} of ${plural(log.maxLength, 'byte')}, ${plural(log.rollovers, 'rollover')}, ${plural(log.resets, 'reset')}`;
  const lines = log.text === '' ? [] : log.text.replace(/\r?\n$/, '').split(/\r?\n/);
  report(context, { device: telemetry.path, type, level, ...log }, [
    `${telemetry.path}, ${type} log at level ${level}: ${counts}`,
    ...lines.map((line) => `  ${printable(line)}`),
  ]);
}

function row(label: string, value: string | number): string {
  return `  ${label.padEnd(LABEL_WIDTH)}${value}`;
}

function report({ out, extraJsonFields }: PfruContext, record: object, lines: readonly string[]): void {
  out.print(out.json ? jsonLine({ ...extraJsonFields, ...record }) : lines.join('\n'));
}
