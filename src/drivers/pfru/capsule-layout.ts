// A firmware management capsule (UEFI 2.10, 23.3). Sizes are in bytes.

export const CAPSULE_GUID = '6dcbd5ed-e82d-4c44-bda1-7194199ad92a';
export const PKCS7_GUID = '4aafd29d-68df-49ee-8aa9-347d375665a7';
export const CERTIFICATE_REVISION = 0x0200;
export const CERTIFICATE_TYPE = 0x0ef1;

export const CAPSULE_HEADER_SIZE = 28;
export const TOTAL_SIZE_OFFSET = 24;
export const MANAGEMENT_HEADER_SIZE = 8;
export const CERTIFICATE_HEADER_SIZE = 24;
/** Code injection may end the payload header before the SVN. */
export const PAYLOAD_HEADER_SIZE = { withoutSvn: 36, withSvn: 40 } as const;

export const IMAGE_HEADER_VERSIONS = [1, 2, 3] as const;
export type ImageHeaderVersion = (typeof IMAGE_HEADER_VERSIONS)[number];
export const IMAGE_HEADER_SIZE = { 1: 32, 2: 40, 3: 48 } as const;
