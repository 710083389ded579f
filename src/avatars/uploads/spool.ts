import { createWriteStream, openAsBlob } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LIMITS } from '../../http/limits';
import { malformedBody, tooLarge } from '../../http/request/request-faults';
import { Failure } from '../../platform/errors/failure';
import { storageDown } from '../../platform/storage/storage';

const LARGEST_UPLOAD = LIMITS.stagedFileBytes;

export const uploadTooLarge = tooLarge(
  LARGEST_UPLOAD,
  { en: 'The file is over the limit of 50 MB.', zh: '文件超过 50 MB 的上限。' },
  { resource: 'Upload', number: 2001 },
);

/** Takes a body to a temporary file, so that a slow, large upload holds no memory, and lends it to `use`. */
export async function spool(body: IncomingMessage, use: (file: Blob) => Promise<void>): Promise<void> {
  if (Number(body.headers['content-length']) > LARGEST_UPLOAD) throw new Failure(uploadTooLarge);
  const folder = await mkdtemp(join(tmpdir(), 'uclcssa-upload-')).catch((error: unknown) => {
    throw new Failure(storageDown).because(error);
  });
  try {
    const path = join(folder, 'body');
    await pipeline(capped(body), createWriteStream(path)).catch((error: unknown) => {
      // The rest is read and dropped, so that the refusal can reach a client that is still sending.
      body.resume();
      if (error instanceof Failure) throw error;
      throw body.errored ? new Failure(malformedBody) : new Failure(storageDown).because(error);
    });
    await use(await openAsBlob(path));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* capped(body: IncomingMessage): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LARGEST_UPLOAD) throw new Failure(uploadTooLarge);
    yield chunk;
  }
}
