import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { errorCode, errorMessage, OperatorError } from '../../platform/errors/operator-error';

/** The last entry. gzip's own check would pass an archive that was unpacked, changed and packed again. */
const CHECKSUM = 'checksum.sha256';
/** Entries are held in memory. The largest that a backup writes is a staged upload. */
const LARGEST_ENTRY = 64 * 1024 * 1024;

export interface Entry {
  readonly name: string;
  readonly bytes: Buffer;
}

/** Writes a .tar.gz, which any system can open. */
export async function writeArchive(entries: AsyncIterable<Entry>, output: Writable): Promise<void> {
  const tar = pack();
  const add = ({ name, bytes }: Entry): Promise<void> =>
    new Promise((resolve, reject) => {
      tar
        .entry({ name, mode: 0o600 }, bytes, (error) => (error ? reject(error) : resolve()))
        .on('error', reject);
    });
  const fill = async (): Promise<void> => {
    const checksum = new Checksum();
    for await (const entry of entries) await add(checksum.add(entry));
    await add({ name: CHECKSUM, bytes: checksum.finish() });
    tar.finalize();
  };
  fill().catch((error: Error) => tar.destroy(error));
  // The lowest level: it is several times as fast, and images do not shrink anyway.
  await pipeline(tar, createGzip({ level: 1 }), output);
}

/** The entries in order. Only a loop that runs to its end has checked them. */
export async function* readArchive(path: string, onRead: (bytes: number) => void): AsyncGenerator<Entry> {
  const [file, tar, checksum] = [createReadStream(path), extract(), new Checksum()];
  const reading = pipeline(file, createGunzip(), tar as unknown as Writable);
  reading.catch(() => undefined);
  let isSealed = false;
  try {
    for await (const content of tar) {
      const { name, size = 0 } = content.header;
      if (isSealed || size > LARGEST_ENTRY) throw new Error('it has an entry that no backup has');
      const bytes = await buffer(content as AsyncIterable<Buffer>);
      onRead(file.bytesRead);
      if (name !== CHECKSUM) yield checksum.add({ name, bytes });
      else if (bytes.equals(checksum.finish())) isSealed = true;
      else throw new Error('its contents do not match its checksum');
    }
    await reading;
    if (!isSealed) throw new Error('it ends before its checksum');
  } catch (error) {
    const isSystemError = /^E[A-Z]+$/.test(errorCode(error) ?? '');
    const problem = isSystemError ? 'cannot be read' : 'is cut off, damaged or not a backup';
    throw new OperatorError(`${path} ${problem} (${errorMessage(error)}).`);
  } finally {
    file.destroy();
  }
}

class Checksum {
  private readonly hash = createHash('sha256');

  add(entry: Entry): Entry {
    this.hash.update(`${entry.name}\n${entry.bytes.length}\n`).update(entry.bytes);
    return entry;
  }

  finish(): Buffer {
    return Buffer.from(`${this.hash.digest('hex')}\n`);
  }
}
