import { copyBits, readInt } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { low32 } from '../../core/integer.js';
import { Space, spaceName } from '../../core/spaces.js';
import { hex } from '../../core/text.js';
import type { RegionRequest, SerialProtocol } from '../../hardware/requests.js';
import { AmlBuffer, type Computational } from '../../namespace/data.js';
import type { FieldUnit, Region } from '../../namespace/objects.js';
import { COST } from '../costs.js';
import type { Execution } from '../execution.js';
import { rawBytes, wrongType } from '../values/convert.js';
import { transfer } from './region-access.js';

// The spaces whose fields carry messages instead of bits (ACPI 6.5, 5.5.2.4).

const STATUS_AND_LENGTH = 2;
const SMBUS_SIZE = STATUS_AND_LENGTH + 32;
const IPMI_SIZE = STATUS_AND_LENGTH + 64;
const PLATFORM_RUNTIME_SIZE = 26;
const FIXED_HARDWARE_SIZE = 256;
/** The command field of an extended PCC subspace (ACPI 6.5, 14.3). */
const PCC_COMMAND = { start: 12, end: 16 };

/** By `AccessAs` attribute: the protocol, and the room for data on a generic serial bus. */
const PROTOCOLS: ReadonlyMap<number, readonly [SerialProtocol, number]> = new Map([
  [0x02, ['quick', 0]],
  [0x04, ['send-receive', 1]],
  [0x06, ['byte', 1]],
  [0x08, ['word', 2]],
  [0x0a, ['block', 255]],
  [0x0b, ['bytes', 255]],
  [0x0c, ['process-call', 2]],
  [0x0d, ['block-process-call', 255]],
  [0x0e, ['raw-bytes', 255]],
  [0x0f, ['raw-process-bytes', 255]],
]);

/** Whether each access of the field, even a write, is a request that gets a reply. */
export function isBusField({ access: { messages } }: FieldUnit): boolean {
  return messages !== undefined && messages.space !== Space.PCC && messages.space !== Space.GeneralPurposeIO;
}

export function receiveMessage(execution: Execution, field: FieldUnit, region: Region): Computational {
  const { heap, integers } = execution.interpreter;
  if (isBusField(field)) {
    return heap.bufferOf(transfer(execution, region, busRequest(execution, field, region, undefined), field));
  }
  const bits = heap.buffer(Math.ceil(field.bitLength / 8));
  if (region.space === Space.PCC) {
    copyBits(mailbox(execution, field, region), field.bitOffset, bits.bytes, 0, field.bitLength);
  } else {
    const pins = transfer(execution, region, pinRequest(field, false, bits.bytes.slice()), field);
    copyBits(pins, 0, bits.bytes, 0, field.bitLength);
  }
  return field.bitLength <= integers.bits ? readInt(bits.bytes, 0, 8) : bits;
}

/** Gives the reply, where the space has one. */
export function sendMessage(
  execution: Execution,
  field: FieldUnit,
  region: Region,
  value: Computational,
): AmlBuffer | undefined {
  const { heap } = execution.interpreter;
  if (region.space === Space.PCC) {
    writeMailbox(execution, field, region, value);
  } else if (region.space === Space.GeneralPurposeIO) {
    const pins = heap.buffer(Math.ceil(field.bitLength / 8)).bytes;
    copyBits(rawBytes(execution.interpreter, value), 0, pins, 0, field.bitLength);
    transfer(execution, region, pinRequest(field, true, pins), field);
  } else {
    const fits = value instanceof AmlBuffer || execution.interpreter.dialect.looseSerialBuffers;
    if (!fits) throw wrongType(field.node.path, 'a Buffer', value, field.node.path);
    return heap.bufferOf(
      transfer(
        execution,
        region,
        busRequest(execution, field, region, rawBytes(execution.interpreter, value)),
        field,
      ),
    );
  }
  return undefined;
}

