import { createReadStream } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Failure } from '../errors/failure';
import { errorCode } from '../errors/operator-error';
import { newId } from '../ids';
import { Storage, storageDown } from './storage';

export class DiskStorage extends Storage {
  constructor(private readonly folder: string) {
    super();
  }

  async put(key: string, content: Buffer | Blob): Promise<void> {
    const path = join(this.folder, key);
    const draft = `${path}.${newId()}.part`;
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await writeFile(draft, Buffer.isBuffer(content) ? content : content.stream(), {
        mode: 0o600,
        flush: true,
      });
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      throw new Failure(storageDown).because(error);
    }
  }

  get(key: string): Promise<Buffer | null> {
    return readFile(join(this.folder, key)).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT') return null;
      throw new Failure(storageDown).because(error);
    });
  }

  open(key: string): Promise<AsyncIterable<Uint8Array>> {
    return Promise.resolve(createReadStream(join(this.folder, key)));
  }

  delete(key: string): Promise<void> {
    return rm(join(this.folder, key), { force: true });
  }
}
