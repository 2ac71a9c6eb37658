import {
  checkChoice,
  checkFunction,
  checkKeys,
  checkNumber,
  checkUint64,
  checkUint8Array,
} from '../../core/arguments.js';
import { intToBytes, textToBytes } from '../../core/bytes.js';
import { encodeUuid } from '../../core/identifiers.js';
import { MAX_UINT32, toInt } from '../../core/integer.js';
import {
  CAPSULE,
  CERTIFICATE,
  HEADER_SIZES,
  IMAGE_HEADER_VERSIONS,
  type ImageHeaderVersion,
} from './capsule-layout.js';
import { IMAGE_TYPES, namesOf, type UpdateKind } from './protocol.js';

export interface CapsuleOptions {
  /** The GUID that the firmware's capability gives. */
  readonly platformId: string;
  readonly runtimeVersion: number;
  /** Default `code-injection`. */
  readonly kind?: UpdateKind | undefined;
  /** An image type GUID, written instead of the one that `kind` implies. */
  readonly type?: string | undefined;
  /** Default 0. */
  readonly svn?: number | undefined;
  /** Default 0. */
  readonly firmwareVersion?: number | undefined;
  /** Default 2, the latest that Linux takes. */
  readonly headerVersion?: ImageHeaderVersion | undefined;
  /** Default 0. */
  readonly monotonicCount?: bigint | number | undefined;
  readonly data?: Uint8Array | undefined;
  /** Gives the signature. Without it the signature is empty. */
  readonly sign?: ((signedData: Uint8Array) => Uint8Array) | undefined;
}

const OPTION_NAMES = [
  'platformId',
  'runtimeVersion',
  'kind',
  'type',
  'svn',
  'firmwareVersion',
  'headerVersion',
  'monotonicCount',
  'data',
  'sign',
];

/**
 * `SCI1` is from a firmware log in Intel's PFRU patches for Linux (v4 3/4, October 2021). We know no source
 * for a driver update's signature, so that one is our own.
 */
const PAYLOAD_SIGNATURES: Record<UpdateKind, string> = { 'code-injection': 'SCI1', 'driver-update': 'PFRU' };

/** Builds a capsule with one image. */
export function buildCapsule(options: CapsuleOptions): Uint8Array {
  checkKeys('the options', options, OPTION_NAMES);
  const kind = checkChoice('the kind', options.kind ?? 'code-injection', namesOf(IMAGE_TYPES));
  const version = checkChoice('the header version', options.headerVersion ?? 2, IMAGE_HEADER_VERSIONS);
  const image = withAuthentication(buildPayload(kind, options), options);

  const imageHeader = new Uint8Array(HEADER_SIZES.image[version]);
  const index = uint(1);
  imageHeader.set(
    join(uint(version), encodeUuid(options.type ?? IMAGE_TYPES[kind]), index, uint(image.length)),
  );
  const management = join(uint(1), uint(0, 2), uint(1, 2), uint(HEADER_SIZES.management + 8, 8));
  const body = join(management, imageHeader, image);
  const flags = uint(0);
  return join(
    encodeUuid(CAPSULE.guid),
    uint(HEADER_SIZES.capsule),
    flags,
    uint(HEADER_SIZES.capsule + body.length),
    body,
  );
}

function buildPayload(
  kind: UpdateKind,
  { firmwareVersion = 0, runtimeVersion, platformId, svn = 0, data }: CapsuleOptions,
): Uint8Array {
  return join(
    textToBytes(PAYLOAD_SIGNATURES[kind]),
    // No public source gives the header's version. The decoder ignores it, and the signature too.
    uint(1),
    uint(HEADER_SIZES.payload.withSvn),
    uint(checkNumber('the firmware version', firmwareVersion, MAX_UINT32)),
    uint(checkNumber('the runtime version', runtimeVersion, MAX_UINT32)),
    encodeUuid(platformId),
    uint(checkNumber('the SVN', svn, MAX_UINT32)),
    checkUint8Array('the data', data ?? new Uint8Array()),
  );
}

function withAuthentication(
  payload: Uint8Array,
  { monotonicCount = 0, sign = () => new Uint8Array() }: CapsuleOptions,
): Uint8Array {
  checkFunction('sign', sign);
  const count = intToBytes(toInt(checkUint64('the monotonic count', monotonicCount)), 8);
  const signature = checkUint8Array('the signature', sign(join(payload, count)));
  return join(
    count,
    uint(HEADER_SIZES.certificate + signature.length),
    uint(CERTIFICATE.revision, 2),
    uint(CERTIFICATE.type, 2),
    encodeUuid(CERTIFICATE.pkcs7),
    signature,
    payload,
  );
}

function uint(value: number, size = 4): Uint8Array {
  return intToBytes(value, size);
}

function join(...parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
