// Terms that carry their own ASL, so that a program can be shown as it was run.
import { hex, quote } from '../../src/core/text.js';
import type { OpName } from '../../src/parser/opcodes.js';
import * as aml from '../../tests/support/aml.js';

export interface Code {
  readonly aml: aml.Term;
  readonly asl: string;
}

export const NOWHERE: Code = { aml: aml.raw(0), asl: '' };
export const DEBUG: Code = { aml: aml.op('Debug'), asl: 'Debug' };

export const named = (path: string): Code => ({ aml: path, asl: path });
export const local = (index: number): Code => ({ aml: aml.local(index), asl: `Local${index}` });
export const integer = (value: number | bigint): Code => ({ aml: value, asl: hex(value) });
export const string = (text: string): Code => ({ aml: aml.string(text), asl: quote(text) });

export function buffer(bytes: readonly number[]): Code {
  return {
    aml: aml.buffer(bytes),
    asl: `Buffer (${bytes.length}) {${bytes.map((byte) => hex(byte)).join(', ')}}`,
  };
}

export function packageOf(elements: readonly Code[]): Code {
  return { aml: aml.pkg(...amlOf(elements)), asl: `Package () {${listed(elements)}}` };
}

export function op(name: OpName, ...operands: Code[]): Code {
  return { aml: aml.op(name, ...amlOf(operands)), asl: `${name} (${listed(operands)})` };
}

export function block(name: OpName, operands: readonly Code[], body: readonly Code[]): Code {
  const head = operands.length > 0 ? `${name} (${listed(operands)})` : name;
  const lines = body.flatMap(({ asl }) => asl.split('\n')).map((line) => `    ${line}`);
  return { aml: aml.op(name, ...amlOf(operands), amlOf(body)), asl: [`${head} {`, ...lines, '}'].join('\n') };
}

export function sequence(...parts: Code[]): Code {
  return { aml: amlOf(parts), asl: parts.map(({ asl }) => asl).join('\n') };
}

export function memoryRegion(path: string, address: number, length: number): Code {
  return {
    aml: aml.region(path, 'SystemMemory', address, length),
    asl: `OperationRegion (${path}, SystemMemory, ${hex(address)}, ${length})`,
  };
}

/** One field, `skipped` bits into its region. */
export function field(
  region: string,
  [skipped, path, bits]: readonly [number, string, number],
  { access = 'Byte', update = 'Preserve' }: aml.FieldOptions = {},
): Code {
  return {
    aml: aml.field(region, [skipped, [path, bits]], { access, update }),
    asl: `Field (${region}, ${access}Acc, NoLock, ${update}) { , ${skipped}, ${path}, ${bits} }`,
  };
}

function amlOf(parts: readonly Code[]): aml.Term[] {
  return parts.map((part) => part.aml);
}

function listed(parts: readonly Code[]): string {
  return parts.map(({ asl }) => asl).join(', ');
}
