import { inOwnThread } from '../../platform/own-thread';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, already upright, in the file's own colours. */
  readonly data: Uint8ClampedArray;
}

/** sharp cannot decode HEVC, and the WebAssembly decoder blocks its thread and never frees memory. */
export function decodeHeic(bytes: Buffer, page: number): Promise<Pixels> {
  const script = `async (decode, buffer) => (await decode.all({ buffer }))[${page}].decode()`;
  return inOwnThread(require.resolve('heic-decode'), script, bytes);
}
