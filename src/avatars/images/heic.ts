import { inOwnThread } from '../../platform/own-thread';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, already upright. */
  readonly data: Uint8ClampedArray;
}

/** sharp cannot decode HEVC, and the WebAssembly decoder blocks its thread and never frees memory. */
export function decodeHeic(bytes: Buffer): Promise<Pixels> {
  return inOwnThread(require.resolve('heic-decode'), '(decode, buffer) => decode({ buffer })', bytes);
}
