import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, already upright. */
  readonly data: Uint8ClampedArray;
}

const SCRIPT = `
  const { parentPort, workerData } = require('node:worker_threads');
  require(workerData.decoder)({ buffer: workerData.bytes }).then((pixels) => parentPort.postMessage(pixels, [pixels.data.buffer]));
`;

/** sharp cannot decode HEVC. The WebAssembly decoder blocks its thread and never frees memory, so each image gets a new one. */
export async function decodeHeic(bytes: Buffer): Promise<Pixels> {
  const workerData = { decoder: require.resolve('heic-decode'), bytes };
  const worker = new Worker(SCRIPT, { eval: true, workerData, stdout: true, stderr: true });
  try {
    const [pixels] = (await once(worker, 'message', { signal: AbortSignal.timeout(60_000) })) as [Pixels];
    return pixels;
  } finally {
    await worker.terminate();
  }
}
