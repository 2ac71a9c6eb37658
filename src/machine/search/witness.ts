import { formatCondition } from '../../analysis/conditions.js';
import type { Program } from '../../analysis/program.js';
import { isBytes } from '../../core/arguments.js';
import { siteKey, type AmlError, type CallSite } from '../../core/error.js';
import { decodeUuid, UUID_SIZE } from '../../core/identifiers.js';
import { hex, quote } from '../../core/text.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Decision, SearchRun } from './trail.js';

/** Inputs under which the firmware meets a goal. A fresh boot with them has confirmed it. */
export interface Witness {
  /** `acpi-aml eval FILE... ARGS` shows the thing. These are presets and at least one `-e`. */
  readonly args: string[];
  /** The presets. None of them can be left out. */
  readonly values: WitnessValue[];
  readonly calls: WitnessCall[];
}

export interface WitnessValue {
  readonly path: string;
  /** A constant is a `Name` in a table, which no setting changes. */
  readonly kind: 'field' | 'constant';
  /** A field that is wider than an Integer gets bytes. */
  readonly value: bigint | Uint8Array;
  /** The conditions on the way to the goal that the value goes into. */
  readonly conditions: WitnessCondition[];
}

export interface WitnessCall {
  readonly path: string;
  readonly args: readonly AmlArgument[];
  /** The call as `-e` takes it. */
  readonly expression: string;
  readonly result?: AmlValue | undefined;
  readonly error?: AmlError | undefined;
  /** The conditions that the chosen arguments go into. */
  readonly conditions: WitnessCondition[];
}

/** An `If` or a `While`, with one of its outcomes. */
export interface WitnessCondition {
  /** Such as `PCHS == One`, or `PCHS == One is false`. */
  readonly text: string;
  readonly holds: boolean;
  readonly site: CallSite;
}

export function describeCondition(
  program: Program,
  { table, offset }: Omit<CallSite, 'path'>,
  holds: boolean,
): WitnessCondition | undefined {
  const test = program.statementAt({ table, offset });
  if (test?.opcode !== OPCODES.If && test?.opcode !== OPCODES.While) return undefined;
  return { text: formatCondition({ test, holds }), holds, site: program.siteOf(test) };
}

/** `decisions` are those of a followed run with the same choices as the replay. */
export function makeWitness(
  program: Program,
  presets: readonly Omit<WitnessValue, 'conditions'>[],
  replay: SearchRun,
  decisions: readonly Decision[],
): Witness {
  function conditionsOn(isMeant: (key: string) => boolean): WitnessCondition[] {
    const tests = decisions.filter(
      ({ kind, test }) => kind === 'branch' && test.inputs.some(({ key }) => isMeant(key)),
    );
    const latest = new Map(tests.map((decision) => [siteKey(decision.site), decision]));
    return [...latest.values()].flatMap(({ site, holds }) => describeCondition(program, site, holds) ?? []);
  }
  const values = presets.map((preset) => ({
    ...preset,
    conditions: conditionsOn((key) => key === preset.path),
  }));
  const calls = replay.calls.map(({ call, index, args, ...outcome }) => ({
    path: call.path,
    args,
    expression: args.length === 0 ? call.path : `${call.path}(${args.map(formatArgument).join(', ')})`,
    ...outcome,
    conditions: conditionsOn((key) => key.startsWith(`${index}/`)),
  }));
  // Without a call, the boot itself shows the thing. Every namespace has `\_REV`.
  const expressions = calls.length > 0 ? calls.map(({ expression }) => expression) : ['\\_REV'];
  const args = [
    ...values.flatMap(({ path, value }) => ['--preset', `${path}=${formatArgument(value)}`]),
    ...expressions.flatMap((expression) => ['-e', expression]),
  ];
  return { args, values, calls };
}

/** Writes a value on one line, as the command line reads it. */
export function formatArgument(value: AmlArgument): string {
  if (typeof value !== 'object') return typeof value === 'string' ? quote(value) : hex(value);
  if ('path' in value) return value.path;
  if (!isBytes(value))
    return `Package (${value.length}) {${value.flatMap((item) => (item === null ? [] : formatArgument(item))).join(', ')}}`;
  const used = value.subarray(0, value.findLastIndex(Boolean) + 1);
  if (value.length === UUID_SIZE && used.filter(Boolean).length > UUID_SIZE / 2)
    return `ToUUID (${quote(decodeUuid(value))})`;
  return `Buffer (${value.length}) {${Array.from(used, (byte) => hex(byte, 2)).join(', ')}}`;
}
