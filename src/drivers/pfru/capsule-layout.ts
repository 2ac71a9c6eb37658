// A firmware management capsule (UEFI 2.10, 23.3). Sizes are in bytes.

export const CAPSULE = { guid: '6dcbd5ed-e82d-4c44-bda1-7194199ad92a', totalSizeOffset: 24 } as const;
export const CERTIFICATE = {
  revision: 0x0200,
  type: 0x0ef1,
  pkcs7: '4aafd29d-68df-49ee-8aa9-347d375665a7',
} as const;

export const HEADER_SIZES = {
  capsule: 28,
  management: 8,
  image: { 1: 32, 2: 40, 3: 48 },
  certificate: 24,
  /** Code injection may end the payload header before the SVN. */
  payload: { withoutSvn: 36, withSvn: 40 },
} as const;

export const IMAGE_HEADER_VERSIONS = [1, 2, 3] as const;
export type ImageHeaderVersion = (typeof IMAGE_HEADER_VERSIONS)[number];
