// The calls of a pass, each as `{ path, args }`.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { AmlError, boot } from 'acpi-aml';

const CALLED_TYPES = new Set(['Method', 'Integer', 'String', 'Buffer', 'Package']);
const LIMIT_CODES = new Set(['AE_LIMIT', 'AE_AML_LOOP_TIMEOUT', 'AE_NO_MEMORY']);
const REHEARSAL_LIMITS = { steps: 200_000 };

/** Every method and named datum, less those that run into a limit. */
export function makeUpCalls(tables) {
  let calls = [...boot(tables).namespace.walk()]
    .filter(({ type }) => CALLED_TYPES.has(type))
    .map((node) => ({ path: node.path, args: makeUpArguments(node) }));
  // Leaving a call out changes the state that later ones meet, so the rehearsal repeats until all end.
  for (;;) {
    const acpi = boot(tables, { limits: REHEARSAL_LIMITS });
    const kept = calls.filter((call) => endsWithinLimits(acpi, call));
    if (kept.length === calls.length) return calls;
    calls = kept;
  }
}

function makeUpArguments({ name, method }) {
  const count = method?.argumentCount ?? 0;
  if (name === '_DSM' && count === 4) return [new Uint8Array(16), 1n, 0n, []];
  if (name === '_OSC' && count === 4) return [new Uint8Array(16), 1n, 3n, new Uint8Array(12)];
  return Array.from({ length: count }, (_, index) => BigInt(index + 1));
}

function endsWithinLimits(acpi, { path, args }) {
  try {
    acpi.evaluate(path, ...args);
    return true;
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    return !LIMIT_CODES.has(error.code);
  }
}

/** Reads the `call` rows of a file in the format that docs/reference/performance.md gives. */
export function readCalls(file) {
  const calls = readText(file)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      const [kind, call = ''] = line.split('\t');
      if (line.trim() === '' || kind.trim() === 'node') return [];
      if (kind.trim() !== 'call') throw new Error(`line ${index + 1} does not start with "call" and a tab`);
      const [path, ...words] = call.trim().split(/ +/);
      const args = words.map(parseArgument);
      if (!/^\\?[\w.]+$/.test(path) || args.includes(undefined))
        throw new Error(`line ${index + 1} has a bad path or argument`);
      return [{ path, args }];
    });
  if (calls.length === 0) throw new Error('it has no call rows');
  return calls;
}

function readText(file) {
  const bytes = readFileSync(file);
  return new TextDecoder().decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
}

function parseArgument(word) {
  if (word === '[]') return [];
  if (/^[\da-f]{1,16}$/i.test(word)) return BigInt(`0x${word}`);
  if (!/^[bs]:([\da-fA-F]{2})*$/.test(word)) return undefined;
  const bytes = Buffer.from(word.slice(2), 'hex');
  return word.startsWith('b') ? new Uint8Array(bytes) : bytes.toString('latin1');
}
