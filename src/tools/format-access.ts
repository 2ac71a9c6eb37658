import { unlessAmlError } from '../core/error.js';
import { spaceName, type PciAddress } from '../core/spaces.js';
import { hex, hexDigits, printable } from '../core/text.js';
import { decodeResources } from '../drivers/resources/decode.js';
import type { Resource } from '../drivers/resources/resource.js';
import type { Access } from '../events/regions/handler.js';
import type { RegionRequest } from '../hardware/requests.js';

const BYTES_SHOWN = 32;
const END_TAG = [0x79, 0];
/** The bytes of data in the protocols that do not use the buffer's length byte (ACPI 6.5, 13.3). */
const FIXED_LENGTHS: Readonly<Record<string, number>> = {
  quick: 0,
  'send-receive': 1,
  byte: 1,
  word: 2,
  'process-call': 2,
};

/** Gives a line such as `read \_SB.EC0.TEMP = 0x2C (EmbeddedControl 0x2, 8 bits)`. */
export function formatAccess({ write, field, region, value, space, pci, address, width }: Access): string {
  const place = `${spaceName(space)} ${pci ? `${formatPci(pci)}+` : ''}${hex(address)}, ${width} bits`;
  return `${write ? 'write' : 'read'} ${field ?? region} = ${hex(value)} (${place})`;
}

/**
 * Gives a line such as `read \_SB.VOLT = [10 2E] (SMBus word, device 0xB, command 0x9, status 0x0)`, or
 * `undefined` if the access is no transfer. `sent` is the buffer that was written.
 */
export function formatTransfer(
  { request, field, region, space }: Access,
  sent?: Uint8Array,
): string | undefined {
  if (!request) return undefined;
  const { buffer, write } = request;
  const protocol = 'protocol' in request ? ` ${request.protocol}` : '';
  const facts = [spaceName(space) + protocol, ...targetOf(request)];
  if (hasHeader(request)) facts.push(`status ${hex(buffer[0] ?? 0)}`);
  const hasReply = 'protocol' in request ? request.protocol.includes('process') : request.kind !== 'gpio';
  if (sent && hasReply) facts.push(`reply ${formatData(request, buffer)}`);
  return `${write ? 'write' : 'read'} ${field ?? region} = ${formatData(request, sent ?? buffer)} (${facts.join(', ')})`;
}

/** Whether the buffer starts with a status and a length. */
function hasHeader({ kind }: RegionRequest): boolean {
  return kind === 'smbus' || kind === 'serial-bus' || kind === 'ipmi';
}

function formatData(request: RegionRequest, buffer: Uint8Array): string {
  const data = hasHeader(request) ? buffer.subarray(2, 2 + (fixedLength(request) ?? buffer[1] ?? 0)) : buffer;
  const shown = Array.from(data.subarray(0, BYTES_SHOWN), (byte) => hexDigits(byte, 2)).join(' ');
  return `[${shown}${data.length > BYTES_SHOWN ? ` and ${data.length - BYTES_SHOWN} more` : ''}]`;
}

function fixedLength(request: RegionRequest): number | undefined {
  if (request.kind === 'serial-bus' && request.protocol.endsWith('bytes')) return request.accessLength;
  return 'protocol' in request ? FIXED_LENGTHS[request.protocol] : undefined;
}

function targetOf(request: RegionRequest): string[] {
  switch (request.kind) {
    case 'smbus':
      return [`device ${hex(request.slave)}`, `command ${hex(request.command)}`];
    case 'serial-bus':
      return [...deviceOf(decodeConnection(request.connection)), `command ${hex(request.command)}`];
    case 'gpio': {
      const { connection, firstPin, pinCount } = request;
      const resource = decodeConnection(connection);
      if (resource?.kind !== 'GpioIo' && resource?.kind !== 'GpioInt') return [];
      const pins = resource.pins.slice(firstPin, firstPin + pinCount).map((pin) => hex(pin));
      return [`${pins.length === 1 ? 'pin' : 'pins'} ${pins.join(' ')}${controllerOf(resource)}`];
    }
    case 'ipmi':
      return [`command ${hex(request.command)}`];
    case 'pcc':
      return [`subspace ${request.subspace}`];
    default:
      return [];
  }
}

function deviceOf(resource: Resource | undefined): string[] {
  if (resource?.kind === 'I2cSerialBus')
    return [`I2C device ${hex(resource.address)}${controllerOf(resource)}`];
  if (resource?.kind === 'SpiSerialBus')
    return [`SPI device ${hex(resource.chipSelect)}${controllerOf(resource)}`];
  return resource?.kind === 'UartSerialBus' ? [`UART${controllerOf(resource)}`] : [];
}

function controllerOf({ source }: { readonly source?: { readonly path: string } | undefined }): string {
  return source ? ` on ${printable(source.path)}` : '';
}

/** A `Connection` is one descriptor, with or without an end tag. Firmware may give any bytes. */
function decodeConnection(connection: Uint8Array): Resource | undefined {
  return unlessAmlError(() => decodeResources(Uint8Array.from([...connection, ...END_TAG]))[0]);
}

/** Writes the address as lspci does. */
export function formatPci(pci: PciAddress): string {
  return `${hexDigits(pci.segment, 4)}:${hexDigits(pci.bus, 2)}:${hexDigits(pci.device, 2)}.${hexDigits(pci.function)}`;
}
