import { checkUint8Array } from '../../core/arguments.js';
import { readQword, readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { readGuid } from '../../core/identifiers.js';
import { hex, plural } from '../../core/text.js';
import {
  CAPSULE,
  CERTIFICATE,
  HEADER_SIZES,
  IMAGE_HEADER_VERSIONS,
  type ImageHeaderVersion,
} from './capsule-layout.js';
import { IMAGE_TYPES, nameOf, type UpdateKind } from './protocol.js';

export interface Capsule {
  readonly flags: number;
  readonly length: number;
  readonly embeddedDrivers: number;
  /** There is always at least one image. */
  readonly images: readonly CapsuleImage[];
}

export interface CapsuleImage {
  readonly headerVersion: ImageHeaderVersion;
  /** A GUID. */
  readonly type: string;
  readonly index: number;
  /** Present from header version 2 on. */
  readonly hardwareInstance: bigint | undefined;
  /** Present from header version 3 on. */
  readonly capsuleSupport: bigint | undefined;
  readonly vendorCode: Uint8Array;
  /** Absent when the type is none of PFRU's, since the layout is then unknown. */
  readonly update: RuntimeUpdate | undefined;
}

export interface RuntimeUpdate {
  readonly kind: UpdateKind;
  readonly monotonicCount: bigint;
  readonly certificateType: string;
  readonly signature: Uint8Array;
  /** What the signature covers: the payload with its header, and then the monotonic count. */
  readonly signedData: Uint8Array;
  readonly firmwareVersion: number;
  readonly runtimeVersion: number;
  readonly platformId: string;
  /** The security version number. Code injection may lack it. */
  readonly svn: number | undefined;
  readonly data: Uint8Array;
}

/** Checks a capsule and decodes it. The result shares no memory with `bytes`. */
export function decodeCapsule(bytes: Uint8Array): Capsule {
  checkUint8Array('the capsule', bytes);
  const whole = new Part('the capsule', new Uint8Array(bytes), 0);
  const header = whole.part('the capsule header', 0, HEADER_SIZES.capsule);
  if (header.guid(0) !== CAPSULE.guid) throw malformed(`its GUID is ${header.guid(0)}, not ${CAPSULE.guid}`);
  const size = header.uint(CAPSULE.totalSizeOffset);
  if (size !== bytes.length) throw malformed(`it states ${plural(size, 'byte')}, but has ${bytes.length}`);

  const body = whole.part(
    'the capsule body',
    atLeast('the header size', header.uint(16), HEADER_SIZES.capsule),
  );
  const management = body.part('the management header', 0, HEADER_SIZES.management);
  if (management.uint(0) !== 1)
    throw malformed(`the management header's version is ${management.uint(0)}, not 1`);
  const embeddedDrivers = management.uint(4, 2);
  const count = embeddedDrivers + atLeast('the payload count', management.uint(6, 2), 1);
  const list = body.part('the offset list', HEADER_SIZES.management, 8 * count);

  // Each item ends where the next begins, so that none can overlap another.
  const offsetOf = (item: number) => (item < count ? Number(list.uint64(8 * item)) : body.bytes.length);
  const items = Array.from({ length: count }, (_, item) => {
    const start = atLeast(`the offset of item ${item}`, offsetOf(item), HEADER_SIZES.management + 8 * count);
    body.part(`item ${item}`, start);
    const end = atLeast(`the offset of item ${item + 1}`, offsetOf(item + 1), start);
    return body.part(`item ${item}`, start, end - start);
  });
  return {
    flags: header.uint(20),
    length: size,
    embeddedDrivers,
    images: items.slice(embeddedDrivers).map(decodeImage),
  };
}

function decodeImage(item: Part): CapsuleImage {
  const stated = item.part('the image header', 0, 4).uint(0);
  const headerVersion = IMAGE_HEADER_VERSIONS.find((version) => version === stated);
  if (!headerVersion) throw malformed(`the image header's version is ${stated}, not 1, 2 or 3`);
  const headerSize = HEADER_SIZES.image[headerVersion];
  const header = item.part('the image header', 0, headerSize);
  const image = item.part('the image', headerSize, header.uint(24));
  const type = header.guid(4);
  const kind = nameOf(IMAGE_TYPES, type);
  return {
    headerVersion,
    type,
    index: header.uint(20, 1),
    hardwareInstance: headerVersion >= 2 ? header.uint64(32) : undefined,
    capsuleSupport: headerVersion >= 3 ? header.uint64(40) : undefined,
    vendorCode: item.part('the vendor code', headerSize + image.bytes.length, header.uint(28)).bytes,
    update: kind && decodeUpdate(kind, image),
  };
}

function decodeUpdate(kind: UpdateKind, image: Part): RuntimeUpdate {
  const authentication = image.part('the authentication header', 0, 8 + HEADER_SIZES.certificate);
  const length = atLeast('the certificate length', authentication.uint(8), HEADER_SIZES.certificate);
  const certificate = image.part('the certificate', 8, length);
  const [revision, type] = [certificate.uint(4, 2), certificate.uint(6, 2)];
  if (revision !== CERTIFICATE.revision || type !== CERTIFICATE.type) {
    const wanted = `${hex(CERTIFICATE.revision)} and ${hex(CERTIFICATE.type)}`;
    throw malformed(
      `the certificate's revision and type are ${hex(revision)} and ${hex(type)}, not ${wanted}`,
    );
  }

  const payload = image.part('the payload', 8 + length);
  const { withSvn, withoutSvn } = HEADER_SIZES.payload;
  const least = kind === 'driver-update' ? withSvn : withoutSvn;
  const size = atLeast(
    'the payload header size',
    payload.part('the payload header', 0, least).uint(8),
    least,
  );
  const header = payload.part('the payload header', 0, size);
  const signedData = new Uint8Array(payload.bytes.length + 8);
  signedData.set(payload.bytes);
  signedData.set(image.bytes.subarray(0, 8), payload.bytes.length);
  return {
    kind,
    monotonicCount: authentication.uint64(0),
    certificateType: certificate.guid(8),
    signature: certificate.bytes.subarray(HEADER_SIZES.certificate),
    signedData,
    firmwareVersion: header.uint(12),
    runtimeVersion: header.uint(16),
    platformId: header.guid(20),
    svn: size >= withSvn ? header.uint(36) : undefined,
    data: payload.bytes.subarray(size),
  };
}

/** A run of bytes that is known to lie inside the capsule. */
class Part {
  constructor(
    private readonly name: string,
    readonly bytes: Uint8Array,
    private readonly start: number,
  ) {}

  /** Gives a range within this part, checking its bounds. Without `size`, it runs to the end. */
  part(name: string, offset: number, size = Math.max(0, this.bytes.length - offset)): Part {
    const start = this.start + offset;
    if (offset + size <= this.bytes.length)
      return new Part(name, this.bytes.subarray(offset, offset + size), start);
    const end = hex(this.start + this.bytes.length);
    throw malformed(
      `${name} (${plural(size, 'byte')} at ${hex(start)}) passes the end of ${this.name} at ${end}`,
    );
  }

  uint(offset: number, size = 4): number {
    return readUint(this.bytes, offset, size);
  }

  uint64(offset: number): bigint {
    return readQword(this.bytes, offset);
  }

  guid(offset: number): string {
    return readGuid(this.bytes, offset);
  }
}

function atLeast(name: string, value: number, least: number): number {
  if (value < least) throw malformed(`${name} is ${value}, but must be at least ${least}`);
  return value;
}

function malformed(reason: string): AmlError {
  return new AmlError('AE_BAD_DATA', `the capsule is malformed: ${reason}`);
}
