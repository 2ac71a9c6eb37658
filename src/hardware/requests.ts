/** The `AccessAs` attribute of a serial-bus field (ACPI 6.5, 5.5.2.4.6 and 13.3). */
export type SerialProtocol =
  | 'quick'
  | 'send-receive'
  | 'byte'
  | 'word'
  | 'block'
  | 'bytes'
  | 'process-call'
  | 'block-process-call'
  | 'raw-bytes'
  | 'raw-process-bytes';

export interface BufferRequest {
  readonly write: boolean;
  /** What AML wrote, or zeros for a read. Fill it in place, or return the reply. */
  readonly buffer: Uint8Array;
}

/** `buffer` holds a status byte, a length byte and 32 bytes of data. */
export interface SmbusRequest extends BufferRequest {
  readonly kind: 'smbus';
  readonly slave: number;
  readonly command: number;
  readonly protocol: SerialProtocol;
}

/** `buffer` holds a status byte, a length byte and as much data as the protocol allows. */
export interface SerialBusRequest extends BufferRequest {
  readonly kind: 'serial-bus';
  /** The resource descriptor that names the controller and the device. */
  readonly connection: Uint8Array;
  readonly command: number;
  readonly protocol: SerialProtocol;
  /** The count of the `bytes` and `raw` protocols. */
  readonly accessLength: number;
}

/** `buffer` holds a status byte, a length byte and 64 bytes of data. */
export interface IpmiRequest extends BufferRequest {
  readonly kind: 'ipmi';
  /** The network function is in bits 15:8. */
  readonly command: number;
}

/** `buffer` holds one bit for each pin. */
export interface GpioRequest extends BufferRequest {
  readonly kind: 'gpio';
  readonly connection: Uint8Array;
  /** An index into the connection's pin list. */
  readonly firstPin: number;
  readonly pinCount: number;
}

/** Sent when AML writes the command field. `buffer` is the whole shared memory area. */
export interface PccRequest extends BufferRequest {
  readonly kind: 'pcc';
  readonly subspace: number;
}

/** `buffer` holds 256 bytes, whose meaning is the architecture's. */
export interface FixedHardwareRequest extends BufferRequest {
  readonly kind: 'fixed-hardware';
}

/** `buffer` holds 26 bytes: status, handler status, command, and the handler's GUID at offset 10. */
export interface PlatformRuntimeRequest extends BufferRequest {
  readonly kind: 'platform-runtime';
}

/** One exchange in a space whose fields carry messages instead of bits. */
export type RegionRequest =
  | SmbusRequest
  | SerialBusRequest
  | IpmiRequest
  | GpioRequest
  | PccRequest
  | FixedHardwareRequest
  | PlatformRuntimeRequest;
