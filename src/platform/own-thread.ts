import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { MINUTE } from './time';

/**
 * Runs a library that would block, on a stranger's bytes, in a thread that is thrown away with its memory.
 * `script` is the source of `(library, bytes) => result`. A typed array in the result's `data` is moved, not copied.
 */
export async function inOwnThread<T>(libraryPath: string, script: string, bytes: Buffer): Promise<T> {
  const source = `
    const { parentPort, workerData } = require('node:worker_threads');
    const loaded = require(workerData.libraryPath);
    Promise.resolve((${script})(loaded.default ?? loaded, workerData.bytes)).then((result) =>
      parentPort.postMessage(result, result.data?.buffer ? [result.data.buffer] : []));`;
  const worker = new Worker(source, {
    eval: true,
    workerData: { libraryPath, bytes },
    resourceLimits: { maxOldGenerationSizeMb: 384 },
    // What a library prints about a bad file does not belong in the log.
    stdout: true,
    stderr: true,
  });
  try {
    const [result] = (await once(worker, 'message', { signal: AbortSignal.timeout(MINUTE) })) as [T];
    return result;
  } finally {
    await worker.terminate();
  }
}
