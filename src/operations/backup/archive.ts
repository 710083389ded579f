import { createHash } from 'node:crypto';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { errorCode, errorMessage, OperatorError } from '../../platform/errors/operator-error';
import { AGE_MAGIC, decrypted, encrypted } from './encryption';

/** The last entry. gzip's own check would pass an archive that was unpacked, changed and packed again. */
const CHECKSUM = 'checksum.sha256';
/** Entries are held in memory. The largest that a backup writes is a staged upload. */
const LARGEST_ENTRY = 64 * 1024 * 1024;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

export interface Entry {
  readonly name: string;
  readonly bytes: Buffer;
}

/** Writes a .tar.gz, which any system can open. */
export async function writeArchive(
  entries: AsyncIterable<Entry>,
  output: Writable,
  recipients: readonly string[] = [],
): Promise<void> {
  const tar = pack();
  const add = ({ name, bytes }: Entry): Promise<void> =>
    new Promise((resolve, reject) => {
      tar
        .entry({ name, mode: 0o600 }, bytes, (error) => (error ? reject(error) : resolve()))
        .on('error', reject);
    });
  const fill = async (): Promise<void> => {
    const checksum = new Checksum();
    for await (const entry of entries) {
      if (entry.bytes.length > LARGEST_ENTRY)
        throw new OperatorError(`${entry.name} is too large to be restored.`);
      await add(checksum.add(entry));
    }
    await add({ name: CHECKSUM, bytes: checksum.finish() });
    tar.finalize();
  };
  fill().catch((error: Error) => tar.destroy(error));
  // The lowest level: it is several times as fast, and images do not shrink anyway.
  const zipped = createGzip({ level: 1 });
  const source = recipients.length > 0 ? await encrypted(zipped, recipients) : zipped;
  await Promise.all([pipeline(tar, zipped), pipeline(source, output)]);
}

/** The entries in order. Only a loop that runs to its end has checked them. */
export async function* readArchive(
  path: string,
  onRead: (done: number, total: number) => void,
  keys?: string,
): AsyncGenerator<Entry> {
  let file: FileHandle | undefined;
  try {
    const total = await sizeOf(path);
    file = await open(path);
    // Some browsers and drives take the gzip off a download.
    const { buffer: start } = await file.read(Buffer.alloc(AGE_MAGIC.length), 0, AGE_MAGIC.length, 0);
    const input = file.createReadStream({ start: 0, autoClose: false });
    const isEncrypted = start.equals(AGE_MAGIC);
    const isZipped = isEncrypted || start.indexOf(GZIP_MAGIC) === 0;
    for await (const entry of sealedEntries(isEncrypted ? await decrypted(input, keys) : input, isZipped)) {
      if (input.bytesRead < total) onRead(input.bytesRead, total);
      yield entry;
    }
    onRead(total, total);
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    const isSystemError = /^E[A-Z]+$/.test(errorCode(error) ?? '');
    const problem = isSystemError ? 'cannot be read' : 'is cut off, damaged or not a backup';
    throw new OperatorError(`${path} ${problem} (${errorMessage(error)}).`);
  } finally {
    await file?.close();
  }
}

async function sizeOf(path: string): Promise<number> {
  const stats = await stat(path);
  if (stats.isFile()) return stats.size;
  throw new OperatorError(
    stats.isDirectory()
      ? `${path} is a folder. Name the .tar.gz file, as backup wrote it.`
      : `${path} is not a file. A backup is read twice, so save it to one first.`,
  );
}

async function* sealedEntries(input: Readable, isZipped: boolean): AsyncGenerator<Entry> {
  const [tar, checksum] = [extract(), new Checksum()];
  const reading = pipeline(input, isZipped ? createGunzip() : new PassThrough(), tar as unknown as Writable);
  reading.catch(() => undefined);
  let isSealed = false;
  for await (const content of tar) {
    const { name, type, size = 0 } = content.header;
    if (isSealed || type !== 'file' || size > LARGEST_ENTRY)
      throw new Error('it has an entry that no backup has');
    const bytes = await buffer(content as AsyncIterable<Buffer>);
    if (name !== CHECKSUM) yield checksum.add({ name, bytes });
    else if (bytes.equals(checksum.finish())) isSealed = true;
    else throw new Error('its contents do not match its checksum');
  }
  await reading;
  if (!isSealed) throw new Error('it ends before its checksum');
}

/** What `sha256sum ENTRIES | sha256sum` prints, so that an archive can be checked without this program. */
class Checksum {
  private readonly hash = createHash('sha256');

  add(entry: Entry): Entry {
    this.hash.update(`${createHash('sha256').update(entry.bytes).digest('hex')}  ${entry.name}\n`);
    return entry;
  }

  finish(): Buffer {
    return Buffer.from(`${this.hash.digest('hex')}  -\n`);
  }
}

export function archiveName(isEncrypted: boolean): string {
  return `uclcssa-${new Date().toISOString().replace(/:|\.\d+/g, '')}.tar.gz${isEncrypted ? '.age' : ''}`;
}
