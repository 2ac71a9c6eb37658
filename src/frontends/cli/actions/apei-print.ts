import { formatStatusBlock, withHeading } from '../../../drivers/apei/records/format.js';
import type {
  ActionTableDescription,
  AddressRange,
  BootErrors,
  ErrorInterfaces,
  ErrorSource,
  Hest,
  OscAnswer,
} from '../../../drivers/apei/index.js';
import { spaceName } from '../../../core/spaces.js';
import { hex, hexDigits, plural, printable } from '../../../core/text.js';
import { printColumns } from '../../text/columns.js';
import { jsonLine } from '../../text/json.js';
import type { Output } from '../../text/output.js';
import type { ApeiTrial, Trials } from './apei-exercise.js';

export function printInterfaces(out: Output, interfaces: ErrorInterfaces, trials?: Trials): void {
  if (out.json) return out.print(jsonLine(withHexBytes({ ...interfaces, exercise: trials })));
  const parts = [
    ...describeInterfaces(out, interfaces),
    ...(trials
      ? [describeTrial('Simulated store', trials.store), describeTrial('Simulated injector', trials.injector)]
      : []),
  ];
  const paragraphs = parts.map(([heading = '', ...lines]) => [out.colors.bold(heading), ...lines].join('\n'));
  out.print(paragraphs.join('\n\n'));
}

function describeInterfaces(
  out: Output,
  { tables, erst, einj, bert, hest, osc, faults }: ErrorInterfaces,
): string[][] {
  if (tables.length === 0) return [['No error interfaces: there is no ERST, EINJ, BERT or HEST.']];
  const missing = (signature: (typeof tables)[number]) => [
    `${signature}: ${tables.includes(signature) ? 'unusable' : 'absent'}`,
  ];
  return [
    erst ? describeActions('ERST', erst) : missing('ERST'),
    einj ? describeActions('EINJ', einj) : missing('EINJ'),
    bert ? describeBert(bert) : missing('BERT'),
    hest ? describeHest(out, hest) : missing('HEST'),
    [`_OSC: ${osc ? describeOsc(osc) : 'failed'}`],
    withHeading(
      faults.length > 0 ? plural(faults.length, 'fault') : 'No faults',
      faults.map(({ where, message }) => `${where}: ${printable(message)}`),
    ),
  ];
}

function describeActions(
  signature: string,
  { entries, actions, resources, complete }: ActionTableDescription,
): string[] {
  const size = `${plural(entries, 'instruction')} in ${plural(actions.length, 'action')}`;
  return withHeading(`${signature}: ${size}, ${complete ? 'complete' : 'unusable'}`, [
    ...describeRanges('memory', resources.memory),
    ...describeRanges('ports', resources.ports),
  ]);
}

function describeRanges(name: string, ranges: readonly AddressRange[]): string[] {
  const spans = ranges.map(({ address, length }) =>
    length === 1 ? hex(address) : `${hex(address)}-${hex(address + BigInt(length - 1))}`,
  );
  return spans.length > 0 ? [`${name}: ${spans.join(', ')}`] : [];
}

function describeBert({ address, length, blocks }: BootErrors): string[] {
  return withHeading(
    `BERT: ${plural(length, 'byte')} at ${hex(address)}, ${plural(blocks.length, 'status block')} in simulated memory`,
    blocks.flatMap((block) => formatStatusBlock(block).split('\n')),
  );
}

function describeHest(out: Output, { sources }: Hest): string[] {
  const rows = sources.map((source) => [
    hex(source.id, 4),
    source.type,
    source.enabled ? 'yes' : 'no',
    describeNotification(source),
    describeDetails(source).filter(Boolean).join(', '),
  ]);
  let lines: string[] = [];
  const collector = { ...out, print: (text: string) => (lines = text.split('\n')) };
  if (rows.length > 0) printColumns(collector, ['ID', 'TYPE', 'ENABLED', 'NOTIFICATION', 'DETAILS'], rows);
  return withHeading(`HEST: ${plural(sources.length, 'source')}`, lines);
}

function describeNotification(source: ErrorSource): string {
  if (!('notification' in source)) return '';
  const { type, pollInterval } = source.notification;
  return type === 'polled' ? `polled, ${pollInterval} ms` : type;
}

function describeDetails(source: ErrorSource): (string | false)[] {
  if (source.type === 'nmi') return [];
  if ('statusAddress' in source) {
    const { statusBlockLength, statusAddress, relatedId } = source;
    return [
      `${statusBlockLength}-byte block through ${spaceName(statusAddress.space)} ${hex(statusAddress.address)}`,
      relatedId !== undefined && `for ${hex(relatedId, 4)}`,
    ];
  }
  const first = source.firmwareFirst && 'firmware first';
  if ('banks' in source) return [plural(source.banks.length, 'bank'), first];
  const bus = `${hexDigits(source.segment, 4)}:${hexDigits(source.bus, 2)}`;
  return [source.global ? 'all devices' : `${bus}:${hexDigits(source.device, 2)}.${source.function}`, first];
}

function describeOsc({ status, reasons }: OscAnswer): string {
  return reasons.length > 0 ? `${status} (${reasons.join(', ')})` : status;
}

function describeTrial(name: string, { steps, error }: ApeiTrial): string[] {
  return withHeading(
    `${name}: ${error ? 'failed' : 'passed'}`,
    error ? [...steps, printable(error.message)] : steps,
  );
}

/** Turns bytes into hex strings, because JSON would otherwise write an object with a key for each byte. */
function withHexBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex').toUpperCase();
  if (Array.isArray(value)) return value.map(withHexBytes);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withHexBytes(item)]));
}