function busRequest(
  { interpreter }: Execution,
  field: FieldUnit,
  region: Region,
  sent: Uint8Array | undefined,
): RegionRequest {
  const message = (size: number) => {
    const buffer = new Uint8Array(size);
    if (sent) buffer.set(sent.subarray(0, size));
    return { write: sent !== undefined, buffer };
  };
  const command = low32(region.address) + Math.floor(field.bitOffset / 8);
  switch (region.space) {
    case Space.SMBus: {
      const [protocol] = protocolOf(field, region);
      return {
        kind: 'smbus',
        slave: command >>> 8,
        command: command & 0xff,
        protocol,
        ...message(SMBUS_SIZE),
      };
    }
    case Space.GenericSerialBus: {
      const loose = interpreter.dialect.looseSerialBuffers;
      const [protocol, largest] = protocolOf(field, region);
      const room = loose && protocol === 'bytes' ? field.access.accessLength : largest;
      if (!sent && !loose && protocol === 'raw-process-bytes') {
        throw new AmlError(
          'AE_AML_PROTOCOL',
          `${field.node.path} cannot be read: its protocol starts with a write`,
          { path: field.node.path },
        );
      }
      const target = {
        connection: connectionOf(field),
        command,
        protocol,
        accessLength: field.access.accessLength,
      };
      return { kind: 'serial-bus', ...target, ...message(STATUS_AND_LENGTH + room) };
    }
    case Space.IPMI:
      return { kind: 'ipmi', command, ...message(IPMI_SIZE) };
    case Space.PlatformRtMechanism:
      return { kind: 'platform-runtime', ...message(PLATFORM_RUNTIME_SIZE) };
    default:
      return { kind: 'fixed-hardware', ...message(FIXED_HARDWARE_SIZE) };
  }
}

function protocolOf({ access, node }: FieldUnit, region: Region): readonly [SerialProtocol, number] {
  // An SMBus field that names no protocol is common, and is meant as one byte.
  const known = PROTOCOLS.get(
    access.attribute === 0 && region.space === Space.SMBus ? 0x06 : access.attribute,
  );
  if (known) return known;
  const reason = `${node.path} has no ${spaceName(region.space)} protocol: its AccessAs attribute is`;
  throw new AmlError('AE_AML_PROTOCOL', `${reason} ${hex(access.attribute)}`, { path: node.path });
}

function connectionOf({ access }: FieldUnit): Uint8Array {
  return access.connection?.slice() ?? new Uint8Array(0);
}

function pinRequest(field: FieldUnit, write: boolean, buffer: Uint8Array): RegionRequest {
  const firstPin = field.bitOffset - field.access.connectionStart;
  return {
    kind: 'gpio',
    connection: connectionOf(field),
    firstPin,
    pinCount: field.bitLength,
    write,
    buffer,
  };
}

function mailbox({ interpreter }: Execution, field: FieldUnit, region: Region): Uint8Array {
  if (field.bitOffset + field.bitLength > region.length * 8) {
    throw new AmlError('AE_AML_BUFFER_LIMIT', `${field.node.path} lies past the end of ${region.node.path}`, {
      path: field.node.path,
    });
  }
  interpreter.meter.charge(COST.copyBits(field.bitOffset, field.bitLength));
  return (region.mailbox ??= interpreter.heap.buffer(region.length)).bytes;
}

function writeMailbox(execution: Execution, field: FieldUnit, region: Region, value: Computational): void {
  const bytes = mailbox(execution, field, region);
  copyBits(rawBytes(execution.interpreter, value), 0, bytes, field.bitOffset, field.bitLength);
  if (field.bitOffset < PCC_COMMAND.start * 8 || field.bitOffset >= PCC_COMMAND.end * 8) return;
  const { bytes: buffer } = execution.interpreter.heap.bufferOf(bytes);
  bytes.set(
    transfer(execution, region, { kind: 'pcc', subspace: low32(region.address), write: true, buffer }, field),
  );
}
